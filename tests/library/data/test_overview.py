import numpy as np
import pandas as pd
import pytest

import clusterlab as cl
from clusterlab.data.subtotals import subtotal_rows


def clean(n=120, p=4, seed=0):
    values = np.random.default_rng(seed).normal(50, 10, size=(n, p)).round(1)
    return pd.DataFrame(values, columns=[f"c{j}" for j in range(p)])


def read(tmp_path, text, name="t.csv", **choices):
    (tmp_path / name).write_text(text)
    return cl.read_table(tmp_path / name, **choices)


def test_clean_tables_get_no_warning():
    assert not any(cl.overview(cl.load(name)).warnings for name in ("iris", "ruspini", "budget"))
    shapes = [(12, 3), (30, 5), (200, 4), (50, 100), (5000, 10)]
    noisy = [cl.overview(clean(*shape, seed)).warnings for shape in shapes for seed in range(8)]
    assert sum(map(bool, noisy)) <= 1
    assert not cl.overview(np.random.default_rng(0).integers(1, 6, (300, 8))).warnings


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda f: f.assign(pay=np.exp(f.c0 / 10) / 25), ["'pay' is skewed", "np.log."]),
        (lambda f: f.assign(TOWN_KOD=f.index * 7 + 50_000), ["'TOWN_KOD' looks like a code"]),
        (lambda f: f.assign(region=f.index % 4 + 1), ["'region' holds only", "1 to 4"]),
        (lambda f: f.assign(c3=f.c3 * 100), ["'c3' holds over 99%", "standardise"]),
        (lambda f: f.assign(again=f.c1 + 3), ["'again' repeats 'c1'", "drop('again')"]),
        (lambda f: f.assign(all=f.sum(axis=1)), ["'all' is the sum of the other columns"]),
        (lambda f: f.assign(c2=f.c2.mask(f.index == 7, 200)), ["Row 7 alone", "without(7)"]),
        (lambda f: f.assign(c2=f.c2.mask(f.index < 3)), ["'c2'", "3 of the 120 rows"]),
        (lambda f: f.assign(one=5.5), ["'one' is constant"]),
        (lambda f: f.assign(pet=["cat", "dog"] * 60), ["'pet' is text", "gower"]),
        (lambda f: f.assign(remark=f.index.astype(str) + "!"), ["'remark' has a different text"]),
        (lambda f: pd.concat([f, f[-9:].sum().to_frame("East").T]), ["Row 'East' is the sum"]),
    ],
)
def test_each_trap_gets_one_warning_that_names_it(change, words):
    (warning,) = cl.overview(change(clean())).warnings
    assert all(word in warning for word in words)


def test_the_lines_agree_with_pandas_and_scipy():
    from scipy.stats import skew

    frame = cl.load("wholesale").to_pandas()
    lines = cl.overview(frame).to_pandas()
    assert np.allclose(lines["median"], frame.median())
    assert np.allclose(lines["skewness"], skew(frame))
    assert np.allclose(lines["share of inertia"], frame.var() / frame.var().sum())


def test_a_users_text_stays_text():
    frame = clean().assign(**{"<b>$x$": ["<i>", "$y$"] * 60})
    for result in (cl.overview(frame), cl.describe(frame, frame.index % 2)):
        assert not any(map(result._repr_html_().count, ["<b>", "<i>", "$x$", "$y$"]))


@pytest.mark.parametrize("most", [5, 20, 100, 10_000])
def test_rows_rarely_add_up_by_chance(most):
    rng = np.random.default_rng(most)
    tables = [rng.integers(0, most, (n, p)) * 1.0 for n in (8, 60, 900) for p in (2, 3, 8)]
    assert not any(map(subtotal_rows, tables))


def test_subtotals_are_named_when_the_file_is_read(tmp_path):
    rows = "A,11,20\nB,30,5\nC,15,27\nNorth,56,52\nD,4,6\nE,7,3\nSouth,11,9\nAll,67,61\n"
    assert "without('North', 'South', 'All')" in read(tmp_path, f"p,a,b\n{rows}").notes[-1]
    rows = "All,,60,600\nIn,,30,250\nOut,,30,350\n,A,10,100\n,B,20,150\n,C,12,130\n,D,18,220\n"
    table = read(tmp_path, f",,a,b\n{rows}")
    assert "" not in table.rows
    assert "without(0, 1, 2)" in table.notes[-1]


