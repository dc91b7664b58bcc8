"""`clusterlab exam`. The PDFs are read back, and compared with what `cl.drill` gives."""

import hashlib
import json
import re
import shutil
import zipfile
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pypdfium2
import pytest

import clusterlab as cl
from clusterlab.exercises.drills.catalogue import all_drills
from clusterlab.exercises.drills.parts import choice, numeric
from clusterlab.exercises.drills.question import ROUNDING, Drill, question
from clusterlab_tools.cli import main
from clusterlab_tools.homework.exam import drawing, record
from clusterlab_tools.homework.exam.printing import has_glyph, lines_for

SECRET = "0123456789abcdef" * 2
FORMAT_1 = Path(__file__).with_name("format-1")


def adding(rng, outcome, most=999):
    """The exam in format-1/ was drawn from this, so it must not change."""
    a, b = rng.integers(1, most + 1, 2).tolist()
    return question(
        f"Take {a} and {b}.",
        numeric("What is their sum?", a + b, f"{a} + {b} = {a + b}", {"Add.": a - b}, whole=True),
        choice(rng, "Is it odd?", {0: "no", 1: "yes"}, (a + b) % 2, "Halve it.", str, points=2),
    )


@pytest.fixture
def install(monkeypatch):
    def install(draw, id="adding"):
        monkeypatch.setitem(all_drills(), id, Drill(id, "Adding", 90, draw))

    return install


@pytest.fixture(autouse=True)
def own_drill_and_folder(install, monkeypatch, tmp_path):
    install(adding)
    monkeypatch.chdir(tmp_path)


def run(arguments):
    return main(["exam", *arguments.split()])


def with_known_secret(*arguments):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(record.secrets, "token_hex", lambda _: SECRET)
        assert main(["exam", *map(str, arguments)]) == 0


def seed(id, attempt):
    """As docs/contributors/formats.md defines it."""
    return int(hashlib.sha256(f"{SECRET}\npaper\n{id}\n{attempt}".encode()).hexdigest()[:32], 16)


def pages(file):
    with pypdfium2.PdfDocument(Path(file).read_bytes()) as pdf:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in pdf]


def of_version(texts, letter):
    return [text for text in texts if re.search(r"Version (\w)", text)[1] == letter]


def squeezed(text):
    """Leave out all that differs between Markdown and the text of a page."""
    return re.sub(r"(?m)^- |^\| ---.*|[\s*|•'’\\\ufffe\x02-]", "", text)


def files(folder):
    return {file.name: file.read_bytes() for file in Path(folder).glob("[!.]*")}


@pytest.fixture(scope="module")
def whole_course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("final")
    with_known_secret(folder, "--drills", ",".join(cl.drills()), "--versions", 1)
    questions = [cl.drill(id, seed(id, 0)) for id in cl.drills()]
    return questions, pages(folder / "papers.pdf"), pages(folder / "key.pdf")


def test_each_part_is_whole_on_one_page_with_its_boxes_or_options(whole_course):
    questions, paper, _ = whole_course
    paper = list(map(squeezed, paper))
    assert f"worth{sum(q.points for q in questions)}points" in paper[0]
    assert squeezed(ROUNDING) in paper[0]
    for number, q in enumerate(questions, start=1):
        opening = squeezed(f"Question {number}. {q.title} {q.points} points {q.setting}")
        assert any(opening in page for page in paper), q.id
        for index, part in enumerate(q.parts, start=1):
            options = "".join(f"({letter}){text}" for letter, text in part.options.items())
            room = "The lines are for your own sums." if lines_for(part) else ""
            circle = f"Circle one letter. {room} {options}"
            place = circle if options else "".join(part.entries) or "Answer"
            points = f"[{part.points} point{'s' * (part.points > 1)}]"
            whole = squeezed(f"{number}.{index} {part.ask} {points} {place}")
            assert any(whole in page for page in paper), (q.id, index)


