"""Grading: finding the submissions, running each, judging its answers, and reporting."""
