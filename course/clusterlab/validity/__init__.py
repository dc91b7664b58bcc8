"""Judging a partition: on its own, or against another."""
