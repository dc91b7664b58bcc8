"""What an exercise is. Notebooks, hints, solutions and checks all read this one definition."""

import ast
import inspect
import re
import textwrap
import zlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from string import ascii_lowercase
from typing import Any

import numpy as np
from numpy.random import Generator

from .._display import listing, number
from .judges import Case, Judge, close_to, plain, same_word

COURSE_SEED = 0  # the seed of the data that the chapters show


@dataclass(frozen=True, kw_only=True)
class Exercise(ABC):
    """What the two kinds of exercise share.

    `solution` computes the right answer from a case. `mistakes` maps advice to a function that
    computes a usual wrong answer: whoever agrees with that function gets that advice. `context` is
    said before the prompt in an assignment, where there is no chapter round it.
    """

    id: str
    title: str
    prompt: str
    solution: Callable[..., Any]
    hints: Sequence[str] = ()
    mistakes: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    judge: Judge = close_to
    points: int = 1
    context: str = ""

    def rng(self, seed: int) -> Generator:
        """Return this exercise's own stream of randomness for `seed`."""
        return np.random.default_rng([seed, zlib.crc32(self.id.encode())])

    @property
    @abstractmethod
    def answer_name(self) -> str:
        """The name that the learner's answer has in the notebook."""

    @abstractmethod
    def cases_for(self, seed: int) -> list[Case]:
        """Return the cases on which an answer is judged, smallest first."""

    @abstractmethod
    def stub(self) -> str:
        """Return the code that the answer cell starts with."""

    @abstractmethod
    def solution_code(self, seed: int = COURSE_SEED) -> str:
        """Return code that can replace the stub."""

    def question(self, seed: int = COURSE_SEED) -> str:
        """Return the prompt, in Markdown."""
        return inspect.cleandoc(self.prompt)

    def explanation(self, seed: int = COURSE_SEED) -> str:
        """Return what is said above the solution's code, in Markdown."""
        return ""


def apply(function: Callable[..., Any], case: Case) -> Any:
    """Call one of an exercise's own functions with the parts of `case` that it names."""
    names = inspect.signature(function).parameters
    return plain(function(**{name: case[name] for name in names if name in case}))


@dataclass(frozen=True, kw_only=True)
class FunctionExercise(Exercise):
    """The learner writes a function. It takes its name, arguments and docstring from `solution`.

    `cases` returns tuples of arguments, edge cases among them. `solution` is shown as it stands,
    so it may use nothing from outside itself but `np` and `cl`. `too_slow` is advice for an answer
    that runs out of time.
    """

    cases: Callable[[Generator], Sequence[tuple[Any, ...]]]
    too_slow: str = ""
    points: int = 2

    @property
    def answer_name(self) -> str:
        return self.solution.__name__

    @property
    def parameters(self) -> list[str]:
        return list(inspect.signature(self.solution).parameters)

    def cases_for(self, seed: int) -> list[Case]:
        cases = sorted(self.cases(self.rng(seed)), key=_size)
        if not all(
            isinstance(case, tuple | list) and len(case) == len(self.parameters) for case in cases
        ):
            raise ValueError(
                f"Each case must be a tuple of {listing(self.parameters)}, as in (X,)."
            )
        return [dict(zip(self.parameters, case, strict=True)) for case in cases]

    def stub(self) -> str:
        about = inspect.getdoc(self.solution)
        docstring = textwrap.indent(f'"""{about}"""\n', "    ") if about else ""
        return f"{self._header()}\n{docstring}    return ...  # replace the dots"

    def solution_code(self, seed: int = COURSE_SEED) -> str:
        source = textwrap.dedent(inspect.getsource(self.solution))
        definition = ast.parse(source).body[0]
        assert isinstance(definition, ast.FunctionDef)
        first, *rest = source.splitlines()[definition.body[0].lineno - 1 :]
        if first[: definition.body[0].col_offset].strip():  # all on the line of the def
            first = f"    {first[definition.body[0].col_offset :]}"
        body = "\n".join([first, *rest])
        modules = {"np": "numpy", "cl": "clusterlab"}
        imports = [
            f"import {name} as {short}" for short, name in modules.items() if f"{short}." in body
        ]
        return "\n".join([*imports, "", "", self._header(), body]).lstrip()

    def _header(self) -> str:
        """Return the `def` line without annotations, which a beginner does not need."""
        return f"def {self.answer_name}({', '.join(self.parameters)}):"


