"""What the project asks, and how it is marked. The questions are the same for every table."""

from dataclasses import dataclass

from clusterlab.exercises.checker.definition import ValueExercise
from clusterlab.exercises.checker.judges import Case, exactly
from clusterlab.exercises.checker.written import WrittenQuestion

from .tables import groups_for

BRIEF = """\
{story} *Are there different kinds of {thing}?*

The table was invented for this project{own}. It may hold separate groups, or it may be one cloud
with no groups at all. Either result can earn all the points. Nobody has checked the table for
you, so it may also hold some of the traps of chapter 13.

Follow the five steps of chapter 15. Under each question, write your code in the empty cell, and
your words in the cell of text. You may add more cells. You may use anything in clusterlab, pandas
and scikit-learn.

The project is worth {points}. A person marks the five steps, and sees the tables and pictures that
are saved in this notebook. So **run every cell and save, before you hand in this file**. You need
not hand in the table.

First run the next two cells, with Shift+Enter. The second one is folded, because it is long. It
writes your table to the file `{file}`, beside this notebook, and reads it as the DataFrame
`frame`."""

LOOK = WrittenQuestion(
    id="project-look",
    title="Look",
    prompt="""Look at the table with `cl.overview`. Which rows and which columns would mislead a
clustering? For each trap, say in one sentence what it would do to the clusters.""",
    solution="""The column of codes only names the areas, so a difference between two codes means
nothing. The totals are far from every real row, so they would get clusters of their own. The six
amounts are skewed, so k-means would only cut off their tails.""",
    points=3,
)
PREPARE = WrittenQuestion(
    id="project-prepare",
    title="Prepare",
    prompt="""Prepare the table, and look at its overview again. Say what you changed, and which
distance you will use. Say also what you do with the columns of text: you may use them in the
distance, as in chapter 14, or keep them aside for the description.""",
    solution="""Leave out the totals and the code, and take the logarithms of the six amounts. Then
there are two good ways. One is to standardise the numbers for k-means, and keep the text aside.
The other is Gower's distance on the numbers and the text, for k-medoids.""",
    points=4,
)
CHECK = WrittenQuestion(
    id="project-check",
    title="Cluster, and check",
    prompt="""For each k from 2 to 5, cluster the table, count the groups with `cl.valleys`, and
find the lowest stability with `cl.stability`. Which k do you choose, if any, and why?

If your distance uses the text, take care. One column of text can split any table by itself. So
count the valleys on the standardised numbers alone too, and believe only the groups that show
there as well.""",
    solution="""Choose the largest k at which a valley separates every two clusters, and all the
clusters are stable. If no k shows a valley, there are no separate groups, even if some clusters
are stable. A silhouette alone cannot decide this.""",
    points=5,
)
DESCRIBE = WrittenQuestion(
    id="project-describe",
    title="Describe",
    prompt="""Describe your clusters in the original units, with `cl.describe` and one picture. For
each cluster, give its size and say what marks it. If you found no separate groups, describe the
whole cloud, or two segments of it.""",
    solution="""A good answer gives each cluster's size, and the medians of the columns that mark
it, in the original units. It has a picture, and says in words what each cluster is like.""",
    points=3,
)
CONCLUDE = WrittenQuestion(
    id="project-conclude",
    title="Conclude",
    prompt="""Write five to ten sentences for the owner of the table, who has not taken this course.
Say what you did, what you found, and what you did *not* find.""",
    solution="""A good conclusion says how the table was prepared and clustered. It speaks of
separate groups only if a valley was shown, and otherwise of one continuum or of segments. It
says what the checks could have missed.""",
    points=3,
)
QUESTIONS = (LOOK, PREPARE, CHECK, DESCRIBE, CONCLUDE)

_NO_ANSWER = ("This does not answer the question.", 0)
RUBRICS: dict[str, list[tuple[str, float]]] = {
    LOOK.id: [
        ("You found every trap, and said why each would mislead.", 3),
        ("You missed the rows that are totals of other rows.", -1),
        ("You missed the column of codes.", -1),
        ("You missed the skewed columns.", -1),
        ("You name the traps, but do not say what they would do to the clusters.", -1),
        _NO_ANSWER,
    ],
    PREPARE.id: [
        ("The table is well prepared, and you explain your choices.", 4),
        ("The totals or the codes are still in the table.", -1),
        ("The skewed columns need logarithms, before any standardising.", -1.5),
        ("The distance does not suit the columns: their units or their kinds differ.", -1),
        ("You do not say what you do with the columns of text.", -0.5),
        _NO_ANSWER,
    ],
    CHECK.id: [
        ("You made both checks, and your choice follows from them.", 5),
        ("The valley count is missing.", -2),
        ("The stability is missing.", -1),
        ("You did not try every k from 2 to 5.", -1),
        ("Your choice does not follow from your checks.", -2),
        _NO_ANSWER,
    ],
    DESCRIBE.id: [
        ("The description is clear, and in the original units.", 3),
        ("Give the numbers in the original units.", -1),
        ("The picture is missing, or does not show the clusters.", -1),
        ("Say in words how large each cluster is, and what marks it.", -1),
        _NO_ANSWER,
    ],
    CONCLUDE.id: [
        ("The conclusion is clear, and claims no more than you showed.", 3),
        ("You claim more than your checks show.", -1.5),
        ("Say how you prepared and clustered the table.", -0.5),
        ("Say what you did not find, or what your checks could have missed.", -1),
        ("This is not what the table holds. Look again at your preparation and checks.", -0.5),
        _NO_ANSWER,
    ],
}


@dataclass(frozen=True, kw_only=True)
class _GroupCount(ValueExercise):
    """Its answer follows from the seed alone, so grading never has to draw the table again."""

    def cases_for(self, seed: int) -> list[Case]:
        return [{"groups": groups_for(seed)}]


COUNT = _GroupCount(
    id="project-groups",
    title="How many groups?",
    name="number_of_groups",
    prompt="""How many separate groups does your table hold? Answer 1 if it is one cloud, as
`cl.valleys` does. This answer is marked by a program.""",
    given=lambda rng: {},
    solution=lambda groups: groups,
    judge=exactly,
    points=2,
)
