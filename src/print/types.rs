//! Types and schemes as formulas. Each row is built once, so a shared type is never expanded.
//!
//! A type that contains itself is cut where the walk comes back to it: that place shows a
//! variable, which a `μ` around the type binds.

use super::formula::Piece::{Part, Soft, Space};
use super::formula::{Formula, Kind, Piece, keyword, symbol};
use super::printer::Printer;
use super::type_syntax::{PrintedType, TypePrecedence, TypeSyntax};
use super::variables::KEPT_CAPACITY;
use crate::base::stack::deep;
use crate::ir::conventions::ConcreteSyntax;
use crate::kernel::certificate::{Certificate, Head, Type, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

/// A part of a cycle is built anew wherever its variables are not bound, which can take
/// exponential time. After so many such rebuilds, the variables are left to stand free.
const REBUILD_LIMIT: usize = 10_000;

/// The types built so far, and the cycles under way.
#[derive(Default)]
pub(super) struct TypeMemo {
    built: FxHashMap<TypeId, BuiltType>,
    /// Whether the certificate may have a cycle at all. If not, the fields below stay empty.
    may_be_cyclic: bool,
    /// The types that the walk is inside.
    enclosing: FxHashSet<TypeId>,
    /// The enclosing types that the parts built so far have come back to, with repeats.
    back_references: Vec<TypeId>,
    rebuilds: usize,
    /// Whether `τ as 'a` lets the rest of the text say `'a`, as in a type of OCaml's.
    pub aliases_persist: bool,
}

/// A type that has a formula.
struct BuiltType {
    printed: PrintedType,
    /// The types around it that it shows as variables. It makes sense only inside them.
    back_references: Vec<TypeId>,
}

impl TypeMemo {
    pub fn new(certificate: &Certificate) -> Self {
        Self {
            may_be_cyclic: certificate.may_be_cyclic(),
            ..Self::default()
        }
    }

    pub fn forget(&mut self) {
        self.built.clear();
        self.built.shrink_to(KEPT_CAPACITY);
        self.rebuilds = 0;
    }

    /// The formula that a type has already, if that can stand here.
    fn reuse(&mut self, ty: TypeId) -> Option<PrintedType> {
        let built: &BuiltType = self.built.get(&ty)?;
        if built
            .back_references
            .iter()
            .all(|outer| self.enclosing.contains(outer))
        {
            self.back_references.extend(&built.back_references);
            return Some(built.printed);
        }
        if self.aliases_persist || self.rebuilds > REBUILD_LIMIT {
            return Some(built.printed);
        }
        self.rebuilds += 1;
        None
    }
}

impl<'c> Printer<'c> {
    /// A type, or a scheme with its quantifiers.
    pub fn ty(&mut self, ty: TypeId) -> Formula {
        self.printed_type(ty).formula
    }

    pub(super) fn printed_type(&mut self, ty: TypeId) -> PrintedType {
        if self.types.enclosing.contains(&ty) {
            self.types.back_references.push(ty);
            return self.type_variable(ty);
        }
        if let Some(printed) = self.types.reuse(ty) {
            return printed;
        }
        let printed: PrintedType = match &self.certificate[ty] {
            Type::Var(_) => self.type_variable(ty),
            Type::Forall(quantifiers, body) => self.scheme(quantifiers, *body),
            Type::Con(head, arguments) if self.types.may_be_cyclic => {
                return self.possible_cycle(ty, *head, arguments);
            }
            Type::Con(head, arguments) => self.constructed_type(*head, arguments),
        };
        let back_references: Vec<TypeId> = Vec::new();
        self.types.built.insert(
            ty,
            BuiltType {
                printed,
                back_references,
            },
        );
        printed
    }

    pub(super) fn type_syntax(&mut self) -> TypeSyntax<'_> {
        TypeSyntax {
            formulas: &mut self.formulas,
            style: self.style,
        }
    }

    /// The formulas of some type variables, as a binder lists them.
    pub(super) fn type_variables(&mut self, variables: &[TypeId]) -> Vec<Formula> {
        variables
            .iter()
            .map(|variable| self.ty(*variable))
            .collect()
    }

    fn type_variable(&mut self, variable: TypeId) -> PrintedType {
        let name = self.variable_name(variable);
        PrintedType::atom(self.formulas.atom(Kind::TypeVariable, &name))
    }

    /// A type that may contain itself, and then binds a variable.
    fn possible_cycle(&mut self, ty: TypeId, head: Head, arguments: &[TypeId]) -> PrintedType {
        let start: usize = self.types.back_references.len();
        self.types.enclosing.insert(ty);
        let mut printed: PrintedType = self.constructed_type(head, arguments);
        self.types.enclosing.remove(&ty);

        let mut back_references: Vec<TypeId> = self.types.back_references.split_off(start);
        back_references.sort_unstable();
        back_references.dedup();
        let mut printed_again: PrintedType = printed;
        if let Ok(own) = back_references.binary_search(&ty) {
            back_references.remove(own);
            let variable: PrintedType = self.type_variable(ty);
            printed = self.recursive_type(variable.formula, printed);
            printed_again = if self.types.aliases_persist {
                variable
            } else {
                printed
            };
        }
        self.types.back_references.extend(&back_references);
        let built = BuiltType {
            printed: printed_again,
            back_references,
        };
        self.types.built.insert(ty, built);
        printed
    }

    /// `μα. body`
    fn recursive_type(&mut self, variable: Formula, body: PrintedType) -> PrintedType {
        let pieces: &[Piece] = match self.style.syntax {
            ConcreteSyntax::Paper => &[
                symbol("μ"),
                Part(variable),
                symbol("."),
                Space,
                Part(body.formula),
            ],
            ConcreteSyntax::Ocaml => &[
                body.at(TypePrecedence::Arrow),
                Soft,
                keyword("as"),
                Space,
                Part(variable),
            ],
            ConcreteSyntax::SExpressions => {
                return self.sexp_recursive_type(variable, body.formula);
            }
        };
        self.type_syntax().add(TypePrecedence::Binder, pieces)
    }

    /// `∀α β. body`
    fn scheme(&mut self, quantifiers: &[TypeId], body: TypeId) -> PrintedType {
        let quantifiers: Vec<TypeId> = in_order_of_appearance(self.certificate, quantifiers, body);
        // The 'acc or 'k of a prelude's signature would look foreign among bare letters.
        if self.style.variables.sigil.is_empty() && !self.hints_as_written {
            let is_latin = |hint: &str| hint.starts_with(|c: char| c.is_ascii_lowercase());
            for &variable in &quantifiers {
                if self.hint(variable).is_some_and(is_latin) && !self.variables.is_named(variable) {
                    self.name_afresh(variable);
                }
            }
        }
        let variables: Vec<Formula> = self.type_variables(&quantifiers);
        let body: Formula = self.ty(body);
        let sign: &[Piece] = match self.style.syntax {
            ConcreteSyntax::Ocaml if !self.writes_forall => &[],
            ConcreteSyntax::Ocaml | ConcreteSyntax::Paper => &[symbol("∀")],
            ConcreteSyntax::SExpressions => return self.sexp_scheme(&variables, body),
        };
        self.type_syntax().quantified(sign, &variables, body)
    }

    fn constructed_type(&mut self, head: Head, arguments: &[TypeId]) -> PrintedType {
        if self.style.syntax == ConcreteSyntax::SExpressions {
            return deep(|| self.sexp_type(head, arguments));
        }
        if let Some(element) = self.sequence_element(head, arguments) {
            let element: PrintedType = deep(|| self.printed_type(element));
            return self.type_syntax().named("Seq.t", &[element]);
        }
        let arguments: Vec<PrintedType> = arguments
            .iter()
            .map(|argument| deep(|| self.printed_type(*argument)))
            .collect();
        self.apply_head(head, &arguments)
    }

    /// A type constructor over arguments that are already printed.
    pub(super) fn apply_head(&mut self, head: Head, arguments: &[PrintedType]) -> PrintedType {
        match (head, arguments) {
            (Head::Arrow, &[parameter, result]) => self.type_syntax().arrow(parameter, result),
            (Head::Tuple, [_, _, ..]) => self.type_syntax().product(arguments),
            _ => {
                let name: Cow<str> = self.head_name(head);
                self.type_syntax().application(&name, arguments)
            }
        }
    }

    /// The element type, if this is `unit -> τ Seq.node`, which the prelude abbreviates `τ Seq.t`.
    fn sequence_element(&self, head: Head, arguments: &[TypeId]) -> Option<TypeId> {
        let (Head::Arrow, &[parameter, result]) = (head, arguments) else {
            return None;
        };
        match (&self.certificate[parameter], &self.certificate[result]) {
            (Type::Con(Head::Unit, _), Type::Con(node, elements))
                if elements.len() == 1 && self.head_name(*node) == "Seq.node" =>
            {
                elements.first().copied()
            }
            _ => None,
        }
    }

    /// The name of a type constructor, before the style renames it.
    pub fn head_name(&self, head: Head) -> Cow<'c, str> {
        if self.hints_as_written {
            self.type_names.written(head)
        } else {
            self.type_names.unambiguous(head, self.style)
        }
    }
}

/// A scheme's quantifiers in the order that its body mentions them, and then those that it does not.
fn in_order_of_appearance(
    certificate: &Certificate,
    quantifiers: &[TypeId],
    body: TypeId,
) -> Vec<TypeId> {
    let mut ordered: Vec<TypeId> = certificate.variables_of(&[body]);
    ordered.retain(|variable| quantifiers.binary_search(variable).is_ok());
    if ordered.len() < quantifiers.len() {
        let mentioned: FxHashSet<TypeId> = ordered.iter().copied().collect();
        ordered.extend(
            quantifiers
                .iter()
                .filter(|variable| !mentioned.contains(variable)),
        );
    }
    ordered
}
