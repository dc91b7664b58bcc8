"""What is passed in place of a table gets advice, wherever it is passed."""

import inspect
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import clusterlab as cl
import clusterlab_widgets as cw

OTHER_ARGUMENTS = {"k": 2, "labels": [0, 1, 1], "method": "points", "eps": 1.0}
PUBLIC = {name: getattr(module, name) for module in (cl, cw) for name in module.__all__}
DOORS = [
    (name, argument)
    for name, thing in PUBLIC.items()
    if callable(thing)
    for argument in inspect.signature(thing).parameters
    if argument in ("X", "data", "distances", "like") or (name, argument) == ("Table", "values")
]
ADVICE = [
    ("data.csv", "cl.read_table('data.csv')"),
    (Path("data.csv"), "cl.read_table('data.csv')"),
    ("iris", "cl.load('iris')"),
    (sparse.csr_matrix(np.eye(3)), ".toarray()"),
    (sparse.coo_array(np.eye(3)), ".toarray()"),
    (sparse.dok_array(np.eye(3)), ".toarray()"),
]


@pytest.mark.parametrize(("name", "argument"), DOORS)
def test_a_file_name_or_a_sparse_matrix_gets_advice(name, argument):
    parameters = inspect.signature(PUBLIC[name]).parameters
    others = {
        key: value
        for key, value in OTHER_ARGUMENTS.items()
        if key in parameters
        and (parameters[key].default is inspect.Parameter.empty or "silh" in name or key == "eps")
    }
    if argument == "like":
        others["X"] = np.eye(3)
    for wrong, advice in ADVICE:
        if name == "Workbench" and "read_table" in advice:  # it reads files itself
            continue
        with pytest.raises(TypeError, match=re.escape(advice)):
            list(PUBLIC[name](**{argument: wrong}, **others))


@pytest.mark.parametrize(
    "key",
    [["a", "b"], ("a", "b"), np.array(["a", "b"]), pd.Index(["a", "b"]), np.s_[:, ["a", "b"]]],
)
def test_several_names_in_brackets_point_to_select(key):
    with pytest.raises(TypeError, match=re.escape("table.select('a', 'b')")):
        cl.Table([[1, 2]], ["a", "b"])[key]


def test_numbers_and_masks_in_brackets_still_index_the_values():
    table = cl.Table([[1, 2], [3, 4]])
    assert table[[1], 0].tolist() == table[table["x"] > 1, 0].tolist() == [3]


@pytest.mark.parametrize(
    "call",
    [cl.inertia, cl.dispersion, lambda X, labels: cw.KMeansStepper(X, 2, labels=labels)],
)
def test_where_every_point_needs_a_cluster_noise_is_explained(call):
    with pytest.raises(ValueError, match=r"Point 2 has the label -1, which marks noise.*>= 0"):
        call([0, 1, 2], [0, 1, -1])
