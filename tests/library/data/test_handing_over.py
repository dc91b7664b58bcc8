"""Tables on their way to pandas, to a pickle and to a file."""

import copy
import pickle
import sys

import numpy as np
import pandas as pd
import pytest

import clusterlab as cl

COPIES = [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))]
LINE = cl.Table([0, 2, 50, 10], rows=["a", "b", "c", "d"])


def test_a_frame_has_the_numbers_the_texts_and_the_rows_own_numbers():
    penguins = cl.load("penguins").complete()
    frame = penguins.to_pandas()
    assert list(frame) == [*penguins.columns, "species", "island"]
    assert frame.index[:4].tolist() == [0, 1, 2, 4]
    assert frame["species"].tolist() == penguins.groups.tolist()
    np.testing.assert_array_equal(frame[list(penguins.columns)], penguins)
    frame.iloc[0, 0], frame.iloc[0, -1] = -1, "Elba"
    assert (penguins[0, 0], penguins["island"][0]) == (39.1, "Torgersen")


def test_a_frame_keeps_row_names_and_loses_no_column_to_a_namesake():
    index = cl.load("usarrests").to_pandas().index
    assert (index.name, index[0]) == ("state", "Alabama")
    table = cl.Table([[1, 2, None]] * 2, ["a", "a", "group"], ["r", "r"], ["u", "v"])
    wanted = pd.DataFrame(
        [[1.0, 2.0, np.nan, "u"], [1.0, 2.0, np.nan, "v"]],
        ["r", "r"],
        ["a", "a", "group", "group 2"],
    )
    pd.testing.assert_frame_equal(table.to_pandas(), wanted)


def test_without_pandas_the_error_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        LINE.to_pandas()


@pytest.mark.parametrize("copied", COPIES)
def test_a_copied_table_is_the_same_and_read_only(copied):
    table = cl.load("penguins")
    twin = copied(table)
    pd.testing.assert_frame_equal(twin.to_pandas(), table.to_pandas())
    assert (repr(twin), twin.credit) == (repr(table), table.credit)
    assert not [a for a in (twin.values, twin.groups, *twin.texts.values()) if a.flags.writeable]


@pytest.mark.parametrize("copied", COPIES)
def test_a_copied_contingency_table_keeps_its_names_and_is_read_only(copied):
    twin = copied(cl.contingency(["cat", "cat", "dog"], [5, 0, 0]))
    assert (twin.rows, twin.columns, twin.tolist()) == (
        ("cat", "dog"),
        ("0", "5"),
        [[1, 1], [1, 0]],
    )
    assert not twin.flags.writeable


@pytest.mark.parametrize("name", ["class 0", "cluster 0"])
def test_a_row_of_means_answers_to_both_its_names(name):
    assert LINE.means([0, 0, 1, 1]).without(name).rows == ("cluster 1",)


def test_noise_has_members_and_is_saved_but_has_no_mean(tmp_path):
    labels = [0, 0, -1, 1]
    means = LINE.means(labels)
    assert (means.rows, means.values.tolist()) == (("cluster 0", "cluster 1"), [[1], [10]])
    assert LINE.means([-1] * 4).shape == (0, 1)
    assert LINE.members(labels) == {-1: ["c"], 0: ["a", "b"], 1: ["d"]}
    assert pd.read_csv(LINE.save_csv(tmp_path / "a.csv", labels))["class"].tolist() == labels
