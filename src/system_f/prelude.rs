//! ML's types and its prelude, as System F sees them.
//!
//! The prelude is that of papers. It is consulted by reading a tiny ML program that names the
//! item, so the two languages cannot disagree about it.

use super::*;
use crate::print::variables::nth;
use crate::syntax;

/// What the variables of some ML types stand for, and the rows translated so far.
#[derive(Default)]
pub(crate) struct Translation {
    variables: FxHashMap<TypeId, TypeId>,
    done: FxHashMap<TypeId, TypeId>,
}

impl Translation {
    /// Changes what a row stands for, and returns what it stood for.
    pub fn set(&mut self, row: TypeId, meaning: Option<TypeId>) -> Option<TypeId> {
        self.done = FxHashMap::default();
        match meaning {
            Some(meaning) => self.variables.insert(row, meaning),
            None => self.variables.remove(&row),
        }
    }
}

/// An ML scheme, with its quantifiers in the order in which System F takes type arguments.
#[derive(Clone, PartialEq)]
pub(crate) struct Scheme {
    pub quantifiers: Vec<TypeId>,
    pub body: TypeId,
}

impl Scheme {
    pub fn of(c: &ml::Certificate, scheme: TypeId) -> Self {
        Self::new(c, c.scheme(scheme).0, c.scheme(scheme).1)
    }

    /// Orders by first appearance those of `variables`, an increasing list, that `body` has.
    pub fn new(c: &ml::Certificate, variables: &[TypeId], body: TypeId) -> Self {
        let roots: &[TypeId] = if variables.is_empty() { &[] } else { &[body] };
        let mut quantifiers: Vec<TypeId> = c.variables_of(roots);
        quantifiers.retain(|a| variables.binary_search(a).is_ok());
        Self { quantifiers, body }
    }
}

/// Reads an ML text that stands for what was written at `span`.
fn consult(text: &str, span: Span) -> Result<syntax::Program, Error> {
    syntax::parse(text, &Options::default()).map_err(|mut error| {
        error.0.labels.clear();
        error.at(span)
    })
}

/// What the prelude makes of a type name.
pub(crate) struct Constructor {
    program: syntax::Program,
    parameters: Vec<TypeId>,
    body: TypeId,
}

impl Constructor {
    /// Nothing if the name can only be a variable.
    pub fn find(name: &str, arity: usize, span: Span) -> Result<Option<Self>, Error> {
        let parameters: Vec<String> = (0..arity).map(|i| format!("'a{i}")).collect();
        let applied: String = match &parameters[..] {
            [] => name.into(),
            [left, right] if name == "+" => format!("{left} + {right}"),
            _ => format!("({}) {name}", parameters.join(", ")),
        };
        let product: String = parameters.iter().map(|a| format!("{a} * ")).collect();
        let program = consult(&format!("(() : unit * {product}({applied}))"), span)?;
        let c: &ml::Certificate = &program.tables;
        let written = c.terms.iter().find_map(|term| match term.form {
            ml::Form::Annot(ty) => Some(&c[ty]),
            _ => None,
        });
        let Some(ml::Type::Con(_, components)) = written else {
            return Ok(None);
        };
        let [_, parameters @ .., body] = &components[..] else {
            return Ok(None);
        };
        let (parameters, body) = (parameters.to_vec(), *body);
        let variable = matches!(c[body], ml::Type::Var(_));
        Ok((!variable).then_some(Self {
            program,
            parameters,
            body,
        }))
    }

    /// Whether the prelude has a type of this name that abbreviates no other.
    pub fn is_standard(name: &str, arity: usize) -> bool {
        let Ok(Some(Self { program, body, .. })) = Self::find(name, arity, Span::default()) else {
            return false;
        };
        let c: &ml::Certificate = &program.tables;
        matches!(&c[body], ml::Type::Con(head, _) if c.spelling(*head) == name)
    }

    pub fn apply(&self, to: &mut Derivation, arguments: &[TypeId]) -> Result<TypeId, Error> {
        let mut translation = Translation::default();
        translation
            .variables
            .extend(std::iter::zip(&self.parameters, arguments));
        to.translate(&self.program.tables, self.body, &mut translation)
    }
}

impl Derivation {
    /// The type of a value of the prelude, which the certificate then assumes.
    pub fn constant(&mut self, text: &str, span: Span) -> Result<Option<TypeId>, Error> {
        let name: NameId = self.name(text);
        if let Some(ty) = self.constants.get(&name) {
            return Ok(Some(*ty));
        }
        let standard: &str = match text {
            "::" => "cons",
            "[]" => "nil",
            _ => text,
        };
        let program = consult(&format!("( {standard} )"), span)?;
        let c: &ml::Certificate = &program.tables;
        // A certificate's name may be any word, and only a variable is a name of the prelude.
        let (ml::Binding::Constant(_, scheme), [_]) = (&c[c.assumptions].binding, &c.terms[..])
        else {
            return Ok(None);
        };
        let ty = self.translate_scheme(c, &Scheme::of(c, *scheme), &mut Translation::default())?;
        self.constants.insert(name, ty);
        Ok(Some(ty))
    }

    /// A finite ML type. A variable that stands for nothing is unconstrained, so any type will do.
    pub fn translate(
        &mut self,
        c: &ml::Certificate,
        ty: TypeId,
        translation: &mut Translation,
    ) -> Result<TypeId, Error> {
        if let Some(known) = translation.variables.get(&ty).or(translation.done.get(&ty)) {
            return Ok(*known);
        }
        let ml::Type::Con(head, arguments) = &c[ty] else {
            return self.named("unit", &[]);
        };
        let each = |argument: &TypeId| deep(|| self.translate(c, *argument, translation));
        let parts: Vec<TypeId> = arguments.iter().map(each).collect::<Result<_, Error>>()?;
        let translated: TypeId = match head {
            ml::Head::Arrow => self.ty(Head::Arrow, parts),
            ml::Head::Tuple if parts.len() > 1 => self.ty(Head::Tuple, parts),
            _ => self.named(c.spelling(*head), &parts),
        }?;
        translation.done.insert(ty, translated);
        Ok(translated)
    }

    pub fn translate_scheme(
        &mut self,
        c: &ml::Certificate,
        scheme: &Scheme,
        translation: &mut Translation,
    ) -> Result<TypeId, Error> {
        let mut outer: Vec<Option<TypeId>> = Vec::new();
        for (index, variable) in scheme.quantifiers.iter().rev().enumerate() {
            let bound: TypeId = self.ty(Head::Bound(index as u32), [])?;
            outer.push(translation.set(*variable, Some(bound)));
        }
        let mut ty: TypeId = self.translate(c, scheme.body, translation)?;
        for ((position, variable), old) in scheme.quantifiers.iter().enumerate().rev().zip(outer) {
            translation.set(*variable, old);
            let hint: NameId = self.hint(position);
            ty = self.ty(Head::Forall(hint), [ty])?;
        }
        Ok(ty)
    }

    /// A name for the variable that comes so many places after the last of Δ.
    pub fn hint(&mut self, position: usize) -> NameId {
        self.name(&nth(self.variables.len() + position, Notation::Math))
    }
}
