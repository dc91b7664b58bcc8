"""Hierarchies: indices between clusters, their update formulas, and the tree of merges."""
