"""Running every chapter once, for the web pages and the PDF alike."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .blocks import Chapter, notebooks, read_chapter
from .notices import with_notices
from .recordings import record


def recorded_chapters(recordings: Path) -> list[Chapter]:
    """Return the chapters in order. Their widgets' files go into the new folder `recordings`."""
    recordings.mkdir()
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
