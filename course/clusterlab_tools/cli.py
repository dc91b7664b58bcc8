"""The `clusterlab` command. Each part is imported only when it is asked for."""

import argparse
import io
import signal
import sys
from collections.abc import Sequence
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

from clusterlab._arguments import real_number, whole_number

from .places import checkout
from .student.lab import lab, offer_update, provide
from .student.terminal import DEFAULT_FOLDER, course_folder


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

    add = commands.add_parser("copy", help="copy the chapters, without opening them").add_argument
    add("folder", type=Path, nargs="?", default=Path(DEFAULT_FOLDER), help="where to")

    for name, summary, description in (
        (
            "progress",
            "show which exercises you have done, and what comes next",
            "This reads your saved notebooks. It runs none of your code, and changes nothing.",
        ),
        (
            "update",
            "get the new text of the chapters, and keep your work",
            "Your answers and your own cells move into the new text. Each old file is kept, "
            "with .before-update in its name. Save and close your notebooks first.",
        ),
    ):
        add = commands.add_parser(name, help=summary, description=description).add_argument
        add("folder", type=Path, nargs="?", help=f"where your notebooks are ({DEFAULT_FOLDER})")

    add = commands.add_parser("exercises", help="list the exercises and the drills").add_argument
    add("--from", dest="own", type=Path, metavar="FILE", help="try and list your own instead")
    add("--example", action="store_true", help="print a file of exercises to start from")

    add = commands.add_parser("assign", help="write handouts and their keys").add_argument
    add("folder", type=Path, help="where to write, such as hw1")
    add("--chapters", metavar="3,4", help="every exercise of these chapters; also 3-5")
    add("--no-going-further", action="store_true", help="leave out the chapters' Going further")
    add("--exercises", metavar="ID,ID", help="these exercises")
    add("--drills", metavar="ID,ID", help="these drills, or those of some chapters, as in 3-6")
    add("--problems", metavar="3.2,4.1=5", help="these problems, with any points, to mark by hand")
    add("--from", dest="own", type=Path, metavar="FILE", help="the exercises in your own file")
    add("--project", action="store_true", help="a project, with a table for each student")
    add("--roster", type=Path, metavar="FILE", help="names, or a table with a name or id column")
    add("--nbgrader", action="store_true", help="also write a source notebook for nbgrader")

    add = commands.add_parser(
        "exam",
        help="write exam papers with their key, or a quiz for Moodle or Canvas",
        description="The questions are drawn from a secret, which is kept in OUT. So the same "
        "command writes the same exam again.",
    ).add_argument
    add("folder", type=Path, metavar="OUT", help="where to write, such as midterm")
    add("--chapters", metavar="3-6", help="every drill of these chapters; also 3,4")
    add("--drills", metavar="ID,ID", help="these drills; `clusterlab exercises` lists them")
    add("--versions", type=int, help="how many different papers to print (4)")
    add("--moodle", action="store_true", help="also write a question bank for Moodle")
    add("--canvas", action="store_true", help="also write a quiz for Canvas")

    add = commands.add_parser(
        "grade",
        help="mark the submissions",
        description="This runs the students' code with your rights. It is no sandbox.",
    ).add_argument
    add("folder", type=Path, help="the folder that assign wrote")
    add(
        "submissions",
        type=Path,
        nargs="?",
        help="a batch: a folder or a zip. Without one, the results are only written again",
    )
    add("--only", action="store_true", help="forget the batches that were graded before")
    add("--timeout", type=float, default=20, help="seconds for one cell or answer (20)")
    add("--memory", type=int, default=2000, help="megabytes for one submission (2000)")
    add("--jobs", type=int, help="how many to run at once (one for each core, up to 8)")
    add("--corrected", action="store_true", help="accept a solution changed since the handout")
    add("--partial", action="store_true", help="give a function the share of cases that it passes")
    add("--roster", type=Path, metavar="FILE", help="a later export of the class")
    add("--column", metavar="TITLE", help="this assignment's column in a Canvas gradebook")

    add = commands.add_parser(
        "mark",
        help="mark written answers, and make decisions, in your browser",
        description="This serves a page that only this computer can reach. Grade a batch first.",
    ).add_argument
    add("folder", type=Path, help="the folder that assign wrote")
    add("--port", type=int, default=0, help="the port to use (any that is free)")
    add("--no-browser", action="store_true", help="only print the page's address")

    site = commands.add_parser(
        "site",
        help="make a web site of the course",
        description="Write the book, its PDF and the live chapters, as files that any web server "
        "can serve. Files that you have added to the folder are kept.",
    )
    site.add_argument("folder", type=Path, metavar="OUT", help="a new folder, or an earlier site")
    add = site.add_mutually_exclusive_group().add_argument
    add("--pyodide", type=Path, metavar="DIR", help="look here for Pyodide before downloading it")
    add("--no-lite", action="store_true", help="leave out the live chapters")

    add = commands.add_parser("build", help="make notebooks/ from course/lessons/").add_argument
    add("chapters", nargs="*", help="such as 03; all of them if none is named")
    add("--check", action="store_true", help="write nothing; fail if out of date")
    return parser


