"""The drill of chapter 10."""

from collections.abc import Sequence

from numpy.random import Generator

from ...checker import ideas
from ..drawing import different, lowest, whole_numbers
from ..parts import numeric, require, unless_right
from ..question import Drill, Question, question
from ..sums import bullets, equals, every, shown, table

CENTRES = ["centre 0", "centre 1", "centre 2"]


def _rpcl(
    centres: Sequence[float], x: int, scores: Sequence[float], push: float = -0.1
) -> list[float]:
    winner, rival, _ = sorted(range(3), key=scores.__getitem__)
    rates = {winner: 0.5, rival: push}
    return [m + rates.get(k, 0) * (x - m) for k, m in enumerate(centres)]


def online_steps(rng: Generator, outcome: int) -> Question:
    drawn = different(rng, 7, 0, 24)
    start, samples, x = sorted(drawn[:3]), drawn[3:6], drawn[6]
    centres, stale, lines, winners = [float(m) for m in start], [float(m) for m in start], [], []
    for sample in samples:
        k = lowest([abs(sample - m) for m in centres])
        old = shown(centres[k])
        centres[k] += (sample - centres[k]) / 2
        stale[k] = (start[k] + sample) / 2
        winners.append(k)
        lines.append(
            f"""The sample {sample} is nearest to centre {k}, which moves to
            {old} + 0.5 × ({sample} − {old}) {equals(centres[k])}."""
        )
    counts, distances = whole_numbers(rng, 3, 1, 6), [abs(x - m) for m in start]
    scores = [count * distance for count, distance in zip(counts, distances, strict=True)]
    require(len(set(winners)) == 2 and len(set(scores)) == 3)
    winner, rival, third = sorted(range(3), key=scores.__getitem__)
    require((winner == lowest(distances)) == bool(outcome))

    (idle,) = {0, 1, 2} - set(winners)
    after = _rpcl(start, x, scores)
    again = f"""Start from the positions given above. The counts of the centres are {every(counts)},
        in order. A sample arrives at {x}."""
    return question(
        f"""Three centres lie on a line. Centre 0 is at {start[0]}, centre 1 is at {start[1]}, and
        centre 2 is at {start[2]}. They learn from one sample at a time. The winner's rate is
        0.5.""",
        numeric(
            f"""Use online k-means. The samples {every(samples)} arrive, in this order. Where are
            the centres afterwards?""",
            centres,
            [
                "Only the nearest centre moves. It goes half of the way to the sample.",
                bullets(lines),
                f"Centre {idle} never wins, so it stays at {start[idle]}.",
            ],
            {
                "Each sample meets the centres where the earlier samples have left them. You "
                "started again from the first positions.": stale
            },
            entries=CENTRES,
            points=2,
        ),
        numeric(
            f"{again} FSCL gives each centre a value, and the lowest value wins. What are the "
            "values?",
            scores,
            [
                "The value is the centre's count, times its distance from the sample.",
                table(
                    [" ", "Centre 0", "Centre 1", "Centre 2"],
                    ["Count", *counts],
                    ["Distance", *distances],
                    ["Count × distance", *scores],
                ),
            ],
            {
                "Those are the distances. FSCL multiplies each by the centre's count.": distances,
                ideas.SQUARES("FSCL uses the plain distance, without a square."): [
                    score * distance for score, distance in zip(scores, distances, strict=True)
                ],
            },
            entries=CENTRES,
            whole=True,
        ),
        numeric(
            f"{again} Make one step of RPCL, with the rival's rate 0.1. Where are the centres "
            "afterwards?",
            after,
            [
                f"""The values of count × distance are {every(scores)}. The lowest is the winner's,
                and the second lowest is the rival's.""",
                bullets(
                    [
                        f"""Centre {winner} wins. It moves towards the sample, to
                        {start[winner]} + 0.5 × ({x} − {start[winner]}) {equals(after[winner])}.""",
                        f"""Centre {rival} is the rival. It moves away from the sample, to
                        {start[rival]} − 0.1 × ({x} − {start[rival]}) {equals(after[rival])}.""",
                        f"Centre {third} stays at {start[third]}.",
                    ]
                ),
            ],
            {
                ideas.SIGNS("You moved the rival towards the sample. It moves away."): _rpcl(
                    start, x, scores, 0.1
                ),
                "You moved only the winner. RPCL also pushes the rival away.": _rpcl(
                    start, x, scores, 0
                ),
                ideas.NEAREST(
                    "You chose by the distances alone. RPCL chooses the winner and the rival by "
                    "count × distance."
                ): unless_right(_rpcl(start, x, distances), after),
            },
            entries=CENTRES,
            points=2,
            follows=lambda _, scores: _rpcl(start, x, scores),
        ),
    )


DRILLS = [Drill("online-steps", "Learning from one sample at a time", 10, online_steps, 2)]
