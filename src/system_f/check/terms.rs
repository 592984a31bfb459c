//! One function for each form of term.

use super::{Checker, Reason, TypedTerm};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::wording::near_miss;
use crate::ir::names::BUILT_IN_TYPES;
use crate::ir::operators::Precedence;
use crate::kernel::certificate::{NameId, StepId, TypeId};
use crate::kernel::literals::literal_type;
use crate::kernel::system_f::certificate::{Form, Head};
use crate::syntax::literals;
use crate::system_f::builder::Group;
use crate::system_f::parse::{Children, Parsed, Rule};
use rustc_hash::FxHashSet;

/// What one parameter of a `λ` or a `Λ` binds.
enum Parameter {
    Value { name: NameId, ty: TypeId },
    Type { name: NameId },
}

/// The name of the type that a text has, if it is a literal.
fn literal_type_name(text: &str) -> Option<&'static str> {
    let head = literal_type(text)?;
    let built_in = BUILT_IN_TYPES.iter().find(|ty| ty.head == head)?;
    Some(built_in.name)
}

impl Checker {
    pub(super) fn term(&mut self, term: Parsed) -> Result<TypedTerm, Error> {
        let span: Span = term.span();
        let mut children: Children = term.children();
        let step: StepId = match term.rule() {
            Rule::term | Rule::else_branch => {
                let operations =
                    |checker: &mut Self| checker.operations(&mut children, Precedence::Binder);
                self.nested(span, operations)?.step
            }
            Rule::application | Rule::selection => self.application(children)?,
            Rule::parenthesis => self.parenthesis(children)?,
            Rule::negation | Rule::prefixed => {
                self.nested(span, |checker| checker.prefix_operation(children))?
            }
            Rule::lambda | Rule::type_lambda => self.abstraction(children)?,
            Rule::let_in | Rule::definition => self.let_in(children)?,
            Rule::conditional => self.conditional(children)?,
            Rule::name | Rule::qualified | Rule::operator_name => {
                self.variable(term.text(), span)?
            }
            Rule::nil => self.variable("[]", span)?,
            Rule::unit => self.literal("()", span)?,
            Rule::string | Rule::character => {
                self.literal(&literals::quoted(term.text(), span)?, span)?
            }
            _ => self.literal(term.text(), span)?,
        };
        Ok(TypedTerm { step, span })
    }

    /// A literal has the type that its text shows.
    pub(super) fn literal(&mut self, text: &str, span: Span) -> Result<StepId, Error> {
        let Some(type_name) = literal_type_name(text) else {
            return Err(Error::syntax(span, "this is not a literal"));
        };
        let ty: TypeId = self.builder.named_type(type_name, &[])?;
        let text: NameId = self.builder.name(text);
        Ok(self.builder.step(Form::Literal(text), ty, []))
    }

    /// A variable has the type of its last binding in Γ, or else the prelude's.
    pub(super) fn variable(&mut self, text: &str, span: Span) -> Result<StepId, Error> {
        let name: NameId = self.builder.name(text);
        let known: Option<TypeId> = match self.builder.look_up(name) {
            Some(ty) => Some(ty),
            None => self.builder.constant(text, span)?,
        };
        match known {
            Some(ty) => Ok(self.builder.step(Form::Var(name), ty, [])),
            None => Err(self.unbound_variable(name, span)),
        }
    }

    fn unbound_variable(&self, name: NameId, span: Span) -> Error {
        let text: &str = self.builder.certificate().name(name);
        let error = Error::ill_typed(span, format!("unbound variable {text}"));
        if self.builder.type_variables().contains(&name) {
            return error.note(format!("a type argument goes in brackets: [{text}]"));
        }
        match near_miss(text, self.builder.bound_names()) {
            Some(guess) => error.note(format!("did you mean {guess}?")),
            None => error,
        }
    }

    /// `(e)` or `(e : τ)`. An annotation is checked here, and leaves no step.
    fn parenthesis(&mut self, mut children: Children) -> Result<StepId, Error> {
        let inner: TypedTerm = self.term(children.required())?;
        if let Some(annotation) = children.next() {
            self.expect_annotation(inner, annotation)?;
        }
        Ok(inner.step)
    }

