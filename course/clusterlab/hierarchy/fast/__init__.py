"""Accelerators for large trees. Tests hold them to the plain loop, which is the one to read."""
