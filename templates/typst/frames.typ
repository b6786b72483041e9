{# What the binder lays over the parts once their total is known: the frame that all sheets share, then each number. #}
{% include "style.typ" %}
{% set project, office = record.project, record.office %}
#let small = text.with(size: 7.5pt)
#let signed(entry, role) = grid.cell(inset: (bottom: 0.3mm), {
  entry
  block(link("at:sign-" + role, box(width: 100%, height: 5mm)))
})
#let title = [#text(size: 10pt)[{{ words.title_block(project, "title") }}]]
{% if office.logo %}
#let logo = block(image("logo.png", width: {{ logo_size[0] }}mm, height: {{ logo_size[1] }}mm))
{% endif %}
#let ruled = grid.with(columns: (1fr, 1fr, 1fr), stroke: 0.6pt, inset: (x: 1.6mm, y: 0.9mm))
#let first-row = (
{% if office.name or office.logo %}
  grid.cell(colspan: 2, title), grid.cell(align: center + horizon)[{% if office.logo %}#logo{% endif %}{{ office.name }}],
{% else %}
  grid.cell(colspan: 3, title),
{% endif %}
)
#let sheet(number) = "sheet " + str(number) + " of {{ total }}"
#set text(size: 9pt)
#set page(margin: (top: 10mm, bottom: 0mm))
#context {
{% if sheets.start == 1 %}
  place(block(width: 175mm, ruled(..first-row,
    [{{ words.title_block(project, "reference") }}],
    [{{ words.title_block(project, "date") }}],
    pad(right: measure(sheet({{ total }})).width + 1mm)[{{ words.title_block(project, "revision") }}],
    signed([{{ words.title_block(project, "designed_by") }}], "designer"),
    signed([{{ words.title_block(project, "checked_by") }}], "checker"),
    signed([{{ words.title_block(project, "approved_by") }}], "approver"),
  )))
  place(bottom + right, dy: -5.4mm, small[{{ words.footer(record, fingerprint) }}])
  pagebreak()
{% endif %}
  let second-row = measure(ruled(..first-row), width: 175mm).height
  range({{ sheets.start }}, {{ sheets.stop }})
    .map(number => place(right, dx: -1.6mm, dy: second-row + 0.9mm, sheet(number)))
    .join(pagebreak())
}