def test_the_keys_first_page_has_every_right_answer(whole_course):
    questions, _, key = whole_course
    rest = squeezed(key[0])
    assert squeezed("follows correctly from the student's own earlier answer earns") in rest
    for number, q in enumerate(questions, start=1):
        cells = "".join(rf"([^[]+)\[{part.points}\]" for part in q.parts)
        row = re.search(re.escape(squeezed(f"{number}{q.title}")) + cells + str(q.points), rest)
        read = [
            cell.strip("()")
            if part.options
            else list(map(float, cell.replace("−", "-").split(";")))
            for cell, part in zip(row.groups(), q.parts, strict=True)
        ]
        read = [a if p.entries or p.options else a[0] for a, p in zip(read, q.parts, strict=True)]
        assert q.check(read).status == "right", q.id
        rest = rest[row.end() :]


def test_the_key_has_every_worked_solution_and_the_paper_has_none(whole_course):
    questions, paper, key = whole_course
    paper, key = squeezed("".join(paper)), squeezed("".join(key[1:]))
    for q in questions:
        for part in q.parts:
            assert squeezed(f"{part.working} Answer: {part.answer_in_words()}") in key, q.id
            assert squeezed(part.working) not in paper
            assert part.options or all(squeezed(advice) in key for advice, _ in part.mistakes)
        assert str(q.seed)[:12] not in paper
    assert SECRET not in paper


def test_every_character_of_every_drill_has_a_glyph(whole_course):
    questions = whole_course[0] + [cl.drill(id, seed) for id in cl.drills() for seed in (0, 1)]
    texts = [q.title + q.prompt + q.solution for q in questions]
    texts += [advice for q in questions for part in q.parts for advice, _ in part.mistakes]
    assert [c for c in set("".join(texts)) - {"\n"} if not has_glyph(c)] == []


def test_each_version_has_its_own_question_and_picture_and_starts_on_a_new_sheet():
    with_known_secret("mid", "--drills", "lloyd-run,adding", "--versions", 3)
    paper, key = pages("mid/papers.pdf"), pages("mid/key.pdf")
    for index, letter in enumerate("ABC"):
        for own in (of_version(paper, letter), of_version(key, letter)):
            assert len(own) % 2 == 0
            assert all(f"Page {i} of {len(own)}" in text for i, text in enumerate(own, start=1))
            for id in ("lloyd-run", "adding"):
                assert squeezed(cl.drill(id, seed(id, index)).setting) in squeezed("".join(own))
        total = cl.drill("adding", seed("adding", index)).answers[0]
        assert f"Adding {total} [1]" in of_version(key, letter)[0]
    assert len({re.search(r"Exam (\d{6})", text)[1] for text in paper + key}) == 1
    with pypdfium2.PdfDocument("mid/papers.pdf") as pdf:
        images = [o for page in pdf for o in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])]
        assert len({bytes(image.get_data()) for image in images}) == 3


def test_text_is_never_read_as_typst(install):
    text = '#panic("x") $a_b$ @c <d> // e /* f ] [ ~ = + "g" #{1}'
    part = numeric(text, [1], text, {text: [5]}, entries=[text])
    install(lambda rng, _: question([text, f"| {text} |\n| --- |\n| {text} |"], part))
    assert run("#a]$ --drills adding --versions 1") == 0
    for name, count in (("papers", 5), ("key", 7)):
        printed = squeezed("".join(pages(f"#a]$/{name}.pdf")))
        assert printed.count(squeezed(text)) == count
        assert "Clustering:#a]$" in printed


def test_the_title_can_be_changed_and_a_letter_without_a_glyph_is_spelt_out():
    run("mid --drills adding --versions 1")
    file = Path("mid/exam.json")
    file.write_text(file.read_text("utf-8").replace("Clustering: mid", "Été 期中"), "utf-8-sig")
    assert run("mid") == 0
    assert "Été QiZhong, version A" in pages("mid/papers.pdf")[0]


