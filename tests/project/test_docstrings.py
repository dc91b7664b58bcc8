"""`help` of a public name gives a signature that a student can read, and NumPy's sections."""

import dataclasses
import inspect
import re

import pytest

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab import authoring

PUBLIC = {
    f"{module.__name__}.{name}": thing
    for module in (cl, cw, authoring)
    for name in module.__all__
    if callable(thing := getattr(module, name))
}
each = pytest.mark.parametrize("thing", PUBLIC.values(), ids=PUBLIC)


def section(thing, *titles):
    """Return the text under the given headings of the docstring."""
    parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(thing), flags=re.MULTILINE)
    found = zip(parts[1::2], parts[2::2], strict=True)
    return "".join(text for title, text in found if title in titles)


def described(thing):
    entries = re.findall(r"^\S[^:\n]*", section(thing, "Parameters", "Attributes"), re.MULTILINE)
    return {name.strip(" *") for entry in entries for name in entry.split(",")}


@each
def test_every_argument_is_described(thing):
    names = {name for name in inspect.signature(thing).parameters if not name.startswith("_")}
    assert not names - described(thing)


@each
def test_the_signature_shows_no_internals_of_types(thing):
    signature = str(inspect.signature(thing))
    assert not re.search(r"numpy\.|typing\.|collections\.abc|_Supports", signature)
    assert len(signature) < 100 + 60 * len(inspect.signature(thing).parameters)


@each
def test_there_is_an_example(thing):
    assert ">>>" in section(thing, "Examples")


@each
def test_a_function_says_what_it_returns_and_a_result_what_it_holds(thing):
    if dataclasses.is_dataclass(thing):
        assert section(thing, "Attributes", "Parameters")
    elif inspect.isfunction(thing):
        silent = inspect.signature(thing).return_annotation in (None, "None")
        assert silent or section(thing, "Returns", "Yields")
    else:
        assert section(thing, "Parameters", "Attributes")
