"""`Practice`: one question after another, each answered part by part."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import ipywidgets
import traitlets

from clusterlab._arguments import generator
from clusterlab._arrays import Seed
from clusterlab._display import plural
from clusterlab.exercises.drills import record
from clusterlab.exercises.drills.question import Question
from clusterlab.stills import PRACTICE, VIEW

from ..core import lifetime
from ..core.player_box import PlayerBox
from ..player.scene import Reel, Scene
from .attempt import Attempt
from .form import Form, parts_of, setting_html
from .pictures import HEIGHT, scene_of
from .replays import REPLAYS
from .topics import Topics, drills_of, next_drill

REPLAYED = "The widget below shows the same numbers."


class Practice(PlayerBox):
    """Ask questions to work on paper, with new numbers each time.

    You answer one part at a time, and are told which mistake you made. A later part is also right
    if it follows from your own earlier answer. The worked solution comes at the end. Topics that
    you miss are asked more often. Your first answer to each part is recorded in the file
    practice.jsonl, in the notebook's folder.

    Parameters
    ----------
    topics : int, str or a list of them, optional
        Chapters' numbers, or ids from `clusterlab.drills`. By default, the whole course.
    seed : int, numpy.random.Generator or None
        Decides the questions, together with your record. By default, they are new each time.

    Attributes
    ----------
    question : Question
        The question shown, as `clusterlab.drill` returns it.
    step : int
        How many parts of it you have answered. It can be observed, but not set.

    Examples
    --------
    >>> Practice(3).question.id
    'lloyd-run'
    """

    step = traitlets.Int(0, read_only=True)

    def __init__(self, topics: Topics = None, *, seed: Seed = None) -> None:
        self._drills, self._rng = drills_of(topics), generator(seed)
        super().__init__()
        self.add_class("cl-practice")
        self._folder, self._serial, self._trouble = Path.cwd(), 0, ""
        self._unsaved: list[record.Try] = []
        titles = [(f"{drill.chapter}. {drill.title}", drill.id) for drill in self._drills]
        self._topic = ipywidgets.Dropdown(
            options=[("All the topics", ""), *titles], description="Topic"
        )
        self._topic.layout.width = "auto"
        self._when(self._topic, self._ask)
        controls = ipywidgets.HBox([self._topic]).add_class("cl-controls")
        controls.layout.display = "" if titles[1:] else "none"
        self._setting = ipywidgets.HTML().add_class("cl-setting")
        self._form = Form(lambda message: self._guarded(lambda: self._receive(message)))
        desk = ipywidgets.HBox([ipywidgets.VBox([self._setting, self._player]), self._form])
        self._replay = ipywidgets.VBox()
        self.children = [controls, desk.add_class("cl-desk"), self._replay]
        self._ask()

    @property
    def question(self) -> Question:
        """The question shown."""
        return self._attempt.question

    def _ask(self) -> None:
        drills = [drill for drill in self._drills if self._topic.value in ("", drill.id)]
        if len(drills) > 4 and self._serial:  # with fewer, this would undo the weighting
            drills = [drill for drill in drills if drill.id != self.question.id]
        drill = next_drill(self._rng, drills, record.forms([*self._saved(), *self._unsaved]))
        self._attempt = Attempt(drill.question(int(self._rng.integers(2**32))))
        self._serial += 1
        for replay in self._replay.children:
            replay.close()
        self._replay.children = []
        self._setting.value = setting_html(self.question)
        picture = self.question.picture
        if picture is None:
            self._player.show(Reel.of(Scene([], ""), height=0), 0)
        else:
            scene = replace(scene_of(picture), caption=picture.description)
            self._player.show(Reel.of(scene, HEIGHT), 0)
        self._refresh()

    def _receive(self, message: dict[str, Any]) -> None:
        if message["serial"] != self._serial:  # a second click, on a question that has gone
            return
        if message["kind"] == "new":
            self._ask()
            return
        if message["kind"] == "solution":
            self._save(self._attempt.give_up())
        elif self._attempt.is_open(message["part"]):
            self._save(self._attempt.answer(message["part"], message["typed"]))
        self._refresh()
        if self._attempt.solved and self.question.id in REPLAYS and not self._replay.children:
            self._replay.children = [REPLAYS[self.question.id](self.question.data)]

    def _saved(self) -> list[record.Try]:
        try:
            return record.read(self._folder)
        except OSError:  # saving will fail too, and says why
            return []

    def _save(self, tries: Sequence[record.Try]) -> None:
        self._unsaved += tries
        if not self._unsaved:
            return
        try:
            record.add(self._folder, self._unsaved)
            self._unsaved, self._trouble = [], ""
        except OSError as error:
            self._trouble = (
                f"Your answers could not be recorded in {record.FILE} ({error.strerror}). You can "
                "still practise."
            )

    def _refresh(self) -> None:
        attempt = self._attempt
        points = plural(self.question.points, "point")
        score = f"Your first answers earned {attempt.earned} of {points}."
        replayed = attempt.solved and self.question.id in REPLAYS
        self._form.sheet = {
            "serial": self._serial,
            "parts": parts_of(attempt),
            "score": score if attempt.solved else "",
            "notice": " ".join(filter(None, [self._trouble, REPLAYED * replayed])),
        }
        self.set_trait("step", len(attempt.first))

    def __repr__(self) -> str:
        titles = "".join(f"\n- {drill.title}" for drill in self._drills)
        topics = titles if len(self._drills) <= 4 else f" {len(self._drills)} topics."
        return f"Practice:{topics}\nRun the cell (Shift+Enter) to get a question."

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        bundle = {
            "text/plain": repr(self),
            PRACTICE: {"drills": [each.id for each in self._drills]},
        }
        if self.comm is None:
            return bundle
        lifetime.shown(self)
        return {VIEW: self.get_view_spec(), **bundle}
