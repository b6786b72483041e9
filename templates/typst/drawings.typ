{# Each sheet is one picture, with a bookmark. #}
#set document(title: {{ title | quoted }}, keywords: {{ mark | quoted }})
#set page(width: {{ paper.width }}mm, height: {{ paper.height }}mm, margin: 0mm)
#show heading: none
{% for name, svg in pages %}
#page[#heading({{ name | quoted }})#place(image(bytes({{ svg | quoted }}), format: "svg", width: {{ paper.width }}mm))]
{% endfor %}
