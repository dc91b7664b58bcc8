"""`clusterlab site`: the course as a folder of static files."""