    fn expect_annotation(&mut self, term: TypedTerm, annotation: Parsed) -> Result<(), Error> {
        let reason = Reason {
            span: annotation.span(),
            text: "because of this annotation",
        };
        let ty: TypeId = self.written_type(annotation)?;
        self.expect(term, ty, Some(reason))
    }

    /// A term, then its arguments, type arguments or projections.
    fn application(&mut self, mut children: Children) -> Result<StepId, Error> {
        let mut term: TypedTerm = self.term(children.required())?;
        for child in children {
            let span: Span = term.span.to(child.span());
            let step: StepId = match child.rule() {
                Rule::type_argument => self.apply_to_type(term, child.children().required())?,
                Rule::component => self.project(term, child.text())?,
                _ => {
                    let argument: TypedTerm = self.term(child)?;
                    self.apply(term, argument)?
                }
            };
            term = TypedTerm { step, span };
        }
        Ok(term.step)
    }

    /// f : τ → τ′ and a : τ give f a : τ′.
    pub(super) fn apply(
        &mut self,
        function: TypedTerm,
        argument: TypedTerm,
    ) -> Result<StepId, Error> {
        match self.builder.outermost_type(function.step) {
            (Head::Arrow, &[parameter, _]) => {
                let reason = Reason {
                    span: function.span,
                    text: "by this function",
                };
                self.expect(argument, parameter, Some(reason))?;
                Ok(self.builder.apply(function.step, argument.step))
            }
            (Head::Forall(_), _) => {
                let error: Error = self.wrong_type(function, "it is applied to a term");
                Err(error.note("give it a type argument first, as in `f [int] x`"))
            }
            _ => Err(self.wrong_type(function, "it is applied as a function")),
        }
    }

    /// e : ∀α. τ gives e [τ′] : τ[τ′/α].
    fn apply_to_type(&mut self, term: TypedTerm, argument: Parsed) -> Result<StepId, Error> {
        let (Head::Forall(_), _) = self.builder.outermost_type(term.step) else {
            return Err(self.wrong_type(term, "it is applied to a type"));
        };
        let argument: TypeId = self.written_type(argument)?;
        self.builder.apply_to_type(term.step, argument)
    }

    /// e : τ₁ × ⋯ × τₙ gives e.i : τᵢ.
    fn project(&mut self, tuple: TypedTerm, digits: &str) -> Result<StepId, Error> {
        if let (Head::Tuple, components) = self.builder.outermost_type(tuple.step)
            && let Ok(number) = digits.parse::<u32>()
            && (1..=components.len()).contains(&(number as usize))
        {
            return Ok(self.builder.project(tuple.step, number - 1));
        }
        Err(self.wrong_type(tuple, &format!("its component {digits} is taken")))
    }

    /// Parameters and type parameters, then the body.
    fn abstraction(&mut self, mut children: Children) -> Result<StepId, Error> {
        let mut parameters: Vec<Parameter> = Vec::new();
        while children.remaining() > 1 {
            parameters.push(self.bind_parameter(children.required())?);
        }
        let mut step: StepId = self.term(children.required())?.step;
        for parameter in parameters.into_iter().rev() {
            step = match parameter {
                Parameter::Value { name, ty } => self.builder.lambda(name, ty, step)?,
                Parameter::Type { name } => {
                    self.type_scope.leave(name);
                    self.builder.type_lambda(step)?
                }
            };
        }
        Ok(step)
    }

    /// Brings into scope a parameter of a `λ`, or the bare name that follows a `Λ`.
    fn bind_parameter(&mut self, parameter: Parsed) -> Result<Parameter, Error> {
        if parameter.rule() != Rule::parameter {
            return self.bind_type_parameter(&parameter);
        }
        let mut children: Children = parameter.children();
        let variable: Parsed = children.required();
        let text: &str = variable.text();
        if let Some(annotation) = children.next() {
            let name: NameId = self.builder.name(text);
            let ty: TypeId = self.written_type(annotation)?;
            self.builder.bind(name, ty);
            return Ok(Parameter::Value { name, ty });
        }
        // Pierce writes `λX. e` for a type abstraction. In `λx. e` the type was surely forgotten.
        let begins_type_variable =
            |c: char| c.is_uppercase() || c == '\'' || ('α'..='ω').contains(&c);
        if text.starts_with(begins_type_variable) {
            return self.bind_type_parameter(&variable);
        }
        let error = Error::syntax(
            variable.span(),
            format!("the parameter {text} needs a type"),
        );
        Err(error.note(format!("System F infers nothing: write `λ{text} : int. …`")))
    }

