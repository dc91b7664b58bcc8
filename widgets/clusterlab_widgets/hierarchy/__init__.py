"""The dendrogram builder and the index designer."""
