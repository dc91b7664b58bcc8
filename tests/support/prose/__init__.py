"""Ties each number in a lesson's prose to its computation. `Lesson` says how to write a claim."""

from .lesson import LESSONS, Lesson, word

__all__ = ["LESSONS", "Lesson", "word"]
