"""Widgets for clusters that are not round, and for centres that learn online."""
