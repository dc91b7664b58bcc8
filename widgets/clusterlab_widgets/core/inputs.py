"""The ordinary ipywidgets controls that the widgets share, each as narrow as it can be."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import ipywidgets
import numpy as np

import clusterlab as cl
from clusterlab._arguments import generator, whole_number
from clusterlab._arrays import Seed
from clusterlab._platform import IN_BROWSER

# A browser holds 2**53 − 1 exactly, but Pyodide sends it as a BigInt, which breaks the widget.
LARGEST_SEED = 2**53 - (2 if IN_BROWSER else 1)


def menu(label: str, options: Iterable[Any], value: Any) -> Any:
    """Return a drop-down list. Options are values, or pairs of a text and a value."""
    return ipywidgets.Dropdown(
        options=list(options), value=value, description=label, layout={"width": "auto"}
    )


def counter(label: str, value: int, low: int, high: int, digits: int = 2) -> Any:
    """Return a box for a whole number."""
    width = f"{7 * len(label) + 8 * digits + 46}px"
    return ipywidgets.BoundedIntText(
        value, min=low, max=high, description=label, layout={"width": width}
    )


def whole_seed(seed: Seed) -> int:
    """Return a seed that a box can show, and that gives the same run each time it is used."""
    if seed is None or isinstance(seed, np.random.Generator):
        return int(generator(seed).integers(1000))
    return whole_number(seed, "seed", 0, LARGEST_SEED)


def seed_box(seed: int) -> Any:
    """Return a box for a seed."""
    return counter("Seed", seed, 0, LARGEST_SEED, max(len(str(seed)), 3))


def toggle(label: str, tooltip: str, value: bool = False) -> Any:
    """Return a button that stays down."""
    return ipywidgets.ToggleButton(
        value=value, description=label, tooltip=tooltip, layout={"width": "auto"}
    )


def tabs(options: Mapping[Any, str], value: Any) -> Any:
    """Return a row of buttons of which one is down. `options` maps each value to its text."""
    return ipywidgets.ToggleButtons(
        options=[(text, key) for key, text in options.items()], value=value
    )


def slider(label: str, value: int, low: int, high: int) -> Any:
    """Return a slider for a whole number, which acts when it is let go."""
    layout = {"flex": "1 1 160px"}
    return ipywidgets.IntSlider(
        value,
        min=low,
        max=high,
        description=label,
        readout=False,
        continuous_update=False,
        layout=layout,
    )


def real_slider(label: str, value: float, low: float, high: float, step: float = 0.05) -> Any:
    """Return a slider for any number, which acts when it is let go."""
    layout = {"flex": "1 1 240px"}
    return ipywidgets.FloatSlider(
        value,
        min=low,
        max=high,
        step=step,
        readout_format=f".{len(str(step)) - 2}f",
        description=label,
        continuous_update=False,
        layout=layout,
    )


def text_box(label: str, value: str) -> Any:
    """Return a box for a line of text, which acts on Enter."""
    return ipywidgets.Text(
        value, description=label, continuous_update=False, layout={"flex": "1 1 150px"}
    )


def button(label: str, tooltip: str) -> Any:
    """Return a button."""
    return ipywidgets.Button(description=label, tooltip=tooltip, layout={"width": "auto"})


def reveal(control: Any, shown: bool) -> None:
    """Show a control only while it does something."""
    # Not None: a live chapter's page is never told of a value that goes back to None.
    control.layout.display = "" if shown else "none"


def _standardised(name: str) -> cl.Table:
    return cl.standardise(cl.load(name).complete())


class DataMenu:
    """A list of data sets, led by the widget's own. If `flat`, only those of two columns."""

    def __init__(self, own: cl.Table, *, flat: bool = False) -> None:
        makers: dict[str, Callable[[], cl.Table]] = {
            **{
                f"{name}, standardised": partial(_standardised, name)
                for name in ("budget", "faithful", "penguins", "usarrests", "wine")
            },
            **{name: partial(cl.load, name) for name in ("iris", "ruspini")},
            **{
                name: partial(cl.generate, name)
                for name in ("blobs", "unequal", "uniform", "ellipses", "moons", "rings", "lines")
            },
        }
        if flat:
            makers = {name: make for name, make in makers.items() if len(make().columns) == 2}
        first = own.name[:30] or "your data"
        makers.pop(first, None)
        self._makers = {first: lambda: own, **makers}
        self.control = menu("Data", self._makers, first)

    def table(self) -> cl.Table:
        """Return the data set that is chosen."""
        return self._makers[self.control.value]()
