"""Widgets in which centres learn: competition, and Kothari's method."""
