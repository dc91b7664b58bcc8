"""Running the students' code, and judging its answers."""
