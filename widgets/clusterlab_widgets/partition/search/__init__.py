"""Widgets that set the heuristics beside the optimum."""
