"""Reading, building and running notebooks."""
