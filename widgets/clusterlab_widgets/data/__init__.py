"""Widgets that look at a table before it is clustered."""
