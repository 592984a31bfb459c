<# A fragment or a document around `body`, which holds the sheets. #>
// Made by typeproof for a line of << paper.width | round | int >>pt and a font of << paper.font_size | round | int >>pt. It needs no package.
<% if standalone %>
#set page(width: << paper.width + 24 >>pt, height: <% if body | length > 8000 %><< paper.height + 24 >>pt<% else %>auto<% endif %>, margin: 12pt)
#set text(font: "New Computer Modern", size: << paper.font_size >>pt)
<% endif %>
#[
// The styles, to change as you like.
#let tpword(it) = math.class("normal", [#it#h(0pt)])
#let tpkw(it) = tpword(math.sans(it))
#let tpcon(it) = tpword(math.sans(it))
#let tptype(it) = tpword(math.sans(it))
#let tpvar(it) = tpword(text(font: "New Computer Modern", style: "italic", it) + h(0.06em))
#let tpstring(it) = tpword(text(font: "DejaVu Sans Mono", size: 0.86em, it))
#let tptext(it) = tpword(text(font: "New Computer Modern", it))
#let tprule(it) = text(font: "New Computer Modern", size: 0.8em, smallcaps(it))
#let tpheading(it) = math.equation(math.bold(it))
#let tpnote(it) = text(fill: luma(35%), it)
#let tpfail(it) = text(fill: rgb("#bf0000"), it)
// The layout. A tree is its size, the ends of its last line, and its parts with their places.
#let tpsign(class, it) = math.class(class, [#it#h(0pt)])
#let tpline(it) = box(height: 1.15em, align(bottom, pad(bottom: 0.3em, box(height: 0pt, width: measure(it).width, it))))
#let tpleaf(style: it => it, ..lines) = {
  let it = stack(..lines.pos().map(line => align(left, style(tpline(line)))))
  let (width, height) = measure(it)
  (width: width, height: height, left: 0pt, right: width, parts: ((0pt, 0pt, it),))
}
#let tpmove(parts, dx, dy) = parts.map(((x, y, it)) => (x + dx, y + dy, it))
#let tprow(..trees) = trees.pos().fold(none, (row, next) => if row == none { next } else {
  let start = row.width + 1.2em.to-absolute()
  (width: start + next.width, height: calc.max(row.height, next.height), left: row.left,
    right: start + next.right, parts: row.parts + tpmove(next.parts, start, 0pt))
})
#let tpstack(..rows) = {
  let em = 1em.to-absolute()
  let (width, height, parts) = (calc.max(..rows.pos().map(row => row.width)), 0pt, ())
  for row in rows.pos().rev() {
    parts += tpmove(row.parts, em + (width - row.width) / 2, height + 0.2 * em)
    height += row.height + 0.5 * em
  }
  let brace(it) = box(width: em, height: height, align(center + horizon, $stretch(#it, size: #height)$))
  parts += ((0pt, 0pt, brace(sym.brace.l)), (width + em, 0pt, brace(sym.brace.r)))
  (width: width + 2 * em, height: height, left: 0pt, right: width + 2 * em, parts: parts)
}
#let tpstep(rule, conclusion, ..premises) = {
  let em = 1em.to-absolute()
  let above = tprow(..premises)
  if above == none { above = (width: 0pt, height: 0.3 * em, left: 0pt, right: 0pt, parts: ()) }
  let offset = (above.left + above.right - conclusion.width) / 2
  let (shift, left) = (calc.max(-offset, 0pt), calc.max(offset, 0pt))
  let right = left + conclusion.width
  let (from, to) = (calc.min(left, shift + above.left), calc.max(right, shift + above.right))
  let (name, bar) = (tprule(rule), conclusion.height + 0.1 * em)
  let own = ((from, bar, line(length: to - from, stroke: 0.04 * em + text.fill)), (to + 0.3 * em, bar - 0.25 * em, box(name, width: measure(name).width)))
  (width: calc.max(to + 0.3 * em + measure(name).width, shift + above.width), height: bar + 0.15 * em + above.height,
    left: left, right: right, parts: tpmove(above.parts, shift, bar + 0.15 * em) + own + tpmove(conclusion.parts, left, 0pt))
}
#let tptree(tree) = box(width: tree.width, height: tree.height, baseline: tree.height / 2 - 0.3em,
  tree.parts.map(((x, y, it)) => place(bottom + left, dx: x, dy: -y, it)).join())
#set par(justify: false, first-line-indent: 0pt)

<< body >>
]
