"""Turns of phrase that the captions share."""

import math
from collections.abc import Sequence

from clusterlab._display import number


def signed(value: float) -> str:
    """Write a change with its sign.

    >>> signed(-2.875), signed(2)
    ('−2.875', '+2')
    """
    return f"{'−' if value < 0 else '+'}{number(abs(value))}"


def change(before: float | None, after: float) -> str:
    """Say how a number changed, with as many digits as it takes to show it.

    >>> change(None, 3), change(20, 8), change(87.6684, 87.6679), change(5, 5)
    ('is 3', 'falls from 20 to 8', 'falls from 87.6684 to 87.6679', 'stays at 5')
    >>> change(-8.04, -7.94)
    'rises from −8.04 to −7.94'
    """
    if before is None:
        return f"is {minus(number(after))}"
    for digits in range(4, 10):
        old, new = minus(number(before, digits)), minus(number(after, digits))
        if old != new:
            return f"{'falls' if after < before else 'rises'} from {old} to {new}"
    return f"stays at {minus(number(after))}"


def sentence(name: str, own_name: bool) -> str:
    """Return `name` fit to start a sentence. A row's own name is left as it is."""
    return name if own_name else name[:1].upper() + name[1:]


_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
SECONDS_IN_A_YEAR = 31_557_600
AGE_OF_THE_UNIVERSE = 13.8e9  # years


def power_of_ten(exponent: int) -> str:
    """Write 10 to a power."""
    return f"10{str(exponent).translate(_SUPERSCRIPTS)}"


def from_logarithm(log10: float, digits: int = 3) -> str:
    """Write the number that has this logarithm, although no float may hold it.

    >>> from_logarithm(1430.5857), from_logarithm(2.99999)
    ('3.85×10¹⁴³⁰', '1.00×10³')
    """
    mantissa, _, carry = f"{10 ** (log10 % 1):.{digits - 1}e}".partition("e")
    return f"{mantissa}×{power_of_ten(math.floor(log10) + int(carry))}"


def count(value: int) -> str:
    """Write a whole number in full while it can be taken in, and then in powers of ten.

    >>> count(9330), count(3**3000)
    ('9,330', 'about 2.31×10¹⁴³¹')
    """
    return f"{value:,}" if value < 10**15 else f"about {from_logarithm(math.log10(value))}"


def time_to_try(partitions: int) -> str:
    """Say how long these partitions would take, at a billion a second.

    >>> time_to_try(9330), time_to_try(11_681_056_634_501), time_to_try(10**30)
    ('less than a second', '3.2 hours', '2,296 times the age of the universe')
    """
    log_seconds = math.log10(max(partitions, 1)) - 9
    units = {
        "times the age of the universe": AGE_OF_THE_UNIVERSE * SECONDS_IN_A_YEAR,
        "years": SECONDS_IN_A_YEAR,
        "days": 86_400,
        "hours": 3600,
        "minutes": 60,
        "seconds": 0.5,
    }
    for unit, seconds in units.items():
        if log_seconds >= math.log10(2 * seconds):
            log = log_seconds - math.log10(max(seconds, 1))
            return f"{number(10**log, 2) if log < 9 else from_logarithm(log, 2)} {unit}"
    return "less than a second"


def sets(labels: Sequence[int], names: Sequence[str]) -> str:
    """Write a partition as its clusters.

    >>> sets([0, 1, 0], "abc")
    '{a, c} {b}'
    """
    clusters: dict[int, list[str]] = {}
    for label, name in zip(labels, names, strict=True):
        clusters.setdefault(label, []).append(name)
    return " ".join(f"{{{', '.join(members)}}}" for members in clusters.values())


def minus(text: str) -> str:
    """Give a written number a true minus sign."""
    return f"−{text[1:]}" if text.startswith("-") else text