def _progress(options: argparse.Namespace) -> None:
    from .student.outdated import survey
    from .student.progress import progress

    folder = course_folder(options.folder)
    progress(folder)
    outdated, _ = survey(folder)
    if outdated:
        print()
        offer_update(folder, outdated)


def _exercises(options: argparse.Namespace) -> None:
    from .homework.assign.command import EXAMPLE
    from .homework.assign.listing import list_exercises

    if options.example:
        print(EXAMPLE.read_text("utf-8"), end="")
    else:
        list_exercises(options.own)


def _assign(options: argparse.Namespace) -> None:
    from .homework.assign.choosing import Choice
    from .homework.assign.command import assign

    choice = Choice(
        chapters=options.chapters,
        ids=options.exercises,
        drills=options.drills,
        problems=options.problems,
        no_going_further=options.no_going_further,
        project=options.project,
    )
    assign(
        options.folder,
        choice,
        own_file=options.own,
        roster=options.roster,
        nbgrader=options.nbgrader,
    )


def _exam(options: argparse.Namespace) -> None:
    if find_spec("typst") is None:
        raise ValueError(
            "Writing an exam needs the package typst, which is not installed. On Windows with an "
            "ARM processor it has no ready-made version: use a Python for x86-64 there."
        )
    from .homework.exam.command import exam

    exam(
        options.folder,
        chapters=options.chapters,
        ids=options.drills,
        versions=options.versions,
        moodle=options.moodle,
        canvas=options.canvas,
    )


def _grade(options: argparse.Namespace) -> None:
    from .homework.grade import grade
    from .homework.run.batch import Settings, usual_jobs
    from .homework.run.kernel import Limits

    limits = Limits(
        real_number(options.timeout, "--timeout", 0.1, 3600),
        whole_number(options.memory, "--memory", 300),
    )
    jobs = usual_jobs() if options.jobs is None else whole_number(options.jobs, "--jobs", 1, 256)
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that kernels end too
    try:
        grade(
            options.folder,
            options.submissions,
            Settings(limits, jobs, options.partial),
            corrected=options.corrected,
            roster=options.roster,
            column=options.column,
            only=options.only,
        )
    finally:
        signal.signal(signal.SIGTERM, before)


def _mark(options: argparse.Namespace) -> None:
    from .homework.marking_page.server import serve

    port = whole_number(options.port, "--port", 0, 65535)
    serve(options.folder, port=port, open_browser=not options.no_browser)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a Windows pipe may lack a chapter's symbols
    # jsonschema spends seconds importing this, if it can, for formats that Jupyter never uses.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    parser = _parser()
    options, others = parser.parse_known_args(arguments)
    if others and options.command != "lab":
        parser.error(f"unrecognised arguments: {' '.join(others)}")
    try:
        if options.command == "build":
            from .notebooks.build import build

            return 0 if build(checkout(), check=options.check, only=tuple(options.chapters)) else 1
        if options.command == "update":
            from .student.update import update

            return 0 if update(course_folder(options.folder)) else 1
        if options.command == "lab":
            lab(others)
        elif options.command == "copy":
            provide(options.folder)
        elif options.command == "site":
            from .site.build import build_site

            build_site(options.folder, live=not options.no_lite, pyodide=options.pyodide)
        elif options.command == "progress":
            _progress(options)
        else:
            homework = {
                "exercises": _exercises,
                "assign": _assign,
                "exam": _exam,
                "grade": _grade,
                "mark": _mark,
            }
            homework[options.command](options)
    except BrokenPipeError:  # as in: clusterlab exercises | head
        return 0
    except (OSError, ValueError) as error:
        print(f"clusterlab: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nclusterlab: interrupted. Run the same command to go on.", file=sys.stderr)
        return 130
    return 0
