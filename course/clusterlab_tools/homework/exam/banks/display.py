"""A question's text and picture, for a page that has none of our styles."""

import io
from html import escape

from PIL import Image

from clusterlab.exercises.drills.pictures import Picture
from clusterlab.exercises.drills.question import Question
from clusterlab_widgets.practice import markup
from clusterlab_widgets.practice.pictures import WIDTH, png_of

# Moodle's themes override the attributes, but know these classes. Canvas obeys the attributes.
TABLE = (
    '<table class="table table-bordered w-auto" border="1" cellpadding="6" '
    'style="border-collapse: collapse; text-align: center">'
)
COLOURS = 16


def html(markdown: str) -> str:
    """Return blocks of text as HTML, with lines and padding in the tables."""
    return markup.html(markdown).replace("<table>", TABLE).replace(">\n<", "><").strip()


def setting_html(question: Question, source: str) -> str:
    """Return what all the parts share. `source` is where the platform will find the picture."""
    if question.picture is None:
        return html(question.setting)
    return (
        f'{html(question.setting)}<p><img src="{source}" '
        f'alt="{escape(question.picture.description)}" width="{WIDTH}" '
        'style="max-width: 100%; height: auto"></p>'
    )


def small_png(picture: Picture) -> bytes:
    """Return the picture in a few colours, which makes its file a fifth of the size."""
    with Image.open(io.BytesIO(png_of(picture))) as image:
        reduced = image.convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE)
    stream = io.BytesIO()
    reduced.save(stream, "PNG", optimize=True)
    return stream.getvalue()
