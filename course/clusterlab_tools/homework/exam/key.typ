// The key: for each version, the answers on one page, and then the worked solutions.

#import "common.typ": *
#show: look.with("Key to " + exam.title, 10pt)

#let answers(version, size) = {
  heading(level: 1)[Version #version.letter: the answers]
  text(size: 9pt)[
    The paper is worth *#worth(total(version))*. Each part's points are in square brackets, and
    its numbers are in the order of their boxes. *A later part that follows correctly from the
    student's own earlier answer earns its points.*
    #if exam.rounding != none [Accept a number that is rounded, or cut off, after two decimals.]
  ]
  set text(size: size)
  set par(leading: 0.4em)
  let most = calc.max(..version.questions.map(question => question.parts.len()))
  let row(number, question) = {
    let cells = question.parts.map(part => grid(
      columns: (1fr, auto), gutter: 0.3em,
      strong(part.brief), text(fill: quiet, size: 0.85em)[\[#part.points\]],
    ))
    let empty = ([],) * (most - cells.len())
    (strong[#number], marked(question.title), ..cells, ..empty, [#question.points])
  }
  table(
    columns: (2em, 2fr, ..(1.3fr,) * most, auto),
    align: (x, _) => horizon + if x in (0, most + 2) { right } else { left },
    inset: 0.4em,
    fill: (_, y) => if calc.even(y) { luma(242) },
    table.header(
      table.cell(colspan: 2, align: left)[Question],
      ..range(1, most + 1).map(index => [Part #index]),
      [Points],
    ),
    ..version.questions.enumerate(start: 1).map(pair => row(..pair)).flatten(),
  )
}

#let answer(part) = if part.entries == () { strong(marked(part.answer)) } else {
  let pairs = part.entries.zip(part.brief.split("; "))
  pairs.map(((name, value)) => box[#marked(name): *#value*]).join("; ")
}

#let solved(number, question) = {
  opening(number, question, 0.19mm)
  for (index, part) in question.parts.enumerate(start: 1) {
    numbered(number, index, part, emph(marked(part.ask)), {
      marked(part.working)
      block(width: 100%, inset: 0.5em, fill: luma(235))[*Answer:* #answer(part)]
      if part.mistakes != () {
        set text(size: 8.5pt, fill: quiet)
        list(..part.mistakes.map(((wrong, advice)) => [If they wrote *#wrong*: #marked(advice)]))
      }
    })
  }
}

#for version in exam.versions {
  booklet(version, [*Key: keep it secret.* #exam.title], [This page is blank.], {
    context {
      let fits(size) = height-of(answers(version, size)) <= text-height
      let size = (10pt, 9pt, 8pt, 7pt).find(fits)
      answers(version, if size == none { 9pt } else { size })
    }
    pagebreak()
    heading(level: 1)[Version #version.letter: the worked solutions]
    for (number, question) in version.questions.enumerate(start: 1) {
      block(above: 8mm, solved(number, question))
    }
  })
}
