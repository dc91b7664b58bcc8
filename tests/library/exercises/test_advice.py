"""A right answer is accepted in any style, and a wrong one is told what to change."""

import re

import numpy as np
import pytest

import clusterlab as cl
from clusterlab.authoring import FunctionExercise, check_examples, same_partition, to_decimals
from clusterlab.exercises.catalogue import catalogue, find
from clusterlab.exercises.checker.calling import Outcome
from clusterlab.exercises.checker.definition import ValueExercise, apply
from clusterlab.exercises.checker.examining import examine, judge_function
from support.answers import (
    ANSWERS,
    all_inertias,
    barycentres_by_sums,
    labels_after,
    m_step_by_numpy,
    tally,
)


def due(exercise):
    return apply(exercise.solution, exercise.cases_for(0)[0])


def each(kept):
    chosen = {id: exercise for id, exercise in catalogue().items() if kept(exercise)}
    return pytest.mark.parametrize("exercise", chosen.values(), ids=chosen)


every_number = each(lambda e: isinstance(e, ValueExercise) and not isinstance(due(e), str))


def in_a_bare_notebook(body):
    exec(f"def squared_distance(x, y): return {body}", names := {})
    return cl.check("squared-distance", names["squared_distance"]), names


def test_numpy_is_lent_to_a_notebook_that_never_imported_it():
    verdict, names = in_a_bare_notebook("np.sum((x - y) ** 2)")
    assert verdict
    assert "import numpy as np" in verdict.message
    assert "np" not in names
    verdict, _ = in_a_bare_notebook("np.sum(x - y) ** 2")
    assert not verdict
    assert "Square each one first" in verdict.message


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("math.dist(x, y) ** 2", "import math"),
        ("pd.Series(x - y).pow(2).sum()", "import pandas as pd"),
        ("sqrt(sum(x - y))", "import sqrt"),
        ("sum(gaps ** 2)", "run the cell that defines it"),
        ("sum((x - y) ^ 2)", "x ** 2"),
        ("sum(float(a - b) ^ 2 for a, b in zip(x, y))", "x ** 2"),
        ("sum(int(a - b) ^ 2 for a, b in zip(x, y))", "x ** 2"),
        ("list(x) - list(y)", "np.array"),
        ("0 if x == y else 1", "np.array_equal"),
        ("str(sum((x - y) ** 2))", "Leave out the quotes"),
    ],
)
def test_a_beginners_error_says_what_to_change(body, words):
    verdict, _ = in_a_bare_notebook(body)
    assert not verdict
    assert words in verdict.message


def test_a_caret_in_the_cell_of_a_value_is_named():
    def checked(cell):
        names = {"cl": cl, "In": ["", "by_hand = 1 ^ 2", cell, "other = 1 ^ 2"]}
        exec(cell, names)
        return eval('cl.check("inertia-by-hand", by_hand)', names).message

    assert "x ** 2" in checked("by_hand = 3^2 + 7^2")
    assert "x ** 2" not in checked("by_hand = 3**2 + 6**2  # 3^2 + 6^2")


def rounded(value, decimals):
    """Round a result, whose parts may differ in shape."""
    if isinstance(value, tuple):
        return tuple(np.round(part, decimals) for part in value)
    return np.round(value, decimals)


def has_decimals(value):
    parts = value if isinstance(value, tuple) else [value]
    return any(np.any(np.array(part, float) % 1) for part in parts)


@each(
    lambda e: (
        isinstance(e, FunctionExercise)
        and any(has_decimals(e.solution(*case.values())) for case in e.cases_for(0))
    )
)
@pytest.mark.parametrize("decimals", [2, 4])
def test_rounding_inside_a_function_is_named(exercise, decimals):
    verdict = cl.check(exercise.id, lambda *case: rounded(exercise.solution(*case), decimals))
    assert not verdict
    assert "leave out round" in verdict.message


@every_number
def test_numbers_in_quotes_are_named(exercise):
    for answer in (str(due(exercise)), np.array(due(exercise)).astype(str)):
        assert "Leave out the quotes" in cl.check(exercise.id, answer).message


def test_a_comma_inside_a_number_is_named():
    assert "comma" in cl.check("transfer-by-hand", (-4, 83)).message
    assert "comma" in cl.check("stirling-by-hand", (145, 750)).message


@each(lambda e: isinstance(e, ValueExercise))
def test_extra_brackets_do_not_matter(exercise):
    value = np.array(due(exercise))
    for answer in (value[None], value[..., None], [[due(exercise)]]):
        assert cl.check(exercise.id, answer)


def each_part(change, result):
    if isinstance(result, tuple):
        return tuple(change(np.array(part)) for part in result)
    return change(np.array(result))


@each(lambda e: isinstance(e, FunctionExercise))
def test_a_function_may_lose_or_gain_an_axis_of_length_1(exercise):
    cases = exercise.cases_for(0)
    results = [exercise.solution(**case) for case in cases]
    for change in (np.squeeze, lambda array: array[None], lambda array: array[..., None]):
        outcomes = [Outcome("returned", each_part(change, result)) for result in results]
        verdict = judge_function(exercise, outcomes, cases, results)
        assert verdict, verdict


