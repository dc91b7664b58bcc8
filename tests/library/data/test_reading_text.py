"""Small files with one awkward feature each."""

import re

import numpy as np
import pytest

import clusterlab as cl

NAN = np.nan
AB = ("a", "b")
PLAIN = [[1.5, 2], [3, 4.25]]

READINGS = {
    # name: (text, columns, rows or None, values)
    "semicolons": (";a;b\nÉ;1,5;2\nè;3;4,25\n", AB, ("É", "è"), PLAIN),
    "trailing separator": ("a;b;\n1,5;2;\n3;4,25;\n", AB, None, PLAIN),
    "trailing separator on rows only": ("a,b\n1.5,2,\n3,4.25,\n", AB, None, PLAIN),
    "R's write.table": ('"a" "b"\n"0601" 1.5 2\n"0602" 3 4.25\n', AB, ("0601", "0602"), PLAIN),
    "R's header, trailing": ("a;b;\nu;1,5;2;\nv;3;4,25;\n", AB, ("u", "v"), PLAIN),
    "R's escapes": ('"a" "b"\n"x \\"y\\"" 1.5 2\n"z" 3 4.25\n', AB, ('x "y"', "z"), PLAIN),
    "R's decimal commas": ("a b\nu 1,5 2\nv 3 4,25\n", AB, ("u", "v"), PLAIN),
    "aligned": ("     a    b\nu  1.5 2.00\nv  3.0 4.25\n", AB, ("u", "v"), PLAIN),
    "aligned, with spaces in names": (
        "           a    b\nNew York 1.5 2.00\nOhio     3.0 4.25\n",
        AB,
        ("New York", "Ohio"),
        PLAIN,
    ),
    "aligned, with spaces in the header": (
        "bill length  wing span\n        1.5       2.00\n        3.0       4.25\n",
        ("bill length", "wing span"),
        None,
        PLAIN,
    ),
    "aligned, with a blank": (
        "   a     b\n 1.5   2.0\n       4.2\n 3.0   5.0\n",
        AB,
        None,
        [[1.5, 2], [NAN, 4.2], [3, 5]],
    ),
    "aligned with tabs": (
        "n\t\ta\tb\nu\t\t1.5\t2\nlongname\t3\t4.25\n",
        AB,
        ("u", "longname"),
        PLAIN,
    ),
    "prose above": (
        'Ranks of 2 places. \nMade in 2017, by us.\n\nn,a,b\n"x, y",1.5,2\nz,3,4.25\n',
        AB,
        ("x, y", "z"),
        PLAIN,
    ),
    "padded titles": (
        "Title,,\nBy me,,\n,,\nn,a,b\nu,1.5,2\nv,3,4.25\n,,\n",
        AB,
        ("u", "v"),
        PLAIN,
    ),
    "a footnote": ("a,b\n1.5,2\n3,4.25\nSource: us, 2020\n", AB, None, PLAIN),
    "a row of units": ("a,b\nmm,kg\n1.5,2\n3,4.25\n", AB, None, PLAIN),
    "a row of totals": ("n,a,b\nu,1.5,2\nv,3,4.25\nTotal,4.5,6.25\n", AB, ("u", "v"), PLAIN),
    "a firm called Total": (
        "n,a\nBP,1\nEni,2\nTotal,7\n",
        ("a",),
        ("BP", "Eni", "Total"),
        [[1], [2], [7]],
    ),
    "no header": ("1.5,2\n3,4.25\n", ("column 1", "column 2"), None, PLAIN),
    "no header, counting": (
        "1,2,3\n4,5,6\n",
        ("column 1", "column 2", "column 3"),
        None,
        [[1, 2, 3], [4, 5, 6]],
    ),
    "no header, commas": ("1,5;2\n3;4,25\n", ("column 1", "column 2"), None, PLAIN),
    "years as a header": (
        "land,2019,2020\nu,1.5,2\nv,3,4.25\n",
        ("2019", "2020"),
        ("u", "v"),
        PLAIN,
    ),
    "pandas without names": (",0,1\n0,1.5,2\n1,3,4.25\n", ("0", "1"), ("0", "1"), PLAIN),
    "NumPy's header": ("# a b\n1.5e+00 2.0e+00\n3.000e+00 4.25e+00\n", AB, None, PLAIN),
    "Markdown": (
        "```\n| n | a | b |\n|---|--:|---|\n| u | 1.5 | 2 |\n| v | 3 | 4.25 |\n```\n",
        AB,
        ("u", "v"),
        PLAIN,
    ),
    "a declared separator": ("sep=:\na:b\n1.5:2\n3:4.25\n", AB, None, PLAIN),
    "one column of commas": ("a\n1,5\n3,25\n", ("a",), None, [[1.5], [3.25]]),
    "numbers in names": (
        "room name,a\nRoom 12,3\nRoom 14,5\n",
        ("a",),
        ("Room 12", "Room 14"),
        [[3], [5]],
    ),
    "commas in the header": ("a, kg;b, m\n1,5;2\n3;4,25\n", ("a, kg", "b, m"), None, PLAIN),
    "a title, no header": ("Ours\n\n1.5,2\n3,4.25\n", ("column 1", "column 2"), None, PLAIN),
    "a title that would fit spaces": (
        "A title\n\n1.5,2 000\n3,4.25\n5,6 000\n",
        ("column 1", "column 2"),
        None,
        [[1.5, 2000], [3, 4.25], [5, 6000]],
    ),
    "years under a header": (
        ";m;f\nn;2019;2020\nu;1,5;2\nv;3;4,25\n",
        ("2019", "2020"),
        ("u", "v"),
        PLAIN,
    ),
    "months as a header": (
        "n;1;2;3\nu;1,5;2,5;3,5\nv;4,5;5;6,5\n",
        ("1", "2", "3"),
        ("u", "v"),
        [[1.5, 2.5, 3.5], [4.5, 5, 6.5]],
    ),
    "summaries": (
        "n;a;b\nu;1,5;2\nv;3;4,25\nMoyenne;2,25;3,13\nÉcart-type;1;2\n",
        AB,
        ("u", "v"),
        PLAIN,
    ),
    "a note at the side": (
        "a;b;;;;\n1,5;2;;;;see\n3;4,25;;;;\n5;6;;;;\n",
        AB,
        None,
        [*PLAIN, [5, 6]],
    ),
    "R's print of two-word names": (
        "             a    b\nDatsun 710 1.5 2.00\nFiat 128   3.0 4.25\n",
        AB,
        ("Datsun 710", "Fiat 128"),
        PLAIN,
    ),
    "year": ("Année;a\n1872;1\n1880;2\n", ("a",), ("1872", "1880"), [[1], [2]]),
    "id": ("PassengerId,a\n7,1\n9,2\n", ("a",), ("7", "9"), [[1], [2]]),
    "a year twice": ("year,a\n1872,1\n1872,2\n", ("year", "a"), None, [[1872, 1], [1872, 2]]),
    "whole numbers that measure": ("acid,a\n7,1\n9,2\n", ("acid", "a"), None, [[7, 1], [9, 2]]),
    "codes": ("dep;a\n01;1\n2A;2\n03;3\n", ("a",), ("01", "2A", "03"), [[1], [2], [3]]),
    "sodium and Namibia": ("n,Na,K\nNA,1.5,2\nFR,3,4.25\n", ("Na", "K"), ("NA", "FR"), PLAIN),
    "English thousands": ('a,b\n1.5,"2,000"\n3,"4,250"\n', AB, None, [[1.5, 2000], [3, 4250]]),
    "German thousands": ("a;b\n1,5;2.000\n3;4.250\n", AB, None, [[1.5, 2000], [3, 4250]]),
    "French and Swiss": (
        "a;b\n1\u202f000,5;2'000\n−3;4 250\n",
        AB,
        None,
        [[1000.5, 2000], [-3, 4250]],
    ),
    "a zero settles it": ("a;b\n0,125;2\n1,250;4\n", AB, None, [[0.125, 2], [1.25, 4]]),
    "units": ("a;b\n1,5 %;2 €\n3 %;4,25 €\n", AB, None, PLAIN),
    "the same name twice": ("a,a\n1.5,2\n3,4.25\n", ("a", "a (2)"), None, PLAIN),
    "an empty column": ("a,c,b\n1.5,,2\n3,,4.25\n", AB, None, PLAIN),
    "a first row that is missing": ("a,b\nNA,NA\n3,4.25\n", AB, None, [[NAN, NAN], [3, 4.25]]),
    "a quote that is typed": (
        'n,a,b\n"Big" Joe,1.5,2\n5" disk,3,4.25\n',
        AB,
        ("Big Joe", '5" disk'),
        PLAIN,
    ),
}


