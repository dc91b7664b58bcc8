"""The widget that compares the criteria for k."""
