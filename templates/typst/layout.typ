{# How each kind of block looks. blocks.typ and front.typ fill these in. #}
#let title(level, body) = block(sticky: true, breakable: false, width: 100%,
  above: (6mm, 4mm, 3mm, 3mm).at(level - 1), below: (2mm, 1.5mm, 1mm, 1mm).at(level - 1),
  stroke: if level == 1 { (bottom: 0.8pt) }, inset: (bottom: if level == 1 { 0.4pt } else { 0pt }),
  text(size: (13pt, 11pt, 10pt, 10pt).at(level - 1), weight: if level < 4 { "bold" } else { "regular" },
    if level > 2 { underline(body, stroke: 0.5pt, offset: 0.13em, evade: false) } else { body }))
#let paragraph = block.with(below: 1.5mm)
#let flag(word) = place(left, dx: -15mm, bold(size: 7pt, word))
#let margin-text = text.with(size: 7pt, top-edge: 0.84em, bottom-edge: -0.24em)

#let kept(body, is-long, ..spacing) = if is-long { whole(body, ..spacing) } else { block(breakable: false, ..spacing, body) }

{# The clause stands in a ruled margin, to the right of the working. `rule` is the width of the bar at the left. #}
{# Its width is that of a continued line, so that a wide fraction wraps there; the rest hangs out to the left. #}
#let first = par.with(first-line-indent: (amount: -6mm, all: true))
#let more = par
#let worked(rule, indent, spacing, spots, label, cite, lines, revised: false, is-long: false) = {
  let working = block.with(width: 146mm, inset: (y: 0.55mm, left: 12mm, right: 2.1mm),
    outset: (left: if revised { 3.65mm } else { -rule / 2 }),
    stroke: (right: 0.4pt + luma(136), left: if revised { 2pt } else if rule > 0pt { rule }))
  let out = indent - 12mm
  let body = par(first-line-indent: (amount: out, all: true), hanging-indent: out, text(size: 9pt, label)) + lines
  {# A grid makes room for a long clause, but is laid out twice. #}
  if is-long {
    whole(spacing: spacing, spots + grid(columns: (146mm, 29mm), working(body), pad(left: 2mm, y: 0.55mm, margin-text(cite))))
  } else {
    let beside = place(dx: 136mm, block(width: 27mm, margin-text(cite)))
    working(breakable: false, spacing: spacing, if spots != [] { place(dx: -12mm, block(width: 146mm, spots)) } + beside + body)
  }
}
#let step = worked.with(0pt, 0pt, 0pt)
#let check(failed: false, ..rest) = if failed { worked(4pt, 3.4mm, 1mm, ..rest) } else { worked(0.8pt, 2.3mm, 1mm, ..rest) }

#let listed(columns, ..cells) = block(below: 2mm,
  grid(columns: columns, inset: (y: 0.35mm, right: 1mm), stroke: (bottom: 0.3pt + luma(187)), ..cells))
#let row-start = grid.cell.with(breakable: false)
#let change-bar = place(left, dx: -3.65mm, line(length: 4mm, angle: 90deg, stroke: 2pt))
#let cited(body) = grid.cell(align: right, inset: (top: 1.15mm), text(size: 7pt, body))

{# A whole number among `rows` counts lines. #}
#let ruled(columns, aligns, heads, size: 8.5pt, x: 1.05mm, y: 0.17mm, rows: (), ..cells) = text(size: size,
  grid(columns: columns, rows: rows.map(row => if type(row) == int { row * 1.24 * size + 2 * y } else { row }), align: aligns, stroke: 0.4pt + luma(119), inset: (x: x, y: y),
    grid.header(..heads), ..cells))
#let head = grid.cell.with(fill: luma(232), align: center)
#let caption(body) = block(sticky: true, below: 1mm, body)
#let shaded = grid.cell.with(fill: luma(240))
#let blackened(body, ..place) = grid.cell(fill: black, ..place, failing(body))
#let under(word) = linebreak() + bold(size: 6.5pt, word)
#let revised(body) = underline(bold(body), stroke: 0.5pt, offset: 0.13em)
#let bar(share) = grid.cell(align: left + horizon,
  block(width: 100%, height: 1.94mm, stroke: 0.4pt, rect(width: share, height: 100%, fill: luma(102))))
#let picture(svg, width, caption) = block(breakable: false, above: 2mm, below: 3mm, width: 100%,
  align(center, block(below: 2mm, image(bytes(svg), format: "svg", width: width)) + caption))