@pytest.mark.parametrize(("text", "columns", "rows", "values"), READINGS.values(), ids=READINGS)
def test_an_ordinary_form_needs_no_option(read, text, columns, rows, values):
    table = read(text)
    assert (table.columns, table.rows if table.named else None) == (columns, rows)
    np.testing.assert_array_equal(table.values, values)


@pytest.mark.parametrize(
    "word", ["", "NA", "n/a", "NaN", "null", "#N/A", "#DIV/0!", "?", "-", "n.d."]
)
def test_a_missing_value_is_noted_and_then_named_by_the_algorithms(read, word):
    table = read(f"n;a;b\nu;1;2\nv;{word};4\nw;5;6\n")
    assert "1 in 'a'" in repr(table)
    with pytest.raises(ValueError, match=r"\('v'\), column 0 \('a'\) is missing.*complete\(\)"):
        cl.lloyd(table, 2)
    assert table.complete().rows == ("u", "w")


DOUBTS = {
    # name: (text, words of the message, the options that settle it, the values then)
    "a stray word": (
        "a,b\n1,2\n\n3,abs\n5,6\n",
        "Line 4, column 'b' holds 'abs'",
        {"missing": "abs"},
        [[1, 2], [3, NAN], [5, 6]],
    ),
    "a stray word at the top": (
        "n,b\nu,abs\nv,6\nw,7\n",
        "Line 2, column 'b' holds 'abs'",
        {"skip": [2]},
        [[6], [7]],
    ),
    "a stray word in the first column": (
        "a,b\n1.5,2\nabs,4\n5.5,6\n",
        "Line 3, column 'a'",
        {"text": "a"},
        [[2], [4], [6]],
    ),
    "an absent first pupil": (
        "n;a;b\nu;abs;abs\nv;1;2\nw;3;4\n",
        "Line 2, column 'a'",
        {"missing": "abs"},
        [[NAN, NAN], [1, 2], [3, 4]],
    ),
    "another unit": (
        "a\n12 kg\n300 g\n14 kg\n",
        "Line 3, column 'a' holds '300 g'",
        {"skip": [3]},
        [[12], [14]],
    ),
    "one unit among bare numbers": (
        "a\n12\n3 m\n14\n",
        "Line 3, column 'a'",
        {"skip": [3]},
        [[12], [14]],
    ),
    "a short row": (
        "a,b,c\n1,2,3\n4,5\n7,8,9\n",
        "Line 3 has 2 cells.*column 3 \\('c'\\)",
        {"skip": [3]},
        [[1, 2, 3], [7, 8, 9]],
    ),
    "a short first row": (
        "a,b,c\n4,5\n1,2,3\n7,8,9\n",
        "Line 2 has 2 cells",
        {"skip": [2]},
        [[1, 2, 3], [7, 8, 9]],
    ),
    "a short last row": (
        "a,b,c\n1,2,3\n7,8,9\n\n4,5",
        "Line 5 has 2 cells",
        {"footer": 1},
        [[1, 2, 3], [7, 8, 9]],
    ),
    "a short row with a trailing separator": (
        "a;b;\n1;2;\n3;\n5;6;\n",
        "Line 3 has 2 cells",
        {"skip": [3]},
        [[1, 2], [5, 6]],
    ),
    "a short row of spaces": (
        "a b c\n1 2 3\n4 5\n7 8 9\n",
        "Line 3 has 2 cells",
        {"skip": [3]},
        [[1, 2, 3], [7, 8, 9]],
    ),
    "a long row": (
        "a,b\n1,2\n3,4,5\n6,7\n",
        "Line 3 has 3 cells.*column 2 \\('b'\\)",
        {"skip": [3]},
        [[1, 2], [6, 7]],
    ),
    "a long header": (
        "a,b,c\n1,2\n3,4\n",
        "header, on line 1, has 3 names",
        {"skip": [1]},
        [[1, 2], [3, 4]],
    ),
    "a forgotten name": (
        "a,b\n1.5,2,3\n4.5,5,6\n",
        "one name fewer",
        {"skip": [1]},
        [[1.5, 2, 3], [4.5, 5, 6]],
    ),
    "a comma or thousands": (
        "a;b\n1;2,125\n3;4,250\n",
        "Line 2, column 'b'.*2125.*2.125",
        {"decimal": ","},
        [[1, 2.125], [3, 4.25]],
    ),
    "a point or thousands": (
        "a;b\n1;2.125\n3;4.250\n",
        "Line 2, column 'b'",
        {"decimal": ","},
        [[1, 2125], [3, 4250]],
    ),
    "a slip that looks like thousands": (
        "a;b\n1;0.125\n3;4,250\n",
        "Line 3, column 'b'",
        {"decimal": "."},
        [[1, 0.125], [3, 4250]],
    ),
    "two decimal marks": (
        "a;b\n1;2,5\n3;4.5\n5;6,5\n",
        "Line 3, column 'b' holds '4.5'",
        {"skip": [3]},
        [[1, 2.5], [5, 6.5]],
    ),
    "an open quote": (
        'a,n\n1,u\n2,"v\n3,w\n',
        "Line 3 opens a quotation",
        {"skip": [3]},
        [[1], [3]],
    ),
    "after a cell of two lines": (
        'n,a\n"u\nv",1\nw,x\nz,2\n',
        "Line 4, column 'a'",
        {"missing": "x"},
        [[1], [NAN], [2]],
    ),
    "Cyrillic": (
        "n,a\nМосква,1\n".encode("cp1251"),
        "Line 2 is neither",
        {"encoding": "cp1251"},
        [[1]],
    ),
    "Japanese": (
        "n,a\nイギサ,1\n".encode("cp932"),
        "Line 2 is neither",
        {"encoding": "cp932"},
        [[1]],
    ),
}


