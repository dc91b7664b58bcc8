"""What a project's table can be about. Every subject has the same kinds of column."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Subject:
    """The `story` says what each column holds, but not which columns are traps.

    A row is one of the `things`, and lies in an `area`. There are six `amounts`, each with a
    typical value, one `plain` column with its mean and its standard deviation, and three `texts`.
    """

    things: str
    thing: str
    area: str
    story: str
    amounts: Mapping[str, int]
    plain: tuple[str, int, int]
    texts: Mapping[str, tuple[str, str]]


SUBJECTS = (
    Subject(
        "shops",
        "shop",
        "district",
        """A company supplies small food shops. Its table gives each shop's sales of six kinds of
        product in one month, in euros, and its opening hours in a week. It also says where the
        shop is, who owns it, and whether it delivers.""",
        {"bread": 1900, "dairy": 2400, "fruit": 1700, "meat": 2800, "drinks": 2200, "sweets": 900},
        ("opening hours", 62, 8),
        {"place": ("town", "village"), "owner": ("family", "chain"), "delivers": ("yes", "no")},
    ),
    Subject(
        "libraries",
        "library",
        "county",
        """A ministry runs the public libraries. Its table gives each library's loans of six kinds
        of item in one year, and its opening hours in a week. It also says where the library is,
        whether its building is old or new, and whether it has a café.""",
        {"novels": 5200, "comics": 2100, "science": 1300, "travel": 800, "films": 1600}
        | {"music": 700},
        ("opening hours", 38, 6),
        {"place": ("centre", "suburb"), "building": ("old", "new"), "cafe": ("yes", "no")},
    ),
    Subject(
        "farms",
        "farm",
        "province",
        """A cooperative buys from farms. Its table gives what it paid each farm for six products
        in one year, in euros, and the days that the farmer worked. It also says whether the farm
        lies in the hills, whether the farmer owns the land, and whether the farm is organic.""",
        {"wheat": 9000, "milk": 12000, "potatoes": 4500, "apples": 3800, "eggs": 2100}
        | {"honey": 900},
        ("days worked", 265, 22),
        {"ground": ("hills", "plain"), "land": ("owned", "rented"), "organic": ("yes", "no")},
    ),
    Subject(
        "customers",
        "customer",
        "branch",
        """A telephone company has taken a sample of its customers. Its table gives the megabytes
        that each customer used in one month for six purposes, and the hours for which the phone
        was switched on. It also gives the kind of contract, the age of the phone, and whether the
        customer went abroad.""",
        {"video": 2600, "music": 900, "games": 600, "maps": 350, "news": 450, "messages": 700},
        ("hours on", 510, 48),
        {"contract": ("monthly", "prepaid"), "phone": ("old", "new"), "abroad": ("yes", "no")},
    ),
    Subject(
        "stations",
        "station",
        "region",
        """A railway company wants to understand its stations. Its table gives the tickets of six
        kinds that each station sold in one year, and its opening hours in a week. It also says
        where the station is, whether it has staff, and whether it has a car park.""",
        {"single": 14000, "return": 19000, "weekly": 2600, "student": 4200, "senior": 3100}
        | {"bicycle": 900},
        ("opening hours", 112, 11),
        {"place": ("coast", "inland"), "staff": ("yes", "no"), "car park": ("yes", "no")},
    ),
)
