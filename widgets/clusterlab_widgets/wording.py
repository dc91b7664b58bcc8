"""Turns of phrase that the captions share."""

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
    """
    if before is None:
        return f"is {number(after)}"
    for digits in range(4, 10):
        old, new = number(before, digits), number(after, digits)
        if old != new:
            return f"{'falls' if after < before else 'rises'} from {old} to {new}"
    return f"stays at {number(after)}"


def sentence(name: str, own_name: bool) -> str:
    """Return `name` fit to start a sentence. A row's own name is left as it is."""
    return name if own_name else name[:1].upper() + name[1:]
