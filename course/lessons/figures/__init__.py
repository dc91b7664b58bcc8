"""The explanatory figures: one module for each lesson, and one function for each figure."""
