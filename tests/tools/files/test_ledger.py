import hashlib

from clusterlab_tools.homework.written_files import ledger_of


def write(folder, content):
    return ledger_of(folder).write({"grades.csv": content})["grades.csv"].name


def test_our_file_is_replaced_and_an_edited_one_is_kept(tmp_path):
    assert [write(tmp_path, b"1"), write(tmp_path, b"2")] == ["grades.csv"] * 2
    (tmp_path / "grades.csv").write_bytes(b"edited")
    assert [write(tmp_path, b"3"), write(tmp_path, b"4")] == ["grades.new1.csv"] * 2
    ledger_of(tmp_path).withdraw("grades.csv")
    assert (tmp_path / "grades.csv").read_bytes() == b"edited"
    (tmp_path / "grades.new1.csv").replace(tmp_path / "grades.csv")
    assert write(tmp_path, b"5") == "grades.csv"


def test_a_file_that_a_released_grader_wrote_is_still_ours(tmp_path):
    (tmp_path / ".progress").mkdir()
    (tmp_path / ".progress/written").write_text(hashlib.sha256(b"old").hexdigest() + "\n")
    (tmp_path / "grades.csv").write_bytes(b"old")
    assert [write(tmp_path, b"1"), write(tmp_path, b"2")] == ["grades.csv"] * 2


def test_a_damaged_record_costs_no_file(tmp_path):
    write(tmp_path, b"1")
    (tmp_path / ".progress/written.json").write_bytes(b"\xff")
    assert write(tmp_path, b"2") == "grades.new1.csv"
    assert (tmp_path / "grades.csv").read_bytes() == b"1"
