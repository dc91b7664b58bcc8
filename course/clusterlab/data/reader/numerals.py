"""What one cell is: missing, a word, or a number in the English or the continental way."""

import re
from enum import Enum, auto
from functools import lru_cache

MISSING = frozenset(
    [
        *("", "-", "--", "–", "—", ".", "..", "...", "…", ":", "?", "\\n", "<na>", "-nan"),
        *("na", "n/a", "n.a.", "n.a", "nan", "nd", "n/d", "n.d.", "n.d", "nc", "n.c."),
        *("null", "none", "missing", "manquant"),
        *("#n/a", "#div/0!", "#value!", "#valeur!", "#ref!", "#num!", "#nombre!", "#null!"),
        *("#name?", "#nom?", "#nul!"),
    ]
)
_UNIT = (
    r"[%‰€$£¥°]|°[CF]|[µmcdk]?m[²³23]?|[µmk]?g|[mcd]?[lL]|m?s|min|h|ha|t|[kM]€|k?Wh?|k?Hz|hPa|"
    r"km/h|m/s|ppm|kcal|lbs?|ft|EUR|USD|CHF|euros?|years?|ans?|days?|jours?"
)
UNIT = re.compile(rf"{_UNIT}|\(.*\)|\[.*\]|<[a-z]{{3,4}}>")
_WITH_UNIT = re.compile(rf"([-+]?)([€$£¥]) ?(.+)|(.*\d) ?({_UNIT})")
_FLAG = re.compile("b?c?d?e?f?n?p?r?s?u?z?(@[A-Z])?")  # Eurostat's, such as p for "provisional"
# Every way to write a space, a minus or a digit, brought to one.
PLAIN = str.maketrans("\xa0\u202f\u2009’−–０１２３４５６７８９．", "   '--0123456789.")
SHAPE = PLAIN | str.maketrans("023456789０１２３４５６７８９", "1" * 19)
_MISSING_SHAPES = {spelling.translate(SHAPE) for spelling in MISSING}


class Form(Enum):
    """How a cell is written."""

    MISSING = auto()
    WORD = auto()
    WHOLE = auto()  # 1234 or 1 234: the same in both ways
    POINT = auto()  # 1.5 or 1,234.5
    COMMA = auto()  # 1,5 or 1.234,5
    EITHER = auto()  # 1,234 or 1.234


def _numeral(decimal: str, group: str) -> re.Pattern[str]:
    grouped = "|".join(rf"1{{1,3}}(?:{mark}111)+" for mark in (group, " ", "'"))
    last = r"1*" if decimal == r"\." else r"1+"
    return re.compile(rf"[-+]?(?:(?:{grouped}|1+)(?:{decimal}{last})?|{decimal}1+)(?:[eE][-+]?1+)?")


_POINT, _COMMA = _numeral(r"\.", ","), _numeral(",", r"\.")
LONGEST = 400  # characters: no float needs more


def without_unit(cell: str) -> tuple[str, str]:
    """Split a cell into what may be a number, and its unit.

    >>> without_unit("12,5 %"), without_unit("-$3"), without_unit("Paris")
    (('12,5', '%'), ('-3', '$'), ('Paris', ''))
    """
    match = len(cell) <= LONGEST and _WITH_UNIT.fullmatch(cell.translate(PLAIN))
    if not match:
        return cell, ""
    return (match[1] + match[3], match[2]) if match[2] else (match[4], match[5])


def without_flag(cell: str) -> tuple[str, str]:
    """Split a cell into a number or a missing value, and the letters that flag it.

    >>> without_flag("21.5 bp"), without_flag(": c"), without_flag("3 s"), without_flag("Plan b")
    (('21.5', 'bp'), (':', 'c'), ('3 s', ''), ('Plan b', ''))
    """
    value, _, flag = cell.rpartition(" ")
    flagged = value and _FLAG.fullmatch(flag) and not UNIT.fullmatch(flag)
    if flagged and form_of_shape(value.translate(SHAPE)) is not Form.WORD:
        return value, flag
    return cell, ""


@lru_cache(maxsize=4096)
def form_of_shape(shape: str) -> Form:
    """Return the form of a cell whose digits have all been replaced by 1."""
    if shape.lower() in _MISSING_SHAPES:
        return Form.MISSING
    if re.fullmatch(r"(?i)[-+]?inf(inity)?", shape):
        return Form.WHOLE
    if shape[:1].isalpha():
        return Form.WORD
    point, comma = (
        len(shape) <= LONGEST and bool(way.fullmatch(shape)) for way in (_POINT, _COMMA)
    )
    if point and comma:
        if "e" in shape.lower():
            return Form.POINT if "." in shape else Form.COMMA if "," in shape else Form.WHOLE
        return Form.EITHER if "." in shape or "," in shape else Form.WHOLE
    return Form.POINT if point else Form.COMMA if comma else Form.WORD


@lru_cache(maxsize=4096)
def is_number(cell: str) -> bool:
    """Say whether a cell can be read as a number, with or without a unit."""
    if (form := form_of_shape(cell.translate(SHAPE))) is Form.WORD:
        form = form_of_shape(without_unit(cell)[0].translate(SHAPE))
    return form is not Form.MISSING and form is not Form.WORD


def is_word(cell: str) -> bool:
    """Say whether a cell is neither a number nor missing."""
    return cell.lower() not in MISSING and not is_number(cell)
