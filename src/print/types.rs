//! Types and schemes as formulas. Each row is built once, so a shared type is never expanded.

use super::formula::{Piece::*, joined, keyword, punctuation, symbol};

use super::{Formula, Kind, Notation, Piece, Printer, Sort};
use crate::base::stack::deep;
use crate::kernel::certificate::{Certificate, Head, Type, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

/// How tightly a type binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Binder,
    Arrow,
    Sum,
    Product,
    Applied,
    Atom,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Printed(pub Formula, pub Level);

impl Printed {
    /// As a part of a type that needs at least this level there.
    pub fn at(self, level: Level) -> Piece<'static> {
        if self.1 < level {
            Enclosed(self.0)
        } else {
            Part(self.0)
        }
    }
}

/// How often parts of cycles are built again before their recursion variables may stand free.
const REBUILDS: usize = 10_000;

/// The types built so far, and the cycles under way.
#[derive(Default)]
pub(super) struct Memory {
    /// Each with the enclosing types that it mentions by their recursion variables.
    built: FxHashMap<TypeId, (Printed, Vec<TypeId>)>,
    cyclic: bool,
    enclosing: FxHashSet<TypeId>,
    mentioned: Vec<TypeId>,
    rebuilt: usize,
    /// Whether `τ as 'a` lets the rest of the text say `'a`, as in OCaml.
    pub aliases_last: bool,
}

impl Memory {
    pub fn new(certificate: &Certificate) -> Self {
        Self {
            cyclic: certificate.may_be_cyclic(),
            ..Self::default()
        }
    }

    pub fn forget(&mut self) {
        (self.built, self.rebuilt) = (FxHashMap::default(), 0);
    }
}

impl<'c> Printer<'c> {
    /// A type, or a scheme with its quantifiers.
    pub fn ty(&mut self, ty: TypeId) -> Formula {
        self.typed(ty).0
    }

    pub(super) fn variable(&mut self, variable: TypeId) -> Printed {
        let name = self.variable_name(variable);
        Printed(self.formulas.atom(Kind::TypeVariable, &name), Level::Atom)
    }

    pub(super) fn typed(&mut self, ty: TypeId) -> Printed {
        let memory = &mut self.types;
        if memory.cyclic && memory.enclosing.contains(&ty) {
            memory.mentioned.push(ty);
            return self.variable(ty);
        }
        if let Some((printed, mentioned)) = memory.built.get(&ty) {
            let bound = mentioned.iter().all(|ty| memory.enclosing.contains(ty));
            if bound || memory.aliases_last || memory.rebuilt > REBUILDS {
                memory.mentioned.extend(mentioned.iter().filter(|_| bound));
                return *printed;
            }
            memory.rebuilt += 1;
        }
        let c = self.certificate;
        let (printed, mentioned) = match &c[ty] {
            Type::Var(_) => (self.variable(ty), Vec::new()),
            Type::Forall(quantifiers, body) => (self.scheme(quantifiers, *body), Vec::new()),
            Type::Con(head, arguments) if memory.cyclic => return self.cycle(ty, *head, arguments),
            Type::Con(head, arguments) => (self.applied(*head, arguments), Vec::new()),
        };
        self.types.built.insert(ty, (printed, mentioned));
        printed
    }

    /// A type that may contain itself, and then binds a variable.
    fn cycle(&mut self, ty: TypeId, head: Head, arguments: &[TypeId]) -> Printed {
        self.types.enclosing.insert(ty);
        let start = self.types.mentioned.len();
        let mut printed = self.applied(head, arguments);
        self.types.enclosing.remove(&ty);
        let mut mentioned: Vec<TypeId> = self.types.mentioned.split_off(start);
        mentioned.sort_unstable();
        mentioned.dedup();
        let mut again = printed;
        if let Ok(own) = mentioned.binary_search(&ty) {
            mentioned.remove(own);
            let (name, body) = (self.variable(ty), printed.at(Level::Arrow));
            let pieces: &[Piece] = match self.notation {
                Notation::Ocaml => &[body, Soft, keyword("as"), Space, Part(name.0)],
                _ => &[
                    symbol("μ"),
                    Part(name.0),
                    symbol("."),
                    Space,
                    Part(printed.0),
                ],
            };
            printed = match self.dialect {
                Some(dialect) => Printed((dialect.recursive)(self, name.0, printed.0), Level::Atom),
                None => Printed(self.formulas.add(Sort::Type, pieces), Level::Binder),
            };
            again = if self.types.aliases_last {
                name
            } else {
                printed
            };
        }
        self.types.mentioned.extend(&mentioned);
        self.types.built.insert(ty, (again, mentioned));
        printed
    }

    fn scheme(&mut self, quantifiers: &[TypeId], body: TypeId) -> Printed {
        let mut ordered: Vec<TypeId> = self.certificate.variables_of(&[body]);
        ordered.retain(|variable| quantifiers.binary_search(variable).is_ok());
        if ordered.len() < quantifiers.len() {
            let used: FxHashSet<TypeId> = ordered.iter().copied().collect();
            ordered.extend(quantifiers.iter().filter(|a| !used.contains(a)));
        }
        // A signature's 'acc or 'k would look foreign among Greek letters.
        for variable in &ordered {
            let foreign = self.notation != Notation::Ocaml && !self.hints_as_written;
            let latin = |hint: &str| hint.starts_with(|c: char| c.is_ascii_lowercase());
            if foreign
                && self.hint(*variable).is_some_and(latin)
                && self.variables.get(*variable).is_none()
            {
                self.fresh_name(*variable);
            }
        }
        let names: Vec<Formula> = ordered.iter().map(|a| self.ty(*a)).collect();
        let body = self.ty(body);
        if let Some(dialect) = self.dialect {
            return Printed((dialect.scheme)(self, &names, body), Level::Atom);
        }
        let body = self.formulas.unnamed(body, &names);
        let sign = (self.notation != Notation::Ocaml || self.writes_forall).then_some(symbol("∀"));
        let mut pieces: Vec<Piece> = binder(sign.as_slice(), &names);
        pieces.extend([Soft, Part(body)]);
        Printed(self.formulas.add(Sort::Scheme, &pieces), Level::Binder)
    }