def test_another_shape_gets_a_remark_unless_it_is_only_in_one_column():
    verdict = cl.check("column-means", lambda X: X.mean(axis=0, keepdims=True))
    assert verdict
    assert re.search(r"returns a 1 × (\d) array of numbers, where a list of \1", verdict.message)
    assert "Note" not in cl.check("m-step", m_step_by_numpy()).message


@pytest.mark.parametrize("change", [np.transpose, np.ravel])
def test_longer_axes_may_be_neither_exchanged_nor_joined(change):
    verdict = cl.check("barycentres", lambda *case: change(barycentres_by_sums(*case)))
    assert verdict.status == "wrong"


def test_an_exercise_about_axes_refuses_the_shape_that_it_lists_as_a_mistake():
    def column(x):
        return x[:, None]

    exercise = FunctionExercise(
        id="column",
        title="",
        prompt="",
        solution=column,
        cases=lambda rng: [(rng.random(3),)],
        mistakes={"That is still flat.": lambda x: x},
    )
    assert examine(exercise, column, 0)
    assert "still flat" in examine(exercise, lambda x: x, 0).message


def test_an_item_may_be_given_by_its_full_name():
    assert cl.check("read-the-centres", "Agriculture")
    assert "large in every period" in cl.check("read-the-centres", "defence").message
    assert "row of the cluster" in cl.check("read-the-centres", "debt").message


OPEN_ENDED = ("trap-lloyd", "beat-ward", "make-an-inversion")  # many answers are right


@each(
    lambda e: (
        isinstance(e, ValueExercise) and not isinstance(due(e), str) and e.id not in OPEN_ENDED
    )
)
def test_a_wrong_number_is_told_which_entry_and_which_way(exercise):
    right = np.array(due(exercise), float)
    for i in range(right.size):
        for step, way in [(1000, "too high"), (-1000, "too low")]:
            answer = right.copy()
            answer.flat[i] += step
            message = cl.check(exercise.id, answer).message
            entry = f"{['1st', '2nd', '3rd'][i]} entry" if right.ndim else "answer"
            assert message.startswith(f"The {entry} is {way}.")
            assert not re.search(r"\d(?!st|nd|rd)", message)


def test_one_wrong_sign_is_placed_but_not_given_away():
    message = cl.check("update-by-hand", [0.194, 0.778, 0.222]).message
    assert message.startswith("The 1st entry is too high. The rest is right.")
    assert "sign" not in message


def test_entries_in_any_order_are_named_by_the_students_order():
    judge = to_decimals(2, any_order=True)
    assert judge([15, 7], [7, 14], {}).startswith("The 1st entry is too high.")
    assert judge([14, 20], [7, 14], {}).startswith("The 2nd entry is too high. The rest")


def test_a_wrong_partition_is_told_of_two_points_or_of_its_number_of_clusters():
    assert "1st and 3rd points should be in different" in same_partition(
        [0, 0, 0, 1], [0, 0, 1, 1], {}
    )
    assert "should be more" in same_partition([0, 0], [0, 1], {})


def swaps(centres=slice(None), rows=lambda X, k: X):
    def best_swap(X, given):
        k = len(given)
        starts = [
            np.vstack([given[:c], x, given[c + 1 :]]) for c in range(k)[centres] for x in rows(X, k)
        ]
        return min(cl.lloyd(X, k, init=start).inertia for start in starts)

    return best_swap


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("id", "answer", "words"),
    [
        ("best-swap", swaps(centres=slice(-1)), ""),
        ("best-swap", swaps(rows=lambda X, k: X[:-1]), ""),
        ("best-swap", swaps(rows=lambda X, k: X[:k]), ""),
        ("lloyd-loop", labels_after(20), "no limit"),
        ("lloyd-loop", labels_after(30), "no limit"),
        ("brute-force", lambda X, k: min(1000, *all_inertias(X, k)), "np.inf"),
        ("brute-force", lambda X, k: min(999_999, *all_inertias(X, k)), "np.inf"),
        ("brute-force", lambda X, k: 0, "np.array(labels)"),
        ("goodman-kruskal", tally(lambda d: abs(np.sign(d).sum()) / np.count_nonzero(d)), "high"),
    ],
)
def test_an_answer_that_is_right_only_on_easy_cases_is_refused(id, answer, words, seed):
    verdict = examine(find(id), answer, seed)
    assert verdict.status == "wrong"
    assert words in verdict.message


def test_sorting_the_input_is_right_with_a_remark_unless_the_task_forbids_it():
    def gamma(within, between):
        between.sort()
        return ANSWERS["goodman-kruskal"][0][0](within, between)

    verdict = cl.check("goodman-kruskal", gamma)
    assert verdict
    assert "between.copy()" in verdict.message
    examples = [({"within": np.array([1.0]), "between": np.array([3.0, 2])}, 1)]
    assert check_examples(gamma, examples)
    assert "forbids" in check_examples(gamma, examples, keep_inputs=True).message
