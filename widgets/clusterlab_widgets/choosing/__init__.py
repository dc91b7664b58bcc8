"""Widgets that choose the number of classes."""
