from codetect_core.audit.review import Change, Review, Rule, log_frame
from codetect_core.results.ranking import Ranking


def review_of(analysis, *changes):
    rows = [(i, *change, "ann", "2025-01-01T00:00:00+00:00") for i, change in enumerate(changes, 1)]
    return Review(analysis, log_frame(rows))


def test_a_rule_selects_by_rank_score_and_amount(analysis):
    ranking, ids = Ranking(analysis).frame(), analysis.dataset.graphs["id"]
    large = ranking[ranking["amount"] >= 5000]
    cases = {
        Rule(top=3): ranking[:3],
        Rule(top=3, min_amount=5000): large[:3],
        Rule(cutoff=large["score"].iloc[5], min_amount=5000): large[:6],
        Rule("code_length", top=1): ranking.nlargest(1, "code_length"),
    }
    for rule, expected in cases.items():
        assert set(ids[review_of(analysis, rule.as_change()).selected]) == set(expected["id"])


def test_the_log_gives_the_current_state(analysis):
    order = Ranking(analysis).order
    first, second, third, *_, last = analysis.dataset.graphs["id"][order]
    review = review_of(
        analysis,
        Change(first, "note", "draft"),
        Change(first, "note", "final", replaces=1),
        Change(first, "note", "from another tab"),
        Change(first, "status", "Cleared"),
        Change(first, "status", "Finding"),
        Change(second, "status", "Cleared"),
        Change(third, "status", "Cleared"),
        Change(third, "status", ""),
        Change(last, "pick", "tip"),
        Change("no longer here", "status", "Finding"),
        Rule(top=3).as_change(),
    )
    assert review.notes["value"].tolist() == ["final", "from another tab"]
    assert review.statuses(order[:4]).tolist() == ["Finding", "Cleared", "To review", ""]
    assert list(review.counts.values()) == [4, 2, 1, 0, 1]
    assert [review.next_to_review(order, g) for g in order[[0, 2, -1]]] == list(order[[2, -1, 2]])
