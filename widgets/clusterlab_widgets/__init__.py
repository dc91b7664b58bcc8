"""Widgets that step through the algorithms of clusterlab.

The names in ``__all__`` are the public ones. The modules that hold them are not promised.
"""

from .kmeans.stepper import KMeansStepper

__all__ = ["KMeansStepper"]
