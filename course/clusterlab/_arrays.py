"""The kinds of array that the algorithms pass around."""

from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Matrix: TypeAlias = NDArray[np.float64]  # one row for each point or centre
Vector: TypeAlias = NDArray[np.float64]
Labels: TypeAlias = NDArray[np.intp]  # the cluster of each point, from 0
Counts: TypeAlias = NDArray[np.intp]
Indices: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
Seed: TypeAlias = int | np.random.Generator | None

_Array = TypeVar("_Array", bound=NDArray[Any])


def frozen(array: _Array) -> _Array:
    """Make `array` read-only, so that it can be shared, and return it."""
    array.flags.writeable = False
    return array


class Frozen:
    """A base for results. Their arrays are read-only, also after copying or pickling."""

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                frozen(value)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        Frozen.__post_init__(self)
