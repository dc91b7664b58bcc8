from datetime import date

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab_widgets.player.layers import MUTED, Texts
from clusterlab_widgets.workbench.recipe import METHODS, SCALINGS
from support import ROOT
from support.gestures import control, layers, use

TABLES = ROOT / "tests/library/data/tables"
FILE = "n;a;b;kind\nu;1,5;10;x\nv;2,5;abs;x\nw;11;30;y\n=1+1;13;50;y\nz;0,5;20;x\n"


def upload(bench, text, name="l'essai.csv"):
    content = text.encode("cp1252")
    for start in range(0, len(content), 20):
        about = {"name": name, "size": len(content), "start": start}
        bench._guarded(lambda a=about: bench._upload.receive(a, content[a["start"] :][:20]))


def repeated(bench, **names):
    exec(bench.code, {"cl": cl}, names)
    return names["labels"].tolist()


@pytest.mark.parametrize("scaling", SCALINGS)
def test_the_code_shown_repeats_dbscan(scaling):
    bench = cw.Workbench(scaling=scaling)
    for label, value in [("Method", "dbscan"), ("min_points", 8), ("eps", "0,45"), ("eps", "")]:
        use(bench, label, value)
        assert repeated(bench) == bench.labels.tolist()
    assert "min_points=8" in bench.code
    assert control(bench, "k").layout.display == "none"


def test_noise_is_grey_and_has_a_column_in_the_tables_and_a_label_in_the_file(tmp_path):
    table = cl.Table([0, 1, 2, 50, 10, 11, 12], groups=list("aaaabbb"))
    bench = cw.Workbench(table, scaling="raw", method="dbscan", eps=1, min_points=2)
    assert "6 rows in 2 clusters, and leaves 1 row as noise" in bench.caption
    assert layers(bench, key="points")[0].colour[3] == MUTED
    means, counts = (layers(bench, Texts, panel) for panel in (1, 2))
    assert [layer.texts for layer in means[:2]] == [["noise"], ["3", "3", "1", "1", "11", "50"]]
    assert counts[1].texts == ["3", "0", "1", "0", "3", "0"]
    saved = pd.read_csv(bench.save_csv(tmp_path / "a.csv"))
    assert saved["class"].tolist() == [0, 0, 0, -1, 1, 1, 1]


@pytest.mark.parametrize(
    ("eps", "min_points", "words"),
    [
        ("0.001", 5, "Every row is noise"),
        ("0.001", 1, "the 12 largest clusters"),
        ("wide", 5, "eps must be a number, such as 0.5"),
        ("-1", 5, "above 0"),
    ],
)
def test_a_poor_eps_is_explained(eps, min_points, words):
    bench = cw.Workbench(method="dbscan", min_points=min_points)
    use(bench, "eps", eps)
    assert words in bench.caption
    assert bench.figure().get_size_inches().all()


def test_a_collapsed_gaussian_is_reported_under_the_picture():
    assert "has collapsed" in cw.Workbench([0, 1, 2, 3, 50], k=2, method="mixture").caption


@pytest.mark.slow
@pytest.mark.parametrize("method", [name for name in METHODS if name != "dbscan"])
@pytest.mark.parametrize("scaling", SCALINGS)
def test_the_code_shown_repeats_the_clicks(method, scaling):
    bench = cw.Workbench()
    for label, value in [
        ("k", 4),
        ("Method", method),
        ("Scaling", scaling),
        ("bill_depth_mm", False),
    ]:
        use(bench, label, value)
    assert repeated(bench) == bench.labels.tolist()
    assert len(set(bench.labels)) == 4


def test_profiles_and_crossings_are_those_of_pandas():
    bench = cw.Workbench(cl.load("penguins"), columns=["flipper_length_mm", "body_mass_g"])
    use(bench, "Known groups", "island")
    frame = pd.DataFrame(bench.kept.values)
    means, counts = (layers(bench, Texts, panel)[0].texts for panel in (1, 2))
    shown = [float(text.replace(",", "")) for text in means[3:]]
    assert shown == pytest.approx(frame.groupby(bench.labels).mean().T.values.ravel(), abs=0.5)
    crossed = pd.crosstab(bench.kept["island"], bench.labels)
    assert list(map(int, counts)) == crossed.values.ravel().tolist()


def test_an_upload_is_mended_clustered_and_saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    bench = cw.Workbench(k=2)
    upload(bench, FILE)
    assert "Line 3, column" in bench._notes.value
    assert bench.table.name == "penguins"
    use(bench, "Also missing", "abs; ?")
    assert "known groups is 1.00. Left out for a missing value: 1 row." in bench.caption
    (tmp_path / "l'essai.csv").write_text(FILE)
    assert repeated(bench) == bench.labels.tolist()

    (tmp_path / "l_essai-classes.csv").write_text("mine")
    use(bench, "Save CSV")
    assert (tmp_path / "l_essai-classes.csv").read_text() == "mine"
    saved = pd.read_csv(tmp_path / "l_essai-classes-2.csv", sep=";", decimal=",")
    assert saved["n"].tolist() == ["u", "v", "w", "'=1+1", "z"]
    np.testing.assert_array_equal(saved["class"], np.insert(bench.labels * 1.0, 1, np.nan))
    assert cw.Workbench("l_essai-classes-2.csv").kept.columns == ("a", "b")


