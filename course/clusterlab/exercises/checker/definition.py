"""What an exercise is. Notebooks, hints, solutions and checks all read this one definition."""

from __future__ import annotations

import ast
import copy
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

from ..._display import listing, number
from .judges import Case, Judge, close_to, plain, same_word

COURSE_SEED = 0  # the seed of the data that the chapters show


@dataclass(frozen=True, kw_only=True)
class Exercise(ABC):
    """What the two kinds of exercise share. Each kind describes these fields."""

    id: str
    title: str
    prompt: str
    solution: Callable[..., Any]
    hints: Sequence[str] = ()
    mistakes: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    judge: Judge = close_to
    points: float = 1
    context: str = ""

    def rng(self, seed: int) -> Generator:
        """Return the random generator from which this exercise draws its data.

        Parameters
        ----------
        seed : int
            Decides the random data. The chapters use 0, and each student of an assignment has
            another.

        Returns
        -------
        numpy.random.Generator
            It depends only on `seed` and on the exercise's id.
        """
        return np.random.default_rng([seed, zlib.crc32(self.id.encode())])

    @property
    @abstractmethod
    def answer_name(self) -> str:
        """The name that the learner's answer has in the notebook."""

    @abstractmethod
    def cases_for(self, seed: int) -> list[Case]:
        """Return the cases on which an answer is judged, smallest first.

        Parameters
        ----------
        seed : int
            Decides the random data. The chapters use 0, and each student of an assignment has
            another.

        Returns
        -------
        list of dict
            Each case holds a function's arguments, or the data of a question, by name.
        """

    @abstractmethod
    def stub(self) -> str:
        """Return the code that the answer cell starts with.

        Returns
        -------
        str
            Python code, with dots for the student to replace.
        """

    @abstractmethod
    def solution_code(self, seed: int = COURSE_SEED) -> str:
        """Return the right answer as code.

        Parameters
        ----------
        seed : int
            Decides the random data. The chapters use 0, and each student of an assignment has
            another.

        Returns
        -------
        str
            Python code that can replace the stub.
        """

    def question(self, seed: int = COURSE_SEED) -> str:
        """Return the question as a student reads it.

        Parameters
        ----------
        seed : int
            Decides the random data. The chapters use 0, and each student of an assignment has
            another.

        Returns
        -------
        str
            The prompt, in Markdown, with any data filled in.
        """
        return inspect.cleandoc(self.prompt)

    def explanation(self, seed: int = COURSE_SEED) -> str:
        """Return the text that is shown above the solution's code.

        Parameters
        ----------
        seed : int
            Decides the random data. The chapters use 0, and each student of an assignment has
            another.

        Returns
        -------
        str
            Markdown. It is empty if the exercise has no `working`.
        """
        return ""


def apply(function: Callable[..., Any], case: Case) -> Any:
    """Call one of an exercise's own functions with the parts of `case` that it names."""
    names = inspect.signature(function).parameters
    return plain(function(**{name: copy.deepcopy(case[name]) for name in names if name in case}))


@dataclass(frozen=True, kw_only=True)
class FunctionExercise(Exercise):
    """An exercise in which the student writes a function.

    Parameters
    ----------
    id : str
        The exercise's name in commands and reports: letters, digits and hyphens.
    title : str
        The heading above the question.
    prompt : str
        The question, in Markdown.
    solution : function
        A right answer. The stub takes its name, arguments and docstring. Students see its code
        as it is written, so it may use nothing from outside itself except `np` and `cl`.
    hints : list of str, optional
        Hints, in the order in which they are given.
    mistakes : dict, optional
        Maps a piece of advice to a function that computes a common wrong answer. A student
        whose answer agrees with that function gets that advice.
    judge : function
        Compares an answer with the right one, as `close_to` does. It returns None if the answer
        is right, and otherwise a sentence that says what is wrong.
    points : float
        The marks for a right answer. It may be a fraction.
    context : str, optional
        Text to put before the prompt in an assignment, where there is no chapter to explain it.
    cases : function
        Takes a random generator, and returns a list of tuples of arguments to test the answer
        on. Include the awkward cases.
    too_slow : str, optional
        Advice for a student whose function runs out of time.
    keep_inputs : bool
        Whether a function that changes its arguments is wrong. If so, say it in the prompt.
        Otherwise such a function is right, with a remark.

    Examples
    --------
    >>> def double(x):
    ...     return 2 * x
    >>> exercise = FunctionExercise(
    ...     id="double", title="Twice", prompt="Write `double(x)`.", solution=double,
    ...     cases=lambda rng: [(0,), (rng.normal(),)],
    ... )
    >>> print(exercise.stub())
    def double(x):
        return ...  # replace the dots
    """

    cases: Callable[[Generator], Sequence[tuple[Any, ...]]]
    too_slow: str = ""
    keep_inputs: bool = False
    points: float = 2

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
    """An exercise in which the student works out a value.

    Parameters
    ----------
    id : str
        The exercise's name in commands and reports: letters, digits and hyphens.
    title : str
        The heading above the question.
    prompt : str
        The question, in Markdown. Each <<key>> is replaced by that part of the data.
    solution : function
        Computes the right answer. Its arguments are named after parts of the data.
    hints : list of str, optional
        Hints, in the order in which they are given.
    mistakes : dict, optional
        Maps a piece of advice to a function that computes a common wrong answer. A student
        whose answer agrees with that function gets that advice.
    judge : function
        Compares an answer with the right one, as `close_to` does. It returns None if the answer
        is right, and otherwise a sentence that says what is wrong.
    points : float
        The marks for a right answer. It may be a fraction.
    context : str, optional
        Text to put before the prompt in an assignment, where there is no chapter to explain it.
    name : str
        The variable to which the student gives the answer.
    given : function
        Takes a random generator, and returns the question's data as a dict.
    working : str, optional
        How to reach the answer. It may use each <<key>>, and also <<answer>>.

    Examples
    --------
    >>> exercise = ValueExercise(
    ...     id="half", title="Half", name="half", prompt="What is half of <<n>>?",
    ...     given=lambda rng: {"n": 10}, solution=lambda n: n / 2,
    ... )
    >>> exercise.question(), exercise.solution_code()
    ('What is half of 10?', 'half = 5.0')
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
    points: float = 1,
) -> ValueExercise:
    """Make a multiple-choice question. Each seed puts the options in its own order.

    Parameters
    ----------
    id : str
        The exercise's name in commands and reports: letters, digits and hyphens.
    title : str
        The heading above the question.
    name : str
        The variable to which the student gives the answer.
    prompt : str
        The question, in Markdown, without the options.
    right : str
        The right option.
    wrong : dict
        Maps each wrong option to a sentence that says why it is wrong.
    working : str, optional
        Why the right option is right. It is shown with the solution.
    hints : list of str, optional
        Hints, in the order in which they are given.
    context : str, optional
        Text to put before the prompt in an assignment, where there is no chapter to explain it.
    points : float
        The marks for a right answer. It may be a fraction.

    Returns
    -------
    ValueExercise
        An exercise whose answer is a letter.

    Examples
    --------
    >>> exercise = choice(
    ...     id="pairs", title="Pairs", name="pairs", prompt="How many pairs do 4 points make?",
    ...     right="6", wrong={"12": "That counts each pair twice."},
    ... )
    >>> exercise.stub()
    'pairs = ...  # replace the dots'
    """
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
