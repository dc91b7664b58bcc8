"""The k-means stepper."""
