"""Exercises: their definitions, one module for each chapter, and the checker."""
