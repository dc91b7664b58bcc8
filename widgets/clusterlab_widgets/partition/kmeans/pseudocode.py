"""Each algorithm in a few lines, and the line that a step belongs to."""

from ...player.scene import Box, Pseudocode
from .run import KMeansRun

LLOYD = (
    "Choose k starting centres",
    "Repeat:",
    "  Assign each point to its nearest centre",
    "  If no point changed cluster, stop",
    "  If a cluster is empty, repair it",
    "  Move each centre to its barycentre",
)
MEDIANS = (*LLOYD[:-1], "  Move each centre to its median")
HARTIGAN = (
    "Start from a partition into k clusters",
    "Repeat:",
    "  For each point in turn:",
    "    Find its cheapest other cluster",
    "    If moving there lowers the inertia:",
    "      Transfer it; update both centres",
    "  If no point was transferred, stop",
)
_LLOYD_LINES = {"initialisation": 0, "assignment": 2, "repair": 4, "barycentre": 5}


def pseudocode(run: KMeansRun, position: int, box: Box) -> Pseudocode:
    """Return the algorithm that makes this step, with the step's line lit."""
    step, settings = run.steps[position], run.settings
    if step.phase == "transfer":
        lit = 6 if step.converged else 5 if len(step.moved) else 4
        return Pseudocode(box, "Hartigan's algorithm", HARTIGAN, lit, f"pass {step.iteration}")
    if settings.algorithm == "hartigan":  # a round of Lloyd's makes the first partition
        status = step.phase if position <= run.start else f"first {step.phase}"
        return Pseudocode(box, "Hartigan's algorithm", HARTIGAN, 0, status)
    title, lines = ("k-medians", MEDIANS) if settings.by_medians else ("Lloyd's algorithm", LLOYD)
    lit = 3 if step.phase == "assignment" and step.converged else _LLOYD_LINES[step.phase]
    return Pseudocode(
        box, title, lines, lit, f"round {step.iteration}" if lit else "initialisation"
    )
