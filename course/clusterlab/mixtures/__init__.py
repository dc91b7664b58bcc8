"""Clusters that are Gaussians, each with a shape of its own."""
