"""`codetect app`."""

from argparse import Namespace

from codetect_app.frame.server import serve


def run(arguments: Namespace) -> None:
    serve(arguments.files, arguments.host, arguments.port, browser=not arguments.no_browser)
