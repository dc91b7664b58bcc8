"""Text in which columns are told by their place, since a cell may hold a space or be blank."""

import re
from collections import Counter

from .grid import Grid, tidy
from .numerals import is_number


def at_gutters(lines: list[str], words: Grid) -> Grid | None:
    """Cut the lines where all are blank, if cutting at every space gave `words` of uneven rows."""
    numbered = [i for i, row in enumerate(words.rows) if any(map(is_number, row[-2:]))]
    numbered = numbered or [i for i, row in enumerate(words.rows) if any(map(is_number, row))]
    padded = [i for i in numbered if "  " in lines[words.lines[i] - 1].rstrip()]
    if not padded or any("\t" in line or '"' in line for line in lines):
        return None
    # Titles are written with single spaces, but so may be the widest rows.
    start, end = padded[0], padded[-1] + 1
    reach = max(len(lines[words.lines[i] - 1].rstrip()) for i in padded)
    while start and _is_row(words.rows[start - 1], lines[words.lines[start - 1] - 1], reach):
        start -= 1
    while end < len(words.rows) and words.lines[end] == words.lines[end - 1] + 1:
        end += 1
    counts = Counter(map(len, words.rows[start:end]))
    header = len(words.rows[start - 1]) if start else 0
    heading = lines[words.lines[start - 1] - 1] if start else ""
    indent = len(heading) - len(heading.lstrip())
    if len(counts) == 1 and (
        header in (0, max(counts), max(counts) - 1) or (header < max(counts) and not indent)
    ):
        return None
    body = [lines[number - 1] for number in words.lines[start:end]]
    spans = _spans(body)
    # What lies wholly left of an indented header is the row's name, however many words it has.
    named = [right for _, right in spans if right < indent]
    named *= header == len(spans) - len(named)
    if named:
        spans = [(0, named[-1]), *spans[len(named) :]]
    if len(spans) * len(body) > 4 * sum(map(len, body)):
        return None
    rows = [[tidy(line[left:right]) for left, right in spans] for line in body]
    if any(_holds_two_columns(column) for column in list(zip(*rows, strict=True))[bool(named) :]):
        return None
    above = [_heading(lines[number - 1], spans) for number in words.lines[:start]]
    note = "Columns were told by their place on the line."
    return Grid([*above, *rows, *words.rows[end:]], words.lines, words.separator, [note])


def _is_row(words: list[str], line: str, reach: int) -> bool:
    return any(map(is_number, words)) and abs(len(line.rstrip()) - reach) < 3


def _spans(lines: list[str]) -> list[tuple[int, int]]:
    inked = bytearray(max(map(len, lines)))
    for line in lines:
        for word in re.finditer("[^ ]+", line):
            inked[word.start() : word.end()] = b"x" * len(word[0])
    return [run.span() for run in re.finditer(b"x+", inked)]


def _holds_two_columns(cells: tuple[str, ...]) -> bool:
    """Say whether a row that is out of line has fused two columns into these cells."""
    parts = [cell.split() for cell in cells if " " in cell]
    with_numbers = sum(any(map(is_number, words)) for words in parts)
    return with_numbers > len(cells) / 2 or any(all(map(is_number, words)) for words in parts)


def _heading(line: str, spans: list[tuple[int, int]]) -> list[str]:
    """Cut a line above the rows: at spaces or at wide gaps if that fits, or else by place."""
    for names in (line.split(), re.split(r" {2,}", line.strip())):
        if len(names) in (len(spans), len(spans) - 1) and (len(names) > 1 or line[0] == " "):
            return [tidy(name) for name in names]
    ends = [right for _, right in spans]
    if len(line.rstrip()) == ends[-1] and all(line[end : end + 1] in " " for end in ends):
        return [tidy(line[left:right]) for left, right in zip([0, *ends], ends, strict=False)]
    return [tidy(name) for name in re.split(r" {2,}", line.strip())]
