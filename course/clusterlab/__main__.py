"""`python -m clusterlab` is the `clusterlab` command."""

from .classroom.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
