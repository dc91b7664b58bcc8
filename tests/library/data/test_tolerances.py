"""Each tolerance of the data's checks, from just inside it and from just outside."""

import warnings

import numpy as np
import pytest

import clusterlab as cl
from clusterlab.data.reader import decoding
from clusterlab.data.reader.code_pages import Candidate


def warns(function, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        function(*arguments, **options)
    return bool(caught)


@pytest.mark.parametrize(("label", "due"), [("Total", 3000), ("Mean", 1000)])
@pytest.mark.parametrize(
    ("error", "left_out"), [(0.004, True), (-0.004, True), (0.006, False), (-0.006, False)]
)
def test_a_summary_may_be_half_a_per_cent_out(read, label, due, error, left_out):
    table = read(f"n,a\nu,700\nv,1100\nw,1200\n{label},{round(due * (1 + error))}\n")
    assert (label not in table.rows) == left_out
    assert ("Left out" if left_out else "Kept") in " ".join(table.notes)


@pytest.mark.parametrize(
    ("last", "noted"), [("3012,598", True), ("3018,604", False), ("3000,5", False)]
)
def test_a_row_with_no_label_looks_like_totals_if_two_columns_add_up(read, last, noted):
    table = read(f"n,a,b\nu,700,100\nv,1100,200\nw,1200,300\nx,{last}\n")
    assert ("looks like totals" in " ".join(table.notes)) == noted


def test_eight_rows_of_summaries_are_left_out(read):
    summaries = "Total,6\nMean,2\nMedian,2\nMin,1\nMax,3\nVariance,1\nSD,1\nSum,6\n"
    assert read(f"n,a\nu,1\nv,2\nw,3\n{summaries}").rows == ("u", "v", "w")


@pytest.mark.parametrize(("error", "accepted"), [(0.5e-7, True), (2e-7, False)])
def test_distances_may_be_out_by_a_ten_millionth(error, accepted):
    D = np.array([[0, 600, 1000], [600, 0, 700], [1000, 700, 0.0]])
    D[1, 0] += 1000 * error
    assert warns(cl.lloyd, D, 2) == accepted  # since it looks like distances
    if accepted:
        cl.agglomerate(distances=D)
    else:
        with pytest.raises(ValueError, match="symmetric"):
            cl.agglomerate(distances=D)


@pytest.mark.parametrize(("ratio", "dropped"), [(0.5e-5, True), (2e-5, False)])
def test_whiten_drops_a_direction_below_a_hundred_thousandth_of_the_variance(ratio, dropped):
    along, across = np.array([1, 1, -1, -1]), ratio**0.5 * np.array([1, -1, 1, -1])
    assert warns(cl.whiten, np.column_stack([along + across, along - across])) == dropped


@pytest.mark.parametrize(
    ("other", "constant"), [(1.50000000000001, True), (1.50000000000003, False)]
)
def test_a_column_is_constant_up_to_its_fifteenth_digit(other, constant):
    assert cl.standardise([1.5, other]).tolist() == ([0, 0] if constant else [-1, 1])


@pytest.mark.parametrize("like", [[-1.001, 1.001], [-0.999, 1.001]])
def test_like_that_is_only_nearly_standard_gets_no_warning(like):
    assert warns(cl.standardise, [5], like=[-1, 1])
    assert not warns(cl.standardise, [5], like=like)


@pytest.mark.parametrize(("gaps", "noted"), [(2, True), (3, False)])
def test_a_column_counts_the_rows_if_nine_steps_in_ten_are_one(read, gaps, noted):
    counts = np.cumsum([1] + [2] * gaps + [1] * (20 - gaps))
    table = read("a,b\n" + "".join(f"{count},0.5\n" for count in counts))
    assert ("count the rows" in " ".join(table.notes)) == noted


@pytest.mark.parametrize(
    ("words", "numbers", "slips"), [(3, 5, True), (4, 39, False), (4, 40, True)]
)
def test_a_few_words_among_numbers_are_slips_and_more_make_text(read, words, numbers, slips):
    cells = [*range(numbers), *["cat", "dog", "hen", "owl"][:words]]
    text = "a,b\n" + "".join(f"0.5,{cell}\n" for cell in cells)
    if slips:
        with pytest.raises(ValueError, match="'cat'"):
            read(text)
    else:
        assert list(read(text).texts) == ["b"]


@pytest.mark.parametrize(
    ("kinds", "rows", "groups"), [(30, 90, True), (31, 93, False), (6, 9, True), (7, 10, False)]
)
def test_text_gives_groups_only_if_it_has_few_kinds(read, kinds, rows, groups):
    table = read("a,kind\n" + "".join(f"0.5,kind {i % kinds}\n" for i in range(rows)))
    assert (table.groups is not None) == groups


@pytest.mark.parametrize(
    ("letters", "lead", "sure"), [(100, 0.11, True), (99, 0.11, False), (100, 0.09, False)]
)
def test_an_encoding_is_trusted_with_enough_text_and_a_clear_lead(letters, lead, sure, monkeypatch):
    monkeypatch.setattr(decoding, "merit", lambda found: lead if found.encoding == "cp1251" else 0)
    found = [Candidate("cp1251", ["ж" * letters]), Candidate("cp1253", ["ζ" * letters])]
    assert decoding._is_sure(found) == sure
