//! Unification, and the lowering of levels that it and the value restriction need.

use super::{Content, Level, Limit, Structure, Ty, TyList, Types};
use crate::base::stack::deep;
use crate::kernel::certificate::{Certificate, Head};

/// Why two types have no unifier. `T` is [`Ty`] until the types are written in the certificate.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Clash<T = Ty> {
    /// Somewhere they have different constructors.
    Constructors,
    /// A rigid variable would have to equal another type.
    Rigid { variable: T, other: T },
    /// A variable would have to equal a type that contains it.
    Cycle { variable: T, ty: T },
    /// A rigid variable would become part of a variable of the older level `into`.
    EscapingRigid { variable: T, into: Level },
    /// A declared type would become part of a variable that is older than its declaration.
    EscapingType(T),
    /// No verdict: a limit was passed first.
    Limit(Limit),
}

impl From<Limit> for Clash {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl Clash {
    pub fn map_types<T>(self, mut convert: impl FnMut(Ty) -> T) -> Clash<T> {
        match self {
            Self::Constructors => Clash::Constructors,
            Self::Rigid { variable, other } => Clash::Rigid {
                variable: convert(variable),
                other: convert(other),
            },
            Self::Cycle { variable, ty } => Clash::Cycle {
                variable: convert(variable),
                ty: convert(ty),
            },
            Self::EscapingRigid { variable, into } => Clash::EscapingRigid {
                variable: convert(variable),
                into,
            },
            Self::EscapingType(ty) => Clash::EscapingType(convert(ty)),
            Self::Limit(limit) => Clash::Limit(limit),
        }
    }
}

/// The equation `variable = ty`, while it is being checked.
#[derive(Clone, Copy)]
struct Solution {
    variable: Ty,
    ty: Ty,
}

impl Types {
    /// Makes two types equal. After a clash, what was solved before it stays solved.
    pub fn unify(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        let (left, left_structure) = self.resolve(left);
        let (right, right_structure) = self.resolve(right);
        if left == right {
            return Ok(());
        }
        match (left_structure, right_structure) {
            // The variable with a name survives, so that figures can use the author's.
            (Structure::Flexible(Some(_)), Structure::Flexible(None)) => self.solve(right, left),
            (Structure::Flexible(_), _) => self.solve(left, right),
            (_, Structure::Flexible(_)) => self.solve(right, left),
            (Structure::Rigid(_), _) => Err(Clash::Rigid {
                variable: left,
                other: right,
            }),
            (_, Structure::Rigid(_)) => Err(Clash::Rigid {
                variable: right,
                other: left,
            }),
            (Structure::Constructed { head, arguments }, Structure::Constructed { .. }) => {
                self.unify_constructed(left, head, arguments, right)
            }
        }
    }

    /// Unifies `left`, which is `head` applied to `arguments`, with another constructed type.
    fn unify_constructed(
        &mut self,
        left: Ty,
        head: Head,
        arguments: TyList,
        right: Ty,
    ) -> Result<(), Clash> {
        let right_arguments: TyList = match self.arguments(right, head) {
            Some(others) if others.len() == arguments.len() => others,
            _ => return Err(Clash::Constructors),
        };
        self.spend_work()?;
        // Recursive types lead back to this very pair, which must then look equal already.
        if self.allows_recursive_types {
            self.link(left, right);
        }
        for position in 0..arguments.len() {
            let left_argument: Ty = self.item(arguments, position);
            let right_argument: Ty = self.item(right_arguments, position);
            if let Err(clash) = deep(|| self.unify(left_argument, right_argument)) {
                // The link is undone, or the message would show one type twice.
                let structure = Structure::Constructed { head, arguments };
                self.node(left).content.set(Content::Root(structure));
                return Err(clash);
            }
        }
        // Merging the two nodes keeps unification linear on shared types.
        let (left, _) = self.resolve(left);
        let (right, _) = self.resolve(right);
        if left != right {
            self.node_mut(right).level = self.node(left).level.min(self.node(right).level);
            self.link(left, right);
        }
        Ok(())
    }

    /// Records that an unknown is `ty`.
    fn solve(&mut self, variable: Ty, ty: Ty) -> Result<(), Clash> {
        let occurs_check: Option<Solution> = if self.allows_recursive_types {
            None
        } else {
            Some(Solution { variable, ty })
        };
        self.begin_walk();
        self.lower(ty, self.node(variable).level, occurs_check)?;
        self.link(variable, ty);
        Ok(())
    }

    /// Lowers everything in `ty` to `level`, and returns the level that `ty` then has. The same
    /// walk looks for the variable of `occurs_check`.
    fn lower(
        &mut self,
        ty: Ty,
        level: Level,
        occurs_check: Option<Solution>,
    ) -> Result<Level, Clash> {
        let (root, structure) = self.resolve(ty);
        let old_level: Level = self.node(root).level;
        // A type of exactly `level` needs no lowering, but may hold the variable being solved.
        if old_level < level || !self.is_first_visit(root)? {
            return Ok(old_level);
        }
        if let Some(Solution { variable, ty }) = occurs_check
            && variable == root
        {
            return Err(Clash::Cycle { variable, ty });
        }
        let new_level: Level = match structure {
            Structure::Rigid(_) if old_level > level => {
                return Err(Clash::EscapingRigid {
                    variable: root,
                    into: level,
                });
            }
            Structure::Flexible(_) | Structure::Rigid(_) => level,
            Structure::Constructed { head, arguments } => {
                let mut highest: Level = self.head_level(head);
                if highest > level {
                    return Err(Clash::EscapingType(root));
                }
                // An argument that leads back here must find the level already lowered.
                self.node_mut(root).level = level;
                for position in 0..arguments.len() {
                    let argument: Ty = self.item(arguments, position);
                    highest = highest.max(deep(|| self.lower(argument, level, occurs_check))?);
                }
                highest
            }
        };
        self.node_mut(root).level = new_level;
        Ok(new_level)
    }

    /// Keeps every variable of a type from being generalised at `level`.
    pub fn weaken(&mut self, ty: Ty, level: Level) -> Result<(), Clash> {
        self.begin_walk();
        self.lower(ty, level, None)?;
        Ok(())
    }

    /// The relaxed value restriction: weakens only what is left of an arrow or inside something
    /// mutable. Two negations do not cancel, so everything below such a place is weakened.
    pub fn weaken_unless_covariant(
        &mut self,
        ty: Ty,
        level: Level,
        program: &Certificate,
    ) -> Result<(), Clash> {
        let mut covariant_parts: Vec<Ty> = vec![ty];
        let mut other_parts: Vec<Ty> = Vec::new();
        self.begin_walk();
        while let Some(part) = covariant_parts.pop() {
            let (root, Structure::Constructed { head, arguments }) = self.resolve(part) else {
                continue;
            };
            if self.node(root).level <= level || !self.is_first_visit(root)? {
                continue;
            }
            for (position, &argument) in self.items(arguments).iter().enumerate() {
                if program.is_covariant(head, position) {
                    covariant_parts.push(argument);
                } else {
                    other_parts.push(argument);
                }
            }
        }
        // This is a second walk, since a shared type may stand in both kinds of place.
        self.begin_walk();
        for part in other_parts {
            self.lower(part, level, None)?;
        }
        Ok(())
    }
}
