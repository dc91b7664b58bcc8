"""The outside files that the live chapters are made of. pins.toml lists them."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal


@dataclass(frozen=True)
class Pin:
    """One file. If it is a package, `imports` names its modules and `depends` other packages."""

    file: str
    sha256: str
    source: Literal["pyodide", "pip"]
    imports: Sequence[str] = ()
    depends: Sequence[str] = ()


_PINS: dict[str, Any] = tomllib.loads(Path(__file__).with_name("pins.toml").read_text("utf-8"))

PYODIDE_VERSION: str = _PINS["pyodide"]
WHEEL_PLATFORM: str = _PINS["wheel_platform"]
INFO: dict[str, str] = _PINS["info"]
RUNTIME = [Pin(file, sha256, "pyodide") for file, sha256 in _PINS["runtime"].items()]
EXTENSIONS = {name: Pin(**about) for name, about in _PINS["extensions"].items()}
PACKAGES = {name: Pin(**about) for name, about in _PINS["packages"].items()}
EVERY_PIN = [*RUNTIME, *EXTENSIONS.values(), *PACKAGES.values()]


def name_and_version(wheel: str) -> tuple[str, str]:
    """Return the package that a wheel's file holds.

    >>> name_and_version("pure_eval-0.2.3-py3-none-any.whl")
    ('pure-eval', '0.2.3')
    """
    name, version, *_ = wheel.split("-")
    return name.replace("_", "-").lower(), version
