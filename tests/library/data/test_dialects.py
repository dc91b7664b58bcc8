"""Whole tables, written in many ways and read back."""

import csv
import io
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

import clusterlab as cl

HOSTILE = ["<b>x</b>", "</script>", "$a_b$", "=1+1", "@cmd", "'=2", 'say "hi"', "a;b", "a, b"]
WORDS = [
    "Gabès",
    "Saint-Étienne",
    "Le Mans",
    "l'Œuf",
    "north",
    "Q",
    "m²",
    *HOSTILE[:4],
    *HOSTILE[6:],
]


def from_bytes(content, **options):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "t").write_bytes(content)
        return cl.read_table(Path(folder, "t"), **options)


@st.composite
def tables(draw):
    n, p = draw(st.integers(3, 8)), draw(st.integers(2, 4))
    hundredths = st.integers(-(10**9), 10**9) | st.integers(-300, 300)
    values = np.array(draw(st.lists(hundredths, min_size=n * p, max_size=n * p))) / 100
    values[draw(st.lists(st.integers(p, n * p - 1), max_size=1))] = np.nan
    names = draw(st.permutations(WORDS))
    rows = draw(st.none() | st.just(names[::-1][:n]))
    return cl.Table(values.reshape(n, p), names[:p], rows)


@st.composite
def files(draw, table):
    separator = draw(st.sampled_from(",;\t "))
    decimal = draw(st.sampled_from(".,"))
    thousands = draw(st.sampled_from(["", " ", "\xa0", "'", ("." if decimal == "," else ",")]))
    missing = draw(st.sampled_from(["NA", "NaN", "#N/A"] + ([] if separator == " " else [""])))

    def written(x):
        marks = str.maketrans({",": thousands, ".": decimal})
        return missing if np.isnan(x) else f"{x:,.2f}".translate(marks)

    rows = [list(map(written, row)) for row in table]
    has_header = draw(st.booleans())
    header = list(table.columns)
    if table.named:
        rows = [[name, *row] for name, row in zip(table.rows, rows, strict=True)]
        header = (
            draw(st.sampled_from([[], ["name"]] + ([] if separator == " " else [[""]]))) + header
        )
    rows = [header] * has_header + rows
    if separator != " " and draw(st.booleans()):
        rows = [[*row, ""] for row in rows]
    rows.insert(draw(st.integers(0, len(rows))), [])
    if draw(st.booleans()):
        rows[:0] = [["A title"], []]
    text = io.StringIO()
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=end).writerows(rows)
    encodings = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
    return text.getvalue().encode(draw(st.sampled_from(encodings))), has_header


@settings(max_examples=400)
@given(st.data())
def test_a_table_comes_back_from_any_dialect(data):
    table = data.draw(tables())
    content, has_header = data.draw(files(table))
    back = from_bytes(content)
    np.testing.assert_array_equal(back.values, table.values)
    assert back.rows == table.rows
    assert back.columns == table.columns or not has_header


PIECES = [
    *'0159,,;;\t  \n\n\r"".-+eé%$#|\x00\\',
    "NA",
    "1,234",
    "1.5",
    "2020",
    "Total",
    "---",
    "mm",
    "id",
]


