"""The kinds of array that the algorithms pass around."""

from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Matrix: TypeAlias = NDArray[np.float64]  # one row for each point or centre
Vector: TypeAlias = NDArray[np.float64]
Labels: TypeAlias = NDArray[np.intp]  # the cluster of each point, from 0
Counts: TypeAlias = NDArray[np.intp]
Indices: TypeAlias = NDArray[np.intp]
Seed: TypeAlias = int | np.random.Generator | None

_Array = TypeVar("_Array", bound=NDArray[Any])


def frozen(array: _Array) -> _Array:
    """Make `array` read-only, so that it can be shared, and return it."""
    array.flags.writeable = False
    return array
