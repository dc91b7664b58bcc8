"""Writing the numbers of one column, which may hold years."""

import numpy as np

from .._arrays import Vector
from .._display import number

EARLIEST, LATEST = 1000, 2200


def holds_years(column: Vector) -> bool:
    """Say whether every value could be a year. A wrong guess costs only a comma."""
    known = column[~np.isnan(column)]
    return bool(((known >= EARLIEST) & (known <= LATEST) & (known == known.round())).all())


def number_or_year(value: float, is_year: bool, digits: int = 4) -> str:
    """Write a number, without a comma if it is a year.

    >>> number_or_year(1935, True), number_or_year(1935, False)
    ('1935', '1,935')
    """
    return f"{value:.0f}" if is_year and not np.isnan(value) else number(value, digits)
