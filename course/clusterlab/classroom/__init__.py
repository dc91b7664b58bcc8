"""The command line: building the notebooks, opening them, assigning and grading."""
