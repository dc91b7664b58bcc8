// What the papers and the key share. printing.py writes content.json.

#let exam = json("content.json")
#let quiet = luma(70)
#let margin = (x: 20mm, top: 22mm, bottom: 20mm)
#let (text-width, text-height) = (210mm - 2 * margin.x, 297mm - margin.top - margin.bottom)

#let height-of(body) = measure(body, width: text-width).height
#let worth(points) = if points == 1 [1 point] else [#points points]
#let total(version) = version.questions.map(question => question.points).sum()

// Sets what markup.py made.
#let marked(node) = if type(node) == str { node } else {
  let (kind, ..children) = node
  if kind == "table" {
    let rows = children.map(row => row.slice(1).map(marked))
    let (header, ..body) = rows
    block(breakable: false, table(
      columns: header.len(),
      align: (x, _) => horizon + if x == 0 { left } else { center },
      table.header(..header.map(strong)),
      ..body.flatten(),
    ))
  } else {
    let items = children.map(marked)
    if kind == "paragraph" { par(items.join()) }
    else if kind == "strong" { strong(items.join()) }
    else if kind == "em" { emph(items.join()) }
    else if kind == "bullet_list" { list(tight: false, spacing: 0.7em, ..items) }
    else if kind == "ordered_list" { enum(tight: false, spacing: 0.7em, ..items) }
    else { items.join() }
  }
}

#let look(title, size, body) = {
  set document(title: title, date: none)  // with no date, each run gives the same bytes
  set page(paper: "a4", margin: margin)
  set text(font: ("Libertinus Serif", "DejaVu Sans"), size: size, lang: "en", region: "gb")
  set par(leading: 0.6em, spacing: 0.9em)
  set list(indent: 0.4em)
  set table(inset: (x: 0.55em, y: 0.4em), stroke: 0.4pt + luma(120))
  show regex("ⁿ"): set text(size: 1.25em)
  show heading.where(level: 1): set text(size: 18pt)
  show heading.where(level: 2): set text(size: 1.15 * size)
  body
}

// The pages of one version, with their own numbers. An even number of them makes the next version
// start on a new sheet, so `filler` goes on one more page if need be.
#let booklet(version, name, filler, body) = {
  let last = label("last-page-" + version.letter)
  let written() = counter(page).at(last).first()
  set page(
    header: text(size: 10pt)[#name #h(1fr) *Version #version.letter*],
    footer: context text(size: 9pt, fill: quiet)[
      Exam #exam.code #h(1fr)
      Page #counter(page).display() of #(written() + calc.rem(written(), 2))
    ],
  )
  counter(page).update(1)
  body
  place[#metadata(none)#last]
  context if calc.odd(written()) {
    pagebreak()
    text(fill: quiet, emph(filler))
  }
}

// A question's heading, its setting and its picture. A pixel of the picture is `pixel` wide.
#let opening(number, question, pixel) = block(breakable: false, sticky: true, width: 100%, {
  block(width: 100%, inset: (bottom: 0.45em), below: 0.8em, stroke: (bottom: 0.7pt), grid(
    columns: (1fr, auto),
    align: bottom,
    heading(level: 2)[Question #number. #marked(question.title)],
    strong(worth(question.points)),
  ))
  let (setting, picture) = (marked(question.setting), question.picture)
  if picture == none { setting } else {
    let shown(width) = image(picture.file, alt: picture.alt, width: width * pixel)
    if picture.width < 370 {
      grid(columns: (1fr, auto), gutter: 6mm, setting, shown(calc.min(picture.width, 320)))
    } else {
      setting
      align(center, shown(picture.width))
    }
  }
})

// A part is never split. Its number and its points stand beside `ask`, and `rest` follows.
#let numbered(number, index, part, ask, rest) = block(breakable: false, above: 1.5em, grid(
  columns: (11mm, 1fr),
  row-gutter: 0.8em,
  strong[#number.#index],
  grid(columns: (1fr, auto), gutter: 4mm, ask, text(size: 0.9em)[\[#worth(part.points)\]]),
  [],
  rest,
))
