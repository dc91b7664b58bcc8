import sys
import threading
import time

import pytest

import clusterlab as cl
from clusterlab.exercises import checks_and_hints
from clusterlab.exercises.checker import calling
from support.answers import assign_by_loops


def spins(X, centres):
    while True:
        print("again")


def spins_and_catches(X, centres):
    while True:
        try:
            sum(range(99))
        except Exception:
            continue


@pytest.mark.parametrize("answer", [spins, spins_and_catches])
def test_an_endless_loop_is_stopped_and_harms_no_later_check(answer, monkeypatch, capsys):
    threads = set(threading.enumerate())
    with monkeypatch.context() as patch:
        patch.setattr(calling, "TIME_LIMIT", 0.2)
        verdict = cl.check("assign-points", answer)
    assert verdict.status == "crashed"
    assert "still running" in verdict.message
    assert len(verdict.message) < 2000
    for thread in set(threading.enumerate()) - threads:
        thread.join(5)
        assert not thread.is_alive()
    assert capsys.readouterr().out == ""
    assert cl.check("assign-points", assign_by_loops)


def test_an_answer_that_waits_is_given_up_on(monkeypatch):
    monkeypatch.setattr(calling, "TIME_LIMIT", 0.1)
    assert "still running" in cl.check("assign-points", lambda *_: time.sleep(3)).message


def test_changing_the_input_is_named_and_harms_no_later_check():
    def vandal(X, centres):
        labels = assign_by_loops(X, centres)
        X[:] = 0
        return labels

    verdict = cl.check("assign-points", vandal)
    assert verdict
    assert "changes its input X" in verdict.message
    assert cl.check("assign-points", assign_by_loops)


def test_a_missing_return_is_named_and_what_was_printed_is_shown():
    message = cl.check("assign-points", lambda X, centres: print("here")).message
    assert "returned None" in message
    assert "it printed: here" in message


def test_a_crash_shows_the_learners_own_line():
    def answer(X, centres):
        return X.reshape(7, 7)

    verdict = cl.check("assign-points", answer)
    assert verdict.status == "crashed"
    assert "ValueError" in verdict.message
    assert "return X.reshape(7, 7)" in verdict.message


def recurses(X, centres):
    return recurses(X, centres)


@pytest.mark.parametrize("answer", [recurses, lambda X: 0, lambda *_: sys.exit()])
def test_other_crashes_get_a_verdict(answer):
    assert cl.check("assign-points", answer).status == "crashed"


def test_the_smallest_failing_input_is_shown_with_both_results():
    lines = cl.check("assign-points", lambda X, centres: [0] * len(X)).message.splitlines()
    assert [line.strip() for line in lines[1:]] == [
        "X: [[0], [9], [4]]",
        "centres: [[8], [1]]",
        "it returned: [0, 0, 0]",
        "it should return: [1, 0, 1]",
    ]


def test_an_object_equal_to_everything_is_wrong():
    class Agreeable(float):
        def __eq__(self, other):
            return True

    assert not cl.check("transfer-by-hand", Agreeable())
    assert not cl.check("squared-distance", lambda x, y: Agreeable())


def test_a_wrong_value_does_not_give_the_right_one_away():
    assert "4.8" not in repr(cl.check("transfer-by-hand", -5))


def test_passing_a_result_instead_of_the_function_is_explained():
    assert "without calling it" in cl.check("assign-points", [0, 1]).message


def test_an_errors_text_stays_text():
    def answer(x, y):
        raise ValueError("<img src=x> $a$")

    html = cl.check("squared-distance", answer)._repr_html_()
    assert "<img" not in html
    assert "$a$" not in html


def test_each_call_gives_one_more_hint():
    checks_and_hints._hints_given.clear()
    first, second, third = (cl.hint("barycentres") for _ in range(3))
    assert [text.count("Hint ") for text in (first, second, third)] == [1, 2, 2]
    assert "cl.solution" in second


def test_an_unknown_id_gets_a_suggestion():
    with pytest.raises(ValueError, match="Did you mean 'assign-points'"):
        cl.check("assign_points", None)


def test_the_plain_recursion_is_told_why_it_is_too_slow(monkeypatch):
    def stirling(n, k):
        return int(n == k) if 0 in (n, k) else stirling(n - 1, k - 1) + k * stirling(n - 1, k)

    monkeypatch.setattr(calling, "TIME_LIMIT", 0.3)
    assert "the same entry many times" in cl.check("stirling-triangle", stirling).message
