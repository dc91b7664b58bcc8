"""Tables as students bring them: files from offices and other programs, and DataFrames."""

from datetime import date, datetime
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import clusterlab as cl

TABLES = Path(__file__).with_name("tables")
SHOPS = "Shops food|Shops other|Staff food|Staff other"
FILES = {
    # name: (columns, number of rows, the last row, words of a note)
    "counter_column.csv": ("Kunde|Alter|Umsatz", 12, [12, 63, 89], "table.drop('Kunde')"),
    "header_numbered_row.xlsx": ("Income|Jobs|Rain", 4, [180, 190, 950], "numbers the columns"),
    "side_legend.xlsx": ("a|b", 6, [9, 9], "Read as text"),
    "fuente.csv": ("a|b", 4, [2.5, 8], "'Fuente: oficina'"),
    "two_row_header.xlsx": (SHOPS, 4, [8, 9, 95, 85], "rows 1 and 2"),
    "two_row_header_mixed.xlsx": ("Area|Age young|Age old|Rain", 4, [18, 19, 95, 85], "Joined"),
    "double_tab.txt": ("column 1|column 2|column 3|column 4", 5, [5.4, 6.6, 7.4, 2], "line 2"),
    "flags.tsv": ("2019|2020|2021", 6, [16.5, 26.5, 36.5], "flag some of them: 'b'"),
    "cp1250.csv": ("ludność|płaca", 4, [640, 6.4], "Łódź"),
    "class_numeric.arff": ("width|height|class", 4, [5.6, 6.4, 3], "@attribute"),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_is_read_with_a_note(name):
    table, (columns, n, last, note) = cl.read_table(TABLES / name), FILES[name]
    assert ("|".join(table.columns), len(table), table[-1].tolist()) == (columns, n, last)
    assert note in " ".join(table.notes)
    assert table.groups is None
    assert np.isfinite(table.values).all()


def test_the_categories_of_an_arff_file_are_its_groups(read):
    table = cl.read_table(TABLES / "class_refused.arff")
    assert (table.columns, table.groups.tolist()) == (("width", "height"), list("1122"))
    head = "@RELATION r\n@ATTRIBUTE town STRING\n@ATTRIBUTE 'rain, mm' REAL\n@DATA\n"
    table = read(head + "'Nice, port',1.5\n% a comment\nLyon,?\nPau,2\n")
    assert (table.rows, table.columns) == (("Nice, port", "Lyon", "Pau"), ("rain, mm",))
    with pytest.raises(ValueError, match="Line 5 is in the sparse form"):
        read(head + "{1 2.5}\n")


@pytest.mark.parametrize(
    ("text", "columns", "n"),
    [
        ("a,b,c\n1,2,3\n4,5,6\n7,8,9\n", "a|b|c", 3),
        ("n,a,b,c\nA,1,2,3\nB,4,5,6\nC,7,8,9\n", "a|b|c", 3),
        ("Shops,,\nn,a,b\nu,1,2\nv,3,4\n", "a|b", 2),
        (",Shops,\nn,a,b\nu,1,2\nv,3,4\n", "a|b", 2),
        ("n,a,b\nu,1,2\nv,3,4\nNew South Wales,,\n", "a|b", 3),
        ("n,a,b\nUS: Ohio,1,2\nUS: Utah,3,4\nUS: Iowa,,\n", "a|b", 3),
        ("n,a,b\nu,1,2\nv,3,4\n来源：统计局,,\n", "a|b", 2),
        ("n,a,b\nu,1,2\nv,3,4\nAlle Angaben sind ohne Gewähr,,\n", "a|b", 2),
        ("a,room\n1,12 b\n2,14 c\n3,15 d\n", "a", 3),
        ("n,a,b,,,\nu,1,2,,mean,2.5\nv,3,4,,,\nw,5,6,,,\nx,1,1,,,\n", "a|b", 4),
        ("geo\t2019\t2020\nu\t1 p\t: c\nv\t3 ep\t4\nw\t5\t6\n", "2019|2020", 3),
        (",S,S,T,T\nn,a,b,a,b\nu,1,2,3,4\nv,5,6,7,9\n", "S a|S b|T a|T b", 2),
    ],
)
def test_each_rule_takes_its_own_kind_and_no_look_alike(read, text, columns, n):
    table = read(text)
    assert ("|".join(table.columns), len(table)) == (columns, n)


def test_a_row_that_may_number_the_columns_is_kept_with_a_note(read):
    table = read("a,b,c\n1,2,3\n40,50,60\n70,80,90\n45,55,65\n")
    assert len(table) == 4
    assert "Kept line 2, though it may only number the columns" in repr(table)


def test_a_short_file_in_another_script_shows_what_each_encoding_gives():
    with pytest.raises(ValueError, match="""encoding="gb18030" gives '城市, 收入, 支出'"""):
        cl.read_table(TABLES / "gbk.csv")
    assert cl.read_table(TABLES / "gbk.csv", encoding="gb18030").rows[0] == "北京"


RUSSIAN = "Москва Новосибирск Екатеринбург Казань Челябинск Самара Ростов Красноярск Воронеж Пермь"


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (f"{RUSSIAN} Волгоград Краснодар Саратов Тюмень Тольятти", "cp1251"),
        ("Gabès Sète Béziers", "mac_roman"),
        ("Søren Zoë Muñoz Þór JanŠimek Œuvre", "cp1252"),
        ("m³ £m l´eau 5×3", "cp1252"),
    ],
)
def test_an_old_encoding_is_read_rightly(read, names, encoding):
    text = "n;a\n" + "".join(f"{name};7\n" for name in names.split())
    assert read(text.encode(encoding)).rows == tuple(names.split())


