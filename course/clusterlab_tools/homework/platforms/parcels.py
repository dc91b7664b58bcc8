"""What a platform says about a file that was handed in."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import takewhile
from typing import TypeAlias

Files: TypeAlias = Mapping[str, Callable[[], bytes]]  # by path, a way to read each
Known: TypeAlias = Callable[[str], bool]  # says whether the roster has this username or group


@dataclass(frozen=True)
class Sender:
    """A person or a group, as a platform names them."""

    name: str
    ids: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.name} ({self.ids[0]})" if self.name and self.ids else self.label

    @property
    def label(self) -> str:
        return self.name or (self.ids[0] if self.ids else "nobody")


@dataclass(frozen=True)
class Parcel:
    """The part of a file's path that a platform wrote, which a student cannot change.

    Files with the same `box` were handed in together, and `inner` is the student's own name for
    this one. Later attempts have a greater `attempt`. Canvas numbers each upload: `attachment`.
    """

    platform: str
    senders: tuple[Sender, ...]
    box: str
    inner: str
    late: bool = False
    attempt: str = ""
    attachment: str = ""


def shared_start(texts: Iterable[str], separator: str) -> str:
    """Return the whole parts that all the texts begin with. A text's last part does not count.

    >>> shared_start(["hw_1_ann", "hw_1_al"], "_"), shared_start(["a/b.txt"], "/")
    ('hw_1', 'a')
    """
    columns = zip(*(text.split(separator)[:-1] for text in texts), strict=False)
    return separator.join(parts[0] for parts in takewhile(lambda c: len(set(c)) == 1, columns))
