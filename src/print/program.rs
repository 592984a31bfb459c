//! A whole program as text that parses to the same terms.

use super::formula::Formula;
use super::hints::plain_hint;
use super::layout::{Columns, Layout, Width};
use super::printer::Printer;
use super::style::Style;
use crate::base::stack::deep;
use crate::ir::conventions::ConcreteSyntax;
use crate::ir::view::{Expr, TopLevel};
use crate::kernel::certificate::{Certificate, TermId, TypeId};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// In columns: a phrase wider than this may owe its size to a shared type, so it is not laid out.
const TOO_WIDE_TO_BREAK: Width = 1_000_000;

/// The phrases in their own language, in lines of `width` columns where they can be.
pub(crate) fn program(certificate: &Certificate, phrases: &[TermId], width: Width) -> String {
    let mut printer = Printer::at_start(certificate, Style::native(certificate));
    printer.hints_as_written = true;
    name_variables_as_written(&mut printer);
    for &phrase in phrases {
        rename_shadowing_variables(&mut printer, phrase, &mut FxHashSet::default());
    }
    let formulas: Vec<Formula> = phrases.iter().map(|&phrase| printer.term(phrase)).collect();

    let layout = Layout::new(&printer.formulas, &Columns);
    let separates_expressions: bool = printer.style.syntax != ConcreteSyntax::SExpressions;
    let mut text = String::new();
    for (&phrase, formula) in phrases.iter().zip(formulas) {
        let is_expression: bool = matches!(certificate.top_level(phrase), TopLevel::Expression(_));
        if is_expression && separates_expressions {
            end_with_double_semicolon(&mut text);
        }
        if layout.width(formula) > TOO_WIDE_TO_BREAK {
            text += &printer.formulas.text(formula);
            text.push('\n');
        } else {
            text += &layout.text(formula, width);
        }
    }
    text
}

/// Puts `;;` at the end of the last line, if there is one. Without it, an expression on the next
/// line would be read as an argument.
pub(super) fn end_with_double_semicolon(text: &mut String) {
    if text.pop().is_some() {
        text.push_str(";;\n");
    }
}

/// Names each variable after its hint, with a tick, since a bare name might be read as a type.
fn name_variables_as_written(printer: &mut Printer) {
    for variable in (0..printer.certificate.types.len() as u32).map(TypeId) {
        if let Some(name) = printer.hint(variable).and_then(plain_hint) {
            printer.name_variable(variable, &format!("'{name}"));
        }
    }
}

/// Renames each type variable that is bound beside or under another of its name, which it could
/// capture. The `a` of `(type a)` and the `'a` of an annotation are both printed with a tick.
fn rename_shadowing_variables(
    printer: &mut Printer,
    term: TermId,
    in_scope: &mut FxHashSet<Rc<str>>,
) {
    let certificate: &Certificate = printer.certificate;
    let mut own_names: Vec<Rc<str>> = Vec::new();
    for variable in bound_variables(certificate, term) {
        let Some(mut name) = printer.variables.get(variable) else {
            continue;
        };
        if in_scope.contains(&name) {
            let numbered: String = printer.variables.next_free(|n| format!("{name}{}", n + 1));
            name = printer.variables.set(variable, numbered);
        }
        in_scope.insert(name.clone());
        own_names.push(name);
    }
    for &child in certificate.children(term) {
        deep(|| rename_shadowing_variables(printer, child, in_scope));
    }
    for name in &own_names {
        in_scope.remove(name);
    }
}

/// The type variables that a term binds.
fn bound_variables(certificate: &Certificate, term: TermId) -> Vec<TypeId> {
    match certificate.top_level(term) {
        TopLevel::Let(definitions) => definitions.variables.to_vec(),
        TopLevel::External { scheme, .. } => certificate.variables_of(&[scheme]),
        _ => match certificate.as_expr(term) {
            Some(Expr::Let { definitions, .. }) => definitions.variables.to_vec(),
            Some(Expr::Exists { variables, .. } | Expr::Rigid { variables, .. }) => {
                variables.to_vec()
            }
            _ => Vec::new(),
        },
    }
}
