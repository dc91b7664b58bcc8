"""Exercises done one after another in one notebook, each answer calling the earlier ones."""

from functools import cache
from itertools import product

import pytest

import clusterlab as cl
from clusterlab.exercises.catalogue import find
from clusterlab.exercises.checker import calling

IMPORTS = "import numpy as np\nimport pandas as pd\nimport clusterlab as cl"

# The accepted answers to each exercise that a later one builds on: the bodies, by style.
EARLIER = {
    "distances-to-point": {
        "loops": "return [sum((a - b) ** 2 for a, b in zip(x, point)) for x in X]",
        "pandas": "return ((pd.DataFrame(X) - point) ** 2).sum(axis=1)",
    },
    "within-inertia": {
        "masks": """
            clusters = [X[labels == c] for c in range(max(labels) + 1)]
            return sum(((m - m.mean(axis=0)) ** 2).sum() for m in clusters)""",
        "methods": """
            clusters = [X[labels == c] for c in range(labels.max() + 1)]
            return sum(len(m) * m.var(axis=0).sum() for m in clusters)""",
        "variances": """
            clusters = [X[labels == c] for c in set(labels)]
            return sum(len(m) * m.var(axis=0).sum() for m in clusters)""",
        "loops": """
            total = 0
            for x, own in zip(X, labels):
                members = [y for y, other in zip(X, labels) if other == own]
                total += sum((x - sum(members) / len(members)) ** 2)
            return total""",
        "pandas": """
            table = pd.DataFrame(X)
            return ((table - table.groupby(labels).transform("mean")) ** 2).sum().sum()""",
    },
    "assign-points": {
        "loops": "return [int(np.argmin(((centres - x) ** 2).sum(axis=1))) for x in X]",
        "floats": "return ((X[:, None] - centres) ** 2).sum(axis=2).argmin(axis=1) * 1.0",
        "pandas": """
            squared = {c: ((X - centres[c]) ** 2).sum(axis=1) for c in range(len(centres))}
            return pd.DataFrame(squared).idxmin(axis=1)""",
    },
    "barycentres": {
        "lists": "return [X[labels == c].mean(axis=0).tolist() for c in range(k)]",
        "pandas": "return pd.DataFrame(X).groupby(labels).mean()",
    },
    "transfer-cost": {
        "loops": """
            to, away = (sum((a - b) ** 2 for a, b in zip(x, g)) for g in (g_to, g_from))
            return n_to / (n_to + 1) * to - n_from / (n_from - 1) * away""",
    },
    "move-the-centres": {
        "lists": """
            left = [(n_from * g - a) / (n_from - 1) for a, g in zip(x, g_from)]
            return left, [(n_to * g + a) / (n_to + 1) for a, g in zip(x, g_to)]""",
    },
    "ward-cost": {
        "inertias": """
            spread = lambda rows: ((rows - rows.mean(axis=0)) ** 2).sum()
            return spread(np.vstack([A, B])) - spread(A) - spread(B)""",
        "pandas": """
            gap = pd.DataFrame(A).mean() - pd.DataFrame(B).mean()
            return (gap**2).sum() / (1 / len(A) + 1 / len(B))""",
    },
}

# What each later exercise builds on, and its body. `careful` is np.array, or else does nothing.
LATER = {
    "nearest-row": (
        ["distances-to-point"],
        "return careful(squared_distances_to(X, point)).argmin()",
    ),
    "brute-force": (
        ["within-inertia"],
        "return min(within(X, careful(labels)) for labels in cl.partitions(len(X), k))",
    ),
    "lloyd-loop": (
        ["assign-points", "barycentres"],
        """
            labels = careful(assign(X, centres))
            for _ in range(100):
                new = careful(assign(X, careful(barycentres(X, labels, len(centres)))))
                if np.array_equal(new, labels):
                    break
                labels = new
            return labels""",
    ),
    "hartigan-loop": (
        ["transfer-cost", "move-the-centres"],
        """
            g = [X[labels == c].mean(axis=0) for c in range(k)]
            n = [int((labels == c).sum()) for c in range(k)]
            while True:
                before = labels.copy()
                for i, x in enumerate(X):
                    a = labels[i]
                    if n[a] == 1:
                        continue
                    others = [b for b in range(k) if b != a]
                    cost, b = min((transfer_cost(x, g[a], n[a], g[b], n[b]), b) for b in others)
                    if cost < -1e-9:
                        g[a], g[b] = careful(moved_centres(x, g[a], n[a], g[b], n[b]))
                        n[a], n[b], labels[i] = n[a] - 1, n[b] + 1, b
                if (labels == before).all():
                    return labels""",
    ),
    "plain-ward": (
        ["ward-cost"],
        """
            clusters = [[i] for i in range(len(X))]
            while len(clusters) > k:
                pairs = [(a, b) for a in clusters for b in clusters if a < b]
                a, b = min(pairs, key=lambda pair: ward_cost(X[pair[0]], X[pair[1]]))
                clusters = [c for c in clusters if c not in (a, b)] + [a + b]
            return [next(c for c in range(k) if i in clusters[c]) for i in range(len(X))]""",
    ),
    "repaint": (["assign-points"], "return palette[np.array(assign(pixels, palette), int)]"),
}


