"""Partitions into k clusters: their inertia, and the algorithms that lower it."""
