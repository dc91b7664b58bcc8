"""The `clusterlab` command."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib.metadata import version

from .lab import DEFAULT_FOLDER, lab
from .places import checkout


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="clusterlab", description="Learn clustering by driving it."
    )
    parser.add_argument("--version", action="version", version=version("clusterlab"))
    commands = parser.add_subparsers(dest="command", required=True, title="commands")
    commands.add_parser(
        "lab",
        help="open the course in JupyterLab",
        usage="clusterlab lab [DIR] [JupyterLab's flags]",
        description=f"Copy the chapters into DIR ({DEFAULT_FOLDER} unless you name another), never "
        "over a file that is there, and open chapter 0. Flags such as --no-browser and --port go "
        "to JupyterLab.",
        allow_abbrev=False,
    )
    build = commands.add_parser("build", help="make notebooks/ from course/lessons/")
    build.add_argument("chapters", nargs="*", help="such as 03; all of them if none is named")
    build.add_argument("--check", action="store_true", help="write nothing; fail if out of date")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a Windows pipe may lack a chapter's symbols
    parser = _parser()
    options, others = parser.parse_known_args(arguments)
    if others and options.command != "lab":
        parser.error(f"unrecognised arguments: {' '.join(others)}")
    try:
        if options.command == "lab":
            lab(others)
            return 0
        from .build import build

        return 0 if build(checkout(), check=options.check, only=tuple(options.chapters)) else 1
    except (OSError, ValueError) as error:
        print(f"clusterlab: {error}", file=sys.stderr)
        return 1
