"""Reading a long file in NumPy gives what the plain loop gives, errors and notes included."""

import random

import numpy as np
import pandas as pd
import pytest

import clusterlab as cl
from clusterlab.data.reader import bulk, bulk_columns

KINDS = [
    lambda r: str(r.randint(-50, 5000)),
    lambda r: f"{r.gauss(0, 50):.2f}",
    lambda r: f"{r.gauss(0, 2):.3f}",
    lambda r: f"{r.uniform(1, 900):.3f}",
    lambda r: repr(r.gauss(0, 1) * 10.0 ** r.randint(-30, 30)),
    lambda r: f"{r.gauss(0, 1):.18e}",
    lambda r: f"{r.random():.14f}",
    lambda r: f"{r.randint(0, 99):03}",
    lambda r: str(r.getrandbits(70)),
    lambda r: r.choice(["Sète", "Nice", "北京", "a b", "'=1", 'say "x"', "x,y;z"]),
    lambda r: f"n{r.getrandbits(40)}",
]
ODD_CELLS = [
    *("", " ", "NA", "-", ".", "#DIV/0!", "abs", "-999", "-0", "-0.0", "+.5", "5.", "5,", ",5"),
    *("1,234", "1.234", "0,125", "1 234", "1,234.5", "1e", "1e400", "inf", "+nan", "1_0", "--1"),
    *(" 7 ", "\xa07", "７", "−3", "3 kg", "2.5 b", "1.2.3", "2020-01-01", "9" * 40, "a\nb", "\t"),
]
ODD_LINES = ["", "  ", "---", "Source: us", "1", '5" disk', '"open', "\x1a", "\x1b[1m", "```"]


def drawn(r):
    """Return a text with a few blemishes, and options to read it with."""
    separator, mark = r.choice([",.", ";,", ";.", "\t.", "\t,", " .", "|."])
    kinds, always = r.choices(KINDS, k=r.randint(1, 5)), r.random() < 0.15
    rows = [[kind(r).replace(".", mark) for kind in kinds] for _ in range(r.randint(30, 160))]
    for _ in range(r.choice([0, 0, 1, 2, 5])):
        r.choice(rows)[r.randrange(len(kinds))] = r.choice(ODD_CELLS[: r.choice([10, 99])])
    names = [f"x{j}" for j in range(len(kinds))]
    if r.random() < 0.4:
        rows = [[str(i), *row] for i, row in enumerate(rows)]
        names = r.choice([[], [""], ["id"], ["Kunde"]]) + names
        if r.random() < 0.2:
            rows.append(["Total", *rows[0][1:]])

    def written(cell):
        quote = always or any(char in cell for char in (separator, '"', "\n"))
        return '"' + cell.replace('"', '""') + '"' if quote else cell

    end = separator * r.choice([0, 0, 0, 0, 1, 2])
    lines = [separator.join(map(written, row)) + end for row in [names] * r.randint(0, 1) + rows]
    for _ in range(r.choice([0, 0, 0, 1, 2])):
        odd = r.choice([*ODD_LINES, separator * len(kinds), lines[5] + separator + "1"])
        lines.insert(r.choice([0, len(lines), r.randrange(len(lines))]), odd)
    options = {"missing": ["abs", "-999"], "skip": [3, 20], "decimal": r.choice(".,"), "footer": 2}
    options |= {"text": "x0", "header": 1, "separator": separator}
    newline = r.choice(["\n", "\r\n"])
    text = newline.join(lines) + newline * r.randint(0, 1)
    return text, {key: value for key, value in options.items() if r.random() < 0.12}


def outcome(read, text, options):
    try:
        table = read(text, **options)
    except ValueError as error:
        return str(error)
    texts = {title: cells.tolist() for title, cells in table.texts.items()}
    return table.values.tobytes(), table.columns, table.rows, table.named, texts, table.notes


@pytest.fixture
def parsed(monkeypatch):
    """The sizes of the blocks that NumPy has parsed."""
    sizes, parse = [], bulk_columns._parsed
    monkeypatch.setattr(bulk_columns, "_parsed", lambda a, b: sizes.append(len(a)) or parse(a, b))
    return sizes


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_the_fast_path_equals_the_plain_one(read, monkeypatch, parsed, seed):
    r, taken = random.Random(seed), 0
    monkeypatch.setattr(bulk, "BLOCK_BYTES", 700)
    monkeypatch.setattr(bulk, "BLOCK_CELLS", 37)
    for _ in range(60):
        text, options = drawn(r)
        monkeypatch.setattr(bulk, "FEWEST_LINES", 10**9)
        parsed.clear()
        plain = outcome(read, text, options)
        assert not parsed
        monkeypatch.setattr(bulk, "FEWEST_LINES", 0)
        assert outcome(read, text, options) == plain, (text, options)
        taken += bool(parsed)
    assert taken >= 25


@pytest.mark.parametrize("dialect", [{}, {"sep": ";", "decimal": ","}, {"quoting": 1}])
def test_a_long_file_gives_back_the_very_numbers_that_pandas_wrote(tmp_path, parsed, dialect):
    rng = np.random.default_rng(0)
    values = rng.normal(0, 100, (20_000, 3))
    values[:, 1] = values[:, 1].round(4)
    values[rng.random(len(values)) < 0.1, 2] = np.nan
    frame = pd.DataFrame(values, columns=list("abc")).assign(town=["Sète", "a, b"] * 10_000)
    frame.to_csv(tmp_path / "a.csv", **dialect)
    table = cl.read_table(tmp_path / "a.csv")
    np.testing.assert_array_equal(table.values, values)
    assert table.groups.tolist() == frame["town"].tolist()
    assert sum(parsed) == np.isfinite(values).sum()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("1.5,abs", "Line 2501, column 'b' holds 'abs'"),
        ("1.5,2,3", "Line 2501 has 3 cells"),
        ('"1,5",2', "Line 2501, column 'a' holds '1,5'"),
    ],
)
def test_one_bad_row_far_from_the_sample_is_named(read, line, words):
    lines = ["a,b", *["1.5,2"] * 5000]
    lines[2500] = line
    with pytest.raises(ValueError, match=words):
        read("\n".join(lines))
