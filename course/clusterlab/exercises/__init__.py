"""Exercises: the checker, the course's own exercises, and the functions that a notebook calls."""
