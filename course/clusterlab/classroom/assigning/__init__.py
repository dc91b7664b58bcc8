"""Making an assignment: who gets which questions, and the notebooks that ask them."""
