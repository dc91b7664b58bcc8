"""Widgets for inertia, counting, k-means and the search for the best partition."""
