"""What the lecturer is told about one table: in its key, and beside its answers."""

import numpy as np

from clusterlab._display import listing

from .brief import CHECK, CONCLUDE, DESCRIBE, LOOK, PREPARE
from .tables import DrawnTable


def _all(names: list[str]) -> str:
    return listing(names, most=len(names))


def _named(titles: list[str]) -> str:
    return _all([f"*{title}*" for title in titles])


def truth_of(table: DrawnTable) -> dict[str, str]:
    """Return, by written question, what a marker needs to know. It is Markdown."""
    subject = table.subject
    traps = (
        f"- Code: *{table.code}*.\n"
        f"- Totals: the rows {_named(table.totals)}.\n"
        f"- Skewed: {_named(list(subject.amounts))}.\n"
        f"- Not skewed: *{subject.plain[0]}*.\n"
        f"- Text: {_named(list(subject.texts))}."
    )
    groups = (
        f"**{table.groups} separate groups**, of {_all(list(map(str, table.sizes)))} "
        f"{subject.things}."
    )
    if table.groups == 1:
        groups = (
            f"**No separate groups.** The {subject.things} form one continuum. It can be cut into "
            "segments, and two of them may well be stable."
        )
    profiles = f"{groups} The numbers below are medians.\n\n{_profiles(table)}"
    return {
        LOOK.id: traps,
        PREPARE.id: traps,
        CHECK.id: groups,
        DESCRIBE.id: profiles,
        CONCLUDE.id: profiles,
    }


def _profiles(table: DrawnTable) -> str:
    """Return a table with a line for each group: its medians, and its commonest texts."""
    labels, texts = np.array(table.labels), table.subject.texts
    columns = {title: np.array(cells) for title, cells in table.columns.items()}
    del columns[table.code]
    rows = [["rows", *columns], ["---"] * (1 + len(columns))]
    for group, size in enumerate(table.sizes):
        own = {title: cells[labels == group] for title, cells in columns.items()}
        rows.append([str(size), *((_commonest if t in texts else _median)(own[t]) for t in own)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _median(cells: np.ndarray) -> str:
    return f"{np.median(cells):,.0f}"


def _commonest(cells: np.ndarray) -> str:
    words, counts = np.unique(cells, return_counts=True)
    return f"{words[counts.argmax()]} {counts.max() / len(cells):.0%}"


def worked_code(table: DrawnTable) -> dict[str, str]:
    """Return, by written question, code that answers it."""
    k = max(table.groups, 2)
    kind = "groups" if table.groups > 1 else "segments, since there are no groups"
    return {
        LOOK.id: "cl.overview(frame)",
        PREPARE.id: (
            f"totals = {table.totals}\n"
            f"skewed = {list(table.subject.amounts)}\n"
            f"clean = frame.drop(index=totals, columns={table.code!r})\n"
            f"numbers = clean.drop(columns={list(table.subject.texts)})\n"
            "numbers[skewed] = np.log(numbers[skewed])\n"
            "scaled = cl.standardise(numbers)\n"
            "cl.overview(numbers)"
        ),
        CHECK.id: (
            "for k in range(2, 6):\n"
            "    labels = cl.hartigan(scaled, k, restarts=10, seed=0).labels\n"
            "    groups = cl.valleys(scaled, k, labels=labels, seed=0).groups\n"
            "    lowest = cl.stability(scaled, k, labels=labels, seed=0).jaccard.min()\n"
            '    print(f"k = {k}: groups {groups}, lowest stability {lowest:.2f}")'
        ),
        DESCRIBE.id: (
            f"labels = cl.hartigan(scaled, {k}, restarts=10, seed=0).labels  # {k} {kind}\n"
            "display(cw.plot_clusters(scaled, labels))\n"
            "cl.describe(clean, labels)"
        ),
        CONCLUDE.id: (
            "# The true group of each row of `clean`.\n"
            f'truth = [int(digit) for digit in "{"".join(map(str, table.labels))}"]\n'
            "cl.contingency(truth, labels)"
        ),
    }
