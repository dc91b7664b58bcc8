"""The course's exercises: a module for each chapter, and one for the primer."""
