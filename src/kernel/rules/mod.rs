//! The typing rules, one function each. docs/rules.md has the same rules as one figure.
//!
//! A rule takes its premises in order, tests its side conditions, and compares the type that they
//! give with the type that the step claims. Γ is always the context of the step.
//!
//! | file | rules |
//! | --- | --- |
//! | `damas_milner` | Var, Abs, App, Let, Gen and Inst: all that the λ-calculus with `let` needs |
//! | `values` | the value restriction, which is a side condition of Gen |
//! | `definitions` | what a `let`, a `let rec` or a declaration adds to the context |
//! | `cases` | `match`, `try` and `for`, and the cases of a function |
//! | `bindings`, `aliases` | what a pattern binds |
//! | `annotations` | `(e : τ)`, and the binders of its variables |
//! | `forms`, `data` | the expressions and patterns that bind nothing |
//! | `declarations` | the conditions on a declared type |

mod aliases;
mod annotations;
mod bindings;
mod cases;
mod damas_milner;
mod data;
mod declarations;
mod definitions;
mod forms;
mod values;

use super::certificate::{ContextId, Form, Phrase, Rule, Step, Term};
use super::checker::Checker;
use super::premises::Premises;
use super::violation::{Checked, Violation, ensure};

impl<'c> Checker<'c> {
    /// Checks the next step of the table.
    pub(super) fn check_step(&mut self, step: &'c Step) -> Checked {
        self.premises = Premises::new(self.certificate, &step.premises);
        self.check_rule(step)?;
        self.premises.finish()?;
        self.is_value.push(self.concludes_a_value(step));
        Ok(())
    }

    fn check_rule(&mut self, step: &'c Step) -> Checked {
        // Only these five rules can conclude a scheme. Any other would let a `∀` into a place
        // where nothing has checked that its variables may be generalised.
        if !matches!(
            step.rule,
            Rule::Var | Rule::Gen | Rule::Inst | Rule::Exists | Rule::Rigid
        ) {
            self.certificate.require_monotype(step.ty)?;
        }
        let Term { form, parts } = &self.certificate[step.term];
        match (step.rule, form, &parts[..]) {
            (Rule::Var, Form::Var(name), []) => self.check_var(step, *name),
            (Rule::Abs, Form::Fun, &[parameter, body]) => self.check_abs(step, parameter, body),
            (Rule::Abs, Form::Function, cases) => self.check_function(step, cases),
            (Rule::App, Form::App, &[function, argument]) => {
                self.check_app(step, function, argument)
            }
            (Rule::Let, Form::Let(_) | Form::LetRec(_), [definitions @ .., body]) => {
                self.check_let(step, definitions, *body)
            }
            (Rule::Let, Form::Exception(..), &[body]) => self.check_let(step, &[], body),
            (Rule::Gen, _, _) => self.check_gen(step),
            (Rule::Inst, _, _) => self.check_inst(step),
            (Rule::Match, Form::Match, [subject, cases @ ..]) => {
                self.check_match(step, *subject, cases)
            }
            (Rule::Match, Form::Try, [body, cases @ ..]) => self.check_try(step, *body, cases),
            (Rule::Match, Form::ForUp | Form::ForDown, &[index, first, last, body]) => {
                self.check_for(step, index, first, last, body)
            }
            (Rule::Exists, Form::Exists(variables) | Form::Scope(variables), &[body]) => {
                self.check_exists(step, variables, body)
            }
            (Rule::Rigid, Form::Rigid(variables), &[body]) => {
                self.check_rigid(step, variables, body)
            }
            (Rule::Form | Rule::Pattern, _, _) => self.check_form(step),
            _ => Err(Violation::WrongForm),
        }
    }

    /// A top-level phrase is a definition, which leaves a larger context to the next one, or an
    /// expression with any scheme, which leaves the same.
    pub(super) fn check_phrase(&mut self, context: ContextId, phrase: &'c Phrase) -> Checked {
        self.premises = Premises::new(self.certificate, &phrase.premises);
        let term: &Term = &self.certificate[phrase.term];
        if term.is_definition() {
            self.check_definition(context, &term.form, &term.parts, phrase.after)?;
        } else {
            self.premises.take_scheme(context, phrase.term)?;
            ensure(phrase.after == context, Violation::WrongBindings)?;
        }
        self.premises.finish()
    }
}
