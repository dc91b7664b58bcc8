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


def test_the_guesses_about_a_file_are_corrected(lab):
    widget = lab.widget("cw.Workbench(k=2)")
    text = "城市,收入,支出\n北京,10.5,20.5\n上海,11.5,22.5\n成都,5.5,9.5\n西安,4.5,8.5\n"
    upload(widget, "cities.csv", text.encode("gbk"))
    expect(widget.root.get_by_role("alert").first).to_contain_text("gives '城市, 收入, 支出'")
    widget.choose("Encoding", "城市, 收入, 支出 (Simplified Chinese)")
    widget.says("4 rows in 2 clusters")
    widget.choose("Row names", "收入")
    widget.says("On 1 standardised column")
    widget.choose("Header", "2: 北京 10.5 20.5")
    widget.says("3 rows in 2 clusters")
    expect(widget.root.locator("pre")).to_contain_text("encoding='gb18030', header=2)")


def test_a_triangle_of_distances_is_offered_the_hierarchies(lab):
    widget = lab.widget("cw.Workbench(k=2)")
    upload(widget, "roads.txt", b"A 0\nB 3 0\nC 8 6 0\nD 9 7 2 0\n")
    widget.says("On these distances, average linkage puts 4 rows in 2 clusters")
    methods = widget.root.get_by_label("Method", exact=True).locator("option")
    expect(methods).to_have_count(5)
    a, b, c, d = (widget.colour_at(widget.item("points", i)) for i in range(4))
    assert a == b != c == d
    widget.choose("Method", "single linkage")
    widget.says("single linkage puts")
    widget.choose("Rows hold", "measurements")
    widget.says("treated as points")
    expect(methods).to_have_count(9)


def test_a_survey_gets_a_verdict_and_a_report(lab):
    widget = lab.widget("cw.Workbench(k=2)")
    answers = (["bus,tea,cat,sea", "car,milk,dog,hill"][i % 2] for i in range(120))
    rows = [f"{20 + i * 7 % 45},{line}" for i, line in enumerate(answers)]
    upload(widget, "survey.csv", "\n".join(["age,travel,drink,pet,holiday", *rows]).encode())
    widget.says("They ignore 4 columns of text")
    for title in ("travel", "drink", "pet", "holiday"):
        widget.press(title)
    widget.says("On Gower's distances from 5 columns, k-medoids")
    expect(widget.root.locator(".cl-verdict")).to_contain_text("supports 2 separate groups")
    widget.press("Save report")
    expect(widget.root).to_contain_text("Saved as survey-report.html")
    assert "supports 2 separate groups" in (lab.folder / "survey-report.html").read_text("utf-8")
