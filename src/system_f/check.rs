//! Types a parsed term, one rule for each form, and says where and why it has no type.

use super::derivation::Group;
use super::parse::{Node, Nodes, Rule, accept, next, span};
use super::written::TypeScope;
use super::*;
use crate::base::wording::near_miss;
use crate::ir::operators::Precedence;
use crate::kernel::literals::literal_type;
use crate::syntax::{literals, too_deep};

pub(crate) struct Checker {
    pub derivation: Derivation,
    pub type_scope: TypeScope,
    depth: usize,
}

/// A term that has been typed, and its place.
#[derive(Clone, Copy)]
pub(crate) struct Typed(pub StepId, pub Span);

impl Checker {
    pub fn new(options: &Options) -> Result<Self, Error> {
        if options.open || options.recursive_types || options.generalization.is_some() {
            let message = "--generalize, --open and --recursive-types do not apply to System F";
            return Err(Error::usage(message));
        }
        let mut checker = Self {
            derivation: Derivation::new(options.limits),
            type_scope: TypeScope::default(),
            depth: 0,
        };
        checker.type_scope.open = true;
        for text in &options.assumptions {
            let visit = &mut |node: Node| checker.phrase(node);
            parse::read(Rule::assumptions, text, &options.limits, visit).map_err(|mut error| {
                // A fault in an assumption says nothing of the program.
                if error.kind() == ErrorKind::IllTyped {
                    error.0.kind = ErrorKind::Usage;
                }
                error.within("--assume", text)
            })?;
        }
        checker.type_scope.open = false;
        Ok(checker)
    }

    pub fn phrase(&mut self, node: Node) -> Result<(), Error> {
        let mut parts: Nodes = node.clone().into_inner();
        let phrase: Phrase = match node.as_rule() {
            rule @ (Rule::assumption | Rule::external) => {
                let name: NameId = self.derivation.name(next(&mut parts).as_str());
                let ty: TypeId = self.written(next(&mut parts))?;
                self.derivation.bind(name, ty);
                match rule {
                    Rule::assumption => Phrase::Assume(name, ty),
                    _ => Phrase::External(name, ty),
                }
            }
            Rule::opaque => {
                let name: NameId = self.variable_name(&next(&mut parts));
                self.enter(name).map(|_| Phrase::Type(name))?
            }
            Rule::definition if parts.len() == 1 => {
                let group: Group = self.group(next(&mut parts))?;
                self.derivation.define(group);
                return Ok(());
            }
            _ => Phrase::Expression(self.term(node)?.0),
        };
        self.derivation.phrase(phrase);
        Ok(())
    }

    /// Runs one level of the recursion over terms and types.
    pub fn nested<T>(
        &mut self,
        at: Span,
        level: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.depth >= self.derivation.limits.nesting {
            let start = Span {
                end: at.start,
                ..at
            };
            return Err(too_deep(start, &self.derivation.limits));
        }
        self.depth += 1;
        let result = deep(|| level(self));
        self.depth -= 1;
        result
    }

    pub fn term(&mut self, node: Node) -> Result<Typed, Error> {
        let (rule, text, at) = (node.as_rule(), node.as_str(), span(&node));
        let mut parts: Nodes = node.into_inner();
        let step: StepId = match rule {
            Rule::term | Rule::branch => {
                self.nested(at, |this| this.row(&mut parts, Precedence::Binder))?
                    .0
            }
            Rule::application | Rule::selection => self.application(parts)?,
            Rule::parenthesis => {
                let inner: Typed = self.term(next(&mut parts))?;
                if let Some(annotation) = parts.next() {
                    self.annotated(inner, annotation)?;
                }
                inner.0
            }
            Rule::negation | Rule::prefixed => self.nested(at, |this| this.prefixed(parts))?,
            Rule::lambda | Rule::type_lambda => self.lambda(parts)?,
            Rule::let_in | Rule::definition => {
                let group: Group = self.group(next(&mut parts))?;
                let body: Typed = self.term(next(&mut parts))?;
                self.derivation.let_in(group, body.0)
            }
            Rule::conditional => self.conditional(parts)?,
            Rule::name | Rule::qualified | Rule::operator_name => self.variable(text, at)?,
            Rule::nil => self.variable("[]", at)?,
            Rule::unit => self.literal("()", at)?,
            Rule::string | Rule::character => self.literal(&literals::quoted(text, at)?, at)?,
            _ => self.literal(text, at)?,
        };
        Ok(Typed(step, at))
    }

