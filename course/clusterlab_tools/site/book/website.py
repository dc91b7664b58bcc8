"""Writing the book's pages, and having Sphinx make HTML of them."""

import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from string import Template

from ..content.blocks import Chapter, Code
from ..content.markdown import fenced
from .manual import write_manual, write_reference
from .pages import MEDIA, chapter_page, player

PARTS = Path(__file__).with_name("parts")
_LIVE = "live/lab/index.html?path=00-start-here.ipynb"
_PRACTISE = {
    True: f'**Do it live.** <a href="{_LIVE}">The live chapters</a> run Python in your browser, '
    "with nothing to install. There you can drag the centres, change the code, and have your "
    "exercises checked. You can also [work on your own computer](own-computer.md).",
    False: "**Do it yourself.** To drag the centres, change the code, and have your exercises "
    "checked, [open the chapters on your own computer](own-computer.md).",
}


def _contents(caption: str, pages: Sequence[str], *, hidden: bool = True) -> str:
    options = [f":caption: {caption}", ":maxdepth: 1", *([":hidden:"] if hidden else [])]
    return fenced("\n".join([*options, "", *pages]), "{toctree}")


def _write_front(source: Path, chapters: Sequence[Chapter], *, live: bool) -> None:
    blocks = (block for chapter in chapters for block in chapter.blocks)
    first = next(block.widget for block in blocks if isinstance(block, Code) and block.widget)
    manual = write_manual(source)
    next(iter(manual.values())).insert(0, "own-computer")
    contents = [
        _contents("The course", [chapter.name for chapter in chapters], hidden=False),
        *(_contents(caption, pages) for caption, pages in manual.items()),
        _contents("Python reference", write_reference(source)),
    ]
    text = Template((PARTS / "index.md").read_text("utf-8")).substitute(
        player=player(first, autoplay=True),
        live_door=f'<a href="{_LIVE}">Work live in your browser</a>'
        if live
        else '<a href="own-computer.html">Work on your computer</a>',
        practise=_PRACTISE[live],
        contents="\n\n".join(contents),
    )
    (source / "index.md").write_text(text, "utf-8")


def write_website(
    chapters: Sequence[Chapter], recordings: Path, source: Path, out: Path, *, live: bool
) -> None:
    """Write the pages to `out`. Sphinx's input goes in `source`, which must not exist yet."""
    media, static = source / "extra" / MEDIA, source / "static"
    shutil.copytree(recordings, media, ignore=shutil.ignore_patterns("*.png", "player.*"))
    static.mkdir()
    for file in (*recordings.glob("player.*"), PARTS / "book.css", PARTS / "icon.svg"):
        shutil.copyfile(file, static / file.name)
    for name in ("conf.py", "own-computer.md"):
        shutil.copyfile(PARTS / name, source / name)
    for chapter in chapters:
        (source / f"{chapter.name}.md").write_text(chapter_page(chapter, media, live=live), "utf-8")
    _write_front(source, chapters, live=live)
    # In a process of its own, since it imports the widgets to read their docstrings.
    command = [sys.executable, "-m", "sphinx", "-q", "-d", str(source / ".trees")]
    if subprocess.run([*command, str(source), str(out)], check=False).returncode:
        raise ValueError("Sphinx could not make the pages. Its message is above.")
    (out / ".nojekyll").touch()  # or GitHub Pages leaves out the folder _static
