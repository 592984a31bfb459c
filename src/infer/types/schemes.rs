//! Generalisation and instantiation. Neither visits a node at or below the scheme's level.

use super::*;

impl<'a> Types<'a> {
    /// Quantifies the variables of `body` above `level`, and the rigid ones that `of` has.
    pub fn generalize(&mut self, of: Scheme<'a>, level: Level) -> Unified<'a, Scheme<'a>> {
        let level: Level = if bug!(GeneralizeContext) { 1 } else { level };
        self.walk += 1;
        let height: usize = self.stack.len();
        for variable in of
            .quantified
            .map_or(&[][..], |quantified| quantified.variables)
        {
            self.collect(variable, level)?;
        }
        self.collect(of.body, level)?;
        let scheme: Scheme = self.scheme(&self.stack[height..], level, of.body);
        self.stack.truncate(height);
        Ok(scheme)
    }

    /// Pushes the variables above `level`, and tightens the levels on the way to them.
    #[inline(always)]
    fn collect(&mut self, ty: Ty<'a>, level: Level) -> Unified<'a, Level> {
        let node: Ty = ty.find();
        if node.level.get() > level && self.arrives(node)? {
            match node.shape.get() {
                Shape::Con(head, arguments) => {
                    node.level.set(self.collect_all(head, arguments, level)?)
                }
                _ => self.stack.push(node),
            }
        }
        Ok(node.level.get())
    }

    fn collect_all(
        &mut self,
        head: Head,
        arguments: &[Ty<'a>],
        level: Level,
    ) -> Unified<'a, Level> {
        if is_stack_low() {
            return deeper(move || self.collect_all(head, arguments, level));
        }
        let mut highest: Level = self.own_level(head);
        for argument in arguments {
            highest = highest.max(self.collect(argument, level)?);
        }
        Ok(highest)
    }

    fn scheme(&self, variables: &[Ty<'a>], level: Level, body: Ty<'a>) -> Scheme<'a> {
        let quantified = (!variables.is_empty()).then(|| {
            &*self.arenas.schemes.alloc(Quantified {
                variables: self.list(variables),
                level,
                row: Cell::new(None),
            })
        });
        Scheme { quantified, body }
    }

    /// Quantifies just `variables`, which lie above `level`; the body's others sink to it.
    pub fn quantify(
        &mut self,
        variables: &[Ty<'a>],
        level: Level,
        body: Ty<'a>,
    ) -> Unified<'a, Scheme<'a>> {
        let scheme: Scheme = self.scheme(variables, level, body);
        let all = self
            .generalize(scheme, level)?
            .quantified
            .map_or(&[][..], |all| all.variables);
        all.iter()
            .skip(variables.len())
            .for_each(|other| other.level.set(level));
        Ok(scheme)
    }

    #[inline(always)]
    pub fn instantiate(&mut self, scheme: Scheme<'a>) -> Unified<'a, Ty<'a>> {
        let Some(quantified) = scheme.quantified.filter(|_| !bug!(SharedInstantiation)) else {
            return Ok(scheme.body);
        };
        self.walk += 1;
        self.copy(scheme.body, quantified.level)
    }

    #[inline(always)]
    fn copy(&mut self, ty: Ty<'a>, level: Level) -> Unified<'a, Ty<'a>> {
        let node: Ty = ty.find();
        if node.level.get() <= level {
            return Ok(node);
        }
        if !self.arrives(node)? {
            return Ok(node.image.get().unwrap_or(node));
        }
        self.copy_anew(node, level)
    }

    fn copy_anew(&mut self, node: Ty<'a>, level: Level) -> Unified<'a, Ty<'a>> {
        let Shape::Con(head, arguments) = node.shape.get() else {
            let fresh: Ty = self.fresh();
            node.image.set(Some(fresh));
            return Ok(fresh);
        };
        if is_stack_low() {
            return deeper(move || self.copy_anew(node, level));
        }
        let (hole, height) = (self.hole(), self.stack.len());
        node.image.set(Some(hole));
        for argument in arguments {
            let copy: Ty = self.copy(argument, level)?;
            self.stack.push(copy);
        }
        self.fill(hole, head, height)
    }
}
