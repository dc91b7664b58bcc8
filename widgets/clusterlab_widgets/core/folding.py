"""The rows of controls above a player. Those that a passage does not use fold under "More"."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import ipywidgets

from clusterlab._display import listing

from . import inputs

Row: TypeAlias = Mapping[str, Any]  # each control, by the name that `controls=` knows it by
LAYERS = "layers"  # the player's own tick boxes, such as Cells and Lines


def names_in_view(wanted: Iterable[str], controls: Row) -> list[str]:
    """Check `controls=`. A control may also be asked for by the label that it shows."""
    if isinstance(wanted, str) or not isinstance(wanted, Iterable):
        raise TypeError(f'controls must be a list of names, such as ["k"], not {wanted!r}.')
    known = {getattr(control, "description", "").lower(): n for n, control in controls.items()}
    known |= {name: name for name in [*controls, LAYERS]}
    names = []
    for name in wanted:
        if not isinstance(name, str) or not name or name.lower() not in known:
            choices = listing([repr(each) for each in [*controls, LAYERS]], 20)
            raise ValueError(f"This widget has no control called {name!r}. It has {choices}.")
        names.append(known[name.lower()])
    return list(dict.fromkeys(names))


def _row(controls: Iterable[Any]) -> Any:
    return ipywidgets.Box(list(controls)).add_class("cl-controls")


def arrange(owner: Any, rows: Sequence[Row], wanted: Iterable[str] | None) -> list[Any]:
    """Return the widgets that go above the player of `owner`."""
    if wanted is None:
        return [_row(row.values()) for row in rows]
    controls = {name: control for row in rows for name, control in row.items()}
    names = names_in_view(wanted, controls)
    in_view = [controls[name] for name in names if name != LAYERS]
    folded = [_row(c for name, c in row.items() if name not in names) for row in rows]
    more = inputs.toggle("More", "Show or hide the other controls")

    def fold(*_: object) -> None:
        for row in folded:
            inputs.reveal(row, more.value)
        layers_shown = more.value or LAYERS in names
        (owner.remove_class if layers_shown else owner.add_class)("cl-no-layers")

    more.observe(fold, "value")
    fold()
    owner.add_class("cl-folding")
    if not in_view:  # "More" then shares a line with the player's buttons
        owner.add_class("cl-bare")
    return [_row(in_view), _row([more]).add_class("cl-more"), *folded]
