"""Endless practice: the drills, asked part by part."""
