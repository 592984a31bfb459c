//! Types that stand outside a program: signatures, assumptions and equations.

use super::annotations::Unbound;
use super::*;

impl Lowering<'_> {
    /// A scheme's own quantifiers, and its body.
    fn scheme(&mut self, node: Node, unbound: Unbound) -> Lowered<(Vec<TypeId>, TypeId)> {
        let (mark, count, mut parts) = (
            self.scope.mark(),
            self.variables.explicit.len(),
            node.children(),
        );
        let outer: Unbound = std::mem::replace(&mut self.variables.unbound, unbound);
        let mut quantifiers: Vec<TypeId> = if node.rule() == Rule::scheme {
            self.quantify(&mut parts)
        } else {
            Vec::new()
        };
        while let Some(names) = parts.accept(Rule::locally_abstract) {
            quantifiers.extend(self.abstract_types(names.children()));
            quantifiers.extend(self.quantify(&mut parts));
        }
        let body = self.ty(if node.rule() == Rule::scheme {
            parts.expect()
        } else {
            node
        });
        self.variables.explicit.truncate(count);
        self.variables.unbound = outer;
        self.scope.leave(mark);
        let body: TypeId = body.and_then(|body| self.unaliased(body))?;
        quantifiers.retain(|row| matches!(self.tables[*row], Type::Var(_)));
        Ok((quantifiers, body))
    }

    /// A type of a signature, in which every variable but a weak one is quantified.
    pub(super) fn closed_scheme(&mut self, node: Node) -> Lowered<TypeId> {
        let is_weak = |tables: &Tables, row: TypeId| match tables[row] {
            Type::Var(Some(name)) => tables[name].starts_with('_'),
            _ => false,
        };
        self.variables
            .implicit
            .retain(|_, row| is_weak(&self.tables, *row));
        let (_, body) = self.scheme(node, Unbound::Free)?;
        let mut variables: Vec<TypeId> = self.tables.variables_of(&[body]);
        variables.retain(|row| !is_weak(&self.tables, *row));
        Ok(self.tables.forall(variables, body))
    }

    /// `x : σ, …`. A variable that σ does not quantify is rigid, and the program may name it.
    pub(super) fn assume(&mut self, assumptions: Nodes) -> Lowered<()> {
        for assumption in assumptions {
            let mut parts: Nodes = assumption.children();
            let name: NameId = self.tables.name(parts.expect().text());
            let (quantifiers, body) = self.scheme(parts.expect(), Unbound::Assumed)?;
            for row in self.tables.variables_of(&[body]) {
                let is_new = !quantifiers.contains(&row)
                    && self.variables.explicit.iter().all(|known| known.1 != row);
                if is_new && let Type::Var(Some(name)) = self.tables[row] {
                    self.variables.explicit.push((name, row));
                    self.assumption(Binding::Meaning(row, row));
                }
            }
            let scheme: TypeId = self.tables.forall(quantifiers, body);
            self.assumption(Binding::Variable(name, scheme));
            self.scope.bind(Space::Value, name, Sense::Variable);
        }
        Ok(())
    }

    /// An abstract type that an assumption mentions. Nothing says that it is covariant.
    pub(super) fn assume_type(&mut self, text: &str, arity: usize) -> DataId {
        let name: NameId = self.tables.name(text);
        let parameters: Vec<TypeId> = (0..arity).map(|_| self.tables.variable(None)).collect();
        let covariant: Vec<bool> = vec![false; arity];
        let id = self.tables.declaration(Declaration {
            name,
            parameters,
            covariant,
            contravariant: vec![false; arity],
            kind: Kind::Abstract,
            members: Vec::new(),
        });
        self.assumption(Binding::Data(id));
        self.scope.bind_for_good(Space::Type, name, Sense::Data(id));
        id
    }

    pub fn equations(&mut self, equations: Nodes) -> Lowered<Vec<(TypeId, TypeId)>> {
        let lower = |equation: Node| {
            let mut sides: Nodes = equation.children();
            let mut side = || {
                self.scheme(sides.expect(), Unbound::Assumed)
                    .map(|(_, ty)| ty)
            };
            Ok((side()?, side()?))
        };
        equations
            .map(lower)
            .collect::<Lowered<_>>()
            .map_err(Error::without_verdict)
    }
}
