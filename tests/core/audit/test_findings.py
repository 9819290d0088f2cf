from codetect_core.audit.engagement import engagement_change
from codetect_core.audit.findings import Details, proposed_details, summarise_findings
from codetect_core.audit.log import Change
from codetect_core.results.corrections import Corrections
from tests import french_books
from tests.books import BANK, TRAVEL, audited, entry
from tests.samples import review_of


def test_the_correcting_entry_is_proposed():
    analysis = audited(entry("W", "2024-06-04", "City water 06/04", TRAVEL, BANK, 81))
    assert proposed_details(Corrections(analysis), analysis.dataset.find("W")) == Details(
        81, "Debit 61 Utilities: 81.00\nCredit 64 Travel: 81.00"
    )


def test_an_overpayment_is_owed_back_and_a_senseless_flow_has_only_its_amount():
    analysis = french_books.audited()
    corrections = Corrections(analysis)
    owed = "Debit a receivable from {0}: {1:.2f}\nCredit 401000 Fournisseurs: {1:.2f}"
    for name, details in {
        "TWICE": Details(812.34, owed.format("Cèdre SAS", 812.34)),
        "OVER1": Details(63, owed.format("Aulne SA", 63)),
        "LOST": Details(9000),
        "DETOUR": Details(),
        "LOAN": Details(),
    }.items():
        assert proposed_details(corrections, analysis.dataset.find(name)) == details


def test_findings_add_up_against_materiality(analysis):
    changes = [engagement_change(materiality=1000, trivial=50)]
    for name, amount in {"E001": 700, "E002": 300, "E003": 20, "E004": None, "E005": 9e9}.items():
        changes += [Details(amount).as_change(name), Change(name, "status", "Finding")]
    assert summarise_findings(
        review_of(analysis, *changes, Change("E005", "status", "Cleared"))
    ) == {
        "Findings": 4,
        "Misstated in all": 1000,
        "Trivial, and not added": "1, of 20.00 together",
        "Without an amount": 1,
        "Against materiality": "100.0%, AT OR ABOVE 1,000.00",
    }
