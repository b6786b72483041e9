{# What shows in a signature's box. A long name is made smaller, and never cut. #}
#set page(width: {{ width }}pt, height: {{ height }}pt, margin: 0pt, fill: none)
#set text(size: 7pt, top-edge: 0.78em, bottom-edge: -0.22em, ligatures: false)
#let fitted(line) = context block(spacing: 0pt, {
  let wide = measure(line).width
  let share = calc.min(1, {{ width }}pt / calc.max(wide, 1pt)) * 100%
  scale(share, origin: left + horizon, box(width: wide + 1pt, line))
})
#place(left + horizon, [{% for line in lines %}#fitted({{ line | quoted }}){% endfor %}])
