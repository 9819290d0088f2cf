from codetect_app.commands.cli import main


def test_an_input_is_never_overwritten(hostile_ledger, tmp_path, capsys):
    for command, source in (
        ("score", hostile_ledger),
        ("score", str(tmp_path)),
        ("evaluate", hostile_ledger),
    ):
        assert main([command, source, "--out", hostile_ledger]) == 2
        assert "input file" in capsys.readouterr().err
