import math
import random
import re
from collections import Counter

import networkx as nx
import pandas as pd
import pytest

from codetect_core import CODEtect, InputError, read
from codetect_core.evidence.facts import Evidence
from codetect_core.evidence.tally import add_up
from codetect_core.intake.networks.edges import networkx_dataset
from codetect_core.mdl.census import take_census
from codetect_core.mdl.cover import Settings
from codetect_core.results.analysis import analyse
from codetect_core.results.nearest import nearest_ordinary
from codetect_core.results.ranking import Ranking, folded
from tests import naive


def as_networkx(dataset):
    graphs = []
    for i, (labels, edges) in enumerate(dataset.database.structures(range(len(dataset)))):
        names, graph = dataset.database.nodes_of(i)["name"], nx.DiGraph()
        graph.add_nodes_from((names[v], {"label": label}) for v, label in enumerate(labels))
        graph.add_edges_from((names[u], names[v], {"m": m}) for u, v, m in edges)
        graphs.append(graph)
    return graphs


def alike(a, b):
    return nx.is_isomorphic(a, b, node_match=lambda u, v: u["label"] == v["label"])


def parts_of(graph):
    return [graph.subgraph(nodes) for nodes in nx.weakly_connected_components(graph)]


def slow_parts(graph, others, is_ledger):
    """docs/method.md to the letter, counting the other graphs afresh for every term."""

    def ends(g, by):
        return [tuple(g.nodes[v].get(by, v) for v in edge) for edge in g.edges]

    def count(source, target, by="label"):
        def shows(edges):
            sends, receives = [u == source for u, _ in edges], [v == target for _, v in edges]
            if source is None or target is None:
                return any(sends + receives)
            return any(sends) and any(receives) if is_ledger else (source, target) in edges

        return sum(shows(ends(g, by)) for g in others)

    def bits(n, among, prior=0.5):
        return math.log2((among + 1) / (n + prior))

    def pooled(terms):
        return max(0, math.log2(sum(2**term for term in terms) / len(terms)))

    def role(node):
        own = label[node]
        prior = sum(own in dict(g.nodes("label")).values() for g in others)
        prior = (prior + 1.5) / (len(others) + 2)
        terms = [
            bits(count(own, t), count(None, t), prior) for t in {label[v] for v in graph[node]}
        ]
        terms += [
            bits(count(s, own), count(s, None), prior) for s in {label[u] for u in graph.pred[node]}
        ]
        return sum(terms) / len(terms)

    def volume(u, v, times):
        floor, pair = 2 ** int(math.log2(times)), (label[u], label[v])
        as_many = sum(
            any(
                e == pair and m >= floor
                for e, (*_, m) in zip(ends(g, "label"), g.edges(data="m"), strict=True)
            )
            for g in others
        )
        return bits(as_many, count(*pair) + 7, 8 / floor) if floor > 1 else 0

    def shape(part):
        same = sum(any(alike(part, p) for p in parts_of(g)) for g in others)
        return bits(same, sum(any(len(p) == len(part) for p in parts_of(g)) for g in others))

    label = dict(graph.nodes("label"))
    found = {
        "flow": pooled([bits(count(*edge), len(others)) for edge in ends(graph, "label")]),
        "role": 2 * pooled(list(map(role, graph))),
        "shape": min(8, max(map(shape, parts_of(graph)))) / 4,
        "volume": 2 * max(0, pooled([volume(*edge) for edge in graph.edges(data="m")]) - 2),
    }
    if is_ledger:
        n = {(u, v): count(u, v, "name") for u, v in graph.edges}
        found["pair"] = 2 * max(
            bits(n[u, v], max(count(u, None, "name"), count(None, v, "name"))) for u, v in n
        )
        found["direction"] = max(
            bits(n[u, v], n[u, v] + count(v, u, "name")) * (u != v) for u, v in n
        )
    return found


def datasets(seed):
    graphs = naive.random_database(seed, 20)
    next(iter(graphs[0].edges(data=True)))[2]["multiplicity"] = 500
    return read(naive.clean(naive.random_ledger(seed, 20))), networkx_dataset(graphs)


