// The papers: every version, one after the other.

#import "common.typ": *
#show: look.with(exam.title, 11pt)

#let ruled(lines) = block(spacing: 0pt, stack(
  ..(block(width: 100%, height: 7.5mm, stroke: (bottom: 0.3pt + luma(170))),) * lines,
))

// Boxes with their names above them, in rows that are as even as can be.
#let boxes(names) = layout(room => {
  let names = names.map(name => text(size: 9pt, name))
  let gap = 2mm
  let width = calc.min(45mm, calc.max(20mm, ..names.map(name => measure(name).width + 1mm)))
  let rows = calc.ceil(names.len() / calc.floor((room.width + gap) / (width + gap)))
  let columns = calc.ceil(names.len() / rows)
  let width = calc.min(calc.max(width, 34mm), (room.width + gap) / columns - gap)
  let cell(name) = stack(spacing: 1.5mm, name, rect(width: 100%, height: 9mm, stroke: 0.8pt))
  grid(columns: (width,) * columns, gutter: gap, align: bottom, ..names.map(cell))
})

#let options(part) = layout(room => {
  let cells = part.options.map(((letter, words)) => grid(
    columns: (9mm, auto), strong[(#letter)], marked(words),
  ))
  let widest = calc.max(..cells.map(cell => measure(cell).width)) + 8mm
  let columns = if widest * cells.len() <= room.width { cells.len() } else { 1 }
  text(size: 9pt)[Ring one letter.]
  block(above: 3mm, grid(columns: (1fr,) * columns, row-gutter: 4mm, ..cells))
})

#let asked(number, question, lines) = {
  opening(number, question, 0.25mm)
  for (index, (part, lines)) in question.parts.zip(lines).enumerate(start: 1) {
    numbered(number, index, part, marked(part.ask), if part.options != () {
      options(part)
      ruled(lines)
    } else {
      ruled(lines)
      block(above: 3mm, if part.entries != () { boxes(part.entries.map(marked)) } else {
        grid(
          columns: 2, gutter: 2mm, align: horizon,
          text(size: 9pt)[Answer], rect(width: 34mm, height: 9mm, stroke: 0.8pt),
        )
      })
    })
  }
}

#let front(version) = {
  let blank = box(width: 1fr, stroke: (bottom: 0.5pt), outset: (bottom: 1mm))
  heading(level: 1)[#exam.title, version #version.letter]
  block(above: 10mm, below: 6mm, grid(
    columns: (3fr, 2fr), gutter: 6mm, [Name #blank], [Student number #blank],
  ))
  let count = version.questions.len()
  block(width: 100%, inset: 3mm, stroke: 0.5pt, text(size: 10pt, list(
    [This paper has #count #if count == 1 [question] else [questions], and is worth
      *#worth(total(version))*.],
    [Write your working on the lines, and each answer in its box. Where there are options, ring
      one letter.],
    ..if exam.rounding != none { (exam.rounding,) },
    [A part that follows rightly from your own earlier answer earns its points, even if that answer
      is wrong.],
  )))
}

#for version in exam.versions {
  booklet(version, exam.title, [This page has no question. You may use it for working.], {
    front(version)
    for (number, (question, lines)) in version.questions.zip(exam.lines).enumerate(start: 1) {
      let body = asked(number, question, lines)
      // A question stays on one page if it can, so that its numbers are in sight.
      context {
        let fits = measure(body, width: text-width).height <= text-height
        block(above: 9mm, breakable: number == 1 or not fits, body)
      }
    }
  })
}
