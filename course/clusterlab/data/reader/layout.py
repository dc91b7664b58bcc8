"""Finding the header and the rows among titles, units and footnotes."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from ..._display import plural
from .bulk import Rows
from .grid import Grid, Row, quoted
from .headers import counts_columns, is_no_point, joined, stands_out
from .numerals import UNIT, is_number, is_word, without_flag

_FOOTNOTE = re.compile(r"(?i)[#*]|(sources?|notes?|champ|lecture) ?:")
_CAPTION = re.compile(r"[^\W\d][^:：]{0,30}(:\s|：|:$)")  # as in "Fuente: …", in any language


@dataclass(frozen=True)
class Profile:
    """What most rows are like. Cells from `used` to `width` are left by trailing separators."""

    width: int
    used: int
    numeric: list[int]
    filled: int

    @classmethod
    def of(cls, rows: Sequence[Row]) -> "Profile":
        """Return the profile of a sample of the rows."""
        sample = _sample(rows)
        numbered = [row for row in sample if any(map(is_number, row))]
        if not numbered:
            raise ValueError(
                "No row holds a number, so there is nothing to cluster. "
                f"The last row begins with {quoted(rows[-1][0])}."
            )
        widths, all_widths = Counter(map(len, numbered)), Counter(map(len, sample))
        width = max(widths, key=lambda width: (widths[width], all_widths[width], width))
        columns = zip(*(row for row in numbered if len(row) == width), strict=True)
        numeric = [j for j, column in enumerate(columns) if _is_numeric(column)]
        used = max(reach(row) for row in sample if len(row) == width)
        if used < width:
            others: Iterable[Row] = rows
            if isinstance(rows, Rows) and rows.width == width:
                others = map(rows.__getitem__, rows.reaching_past(used))
            used = max([used, *(reach(row) for row in others if len(row) == width)])
        filled = sorted(sum(map(bool, row)) for row in numbered if len(row) == width)
        return cls(width, used, numeric, filled[3 * len(filled) // 5])

    def is_short(self, row: Row) -> bool:
        """Say whether this could be R's header, which has no cell over the row names."""
        return len(row) == self.width - 1 and reach(row) == self.used - 1

    def fitted(self, row: Row) -> Row | None:
        """Return a cell for each column, if `row` could be a header."""
        if row[0] == "#" and len(row) == self.width + 1:
            row = row[1:]
        if self.is_short(row):
            row = ["", *row]
        return row[: self.used] if reach(row) <= self.used <= len(row) else None

    def tally(self, row: Row) -> tuple[int, int]:
        """Count the numbers and the words that `row` has in the numeric columns."""
        cells = [without_flag(row[j])[0] for j in self.numeric if j < len(row)]
        return sum(map(is_number, cells)), sum(map(is_word, cells))

    def words(self, row: Row) -> set[str]:
        """Return the different words that a possible header has in the numeric columns."""
        cells = self.fitted(row) or []
        return {cells[j] for j in self.numeric if j < len(cells) and is_word(cells[j])}

    def is_full(self, row: Row) -> bool:
        """Say whether more cells are filled than a title would fill."""
        return 2 * sum(map(bool, row)) > max(self.filled, min(self.used, 2)) or (
            self.used == 2 and not row[0]
        )

    def is_data(self, row: Row) -> bool:
        """Say whether `row` is beyond doubt past the titles."""
        numbers, words = self.tally(row)
        return len(row) == self.width and numbers > words and self.is_full(row)

    def is_header(self, row: Row) -> bool:
        """Say whether `row` has words where the others have numbers."""
        numbers, words = self.tally(cells := self.fitted(row) or [])
        return words >= max(numbers, 1) and self.is_full(cells)


@dataclass
class Layout:
    """The names of the columns, if the file has them, and rows that all have a cell for each."""

    header: Row | None
    rows: Sequence[Row]
    lines: Sequence[int]
    width: int

    def columns(self) -> Iterator[Sequence[str]]:
        """Yield the cells of each column."""
        if isinstance(self.rows, Rows) and not self.rows.unusual():
            return map(self.rows.column, range(self.width))
        return islice(zip(*self.rows, strict=False), self.width)


