// Every printed document. Its content comes as JSON (see document.py) and is only ever set as text.
#let doc = json(bytes(sys.inputs.document))
#let mono = "DejaVu Sans Mono"

// lettering.py has made every word fit its line. The box keeps a line from ending at the stroke in "km/h".
#let say(words) = if "/" in words {
  let whole(word) = if "/" in word { box(word) } else { word }
  words.split("\n").map(line => line.split(" ").map(whole).join(" ")).join("\n")
} else { words }
#let one-line(words, most) = {
  let letters = words.replace("\n", " ").clusters()
  if letters.len() > most { letters = letters.slice(0, int(most / 2)) + ("…",) + letters.slice(-int(most / 2)) }
  letters.join()
}

#let header = {
  set text(8.5pt)
  grid(
    columns: (1fr, auto), align: bottom, inset: (bottom: 4pt), stroke: (bottom: 0.4pt),
    pad(right: 1em, one-line(doc.header, 100)), strong(doc.warning),
  )
}
#let footer = {
  set text(8.5pt)
  set par(leading: 0.45em)
  let pages = context doc.words.page
    .replace("{pages}", str(counter(page).final().first()))
    .replace("{page}", str(here().page()))
  grid(
    columns: (1fr, auto), inset: (top: 4pt), stroke: (top: 0.4pt),
    [#say(doc.footer) #text(6.5pt, font: mono, doc.fingerprint)], pages,
  )
}
// In front and see-through, so that a plan does not hide it.
#let watermark = if doc.watermark != "" {
  rotate(-35deg, box(width: 30cm, text(50pt, weight: "bold", fill: black.transparentize(90%), upper(doc.watermark))))
}

#set document(title: one-line(if doc.header == "" { doc.title } else { doc.header }, 200))
#set text(11pt, font: ("Libertinus Serif", mono, "New Computer Modern"), lang: doc.language, hyphenate: false)
#set text(features: (liga: 0), overhang: false)
#set page(
  "a4", flipped: doc.landscape, margin: (left: 25mm, right: 15mm, top: 20mm, bottom: 20mm),
  header: header, footer: footer, foreground: watermark,
)
// A turned sheet is bound along its top.
#let turned = (flipped: true, margin: (x: 15mm, top: 22mm, bottom: 18mm))
#set page(..turned) if doc.landscape
#set heading(numbering: "1.")
#show heading: set text(13pt)
#show heading: set block(above: 1.5em, below: 0.8em)

#let signature(it) = block(breakable: false, width: 100%, {
  set text(10.5pt)
  set par(spacing: 0.65em)
  par(strong(upper(say(it.heading))))
  par(say(it.position))
  v(1em)
  let blank = box(width: 100%, stroke: (bottom: 0.5pt), height: 0.7em)
  grid(columns: (28mm, 1fr), column-gutter: 0.5em, blank, if it.name == "" { blank } else { say(it.name) })
  for note in it.notes { par(text(9.5pt, say(note))) }
})
#let signatures = grid(columns: (1fr, 1fr), column-gutter: 14mm, row-gutter: 8mm, ..doc.signatures.map(signature))

#let title(size) = align(center, {
  set par(spacing: size * 0.9, leading: size * 0.45)
  if doc.issuer != "" { par(text(size * 0.7, say(doc.issuer))) }
  par(text(size, weight: "bold", say(doc.title)))
  if doc.subtitle != "" { par(text(size * 0.7, say(doc.subtitle))) }
})
#let facts = grid(
  columns: (31%, 1fr), inset: (y: 4pt, right: 6pt), stroke: (bottom: 0.3pt + luma(150)),
  ..doc.facts.map(((name, value)) => (text(10pt, say(name)), text(10pt, say(value)))).flatten(),
)

#let prose(it) = {
  if it.lead != "" { block(sticky: true, below: 0.6em, strong(say(it.lead))) }
  block(above: 0.9em, say(it.text))
}

