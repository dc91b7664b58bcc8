"""Writing numbers of points, which may be fractions."""


def amount(points: float) -> str:
    """Write a number of points, without needless decimals.

    >>> amount(3.0), amount(0.1 + 0.2), amount(1250)
    ('3', '0.3', '1250')
    """
    return f"{points:z.4f}".rstrip("0").rstrip(".")


def worth(points: float) -> str:
    """Write a number of points, with the noun.

    >>> worth(1), worth(2.5)
    ('1 point', '2.5 points')
    """
    return "1 point" if points == 1 else f"{amount(points)} points"
