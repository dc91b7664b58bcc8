"""The stepper for DBSCAN."""
