//! The variance of a group of declarations, worked out as OCaml does it.
//!
//! The kernel needs only two claims of a parameter: that it has no negative occurrence, and that it
//! has no positive one. OCaml claims less than it could, since it also tracks what is sure. Inside
//! a type that is surely invariant, as `ref` is, every parameter that can be told from the type
//! counts as invariant, even one that is never used. The relaxed value restriction then keeps that
//! variable weak, so a program's type depends on our doing the same.

use super::declarations::Announced;
use super::{Resolved, Resolver};
use crate::base::error::Error;
use crate::kernel::certificate::{DataId, Declaration, Head, Kind, Member, Type, TypeId};
use crate::syntax::tree::TypeParameter;
use rustc_hash::{FxHashMap, FxHashSet};

/// The signs of some occurrences of a type in another.
#[derive(Clone, Copy, Default, PartialEq)]
struct Signs {
    positive: bool,
    negative: bool,
}

impl Signs {
    const POSITIVE: Self = Self {
        positive: true,
        negative: false,
    };

    const BOTH: Self = Self {
        positive: true,
        negative: true,
    };

    fn flipped(self) -> Self {
        Self {
            positive: self.negative,
            negative: self.positive,
        }
    }

    fn union(self, other: Self) -> Self {
        Self {
            positive: self.positive || other.positive,
            negative: self.negative || other.negative,
        }
    }

    /// The rule of signs.
    fn times(self, other: Self) -> Self {
        Self {
            positive: (self.positive && other.positive) || (self.negative && other.negative),
            negative: (self.positive && other.negative) || (self.negative && other.positive),
        }
    }
}

/// How one type occurs in another. The default is not at all.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Occurrence {
    /// The signs that it may have. An abstract type hides how it uses its parameter.
    possible: Signs,
    /// The signs that it surely has.
    sure: Signs,
    /// Whether the outer type determines it.
    is_injective: bool,
    /// Whether it is surely inside something invariant.
    is_invariant: bool,
}

impl Occurrence {
    const COVARIANT: Self = Self {
        possible: Signs::POSITIVE,
        sure: Signs::POSITIVE,
        is_injective: true,
        is_invariant: false,
    };

    const INVARIANT: Self = Self {
        possible: Signs::BOTH,
        sure: Signs::BOTH,
        is_injective: true,
        is_invariant: true,
    };

    /// What the signs before the parameter of an abstract type say.
    fn claimed(parameter: &TypeParameter) -> Self {
        Self {
            possible: Signs {
                positive: !parameter.is_contravariant,
                negative: !parameter.is_covariant,
            },
            is_injective: parameter.is_injective,
            ..Self::default()
        }
    }

    fn flipped(self) -> Self {
        Self {
            possible: self.possible.flipped(),
            sure: self.sure.flipped(),
            ..self
        }
    }

    fn union(self, other: Self) -> Self {
        Self {
            possible: self.possible.union(other.possible),
            sure: self.sure.union(other.sure),
            is_injective: self.is_injective || other.is_injective,
            is_invariant: self.is_invariant || other.is_invariant,
        }
    }

    /// How an argument occurs, if its constructor occurs as `self` and has it as `parameter`.
    fn through(self, parameter: Self) -> Self {
        let surely_occurs: bool = self.sure.positive || self.sure.negative;
        if (self.is_invariant && parameter.is_injective)
            || (surely_occurs && parameter.is_invariant)
        {
            return Self::INVARIANT;
        }
        self.by_rule_of_signs(parameter)
    }

    /// The same, claiming all that the kernel allows.
    fn by_rule_of_signs(self, parameter: Self) -> Self {
        Self {
            possible: self.possible.times(parameter.possible),
            sure: self.sure.times(parameter.sure),
            is_injective: self.is_injective && parameter.is_injective,
            is_invariant: false,
        }
    }

    /// The same, for the parameter of a variant or a record. Such a type is a new one for each
    /// argument, whether or not it uses it.
    fn in_new_type(self) -> Self {
        if self.sure == Signs::BOTH {
            return Self::INVARIANT;
        }
        Self {
            is_injective: true,
            ..self
        }
    }
}

/// For each declaration, those whose variance was worked out from its own.
type Dependents = FxHashMap<DataId, FxHashSet<DataId>>;

