"""Widgets that choose the number of clusters."""
