{# One macro for each kind of item in the outline, as in blocks.html. `targets` are the anchors that links lead to. #}

{% macro spots(item, targets) %}
{% if item["anchor"] in targets %}#target({{ item["anchor"] | quoted }}){% endif %}
{% if item["marks"] and words.flag(item["marks"]) %}#flag[{{ words.flag(item["marks"]) }}]{% endif %}
{% endmacro %}

{% macro heading(item, targets) %}
{% if item["new_sheet"] %}
#pagebreak(weak: true)
{% endif %}
#title({{ item["level"] }})[{% if item["anchor"] in targets %}#target({{ item["anchor"] | quoted }}){% elif item["level"] < 4 %}#spot({{ item["anchor"] | quoted }}){% endif %}{{ words.heading(item) }}]
{% endmacro %}

{% macro text(item, targets) %}
#paragraph[{{ item.text }}]
{% endmacro %}

{% macro inputs(item, targets) %}
#listed((41%, 8%, 27%, 24%),
{% for row in item["rows"] %}
row-start[{{ spots(row, targets) }}{% if "revised" in row["marks"] %}#change-bar{% endif %}{{ row["entry"]["label"] }}], [{{ words.symbol(row["entry"]["symbol"]) }}], [{{ words.given(row["entry"]) }}], cited[{{ words.cite(row, false) }}],
{% endfor %}
)
{% endmacro %}

{% macro omissions(item, targets) %}
#listed((61%, 15%, 24%),
{% for row in item["rows"] %}
grid.cell(breakable: {{ is_long(row) }})[{{ spots(row, targets) }}{{ words.omission(row["entry"]) }}], pad(top: 0.3mm, bold(size: 8.5pt)[{{ VERDICTS["not checked"] }}]), cited[{{ words.cite(row, false) }}],
{% endfor %}
)
{% endmacro %}

{% macro states(item) %}{% if "revised" in item["marks"] %}revised: true, {% endif %}{% if is_long(item) %}is-long: true, {% endif %}{% endmacro %}

{% macro step(item, targets) %}
#step({{ states(item) }}[{{ spots(item, targets) }}], [{{ item["entry"]["label"] }}], [{{ words.cite(item, true) }}], [
{%- for line in item["lines"] %}{% if loop.first %}#first{% else %}#more{% endif %}[{{ line }}]{% endfor %}
{% for note in words.notes(item["entry"]) %}#first[{{ note }}]{% endfor %}])
{% endmacro %}

{% macro check(item, targets) %}
#check({{ states(item) }}{% if item["entry"]["status"] == "fail" %}failed: true, {% endif %}[{{ spots(item, targets) }}], [{{ words.check_title(item["entry"]) }}], [{{ words.cite(item, true) }}], [
{%- for line in item["lines"] %}#first[{{ line }}]{% endfor %}#first[{{ words.conclusion(item["entry"]) }}]])
{% endmacro %}

{% macro table(item, targets) %}
{% set columns, body = item["columns"], body_of(item) %}
#{% if item["runs_on"] %}block({% else %}kept({% endif %}above: 1mm, below: 3mm, [
{%- if item["anchor"] in targets %}#caption[#target({{ item["anchor"] | quoted }}){% else %}#caption[{% endif %}{{ words.caption(item) }}]
{%- if not body.is_long %}#set grid.cell(breakable: false);{% endif %}#ruled(
({% for column in columns %}{{ column["percent"] | float }}%, {% endfor %}),
({% for column in columns %}{% if column["align"] == "t" %}left{% else %}right{% endif %}, {% endfor %}),
({% for column in columns %}head{% if column["align"] == "t" %}(align: left){% endif %}[{{ words.column(column) }}], {% endfor %}),
{% if item["is_dense"] %}size: 7.5pt, {% endif %}rows: ({{ body.heights }}),
{{ body.cells }})]{% if not item["runs_on"] %}, {{ body.is_long }}{% endif %})
{% endmacro %}

{% macro figure(item, targets) %}
#picture({{ svg(item) | quoted }}, {{ item.picture.width | round(2) }}mm)[{{ words.caption(item) }}]
{% endmacro %}