@pytest.mark.parametrize(("text", "words", "options", "values"), DOUBTS.values(), ids=DOUBTS)
def test_a_doubt_is_named_and_an_option_settles_it(read, text, words, options, values):
    with pytest.raises(ValueError, match=f"sample.dat: .*{words}"):
        read(text)
    np.testing.assert_array_equal(read(text, **options).values, values)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("n;a\nGabès;1\nSfax;2\n".encode("cp1252"), "Windows-1252, so line 2 has 'Gabès'"),
        (
            "n;a\nété à Sète;1\nP".encode() + b"\xe8re;2\n",
            "mixed with Windows-1252, so line 3 has 'Père'",
        ),
        ("Title\n\na,b\n1,2\n", "Left out 1 line above the table"),
        ("1,2.5\n3,4\n", "no header"),
        ("n,id,a\nx,101,2.5\ny,102,3.5\n", "may be codes: 'id'"),
        ("n,a,b\nA,1,5,2\nB,2,5,3\n", "one name short"),
        ("m;a\n01.2020;1,5\n02.2020;2,5\n", "but points in 'm'"),
        ("n;a;b\nFrance;6;9\nu;1;2\nv;2;3\nw;3;4\n", "Kept line 2, though it looks like totals"),
        ("n;a;b\nu;2019;2020\nv;2;3\nw;3;4\n", "looks like years"),
        ("a;b\n1,5;2.000\n", "Line 2, column 'b' holds '2.000', read as 2000"),
        ("a,n\n1,x\n2,y\n3,z\n4,7\n", "has 1 number, but is text: line 2"),
        ("a,n\n1,Nord\n2,nord\n3,Nord\n4,Nord\n", "both 'Nord' and 'nord'"),
        ("a,zip\n1,01000\n2,75001\n", "may be codes: 'zip'"),
        ("n,a,b\nu,1,1\nv,2,1\nw,3,1\nx,4,1\n,10,4\n", "Kept line 6, though it looks like totals"),
    ],
)
def test_a_guess_is_shown(read, text, note):
    assert note in repr(read(text))


