//! The conditions on a declared type: its members mention only its parameters, have the variance
//! that it claims, and have distinct names.

use crate::kernel::certificate::{DataId, Head, Member, NameId, TypeId};
use crate::kernel::checker::Checker;
use crate::kernel::shape::NameIndex;
use crate::kernel::types::{SignedVariable, is_among};
use crate::kernel::variance::{Sign, Variance};
use crate::kernel::violation::{Checked, Violation, ensure};

impl<'c> Checker<'c> {
    pub(in crate::kernel) fn check_declaration(
        &mut self,
        id: DataId,
        names: &NameIndex,
    ) -> Checked {
        let declaration = &self.certificate[id];
        for member in &declaration.members {
            // Any other variable would not show in the type, and so could be read at any type.
            let variables: Vec<TypeId> = self.types.variables(&member.types)?;
            ensure(
                variables
                    .iter()
                    .all(|variable| is_among(*variable, &declaration.parameters)),
                Violation::Malformed("a variable is no parameter"),
            )?;
            if member.mutable {
                // Values go both into a mutable field and out of it.
                for variable in variables {
                    self.check_sign(id, variable, Sign::Negative)?;
                    self.check_sign(id, variable, Sign::Positive)?;
                }
            } else {
                for SignedVariable { variable, sign } in
                    self.types.signed_variables(&member.types)?
                {
                    self.check_sign(id, variable, sign)?;
                }
            }
            self.add_member(id, member, names)?;
        }
        Ok(())
    }

    /// Requires a declaration's claims to allow a parameter to occur with this sign. The relaxed
    /// value restriction believes those claims, so a false one would make a cell polymorphic.
    ///
    /// The signs were worked out from the claims of all declarations, this one included. That is
    /// not circular: if every claim holds given the others, then no unfolding of the types,
    /// however deep, has an occurrence that a claim forbids.
    fn check_sign(&self, id: DataId, parameter: TypeId, sign: Sign) -> Checked {
        let false_variance = Violation::FalseVariance(parameter);
        let parameters: &[TypeId] = &self.certificate[id].parameters;
        let position: usize = parameters
            .binary_search(&parameter)
            .or(Err(false_variance))?;
        let claimed: Variance = self.certificate.variance(Head::Data(id), position);
        let is_forbidden: bool = match sign {
            Sign::Negative => claimed.is_covariant(),
            Sign::Positive => claimed.is_contravariant(),
        };
        ensure(!is_forbidden, false_variance)
    }

    /// Lets `find_member` find a member by its name. One declared as `Seq.Nil` answers to `Nil`
    /// too, since OCaml lets the module be left out where the type is known.
    fn add_member(&mut self, id: DataId, member: &'c Member, names: &NameIndex) -> Checked {
        let text: &str = &self.certificate[member.name];
        self.spend(text.len())?;
        let short_name: Option<NameId> = text
            .rsplit_once('.')
            .and_then(|(_, last)| names.get(last).copied());
        for name in short_name.into_iter().chain([member.name]) {
            let earlier: Option<&Member> = self.members.insert((id, name), member);
            ensure(
                earlier.is_none(),
                Violation::Malformed("two members have one name"),
            )?;
        }
        Ok(())
    }
}
