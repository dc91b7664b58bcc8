"""Widgets for classes that are not round, and for centres that learn online."""
