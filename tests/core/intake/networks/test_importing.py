from tests.samples import ids


def test_an_event_log_with_node_labels(load):
    log = "sender,recipient,timestamp\na,b,2024-01-01 09:00\na,b,2024-01-07\nb,c,1704672000\n"
    people = "name,department\na,Sales\nb,Legal\n"
    assert len(load(log)) == 3
    weeks = load(log, people, period="week")
    assert ids(weeks) == ["2024-01-01", "2024-01-08"]
    assert weeks.database.structures([0, 1]) == [
        (["Legal", "Sales"], [(1, 0, 2)]),
        (["Legal", "Unlabelled"], [(0, 1, 1)]),
    ]
    assert ids(load(log, period="month")) == ["2024-01"]


def test_node_labels_per_graph(load):
    edges = "graph_id,source,target\ng,0,1\nh,0,1\n"
    dataset = load(edges, "graph_id,node,label\ng,0,A\ng,1,B\nh,0,C\nh,1,D\n")
    assert [labels for labels, _ in dataset.database.structures([0, 1])] == [["A", "B"], ["C", "D"]]


def test_a_total_row_is_no_edge(load):
    assert ids(load("graph_id,source,target,multiplicity\ng,0,1,2\ng,1,2,2\nTotal,1,3,4\n")) == [
        "g"
    ]