def test_the_room_for_working_grows_with_the_solution_and_fits_on_a_page():
    rooms = [lines_for(numeric("?", 1, ["1 + 2 = 3"] * count, {})) for count in (1, 3, 6, 99)]
    assert rooms == [2, 4, 7, 16]


def test_the_same_exam_is_written_again_to_the_byte(capsys):
    assert run("mid --drills adding") == 0
    said = capsys.readouterr().out
    assert "1 question, 3 points, 4 versions (A to D)" in said
    assert "Keep key.pdf and exam.json secret" in said
    first = files("mid")
    assert set(first) == {"papers.pdf", "key.pdf", "exam.json"}
    Path("mid/key.pdf").unlink()
    shutil.rmtree("mid/.progress")
    Path("mid").rename("moved")
    for arguments in ("moved", "moved --chapters 90 --drills adding --versions 4"):
        assert run(arguments) == 0
        assert files("moved") == first
    run("mid --drills adding")
    assert re.findall(r"Take.*?\.", "".join(pages("mid/papers.pdf"))) != re.findall(
        r"Take.*?\.", "".join(pages("moved/papers.pdf"))
    )


def test_more_versions_keep_the_first_ones():
    run("mid --drills adding --versions 2")
    before = {name: pages(f"mid/{name}.pdf") for name in ("papers", "key")}
    assert run("mid --versions 8") == 0
    for name, old in before.items():
        new = pages(f"mid/{name}.pdf")
        assert new[: len(old)] == old
        assert len(new) == 4 * len(old)
        assert "Version H" in new[-1]


def test_an_exam_of_format_1_is_written_again():
    shutil.copytree(FORMAT_1, "mid")
    assert run("mid") == 0
    assert Path("mid/exam.json").read_bytes() == (FORMAT_1 / "exam.json").read_bytes()
    numbers = re.findall(r"Take (\d+) and (\d+)", "".join(pages("mid/papers.pdf")))
    assert numbers == [("507", "717"), ("61", "133")]


def test_versions_have_different_questions_with_the_same_points(install):
    def uneven(rng, outcome):
        q = adding(rng, outcome, most=3)
        return replace(q, parts=q.parts[: 1 + q.answers[0] % 2])

    install(uneven)
    questions = drawing.for_papers(record.Exam("", ["adding"], 4), "adding")
    assert len({q.setting for q in questions}) == 4
    assert len({q.points for q in questions}) == 1


def test_versions_do_not_share_most_answers_while_the_drill_has_others(install):
    def three_answers(rng, outcome):
        return question(f"Take {rng.random()}.", numeric("Which?", rng.integers(3), "This.", {}))

    install(three_answers)
    questions = drawing.for_papers(record.Exam("", ["adding"], 5, SECRET), "adding")
    assert sorted(q.answers for q in questions[:3]) == [[0], [1], [2]]
    assert len({q.setting for q in questions}) == 5


def test_shuffled_options_do_not_count_as_another_question(install, capsys):
    install(lambda rng, outcome: adding(rng, outcome, most=2))
    assert run("mid --drills adding --versions 5") == 1
    assert "only 4 different questions" in capsys.readouterr().err
    assert files("mid") == {}


def test_a_bank_leaves_out_the_papers_questions_unless_there_are_no_others(install):
    install(lambda rng, outcome: adding(rng, outcome, most=2))
    for versions, variants in ((1, 3), (4, 4)):
        exam = record.Exam("", ["adding"], versions)
        printed = drawing.for_papers(exam, "adding")
        bank = drawing.for_bank(exam, "adding", printed, 10)
        assert len({q.setting for q in bank}) == len(bank) == variants
        assert len({q.setting for q in bank + printed}) == 4
        assert not {q.seed for q in bank} & {q.seed for q in printed}


def test_banks_can_be_added_later_and_are_the_same_each_time(capsys):
    run("mid --drills adding --versions 1")
    before = files("mid")
    assert run("mid --moodle --canvas") == 0
    assert "Keep key.pdf, moodle.xml, canvas.zip and exam.json secret" in capsys.readouterr().out
    after = files("mid")
    assert before.items() <= after.items()
    assert "What is their sum?" in "".join(ElementTree.fromstring(after["moodle.xml"]).itertext())
    with zipfile.ZipFile("mid/canvas.zip") as archive:
        assert "imsmanifest.xml" in archive.namelist()
    run("mid --moodle --canvas")
    assert files("mid") == after


