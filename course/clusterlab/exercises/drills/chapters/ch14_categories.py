"""The drills of chapter 14."""

from collections.abc import Sequence

from numpy.random import Generator

from ...checker import ideas
from ..drawing import different, lowest, on_a_grid, pick, shuffled
from ..parts import Part, choice, numeric, require
from ..question import Drill, Question, question
from ..sums import NAMES, added, averaged, bullets, equals, every, shown, square_table, table

PEOPLE = ["Ana", "Ben", "Cho", "Dev"]
COLUMNS = ["age", "hours of sport", "travels by", "has a pet"]
Row = list[int | str | None]


def _differences(a: Row, b: Row, ranges: Sequence[float]) -> dict[int, float]:
    """Return Gower's difference for each column that both rows have."""
    return {
        column: abs(x - y) / ranges[column] if isinstance(x, int) and isinstance(y, int) else x != y
        for column, (x, y) in enumerate(zip(a, b, strict=True))
        if x is not None and y is not None
    }


def _gower(a: Row, b: Row, ranges: Sequence[float]) -> float:
    differences = _differences(a, b, ranges)
    return sum(differences.values()) / len(differences)


def _gower_part(rows: Sequence[Row], other: int, ranges: Sequence[int]) -> Part:
    a, b = rows[0], rows[other]
    differences, distance = _differences(a, b, ranges), _gower(a, b, ranges)
    lines = []
    for column, (name, x, y) in enumerate(zip(COLUMNS, a, b, strict=True)):
        if column not in differences:
            lines.append(f"{name}: one value is missing, so we leave this column out.")
        elif isinstance(x, int) and isinstance(y, int):
            lines.append(
                f"{name}: ({max(x, y)} − {min(x, y)})/{ranges[column]} "
                f"{equals(differences[column])}"
            )
        else:
            lines.append(
                f"{name}: {'the same answer, so 0' if x == y else 'different answers, so 1'}"
            )
    total, has_gap = sum(differences.values()), len(differences) < 4
    return numeric(
        f"What is Gower's distance between Ana and {PEOPLE[other]}?",
        distance,
        [
            "Give each column a difference from 0 to 1. For a number, divide by the column's "
            "range.",
            bullets(lines),
            "The distance is the mean of these differences: "
            f"{averaged(list(differences.values()))}.",
        ],
        {
            ideas.SUM_OR_MEAN("That is the sum of the differences. Take their mean."): total,
            "You divided by 4. A column with a missing value is left out of the mean.": total / 4
            if has_gap
            else None,
            "You counted the missing value as a difference. Leave that column out of the mean.": (
                total + 1
            )
            / 4
            if has_gap
            else None,
            "Divide each difference between numbers by the range of its column.": _gower(
                a, b, [1, 1]
            ),
        },
        follows=lambda ranges, *_: _gower(a, b, ranges),
    )


