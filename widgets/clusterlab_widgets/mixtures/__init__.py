"""Widgets for clusters that are not round."""
