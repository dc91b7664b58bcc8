"""Homework: setting it, finding whose each file is, running it, and reporting the marks."""