@settings(max_examples=1500)
@given(st.binary(max_size=60) | st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
def test_any_bytes_give_a_table_or_a_clear_error(content):
    try:
        message = repr(from_bytes(content.encode() if isinstance(content, str) else content))
    except ValueError as error:
        message = str(error)
    assert message.startswith("Table of") or (message[3].isupper() and message.endswith((".", " ")))


@given(
    st.lists(st.floats(allow_infinity=False, allow_nan=False), min_size=6, max_size=6),
    st.sampled_from(".,"),
)
def test_a_saved_table_comes_back_exactly(numbers, decimal):
    table = cl.Table(np.reshape(numbers, (3, 2)), HOSTILE[2:4], HOSTILE[3:6])
    with tempfile.TemporaryDirectory() as folder:
        back = cl.read_table(table.save_csv(Path(folder, "t.csv"), [0, 1, 1], decimal=decimal))
    assert (back.rows, back.columns) == (table.rows, (*table.columns, "class"))
    assert back.values.tolist() == np.column_stack([table, [0, 1, 1]]).tolist()


def test_a_saved_table_holds_no_formula_and_replaces_nothing(tmp_path):
    table = cl.Table(np.full(len(HOSTILE), -1), ["+x"], HOSTILE, ["-g"] * len(HOSTILE))
    path = table.save_csv(tmp_path / "t.csv")
    cells = [cell for row in csv.reader(path.read_text("utf-8-sig").splitlines()) for cell in row]
    assert {cell for cell in cells if cell.startswith(tuple("=+-@"))} == {"-1"}
    with pytest.raises(FileExistsError, match="overwrite=True"):
        table.save_csv(path, range(len(table)))


def frame_of(name):
    table = cl.load(name)
    frame = pd.DataFrame(table.values, columns=table.columns).assign(**table.texts)
    return table, frame.set_axis(
        pd.Index(map(int, table.rows), name="year")
    ) if table.named else frame


def as_xls(frame, path, index):
    book, frame = xlwt.Workbook(), frame.reset_index() if index else frame
    sheet = book.add_sheet("data")
    for i, row in enumerate([frame.columns, *frame.astype(object).itertuples(index=False)]):
        for j, cell in enumerate(row):
            sheet.write(i, j, None if pd.isna(cell) else cell)
    book.save(path)


WRITERS = {
    "french.csv": lambda f, p, index: f.to_csv(
        p, sep=";", decimal=",", encoding="cp1252", index=index
    ),
    "unicode.txt": lambda f, p, index: f.to_csv(p, sep="\t", encoding="utf-16", index=index),
    "r.txt": lambda f, p, index: f.to_csv(p, sep=" ", na_rep="NA", index_label=False),
    "printed.txt": lambda f, p, index: p.write_text(f.rename_axis(None).to_string()),
    "titled.xlsx": lambda f, p, index: f.to_excel(p, index=index, startrow=2, startcol=1),
    "open.ods": lambda f, p, index: f.to_excel(p, index=index),
    "old.xls": as_xls,
}


@pytest.mark.parametrize("file", WRITERS)
@pytest.mark.parametrize("name", ["budget", "iris", "penguins"])
def test_a_shipped_table_comes_back_from_other_programs(name, file, tmp_path):
    table, frame = frame_of(name)
    WRITERS[file](frame, tmp_path / file, table.named)
    back = cl.read_table(tmp_path / file)
    np.testing.assert_array_equal(back.values, table.values)
    np.testing.assert_array_equal(back.groups, table.groups)
    assert (back.columns, back.rows) == (table.columns, table.rows)


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, cells in sheets.items():
        sheet = book.create_sheet(name)
        for row in cells:
            if isinstance(row, str):
                sheet[row] = 1
            else:
                sheet.append(row)
    book.save(content)
    return content.getvalue()


def test_sheets_and_numbers_stored_as_text():
    content = workbook(
        about=[["Year", 2020], ["Version", 2]],
        first=[["a", "b"], [1.234, "2,5"], [1e-7, 3.125]],
        second=[[], ["a"], [1], ["oops"], [3]],
    )
    table = from_bytes(content)
    assert table.values.tolist() == [[1.234, 2.5], [1e-7, 3.125]]
    assert "Read the sheet 'first', and not 'about' and 'second'" in repr(table)
    with pytest.raises(ValueError, match="Row 4, column 'a' holds 'oops'"):
        from_bytes(content, sheet="second")
    assert len(from_bytes(content, sheet=2, skip=[4])) == 2
    with pytest.raises(ValueError, match="Did you mean 'second'"):
        from_bytes(content, sheet="secnd")


def test_a_workbook_that_is_small_only_while_packed_is_refused():
    with pytest.raises(ValueError, match="stray cell"):
        from_bytes(workbook(data=[["a"], [1], "XFD1048576"]))
    content = io.BytesIO(workbook(data=[["a"], [1]]))
    with (
        zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/padding", "w") as part,
    ):
        for _ in range(201):
            part.write(bytes(10**6))
    with pytest.raises(ValueError, match="Unpacked, it takes 202 MB"):
        from_bytes(content.getvalue())


@pytest.mark.parametrize("file", ["titled.xlsx", "open.ods", "old.xls"])
def test_a_damaged_workbook_gives_a_table_or_an_error(file, tmp_path):
    WRITERS[file](frame_of("budget")[1], tmp_path / file, True)
    whole, rng, refused = (tmp_path / file).read_bytes(), np.random.default_rng(0), 0
    for trial in range(8):
        content = np.frombuffer(whole, np.uint8)[: len(whole) // (1 + trial % 2)].copy()
        content[rng.integers(4, len(content), 30)] = 255
        try:
            assert len(from_bytes(content.tobytes()))
        except ValueError:
            refused += 1
    assert refused
