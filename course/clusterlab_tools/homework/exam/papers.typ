// The papers: every version, one after the other.

#import "common.typ": *
#show: look.with(exam.title, 11pt)

#let ruled(lines, pitch) = block(spacing: 0pt, stack(
  ..(block(width: 100%, height: pitch, stroke: (bottom: 0.3pt + luma(170))),) * lines,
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
  grid(columns: (width,) * columns, gutter: gap, row-gutter: 3mm, align: bottom, ..names.map(cell))
})

#let options(part, lines) = layout(room => {
  let cells = part.options.map(((letter, words)) => grid(
    columns: (9mm, auto), strong[(#letter)], marked(words),
  ))
  let widest = calc.max(..cells.map(cell => measure(cell).width)) + 8mm
  let columns = (cells.len(), 2, 1).find(count => count == 1 or count * widest <= room.width)
  text(size: 9pt)[Circle one letter.#if lines > 0 [ The lines are for your own sums.]]
  block(above: 3mm, grid(columns: (1fr,) * columns, row-gutter: 4mm, ..cells))
})

#let asked(number, question, lines, pitch) = {
  opening(number, question, 0.25mm)
  for (index, (part, lines)) in question.parts.zip(lines).enumerate(start: 1) {
    numbered(number, index, part, marked(part.ask), if part.options != () {
      options(part, lines)
      ruled(lines, pitch)
    } else {
      ruled(lines, pitch)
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
    [Write your sums on the lines, and each answer in its box. Where there are options, circle
      one letter.],
    ..if exam.rounding != none { (exam.rounding,) },
    [A part that follows correctly from your own earlier answer earns its points, even if that answer
      is wrong.],
  )))
}

// A question stays on one page if closer lines allow it, so that its numbers are in sight.
#let gap = 9mm
#let laid-out(body, room) = {
  let pitch = (8mm, 7.5mm, 7mm, 6.5mm, 6mm).find(pitch => height-of(body(pitch)) <= room)
  block(above: gap, breakable: pitch == none, body(if pitch == none { 7.5mm } else { pitch }))
}

#for version in exam.versions {
  booklet(version, exam.title, [This page has no question. You may use it for your sums.], {
    front(version)
    for (number, (question, lines)) in version.questions.zip(exam.lines).enumerate(start: 1) {
      context laid-out(asked.with(number, question, lines), if number == 1 {
        text-height - height-of(front(version)) - gap
      } else { text-height })
    }
  })
}