def test_settings_that_give_no_clusters_say_why_and_can_be_left():
    bench = cw.Workbench(cl.Table([[0, 1], [0, None], [5, None]]), k=2)
    assert "too few for k = 2" in bench.caption
    assert control(bench, "Save CSV").disabled
    assert bench.figure()
    use(bench, "y", False)
    assert repeated(bench, your_table=bench.table) == bench.labels.tolist()
    use(bench, "k", 3)
    assert "only 2 distinct points" in bench.caption
    use(bench, "x", False)
    assert "at least one column" in bench.caption


def test_it_warns_of_a_column_or_a_row_that_decides_alone(tmp_path):
    assert "body_mass_g holds over 90%" in cw.Workbench(scaling="raw").caption
    table = cl.read_table(cl.example_file(tmp_path / "m.csv"), missing="non mesuré")
    assert "holds only row 77." in cw.Workbench(table).caption


def test_limits_are_stated():
    with pytest.raises(ValueError, match="200 columns"):
        cw.Workbench(np.ones((3, 201)))
    with pytest.raises(ValueError, match="limit is 200 MB"):
        cw.Workbench()._upload.receive({"name": "a", "size": 10**9, "start": 0}, b"")


@pytest.mark.parametrize("scaling", SCALINGS)
def test_distances_taken_as_points_get_one_warning_which_stays_in_view(scaling):
    with pytest.warns(UserWarning, match="table of distances") as caught:
        bench = cw.Workbench(cl.load("eurodist"), scaling=scaling, method="kmedians")
    assert [each.filename for each in caught] == [__file__]
    for label, value in [("Method", "ward"), ("Rome", False)]:
        use(bench, label, value)
        assert str(caught[0].message) in bench.caption


def test_an_uploaded_table_of_distances_is_noticed_in_the_widget():
    bench = cw.Workbench()
    upload(bench, "town;a;b;c\na;0;3;4\nb;3;0;5\nc;4;5;0\n")
    assert "table of distances" in bench.caption
    upload(bench, FILE.replace("abs", "7"))
    assert "table of distances" not in bench.caption


@pytest.mark.parametrize("method", ["average", "complete", "single", "ward"])
def test_distances_are_clustered_as_scipy_does(method):
    roads = cl.load("eurodist")
    bench = cw.Workbench(roads, k=4)
    assert len(control(bench, "Method").options) == 5
    use(bench, "Method", method)
    theirs = fcluster(linkage(squareform(roads.values), method), 4, "maxclust")
    assert cl.adjusted_rand(theirs, bench.labels) == 1
    assert repeated(bench) == bench.labels.tolist()
    use(bench, "Rows hold", False)
    assert len(control(bench, "Method").options) == len(METHODS)
    assert "treated as points" in bench.caption


@pytest.mark.parametrize("name", ["lower_triangle.txt", "lower_triangle.csv", "dash_diagonal.csv"])
def test_a_file_of_distances_is_recognised(name):
    bench = cw.Workbench(TABLES / name, k=2)
    assert "read_distances" in bench.code
    assert repeated(bench) == bench.labels.tolist() == [0, 0, 1, 1]
    assert layers(bench, Texts, 1)[0].texts == ["2", "2", "3", "7.5", "7.5", "2"]
    use(bench, "k", 5)
    assert "Choose k ≤ 4" in bench.caption


def test_a_column_that_counts_the_rows_starts_switched_off():
    assert cw.Workbench(TABLES / "counter_column.csv").kept.columns == ("Alter", "Umsatz")


def test_the_column_that_empties_the_table_is_named():
    caption = cw.Workbench(TABLES / "no_full_row.csv").caption
    assert "Column 'c' has no value in 4 of the 5 rows" in caption
    assert "ower k" not in caption


def test_the_encoding_the_header_and_the_names_can_be_corrected(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    content = (TABLES / "gbk.csv").read_bytes()
    (tmp_path / "a.csv").write_bytes(content)
    bench = cw.Workbench(k=2)
    bench._guarded(lambda: bench._receive("a.csv", content))
    assert ("城市, 收入, 支出 (Simplified Chinese)", "gb18030") in control(
        bench, "Encoding"
    ).options
    use(bench, "Encoding", "gb18030")
    assert bench.table.rows[0] == "北京"
    use(bench, "Row names", "收入")
    assert (bench.table.rows[0], bench.table.columns) == ("10.5", ("支出",))
    use(bench, "Header", 2)
    assert (bench.table.rows[0], bench.table.columns) == ("上海", ("10.5", "20.5"))
    use(bench, "Row names", False)
    assert "encoding='gb18030', header=2, names=False" in bench.code
    assert repeated(bench) == bench.labels.tolist()
    upload(bench, FILE.replace("abs", "7"))
    assert bench.table.columns == ("a", "b")


@pytest.mark.parametrize("library", [pd, pl], ids=["pandas", "polars"])
def test_a_frame_s_text_and_dates_are_set_aside(library):
    days = [date(2020, 1, day) for day in (1, 9, 2, 8)]
    frame = library.DataFrame({"x": [0, 1, 10, 11], "kind": list("aabb"), "day": days})
    bench = cw.Workbench(frame, k=2)
    assert bench.kept.columns == ("x",)
    assert "known groups is 1.00" in bench.caption
    assert repeated(bench, your_table=frame) == bench.labels.tolist()
