"""Where the pages and the demos are: inside the package once installed, beside it in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).parent
SITE = PACKAGE / "site" if (PACKAGE / "site").is_dir() else PACKAGE.parent
DEMO_DATA = SITE / "demo_data"
TEMPLATES = PACKAGE / "templates"