impl Resolver<'_> {
    /// Works out the variance of each declaration of a group, and checks what is claimed of it.
    pub(super) fn settle_variance(&mut self, group: &[Announced]) -> Resolved<()> {
        let mut found: FxHashMap<DataId, Vec<Occurrence>> = FxHashMap::default();
        let mut pending: Vec<DataId> = Vec::new();
        for Announced { id, declaration } in group {
            let parameters: &[TypeParameter] = declaration.parameters;
            if self.tables[*id].kind == Kind::Abstract {
                found.insert(*id, parameters.iter().map(Occurrence::claimed).collect());
            } else if !parameters.is_empty() {
                found.insert(*id, vec![Occurrence::default(); parameters.len()]);
                pending.push(*id);
            }
        }
        self.declared.occurrences.extend(found);
        // The least fixed point: each is looked at again whenever a type that it mentions changes.
        let mut dependents = Dependents::default();
        while let Some(id) = pending.pop() {
            let occurrences: Vec<Occurrence> = self.occurrences_in(id, &mut dependents);
            if self.declared.occurrences.get(&id) != Some(&occurrences) {
                self.declared.occurrences.insert(id, occurrences);
                pending.extend(dependents.remove(&id).unwrap_or_default());
            }
        }
        group.iter().try_for_each(|it| self.record_variance(it))
    }

    /// Writes a declaration's variance into the tables, unless it contradicts the claims.
    fn record_variance(&mut self, announced: &Announced) -> Resolved<()> {
        for (position, parameter) in announced.declaration.parameters.iter().enumerate() {
            let occurrence: Occurrence = self.occurrence(Head::Data(announced.id), position);
            let declaration: &mut Declaration = &mut self.tables.declarations[announced.id.row()];
            declaration.covariant[position] = !occurrence.possible.negative;
            declaration.contravariant[position] = !occurrence.possible.positive;
            if let Some(claim) = false_claim(parameter, occurrence) {
                let message = format!("this parameter is not {claim} in the definition");
                return Err(Error::ill_typed(parameter.span, message));
            }
        }
        Ok(())
    }

    /// How each parameter of a declaration occurs in its members, as far as is known yet.
    fn occurrences_in(&self, id: DataId, dependents: &mut Dependents) -> Vec<Occurrence> {
        let declaration: &Declaration = &self.tables[id];
        let mut pending: Vec<(TypeId, Occurrence)> = Vec::new();
        for member in &declaration.members {
            if member.mutable {
                // The kernel allows no claim of any variable in a mutable field.
                let stored: Vec<TypeId> = self.tables.variables_of(&member.types);
                pending.extend(stored.into_iter().map(|it| (it, Occurrence::INVARIANT)));
            } else {
                pending.extend(member.types.iter().map(|ty| (*ty, Occurrence::COVARIANT)));
            }
        }
        let mut found: FxHashMap<TypeId, Occurrence> = FxHashMap::default();
        while let Some((ty, another)) = pending.pop() {
            let known: &mut Occurrence = found.entry(ty).or_default();
            let occurrence: Occurrence = known.union(another);
            if std::mem::replace(known, occurrence) == occurrence {
                continue;
            }
            let Type::Con(head, arguments) = &self.tables[ty] else {
                continue;
            };
            if let Head::Data(mentioned) = head {
                dependents.entry(*mentioned).or_default().insert(id);
            }
            for (position, argument) in arguments.iter().enumerate() {
                let parameter: Occurrence = self.occurrence(*head, position);
                // An outline is judged by the kernel's rules, so it may generalise all that they do.
                let inner: Occurrence = if self.is_outline {
                    occurrence.by_rule_of_signs(parameter)
                } else {
                    occurrence.through(parameter)
                };
                pending.push((*argument, inner));
            }
        }
        let of_parameter = |parameter: &TypeId| {
            let occurrence: Occurrence = found.get(parameter).copied().unwrap_or_default();
            match declaration.kind {
                Kind::Variant | Kind::Record => occurrence.in_new_type(),
                Kind::Abstract | Kind::Abbreviation => occurrence,
            }
        };
        declaration.parameters.iter().map(of_parameter).collect()
    }

    /// How a type constructor has one of its arguments.
    fn occurrence(&self, head: Head, position: usize) -> Occurrence {
        match head {
            Head::Arrow if position == 0 => Occurrence::COVARIANT.flipped(),
            Head::Array => Occurrence::INVARIANT,
            Head::Data(id) => match self.declared.occurrences.get(&id) {
                Some(occurrences) => occurrences[position],
                // It was assumed, or came with a certificate, so only its claims are known.
                None => Occurrence {
                    possible: Signs {
                        positive: !self.tables[id].contravariant[position],
                        negative: !self.tables[id].covariant[position],
                    },
                    ..Occurrence::default()
                },
            },
            _ => Occurrence::COVARIANT,
        }
    }

    /// Whether `id` is an abbreviation, of a group that is finished, whose expansion lacks one of
    /// its parameters.
    pub(super) fn is_unused_by_abbreviation(&self, id: DataId, position: usize) -> bool {
        // It has occurrences once its group is finished. They rule most parameters out, which
        // spares a walk through the expansion.
        let occurrence: Option<&Occurrence> = self
            .declared
            .occurrences
            .get(&id)
            .and_then(|all| all.get(position));
        let declaration: &Declaration = &self.tables[id];
        let is_in_expansion = |expansion: &Member| {
            let variables: Vec<TypeId> = self.tables.variables_of(&expansion.types);
            variables.contains(&declaration.parameters[position])
        };
        declaration.kind == Kind::Abbreviation
            && occurrence == Some(&Occurrence::default())
            && !declaration.members.iter().any(is_in_expansion)
    }
}

fn false_claim(parameter: &TypeParameter, occurrence: Occurrence) -> Option<&'static str> {
    if parameter.is_covariant && occurrence.possible.negative {
        Some("covariant")
    } else if parameter.is_contravariant && occurrence.possible.positive {
        Some("contravariant")
    } else if parameter.is_injective && !occurrence.is_injective {
        Some("injective")
    } else {
        None
    }
}
