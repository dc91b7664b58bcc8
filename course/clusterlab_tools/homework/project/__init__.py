"""The project: a table for each student, with a truth that only the lecturer is told."""