@pytest.fixture(autouse=True)
def with_time_to_spare(monkeypatch):
    """These tests are about results. On a busy machine, the answers in pandas take seconds."""
    monkeypatch.setattr(calling, "TIME_LIMIT", 30.0)


def notebook(careful=True):
    exec(IMPORTS, names := {})
    names["careful"] = names["np"].array if careful else lambda value: value
    return names


def run(names, id, body):
    """Run an answer's cell, or else the solution's."""
    header = find(id).stub().splitlines()[0]
    exec(cl.solution(id) if body is None else f"{header} {body}", names)


def answered(names, id, body=None):
    run(names, id, body)
    return cl.check(id, names[find(id).answer_name])


CHAINS = [
    pytest.param(id, dict(zip(needed, styles, strict=True)), id=f"{id} after {', '.join(styles)}")
    for id, (needed, _) in LATER.items()
    for styles in product(*([*EARLIER[earlier], "solution"] for earlier in needed))
]


def chained(id, styles, careful):
    return _chained(id, tuple(styles.items()), careful and "careful" in LATER[id][1])


@cache
def _chained(id, styles, careful):
    names = notebook(careful)
    for earlier, style in styles:
        assert is_accepted(earlier, style)
        run(names, earlier, EARLIER[earlier].get(style))
    return answered(names, id, LATER[id][1])


@cache
def is_accepted(id, style):
    return answered(notebook(), id, EARLIER[id].get(style))


@pytest.mark.parametrize(("id", "styles"), CHAINS)
def test_every_accepted_answer_serves_the_next_exercise_as_an_array(id, styles):
    verdict = chained(id, styles, careful=True)
    assert verdict, verdict


@pytest.mark.slow
@pytest.mark.parametrize(("id", "styles"), CHAINS)
def test_used_as_it_is_an_accepted_answer_works_or_the_cause_is_named(id, styles):
    verdict = chained(id, styles, careful=False)
    assert verdict or "where a NumPy array is needed" in verdict.message, verdict


def test_the_cause_names_the_function_and_the_kind_of_value():
    message = chained("brute-force", {"within-inertia": "masks"}, careful=False).message
    assert "Your within is given a tuple" in message
    styles = {"assign-points": "solution", "barycentres": "pandas"}
    message = chained("lloyd-loop", styles, careful=False).message
    assert "Your barycentres returns a DataFrame" in message
    assert "assign" not in message


@pytest.mark.parametrize("body", ["return ...", "return [X[labels == c][0] for c in range(k)]"])
def test_an_earlier_answer_that_is_wrong_is_named(body):
    names = notebook()
    assert answered(names, "assign-points")
    assert not answered(names, "barycentres", body)
    before = dict(names)
    message = answered(names, "lloyd-loop", LATER["lloyd-loop"][1]).message
    assert "calls your barycentres, which does not yet pass" in message
    assert before.items() <= names.items()


def test_an_earlier_answer_that_changes_its_input_is_named():
    names = notebook()
    body = """
        g_from -= x
        return n_to / (n_to + 1) * sum((x - g_to) ** 2) - n_from / (n_from - 1) * sum(g_from**2)"""
    assert answered(names, "transfer-cost", body)
    assert answered(names, "move-the-centres")
    stops = LATER["hartigan-loop"][1].replace("while True", "for _ in range(20)")
    assert "transfer_cost, which changes its input g_from" in (
        answered(names, "hartigan-loop", stops).message
    )


def test_an_earlier_answer_of_another_shape_is_named():
    names = notebook()
    body = "return ((X[:, None] - centres) ** 2).sum(axis=2).argmin(axis=1, keepdims=True)"
    assert answered(names, "assign-points", body)
    assert answered(names, "barycentres")
    message = answered(names, "lloyd-loop", LATER["lloyd-loop"][1]).message
    assert "calls your assign, which returns a 30 × 1 array" in message
