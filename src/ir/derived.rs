//! Core terms and steps, read back as the derived forms and rules of FL/R.
//!
//! The kernel has no rule for FL/R. Its front end writes a procedure as a function of one tuple,
//! and most other forms as calls of constants whose names begin with `#`. This is the way back.

use super::view::{Definitions, Expr, Pattern};
use crate::kernel::certificate::{Certificate, Head, NameId, Rule, StepId, TermId};
use crate::kernel::literals::literal_type;

/// What the name of a primitive begins with where `primop` reaches it.
pub(crate) const PRIMOP: &str = "#primop/";

/// The types that take no argument, by their names in FL/R.
pub(crate) const BASE_TYPES: [(&str, Head); 5] = [
    ("unit", Head::Unit),
    ("int", Head::Int),
    ("bool", Head::Bool),
    ("sym", Head::Symbol),
    ("string", Head::String),
];

/// The forms that are a keyword and expressions, and so need no variant of their own.
const SIMPLE_FORMS: [&str; 5] = ["if", "begin", "tuple", "talk!", "listen"];

/// An expression as it was written.
pub(crate) enum DerivedExpr<'c> {
    Literal(&'c str),
    Variable(NameId),
    /// `(lambda (parameters…) body)`
    Lambda {
        parameters: &'c [TermId],
        body: TermId,
    },
    /// `(operator operands…)`
    Call {
        operator: TermId,
        operands: &'c [TermId],
    },
    /// `(primop name operands…)`
    Primop {
        name: &'c str,
        operands: &'c [TermId],
    },
    /// `(keyword operands…)`, for one of [`SIMPLE_FORMS`].
    Simple {
        keyword: &'static str,
        operands: &'c [TermId],
    },
    /// `(error message)`
    Error {
        message: &'c str,
    },
    /// `(tuple-ref tuple index size)`
    TupleRef {
        tuple: TermId,
        index: &'c str,
        size: &'c str,
    },
    /// `(go (channels…) threads…)`
    Go {
        channels: &'c [TermId],
        threads: &'c [TermId],
    },
    /// `(let (definitions…) body)`, or the same with `letrec`.
    Let {
        definitions: Definitions<'c>,
        body: TermId,
    },
    /// `(flr (parameters…) body (define …)…)`
    Program {
        parameters: &'c [TermId],
        definitions: Definitions<'c>,
        body: TermId,
        /// The term that holds the definitions and the body.
        letrec: TermId,
    },
}

/// The derived rule for a term.
pub(crate) struct DerivedRule {
    pub name: &'static str,
    /// The terms that its premises are about.
    pub subjects: Vec<TermId>,
}

/// One use of a derived rule, which may stand for several steps of the kernel.
pub(crate) struct DerivedStep {
    pub rule: &'static str,
    pub premises: Vec<StepId>,
}

/// The keyword of a `let`, which is also the name of its rule.
pub(crate) fn let_keyword(definitions: Definitions) -> &'static str {
    if definitions.is_recursive {
        "letrec"
    } else {
        "let"
    }
}