@pytest.mark.parametrize(
    ("names", "encoding"),
    [("Plzeň Třebíč", "cp1250"), ("İstanbul Muğla", "cp1254"), ("Gabès Sète", "cp850")],
)
def test_a_doubtful_encoding_is_offered_in_the_note(read, names, encoding):
    text = "n;a\n" + "".join(f"{name};7\n" for name in names.split())
    assert f"""encoding="{encoding}" gives '{names.replace(" ", ", ")}'""" in repr(
        read(text.encode(encoding))
    )


def test_the_column_that_leaves_no_full_row_is_named():
    table = cl.read_table(TABLES / "no_full_row.csv")
    for step in (cl.standardise, lambda rows: cl.lloyd(rows, 2)):
        with pytest.raises(ValueError, match=r"'c' has no value in 4 of the 5 rows.*drop\('c'\)"):
            step(table.complete())


def test_shares_that_sum_to_100_up_to_rounding_make_a_constant_column():
    assert not cl.standardise(cl.read_table(TABLES / "shares_sum.csv"))["sum"].any()


def test_means_leave_out_missing_values_as_pandas_does():
    table, labels = cl.Table([[1, 2], [3, None], [5, None], [7, None]]), [0, 0, 1, 1]
    means = table.means(labels)
    np.testing.assert_array_equal(means, table.to_pandas().groupby(np.array(labels)).mean())
    assert means.notes == ("The means leave out missing values: 3 in 'y'.",)


@pytest.mark.parametrize("library", [pd, pl], ids=["pandas", "polars"])
def test_a_frame_is_read_as_its_file_is(read, library):
    columns = {
        "town": ["Pau", "Nice", "Metz", "Sète"],
        "day": [date(2020, 1, day) for day in (1, 2, 3, 4)],
        "rain": [1.5, None, 3.0, 4.0],
        "at": [datetime(2020, 1, 1, hour) for hour in (1, 2, 3, 4)],
        "coast": ["no", "yes", "no", "yes"],
    }
    table, saved = (
        cl.Table(library.DataFrame(columns)),
        read(pd.DataFrame(columns).to_csv(index=False)),
    )
    assert (table.rows, table.columns) == (saved.rows, saved.columns) == (table.rows, ("rain",))
    np.testing.assert_array_equal(table, saved)
    assert {t: c.tolist() for t, c in table.texts.items()} == {
        t: c.tolist() for t, c in saved.texts.items()
    }
    assert table.groups.tolist() == columns["coast"]
    assert "Read as text, not as numbers: 'day', 'at' and 'coast'" in repr(table)


def test_a_frame_s_stray_word_is_named_and_its_dates_are_never_numbers():
    with pytest.raises(ValueError, match=r"row 1, column 0 \('a'\) holds 'abs'"):
        cl.Table(pd.DataFrame({"a": [1, "abs", 3]}))
    with pytest.raises(TypeError, match=r"'day' holds dates.*cl\.Table"):
        cl.lloyd(pl.DataFrame({"day": [date(2020, 1, 1), date(2021, 1, 1)], "x": [1.0, 2]}), 2)
