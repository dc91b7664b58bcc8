"""The child of workbooks.py: a workbook comes in on stdin, and a sheet goes out as JSON."""

import contextlib
import io
import json
import sys
from typing import Any


def sheet_of(content: bytes, wanted: str | int | None, most_cells: int) -> dict[str, Any]:
    """Return the names of the sheets, and the name, first row and cells of the one to read."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    reply: dict[str, Any] = {"sheets": [sheet.name for sheet in sheets], "name": None}
    most = -1
    for position, about in enumerate(sheets):
        shown = about.visible == SheetVisibleEnum.Visible
        if wanted not in (about.name, position) and not (wanted is None and shown):
            continue
        sheet = book.get_sheet_by_name(about.name)
        if sheet.height * sheet.width > most_cells:
            return reply | {"name": about.name, "rows": None}
        rows = [[_plain(cell) for cell in row] for row in sheet.to_python()]
        numbers = sum(isinstance(cell, float) for row in rows for cell in row)
        if rows and numbers > most:
            reply |= {"name": about.name, "top": (sheet.start or (0, 0))[0], "rows": rows}
            most = numbers
        if numbers >= 10:  # a cover sheet may have a date or a version, but not many
            break
    return reply


def _plain(cell: object) -> str | float:
    if isinstance(cell, bool):
        return str(cell).upper()
    return float(cell) if isinstance(cell, int | float) else str(cell)


if __name__ == "__main__":
    request = json.loads(sys.argv[1])
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (request["memory"],) * 2)
    print(json.dumps(sheet_of(sys.stdin.buffer.read(), request["sheet"], request["cells"])))