@pytest.mark.parametrize("seed", range(4))
def test_parts_agree_with_leaving_each_graph_out(seed):
    for dataset in datasets(seed):
        analysis, graphs = analyse(dataset, Settings()), as_networkx(dataset)
        for i, graph in enumerate(graphs):
            if graph:
                expected = slow_parts(graph, graphs[:i] + graphs[i + 1 :], dataset.is_ledger)
                found = {part: analysis.per_graph(part)[i] for part in expected}
                assert found == pytest.approx(expected, abs=1e-4)
        total = sum(map(analysis.per_graph, analysis.parts))
        assert total == pytest.approx(analysis.per_graph("surprise"), abs=1e-3)


def test_tallies_of_partitions_add_up():
    database, graphs = datasets(0)[0].database, pd.RangeIndex(20).to_numpy()

    def tally(own):
        return Evidence(take_census(database.take(own)), True).tally(True)

    assert add_up([tally(graphs[::2]), tally(graphs[1::2])]).equals(tally(graphs))


def recount(reason, sides):
    """The numbers that a ledger's reason should hold, from sets of what each entry does."""

    def entries(*phrases):
        phrases = [
            re.sub(r"^(credit|debit) ", r"\1s ", p).replace("have ", "has ") for p in phrases
        ]
        return sum(own.issuperset(phrases) for own in sides)

    fact, evidence = reason.removesuffix(".").split(": ")
    credit, debit = (fact[0].lower() + fact[1:]).split(" and ")
    if context := re.search(r"that (.*) do(es)? this", evidence):
        return [entries(credit, debit), entries(context[1])]
    if "reverse" in evidence:
        back = debit.replace("debits", "credits", 1), credit.replace("credits", "debits", 1)
        return [entries(credit, debit), entries(*back)]
    return [entries(credit, debit), len(sides)]


def sides_of(lines):
    net = (lines["debit"].fillna(0) - lines["credit"].fillna(0)).round(2)
    sides = []
    for _, own in lines.assign(net=net).groupby("entry_id"):
        verbs = own["net"].map(lambda n: "debits " if n > 0 else "credits " if n < 0 else "")
        excess = round(own["net"].sum(), 2)
        balance = "debits than credits" if excess > 0 else "credits than debits" if excess else ""
        sides.append(
            {*(verbs + own["account"]), *(verbs + own["account_type"]), f"has more {balance}"}
        )
    return sides


def check_reasons(lines):
    sides, kinds = sides_of(lines), Counter()
    for reason in set(CODEtect().fit(lines).ranking_["reason"]):
        if re.match("Credits|Has more", reason):
            numbers = re.findall(
                r"(?:^|the |of |and )(\d[\d,]*) (?=of|entr|do)", reason.split(": ")[1]
            )
            assert [int(n.replace(",", "")) for n in numbers] == recount(reason, sides), reason
            kinds[re.search(r"reverse|that|$", reason)[0]] += 1
    return kinds


def test_reasons_recount_on_random_ledgers():
    kinds = [check_reasons(naive.clean(naive.random_ledger(seed))) for seed in range(5)]
    assert sum(kinds, Counter()).total() > 50


def test_reasons_recount_on_a_real_ledger(shared):
    assert len(check_reasons(pd.read_csv(shared / "ledgers" / "kr_maker.csv"))) >= 2


def ledger(*groups):
    """Groups of (copies, credited accounts, debited accounts); a letter is an account's type."""
    rows = []
    for g, (copies, credited, debited) in enumerate(groups):
        for i in range(copies):
            rows += [(f"{g}-{i}", a, a[0], -len(debited.split())) for a in credited.split()]
            rows += [(f"{g}-{i}", a, a[0], len(credited.split())) for a in debited.split()]
    return read(pd.DataFrame(rows, columns=["entry_id", "account", "account_type", "amount"]))


USUAL = (40, "R1", "C1"), (30, "C1", "E1"), (20, "P1", "E2")