impl Certificate {
    /// Nothing if no FL/R expression becomes this term, since a certificate may hold any.
    pub(crate) fn derived_expr(&self, term: TermId) -> Option<DerivedExpr<'_>> {
        match self.as_expr(term)? {
            Expr::Literal(text) => Some(DerivedExpr::Literal(&self[text])),
            Expr::Variable(name) => Some(DerivedExpr::Variable(name)),
            Expr::If { else_branch, .. } if else_branch.is_some() => Some(DerivedExpr::Simple {
                keyword: "if",
                operands: self.children(term),
            }),
            Expr::Lambda { parameter, body } => {
                let parameters: &[TermId] = self.tuple_components(parameter)?;
                Some(DerivedExpr::Lambda { parameters, body })
            }
            Expr::Apply { function, argument } => self.derived_call(function, argument),
            Expr::Let { definitions, body } => {
                let definitions: Definitions = self.written_definitions(definitions)?;
                Some(DerivedExpr::Let { definitions, body })
            }
            Expr::Exists {
                body, is_implicit, ..
            } if !is_implicit => self.derived_program(body),
            _ => None,
        }
    }

    fn tuple_components(&self, term: TermId) -> Option<&[TermId]> {
        match self.as_expr(term)? {
            Expr::Tuple(components) => Some(components),
            _ => None,
        }
    }

    /// The kernel needs a definition in each `let`. So an empty `let` holds `() = ()`, and an
    /// empty `letrec` holds `_ = ()`.
    fn written_definitions<'c>(&self, definitions: Definitions<'c>) -> Option<Definitions<'c>> {
        let &[[pattern, value]] = definitions.pairs else {
            return Some(definitions);
        };
        if definitions.is_recursive || self.tuple_components(value) != Some(&[]) {
            return Some(definitions);
        }
        let is_recursive: bool = match self.as_pattern(pattern)? {
            Pattern::Tuple([]) => false,
            Pattern::Wildcard => true,
            _ => return None,
        };
        Some(Definitions {
            is_recursive,
            variables: &[],
            pairs: &[],
        })
    }

    /// A program is a procedure whose body is a `letrec`.
    fn derived_program(&self, procedure: TermId) -> Option<DerivedExpr<'_>> {
        let Expr::Lambda {
            parameter,
            body: letrec,
        } = self.as_expr(procedure)?
        else {
            return None;
        };
        let Expr::Let { definitions, body } = self.as_expr(letrec)? else {
            return None;
        };
        let definitions: Definitions = self.written_definitions(definitions)?;
        if !definitions.is_recursive {
            return None;
        }
        Some(DerivedExpr::Program {
            parameters: self.tuple_components(parameter)?,
            definitions,
            body,
            letrec,
        })
    }

    /// A call, or a form that is typed as the call of a constant.
    fn derived_call(&self, operator: TermId, argument: TermId) -> Option<DerivedExpr<'_>> {
        let operands: &[TermId] = self.tuple_components(argument)?;
        match self.as_expr(operator) {
            Some(Expr::Variable(name)) if self[name].starts_with('#') => {
                self.special_form(&self[name], operands)
            }
            _ => Some(DerivedExpr::Call { operator, operands }),
        }
    }

    /// The form that a constant such as `#begin/2` or `#tuple-ref/1/3` stands for.
    fn special_form<'c>(
        &'c self,
        constant: &'c str,
        operands: &'c [TermId],
    ) -> Option<DerivedExpr<'c>> {
        if let Some(name) = constant.strip_prefix(PRIMOP) {
            return Some(DerivedExpr::Primop { name, operands });
        }
        let (form, numbers) = constant.split_once('/').unwrap_or((constant, ""));
        match (form.strip_prefix('#')?, operands) {
            ("error", &[symbol]) => {
                let Expr::Literal(text) = self.as_expr(symbol)? else {
                    return None;
                };
                let message: &str = self[text].strip_prefix('`')?;
                Some(DerivedExpr::Error { message })
            }
            ("tuple-ref", &[tuple]) => {
                let (index, size) = numbers.split_once('/')?;
                Some(DerivedExpr::TupleRef { tuple, index, size })
            }
            ("go", &[procedure]) => {
                let Expr::Lambda { parameter, body } = self.as_expr(procedure)? else {
                    return None;
                };
                Some(DerivedExpr::Go {
                    channels: self.tuple_components(parameter)?,
                    threads: self.tuple_components(body)?,
                })
            }
            (word, _) => {
                let keyword: &str = SIMPLE_FORMS.into_iter().find(|known| *known == word)?;
                Some(DerivedExpr::Simple { keyword, operands })
            }
        }
    }

    /// The rule for a term, if its language has derived rules and one of them fits.
    pub(crate) fn derived_rule(&self, term: TermId) -> Option<DerivedRule> {
        if !self.conventions().has_derived_rules {
            return None;
        }
        let (name, subjects): (&str, Vec<TermId>) = match self.derived_expr(term)? {
            DerivedExpr::Literal(text) => (literal_rule(literal_type(text)?), Vec::new()),
            DerivedExpr::Variable(_) => ("var", Vec::new()),
            DerivedExpr::Lambda { body, .. } => ("λ", vec![body]),
            DerivedExpr::Call { operator, operands } => ("apply", [&[operator], operands].concat()),
            DerivedExpr::Primop { operands, .. } => ("primop", operands.to_vec()),
            DerivedExpr::Simple { keyword, operands } => (keyword, operands.to_vec()),
            DerivedExpr::Error { .. } => ("error", Vec::new()),
            DerivedExpr::TupleRef { tuple, .. } => ("tuple-ref", vec![tuple]),
            DerivedExpr::Go { threads, .. } => ("go", threads.to_vec()),
            DerivedExpr::Let { definitions, body } => {
                let values = definitions.iter().map(|definition| definition.value);
                (let_keyword(definitions), values.chain([body]).collect())
            }
            DerivedExpr::Program { letrec, .. } => ("program", vec![letrec]),
        };
        Some(DerivedRule { name, subjects })
    }

    /// A step as the derived rules see it. They instantiate at a variable and generalise at a
    /// `let`, so any other Gen or Inst has no counterpart, and is shown as the kernel has it.
    pub(crate) fn derived_step(&self, step: StepId) -> Option<DerivedStep> {
        let DerivedRule { name, subjects } = self.derived_rule(self[step].term)?;
        match self[step].rule {
            Rule::Inst if name == "var" => Some(DerivedStep {
                rule: "genvar",
                premises: Vec::new(),
            }),
            Rule::Inst | Rule::Gen => None,
            _ => Some(DerivedStep {
                rule: name,
                premises: self.steps_about(&subjects, step),
            }),
        }
    }

    /// For each subject in turn, the lowest step above `conclusion` that types it and is no Gen.
    fn steps_about(&self, subjects: &[TermId], conclusion: StepId) -> Vec<StepId> {
        let mut found: Vec<StepId> = Vec::new();
        let mut pending: Vec<StepId> = self[conclusion].premises.iter().rev().copied().collect();
        while let Some(step) = pending.pop() {
            let is_next_subject: bool = subjects.get(found.len()) == Some(&self[step].term);
            if is_next_subject && self[step].rule != Rule::Gen {
                found.push(step);
            } else {
                pending.extend(self[step].premises.iter().rev());
            }
        }
        found
    }
}

fn literal_rule(ty: Head) -> &'static str {
    match ty {
        Head::Unit => "unit",
        Head::Bool => "bool",
        Head::String => "string",
        Head::Symbol => "symbol",
        _ => "int",
    }
}
