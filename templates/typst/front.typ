{# One macro for each kind of block on the sheets around the working, as in front.html. #}

{% macro title(block) %}
#title({{ block.level }})[{% if block.anchor in ("summary", "contents", "changes", "basis", "comments") %}#target({{ block.anchor | quoted }}){% else %}#spot({{ block.anchor | quoted }}){% endif %}{{ block.text }}]
{% endmacro %}

{% macro verdict(block) %}
#paragraph(width: 100%, stroke: 1.2pt, inset: (x: 3.4mm, y: 2.9mm), outset: -0.6pt{% if block.status == "fail" %}, fill: black{% endif %}, {
  let bold = bold.with(size: 14pt)
  {% if block.status == "fail" %}failing{% else %}text{% endif %}(size: 11pt)[{{ block.text }}]
})
{% endmacro %}

{% macro paragraph(block) %}
{% if block.display == "title" %}
#v(22mm)#block(width: 100%, below: 3mm, align(center, bold(size: 20pt)[{{ block.text }}]))
{% elif block.display %}
#block(width: 100%, below: 12mm, align(center, text(size: 13pt)[{{ block.text }}]))
{% else %}
#paragraph({% if block.is_note %}small{% endif %}[{{ block.text }}])
{% endif %}
{% endmacro %}

{% macro numbered(block) %}
{% for line in block.lines %}
#kept(below: {{ 2 if loop.last else 0.8 }}mm, grid(columns: (6.2mm, 1fr), column-gutter: 0.8mm, align: (right, left), "{{ loop.index }}.", [{{ line }}]), {{ line | length > 1500 }})
{% endfor %}
{% endmacro %}

{% macro entry(block) %}
#entry({{ block.link | quoted }}, {{ block.level }})[{{ block.text }}]
{% endmacro %}

{% macro grid(block, is_summary) %}
{% set on_the_cover = block.style in ("spaced", "roomy") %}
#block(above: {{ 7 if on_the_cover else 1 }}mm, below: {{ 7 if on_the_cover else 2 if block.style else 1 if is_summary else 3 }}mm)[{% if block.caption %}#caption[{{ block.caption }}]{% endif %}#ruled(
({% for head in block.heads %}{% for percent in head.percents %}{{ percent }}%, {% endfor %}{% endfor %}), right,
({% for head in block.heads %}head(colspan: {{ head.percents | length }}{% if head.align == "t" %}, align: left{% endif %})[{{ head.text }}], {% endfor %}),
{% if on_the_cover %}size: 10pt, y: 1.07mm, rows: (auto, {% if block.style == "roomy" %}12.5mm{% else %}auto{% endif %}),
{% elif block.style %}size: 7.5pt, x: 0.65mm, y: 0.37mm,
{% elif is_summary %}size: 9pt, y: 0.42mm,{% endif %}
{% for row in block.rows %}
{% set breakable = row | map(attribute="text") | map("length") | max > 800 %}
{% for cell in row %}
{% if cell.bar %}bar({{ cell.bar[:-1] | int }}%),
{% else %}
{% if cell.failed %}blackened{% else %}grid.cell{% endif %}(breakable: {{ breakable }}, align: {% if cell.align == "t" %}left{% elif cell.align == "c" %}center{% else %}right{% endif %})[
{%- if cell.link %}#lead({{ cell.link | quoted }})[{% if cell.text %}{{ cell.text }}{% else %}#sheet-of({{ cell.link | quoted }}){% endif %}]
{%- else %}{{ cell.text }}{% endif %}],
{% endif %}
{% endfor %}
{% endfor %}
)]
{% endmacro %}