@pytest.mark.parametrize(
    ("odd", "nearest"),
    [
        ((1, "R1", "E1"), "With C in place of E, this shape occurs 40 times."),
        ((1, "C1", "R1"), "With debits and credits reversed, this shape occurs 40 times."),
        ((1, "C1", "E2"), "With E1 in place of E2, the same flows occur 30 times."),
        ((1, "R1 W1", "C1 W1"), "Without W1, this shape occurs 40 times."),
        ((1, "X1 Y1", "Z1"), "No ordinary entry is within one change of this one."),
    ],
)
def test_the_nearest_ordinary_entry(odd, nearest):
    analysis = analyse(ledger(*USUAL, odd), Settings())
    assert Ranking(analysis).frame()["id"][0] == "3-0"
    assert nearest_ordinary(analysis, analysis.dataset.find("3-0"), 2).sentence == nearest


def test_reasons_for_a_burst_and_a_new_shape():
    def star(leaves, times=1):
        return nx.DiGraph([(0, leaf, {"multiplicity": times}) for leaf in range(1, leaves + 1)])

    ranking = CODEtect().fit([star(2)] * 50 + [star(2, 70), nx.path_graph(3, nx.DiGraph)]).ranking_
    assert ranking["reason"][:2].tolist() == [
        "Has 70 edges from Unlabelled to Unlabelled: of the 52 graphs that have an edge from "
        "Unlabelled to Unlabelled, 1 has 64 or more.",
        "Links labels in an uncommon way: of the 52 graphs with as many linked nodes, 1 does this.",
    ]


def test_a_new_period_is_scored_against_the_model():
    detector = CODEtect().fit(ledger(*USUAL))
    ranking = detector.score(ledger((1, "R1", "C1"), (5, "E1", "R1")))
    assert ranking["id"].iloc[-1] == "0-0"
    assert ": in the model's data, 0 of " in ranking["reason"][0]
    with pytest.raises(InputError, match="learned from a ledger"):
        detector.score([nx.path_graph(2)])


def test_folding_keeps_the_first_of_each_kind():
    analysis = analyse(ledger(*USUAL), Settings())
    rows = Ranking(analysis).frame(folded(analysis, Ranking(analysis).order))
    assert sorted(zip(rows["id"], rows["like_it"], strict=True)) == [
        ("0-0", 40),
        ("1-0", 30),
        ("2-0", 20),
    ]


@pytest.mark.parametrize("credits", [1, 10])
@pytest.mark.parametrize("name", ["fr_trader", "kr_maker", "ca_consult"])
def test_a_weekly_batch_stays_out_of_the_first_hundred(name, credits, shared):
    lines, rng = pd.read_csv(shared / "ledgers" / f"{name}.csv"), random.Random(0)
    accounts = lines[["account", "account_type"]].drop_duplicates().sample(25, random_state=0)
    weeks = []
    for week in range(52):
        debits = [rng.randint(1, 900) * credits for _ in range(25 - credits)]
        amounts = {
            "debit": debits + [0] * credits,
            "credit": [0] * len(debits) + [sum(debits) // credits] * credits,
        }
        weeks.append(accounts.assign(entry_id=f"batch {week}", date="2024-01-01", **amounts))
    ranking = CODEtect().fit(pd.concat([lines, *weeks])).ranking_
    assert not ranking["id"][:100].str.startswith("batch").any()


def test_a_large_batch_has_a_nearest_ordinary_entry():
    debited = " ".join(f"E{i}" for i in range(24))
    analysis = analyse(ledger((52, "C1", debited), (1, "R1", debited)), Settings())
    sentences = [nearest_ordinary(analysis, graph, 2).sentence for graph in (0, 52)]
    assert sentences == [
        "This shape is itself ordinary: it occurs 52 times.",
        "With C in place of R, this shape occurs 52 times.",
    ]


def test_a_model_types_a_new_period_as_it_typed_its_own(tmp_path):
    pairs = [("401", "606"), ("512", "401"), ("411", "512"), ("445", "512"), ("512", "607")] * 4
    rows = [
        (i, account, n)
        for i, pair in enumerate(pairs)
        for account, n in zip(pair, (-5, 5), strict=True)
    ]
    year = pd.DataFrame(rows, columns=["entry_id", "account", "amount"])
    detector = CODEtect().fit(read(year, account_types={"606": "Supplies"}))
    detector.save(tmp_path / "m.json")
    month = CODEtect.load(tmp_path / "m.json").score(year[:4]).set_index("id")
    whole = detector.ranking_.set_index("id").loc[month.index]
    assert month[["surprise", "code_length"]].equals(whole[["surprise", "code_length"]])
