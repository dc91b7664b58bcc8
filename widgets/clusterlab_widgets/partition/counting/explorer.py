"""The widget that counts partitions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from clusterlab._arguments import one_of, whole_number
from clusterlab._display import plural

from ...core import inputs
from ...core.widget import CourseWidget
from ...drawing.grids import notice
from ...player.scene import WHOLE, Event, Reel, Scene
from .calls import Calls
from .families import Families
from .growth import growth
from .triangle import Triangle

VIEWS = {"triangle": "Triangle", "partitions": "Partitions", "growth": "Growth", "calls": "Calls"}
MOST_POINTS = 3000
SLIDER_ENDS = {"triangle": 40, "partitions": 12, "growth": 1000, "calls": 40}


class StirlingExplorer(CourseWidget):
    """Explore S(n, k), the number of ways to split n points into k clusters.

    Parameters
    ----------
    n : int
        The number of points, up to 3,000.
    k : int
        The number of clusters, up to n.
    view : str
        "triangle" fills the table of S entry by entry. "partitions" draws the partitions.
        "growth" compares counts on a logarithmic scale. "calls" follows the calls of the plain
        recursion.
    predict : bool
        Whether to hide the partitions, and the growth beyond n, until you ask for the answer.
    controls : list of str, optional
        The controls to keep in view, among "view", "n", "k" and "slider". The others fold under
        "More". By default, all are in view.

    Attributes
    ----------
    steps : sequence
        The cell (n, k) of each step. In the view "partitions", the labels of each partition.
    step : int
        The position shown. Set it to move; -1 is the last.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> explorer = StirlingExplorer(n=4, k=2)
    >>> explorer.step = -1
    >>> explorer.caption[:24]
    'S(4, 2) = 1 + 2 × 3 = 7.'
    """

    def __init__(
        self,
        n: int = 7,
        k: int = 3,
        *,
        view: str = "triangle",
        predict: bool = False,
        controls: Sequence[str] | None = None,
    ) -> None:
        n = whole_number(n, "n", 1, MOST_POINTS)
        k = whole_number(k, "k", 1, n)
        view = one_of(view, "view", VIEWS)
        super().__init__()
        self._hiding = bool(predict)
        self._view = inputs.tabs(VIEWS, view)
        self._n = inputs.counter("n", n, 1, MOST_POINTS, digits=4)
        self._slider = inputs.slider("", n, 1, MOST_POINTS)
        self._k = inputs.counter("k", k, 1, n, digits=4)
        for control in (self._view, self._n, self._k):
            self._when(control, self._refresh)
        self._when(self._slider, self._slide)
        self._lay_out(
            controls, {"view": self._view}, {"k": self._k, "n": self._n, "slider": self._slider}
        )
        self._refresh()

    @property
    def steps(self) -> Sequence[tuple[int, ...]]:
        """What each step is about."""
        return self._steps or [(self._n.value, self._k.value)]

    def _slide(self) -> None:
        self._n.value = self._slider.value
        self._refresh()

    def _refresh(self) -> None:
        n, view = self._n.value, self._view.value
        with self._quietly():
            self._k.max = n
            self._slider.max = max(SLIDER_ENDS[view], n)
            self._slider.value = n
        k = self._k.value
        self._shown: Triangle | Families | Calls | None = None
        self._steps: Sequence[tuple[int, ...]] = ()
        if view == "growth":
            self._show(Reel.of(growth(n, k)))
        elif view == "triangle":
            self._steps = self._shown = Triangle(n, k)
            # Nobody steps through a large triangle from its tip: open it at the answer.
            self._show(self._shown.reel(), 0 if n <= 10 else len(self._shown) - 1)
        else:
            self._shown = Families(n, k) if view == "partitions" else Calls(n, k)
            self._steps = self._shown.steps
            self._show(self._shown.reel())

    def _without_answer(self, scene: Scene) -> Scene | None:
        n, k = self._n.value, self._k.value
        if self._view.value == "growth":
            return replace(growth(n, k, ahead=False), note="The rest of the curve is hidden.")
        if not isinstance(self._shown, Families):
            return None
        return Scene(
            [notice(WHOLE, "The partitions are hidden.")],
            f"How many ways are there to split {plural(n, 'point')} into {plural(k, 'cluster')}?",
            "Write them down on paper first.",
        )

    def _preview_step(self) -> int:
        return 0 if isinstance(self._shown, Families) else 2 * len(self._steps) // 5

    def _react(self, event: Event) -> None:
        if isinstance(self._shown, Triangle):
            self.step = self._shown.position(self._shown.reachable(event.position)[event.index])
        elif isinstance(self._shown, Families):
            self.step = self._shown.position(event.key, event.index, event.position)

    def _title(self) -> str:
        return f"the {self._view.value} of S({self._n.value}, {self._k.value})"
