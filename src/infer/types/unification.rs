//! Unification, and the lowering of levels that goes with it and with the value restriction.

use super::*;

impl<'a> Types<'a> {
    pub fn unify(&mut self, left: Ty<'a>, right: Ty<'a>) -> Unified<'a> {
        let (a, b) = (left.find(), right.find());
        match (a.shape.get(), b.shape.get()) {
            _ if std::ptr::eq(a, b) => Ok(()),
            // The survivor is the one that has a name, so that figures can use the author's.
            (Shape::Var(Some(_)), Shape::Var(None)) => self.assign(b, a),
            (Shape::Var(_), _) => self.assign(a, b),
            (_, Shape::Var(_)) => self.assign(b, a),
            (Shape::Rigid(_), _) if bug!(RigidUnifies) => self.assign(a, b),
            (Shape::Con(f, xs), Shape::Con(g, ys)) if f == g && xs.len() == ys.len() => {
                self.spend()?;
                // Merging keeps unification linear on shared types. Done first, it also ends it on
                // cyclic ones; done last, it leaves a clash with both its types intact.
                if self.recursive {
                    a.shape.set(Shape::Link(b));
                }
                let count = if f == Head::Arrow && bug!(ArrowResultNotUnified) {
                    1
                } else {
                    xs.len()
                };
                if let Err(clash) = xs
                    .iter()
                    .zip(ys)
                    .take(count)
                    .try_for_each(|(x, y)| deep(|| self.unify(x, y)))
                {
                    a.shape.set(Shape::Con(f, xs));
                    return Err(clash);
                }
                let (a, b) = (a.find(), b.find());
                if !std::ptr::eq(a, b) {
                    b.level.set(a.level.get().min(b.level.get()));
                    a.shape.set(Shape::Link(b));
                }
                Ok(())
            }
            _ => Err(Clash::Mismatch(a, b)),
        }
    }

    fn assign(&mut self, variable: Ty<'a>, ty: Ty<'a>) -> Unified<'a> {
        self.walk += 1;
        let occurring = Some(variable).filter(|_| !self.recursive);
        match self.sink(ty, variable.level.get(), occurring) {
            Err(Clash::Cycle(..)) => return Err(Clash::Cycle(variable, ty)),
            other => other?,
        };
        variable.shape.set(Shape::Link(ty));
        Ok(())
    }

    /// Lowers a type to `level`, in which `absent` must not occur. Returns the type's new level.
    fn sink(&mut self, ty: Ty<'a>, level: Level, absent: Option<Ty<'a>>) -> Unified<'a, Level> {
        let node: Ty = ty.find();
        let old: Level = node.level.get();
        if old < level || !self.arrives(node)? {
            return Ok(old);
        }
        match node.shape.get() {
            _ if absent.is_some_and(|absent| std::ptr::eq(absent, node)) => {
                return Err(Clash::Cycle(node, node));
            }
            Shape::Rigid(_) if old > level && !bug!(EscapingRigid) => {
                return Err(Clash::Escape(node, level));
            }
            Shape::Con(head, _) if self.own_level(head) > level => {
                return Err(Clash::Escape(node, level));
            }
            Shape::Con(head, arguments) => {
                node.level.set(level);
                let mut highest: Level = self.own_level(head);
                for argument in arguments {
                    highest = highest.max(deep(|| self.sink(argument, level, absent))?);
                }
                node.level.set(highest);
            }
            Shape::Var(_) if !bug!(LevelsNotLowered) => node.level.set(level),
            _ => {}
        }
        Ok(node.level.get())
    }

    /// Keeps every variable of a type from being generalised above `level`.
    pub fn weaken(&mut self, ty: Ty<'a>, level: Level) -> Unified<'a> {
        self.walk += 1;
        self.sink(ty, level, None).map(drop)
    }

    /// The same for the variables that occur left of an arrow or in something mutable.
    pub fn weaken_unless_covariant(
        &mut self,
        ty: Ty<'a>,
        level: Level,
        program: &Certificate,
    ) -> Unified<'a> {
        self.walk += 1;
        let (mut pending, mut roots): (Vec<Ty>, Vec<Ty>) = (vec![ty], Vec::new());
        while let Some(node) = pending.pop().map(Node::find) {
            if node.level.get() > level
                && self.arrives(node)?
                && let Shape::Con(head, arguments) = node.shape.get()
            {
                for (position, argument) in arguments.iter().enumerate() {
                    let covariant = program.is_covariant(head, position)
                        || head != Head::Arrow && bug!(CovariantRef);
                    if covariant { &mut pending } else { &mut roots }.push(argument);
                }
            }
        }
        self.walk += 1;
        roots
            .into_iter()
            .try_for_each(|root| self.sink(root, level, None).map(drop))
    }
}
