"""What a widget can ask the player to draw. The browser and matplotlib both draw these."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

# A colour is the number of a cluster, or one of these. All but ALERT and GOOD follow the theme.
MUTED, INK, ALERT, GOOD = -1, -2, -3, -4

Colour: TypeAlias = int | NDArray[Any]  # one for the layer, or one for each of its items
Box: TypeAlias = tuple[float, float, float, float]  # left, top, width, height: shares of the whole
WHOLE: Box = (0, 0, 1, 1)
Tone: TypeAlias = Literal["info", "question", "right", "wrong"]


@dataclass(frozen=True, eq=False)
class Layer:
    """Items of one kind. `xy` has a row of two data coordinates for each."""

    xy: ArrayLike
    _: KW_ONLY
    colour: Colour = INK
    alpha: float = 1.0
    key: str | None = None  # layers of one key glide from frame to frame, and name their events
    glide: bool = True
    switch: str | None = None  # the label of a tick box that hides this layer
    upto: int | None = None  # draw only so many items: a growing layer is then sent once
    names: Sequence[str] | None = None  # shown on hovering
    spans: NDArray[Any] | None = None  # a range for each item: hovering lights those in or round it
    pick: bool = False  # a click on an item goes to Python
    drag: bool = False  # so does dragging it
    sweep: bool = False  # so do all the items that a stroke passes over


@dataclass(frozen=True, eq=False, kw_only=True)
class Markers(Layer):
    """Dots in the shape of their cluster; large ones for centres; or rings around something."""

    style: Literal["dot", "centre", "ring"] = "dot"
    size: float | NDArray[Any] = 3.5  # the radius, in pixels
    texts: Sequence[str] | None = None  # written inside a centre, and beside any other marker
    below: bool = False  # the texts go under the markers if there is room


@dataclass(frozen=True, eq=False, kw_only=True)
class Segments(Layer):
    """Lines from `xy[i]` to `to[i]`, or to `to[via[i]]`."""

    to: ArrayLike
    via: NDArray[Any] | None = None
    width: float = 1.0
    dashed: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Curve(Layer):
    """One line through all of `xy`."""

    width: float = 1.5
    dashed: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Polygon(Layer):
    """One filled shape whose corners are `xy`."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Boxes(Layer):
    """Rectangles with opposite corners `xy[i]` and `to[i]`."""

    to: ArrayLike
    hollow: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Texts(Layer):
    """Words on one side of `xy[i]`. One that would cover an earlier text is left out."""

    texts: Sequence[str]
    side: Literal["centre", "above", "below", "left", "right"] = "centre"
    size: float = 11.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Image(Layer):
    """Pixels between the corners `xy`, row by row from the top. Each has its colour and opacity."""

    opacity: NDArray[Any]  # in hundredths
    columns: int

    @classmethod
    def of(
        cls, low: ArrayLike, high: ArrayLike, colours: NDArray[Any], opacity: NDArray[Any]
    ) -> "Image":
        """Return the image of two arrays indexed by x and then y, with opacities from 0 to 1."""
        hundredths = (100 * opacity).round().astype(int)
        return cls(
            np.array([low, high]),
            colour=colours.T[::-1].ravel(),
            opacity=hundredths.T[::-1].ravel(),
            columns=len(colours),
        )


@dataclass(frozen=True)
class Axis:
    """A range of values. `ticks` are pairs of a value and its text; None asks for round values."""

    low: float
    high: float
    label: str = ""
    ticks: Sequence[tuple[float, str]] | None = None
    whole: bool = False  # choose whole numbers for the ticks
    room: int | None = None  # pixels for the texts of a y axis's ticks, if not the usual


@dataclass(frozen=True)
class Panel:
    """One plot."""

    box: Box
    x: Axis
    y: Axis
    layers: Sequence[Layer]
    title: str = ""
    equal: bool = False  # shrink one side of the plot until a unit is as long on both axes
    framed: bool = True
    clickable: bool = False  # a click on its background goes to Python


@dataclass(frozen=True)
class Pseudocode:
    """An algorithm in a few short lines, of which one is lit."""

    box: Box
    title: str
    lines: Sequence[str]  # leading spaces indent a line; 42 characters fit at 700 pixels
    lit: int
    status: str = ""  # such as "round 2"


@dataclass(frozen=True)
class Scene:
    """One frame: its panels, a caption on what happened, and a note addressed to the learner."""

    panels: Sequence[Panel]
    caption: str
    note: str = ""
    tone: Tone = "info"  # Play pauses at a "question"
    buttons: Sequence[str] = ()  # a click on one goes to Python
    code: Pseudocode | None = None


@dataclass(frozen=True)
class Reel:
    """A sequence of scenes, each made only when it is needed."""

    count: int
    scene: Callable[[int], Scene]
    switches: Sequence[str] = ()
    height: int = 360  # pixels
    unit: str = "Step"  # without one, there are no buttons to step with
    first: int = 0  # the number that the counter gives the first frame

    @classmethod
    def of(cls, scene: Scene, height: int = 360) -> "Reel":
        """Return a picture that has no steps."""
        return cls(1, lambda _: scene, height=height, unit="")


@dataclass(frozen=True)
class Event:
    """Something that the learner did, at frame `position`."""

    kind: Literal["click", "pick", "drag", "sweep", "button"]
    position: int
    key: str = ""  # of the layer, or the button's label
    index: int = 0  # of the item in its layer
    indices: Sequence[int] = ()  # of the items swept so far
    x: float = 0.0
    y: float = 0.0
    held: bool = False  # the drag or the stroke is still going on
