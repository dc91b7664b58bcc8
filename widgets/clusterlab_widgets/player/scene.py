"""What a widget can ask the player to show, and what the player tells it in return."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .layers import Layer

Box: TypeAlias = tuple[float, float, float, float]  # left, top, width, height: shares of the whole
WHOLE: Box = (0, 0, 1, 1)
Tone: TypeAlias = Literal["info", "question", "right", "wrong"]


@dataclass(frozen=True)
class Axis:
    """The range of values along one side of a `Panel`.

    Parameters
    ----------
    low, high : float
        The values at its two ends.
    label : str
        The words beside it.
    ticks : list of (float, str), optional
        The values to mark, each with its text. By default, round values are marked.
    whole : bool
        Whether those round values must be whole numbers.
    room : int, optional
        The pixels to keep for the texts of a y axis, if they are long.

    Examples
    --------
    >>> axis = Axis.around([0, 4, 10], "height")
    >>> axis.low, axis.high
    (-1.0, 11.0)
    """

    low: float
    high: float
    label: str = ""
    ticks: Sequence[tuple[float, str]] | None = None
    whole: bool = False
    room: int | None = None

    @classmethod
    def around(cls, values: ArrayLike, label: str = "") -> Axis:
        """Return an axis that holds all of `values`, with a margin at each end."""
        numbers = np.asarray(values, float)
        low, high = float(numbers.min()), float(numbers.max())
        margin = 0.1 * (high - low or abs(high) or 1)
        return cls(low - margin, high + margin, label)


@dataclass(frozen=True)
class Panel:
    """One plot in a `Scene`.

    Parameters
    ----------
    box : (float, float, float, float)
        Its left edge, top edge, width and height, as shares of the whole picture.
        ``(0, 0, 0.5, 1)`` is the left half.
    x, y : Axis
        The values along the bottom, and up the side.
    layers : list
        What it shows, such as `Markers` and `Segments`. A later layer covers an earlier one.
    title : str
        The words above it.
    equal : bool
        Whether a unit is as long on both axes. One side of the plot shrinks to make it so.
    framed : bool
        Whether it has a line round it.
    clickable : bool
        Whether Python hears of a click on its background.

    Examples
    --------
    >>> Panel((0, 0, 1, 1), Axis(0, 10), Axis(0, 5), [], "No points yet").equal
    False
    """

    box: Box
    x: Axis
    y: Axis
    layers: Sequence[Layer]
    title: str = ""
    equal: bool = False
    framed: bool = True
    clickable: bool = False


@dataclass(frozen=True)
class Pseudocode:
    """An algorithm in a few short lines, of which one is lit.

    Parameters
    ----------
    box : (float, float, float, float)
        Its place, as for a `Panel`. It needs 28 pixels of height, and 17 more for each line.
    title : str
        The words above it.
    lines : list of str
        Spaces at the start indent a line. About 42 characters fit in a box 0.4 wide.
    lit : int
        The line that is lit, counted from 0.
    status : str
        A few words beside the title, such as "round 2".

    Examples
    --------
    >>> Pseudocode((0.6, 0, 0.4, 0.3), "Counting", ["Repeat:", "  Add 1"], lit=1).status
    ''
    """

    box: Box
    title: str
    lines: Sequence[str]
    lit: int
    status: str = ""


@dataclass(frozen=True)
class Scene:
    """The picture and the words of one step.

    Parameters
    ----------
    panels : list of Panel
        The plots.
    caption : str
        What happened at this step.
    note : str
        A question or a verdict for the reader, in a box under the caption.
    tone : str
        The note's colour: "info", "question", "right" or "wrong". Play pauses at a question.
    buttons : dict
        The label of each button under the note, by its id. A press sends an `Event` with that id.
    code : Pseudocode, optional
        The algorithm, with the line of this step lit.
    invitation : str
        What the reader can do with the picture, such as "Drag a centre." It is left out wherever
        Python cannot answer, as in a saved page.
    printed : str
        What the reader's own function printed during this step.

    Examples
    --------
    >>> Scene([], "Nothing has happened yet.", buttons={"again": "Start again"}).tone
    'info'
    """

    panels: Sequence[Panel]
    caption: str
    note: str = ""
    tone: Tone = "info"
    buttons: Mapping[str, str] = field(default_factory=dict)
    code: Pseudocode | None = None
    invitation: str = ""
    printed: str = ""


@dataclass(frozen=True)
class Reel:
    """A sequence of scenes, each made only when it is needed."""

    count: int
    scene: Callable[[int], Scene]
    switches: Mapping[str, str] = field(default_factory=dict)  # each tick box's label, by its id
    height: int = 360  # pixels
    unit: str = "Step"  # without one, there are no buttons to step with
    first: int = 0  # the number that the counter gives the first frame
    open_ended: bool = False  # the number of frames is hidden, since it would answer a prediction

    @classmethod
    def of(cls, scene: Scene, height: int = 360) -> Reel:
        """Return a picture that has no steps."""
        return cls(1, lambda _: scene, height=height, unit="")


@dataclass(frozen=True)
class Event:
    """Something that the reader did in the picture, or with a button under it.

    Attributes
    ----------
    kind : str
        "click" on a panel's background; "pick", "drag" or "sweep" on a layer; or "button".
    position : int
        The step that was shown.
    key : str
        The id of the layer, or of the button.
    index : int
        Which item of the layer was picked or dragged.
    indices : list of int
        The items that a stroke has passed over so far.
    x, y : float
        Where the click was, or where the item was dragged to, in the units of the axes.
    held : bool
        Whether the drag or the stroke is still going on.

    Examples
    --------
    >>> Event("drag", 0, "centres", index=1, x=2.5, y=4.0).held
    False
    """

    kind: Literal["click", "pick", "drag", "sweep", "button"]
    position: int
    key: str = ""
    index: int = 0
    indices: Sequence[int] = ()
    x: float = 0.0
    y: float = 0.0
    held: bool = False
