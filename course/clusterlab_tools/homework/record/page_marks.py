"""The rubric, the marks and the decisions of the marking page, in record/marking.json."""

from dataclasses import asdict, dataclass, field
from pathlib import Path

from .store import FOLDER, damaged, load_versioned, save_versioned

FILE, FORMAT = f"{FOLDER}/marking.json", 1


@dataclass
class Item:
    """A comment that can be given to many answers, and the points that it adds or takes off."""

    id: int
    text: str
    points: float


@dataclass
class PageMark:
    """A mark for the answer whose digest is `answer`. Own `points` replace those of the items."""

    answer: str
    items: list[int] = field(default_factory=list)
    comment: str = ""
    points: float | None = None


@dataclass
class Decision:
    """A decision on the work whose digest is `answer`. It closes `doubts`, and may set a total."""

    answer: str
    doubts: list[str]
    total: float | None = None
    comment: str = ""


@dataclass
class PageMarks:
    """`marks[person][question]` and `decisions[person]` go by the keys of the record's people."""

    rubrics: dict[str, list[Item]] = field(default_factory=dict)
    marks: dict[str, dict[str, PageMark]] = field(default_factory=dict)
    decisions: dict[str, Decision] = field(default_factory=dict)

    def items_of(self, question: str, mark: PageMark) -> list[Item]:
        return [item for item in self.rubrics.get(question, ()) if item.id in mark.items]

    def points_of(self, question: str, mark: PageMark, most: float) -> float | None:
        """Add up the items. If they only take points off, they are taken off the full mark."""
        if mark.points is not None:
            return mark.points
        if not (points := [item.points for item in self.items_of(question, mark)]):
            return None
        start = most if min(points) < 0 and max(points) <= 0 else 0
        return round(min(max(start + sum(points), 0), most), 4)

    def comment_of(self, question: str, mark: PageMark) -> str:
        texts = [item.text for item in self.items_of(question, mark)]
        return "\n".join(filter(None, [*texts, mark.comment]))

    def save(self, folder: Path) -> None:
        save_versioned(folder / FILE, FORMAT, asdict(self))

    @classmethod
    def load(cls, folder: Path) -> "PageMarks":
        if (stored := load_versioned(folder / FILE, FORMAT)) is None:
            return cls()
        try:
            return cls(
                {id: [Item(**item) for item in items] for id, items in stored["rubrics"].items()},
                {
                    key: {id: PageMark(**mark) for id, mark in own.items()}
                    for key, own in stored["marks"].items()
                },
                {key: Decision(**each) for key, each in stored["decisions"].items()},
            )
        except (KeyError, TypeError, AttributeError):
            raise damaged(folder / FILE) from None
