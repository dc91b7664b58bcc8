"""The workbench: a learner's own table, from a file to its clusters."""