    pub fn literal(&mut self, text: &str, at: Span) -> Result<StepId, Error> {
        let head = literal_type(text).ok_or(Error::syntax(at, "this is not a literal"))?;
        let ty: TypeId = self
            .derivation
            .named(&format!("{head:?}").to_lowercase(), &[])?;
        let text: NameId = self.derivation.name(text);
        Ok(self.derivation.step(Form::Literal(text), ty, []))
    }

    pub fn variable(&mut self, text: &str, at: Span) -> Result<StepId, Error> {
        let d: &mut Derivation = &mut self.derivation;
        let name: NameId = d.name(text);
        let known: Option<TypeId> = match d.bound(name) {
            None => d.constant(text, at)?,
            bound => bound,
        };
        let Some(ty) = known else {
            let error = Error::ill_typed(at, format!("unbound variable {text}"));
            return Err(match near_miss(text, d.bound_names()) {
                _ if d.variables.contains(&name) => {
                    error.note(format!("a type argument goes in brackets: [{text}]"))
                }
                Some(guess) => error.note(format!("did you mean {guess}?")),
                None => error,
            });
        };
        Ok(d.step(Form::Var(name), ty, []))
    }

    /// The error that a term has its type, `but` something else was needed.
    pub fn unfit(&self, term: Typed, but: &str) -> Error {
        let [found] =
            crate::print::system_f::types(&self.derivation, [self.derivation.type_of(term.0)]);
        Error::ill_typed(term.1, format!("this term has type {found}, but {but}"))
    }

    /// Requires a term to have a type, for a `reason` that stands at some other place.
    fn expect(&self, term: Typed, ty: TypeId, reason: Option<(Span, &str)>) -> Result<(), Error> {
        let found: TypeId = self.derivation.type_of(term.0);
        if self.derivation.same(ty, found) {
            return Ok(());
        }
        let clash: [String; 2] = crate::print::system_f::types(&self.derivation, [ty, found]);
        let mut error = self.unfit(term, &format!("{} is expected", clash[0]));
        error.0.clash = Some(clash);
        Err(match reason {
            Some((at, text)) => error.label(at, text),
            None => error,
        })
    }

    fn annotated(&mut self, term: Typed, annotation: Node) -> Result<(), Error> {
        let at: Span = span(&annotation);
        let ty: TypeId = self.written(annotation)?;
        self.expect(term, ty, Some((at, "because of this annotation")))
    }

    /// Δ; Γ ⊢ f : τ → τ'    Δ; Γ ⊢ a : τ
    pub fn apply(&mut self, function: Typed, argument: Typed) -> Result<Typed, Error> {
        match self.derivation.shape(function.0) {
            (Head::Arrow, [parameter, _]) => {
                self.expect(argument, *parameter, Some((function.1, "by this function")))?;
            }
            (Head::Forall(_), _) => {
                let error = self.unfit(function, "it is applied to a term");
                return Err(error.note("give it a type argument first, as in `f [int] x`"));
            }
            _ => return Err(self.unfit(function, "it is applied as a function")),
        }
        let step: StepId = self.derivation.app(function.0, argument.0);
        Ok(Typed(step, function.1.to(argument.1)))
    }

    /// A term, then its arguments, type arguments or projections.
    fn application(&mut self, mut parts: Nodes) -> Result<StepId, Error> {
        let mut term: Typed = self.term(next(&mut parts))?;
        for part in parts {
            let at: Span = term.1.to(span(&part));
            let (head, components) = self.derivation.shape(term.0);
            term = match (part.as_rule(), head) {
                (Rule::type_argument, Head::Forall(_)) => {
                    let argument: TypeId = self.written(next(&mut part.into_inner()))?;
                    Typed(self.derivation.type_app(term.0, argument)?, at)
                }
                (Rule::type_argument, _) => return Err(self.unfit(term, "it is applied to a type")),
                (Rule::component, _) => match part.as_str().parse::<u32>() {
                    Ok(n @ 1..) if head == Head::Tuple && n as usize <= components.len() => {
                        Typed(self.derivation.project(term.0, n - 1), at)
                    }
                    _ => {
                        let but = format!("its component {} is taken", part.as_str());
                        return Err(self.unfit(term, &but));
                    }
                },
                _ => {
                    let argument: Typed = self.term(part)?;
                    self.apply(term, argument)?
                }
            };
        }
        Ok(term.0)
    }

