"""Reading a number as a student types it into a box."""

import re
from fractions import Fraction

LONGEST = 30  # characters
_NUMBER = r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)"


def number(text: str, *, whole: bool = False) -> float:
    """Return the number in `text`, or raise a ValueError that says what to type.

    >>> number("−1,5"), number(" 7/4 "), number("25 %"), number("1,701", whole=True)
    (-1.5, 1.75, 0.25, 1701.0)
    """
    bare = re.sub(r"\s", "", text).replace("−", "-").replace("–", "-")
    if not bare:
        raise ValueError("Type a number in every box.")
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+", bare) and len(bare) <= LONGEST:
        if not whole and bare.count(",") == 1:
            raise ValueError(
                f"{bare} could mean two different numbers. Write {bare.replace(',', '')} or "
                f"{bare.replace(',', '.')}."
            )
        bare = bare.replace(",", "")
    match = re.fullmatch(rf"({_NUMBER})(?:/({_NUMBER})|(%))?", bare)
    if not match or len(bare) > LONGEST:
        raise ValueError(
            f"“{text.strip()[:LONGEST]}” is not one number. Work it out first, and type the "
            "result, such as 2.5, −3 or 7/4."
        )
    top, bottom = match[1], match[2] or ("100" if match[3] else "1")
    try:
        return float(Fraction(top.replace(",", ".")) / Fraction(bottom.replace(",", ".")))
    except ZeroDivisionError:
        raise ValueError("A fraction cannot have 0 at the bottom.") from None
