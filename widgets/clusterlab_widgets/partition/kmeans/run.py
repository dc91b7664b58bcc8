"""The steps of one run, as the stepper's settings give them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain, islice

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Indices, Matrix
from clusterlab.partition.criterion import SQUARES, Norm
from clusterlab.partition.fast import hartigan as fast
from clusterlab.partition.hartigan import from_any_start, transfers
from clusterlab.partition.lloyd import alternate
from clusterlab.partition.medians import L1
from clusterlab.partition.problem import validate
from clusterlab.partition.steps import with_progress

from .draws import METHODS, Seeding, seeding_of
from .own_code import OwnCode, Watched

MOST_STEPS = 20_000
MOST_NUMBERS = 40_000_000  # labels and centres' coordinates, kept over all the steps: 320 MB


@dataclass(frozen=True, eq=False)
class Settings:
    """All that decides a run."""

    table: cl.Table
    k: int
    algorithm: str
    init: str | Matrix  # a method, or centres
    seed: int
    empty: str
    stays: bool  # show the transfers in which the point stays
    labels: Indices | None = None  # a partition to start from instead
    draws: bool = True  # show the draws of k-means++ and k-means|| one by one
    then_hartigan: bool = False
    code: OwnCode | None = None

    @property
    def criterion(self) -> str:
        """What the algorithm lowers."""
        return "sum of distances" if self.by_medians else "inertia"

    @property
    def by_medians(self) -> bool:
        return self.algorithm == "kmedians"

    @property
    def norm(self) -> Norm:
        return L1 if self.by_medians else SQUARES


@dataclass(frozen=True, eq=False)
class KMeansRun:
    """Steps, and what the pictures need to know of them as a whole."""

    settings: Settings
    steps: tuple[cl.Step, ...]
    watched: Watched | None = None
    seeding: Seeding | None = None

    @property
    def start(self) -> int:
        """The position of the step that has all the starting centres, after any draws."""
        return 0 if self.seeding is None else len(self.seeding.steps)

    @cached_property
    def colours(self) -> list[Indices]:
        """For each step, the colour of each cluster. Dropping one renumbers labels, not colours."""
        colours = [np.arange(self.settings.k)]
        for step in self.steps[1:]:
            dropped = step.emptied is not None and len(step.centres) < len(colours[-1])
            colours.append(np.delete(colours[-1], step.emptied or 0) if dropped else colours[-1])
        return colours

    @cached_property
    def handover(self) -> int | None:
        """The position of Lloyd's last step, if Hartigan's transfers follow it."""
        if not self.settings.then_hartigan:
            return None
        return next(i for i, step in enumerate(self.steps) if step.converged)

    @property
    def can_go_on(self) -> bool:
        """Whether the run ends where Lloyd's algorithm stopped, so that Hartigan's could go on."""
        last = self.steps[-1]
        by_lloyd = self.watched is None and not self.settings.by_medians
        return last.converged and last.phase == "assignment" and by_lloyd


def run_of(settings: Settings, *, first_only: bool = False) -> KMeansRun:
    """Run the algorithm. `first_only` stops at the start, which is all that a drag shows."""
    s = settings
    problem = validate(s.table, s.k, s.init, s.labels, s.seed, s.empty, norm=s.norm)
    hartigan = from_any_start(transfers if s.stays else partial(fast.transfers, every_move=True))
    seeding = None
    if s.draws and isinstance(problem.init, str) and problem.init in METHODS:
        seeding = seeding_of(s.table.values, problem.points, s.k, problem.init, s.seed)
    draws = [] if seeding is None else seeding.steps
    watched = None if s.code is None else Watched(s.code, len(draws))
    steps: Iterable[cl.Step]
    if s.algorithm == "hartigan":
        steps = problem.steps(hartigan)
    elif watched is not None:
        steps = watched.steps(s.table.values, next(problem.steps(alternate)), problem.options)
    else:
        steps = problem.steps(alternate)
    if s.then_hartigan:
        *steps, last = steps
        onward = validate(s.table, len(last.centres), labels=last.labels)
        steps = chain(steps, [last], islice(onward.steps(hartigan), 1, None))
    kept = islice(_within_memory(steps), 1 if first_only else MOST_STEPS)
    return KMeansRun(settings, (*draws, *with_progress(kept, len(s.table))), watched, seeding)


def _within_memory(steps: Iterable[cl.Step]) -> Iterator[cl.Step]:
    held, labels = 0, None
    for step in steps:
        if step.labels is not None and step.labels is not labels:
            held, labels = held + len(step.labels) + step.centres.size, step.labels
        if held > MOST_NUMBERS:
            return
        yield step


def restarted(settings: Settings, centres: Matrix, table: cl.Table | None = None) -> Settings:
    """Return the settings of a new run from `centres`, on the same table unless one is given."""
    table = settings.table if table is None else table
    return replace(
        settings, table=table, k=len(centres), init=centres, labels=None, then_hartigan=False
    )
