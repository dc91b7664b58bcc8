"""A long file is read in another way than a short one, and must give the same class."""

import pytest

from clusterlab_tools.homework.roster import Roster
from support.handing_in import clusterlab
from support.platform_exports import Person, roster


def listed(folder, kind, count):
    people = [Person(f"Zoé{i}", "Roy", 10_000 + i) for i in range(count)]
    names = "\n".join(person.name for person in people).encode()
    (folder / "class").write_bytes(names if kind == "names" else roster(kind, people))
    return folder / "class"


@pytest.mark.parametrize("count", [999, 5000])
@pytest.mark.parametrize("kind", ["names", "gradescope", "moodle", "canvas"])
def test_a_large_class_is_read_and_kept(tmp_path, kind, count):
    read = Roster.read(listed(tmp_path, kind, count))
    form = "Roy, Zoé{}" if kind == "canvas" else "Zoé{} Roy"
    assert [student.name for student in read.students] == list(map(form.format, range(count)))
    assert bool(read.export) == (kind in ("moodle", "canvas"))
    read.keep(tmp_path)
    assert Roster.kept(tmp_path).students == read.students


@pytest.mark.parametrize(("count", "said"), [(5001, "5,001 students"), (10_001, "10,002 rows")])
def test_a_larger_one_is_refused_before_anything_is_written(tmp_path, count, said, capsys):
    file = listed(tmp_path, "moodle", count)
    assert clusterlab("assign", tmp_path / "hw", "--chapters", "3", "--roster", file) == 1
    assert f"{said}, and the limit is 5,000 students" in capsys.readouterr().err
    assert not (tmp_path / "hw/assignment.json").exists()
