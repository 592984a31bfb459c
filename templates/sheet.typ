<# One section. The functions are those of document.typ. #>
<% for item in sheet.items %>
<% if item.kind == "trees" %>
<% if item.trees[0].above %>
#block(sticky: true, above: 1.4em, below: 0.4em, $<< item.trees[0].name >> =$)
<% endif %>
#context block(width: 100%, breakable: false, spacing: <% if item.trees[0].above %>0.4em, below: <% endif %>1.4em, align(center, {
<% for piece in item.trees %>
<% if not loop.first %>
h(2.5em)
<% endif %>
<% if piece.name and not piece.above %>
box($<< piece.name >> =$) + h(0.75em)
<% endif %>
tptree(
<% for step in piece.steps %>
<% set leaf = "tpleaf($" ~ step.judgement ~ "$" ~ (", style: tpfail)" if step.failed else ")") %>
<% if step.event == "enter" %>
<< step.indent >>tpstep(<< step.rule >>, << leaf >>,
<% elif step.event == "leave" %>
<< step.indent >>),
<% elif step.event == "stack" %>
<< step.indent >>tpstack(
<% for row in step.rows %>
<< step.indent >>  tprow(<% for premise in row %><% if premise.rule %>tpstep(<< premise.rule >>, <% endif %>tpleaf($<< premise.judgement >>$<% if premise.failed %>, style: tpfail<% endif %>)<% if premise.rule %>)<% endif %>, <% endfor %>),
<% endfor %>
<< step.indent >>),
<% else %>
<< step.indent >><< leaf >>,
<% endif %>
<% endfor %>
)
<% endfor %>
}))
<% elif item.kind == "legend" %>
#context align(center, grid(columns: << 2 * (item.rows[0] | length) + 1 >>, row-gutter: 0.25em, align: (x, _) => if calc.odd(x) { right } else { left },
<% for row in item.rows %>
  <% if loop.first and not item.continued %>tpline($tptext("where")$)<% else %>none<% endif %>,<% for entry in row %> tpline($<% if loop.first %>quad<% else %>wide<% endif %> << entry.name >>$), tpline($<% if entry.name %>thick = <% else %>#h(1.33em) <% endif %><< entry.text >>$),<% endfor %><% for _ in range(start=row | length, end=item.rows[0] | length) %> none, none,<% endfor %>
<% endfor %>
))
<% elif item.kind == "rows" %>
#context stack(spacing: 0.1em,
<% for row in item.rows %>
  box(<% if row.note %>width: << row.tab / 2 >>em, <% endif %>inset: (left: << (row.depth * row.unit / 2) | round(precision=2) >>em), <% if row.failed %>tpfail<% endif %>(tpline($<< row.text >>$)))<% if row.note %> + tpnote(tpline($<< row.note >>$))<% endif %>,
<% endfor %>
)
<% else %>
#context block(<% if item.kind in ["heading", "warning"] %>sticky: true, above: 1.6em, below: 0.8em, <% endif %>stack(
<% for line in item.lines %>
  tpline(<% if item.kind == "heading" %>tpheading<% elif item.kind == "warning" %>tpfail<% endif %>($<< line.text >>$)),
<% endfor %>
))
<% endif %>
<% endfor %>