@pytest.mark.parametrize("title", ["TOWN_KOD", "idLesson", "region_code", "ShopID"])
def test_a_code_gets_a_note(tmp_path, title):
    table = read(tmp_path, f"a,{title}\n0.5,22\n0.1,22\n0.7,76\n")
    assert f"may be codes: '{title}'" in table.notes[0]


def test_other_habits_of_published_tables(tmp_path):
    assert read(tmp_path, "p,2019.0,2020.0\nA,1.5,2\nB,4,5\n").columns == ("2019.0", "2020.0")
    assert np.isnan(read(tmp_path, "p,a,b\nA,1.5,2\nB,: @C,5\nC,2,2\n").values).sum() == 1
    with pytest.raises(ValueError, match=r"skip=\[2, 5\]"):
        read(tmp_path, "age,a,b\n,Men,\nx,1,2\ny,3,4\n,Women,\nx,5,6\ny,7,8\n")
    notes = read(tmp_path, "a,b,c,d\n1,2,3,x\n" + "0.1,0.2,0.3,y\n" * 4 + "\n90,80,70,n\n").notes
    assert [note[:11] for note in notes[:2]] == ["Kept line 2", "Kept line 8"]
    head = "@relation r\n@attribute h {u,v}\n@attribute x real\n@attribute class {a,b}\n@data\n"
    table = read(tmp_path, head + "u,1,a\nv,2,a\nu,5,b\nv,6,b\n", "t.arff")
    assert table.groups.tolist() == list("aabb")


@pytest.mark.parametrize("last", ["C", "Max"])
def test_a_total_below_distances_is_no_point(tmp_path, last):
    square = f",A,B,{last}\nA,0,3,8\nB,3,0,6\n{last},8,6,0\n"
    for text in (square, f"{square}Total,11,9,14\n"):
        (tmp_path / "d.csv").write_text(text)
        table = cl.read_distances(tmp_path / "d.csv")
        assert table.rows == ("A", "B", last)
        assert any("sums up" in note for note in table.notes) == ("Total" in text)


def test_a_saved_file_keeps_its_order_and_its_codes(tmp_path):
    table = read(tmp_path, "x,town,zip\n1.5,Ay,0001\n2,Ay,01000\n3,By,12\n").without(2)
    saved = table.save_csv(tmp_path / "out.csv", [0, 1]).read_text("utf-8-sig")
    assert saved.split() == ["x,town,zip,class", "1.5,Ay,0001,0", "2,Ay,01000,1"]
    scaled = cl.standardise(table).save_csv(tmp_path / "scaled.csv").read_text("utf-8-sig")
    assert scaled.split()[1] == "-1,Ay,-1"


def test_a_file_of_text_alone_may_lack_a_header(tmp_path):
    table = read(tmp_path, "y;n;y\nn;n;y\ny;?;n\ny;y;y\n")
    assert (len(table), table["column 2"].tolist()) == (4, ["n", "n", "?", "y"])
    with pytest.raises(ValueError, match="only columns of text"):
        cl.lloyd(table, 2)


@pytest.mark.parametrize(("unit", "function"), [(100, "log1p"), (0.001, "sqrt")])
def test_the_remedy_for_a_skewed_column_with_zeros_works(unit, function):
    column = unit * np.random.default_rng(0).exponential(size=300).round(2) ** 1.5
    column[0] = 0
    assert f"np.{function}" in cl.overview(column).warnings[0]
    assert not cl.overview(getattr(np, function)(column)).warnings


def test_a_column_to_drop_comes_first_and_needs_no_logarithm():
    pay = np.exp(clean().c0 / 10) / 25
    drop, skew = cl.overview(clean().assign(pay=pay, again=pay + 1)).warnings
    assert "drop('again')" in drop
    assert skew.startswith("Column 'pay' is skewed")