def test_an_edited_file_is_kept(capsys):
    run("mid --drills adding --versions 1")
    Path("mid/key.pdf").write_text("with my notes")
    Path("mid/moodle.xml").write_text("my own bank")
    assert run("mid --versions 2") == 0
    assert "The new one is key.new1.pdf" in capsys.readouterr().out
    assert Path("mid/key.pdf").read_text() == "with my notes"
    assert Path("mid/moodle.xml").read_text() == "my own bank"
    assert of_version(pages("mid/key.new1.pdf"), "B")


def with_first_part(**changes):
    def draw(rng, outcome):
        q = adding(rng, outcome)
        return replace(q, parts=[replace(q.parts[0], **changes), q.parts[1]])

    return draw


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng, outcome: adding(rng, outcome, most=50),
        with_first_part(answer=-1),
        with_first_part(points=7),
        with_first_part(ask="What is their product?"),
        None,
    ],
    ids=["numbers", "answer", "points", "wording", "removed"],
)
def test_a_drill_that_has_changed_is_refused(draw, install, monkeypatch, capsys):
    shutil.copytree(FORMAT_1, "mid")
    install(draw) if draw else monkeypatch.delitem(all_drills(), "adding")
    assert run("mid --versions 5") == 1
    assert "does not give the same questions for adding" in capsys.readouterr().err
    assert files("mid") == files(FORMAT_1)


def test_a_mended_solution_reaches_the_key(install):
    shutil.copytree(FORMAT_1, "mid")
    install(with_first_part(working="Count on your fingers."))
    assert run("mid") == 0
    assert "Count on your fingers." in pages("mid/key.pdf")[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("new", "with --chapters or --drills"),
        ("new --drills loyd-run", "Did you mean 'lloyd-run'?"),
        ("new --chapters 3,77", "Chapter 77 has no drill"),
        ("new --chapters 6-3", "--chapters has '6-3'"),
        ("new --chapters three", "--chapters has 'three'"),
        ("new --chapters 3 --versions 0", "from 1 to 26"),
        ("new --chapters 3 --versions 27", "from 1 to 26"),
        ("mid --chapters 3", "already holds an exam with other drills: adding"),
        ("mid --versions 1", "already has 2 versions"),
        ("mid/exam.json", "is a file"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(arguments, message, capsys):
    shutil.copytree(FORMAT_1, "mid")
    assert run(arguments) == 1
    assert message in capsys.readouterr().err
    assert not Path("new").exists()
    assert files("mid") == files(FORMAT_1)


def test_papers_whose_secret_is_lost_keep_their_key(capsys):
    run("mid --drills adding --versions 1")
    Path("mid/exam.json").unlink()
    before = files("mid")
    assert run("mid --drills adding") == 1
    assert "holds papers.pdf and key.pdf, but no exam.json" in capsys.readouterr().err
    assert files("mid") == before


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("{", "is damaged"),
        ("[]", "is damaged"),
        ({"format": 2}, "a newer clusterlab"),
        ({"format": "1"}, "is damaged"),
        ({"versions": 1}, "is damaged"),
        ({"digests": {}}, "is damaged"),
        ({"title": None}, "is damaged"),
        ({"secret": "another"}, "does not give the same questions"),
    ],
)
def test_a_stored_exam_that_cannot_be_trusted_is_refused(change, message, capsys):
    file = Path(shutil.copytree(FORMAT_1, "mid")) / "exam.json"
    stored = json.loads(file.read_bytes())
    file.write_text(change if isinstance(change, str) else json.dumps(stored | change))
    assert run("mid") == 1
    assert message in capsys.readouterr().err
    assert set(files("mid")) == {"exam.json"}
