"""The book: its chapters are recorded once, and then made into web pages and a PDF."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .chapters import Chapter, notebooks, read_chapter
from .notices import with_notices
from .pdf import write_pdf
from .recordings import record
from .website import write_website

PDF = "clusterlab.pdf"


def _recorded_chapters(recordings: Path) -> list[Chapter]:
    files = notebooks()

    def chapter(file: Path) -> Chapter:
        widgets = record(file, recordings, with_player=file == files[1])
        return with_notices(read_chapter(file, widgets))

    chapters = []
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        for done in pool.map(chapter, files):
            chapters.append(done)
            print(f"  {len(chapters):2} of {len(files)}: {done.title}", flush=True)
    return chapters


def build_book(out: Path, scratch: Path, *, live: bool) -> None:
    """Write the pages and the PDF to `out`. With `live`, they link to the live chapters."""
    recordings = scratch / "recordings"
    recordings.mkdir()
    print("Running the chapters, to record their widgets", flush=True)
    chapters = _recorded_chapters(recordings)
    print("Making the web pages", flush=True)
    write_website(chapters, recordings, scratch / "sphinx", out, live=live)
    print("Making the PDF", flush=True)
    write_pdf(chapters, recordings, scratch / "typst", out / PDF)
