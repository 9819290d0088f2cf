import sys

from codetect_app.cli import main

sys.exit(main())
