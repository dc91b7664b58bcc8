// The look of the PDF. pdf.py puts the chapters after this, and calls the functions at its end.

#let title = "Clustering, step by step"
#let (blue, orange, green) = (rgb("#1c6bb8"), rgb("#e69500"), rgb("#00a276"))
#let quiet = luma(85)

#set document(title: title)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 11pt, lang: "en", region: "gb")
#set par(justify: true, leading: 0.62em, spacing: 1em)
#set page(paper: "a4", margin: (x: 25mm, top: 27mm, bottom: 25mm))
#set list(indent: 0.6em)
#set enum(indent: 0.6em)
#show link: set text(fill: blue)

#show heading: set text(fill: blue, hyphenate: false)
#show heading: set par(justify: false)
#show heading.where(level: 1): it => {
  pagebreak(weak: true)
  block(inset: (top: 18mm), below: 11mm, text(size: 25pt, it.body))
}
#show heading.where(level: 2): set text(size: 15pt)
#show heading.where(level: 2): set block(above: 1.6em, below: 0.8em)
#show heading.where(level: 3): set text(size: 12pt, fill: black)
#show heading.where(level: 3): set block(above: 1.5em, below: 0.7em)

// What is too wide for the page is made smaller, so that nothing is cut off.
#let fitted(body) = layout(room => {
  let width = measure(body).width
  if width <= room.width { body } else {
    scale(room.width / width * 100%, reflow: true, box(width: width, body))
  }
})
#show math.equation.where(block: true): it => align(center, fitted(it))

// Code keeps its lines whole: a letter of this font is 0.61 em wide.
#let lines(source, body) = layout(room => {
  let longest = calc.max(1, ..source.split("\n").map(line => line.clusters().len()))
  set text(size: calc.max(6pt, calc.min(8.5pt, room.width / (0.61 * longest))))
  set par(justify: false, leading: 0.55em)
  body
})
#show raw: set text(font: ("DejaVu Sans Mono", "DejaVu Sans"))
#show raw.where(block: true): it => block(
  width: 100%, fill: luma(245), inset: 7pt, radius: 2pt,
  breakable: it.lines.len() > 16, lines(it.text, it),
)

#set table(
  inset: (x: 6pt, y: 4.5pt),
  stroke: (_, y) => (bottom: if y == 0 { 0.7pt } else { 0.3pt + luma(190) }),
)
#show table: set text(size: 9.5pt)
#show table: set par(justify: false)
#show table.cell: set align(left)
#show table.cell.where(y: 0): strong
#set table.cell(breakable: false)
#show figure: set block(breakable: true)

#let chapter-label(key) = [#metadata(none)#label(key)]
#let solution(key) = block(sticky: true, spacing: 0pt)[#metadata(none)#label(key)]
#let see-solution(key) = context block(above: 0.7em, width: 100%, align(right, text(
  size: 9pt, style: "italic",
  link(label(key))[Solution on page #counter(page).at(label(key)).first()],
)))
#let notice(words) = block(
  sticky: true, inset: (left: 7pt, y: 2pt), stroke: (left: 2pt + blue),
  text(size: 9.5pt, style: "italic", fill: quiet, words),
)
#let printed(words) = block(
  above: 0.6em, width: 100%, inset: (left: 7pt, y: 3pt), stroke: (left: 1pt + luma(190)),
  breakable: words.split("\n").len() > 16,
  lines(words, text(font: ("DejaVu Sans Mono", "DejaVu Sans"), hyphenate: false,
    words.replace(" ", "\u{a0}"))),
)
#let picture(file, description, caption, height: 85mm) = block(breakable: false, width: 100%, spacing: 1.3em, {
  align(center, layout(room => {
    let size = measure(image(file))
    image(file, alt: description, width: calc.min(room.width, height * (size.width / size.height)))
  }))
  pad(x: 6mm, text(size: 9.5pt, caption))
})
#let small-picture = picture.with(height: 60mm)
#let still(file, caption) = block(breakable: false, spacing: 1.1em, {
  block(stroke: 0.4pt + luma(170), inset: 2pt, below: 0.5em, image(file, alt: caption, width: 100%))
  align(center, text(size: 9pt, fill: quiet, caption))
})
#let boxed(colour, heading, body, ..more) = block(
  width: 100%, inset: 9pt, spacing: 1.3em, stroke: (left: 2pt + colour), fill: colour.lighten(94%),
  ..more, block(sticky: true, below: 0.8em, strong(heading)) + body,
)
#let unfolded(heading, body) = boxed(green, heading, body)
#let exercise(heading, body) = boxed(orange, heading, body, breakable: false)

#page(align(center + horizon, {
  stack(dir: ltr, spacing: 4mm, ..(blue, orange, green).map(fill => circle(radius: 4mm, fill: fill)))
  v(8mm)
  text(size: 34pt, weight: "bold", fill: blue, title)
  v(2mm)
  text(size: 15pt)[A course for beginners, with Python]
  v(55mm)
  block(width: 105mm, text(fill: quiet)[
    This is the printed form of a course of Jupyter notebooks. In a notebook, a _widget_ is a
    picture with buttons, which you can step through and change. Here each widget is one still
    picture. The solutions of the exercises and the problems are at the end.

    clusterlab #sys.inputs.version
  ])
}))

#set page(
  numbering: "1",
  header: context {
    let chapters = query(heading.where(level: 1))
    let begun = chapters.filter(each => each.location().page() <= here().page())
    if begun.len() > 0 and begun.last().location().page() < here().page() {
      text(size: 9pt, fill: quiet, [#title #h(1fr) #begun.last().body])
    }
  },
)
#show outline.entry.where(level: 1): set block(above: 1.1em)
#show outline.entry.where(level: 1): strong
#heading(outlined: false)[Contents]
#columns(2, gutter: 9mm, {
  set text(size: 9.5pt)
  set par(justify: false)
  show link: set text(fill: black)
  outline(title: none, depth: 2, indent: 1em)
})

