"""The encodings that came before UTF-8: which ones a file may be in, and what each would give."""

import re
from contextlib import suppress
from typing import NamedTuple

from .grid import quoted, tidy

WESTERN = "cp1252"
SCRIPTS = {  # the commonest first, which settles a tie
    WESTERN: "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "gb18030": "Simplified Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
    "big5": "Traditional Chinese",
    "cp1254": "Turkish",
    "cp1253": "Greek",
    "cp1256": "Arabic",
    "cp1255": "Hebrew",
    "cp874": "Thai",
    "cp1257": "Baltic",
    "mac_roman": "old Mac",
    "cp850": "DOS",
    "koi8_r": "Cyrillic, KOI8",
}
MOST_CELLS, MOST_BYTES = 200, 2_000_000  # that are looked at

# No byte that ends a cell here is ever the second half of a Chinese or Japanese character.
_CELL = re.compile(rb'[^\t\r\n,;"]+')


class Candidate(NamedTuple):
    """An encoding, and the cells that are not ASCII as it would give them."""

    encoding: str
    cells: list[str]
    mess: float = 1.0  # from 0 to 1, as charset-normalizer measures these two
    likeness: float = 0.0  # to some language

    @property
    def example(self) -> str:
        """The first few cells."""
        return tidy(", ".join(self.cells[:3]))

    def __str__(self) -> str:
        return f'encoding="{self.encoding}" gives {quoted(self.example)}'


def telling_cells(content: bytes) -> list[bytes]:
    """Return the first different cells that are not ASCII."""
    cells: dict[bytes, None] = {}
    if first := re.search(rb"[\x80-\xff]", content):
        start = max(content.rfind(end, 0, first.start()) for end in (b"\n", b"\r")) + 1
        for line in content[start : first.start() + MOST_BYTES].splitlines():
            if not line.isascii():
                cells |= {cell: None for cell in _CELL.findall(line) if not cell.isascii()}
            if len(cells) >= MOST_CELLS:
                break
    return list(cells)[:MOST_CELLS]


def candidates(content: bytes) -> list[Candidate]:
    """Return the encodings in which the telling cells are valid, the likeliest first."""
    from charset_normalizer import from_bytes  # few files need it

    sample = b"\n".join(telling_cells(content))
    found = []
    for encoding in SCRIPTS if sample else ():
        with suppress(UnicodeDecodeError):
            candidate = Candidate(encoding, sample.decode(encoding).split("\n"))
            matches = from_bytes(
                sample, cp_isolation=[encoding], threshold=1.0, preemptive_behaviour=False
            )
            if (match := matches.best()) is not None:
                candidate = candidate._replace(mess=match.chaos, likeness=match.coherence)
            found.append(candidate)
    return sorted(found, key=merit, reverse=True)


def merit(candidate: Candidate) -> float:
    """Return a score that is higher for a likelier encoding."""
    return round(candidate.likeness / 2 - candidate.mess, 2)
