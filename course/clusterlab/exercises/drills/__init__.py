"""Drills: questions that are drawn afresh from a seed, each with its worked solution."""
