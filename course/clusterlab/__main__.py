"""`python -m clusterlab` is the `clusterlab` command."""

from clusterlab_tools.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
