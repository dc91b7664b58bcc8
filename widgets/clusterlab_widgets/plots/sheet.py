"""What the pictures share: the axes that they are drawn on, and their look."""

from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..player.fonts import add_fallback_fonts
from ..player.still import DPI, Still, any_script

FONT = 9  # points


@dataclass(frozen=True)
class Sheet:
    """Axes to draw on. They are `ours` if the user gave none."""

    axes: Axes
    ours: bool

    @classmethod
    def of(cls, ax: Axes | None, width: float, height: float) -> "Sheet":
        """Return the user's axes, or those of a new figure of this size in inches."""
        if ax is None:
            figure = Still((width, height), DPI, facecolor="white", layout="compressed")
            FigureCanvasAgg(figure)
            return cls(figure.add_subplot(), ours=True)
        if not isinstance(ax, Axes):
            raise TypeError(
                f"ax must be one matplotlib Axes, not {type(ax).__name__}. "
                "If plt.subplots gave you several, pass one of them, as in ax=axes[0]."
            )
        return cls(ax, ours=False)

    @property
    def figure(self) -> Figure:
        figure = self.axes.get_figure(root=True)
        assert isinstance(figure, Figure)
        return figure

    def finished(self) -> Figure:
        """Return the figure, once everything has been drawn."""
        add_fallback_fonts(self.axes)
        return self.figure

    def label(self, title: str, x: str, y: str = "") -> None:
        """Write the title and the names of the axes, as plain text."""
        self.axes.set_title(title, size=FONT + 1, parse_math=False)
        self.axes.set_xlabel(x, size=FONT + 1, parse_math=False)
        self.axes.set_ylabel(y, size=FONT + 1, parse_math=False)
        self.axes.tick_params(labelsize=FONT)
        self.axes.spines[["top", "right"]].set_visible(False)

    def name_rows(self, places: list[float], names: list[str], size: float = FONT) -> None:
        """Write names in place of the vertical axis."""
        self.axes.set_yticks(places, names, parse_math=False)
        self.axes.tick_params("y", length=0, labelsize=size)
        self.axes.spines["left"].set_visible(False)

    def legend(self, entries: list[tuple[Line2D, str]]) -> None:
        """Add a legend: beside the axes, unless other axes may be there."""
        handles = [handle for handle, _ in entries]
        blanks = [" "] * len(entries)  # matplotlib may drop a label that starts with "_"
        if self.ours or self.figure.get_layout_engine() is not None:
            legend = self.axes.legend(
                handles,
                blanks,
                loc="upper left",
                bbox_to_anchor=(1.01, 1),
                borderaxespad=0,
                frameon=False,
                fontsize=FONT,
            )
        else:
            legend = self.axes.legend(handles, blanks, loc="best", fontsize=FONT - 1)
        for text, (_, words) in zip(legend.get_texts(), entries, strict=True):
            text.set(text=words, parse_math=False)

    def settle(self) -> None:
        """Give the axes their final size, so that room can be measured in pixels."""
        if (engine := self.figure.get_layout_engine()) is not None:
            with any_script():
                engine.execute(self.figure)
        self.axes.apply_aspect()
