"""Fonts for letters that matplotlib's own font lacks, such as Chinese ones."""

from contextlib import suppress
from functools import cache

from matplotlib.artist import Artist
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.text import Text

_found: list[tuple[str, str]] = []  # the name and the file of each font that has helped so far


def _has(file: str, letter: str) -> bool:
    with suppress(OSError, RuntimeError):  # a font may be damaged, or gone
        return bool(get_font(file).get_char_index(ord(letter)))
    return False


@cache
def _family_for(letter: str) -> str | None:
    """Return an installed font that has this letter, if the usual one does not."""
    if not letter.isprintable() or _has(findfont(FontProperties()), letter):
        return None
    plain = (f for f in fontManager.ttflist if f.style == "normal" and f.weight in (400, "normal"))
    # "Last Resort" has a box for every letter.
    others = sorted(
        (f.name, f.fname) for f in plain if "lastresort" not in f.name.lower().replace(" ", "")
    )
    for name, file in [*_found, *others]:
        if _has(file, letter):
            _found.extend({(name, file)} - set(_found))
            return name
    return None


def add_fallback_fonts(picture: Artist) -> None:
    """Give each text in a picture the other fonts that its letters need."""
    for text in picture.findobj(Text):
        letters = sorted(letter for letter in set(text.get_text()) if not letter.isascii())
        if families := list(dict.fromkeys(filter(None, map(_family_for, letters)))):
            text.set_fontfamily([*text.get_fontfamily(), *families])