    fn bind_type_parameter(&mut self, variable: &Parsed) -> Result<Parameter, Error> {
        let name: NameId = self.type_variable_name(variable);
        self.bind_type_variable(name)?;
        Ok(Parameter::Type { name })
    }

    /// c : bool, a : τ and b : τ give if c then a else b : τ.
    fn conditional(&mut self, mut children: Children) -> Result<StepId, Error> {
        let condition: TypedTerm = self.term(children.required())?;
        let boolean: TypeId = self.builder.named_type("bool", &[])?;
        self.expect(condition, boolean, None)?;
        let then_branch: TypedTerm = self.term(children.required())?;
        let else_branch: TypedTerm = self.term(children.required())?;
        let ty: TypeId = self.builder.type_of(then_branch.step);
        let reason = Reason {
            span: then_branch.span,
            text: "the type of the first branch",
        };
        self.expect(else_branch, ty, Some(reason))?;
        let premises = [condition.step, then_branch.step, else_branch.step];
        Ok(self.builder.step(Form::If, ty, premises))
    }

    /// e : τ and Γ, x : τ ⊢ e′ : τ′ give let x = e in e′ : τ′.
    fn let_in(&mut self, mut children: Children) -> Result<StepId, Error> {
        let group: Group = self.bindings(children.required())?;
        let body: TypedTerm = self.term(children.required())?;
        Ok(self.builder.let_in(group, body.step))
    }

    /// Types the bindings of a `let`, and brings their names into scope: before their values if it
    /// is recursive, and otherwise after.
    pub(super) fn bindings(&mut self, bindings: Parsed) -> Result<Group, Error> {
        let mut bindings: Children = bindings.children();
        let mut group = Group {
            is_recursive: bindings.optional(Rule::let_rec).is_some(),
            ..Group::default()
        };
        let mut seen: FxHashSet<NameId> = FxHashSet::default();
        for binding in bindings.clone() {
            let mut children: Children = binding.children();
            let variable: Parsed = children.required();
            let name: NameId = self.builder.name(variable.text());
            if !seen.insert(name) && variable.text() != "_" {
                let message: String = format!("{} is bound twice in this `let`", variable.text());
                return Err(Error::ill_typed(variable.span(), message));
            }
            if group.is_recursive {
                let ty: TypeId = self.stated_type(&variable, children.optional(Rule::ty))?;
                self.builder.bind(name, ty);
            }
            group.names.push(name);
        }
        for binding in bindings {
            group.values.push(self.bound_value(binding)?);
        }
        if !group.is_recursive {
            for (&name, &value) in group.names.iter().zip(&group.values) {
                self.builder.bind(name, self.builder.type_of(value));
            }
        }
        Ok(group)
    }

    /// The type of a variable that `let rec` defines, which must be written.
    fn stated_type(
        &mut self,
        variable: &Parsed,
        annotation: Option<Parsed>,
    ) -> Result<TypeId, Error> {
        let Some(annotation) = annotation else {
            let text: &str = variable.text();
            let error = Error::syntax(variable.span(), format!("{text} needs a type"));
            return Err(error.note(format!("write `let rec {text} : int -> int = …`")));
        };
        self.written_type(annotation)
    }

    /// The e of `x = e` or of `x : τ = e`.
    fn bound_value(&mut self, binding: Parsed) -> Result<StepId, Error> {
        let mut children: Children = binding.children();
        let _variable: Parsed = children.required();
        let annotation: Option<Parsed> = children.optional(Rule::ty);
        let value: TypedTerm = self.term(children.required())?;
        if let Some(annotation) = annotation {
            self.expect_annotation(value, annotation)?;
        }
        Ok(value.step)
    }
}
