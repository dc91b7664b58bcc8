"""The inertia explorer."""
