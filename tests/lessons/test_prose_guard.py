"""The guard itself, on small lessons that are written here."""

import pytest

from support.prose import LESSONS, Lesson
from support.prose.claims import audit
from support.prose.guard import Audit


def faults(source, *claims, formulas=(), untied=()):
    return Audit("03-a.md", source).of_everything(claims, formulas, untied).faults


@pytest.mark.parametrize(
    ("written", "right", "wrong"),
    [
        ("8.67", 26 / 3, 8.68),
        ("16", 16, 16.2),
        ("12,881", 12881, 12),
        ("−0.5", -0.5, 0.5),
        ("79%", 0.789, 0.78),
        (r"$-\frac13$", -1 / 3, -0.33),
        (r"$\frac{7}{15}$", 7 / 15, 7),
        ("½", 0.5, 0.51),
    ],
)
def test_a_number_is_compared_as_it_is_written(written, right, wrong):
    source = f"The **result**\nis {written}."
    assert not faults(source, ("result is #", [[right]]))
    (fault,) = faults(source, ("result is #", [[wrong]]))
    assert fault.startswith("03-a.md:2: says ")


@pytest.mark.parametrize(
    "passage",
    [
        "The inertia is 17.",
        "It is 1.",
        "![The inertia is 17.](figure:ch03.a)",
        "| Ward | 17 |",
        "<details><summary>Solution</summary> So $W = 17$.</details>",
        "So $W = 17 n$.",
        "The years up to 1920.",
        "17. That was the inertia.",
        "[17](03-lloyd.ipynb)",
    ],
)
def test_a_number_that_nothing_covers_is_named_with_its_line(passage):
    (fault,) = faults(f"# 3. Title\n\n```python\nx = 17\n```\n\n{passage}\n")
    assert fault.startswith("03-a.md:7: no claim covers")


@pytest.mark.parametrize(
    "passage",
    [
        "See chapters 7 and 8, figure 3.1 and problem 3.5.",
        "Cluster 1 has `k=4`.",
        "MacQueen (1967), and Arthur and Vassilvitskii, 2007).",
        "## Sources\n\nForgy proposed it in 1965.",
        "$x_3^2 + n^3 + (n - 1)/2$",
        "1. One.\n2. Two.",
        "[4. Hartigan](04-hartigan.ipynb)",
    ],
)
def test_what_is_not_a_result_needs_no_claim(passage):
    assert not faults(f"# 3. Title\n\n{passage}\n")


def test_a_claim_covers_only_the_numbers_that_it_computes():
    source = "It falls from 80 to 16. Elsewhere it is 16."
    found = faults(source, ("falls from 80 to #", [[16]]))
    assert [fault.split(",")[0][-9:] for fault in found] == ["covers 80", "covers 16"]


def test_a_phrase_must_occur_and_be_right_everywhere():
    assert "does not say" in faults("No number.", ("it is #", [[16]]))[0]
    assert "says 17" in faults("Here it is 16. There it is 17.", ("it is #", [[16]]))[0]


def test_a_list_is_compared_in_order():
    source = "The points (1, 2) and (3, 4) stay."
    assert not faults(source, ("points (#) stay", [[1, 2, 3, 4]]))
    assert len(faults(source, ("points (#) stay", [[1, 2, 4, 3]]))) == 2


@pytest.mark.parametrize(
    "formula",
    [
        "3^2 + 4^2 = 25",
        r"W = \frac12 \times 4^2 - \frac21 \times 3^2 = 8 - 18 = -10",
        "60/76 = 0.79",
        r"\frac{(1, 1) + (3, 1)}{2} = (2, 1)",
        r"(3, 1) \cdot (1, 2) = 5",
        r"6 \ln 5 = 9.66",
    ],
)
def test_a_written_sum_is_worked_out(formula):
    assert not faults(f"${formula}$")
    assert "the sum is wrong" in faults(f"${formula} \\times 2$")[0]


def test_a_sum_does_not_cover_a_number_that_makes_no_difference_to_it():
    (fault,) = faults(r"$7 \times 0 + 2 = 2$")
    assert "no claim covers 7" in fault


def test_a_formula_is_worked_out_with_the_values_of_its_symbols():
    source, symbols = (
        r"$$\boxed{W = \frac{n_b}{n_b + 1} \lVert x \rVert^2}$$",
        {"n_b": 4, "x": [3, 4]},
    )
    assert not faults(source, formulas=[(r"\boxed", symbols | {"W": 20}, None)])
    assert (
        "formula is wrong" in faults(source, formulas=[(r"\boxed", symbols | {"W": 21}, None)])[0]
    )
    assert "because of 'W'" in faults(source, formulas=[(r"\boxed", symbols, None)])[0]
    assert "has no equation" in faults("$n_b + 1$", formulas=[("n_b", symbols, None)])[0]
    assert "formula is wrong" in faults("$n_b + 1$", formulas=[("n_b", symbols, 6)])[0]


def test_an_untied_number_cannot_change_or_outlive_its_phrase():
    assert not faults("It takes 45 minutes.", untied=["takes 45 minutes"])
    assert len(faults("It takes 46 minutes.", untied=["takes 45 minutes"])) == 2


def test_a_claim_fails_when_its_computation_changes():
    with pytest.raises(AssertionError, match=r"03-lloyd.md:\d+: says 12,881"):
        Lesson("ch03")("the run ends at #", 12_880)


def test_a_new_chapter_is_guarded_before_it_has_any_claims(tmp_path, monkeypatch):
    (file := tmp_path / "99-new.md").write_text("# 99. New\n\nThe inertia is 17.\n", "utf-8")
    monkeypatch.setitem(LESSONS, "ch99", file)
    (fault,) = audit("ch99").faults
    assert fault.startswith("99-new.md:3: no claim covers 17")
