"""Widgets that find clusters where the points are dense."""
