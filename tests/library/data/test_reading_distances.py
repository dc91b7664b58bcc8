"""Tables of distances, in the shapes that atlases, R and spreadsheets give them."""

from pathlib import Path

import numpy as np
import pytest

import clusterlab as cl

TABLES = Path(__file__).with_name("tables")
ROADS = [[0, 3, 8, 9], [3, 0, 6, 7], [8, 6, 0, 2], [9, 7, 2, 0]]
FORMS = {
    "R's dist": "  A B C\nB 3    \nC 8 6  \nD 9 7 2\n",
    "PHYLIP": "4\nA\nB 3\nC 8 6\nD 9 7 2\n",
    "PHYLIP, square": "  4\nA 0 3 8 9\nB 3 0 6 7\nC 8 6 0 2\nD 9 7 2 0\n",
    "upper": ";A;B;C;D\nA;0;3;8;9\nB;;0;6;7\nC;;;0;2\nD;;;;0\n",
    "upper, dashes": "km,A,B,C,D\nA,-,3,8,9\nB,,-,6,7\nC,,,-,2\nD,,,,-\n",
    "upper, no diagonal": ",B,C,D\nA,3,8,9\nB,,6,7\nC,,,2\n",
    "lower, crosses": ",A,B,C,D\nA,x\nB,3,x\nC,8,6,x\nD,9,7,2,x\n",
    "lower, zeros above": ",A,B,C,D\nA,0,0,0,0\nB,3,0,0,0\nC,8,6,0,0\nD,9,7,2,0\n",
    "names above only": "A,B,C,D\n0,3,8,9\n3,0,6,7\n8,6,0,2\n9,7,2,0\n",
    "decimal commas": "A;0\nB;3,0;0\nC;8,0;6,0;0\nD;9,0;7,0;2,0;0\n",
    "title and source": "Roads\n\nA\t0\nB\t3\t0\nC\t8\t6\t0\nD\t9\t7\t2\t0\n\nSource: us\n",
    "a year in the title": "Roads in 2020\n\nA 0\nB 3 0\nC 8 6 0\nD 9 7 2 0\n\nSource: us, 2021\n",
    "a gap": ",A,B,C,D\nA,0,3,,9\nB,3,0,6,7\nC,8,6,0,2\nD,9,7,2,0\n",
}


@pytest.fixture
def distances(tmp_path):
    def distances(text):
        (tmp_path / "d.txt").write_text(text, "utf-8")
        return cl.read_distances(tmp_path / "d.txt")

    return distances


@pytest.mark.parametrize(
    "name",
    ["lower_triangle.txt", "lower_triangle.csv", "dash_diagonal.csv", "square_distances.csv"],
)
def test_four_files_give_one_table(name):
    table = cl.read_distances(TABLES / name)
    assert (table.rows, table.columns, table.values.tolist()) == (*[tuple("ABCD")] * 2, ROADS)


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_each_form_gives_that_table(distances, text):
    table = distances(text)
    assert (table.rows, table.values.tolist()) == (tuple("ABCD"), ROADS)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("0\n3 0\n8 6 0\n9 7 2 0\n", "0123"),
        ("3\n8,6\n9,7,2\n", "0123"),
        ("0,3,8,9\n3,0,6,7\n8,6,0,2\n9,7,2,0\n", "0123"),
        (",1,2,3,4\n1,0,3,8,9\n2,3,0,6,7\n3,8,6,0,2\n4,9,7,2,0\n", "1234"),
        ("  1 2 3\n2 3    \n3 8 6  \n4 9 7 2\n", "1234"),
    ],
)
def test_points_may_have_numbers_for_names_or_no_names(distances, text, rows):
    table = distances(text)
    assert (table.rows, table.values.tolist()) == (tuple(rows), ROADS)


def test_a_saved_table_comes_back(tmp_path):
    roads = cl.load("eurodist")
    table = cl.read_distances(roads.save_csv(tmp_path / "a.csv", decimal=","))
    assert table.rows == roads.rows
    np.testing.assert_array_equal(table, roads)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (",A,B,C\nA,0,1,2\nB,1,0,3\nC,2,4,0\n", "'B' to 'C' is 3, but the way back is 4"),
        (",A,B,C\nA,0,1,\nB,1,0,3\nC,,3,0\n", "'A' to 'C' is missing"),
        ("A 0\nB -1 0\nC 2 3 0\n", "cannot be negative"),
        ("A,0\nB,far,0\nC,2,3,0\n", "Line 2 holds 'far'"),
        ("r,A,B,C\nA,1\nB,0.5,1\nC,0.2,0.3,1\n", "Line 2 has 1 on the diagonal"),
        ("1\n0.5 1\n0.2 0.3 1\n", "similarities"),
        (",B,A,C\nA,0,1,2\nB,1,0,3\nC,2,3,0\n", "same order"),
        ("a,b\n1,2\n3,4\n5,6\n7,8\n", "use read_table"),
        ("a,b\n", "no distances"),
    ],
)
def test_what_is_no_table_of_distances_is_named(distances, text, words):
    with pytest.raises(ValueError, match=f"d.txt: .*{words}"):
        distances(text)
