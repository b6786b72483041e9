{# The measures are those of report.css. A line is 1.24 em high, with its axis 0.3 em above its baseline. #}
#set document(title: {{ record.project.title | quoted }})
#set text(size: 9.5pt, lang: "en",
  top-edge: 0.92em, bottom-edge: -0.32em, ligatures: false, overhang: false, costs: (runt: 0%))
#set par(leading: 0pt, spacing: 0pt, linebreaks: "simple")
#set block(spacing: 0pt)
#set page(paper: "a4", margin: (top: {{ header_height }}mm, right: 15mm, bottom: 14mm, left: 20mm))
#set sub(typographic: false, size: 0.72em, baseline: 0.2em)
#set super(typographic: false, size: 0.72em, baseline: -0.4em)

#let room = 297mm - {{ header_height }}mm - 14mm
#let it = text.with(style: "italic")
#let bold = text.with(weight: "bold")
#let small = text.with(size: 8.5pt, weight: "regular")
#let failing = text.with(fill: white, weight: "bold")

{# Parts are set apart and then bound. These links tell the binder where things are, and what leads where. #}
#let spot(anchor) = place(link("at:" + anchor, box(width: 1pt, height: 1pt)))
#let lead(anchor, body) = link("to:" + anchor, body)

{# A word is broken only where it is wider than its column. #}
#let anywhere(word) = box(layout(size => {
  if measure(word).width <= size.width + 0.01pt { word } else { word.clusters().map(box).join() }
}))

{# Kept on one sheet, unless it is taller than a sheet. #}
#let whole(body, ..spacing) = context block(..spacing, width: 100%, body,
  breakable: measure(body, width: 175mm).height > room - 20mm)

#let over(top, bottom, below) = box(baseline: (at: std.bottom, shift: below * 1.24em - 0.26em), inset: (x: 0.1em),
  align(center, box(stroke: (bottom: 0.5pt), top) + linebreak() + box(stroke: (top: 0.5pt), bottom)))
#let grown(glyphs, above, below) = box(move(dy: (below - above) * 0.62em,
  scale(y: 115% * (above + below), origin: horizon, glyphs)))
#let root(body, lines) = box(inset: (left: 0.93em), box(stroke: (top: 0.5pt), inset: (x: 0.1em, top: 0.5pt), {
  place(top + left, dx: -1.03em, dy: -0.75pt, scale(y: 95% * lines, origin: top, move(dy: 0.055em, "√")))
  body
}))
#let power(body, ..lift) = super(..lift, text(spacing: 25%, body))
#let lifted(body, above) = power(body, baseline: -0.98em * above)
#let verdict(word, status) = h(2mm) + box(inset: (x: 1.7mm, y: 0.6pt), fill: if status == "fail" { black },
  stroke: (thickness: 0.6pt, dash: if status == "advisory" { "dashed" }),
  if status == "fail" { failing(word) } else { bold(word) }) + h(2mm)
