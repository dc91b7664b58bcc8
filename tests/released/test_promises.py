"""What has been released keeps working. Each release has a folder here, which never changes."""

import inspect
import re

import pytest

import clusterlab as cl
from clusterlab.exercises.catalogue import find
from support import promises
from support.chapter_runs import cells_after_running, with_its_chapter
from support.promises import RELEASES, released

every_release = pytest.mark.parametrize("release", RELEASES)


def breaks(old, new):
    """Say how a call that suited the parameters `old` could fail, or change, with `new`."""

    def split(words):
        star = words.index("*") if "*" in words else len(words)
        return words[:star], words[star + 1 :]

    def kept(word):
        return word in new or ("=" not in word and any(w.startswith(f"{word}=") for w in new))

    def names(words):
        return [word.partition("=")[0] for word in words]

    ordered = names(split(old)[0])
    found = [
        f"{word} is gone or has another default" for word in old if word != "*" and not kept(word)
    ]
    found += [f"{w} is new and required" for w in new if "=" not in w and w not in [*old, "*"]]
    if names(split(new)[0])[: len(ordered)] != ordered:
        found.append("the order has changed")
    return found


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        ("X k=2 * seed=None", False),
        ("X=None k=2 more=1 * tol=0 seed=None", False),
        ("X k=3 * seed=None", True),
        ("X k * seed=None", True),
        ("data k=2 * seed=None", True),
        ("X more=1 k=2 * seed=None", True),
        ("X * k=2 seed=None", True),
        ("X k=2 * seed=None tol", True),
        ("X k=2", True),
    ],
)
def test_a_break_is_told_from_an_addition(new, broken):
    assert bool(breaks(["X", "k=2", "*", "seed=None"], new.split())) == broken


@every_release
def test_every_released_name_takes_the_same_calls(release):
    then, now = released(release, "signatures"), promises.signatures()
    assert not then.keys() - now.keys()
    found = {name: breaks(old, now[name]) for name, old in then.items() if old is not None}
    assert not {name: how for name, how in found.items() if how}


@every_release
def test_every_released_exercise_keeps_its_id_its_chapter_and_its_answers_name(release):
    then, now = released(release, "exercises"), promises.exercises()
    assert {id: now.get(id) for id in then} == then


@every_release
def test_every_released_command_keeps_its_flags(release):
    now = promises.commands()
    for command, words in released(release, "commands").items():
        assert [word for word in now[command] if word in words] == words


@every_release
def test_what_a_seed_draws_for_a_released_value_has_not_changed(release):
    then = released(release, "draws")
    assert {id: promises.draws(find(id)) for id in then} == then


def test_every_pinned_release_is_tested():
    assert {file.parent.name for file in promises.RELEASED.glob("*/*.json")} == set(RELEASES)


def test_the_loops_that_released_chapters_tell_the_reader_to_open_are_there():
    for loop in (cl.density.dbscan.grow_clusters, cl.hierarchy.agglomeration.merge_closest):
        assert "yield" in inspect.getsource(loop)
    for loop in (cl.partition.lloyd.alternate, cl.partition.hartigan.transfers):
        assert "for iteration in" in inspect.getsource(loop)


@pytest.mark.parametrize(
    ("release", "chapter"),
    [with_its_chapter(name, r, name) for r in RELEASES for name in released(r, "chapters")],
)
def test_a_students_finished_copy_of_a_released_chapter_runs_and_is_right(release, chapter):
    cells = cells_after_running(map("\n".join, released(release, "chapters")[chapter]))
    checks = [cell for cell in cells if cell.source.startswith("cl.check(")]
    number = None if chapter == "primer" else int(chapter[:2])
    due = [id for id, (n, *_) in released(release, "exercises").items() if n == number]
    assert len(checks) >= len(due) > 0
    for cell in checks:
        assert cell.outputs[0].data["text/plain"].startswith("✓ Right."), cell.source
    said = "".join(o.text for cell in cells for o in cell.outputs if o.get("name") == "stderr")
    # These two chapters make a method fail on purpose, and the method says that it has failed.
    failing = {"08": ["kothari"], "10": ["rpcl"]}.get(chapter[:2], [])
    if release != "9e735cc":  # later chapters catch the warning
        failing = []
    assert sorted(set(re.findall(r"Warning: (\w+)", said))) == failing
    assert bool(said) == bool(failing)
