"""The widget in which centres compete for the points."""

from __future__ import annotations

from collections.abc import Sequence

from numpy.typing import ArrayLike

from clusterlab._arguments import one_of, real_number, whole_number
from clusterlab._arrays import Matrix, Seed
from clusterlab._display import plural
from clusterlab.data.points import cluster_count, count_distinct
from clusterlab.fitting.online import Snapshot, Training
from clusterlab.partition.criterion import as_centres

from ..core import inputs
from ..core.widget import CourseWidget
from ..drawing.plane import checked_table, plane_of
from ..player.scene import Event
from .epochs import Epochs, Unfolding
from .methods import METHODS

MOST_POINTS, MOST_CENTRES = 2000, 12
SLOWLY = 10  # samples shown one at a time


class CompetitiveLearning(CourseWidget):
    """Watch centres learn from one point at a time.

    The first steps each show one point and the centre that wins it. Each later step shows a whole
    epoch, which is one pass over the points.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows
        The points, one in each row: up to 2,000.
    k : int
        The number of centres, up to 12.
    method : str
        "online" (online k-means), "fscl", "rpcl" or "local_pca".
    init : array, optional
        The k centres to start from. You can also drag the centres.
    rate : float, optional
        How far the winning centre moves toward the point, from 0 to 0.3. By default, the
        method's usual rate.
    rival_rate : float, optional
        How far the second-best centre is pushed away, from 0 to 0.03, in the methods that do
        so.
    seed : int, numpy.random.Generator or None
        Decides the random draws. The same number gives the same run.
    controls : list of str, optional
        The controls to keep in view, among "data", "method", "k", "seed", "rate", "rival_rate" and
        "layers". The others fold under "More". By default, all are in view.

    Attributes
    ----------
    steps : sequence
        Each step has `.centres`, `.labels`, `.wins` and `.epoch`. A step that shows one point
        also has `.sample`, `.winner` and `.rival`.
    step : int
        The position shown. Set it to move; -1 is the last.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> CompetitiveLearning([0, 1, 10, 11], k=2, init=[0, 50]).steps[-1].wins.tolist()
    [160, 0]
    """

    def __init__(
        self,
        data: ArrayLike,
        k: int = 4,
        method: str = "online",
        *,
        init: ArrayLike | None = None,
        rate: float | None = None,
        rival_rate: float | None = None,
        seed: Seed = 0,
        controls: Sequence[str] | None = None,
    ) -> None:
        table = checked_table(data, MOST_POINTS)
        k = whole_number(cluster_count(k, table.values), "k", 1, MOST_CENTRES)
        defaults = METHODS[one_of(method, "method", METHODS)].defaults
        seed = inputs.whole_seed(seed)
        rate = defaults.rate if rate is None else real_number(rate, "rate", 0, 0.3)
        rival_rate = (
            defaults.rival_rate
            if rival_rate is None
            else real_number(rival_rate, "rival_rate", 0, 0.03)
        )
        self._centres: Matrix | None = (
            None if init is None else as_centres(init, table.values, k, like=table)
        )
        super().__init__()
        self._data, self._seed = inputs.DataMenu(table), inputs.seed_box(seed)
        self._method = inputs.menu(
            "Method", [(each.title, name) for name, each in METHODS.items()], method
        )
        self._k = inputs.counter("k", k, 1, MOST_CENTRES)
        self._rate = inputs.real_slider("Winner's rate", rate, 0, 0.3, step=0.005)
        self._rival = inputs.real_slider("Rival's rate", rival_rate, 0, 0.03, step=0.0005)
        for control in (self._data.control, self._k):
            self._when(control, self._draw_again)
        for control in (self._seed, self._rate, self._rival):
            self._when(control, self._refresh)
        self._when(self._method, self._change_method)
        self._lay_out(
            controls,
            {"data": self._data.control, "method": self._method, "k": self._k, "seed": self._seed},
            {"rate": self._rate, "rival_rate": self._rival},
        )
        self._refresh()

    @property
    def steps(self) -> Sequence[Snapshot]:
        """The start, the first few samples, and the end of each epoch."""
        return self._epochs.snapshots

    def _draw_again(self) -> None:
        self._k.value, self._centres = (
            count_distinct(self._data.table().values, self._k.value),
            None,
        )
        self._refresh()

    def _change_method(self) -> None:
        defaults = METHODS[self._method.value].defaults
        self._rate.value, self._rival.value = defaults.rate, defaults.rival_rate
        self._refresh()

    def _refresh(self, *, hurried: bool = False) -> None:
        table, method = self._data.table(), self._method.value
        defaults, plane = METHODS[method].defaults, plane_of(table)
        init = defaults.init if self._centres is None else self._centres
        training = Training(table.values, self._k.value, self._seed.value, init, defaults.epochs)
        learner = METHODS[method].learner(training, self._rate.value, self._rival.value)
        run = training.snapshots(learner, SLOWLY)
        shown = Unfolding(run, 1 if hurried else 1 + min(SLOWLY, len(table)) + defaults.epochs)
        # Leave room to drag a centre well away, and hold the view still while that is done.
        roomy = plane.holding(
            table.values.mean(axis=0) + 1.45 * (table.values - table.values.mean(axis=0))
        )
        inputs.reveal(self._rival, defaults.rival_rate > 0)
        held = self._epochs.plane if hurried else roomy.holding(shown[0].centres)
        self._epochs: Epochs = Epochs(held, method, shown, draggable=method != "local_pca")
        self._show(self._epochs.reel(), hurried=hurried)

    def _preview_step(self) -> int:
        return 4

    def _react(self, event: Event) -> None:
        self._centres = centres = self.steps[event.position].centres.copy()
        centres[event.index] = self._epochs.plane.lift(event.x, event.y, centres[event.index])
        self._refresh(hurried=event.held)

    def _title(self) -> str:
        table = self._epochs.plane.table
        data = table.name or plural(len(table), "point")
        method = METHODS[self._method.value].title
        return f"{method} on {data}, with {plural(self._k.value, 'centre')}"