    /// Parameters and type parameters, then the body.
    fn lambda(&mut self, mut parts: Nodes) -> Result<StepId, Error> {
        let mut binders: Vec<(NameId, Option<TypeId>)> = Vec::new();
        while parts.len() > 1 {
            let binder: Node = next(&mut parts);
            let mut inside: Nodes = binder.clone().into_inner();
            let name: Node = inside.next().unwrap_or(binder.clone());
            if let Some(annotation) = inside.next() {
                let name: NameId = self.derivation.name(name.as_str());
                let ty: TypeId = self.written(annotation)?;
                self.derivation.bind(name, ty);
                binders.push((name, Some(ty)));
                continue;
            }
            let text: &str = name.as_str();
            let is_type = |c: char| c.is_uppercase() || c == '\'' || ('α'..='ω').contains(&c);
            if binder.as_rule() == Rule::parameter && !text.starts_with(is_type) {
                let error =
                    Error::syntax(span(&name), format!("the parameter {text} needs a type"));
                return Err(
                    error.note(format!("System F infers nothing: write `λ{text} : int. …`"))
                );
            }
            let name: NameId = self.variable_name(&name);
            self.enter(name)?;
            binders.push((name, None));
        }
        let body: StepId = self.term(next(&mut parts))?.0;
        binders
            .iter()
            .try_rfold(body, |body, binder| match *binder {
                (name, Some(ty)) => self.derivation.abs(name, ty, body),
                (name, None) => {
                    self.meanings(name).pop();
                    self.derivation.type_abs(body)
                }
            })
    }

    fn conditional(&mut self, mut parts: Nodes) -> Result<StepId, Error> {
        let test: Typed = self.term(next(&mut parts))?;
        let bool: TypeId = self.derivation.named("bool", &[])?;
        self.expect(test, bool, None)?;
        let (yes, no) = (self.term(next(&mut parts))?, self.term(next(&mut parts))?);
        let ty: TypeId = self.derivation.type_of(yes.0);
        self.expect(no, ty, Some((yes.1, "the type of the first branch")))?;
        Ok(self.derivation.step(Form::If, ty, [test.0, yes.0, no.0]))
    }

    /// Types the bindings of a `let`, and brings their names into scope.
    fn group(&mut self, node: Node) -> Result<Group, Error> {
        let mut bindings: Nodes = node.into_inner();
        let mut group = Group {
            rec: accept(&mut bindings, Rule::rec).is_some(),
            ..Group::default()
        };
        let mut distinct: rustc_hash::FxHashSet<NameId> = Default::default();
        for binding in bindings.clone() {
            let mut parts: Nodes = binding.into_inner();
            let variable: Node = next(&mut parts);
            let (text, name) = (variable.as_str(), self.derivation.name(variable.as_str()));
            if !distinct.insert(name) && text != "_" {
                let message = format!("{text} is bound twice in this `let`");
                return Err(Error::ill_typed(span(&variable), message));
            }
            group.names.push(name);
            if group.rec {
                let Some(annotation) = accept(&mut parts, Rule::ty) else {
                    let error = Error::syntax(span(&variable), format!("{text} needs a type"));
                    return Err(error.note(format!("write `let rec {text} : int -> int = …`")));
                };
                let ty: TypeId = self.written(annotation)?;
                self.derivation.bind(name, ty);
            }
        }
        for binding in bindings {
            let mut parts: Nodes = binding.into_inner();
            parts.next();
            let annotation: Option<Node> = accept(&mut parts, Rule::ty);
            let definition: Typed = self.term(next(&mut parts))?;
            if let Some(annotation) = annotation {
                self.annotated(definition, annotation)?;
            }
            group.definitions.push(definition.0);
        }
        if !group.rec {
            self.derivation.bind_group(&group);
        }
        Ok(group)
    }
}
