"""What an instructor needs to write exercises, and what the notebooks of an assignment call.

The names in ``__all__`` are public. `clusterlab exercises --example` prints a file to start from.
"""

from .exercises.checker.definition import FunctionExercise, ValueExercise, choice
from .exercises.checker.judges import close_to, exactly, same_partition, same_word, to_decimals
from .exercises.checker.written import WrittenQuestion
from .exercises.handed_out import check_examples, check_form, check_name, require

__all__ = [
    "FunctionExercise",
    "ValueExercise",
    "WrittenQuestion",
    "check_examples",
    "check_form",
    "check_name",
    "choice",
    "close_to",
    "exactly",
    "require",
    "same_partition",
    "same_word",
    "to_decimals",
]
