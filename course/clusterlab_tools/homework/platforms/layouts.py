"""Telling which platform packed some files."""

from . import blackboard, canvas, github, gradescope, moodle
from .parcels import Files, Known, Parcel

# From the most distinctive names to the least, which settles a tie.
_READERS = (moodle.parcels, blackboard.parcels, gradescope.parcels, canvas.parcels, github.parcels)


def recognise(files: Files, known: Known) -> dict[str, Parcel]:
    """Return what a platform says of each file. A file that no platform named is left out.

    A student's own file name may look like another platform's, so the layout that explains the
    most files comes first.
    """
    readings = sorted((read(files, known) for read in _READERS), key=len, reverse=True)
    return {path: parcel for reading in reversed(readings) for path, parcel in reading.items()}
