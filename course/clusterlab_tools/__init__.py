"""The command `clusterlab`. No Python name in this package is public."""
