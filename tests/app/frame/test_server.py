import socket

from codetect_app.commands.cli import main


def test_a_busy_port_is_explained(capsys):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert main(["--port", str(busy.getsockname()[1])]) == 2
    assert "Cannot listen" in capsys.readouterr().err


def test_another_host_comes_with_a_warning(monkeypatch, capsys):
    monkeypatch.setattr("streamlit.web.cli.main", lambda: None)
    monkeypatch.setattr("sys.argv", [])
    monkeypatch.setenv("CODETECT_APP_FILES", "[]")
    assert main(["app"]) == 0
    assert "no login" not in capsys.readouterr().err
    assert main(["app", "--host", "127.0.0.2"]) == 0
    assert "no login" in capsys.readouterr().err
