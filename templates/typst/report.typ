{# One part of the report. The first is set last, when it is known on which sheets of the others its links land. #}
{% import "front.typ" as setting %}
{% macro sheets(blocks, is_summary=false) %}
{% for block in blocks %}
{{ setting.grid(block, is_summary) if block.kind == "grid" else setting[block.kind](block) }}
{% endfor %}
{% endmacro %}
{% include "style.typ" %}
{% include "layout.typ" %}
{% if opening %}
#let later = ({% for anchor, sheet in later.items() %}{{ anchor | quoted }}: {{ sheet }}, {% else %}:{% endfor %})
#let target(anchor) = spot(anchor) + place([#metadata(none)#label(anchor)])
#let sheet-of(anchor) = context str(
  if anchor in later { counter(page).final().first() + later.at(anchor) } else { locate(label(anchor)).page() })
#let entry(anchor, level, body) = block(above: if level == 1 { 1mm } else { 0pt }, breakable: false,
  inset: (left: 6mm * (level - 1)), lead(anchor, box(width: 100%, text(weight: if level == 1 { "bold" } else { "regular" },
    body + box(width: 1fr, align(right, repeat(justify: false, "."))) + sheet-of(anchor)))))
{{ sheets(opening.cover) }}
#pagebreak(weak: true)
{{ sheets(opening.summary, true) }}
#pagebreak()
{{ sheets(opening.contents) }}
{{ sheets(opening.changes) }}
{{ sheets(opening.basis) }}
{% else %}
#let target = spot
{% endif %}
{{ working }}
{% if comments %}
#pagebreak(weak: true)
{{ sheets(comments) }}
{% endif %}