def gower_pairs(rng: Generator, outcome: int) -> Question:
    ranges, lows = (
        [pick(rng, [20, 25, 40, 50]), pick(rng, [4, 5, 10])],
        [pick(rng, [20, 25, 30]), pick(rng, [1, 2])],
    )
    numbers = [
        shuffled(
            rng,
            [low, low + span, *(low + step * i for i in different(rng, 2, 1, span // step - 1))],
        )
        for low, span, step in zip(lows, ranges, (5, 1), strict=True)
    ]
    rows: list[Row] = [
        [age, hours, pick(rng, ["bus", "car", "bike"]), pick(rng, ["yes", "no"])]
        for age, hours in zip(*numbers, strict=True)
    ]
    rows[2][pick(rng, [2, 3])] = None
    distances = [_gower(rows[0], row, ranges) for row in rows[1:]]
    require(lowest(distances) == outcome)

    return question(
        [
            "Four people answered a survey. Two columns hold numbers, and two hold categories.",
            table(
                [" ", *COLUMNS],
                *(
                    [name, *("*missing*" if v is None else v for v in row)]
                    for name, row in zip(PEOPLE, rows, strict=True)
                ),
            ),
        ],
        numeric(
            "What is the range of each column of numbers?",
            ranges,
            [
                "The range is the largest value minus the smallest.",
                bullets(
                    f"{name}: {max(column)} − {min(column)} = {span}"
                    for name, column, span in zip(COLUMNS, numbers, ranges, strict=False)
                ),
            ],
            {
                "Those are the largest values. Subtract the smallest value from each.": [
                    max(c) for c in numbers
                ]
            },
            entries=COLUMNS[:2],
            whole=True,
        ),
        _gower_part(rows, 1, ranges),
        _gower_part(rows, 2, ranges),
        choice(
            None,
            "By Gower's distance, who is nearest to Ana?",
            dict(enumerate(PEOPLE[1:])),
            outcome,
            [
                "Take the mean of the columns' differences for each person. The lowest mean "
                "decides.",
                bullets(
                    f"{name}: {averaged(list(_differences(rows[0], row, ranges).values()))}"
                    for name, row in zip(PEOPLE[1:], rows[1:], strict=True)
                ),
            ],
            lambda _: ideas.NEAREST(
                "Find the distance from Ana to each of the three others, with all the columns "
                "that both have."
            ),
            follows=lambda ranges, ben, cho: lowest(
                [ben, cho, _gower(rows[0], rows[3], ranges)], 1e-6
            ),
        ),
    )


def medoid_swap(rng: Generator, outcome: int) -> Question:
    places = on_a_grid(rng, 6)
    d = [[abs(x - u) + abs(y - v) for u, v in places] for x, y in places]
    staying, leaving = different(rng, 2, 0, 5)
    others = [row for row in range(6) if row not in (staying, leaving)]

    def nearest(medoid: int) -> list[float]:
        return [min(pair) for pair in zip(d[staying], d[medoid], strict=True)]

    cost, costs = sum(nearest(leaving)), [sum(nearest(row)) for row in others]
    require(lowest([*costs, cost]) == outcome)

    old, kept, names = NAMES[leaving], NAMES[staying], [NAMES[row] for row in others]
    medoids = every(sorted([old, kept]))
    swaps = [
        *(f"Replace {old} by {name}." for name in names),
        "None of the four swaps lowers the cost.",
    ]
    return question(
        [
            f"""The table gives the distances between six points. k-medoids is running with k = 2,
            and the medoids are now {medoids}.""",
            square_table(NAMES[:6], d),
        ],
        numeric(
            "What is the cost now?",
            cost,
            f"""Each point joins its nearest medoid. So look at the rows of {medoids}, and take the
            smaller number in each column. The cost is their sum: {added(nearest(leaving))}.""",
            {
                ideas.SQUARES(
                    "The cost of k-medoids adds the plain distances, without squares."
                ): sum(x**2 for x in nearest(leaving)),
                ideas.NEAREST(
                    "You added the distances to both medoids. Each point counts only its nearest "
                    "medoid."
                ): sum(d[staying]) + sum(d[leaving]),
            },
            whole=True,
        ),
        numeric(
            f"Keep the medoid {kept}, and replace {old} by another point. What is the cost "
            "after each of these four swaps?",
            costs,
            [
                f"""After a swap, every point chooses its nearest medoid again, and {old} is an
                ordinary point. Take the smaller number in each column of the two medoids' rows.""",
                bullets(f"With {kept} and {NAMES[row]}: {added(nearest(row))}" for row in others),
            ],
            {
                f"You left out the old medoid, {old}. It is now an ordinary point, so its "
                "distance counts too.": [
                    sum(nearest(row)) - nearest(row)[leaving] for row in others
                ],
                "Those are the changes in the cost. Give the costs themselves.": [
                    each - cost for each in costs
                ],
            },
            entries=[f"{old} replaced by {name}" for name in names],
            whole=True,
            points=2,
        ),
        choice(
            None,
            f"Look only at the four swaps that replace {old}. Which of them lowers the cost most?",
            dict(enumerate(swaps)),
            outcome,
            f"""The cost is now {shown(cost)}. The swaps for {every(names)} give {every(costs)}. The
            lowest of these, {shown(min(costs))}, is {"below" if outcome < 4 else "above"} the cost
            now.""",
            lambda _: ideas.STOPPING(
                "Find the swap with the lowest cost. It helps only if that cost is below the "
                "cost now."
            ),
            follows=lambda cost, costs: lowest([*costs, cost]),
        ),
        distances=d,
        medoids=sorted([staying, leaving]),
    )


DRILLS = [
    Drill("gower-pairs", "Gower's distance", 14, gower_pairs, 3),
    Drill("medoid-swap", "Swapping a medoid", 14, medoid_swap, 5),
]
