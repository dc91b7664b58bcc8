"""The algorithms that exercises call. A chapter's module imports this one as `cl`.

A solution is shown as it is written, so it must say `cl.lloyd`, as a learner would. The package
itself cannot serve as `cl` here, because it imports the exercises.
"""

from ...hierarchy.agglomeration import agglomerate
from ...partition.counting import partitions, stirling
from ...partition.criterion import inertia
from ...partition.exact import exact_partition
from ...partition.lloyd import lloyd

__all__ = ["agglomerate", "exact_partition", "inertia", "lloyd", "partitions", "stirling"]
