"""Headers of more than one row: titles that span columns, and a row that numbers the columns."""

from collections.abc import Sequence

from .grid import Row
from .numerals import is_number, is_word


def joined(upper: Row, lower: Row, numeric: Sequence[int]) -> Row | None:
    """Return names made of two rows, if neither row alone tells the `numeric` columns apart.

    >>> joined(["Town", "Shops", "", "Staff", ""], ["", "a", "b", "a", "b"], [1, 2, 3, 4])
    ['Town', 'Shops a', 'Shops b', 'Staff a', 'Staff b']
    """

    def tells_apart(row: Row) -> bool:
        names = [row[j] for j in numeric if j < len(row) and (j or row[j])]
        return all(names) and len(set(names)) == len(names)

    if not any(upper[1:]) or tells_apart(lower):
        return None
    names, spanning = [], ""
    for above, below in zip(upper, lower, strict=True):
        above = above or (spanning if below else "")
        spanning = above if below else ""
        names.append(above if above == below else f"{above} {below}".strip())
    return names if tells_apart(names) and not tells_apart(upper) else None


def counts_columns(row: Row) -> bool:
    """Say whether a row is 1, 2, 3, …, perhaps from 0, or after a letter over the names."""
    cells = row[1:] if len(row[0]) < 2 and not row[0].isdigit() else row
    runs = ([str(start + j) for j in range(len(cells))] for start in (0, 1, 2))
    return len(cells) >= 3 and cells in runs


def is_no_point(row: Row, below: Sequence[Row]) -> bool:
    """Say whether a row has a number, or nothing, where all the rows `below` have a name."""
    columns = zip(row, *below, strict=False)
    return bool(below) and any(
        (is_number(cell) or (j == 0 and not cell)) and all(map(is_word, others))
        for j, (cell, *others) in enumerate(columns)
    )


def stands_out(row: Row, below: Sequence[Row]) -> bool:
    """Say whether the rows `below` hold hardly any of the small whole numbers that `row` does."""
    cells = [cell for other in below for cell in other[1:] if is_number(cell)]
    small = sum(len(cell) < 6 and cell.isdecimal() and int(cell) <= 2 * len(row) for cell in cells)
    return len(below) > 2 and 10 * small < len(cells)
