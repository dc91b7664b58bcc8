"""Partitions into k classes: their inertia, and the algorithms that lower it."""
