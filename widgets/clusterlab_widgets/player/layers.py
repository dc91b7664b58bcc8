"""The things that a panel can hold. The browser and matplotlib both draw these."""

from __future__ import annotations

import inspect
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

# A colour is the number of a cluster, or one of these. All but ALERT and GOOD follow the theme.
MUTED, INK, ALERT, GOOD = -1, -2, -3, -4

Colour: TypeAlias = int | NDArray[Any]  # one for the layer, or one for each of its items


@dataclass(frozen=True, eq=False)
class Layer:
    """Items of one kind.

    Parameters
    ----------
    xy : array or list of rows
        The place of each item: a row of two numbers, in the units of the panel's axes.
    colour : int or array
        The number of a cluster, or one of `MUTED`, `INK`, `ALERT` and `GOOD`. Give one colour
        for the whole layer, or one for each item.
    alpha : float
        From 0, which is invisible, to 1, which is solid.
    key : str, optional
        The layer's id. Each `Event` on the layer carries it.
    glide : bool
        Whether the items move smoothly from where the layer with this key had them a step before.
    switch : str, optional
        The id of a tick box that hides this layer.
    upto : int, optional
        Draw only the first so many items. A layer that grows is then sent to the browser once.
    names : list of str, optional
        The name of each item, which shows when the pointer is over it.
    spans : array, optional
        A range of numbers for each item. Pointing at an item rings every item whose range lies
        inside that item's range, or holds it.
    pick, drag, sweep : bool
        Whether Python hears of a click on an item, of a drag of it, or of a stroke over items.
    """

    xy: ArrayLike
    _: KW_ONLY
    colour: Colour = INK
    alpha: float = 1.0
    key: str | None = None
    glide: bool = True
    switch: str | None = None
    upto: int | None = None
    names: Sequence[str] | None = None
    spans: NDArray[Any] | None = None
    pick: bool = False
    drag: bool = False
    sweep: bool = False


_Kind = TypeVar("_Kind", bound=type[Layer])


def _with_shared_parameters(kind: _Kind) -> _Kind:
    """Put the parameters of every layer in the help of one kind, before its own."""
    heading = "Parameters\n----------\n"
    shared = inspect.cleandoc(Layer.__doc__ or "").partition(heading)[2]
    kind.__doc__ = inspect.cleandoc(kind.__doc__ or "").replace(heading, f"{heading}{shared}\n")
    return kind


@_with_shared_parameters
@dataclass(frozen=True, eq=False, kw_only=True)
class Markers(Layer):
    """A layer of points, each in the colour and the shape of its cluster.

    Parameters
    ----------
    style : str
        "dot" for points, "centre" for large markers with an outline, or "ring".
    size : float or array
        The radius, in pixels.
    texts : list of str, optional
        Words to write inside each centre, or beside each marker of another style.
    below : bool
        Whether the texts go under the markers if there is room.

    Examples
    --------
    >>> Markers([(0, 0), (2, 1)], colour=np.array([0, 1]), texts=["a", "b"]).style
    'dot'
    """

    style: Literal["dot", "centre", "ring"] = "dot"
    size: float | NDArray[Any] = 3.5
    texts: Sequence[str] | None = None
    below: bool = False


@_with_shared_parameters
@dataclass(frozen=True, eq=False, kw_only=True)
class Segments(Layer):
    """A layer of straight lines, each from `xy[i]` to `to[i]`.

    Parameters
    ----------
    to : array or list of rows
        The other end of each line.
    via : array, optional
        If it is given, line i ends at ``to[via[i]]``. Many lines can then share one end.
    width : float
        In pixels.
    dashed : bool
        Whether the lines are dashed.

    Examples
    --------
    >>> Segments([(0, 0)], to=[(2, 1)], dashed=True).width
    1.0
    """

    to: ArrayLike
    via: NDArray[Any] | None = None
    width: float = 1.0
    dashed: bool = False


@_with_shared_parameters
@dataclass(frozen=True, eq=False, kw_only=True)
class Curve(Layer):
    """A layer that is one line, through all of `xy`.

    Parameters
    ----------
    width : float
        In pixels.
    dashed : bool
        Whether the line is dashed.

    Examples
    --------
    >>> Curve([(0, 9), (1, 4), (2, 3)], colour=MUTED).dashed
    False
    """

    width: float = 1.5
    dashed: bool = False


@_with_shared_parameters
@dataclass(frozen=True, eq=False, kw_only=True)
class Polygon(Layer):
    """A layer that is one filled shape, whose corners are `xy`.

    Parameters
    ----------

    Examples
    --------
    >>> Polygon([(0, 0), (2, 0), (1, 1)], colour=0, alpha=0.2).alpha
    0.2
    """


@_with_shared_parameters
@dataclass(frozen=True, eq=False, kw_only=True)
class Boxes(Layer):
    """A layer of rectangles, each with the opposite corners `xy[i]` and `to[i]`.

    Parameters
    ----------
    to : array or list of rows
        The other corner of each rectangle.
    hollow : bool
        Whether to draw only the edges.

    Examples
    --------
    >>> Boxes([(0, 0), (1, 0)], to=[(0.8, 5), (1.8, 3)]).hollow
    False
    """

    to: ArrayLike
    hollow: bool = False


@_with_shared_parameters
@dataclass(frozen=True, eq=False, kw_only=True)
class Texts(Layer):
    """A layer of words. A text that would cover an earlier one is left out.

    Parameters
    ----------
    texts : list of str
        The words for each place.
    side : str
        Where they go from that place: "centre", "above", "below", "left" or "right".
    size : float
        The height of the letters, in pixels.

    Examples
    --------
    >>> Texts([(0, 0)], texts=["the start"], side="above").size
    11.0
    """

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
    ) -> Image:
        """Return the image of two arrays indexed by x and then y, with opacities from 0 to 1."""
        hundredths = (100 * opacity).round().astype(int)
        return cls(
            np.array([low, high]),
            colour=colours.T[::-1].ravel(),
            opacity=hundredths.T[::-1].ravel(),
            columns=len(colours),
        )