def _sample(rows: Sequence[Row]) -> list[Row]:
    return [*rows[:100], *rows[100 :: len(rows) // 200 + 1]]


def _is_numeric(cells: Sequence[str]) -> bool:
    numbers = words = 0
    for cell in cells:
        if is_number(cell) or is_number(bare := without_flag(cell)[0]):
            numbers += 1
        else:
            words += is_word(bare)
        if 2 * numbers >= len(cells):
            break
    return numbers >= max(words, 1)


def reach(row: Row) -> int:
    """Return the length of `row` without its trailing blanks."""
    length = len(row)
    while length and not row[length - 1]:
        length -= 1
    return length


def lay_out(grid: Grid, header: int | bool | None, footer: int | None) -> Layout:
    """Return the table in `grid`. `header` is its line, or whether there is one, or None."""
    if len(grid.rows) > 2 and not any(is_number(c) for row in _sample(grid.rows) for c in row):
        return _lay_out_words(grid, header, footer)
    profile, unit = Profile.of(grid.rows), grid.unit
    top, start = _find_header(grid, profile) if header is None else _given_header(grid, header)
    above, below = (start, start) if top is None else (top, top + 1)
    names: Row | None = None
    if top is not None and header is None and (pair := _two_rows(grid, profile, top, start)):
        above, names = pair
        below = above + 2
        start = max(start, below)
    first_row = start
    if top is not None and header is None:
        start += _numbers_the_columns(grid, profile, start)
    end = _find_end(grid, profile, start) if footer is None else len(grid.rows) - footer
    if start >= end:
        raise ValueError("It has no rows below its header.")
    if top is not None and names is None:
        names = _names(grid, profile, top, start)
    for first, last, where, keyword in (
        (0, above, "above the table", "header"),
        (below, first_row, "of units", "header"),
        (first_row, start, "that numbers the columns", "header"),
        (end, len(grid.rows), "below the table", "footer"),
    ):
        if first < last:
            grid.notes.append(
                f"Left out {plural(last - first, unit)} {where}, from {unit} {grid.lines[first]}: "
                f"{quoted(' '.join(filter(None, grid.rows[first])))} ({keyword}=)."
            )
    layout = Layout(names, grid.rows[start:end], grid.lines[start:end], profile.used)
    _check_widths(layout, grid, profile)
    lines = layout.lines
    if footer is None and len(lines) > 3 and lines[-1] - lines[-2] > 1 == lines[-2] - lines[-3]:
        grid.notes.append(
            f"Kept {unit} {lines[-1]}, though a blank {unit} parts it from the table (footer=1)."
        )
    return layout


def _lay_out_words(grid: Grid, header: int | bool | None, footer: int | None) -> Layout:
    """Return a table of text alone. Its header is the first full row, unless that row recurs."""
    rows, unit, sample = grid.rows, grid.unit, _sample(grid.rows)
    width = Counter(map(len, sample)).most_common(1)[0][0]
    used = max(reach(row) for row in sample if len(row) == width)
    profile = Profile(width, used, [], used)
    if header is None:
        first = next((i for i, row in enumerate(sample) if profile.is_full(row)), 0)
        below = [row for row in sample[first + 1 :] if len(row) == width]
        pairs = zip(rows[first], *below, strict=False)
        recurs = 2 * sum(bool(cell) and cell in others for cell, *others in pairs) >= used
        top, start = (None, first) if recurs else (first, first + 1)
        role = "was read as data: there is no header" if recurs else "names the columns"
        grid.notes.append(
            f"Every cell is text. {unit.capitalize()} {grid.lines[first]} {role} (header=)."
        )
    else:
        top, start = _given_header(grid, header)
    end = _find_end(grid, profile, start) if footer is None else len(rows) - footer
    if start >= end:
        raise ValueError("It has no rows below its header.")
    if end < len(rows):
        grid.notes.append(f"Left out what follows {unit} {grid.lines[end - 1]} (footer=).")
    names = None if top is None else _names(grid, profile, top, start)
    layout = Layout(names, rows[start:end], grid.lines[start:end], used)
    _check_widths(layout, grid, profile)
    return layout


def _check_widths(layout: Layout, grid: Grid, profile: Profile) -> None:
    """Refuse a row with too few or too many cells, unless only doubled tabs are to blame."""
    rows, closed = layout.rows, {}
    alike = isinstance(rows, Rows) and rows.width == profile.width
    for i in rows.unusual() if alike and isinstance(rows, Rows) else range(len(rows)):
        if len(row := rows[i]) != profile.width and reach(row) != profile.used:
            closed[i] = list(filter(None, row))
            if grid.separator != "\t" or len(closed[i]) != profile.used:
                where = f"{grid.unit} {layout.lines[i]}"
                raise ValueError(_ragged(row, where, layout.header, profile))
    if closed:
        layout.rows = [closed.get(i, row) for i, row in enumerate(rows)]
        grid.notes.append(
            f"Read several tabs in a row as one tab, on {plural(len(closed), 'line')} with too "
            f"many cells, from line {layout.lines[min(closed)]} (skip=)."
        )


def _two_rows(grid: Grid, profile: Profile, top: int, start: int) -> tuple[int, Row] | None:
    """Return where a header of two rows begins, and the names that the two rows make."""
    for i in (top - 1, top) if start == top + 1 else ():
        if i < 0 or i + 2 >= len(grid.rows) or grid.lines[i + 1] != grid.lines[i] + 1:
            continue
        upper, lower = grid.rows[i], grid.rows[i + 1]
        if len(upper) != profile.width or len(lower) != profile.width:
            continue
        if i == top and (any(map(is_number, lower)) or not profile.tally(lower)[1]):
            continue
        if names := joined(upper[: profile.used], lower[: profile.used], profile.numeric):
            where = f"{grid.unit}s {grid.lines[i]} and {grid.lines[i + 1]}"
            grid.notes.append(f"Joined {where} to name the columns (header=).")
            return i, names
    return None


def _numbers_the_columns(grid: Grid, profile: Profile, start: int) -> bool:
    """Say whether the first row surely only numbers the columns. Point out a doubtful one."""
    row = grid.rows[start][: profile.used] if start < len(grid.rows) else [""]
    whole = counts_columns(row)
    if not (whole or counts_columns([row[j] for j in profile.numeric if j < len(row)] or [""])):
        return False
    below = [other for other in grid.rows[start + 1 : start + 100] if profile.is_data(other)]
    if whole and len(row) == profile.used and is_no_point(row, below):
        return True
    if stands_out(row, below):
        grid.notes.append(
            f"Kept {grid.unit} {grid.lines[start]}, though it may only number the columns (skip=)."
        )
    return False


def _given_header(grid: Grid, header: int | bool) -> tuple[int | None, int]:
    if isinstance(header, bool):
        return (0, 1) if header else (None, 0)
    if header not in grid.lines:
        raise ValueError(f"header = {header}, but that {grid.unit} is blank or past the end.")
    return grid.lines.index(header), grid.lines.index(header) + 1


def _find_header(grid: Grid, profile: Profile) -> tuple[int | None, int]:
    """Return the positions of the header and of the first row of data."""
    rows, lines, unit = grid.rows, grid.lines, grid.unit
    first = next((i for i, row in enumerate(rows) if profile.is_data(row)), None)
    if first is None:
        first = next(i for i, row in enumerate(rows) if any(map(is_number, row)))
        first += profile.is_header(rows[first])

    def is_title(i: int) -> bool:
        return reach(rows[i]) == 1 < profile.used and lines[i] + 1 not in lines[i + 1 : i + 2]

    headers = (i for i in reversed(range(first)) if profile.is_header(rows[i]) and not is_title(i))
    top = next(headers, None)
    if top is not None:
        top, start = _among_headers(grid, profile, top)
        if start + 1 >= len(rows) or not _heads_with_years(rows[start], rows[start + 1 :][:99]):
            return top, start
        if all(rows[top][: profile.used]):
            doubt = f"Read {unit} {lines[start]} as data, though it looks like years (header=)."
            grid.notes.append(doubt)
            return top, start
        grid.notes.append(f"The years on {unit} {lines[start]} name the columns (header=).")
        return start, start + 1
    for i in range(max(first - 1, 0), min(first + 1, len(rows) - 1)):
        if _numbers_are_names(rows[i], rows[i + 1 : i + 100], profile):
            grid.notes.append(f"The numbers on {unit} {lines[i]} name the columns (header=).")
            return i, i + 1
    while first and 2 * sum(map(is_number, rows[first - 1])) > max(len(profile.numeric), 2):
        first -= 1  # a row that is ragged, or mostly missing, is no title
    if first and lines[first - 1] == lines[first] - 1:
        above = rows[first - 1]
        if len(above) == profile.width and not profile.tally(above)[1] and profile.is_full(above):
            first -= 1
        elif reach(above) > 1 and profile.is_full(above):
            return first - 1, first  # a header that does not fit, which is reported as such
    grid.notes.append(f"There is no header: {unit} {lines[first]} was read as data (header=).")
    return None, first


def _among_headers(grid: Grid, profile: Profile, last: int) -> tuple[int, int]:
    """Choose between the last row that looks like a header, and those just above it."""
    rows, top = grid.rows, last

    def follows_a_header(i: int) -> bool:
        return i > 0 and grid.lines[i - 1] == grid.lines[i] - 1 and profile.is_header(rows[i - 1])

    below = rows[last + 1] if last + 1 < len(rows) else []
    if any(below) and all(cell in ("", "-") or UNIT.fullmatch(cell) for cell in below):
        return last, last + 2
    cells = list(filter(None, rows[last]))
    if follows_a_header(last) and 2 * sum(bool(UNIT.fullmatch(c)) for c in cells) > len(cells):
        return last - 1, last + 1
    # One word among the numbers is a stray in the first row, rather than a second header.
    while follows_a_header(top) and len(profile.words(rows[top])) == 1:
        if sum(map(bool, rows[top - 1])) < sum(map(bool, rows[top])) - profile.is_short(
            rows[top - 1]
        ):
            break
        top -= 1
    return top, top + 1


def _heads_with_years(row: Row, below: Sequence[Row]) -> bool:
    def are_years(cells: Row) -> bool:
        numbers = [cell for cell in cells if is_number(cell)]
        return len(numbers) > 1 and all(re.fullmatch(r"(1[89]|20)\d\d([.,]0)?", n) for n in numbers)

    return are_years(row) and not any(map(are_years, below))


def _numbers_are_names(row: Row, below: Sequence[Row], profile: Profile) -> bool:
    """Say whether the numbers of `row` are years, or the like, that head the columns."""
    cells = profile.fitted(row)
    if cells is None or len(cells) < 2:
        return False
    if _heads_with_years(cells, below):
        return True
    if not all(cells[1:]) or len(row) != profile.width:
        return False
    if not cells[0] and all(other[0] for other in below) and 0 not in profile.numeric:
        return True
    if len(cells) > 2 and cells == ["", *map(str, range(len(cells) - 1))]:  # as pandas has it
        return True
    run = [int(cell) for cell in cells[is_word(cells[0]) :] if re.fullmatch(r"\d{1,9}", cell)]
    even = len(run) >= max(3, len(cells) - 1) and len({b - a for a, b in pairwise(run)}) == 1
    fractions = [bool(re.fullmatch(r"-?\d+[.,]\d+", cell)) for other in below for cell in other[1:]]
    return even and run[1] > run[0] and 2 * sum(fractions) > len(fractions)


def _names(grid: Grid, profile: Profile, top: int, start: int) -> Row:
    row, where = grid.rows[top], f"The header, on {grid.unit} {grid.lines[top]},"
    names = profile.fitted(row)
    if names is None:
        advice = " Put quotes round a name with a space in it." if grid.separator == " " else ""
        raise ValueError(
            f"{where} has {plural(reach(row), 'name')}, but {grid.unit} {grid.lines[start]} has "
            f"{plural(len(grid.rows[start]), 'cell')}. Give each column one name.{advice} If that "
            "is a title, pass header= the right number, or header=False with skip=."
        )
    if profile.is_short(row):
        firsts = _first_cells(grid.rows[start:], profile.width)
        counted = all(map(str.isdigit, firsts)) and len(set(firsts)) == len(firsts)
        if not counted and all(map(is_number, firsts)):
            raise ValueError(
                f"{where} has one name fewer than {grid.unit} {grid.lines[start]} has cells, and "
                "column 1 does not look like row names. Add the missing name."
            )
        grid.notes.append("The header is one name short, as R writes it: column 1 has none.")
    return [names[0].removeprefix("# "), *names[1:]]


def _first_cells(rows: Sequence[Row], width: int) -> list[str]:
    if isinstance(rows, Rows) and rows.width == width and not rows.unusual():
        return list(rows.column(0))
    return [row[0] for row in rows if len(row) == width]


def _is_remark(row: Row, above: Sequence[Row], profile: Profile) -> bool:
    """Say whether a row holds one piece of text, which is unlike the first cells `above` it."""
    if not (reach(row) == 1 < profile.used and is_word(row[0])):
        return False
    firsts = [other[0] for other in above if profile.is_data(other)]
    if _CAPTION.match(row[0]):
        return not any(map(_CAPTION.match, firsts))
    words = sum(word[:1].isalpha() for word in row[0].split())
    return words >= 4 and len(row[0]) > 2 * max(map(len, firsts), default=0)


def _find_end(grid: Grid, profile: Profile, start: int) -> int:
    """Return where the footnotes begin: after a blank line, or at a word such as "Source:"."""
    end = len(grid.rows)
    for i in range(len(grid.rows) - 1, start, -1):
        row = grid.rows[i]
        marked = bool(_FOOTNOTE.match(row[0])) and is_word(row[0]) and not profile.is_data(row)
        marked = marked or _is_remark(row, grid.rows[max(start, i - 100) : i], profile)
        fits = len(row) == profile.width and (profile.is_full(row) or any(map(is_number, row)))
        if not marked and (fits or 2 * sum(map(is_number, row)) >= len(row)):
            break
        if marked or grid.lines[i] > grid.lines[i - 1] + 1:
            end = i
    return end


def _ragged(row: Row, where: str, names: Row | None, profile: Profile) -> str:
    def column(j: int) -> str:
        return f"column {j + 1}" + (f" ({quoted(names[j])})" if names and names[j] else "")

    last = profile.used - 1
    if len(row) < profile.width:
        trouble = f"It does not reach {column(min(reach(row), last))}. Write NA for a missing value"
    else:
        trouble = f"It runs past {column(last)}. Put quotes round a cell that holds a separator"
    return (
        f"{where.capitalize()} has {plural(len(row), 'cell')}, where the others have "
        f"{profile.width}. {trouble}, or leave it out with skip=[{where.split()[1]}]."
    )