// In lines. A row or a whole table that is no taller stays on one page.
#let most-kept-together = 12
#let table-part(it) = {
  set text(it.size * 1pt)
  set par(leading: 0.45em)
  let cells(row) = row.cells.map(words => table.cell(breakable: row.lines > most-kept-together, say(words)))
  show table.cell.where(y: 0): set text(it.head_size * 1pt, weight: "bold")
  show table.cell.where(x: 0): set text(weight: "bold") if it.wall
  table(
    columns: it.widths.map(width => width * 1fr), stroke: 0.4pt,
    inset: (x: 4pt, y: if it.by_hand { 8pt } else { 4pt }),
    fill: (_, y) => if y == 0 { luma(235) },
    table.header(..cells(it.head)), ..it.rows.map(cells).flatten(),
  )
}
#let table-of(it) = {
  for (index, part) in it.parts.enumerate() {
    if index > 0 { block(sticky: true, below: 0.5em, text(9pt, emph(doc.words.continued))) }
    let lines = part.rows.map(row => row.lines + 1).sum(default: 0)
    let short = lines <= most-kept-together
    block(breakable: not short, sticky: short and it.note != "", table-part(part))
  }
  set text(it.parts.first().size * 1pt)
  set par(leading: 0.45em)
  if it.note != "" { block(above: 0.8em, say(it.note)) }
}

// A picture takes what is left of its page.
#let picture(it) = {
  set text(9pt)
  if it.caption != "" { block(below: 0.6em, say(it.caption)) }
  block(height: 1fr, width: 100%, spacing: 0.6em, layout(room => {
    let scale = calc.min(1, room.width / (it.width * 1pt), room.height / (it.height * 1pt))
    align(center + horizon, image(bytes(it.svg), format: "svg", width: it.width * scale * 1pt))
  }))
  let entry((sign, meaning)) = box(grid(
    columns: 2, column-gutter: 3pt, align: horizon, image(bytes(sign), format: "svg", height: 15pt), meaning,
  ))
  if it.legend.len() > 0 { par(leading: 2pt, it.legend.map(entry).join([#h(1em) ])) }
}

// Each page lies within the document's own margins, under its header. A drawing larger than A4 keeps its size.
#let enclosure(title, it) = for number in range(1, it.pages + 1) {
  context {
    let own = measure(image(it.file, page: number))
    let (short, long) = (own.width, own.height).sorted().map(side => calc.min(side, 2000mm))
    let paper = if long > 330mm { (width: calc.max(short, 210mm), height: long) } else { (:) }
    page(..paper, ..if own.width > own.height { turned }, {
      if number == 1 { title }
      block(height: 1fr, width: 100%, image(it.file, page: number, width: 100%, height: 100%, fit: "contain"))
    })
  }
}

#let section(it) = {
  if it.number != none { counter(heading).update(it.number - 1) }
  if it.apart { pagebreak(weak: true) }
  let title = if it.title != "" { heading(say(it.title), ..if it.appendix { (numbering: none) }) }
  if it.blocks.all(part => part.form != "enclosure") { title }
  for (index, part) in it.blocks.enumerate() {
    if index > 0 and it.blocks.at(index - 1).form == "picture" { pagebreak() }
    (prose: prose, grid: table-of, picture: picture, enclosure: enclosure.with(title)).at(part.form)(part)
  }
}

#if doc.label != "" { align(right, strong(say(doc.label))) }
#if doc.contents {
  v(4mm)
  signatures
  v(2fr)
  title(20pt)
  v(2fr)
  facts
  v(1fr)
  pagebreak()
  outline(title: doc.words.contents)
  v(6mm)
} else {
  title(16pt)
  if doc.facts.len() + doc.signatures.len() > 0 {
    v(2mm)
    facts
    v(4mm)
    signatures
  }
}
#for it in doc.sections {
  if it.landscape and not doc.landscape { page(..turned, section(it)) } else { section(it) }
}
