"""The controls with which a learner corrects what was guessed about a file."""

from collections.abc import Iterable
from typing import Any

from clusterlab.data.reader.code_pages import SCRIPTS

from ..core import inputs
from .source import MOST_COLUMNS, File

GUESS = ""
LONGEST = 28  # characters of the file in a menu


class Reading:
    """Each of the `controls` has the name of the option of `read_table` that it sets."""

    def __init__(self) -> None:
        def menu(label: str, *choices: tuple[str, object]) -> Any:
            return inputs.menu(label, [("guess", GUESS), *choices], GUESS)

        self.controls = {
            "encoding": menu("Encoding"),
            "sheet": menu("Sheet"),
            "header": menu("Header"),
            "names": menu("Row names"),
            "decimal": menu("Decimal mark", ("point", "."), ("comma", ",")),
            "missing": inputs.text_box("Also missing", GUESS),
        }
        self.controls["missing"].placeholder = "such as: abs; -999"

    def options(self) -> dict[str, Any]:
        """Return the options that replace a guess."""
        chosen = {name: control.value for name, control in self.controls.items()}
        chosen["missing"] = [word.strip() for word in chosen["missing"].split(";") if word.strip()]
        return {name: value for name, value in chosen.items() if value not in (GUESS, [])}

    def forget(self, changed: str | None = None) -> None:
        """Guess again whatever depends on the control that `changed`; or everything."""
        dependent = {"encoding": ["names"], "sheet": ["header", "names"], "header": ["names"]}
        for name in self.controls if changed is None else dependent.get(changed, []):
            self.controls[name].value = GUESS

    def offer(self, file: File | None) -> None:
        """Show the choices that this file leaves."""
        for control in self.controls.values():
            inputs.reveal(control, file is not None)
        if file is None:
            return
        self._fill(
            "encoding",
            ((f"{_short(c.example)} ({SCRIPTS[c.encoding]})", c.encoding) for c in file.encodings),
        )
        self._fill("sheet", ((name, name) for name in file.sheets if len(file.sheets) > 1))
        lines = [(f"{line}: {_short(text)}", line) for line, text in file.first_lines.items()]
        self._fill("header", [("none", False), *lines] if lines else [])
        titles = [(_short(title), title) for title in file.titles[: 2 * MOST_COLUMNS]]
        self._fill("names", [("none", False), *titles] if titles else [])

    def _fill(self, name: str, choices: Iterable[tuple[str, object]]) -> None:
        menu = self.controls[name]
        chosen, options = menu.value, [("guess", GUESS), *choices]
        if chosen not in [value for _, value in options]:  # it must stay, to be taken back
            options.append((menu.label, chosen))
        menu.options = options
        menu.value = chosen
        inputs.reveal(menu, len(options) > 1)


def _short(text: str) -> str:
    return text if len(text) <= LONGEST else f"{text[: LONGEST - 1]}…"