def test_each_guess_can_be_overridden(read):
    text = "year,kind,a,n\n1,1,5,u\n2,1,-999,u\n3,2,7,v\n"
    table = read(text, names=False, groups="kind", missing=-999)
    assert (table.columns, table.named, list(table.texts)) == (("year", "a"), False, ["kind", "n"])
    assert table.complete().groups.tolist() == ["1", "2"]
    assert table.complete().grouped_by("n").groups.tolist() == table.complete()["n"].tolist()
    assert read(text, names="n", groups=False).rows == ("u", "u", "v")
    assert read(text).drop("kind").columns == ("a",)
    assert read("1,2\n3,4\n5,6\n", header=2).columns == ("3", "4")
    assert read("1,2\n3,4\n", separator=";", decimal=",").values.tolist() == [[1.2], [3.4]]
    assert len(read("n,a\nu,1\nv,2\nTotal,3\n", footer=0)) == 3
    with pytest.raises(ValueError, match="Line 2, column 'n'"):
        read(text, numeric=["n"])
    with pytest.raises(ValueError, match="Did you mean 'kind'"):
        read(text, groups="kinds")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"a,b\n", "No row holds a number"),
        (b"%PDF-1.4", "a PDF"),
        (b"<html><table>", "web page"),
        (b'[{"a": 1}]', "JSON"),
        (bytes(range(256)), "neither text nor a workbook"),
        (b"1," * 100_001, "100,000 columns"),
    ],
    ids=range(7),
)
def test_what_is_no_table_is_named(read, content, words):
    with pytest.raises(ValueError, match=words):
        read(content)


def test_a_missing_or_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(200_000_001)
    with pytest.raises(ValueError, match="201 MB, and the limit is 200 MB"):
        cl.read_table(tmp_path / "huge.csv")
    with pytest.raises(FileNotFoundError, match=re.escape("Did you mean 'huge.csv'?")):
        cl.read_table(tmp_path / "hgue.csv")


def test_the_example_is_the_penguins_with_one_error_and_never_overwrites(tmp_path):
    file = cl.example_file(tmp_path / "m.csv")
    table, penguins = cl.read_table(file, missing="non mesuré"), cl.load("penguins")
    assert np.argwhere(abs(table.values - penguins.values) > 0).tolist() == [[76, 0]]
    file.write_text("mine")
    assert cl.example_file(file).read_text() == "mine"


def test_a_printed_tibbles_line_of_types_is_no_row(tmp_path):
    (tmp_path / "a.txt").write_text("x y\n<dbl> <int>\n1.5 2\n2.5 7\n3.5 4\n", "utf-8")
    table = cl.read_table(tmp_path / "a.txt")
    assert (table.columns, table.values.tolist()) == (("x", "y"), [[1.5, 2], [2.5, 7], [3.5, 4]])
