"""Hierarchies: indices between classes, their update formulas, and the tree of merges."""
