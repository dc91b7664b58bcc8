"""The steps of one run, as the stepper's settings give them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, islice

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Indices, Matrix
from clusterlab._display import number
from clusterlab.partition.criterion import SQUARES, Norm
from clusterlab.partition.fast import hartigan as fast
from clusterlab.partition.hartigan import from_any_start, transfers
from clusterlab.partition.lloyd import alternate
from clusterlab.partition.medians import L1
from clusterlab.partition.problem import validate
from clusterlab.partition.steps import with_progress

from ...core.own_code import OwnCode
from ...core.stepper import MOST_STEPS
from ...drawing.plane import Plane
from .draws import METHODS, Seeding, seeding_of
from .own_code import Departure, Watched

MOST_NUMBERS = 40_000_000  # labels and centres' coordinates, kept over all the steps: 320 MB


@dataclass(frozen=True, eq=False)
class Settings:
    """All that decides a run."""

    plane: Plane  # which holds the table
    k: int
    algorithm: str
    init: str | Matrix  # a method, or centres
    seed: int
    empty: str
    show_stays: bool  # show the transfers in which the point stays
    labels: Indices | None = None  # a partition to start from instead
    show_draws: bool = True  # show the draws of k-means++ and k-means|| one by one
    then_hartigan: bool = False

    @property
    def table(self) -> cl.Table:
        return self.plane.table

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
    code: OwnCode
    departure: Departure | None = None
    seeding: Seeding | None = None

    @property
    def start(self) -> int:
        """The position of the step that has all the starting centres, after any draws."""
        return 0 if self.seeding is None else len(self.seeding.steps)

    @cached_property
    def plane(self) -> Plane:
        """The plane, with room for the starting centres."""
        return self.settings.plane.holding(self.steps[self.start].centres)

    @cached_property
    def colours(self) -> list[Indices]:
        """For each step, the colour of each cluster. Dropping one renumbers labels, not colours."""
        colours = [np.arange(self.settings.k)]
        for step in self.steps[1:]:
            dropped = step.emptied is not None and len(step.centres) < len(colours[-1])
            colours.append(np.delete(colours[-1], step.emptied or 0) if dropped else colours[-1])
        return colours

    @cached_property
    def paths(self) -> tuple[list[Matrix], Indices]:
        """Where each centre has been in the plane, and how many places it has had by each step."""
        k = self.settings.k
        places = np.zeros((len(self.steps), k, 2))
        for i, (step, colours) in enumerate(zip(self.steps, self.colours, strict=True)):
            step = step if i >= self.start else self.steps[self.start]
            places[i] = places[i - 1]
            places[i, colours] = self.plane.flat(step.centres, centres=True)
        new = np.vstack([np.ones(k, bool), (places[1:] != places[:-1]).any(axis=2)])
        return [places[new[:, c], c] for c in range(k)], new.cumsum(axis=0)

    @cached_property
    def inertias(self) -> tuple[Matrix, list[str]]:
        """The position and the inertia of each step that has one, and a name for each."""
        known = [(i, step) for i, step in enumerate(self.steps) if step.inertia is not None]
        names = [f"step {i}, {step.phase}: {number(step.inertia or 0, 6)}" for i, step in known]
        return np.reshape([(i, step.inertia) for i, step in known], (-1, 2)), names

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
        by_lloyd = not self.code.functions and not self.settings.by_medians
        return last.converged and last.phase == "assignment" and by_lloyd


def run_of(settings: Settings, code: OwnCode, *, first_only: bool = False) -> KMeansRun:
    """Run the algorithm. `first_only` stops at the start, which is all that a drag shows."""
    s = settings
    problem = validate(s.table, s.k, s.init, s.labels, s.seed, s.empty, norm=s.norm)
    hartigan = from_any_start(
        transfers if s.show_stays else partial(fast.transfers, every_move=True)
    )
    seeding = None
    if s.show_draws and isinstance(problem.init, str) and problem.init in METHODS:
        seeding = seeding_of(s.table.values, problem.points, s.k, problem.init, s.seed)
    draws = [] if seeding is None else seeding.steps
    watched = Watched(code, s.plane)
    steps: Iterable[cl.Step]
    if s.algorithm == "hartigan":
        steps = problem.steps(hartigan)
    elif code.functions:
        steps = watched.steps(next(problem.steps(alternate)), problem.options)
    else:
        steps = problem.steps(alternate)
    if s.then_hartigan:
        *steps, last = steps
        onward = validate(s.table, len(last.centres), labels=last.labels)
        steps = chain(steps, [last], islice(onward.steps(hartigan), 1, None))
    kept = with_progress(
        islice(_within_memory(steps), 1 if first_only else MOST_STEPS), len(s.table)
    )
    made = tuple(code.follow(chain(draws, kept)))
    return KMeansRun(settings, made, code, watched.departure, seeding)


def _within_memory(steps: Iterable[cl.Step]) -> Iterator[cl.Step]:
    held, labels = 0, None
    for step in steps:
        if step.labels is not None and step.labels is not labels:
            held, labels = held + len(step.labels) + step.centres.size, step.labels
        if held > MOST_NUMBERS:
            return
        yield step
