"""``python -m pottsroute`` is the ``pottsroute`` command."""

import sys

from pottsroute.cli import main

if __name__ == "__main__":
    sys.exit(main())
