"""Accelerators for large inputs. Tests hold each to its plain loop, which is the one to read."""
