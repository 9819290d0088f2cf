"""Starting the dashboard's server."""

import json
import os
import socket
import sys
import threading
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from streamlit import net_util
from streamlit.web import cli

from codetect_app.assets.paths import SITE
from codetect_core.base.errors import InputError

FILES_VARIABLE = "CODETECT_APP_FILES"


def forbid_address_lookups() -> None:
    """Streamlit asks an outside service for our address when a foreign origin calls on us."""
    for lookup in "get_external_ip", "get_internal_ip":
        setattr(net_util, lookup, lambda: None)


def serve(files: Sequence[str], host: str, port: int | None, browser: bool) -> None:
    forbid_address_lookups()
    for file in files:
        if not Path(file).exists():
            raise InputError(f"{file}: there is no such file.")
    options = {"server.address": host, "server.headless": not browser}
    _check_free(host, port or 0)
    if port is not None:
        options["server.port"] = port
    if host not in ("127.0.0.1", "localhost"):
        print(
            f"Warning: CODEtect has no login. Anyone who can reach {host} can read, change and "
            "delete every saved analysis, and the connection is not encrypted.",
            file=sys.stderr,
        )
        options["server.allowedHosts"] = "*" if host in ("0.0.0.0", "::") else host
    paths = [str(Path(file).resolve()) for file in files if not _imported(file)]
    os.environ[FILES_VARIABLE] = json.dumps(paths)
    # The libraries load while the server and the browser start.
    threading.Thread(target=import_module, args=["codetect_app.session.jobs"], daemon=True).start()
    flags = [f"--{name}={value}" for name, value in options.items()]
    sys.argv = [
        "streamlit",
        "run",
        str(SITE / "app.py"),
        "--browser.gatherUsageStats=false",
        *flags,
    ]
    cli.main()


def _imported(file: str) -> bool:
    """An analysis file joins the saved analyses."""
    if not file.lower().endswith(".codetect"):
        return False
    from codetect_core.intake.files.sources import load_sources  # slow to import
    from codetect_core.storage.bundle import import_bundle
    from codetect_core.storage.store import Store

    import_bundle(load_sources([file])[0], Store())
    return True


def _check_free(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.getaddrinfo(host, port)[0][0]).close()
    except (OSError, OverflowError) as error:
        raise InputError(f"Cannot listen on {host}, port {port}: {error}.") from error
