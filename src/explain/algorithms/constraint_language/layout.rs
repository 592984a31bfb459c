//! Writes a whole constraint down, with its long parts on indented lines.

use super::constraint::{Constraint, Scheme};
use super::notation::{self, Detail};
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::explain::trace::narrator::Narrator;
use crate::explain::trace::text::{Text, math};

/// The greatest [`width`] of a part that stays on one line.
const WIDEST_LINE: usize = 12;

pub(super) fn show_whole(narrator: &mut Narrator, root: &Constraint) -> Result<(), Error> {
    let mut layout = Layout::default();
    layout.add(root, 0, Text::EMPTY);
    for line in layout.lines {
        narrator.indented_continuation(line.indent, line.formula)?;
    }
    Ok(())
}

#[derive(Default)]
struct Layout {
    lines: Vec<IndentedFormula>,
}

struct IndentedFormula {
    indent: usize,
    formula: Text,
}

impl Layout {
    /// Adds the lines of a constraint. `prefix` begins the first of them.
    fn add(&mut self, constraint: &Constraint, indent: usize, prefix: Text) {
        deep(|| match constraint.expanded() {
            Constraint::And(conjuncts) if is_long(constraint) => {
                self.add_conjunction(conjuncts, indent, prefix);
            }
            Constraint::Exists { variables, body } if is_long(constraint) => {
                self.add_binder(
                    math!("##", prefix, notation::exists_head(variables)),
                    body,
                    indent,
                );
            }
            Constraint::Def { names, body } if is_long(constraint) => {
                self.add_binder(math!("##", prefix, notation::def_head(names)), body, indent);
            }
            Constraint::Forall(scheme) if is_long(constraint) => {
                let head = math!("##", prefix, notation::forall_head(scheme));
                self.add_binder(head, scheme.constraint, indent);
            }
            Constraint::Let { scheme, body } if is_long(constraint) => {
                self.add_let(scheme, *body, indent, prefix);
            }
            short => self.start_line(
                indent,
                math!("##", prefix, notation::written(short, Detail::Whole)),
            ),
        });
    }

    fn add_conjunction(&mut self, conjuncts: &[&Constraint], indent: usize, mut prefix: Text) {
        for (position, conjunct) in conjuncts.iter().enumerate() {
            let is_followed: bool = position + 1 < conjuncts.len();
            if is_followed && notation::extends_rightwards(conjunct.expanded()) {
                self.add(conjunct, indent, math!("#(", prefix));
                self.close_bracket();
            } else {
                self.add(conjunct, indent, prefix);
            }
            prefix = math!("∧ ");
        }
    }

    fn add_binder(&mut self, head: Text, body: &Constraint, indent: usize) {
        if notation::is_conjunction(body.expanded()) {
            self.start_line(indent, math!("# (", head));
            self.add(body, indent + 1, Text::EMPTY);
            self.close_bracket();
        } else {
            self.start_line(indent, head);
            self.add(body, indent + 1, Text::EMPTY);
        }
    }

    /// The body of a `let` is not indented, or a chain of them would drift off the page.
    fn add_let(&mut self, scheme: &Scheme, body: Option<&Constraint>, indent: usize, prefix: Text) {
        self.start_line(indent, math!("##", prefix, notation::let_opening(scheme)));
        self.add(scheme.constraint, indent + 1, Text::EMPTY);
        let closing: Text = notation::let_closing(scheme);
        match body {
            Some(body) => {
                self.start_line(indent, math!("# in", closing));
                self.add(body, indent, Text::EMPTY);
            }
            None => self.start_line(indent, closing),
        }
    }

    fn start_line(&mut self, indent: usize, formula: Text) {
        self.lines.push(IndentedFormula { indent, formula });
    }

    fn close_bracket(&mut self) {
        if let Some(last) = self.lines.last_mut() {
            last.formula.append(math!(")"));
        }
    }
}

/// It counts no further than it must, since every part of a constraint is asked in turn.
fn is_long(constraint: &Constraint) -> bool {
    let mut pending: Vec<&Constraint> = vec![constraint];
    let mut total: usize = 0;
    while total <= WIDEST_LINE
        && let Some(part) = pending.pop()
    {
        total += width(part);
        pending.extend(part.children());
    }
    total > WIDEST_LINE
}

/// Roughly how much room a constraint takes, without its children.
fn width(constraint: &Constraint) -> usize {
    match constraint {
        Constraint::Typing { .. } | Constraint::And(_) => 0,
        Constraint::Exists { .. } => 2,
        Constraint::Equal(_)
        | Constraint::Instance { .. }
        | Constraint::Def { .. }
        | Constraint::Forall(_) => 3,
        Constraint::Let { .. } => 5,
    }
}