    fn applied(&mut self, head: Head, arguments: &[TypeId]) -> Printed {
        if let Some(dialect) = self.dialect {
            return Printed(deep(|| (dialect.ty)(self, head, arguments)), Level::Atom);
        }
        if let Some(element) = self.sequence_element(head, arguments) {
            let element = deep(|| self.typed(element));
            return self.named("Seq.t", &[element]);
        }
        let parts: Vec<Printed> = arguments.iter().map(|a| deep(|| self.typed(*a))).collect();
        self.assemble(head, &parts)
    }

    /// The element type, if this is the expansion of the prelude's `Seq.t`.
    fn sequence_element(&self, head: Head, arguments: &[TypeId]) -> Option<TypeId> {
        let c = self.certificate;
        let (Head::Arrow, [from, to]) = (head, arguments) else {
            return None;
        };
        match (&c[*from], &c[*to]) {
            (Type::Con(Head::Unit, _), Type::Con(Head::Data(node), element)) => element
                .first()
                .copied()
                .filter(|_| &c[c[*node].name] == "Seq.node"),
            _ => None,
        }
    }

    /// A type constructor over parts that are already printed.
    pub(super) fn assemble(&mut self, head: Head, parts: &[Printed]) -> Printed {
        let name = self.head_name(head);
        let is_product = head == Head::Tuple && parts.len() > 1;
        self.applied_name(if is_product { "*" } else { &name }, parts)
    }

    /// As [`Printer::assemble`], by the name that [`Printer::head_name`] gives.
    pub(crate) fn applied_name(&mut self, name: &str, parts: &[Printed]) -> Printed {
        let infix = |sign: Piece<'static>, level: Level| {
            joined(
                parts.iter().map(|part| part.at(level)),
                &[Space, sign, Soft],
            )
        };
        let (pieces, level): (Vec<Piece>, Level) = match (name, parts) {
            ("->", [from, to]) => {
                let (from, to) = (from.at(Level::Sum), to.at(Level::Arrow));
                (
                    vec![from, Space, self.notation.arrow(), Soft, to],
                    Level::Arrow,
                )
            }
            ("*", [_, _, ..]) => (infix(self.notation.times(), Level::Applied), Level::Product),
            ("+", [_, _]) => (infix(Atom(Kind::Binary, "+"), Level::Product), Level::Sum),
            _ => return self.named(name, parts),
        };
        Printed(self.formulas.add(Sort::Type, &pieces), level)
    }

    pub(crate) fn named(&mut self, name: &str, parts: &[Printed]) -> Printed {
        let is_tapl: bool = self.notation == Notation::Tapl;
        let prefix = match name {
            _ if !is_tapl => None,
            "int" => Some("Nat"),
            "bool" => Some("Bool"),
            "unit" => Some("Unit"),
            "string" => Some("String"),
            "float" => Some("Float"),
            "list" => Some("List"),
            "ref" => Some("Ref"),
            _ => None,
        };
        let word = Atom(Kind::TypeName, prefix.unwrap_or(name));
        let pieces: &[Piece] = match parts {
            [] => return Printed(self.formulas.add(Sort::Type, &[word]), Level::Atom),
            [part] if prefix.is_some() => &[word, Space, part.at(Level::Atom)],
            [part] if is_tapl => &[part.at(Level::Atom), Soft, word],
            [part] => &[part.at(Level::Applied), Soft, word],
            _ => {
                let each = parts.iter().map(|part| part.at(Level::Arrow));
                let list: Vec<Piece> = joined(each, &[punctuation(","), Soft]);
                &[&[symbol("(")], &list[..], &[symbol(")"), Space, word]].concat()
            }
        };
        Printed(self.formulas.add(Sort::Type, pieces), Level::Applied)
    }

    /// The name of a type constructor. One that a later declaration hides has a number: `t/1`
    /// for the first declaration of `t`, and `int/0` for a built-in type.
    pub fn head_name(&self, head: Head) -> Cow<'c, str> {
        let c = self.certificate;
        let name: &str = c.spelling(head);
        let hidden = self
            .visible
            .get(name)
            .is_some_and(|id| head != Head::Data(*id));
        if !hidden || self.hints_as_written {
            return name.into();
        }
        let number = match head {
            Head::Data(id) => c.declarations[..=id.row()]
                .iter()
                .filter(|d| &c[d.name] == name)
                .count(),
            _ => 0,
        };
        format!("{name}/{number}").into()
    }
}

/// `∀α β.`, with `lead` in place of the sign.
pub(crate) fn binder<'a>(lead: &[Piece<'a>], names: &[Formula]) -> Vec<Piece<'a>> {
    let names: Vec<Piece> = joined(names.iter().copied().map(Part), &[Soft]);
    [lead, &names, &[symbol(".")]].concat()
}
