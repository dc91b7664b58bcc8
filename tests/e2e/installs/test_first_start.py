"""start.py, really run, in a folder whose name has spaces and an accent."""

import shutil
import sys
from pathlib import Path

from support.installing import copy_project, git, index_settings, python_in, run

NO_NETWORK = {"PIP_NO_INDEX": "1", "UV_OFFLINE": "1", "UV_NO_CACHE": "1"}


def test_a_learner_installs_once_and_then_needs_no_network(tmp_path):
    origin, clone = copy_project(tmp_path / "origin"), tmp_path / "Mes cours é"
    git(tmp_path, "clone", origin, clone)
    (clone / "my-course").mkdir()
    mine = clone / "my-course/00-start-here.ipynb"
    work = (clone / "notebooks" / mine.name).read_bytes().replace(b"return ...", b"return 25")
    mine.write_bytes(work)

    def start(**settings):
        return run(sys.executable, "start.py", "progress", cwd=clone, **settings)

    def ask(question):
        code = f"import clusterlab as cl; print({question})"
        return run(python_in(clone / ".venv"), "-c", code, cwd=tmp_path).strip()

    assert "Installing" in start(**index_settings())
    package = Path(ask("cl.__file__")).parent
    assert package.is_relative_to(clone / ".venv")
    assert not list(package.parent.glob("*clusterlab*.pth"))
    assert "Installing" not in start(**NO_NETWORK)

    with (origin / "course/clusterlab/__init__.py").open("ab") as file:
        file.write(b"NEWS = 'pulled'\n")
    git(origin, "mv", "notebooks/glossary.ipynb", "notebooks/words.ipynb")
    git(origin, "commit", "--all", "-m", "news")
    git(clone, "pull", "--ff-only")
    assert "network" not in start(**NO_NETWORK)
    assert ask("cl.NEWS") == "pulled"
    shipped = package.with_name("clusterlab_tools") / "shipped/notebooks"
    assert (shipped / "words.ipynb").exists()
    assert not (shipped / "glossary.ipynb").exists()

    shutil.rmtree(package / "partition")
    assert "network" not in start(**NO_NETWORK)
    assert ask("cl.lloyd(cl.load('iris'), 3, seed=0).k") == "3"
    assert mine.read_bytes() == work
