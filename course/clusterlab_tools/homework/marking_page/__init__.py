"""`clusterlab mark`: a page on which the instructor marks written answers, and decides."""
