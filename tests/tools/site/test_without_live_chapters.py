"""What `--no-lite` changes. The slow steps that it leaves alone are tested on the whole site."""

import re
import shutil
import subprocess
from pathlib import Path

import nbformat

from clusterlab_tools.site.book import website
from clusterlab_tools.site.content import recorded_chapters
from clusterlab_tools.site.content.recordings import Recording, shows_widget
from clusterlab_tools.site.live import build
from clusterlab_tools.site.pdf import typesetting
from support import ROOT
from support.handing_in import clusterlab


def unrecorded(notebook, folder, *, with_player):
    cells = enumerate(nbformat.read(notebook, 4).cells)
    blank = Recording("blank", 300, 5, 5, "Step 2", [], False, [], "")
    return {i: blank for i, cell in cells if shows_widget(cell)}


def copy_sources(command, check):
    shutil.copytree(command[-2], command[-1], dirs_exist_ok=True)
    return subprocess.CompletedProcess(command, 0)


def test_every_notice_leads_to_the_page_on_installing(tmp_path, monkeypatch):
    monkeypatch.delattr(build, "build_live")
    monkeypatch.setattr(recorded_chapters, "record", unrecorded)
    monkeypatch.setattr(website.subprocess, "run", copy_sources)
    monkeypatch.setattr(typesetting, "write_pdf", lambda *paths: Path(paths[-1]).touch())
    assert clusterlab("site", tmp_path / "site", "--no-lite") == 0
    assert not (tmp_path / "site/live").exists()
    assert (tmp_path / "site/own-computer.md").exists()
    for lesson in ROOT.glob("course/lessons/[0-9p]*.md"):
        page = (tmp_path / "site" / lesson.name).read_text("utf-8")
        links = re.findall(r'class="book-notice".*?<a href="([^"]*)"', page)
        assert len(links) == page.count('class="book-notice"') > 0
        assert set(links) == {"own-computer.html"}
    assert "live/lab" not in (tmp_path / "site/index.md").read_text("utf-8")
