"""The drills of each chapter. Every chNN_….py lists its own as `DRILLS`."""
