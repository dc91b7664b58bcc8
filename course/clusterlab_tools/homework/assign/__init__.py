"""Making an assignment: the notebooks that ask each student their questions."""