@dataclass(frozen=True, kw_only=True)
class ValueExercise(Exercise):
    """The learner gives a value to `name`.

    `given` draws the question's data. In `prompt` and `working`, <<key>> stands for a part of it,
    and in `working`, <<answer>> for the solution.
    """

    name: str
    given: Callable[[Generator], Case]
    working: str = ""

    @property
    def answer_name(self) -> str:
        return self.name

    def cases_for(self, seed: int) -> list[Case]:
        return [self.given(self.rng(seed))]

    def stub(self) -> str:
        return f"{self.name} = ...  # replace the dots"

    def solution_code(self, seed: int = COURSE_SEED) -> str:
        (case,) = self.cases_for(seed)
        value = apply(self.solution, case)
        short = _rounded(value)
        return f"{self.name} = {value if self.judge(short, value, case) else short!r}"

    def question(self, seed: int = COURSE_SEED) -> str:
        return _filled(self.prompt, self.cases_for(seed)[0])

    def explanation(self, seed: int = COURSE_SEED) -> str:
        case = self.cases_for(seed)[0]
        return _filled(self.working, {**case, "answer": apply(self.solution, case)})


def _size(value: Any) -> int:
    return sum(map(_size, value)) if isinstance(value, list | tuple) else int(np.size(value))


def _rounded(value: Any) -> Any:
    if isinstance(value, list):
        return [_rounded(part) for part in value]
    return round(value, 4) if isinstance(value, float) else value


def _filled(template: str, case: Case) -> str:
    def spoken(value: Any) -> str:
        if isinstance(value, list):
            return listing([spoken(part) for part in value], most=len(value))
        return number(value, 6) if isinstance(value, float) else str(value)

    return re.sub(r"<<(\w+)>>", lambda m: spoken(plain(case[m[1]])), inspect.cleandoc(template))


def choice(
    *,
    id: str,
    title: str,
    name: str,
    prompt: str,
    right: str,
    wrong: Mapping[str, str],
    working: str = "",
    hints: Sequence[str] = (),
    context: str = "",
    points: int = 1,
) -> ValueExercise:
    """Return a question with lettered options. `wrong` maps each false option to why it is."""
    if not isinstance(wrong, Mapping):
        raise TypeError('wrong must map each false option to why it is: {"3": "Count again."}.')
    options = [right, *wrong]

    def given(rng: Generator) -> Case:
        order = [options[i] for i in rng.permutation(len(options))]
        letters = dict(zip(order, ascii_lowercase, strict=False))
        lines = [f"- **{letter}.** {option}" for option, letter in letters.items()]
        return {"letters": letters, "options": "\n".join(lines)}

    def letter_of(option: str) -> Callable[[Mapping[str, str]], str]:
        return lambda letters: letters[option]

    def judge(answer: Any, expected: Any, case: Case) -> str | None:
        letters = list(case["letters"].values())
        if all(same_word(answer, letter, case) for letter in letters):
            return f'Answer with one letter from "a" to "{letters[-1]}", in quotes.'
        return same_word(answer, expected, case)

    return ValueExercise(
        id=id,
        title=title,
        name=name,
        prompt=f"{inspect.cleandoc(prompt)}\n\n<<options>>\n\nAnswer with the letter, in quotes.",
        given=given,
        solution=letter_of(right),
        mistakes={why: letter_of(option) for option, why in wrong.items()},
        judge=judge,
        working=working,
        hints=hints,
        context=context,
        points=points,
    )
