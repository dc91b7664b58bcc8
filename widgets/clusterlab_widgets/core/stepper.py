"""The widget that steps through an algorithm: Predict, the student's own code, Reset and saving."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass, replace
from functools import partial
from itertools import islice
from typing import Any, ClassVar

from clusterlab._display import listing, plural
from clusterlab.data.points import already_warned

from ..player.scene import Event, Reel, Scene
from . import inputs
from .folding import Row
from .own_code import OwnCode, given_functions
from .quiz import Answer, Question, with_answer, with_question
from .widget import CourseWidget

MOST_STEPS = 20_000


class Stepper(CourseWidget):
    """The base class of a widget that steps through an algorithm.

    Write a subclass with two methods: `run`, which yields the steps, and `scene`, which draws
    one. It then has Back, Next and Play, Reset, `figure` and `save_html`. To give it more, write
    `inputs` for controls, `question` for Predict, `react` for clicks and drags, and `title`.

    Parameters
    ----------
    settings : dataclass
        Everything that decides a run, such as the points and k.
    predict : bool
        Whether Predict is on at the start.
    functions : dict, optional
        The student's own functions, by name. One that is None is left out. See `run`.
    controls : list of str, optional
        The ids of the controls to keep in view: any from `inputs`, and "predict", "reset" and
        "layers". The others fold under "More". By default, all are in view.

    Attributes
    ----------
    settings : dataclass
        The settings of the run shown. In the course's own steppers, its fields may change from
        one release to the next.
    steps : sequence
        The steps of the run, up to 20,000. ``steps[step]`` is the one shown.
    step : int
        The position shown. Set it to move; -1 is the last.
    caption : str
        The words under the picture.
    height : int
        The height of the picture, in pixels. A subclass may set another.
    switches : dict
        The label of each tick box, by the id that a layer gives as its `switch`.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> from clusterlab_widgets import Axis, Markers, Panel
    >>> @dataclass
    ... class Settings:
    ...     start: float
    >>> class Halving(Stepper):
    ...     def run(self, settings, code):
    ...         for i in range(4):
    ...             yield settings.start / 2**i
    ...
    ...     def scene(self, run, position, predicting):
    ...         dot = Markers([(run[position], 0)])
    ...         panel = Panel((0, 0, 1, 1), Axis.around(run), Axis(-1, 1), [dot])
    ...         return Scene([panel], f"The dot is at {run[position]:g}.")
    >>> halving = Halving(Settings(8))
    >>> halving.step = -1
    >>> halving.caption
    'The dot is at 1.'
    """

    height: ClassVar[int] = 360
    switches: ClassVar[Mapping[str, str]] = {}

    def __init__(
        self,
        settings: Any,
        *,
        predict: bool = False,
        functions: Mapping[str, object] | None = None,
        controls: Sequence[str] | None = None,
    ) -> None:
        if not is_dataclass(settings) or isinstance(settings, type):
            raise TypeError(
                f"settings must be an object of a dataclass, not {type(settings).__name__}."
            )
        self._functions = given_functions(functions or {})
        asks = type(self).question is not Stepper.question
        if predict and not asks:
            raise ValueError(f"Predict needs a method `question` in {type(self).__name__}.")
        if predict and self._functions:
            raise ValueError(
                f"Your own {listing(list(self._functions))} can only run without Predict. "
                "Leave out predict=True."
            )
        self._first: Any = settings
        self._start(settings)  # before there are any controls for an error to leave behind
        super().__init__()
        self._inputs = dict(self.inputs(settings))
        for name, control in self._inputs.items():
            self._when(control, partial(self._changed, name))
        self._predict = inputs.toggle(
            "Predict", "Say what the next step will do, before you see it", bool(predict)
        )
        inputs.reveal(self._predict, asks and not self._functions)
        self._when(self._predict, self._switch_predict)
        reset = inputs.button("Reset", "Go back to the first picture")
        self._when(reset, self.reset)
        self._lay_out(controls, *self._rows({"predict": self._predict, "reset": reset}))
        self._show_run(0)
        self._first_values = [
            (control, control.value)
            for control in [*self._inputs.values(), self._predict]
            if control.has_trait("value")
        ]

    def run(self, settings: Any, code: OwnCode) -> Any:
        """Yield the steps of the algorithm. A step is any object that `scene` can draw.

        The first step is the start. Where a student's function may take part, call
        ``code.call(name, ours, *arguments)``. That returns ``ours(*arguments)``, which must be a
        number or an array. If `functions` has one of that name, it is called too, and the run
        ends at the first step where the two differ. What it prints is shown with its step.
        """
        raise NotImplementedError(f"{type(self).__name__} needs a method `run`.")

    def scene(self, run: Any, position: int, predicting: bool) -> Scene:
        """Return the picture of ``run[position]``. If `predicting`, give nothing later away."""
        raise NotImplementedError(f"{type(self).__name__} needs a method `scene`.")

    def question(self, run: Any, position: int) -> Question | None:
        """Return what Predict asks about ``run[position + 1]``, or None to ask nothing."""
        return None

    def inputs(self, settings: Any) -> Mapping[str, Any]:
        """Return ipywidgets' controls, each under the name of the setting that it changes."""
        return {}

    def react(self, event: Event) -> None:
        """Answer a click, a drag or a button that a scene asked for, perhaps by `restart`."""

    def title(self, run: Any) -> str:
        """Return a line that says what is shown, for the top of a saved page."""
        return plural(len(self.steps) - 1, "step")

    @property
    def steps(self) -> Sequence[Any]:
        """The steps of the run shown: `steps[step]` is the present one."""
        return _steps_of(self._run)

    def restart(self, **changes: Any) -> None:
        """Run again with some settings changed, and show the first step."""
        self._start(replace(self.settings, **changes))
        self._show_run(0)

    @already_warned()  # of the data, when the widget was made
    def reset(self) -> None:
        """Go back to the first picture, with every control and tick box as it was then."""
        self._start(self._first)
        with self._quietly():
            self._describe()  # first, since it may change the values that a control can take
            for control, value in self._first_values:
                control.value = value
        self._player.switched_off = []
        self._draw(0)

    def _start(self, settings: Any, *, first_only: bool = False) -> None:
        """Make a new run the present one. If that fails, the old run stays."""
        code = OwnCode(self._functions)
        run = self._opening(settings, code) if first_only else self.run(settings, code)
        # Our own steppers return an object that has `.steps`, and more that their scenes need.
        if isinstance(run, Iterator):
            run = list(islice(code.follow(run), MOST_STEPS + 1))
            if len(run) > MOST_STEPS:
                raise ValueError(f"This run has more than {MOST_STEPS:,} steps. Use fewer points.")
        if len(_steps_of(run)) == 0:
            raise ValueError(code.failure or "The run has no step. Yield its start first.")
        self.settings, self._run, self._code = settings, run, code

    def _opening(self, settings: Any, code: OwnCode) -> Any:
        """Return a run that may stop at its start, which is all that shows during a drag."""
        return self.run(settings, code)

    def _show_run(self, position: int, *, hurried: bool = False) -> None:
        with self._quietly():
            self._describe()
        self._draw(min(position, len(self.steps) - 1), hurried=hurried)

    def _describe(self) -> None:
        """Make the controls show the settings of the present run."""
        for field in fields(self.settings):
            if field.name in self._inputs:
                self._inputs[field.name].value = getattr(self.settings, field.name)

    def _rows(self, shared: Row) -> Sequence[Row]:
        """Arrange the subclass's controls and the `shared` ones."""
        return [{**self._inputs, **shared}]

    def _changed(self, name: str) -> None:
        """Answer the control that has this id."""
        self.restart(**{name: self._inputs[name].value})

    def _switch_predict(self) -> None:
        self._draw(self.step)

    def _draw(self, position: int, answer: Answer | None = None, *, hurried: bool = False) -> None:
        self._show(self._reel(self._run, self._predict.value, answer), position, hurried=hurried)

    def _cover(self, run: Any) -> tuple[Mapping[str, str], int]:
        """Return the tick boxes and the height of a run's pictures."""
        return self.switches, self.height

    def _reel(self, run: Any, predicting: bool, answer: Answer | None = None) -> Reel:
        count, code = len(_steps_of(run)), self._code

        def scene(position: int) -> Scene:
            scene = self.scene(run, position, predicting)
            if self._functions:
                scene = code.annotate(scene, position)
            if predicting and position + 1 < count and (question := self.question(run, position)):
                scene = with_question(scene, question)
            if answer is not None and answer.position == position:
                scene = with_answer(scene, answer)
            return scene

        return Reel(count, scene, *self._cover(run), open_ended=predicting)

    def _react(self, event: Event) -> None:
        asking = self._predict.value and event.position + 1 < len(self.steps)
        if asking and (answer := self._judge(event)):
            self._draw(answer.position, answer)
        else:
            self.react(event)

    def _judge(self, event: Event) -> Answer | None:
        """Return the verdict on `event`, if it answers the question that was shown."""
        question = self.question(self._run, event.position)
        if event.kind != "button" or question is None or event.key not in question.choices:
            return None
        return Answer(event.position + 1, event.key in question.right, question.why)

    def _reel_to_save(self, *, guessing: bool = False) -> Reel:
        return self._reel(self._run, guessing and self._predict.value)

    def _title(self) -> str:
        return self.title(self._run)


def _steps_of(run: Any) -> Sequence[Any]:
    return getattr(run, "steps", run)
