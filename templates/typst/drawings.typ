{# Each sheet is one picture, with an anchor for its bookmark. #}
#set document(title: {{ title | quoted }}, keywords: {{ mark | quoted }})
#set page(width: {{ paper.width }}mm, height: {{ paper.height }}mm, margin: 0mm)
{% for svg in pages %}
#page[#place(link("at:{{ loop.index0 }}", box(width: 1pt, height: 1pt)))#place(image(bytes({{ svg | quoted }}), format: "svg", width: {{ paper.width }}mm))]
{% endfor %}
