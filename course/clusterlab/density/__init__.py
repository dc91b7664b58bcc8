"""Clusters as the regions where the points are dense."""
