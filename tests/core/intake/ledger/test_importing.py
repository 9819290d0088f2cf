from tests.samples import ids


def test_a_journal_left_out_is_recorded(load):
    text = "entry,journal,account,amount\n1,OB,A,5\n1,OB,B,-5\n2,GJ,A,1\n2,GJ,B,-1\n"
    dataset = load(text, leave_out=["OB"])
    assert ids(dataset) == ["2"]
    assert dataset.intake.set_aside["row"].tolist() == [2, 3]
    assert "'OB' was left out" in str(dataset)
