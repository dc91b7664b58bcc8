from playwright.sync_api import expect

ROWS = [
    ";<b>x</b>;$a_b$;kind",
    "</script>;1,5;10;<i>$u$</i>",
    "=1+1;2,5;11;<i>$u$</i>",
    "Gabès;11,5;30;v",
    "Sfax;12,5;31;v",
]


def upload(widget, name, content):
    with widget.page.expect_file_chooser() as chooser:
        widget.press("Upload a file")
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": content})


def test_a_french_file_is_uploaded_clustered_and_saved(lab):
    widget = lab.widget("cw.Workbench(k=2)")
    upload(widget, "villes.csv", "\r\n".join(ROWS).encode("cp1252"))
    widget.says("4 rows in 2 clusters")
    widget.says("known groups is 1.00")
    colours = [widget.colour_at(widget.item("points", i)) for i in range(4)]
    assert None not in colours
    widget.press("<b>x</b>")
    widget.says("On 1 standardised column")
    expect(widget.root.locator("pre")).to_contain_text("table.select('$a_b$')")
    expect(widget.root).to_contain_text("in the groups <i>$u$</i> and v")
    assert widget.root.locator("mjx-container, .cl-text i").count() == 0
    widget.press("Save CSV")
    expect(widget.root).to_contain_text("Saved as villes-classes.csv")
    lines = (lab.folder / "villes-classes.csv").read_text("utf-8-sig").splitlines()
    assert lines[2].startswith("'=1+1;2,5;11;")
    labels = [line[-1] for line in lines[1:]]
    assert labels[0] == labels[1] != labels[2] == labels[3]


def test_a_file_larger_than_one_message_arrives(lab):
    widget = lab.widget("cw.Workbench(k=2)")
    rows = (f"{i % 2},{i % 7},{'x' * 11_000}\n" for i in range(1000))
    upload(widget, "large.csv", ("a,b,remark\n" + "".join(rows)).encode())
    widget.says("1,000 rows in 2 clusters")
