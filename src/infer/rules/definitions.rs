//! `let`, local and at the top level. What is special to `let rec` is in `recursion`.

use super::Inference;
use super::patterns::Exceptions;
use crate::base::stack::deep;
use crate::infer::context::Assumption;
use crate::infer::derivation::{RecordedStep, TypeSoFar};
use crate::infer::errors::Inferred;
use crate::infer::expected::{Expected, Reason};
use crate::infer::types::schemes::Scheme;
use crate::infer::types::{Level, Ty};
use crate::ir::view::{Definition, Definitions, Expr, Pattern};
use crate::kernel::certificate::{ContextId, Generalization, Head, Rule, TermId, TypeId};
use crate::kernel::literals::literal_type;

/// Where a `let` stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Position {
    TopLevel,
    /// In an expression, before `in`.
    Local,
}

impl<'a> Inference<'_, 'a> {
    /// If the definitions turn Γ into Γ′, then Γ′ ⊢ e : τ gives Γ ⊢ let … in e : τ.
    ///
    /// A whole run of `let … in` is typed in one loop, so that its length costs no stack.
    pub(super) fn infer_lets(&mut self, mut term: TermId, expected: Expected) -> Inferred<Ty> {
        let outer: ContextId = self.context.current();
        let mut open_lets: usize = 0;
        let ty: Ty = loop {
            match self.tables.expr(term) {
                Expr::Let { definitions, body } => {
                    self.begin(Rule::Let, term, expected);
                    self.define(definitions, Position::Local)?;
                    term = body;
                }
                Expr::LetException {
                    name,
                    arguments,
                    body,
                } => {
                    self.begin(Rule::Let, term, expected);
                    let arguments: Box<[TypeId]> = arguments.into();
                    self.context
                        .assume(Assumption::Exception { name, arguments });
                    term = body;
                }
                _ => break self.infer(term, expected)?,
            }
            self.derivation
                .set_type_so_far(TypeSoFar::SameAsLastPremise);
            open_lets += 1;
        };
        self.context.restore(outer);
        for _ in 0..open_lets {
            self.conclude(ty);
        }
        Ok(ty)
    }

    /// Types `let [rec] p₁ = e₁ and …`, and adds the variables of its patterns to the context.
    pub(super) fn define(&mut self, definitions: Definitions, position: Position) -> Inferred {
        let level: Level = self.types.next_level();
        let first: usize = self.pattern_variables.len();
        let outer: ContextId = self.context.current();
        self.assume_flexible(definitions.variables);
        if definitions.is_recursive {
            self.infer_recursive_definitions(definitions, level)?;
        } else {
            for definition in definitions.iter() {
                self.infer_definition(definition, definitions, position, level)?;
            }
        }
        if share_variables(definitions) && definitions.iter().len() > 1 {
            self.restrict_again(level)?;
        }
        self.context.restore(outer);

        self.check_distinct(first)?;
        let last: &RecordedStep = self.derivation.latest();
        if definitions.iter().len() == 1 && last.rule == Rule::Gen {
            // No pattern's step follows, so the pattern is one variable. Gen has found its scheme.
            self.pattern_variables[first].scheme = last.scheme;
        } else {
            self.generalize_pattern_variables(first, level)?;
        }
        self.bind_pattern_variables(first);
        Ok(())
    }

    /// Types one definition of a `let` without `rec`: its value's step, and then its pattern's.
    fn infer_definition(
        &mut self,
        definition: Definition,
        group: Definitions,
        position: Position,
        level: Level,
    ) -> Inferred {
        let Definition { pattern, value } = definition;
        let may_be_match: bool = position == Position::Local && group.iter().len() == 1;
        self.being_defined.push(pattern);
        let pattern_step: Option<&RecordedStep> = match self.tables.pattern(pattern) {
            Pattern::Variable(name) => {
                let scheme: Scheme = self.infer_defined_scheme(value)?;
                self.add_pattern_variable(pattern, name, scheme);
                None
            }
            _ if may_be_match && self.is_typed_as_match(definition) => {
                Some(self.infer_value_then_pattern(definition)?)
            }
            _ => Some(self.infer_pattern_then_value(definition)?),
        };
        self.being_defined.pop();

        self.restrict_definition(level)?;
        // Gen could not reach a variable that is free in the definitions' own context. Where there
        // may be one, the kernel's Let rule generalises instead.
        if !share_variables(group) {
            self.generalize_latest(level)?;
        }
        if let Some(step) = pattern_step {
            self.derivation.put_back(step);
        }
        Ok(())
    }

    /// Applies the generalisation rule to the value of a definition, which is the latest step.
    pub(super) fn restrict_definition(&mut self, level: Level) -> Inferred {
        self.restrict(self.derivation.latest(), level)?;
        if self.tables.system.generalization == Generalization::Never {
            let value: &RecordedStep = self.derivation.latest();
            self.weaken(value.term, value.scheme.body, level)?;
        }
        Ok(())
    }

    /// A later definition may have refined the type of an earlier one. A variable that was only
    /// covariant there, and so escaped the relaxed value restriction, can have become a function.
    fn restrict_again(&mut self, level: Level) -> Inferred {
        let premises: Vec<&RecordedStep> = self.derivation.premises_so_far().to_vec();
        for premise in premises {
            if premise.rule != Rule::Pattern {
                self.restrict(premise, level)?;
            }
        }
        Ok(())
    }

    /// The usual order, in which the pattern's type can choose the constructors of the value.
    /// Returns the pattern's step, set aside.
    fn infer_pattern_then_value(
        &mut self,
        definition: Definition,
    ) -> Inferred<&'a RecordedStep<'a>> {
        let Definition { pattern, value } = definition;
        let matched: Expected = match self.annotation_of_pattern(value) {
            Some(annotation) => {
                Expected::because(self.convert(annotation.written)?, Reason::Annotation(value))
            }
            None => Expected::Anything,
        };
        self.infer_whole_pattern(pattern, matched, Exceptions::Forbidden)?;
        let step: &RecordedStep = self.derivation.set_aside();
        let ty: Ty = step.scheme.body;
        self.infer(value, Expected::because(ty, Reason::Defines(pattern)))?;
        Ok(step)
    }

    /// The order of a `match`, in which the value's type can choose the constructors of the
    /// pattern. Returns the pattern's step, set aside.
    fn infer_value_then_pattern(
        &mut self,
        definition: Definition,
    ) -> Inferred<&'a RecordedStep<'a>> {
        let Definition { pattern, value } = definition;
        let ty: Ty = match self.annotation_of_pattern(value) {
            Some(annotation) => self.infer_annotated_afterwards(annotation)?,
            None => self.infer(value, Expected::Anything)?,
        };
        let matched = Expected::because(ty, Reason::Matches(value));
        self.infer_whole_pattern(pattern, matched, Exceptions::Forbidden)?;
        Ok(self.derivation.set_aside())
    }

    /// OCaml reads a lone `let p = e in …` as a `match` if `p` holds any constructor, even `()`.
    ///
    /// The order can change a verdict only if `p` also names a constructor, a field or a type.
    /// Otherwise the usual order is kept, as it blames the value in `let () = 1 in …`.
    fn is_typed_as_match(&self, definition: Definition) -> bool {
        let Definition { pattern, value } = definition;
        let is_constructor = |part: Pattern| match part {
            Pattern::Construct { .. } | Pattern::List(_) | Pattern::Cons { .. } => true,
            Pattern::Literal(text) => {
                matches!(
                    literal_type(&self.tables[text]),
                    Some(Head::Unit | Head::Bool)
                )
            }
            _ => false,
        };
        let is_nominal = |part: Pattern| {
            matches!(
                part,
                Pattern::Construct { .. } | Pattern::Record(_) | Pattern::Annotated { .. }
            )
        };
        let order_matters: bool =
            self.annotation_of_pattern(value).is_some() || self.has_part(pattern, &is_nominal);
        order_matters && self.has_part(pattern, &is_constructor)
    }

    /// Whether a pattern, or any pattern inside it, passes a test.
    fn has_part(&self, pattern: TermId, test: &dyn Fn(Pattern) -> bool) -> bool {
        let in_child = |child: &TermId| deep(|| self.has_part(*child, test));
        test(self.tables.pattern(pattern)) || self.tables.children(pattern).iter().any(in_child)
    }

    /// Infers the value that a variable is defined as. It is as [`Self::infer_bare_scheme`], but a
    /// polymorphic annotation declares the variable's scheme.
    fn infer_defined_scheme(&mut self, value: TermId) -> Inferred<Scheme> {
        if self.tables.system.generalization == Generalization::Never {
            return Ok(self.infer(value, Expected::Anything)?.into());
        }
        self.infer_in_implicit_scope(value, |this, value| {
            let level: Level = this.types.next_level();
            match this.declare(value, level)? {
                Some(declared) => this.infer_declared(&declared),
                None => this.infer_uninstantiated(value),
            }
        })
    }

    /// Infers an expression whose type is about to be generalised.
    pub(super) fn infer_bare_scheme(&mut self, term: TermId) -> Inferred<Scheme> {
        self.infer_in_implicit_scope(term, Self::infer_uninstantiated)
    }

    /// Lets a term `∀ā. e` keep its scheme, which saves an Inst that a Gen would only undo.
    fn infer_uninstantiated(&mut self, term: TermId) -> Inferred<Scheme> {
        match self.tables.expr(term) {
            Expr::Rigid { variables, body } => self.infer_rigid(term, variables, body),
            _ => Ok(self.infer(term, Expected::Anything)?.into()),
        }
    }

    /// Applies `infer` to a term. If the term is `∀ā. e` under the implicit binder of its other
    /// annotation variables, `infer` gets that `∀ā. e`, and its scheme passes through the binder.
    fn infer_in_implicit_scope(
        &mut self,
        term: TermId,
        infer: impl FnOnce(&mut Self, TermId) -> Inferred<Scheme>,
    ) -> Inferred<Scheme> {
        let Expr::Exists {
            variables,
            body,
            is_implicit: true,
        } = self.tables.expr(term)
        else {
            return infer(self, term);
        };
        if !matches!(self.tables.expr(body), Expr::Rigid { .. }) {
            return infer(self, term);
        }
        self.begin(Rule::Exists, term, Expected::Anything);
        let outer: ContextId = self.context.current();
        self.assume_flexible(variables);
        let scheme: Scheme = infer(self, body)?;
        self.context.restore(outer);
        self.conclude_scheme(scheme);
        Ok(scheme)
    }
}

/// Whether the definitions are typed in a larger context than their `let`, through which they can
/// have type variables in common.
fn share_variables(definitions: Definitions) -> bool {
    definitions.is_recursive || !definitions.variables.is_empty()
}
