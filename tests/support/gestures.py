"""Using a widget from Python, by the controls and messages that a browser would use."""

import ipywidgets
import numpy as np


def parts(widget):
    for child in getattr(widget, "children", ()):
        yield child
        yield from parts(child)


def control(widget, label):
    return next(child for child in parts(widget) if getattr(child, "description", "") == label)


def use(widget, label, value=None):
    """Press the button called `label`, or give the control a value."""
    found = control(widget, label)
    assert found.layout.display != "none", f"{label} is hidden"
    assert not found.disabled, f"{label} is disabled"
    if isinstance(found, ipywidgets.Button):
        found.click()
    else:
        found.value = value


def send(widget, kind, **details):
    """Send what the browser sends for a click, a pick, a drag or a button."""
    serial = widget._player.opening["serial"]
    widget._player.receive({"kind": kind, "serial": serial, "position": widget.step, **details})


def press(widget, label):
    """Press the button under the picture that has this label."""
    ids = {text: id for id, text in widget._scene().buttons.items()}
    send(widget, "button", key=ids[label])


def buttons(widget):
    """Return the labels of the buttons under the picture."""
    return list(widget._scene().buttons.values())


def layers(widget, kind=object, panel=0, **properties):
    """Return the layers of the scene shown that have these properties."""
    return [
        layer
        for layer in widget._scene().panels[panel].layers
        if isinstance(layer, kind)
        and all(
            np.array_equal(getattr(layer, name, None), value) for name, value in properties.items()
        )
    ]


def captions(widget):
    """Go through every step, and return what each one says."""
    texts = []
    for position in range(widget._player.reel.count):
        widget.step = position
        texts.append(widget.caption)
    return texts
