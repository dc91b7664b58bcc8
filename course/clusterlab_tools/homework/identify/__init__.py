"""Finding the files that were handed in, and whose each one is."""
