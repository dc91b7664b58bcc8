"""The command line: building the notebooks, and opening them."""
