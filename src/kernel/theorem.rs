//! The one way to obtain a theorem: check every table, declaration, step and phrase.

use super::{shape::*, *};

/// A certificate that the kernel accepted: under its assumptions, its program has its types.
///
/// Displaying a theorem prints the system, the assumptions and the types.
#[derive(Clone, Debug)]
pub struct Theorem(Certificate);

impl Theorem {
    /// The certificate that proves it.
    pub fn certificate(&self) -> &Certificate {
        &self.0
    }

    /// Whether it generalises with no value restriction although there is mutable state. It is
    /// then a derivation in that system, but its program may go wrong when run.
    pub fn is_unsound(&self) -> bool {
        self.0.system.generalization == Generalization::Always && self.0.has_state()
    }
}

impl Certificate {
    /// The work that [`Certificate::check`] allows: about one unit for each row that a rule visits.
    pub const DEFAULT_WORK: u64 = 500_000_000;

    /// Checks every step against the declarative rules.
    pub fn check(self) -> Result<Theorem, Rejection> {
        self.check_within(Self::DEFAULT_WORK)
    }

    /// As [`Certificate::check`], with another bound on the work.
    pub fn check_within(self, work: u64) -> Result<Theorem, Rejection> {
        let ty = |ty: TypeId| display::excerpt(self.scheme_text(ty));
        match self.check_shape().and_then(|()| self.check_rules(work)) {
            Ok(()) => Ok(Theorem(self)),
            Err((place, fault)) => Err(Rejection {
                place,
                violation: fault,
                reason: self.describe(fault, &ty),
            }),
        }
    }

    fn check_rules(&self, work: u64) -> Located {
        let names = distinct_names(&self.names)?;
        let exn = (self.types.iter()).position(|ty| matches!(ty, Type::Con(Head::Exn, _)));
        let mut checker = Checker {
            c: self,
            types: Types::new(self, work),
            scope: Scope::new(self),
            members: Default::default(),
            literals: self.names.iter().map(|name| literal_type(name)).collect(),
            schemes: vec![None; self.names.len()],
            values: Vec::with_capacity(self.steps.len()),
            exn: exn.map(|row| TypeId(row as u32)),
            context: ContextId(0),
            premises: &[],
        };
        each("declaration", &self.declarations, |row, _| {
            checker.declaration(DataId(row as u32), &names)
        })?;
        for (row, step) in self.steps.iter().enumerate() {
            (checker.context, checker.premises) = (step.context, &step.premises);
            let checked = checker.rule(step);
            let checked = checked.and(ensure(checker.premises.is_empty(), ExtraPremise));
            checked.map_err(|violation| {
                (
                    Place::Step {
                        row,
                        rule: step.rule,
                    },
                    violation,
                )
            })?;
            checker.values.push(checker.is_value(step));
        }
        let mut context = self.assumptions;
        each("phrase", &self.phrases, |_, phrase| {
            checker.context = replace(&mut context, phrase.after);
            checker.premises = &phrase.premises;
            checker.phrase(phrase)?;
            ensure(checker.premises.is_empty(), ExtraPremise)
        })?;
        // Each declaration is an assumption or belongs to one phrase, so the theorem states it.
        let mut stated: Vec<usize> = vec![0; self.declarations.len()];
        for binding in self.between(ContextId(0), context) {
            if let Binding::Data(id) = binding {
                stated[id.row()] += 1;
            }
        }
        let once = Malformed("it must be assumed or declared exactly once");
        each("declaration", &stated, |_, count| ensure(*count == 1, once))
    }

    /// Whether the program or its assumptions can hold mutable state.
    pub(crate) fn has_state(&self) -> bool {
        let opaque = |d: &Declaration| d.kind == Kind::Abstract && d.covariant.contains(&false);
        (self.declarations.iter()).any(|d| opaque(d) || d.members.iter().any(|m| m.mutable))
            || (self.types.iter()).any(|ty| matches!(ty, Type::Con(Head::Array, _)))
            || (self.terms.iter()).any(|term| matches!(term.form, Form::Array | Form::External(..)))
    }
}

impl<'c> Checker<'c> {
    fn phrase(&mut self, phrase: &Phrase) -> Checked {
        let term = &self.c[phrase.term];
        if term.is_definition() {
            return self.define(&term.form, &term.parts, phrase.after);
        }
        self.scheme_of(self.context, phrase.term)?;
        ensure(phrase.after == self.context, WrongBindings)
    }

    /// Members are distinct, mention only the parameters, and respect the variance claimed.
    fn declaration(&mut self, id: DataId, names: &HashMap<&str, NameId>) -> Checked {
        let data: &Declaration = &self.c[id];
        for member in &data.members {
            let all = self.types.variables(&member.types)?;
            let closed = all.iter().all(|a| has(&data.parameters, a));
            need(closed, "a variable is no parameter")?;
            for (flipped, claims) in [(false, &data.covariant), (true, &data.contravariant)] {
                let against = self.types.negative(&member.types, flipped)?;
                for a in if member.mutable { &all } else { &against } {
                    let claimed = data.parameters.binary_search(a).is_ok_and(|i| claims[i]);
                    ensure(!claimed, FalseVariance(*a))?;
                }
            }
            // `Seq.Nil` may be written `Nil` where its type is known.
            let name: &str = &self.c[member.name];
            self.types.spend(name.len())?;
            let short = name.rsplit_once('.').and_then(|(_, x)| names.get(x));
            for key in short.into_iter().chain([&member.name]) {
                let fresh = self.members.insert((id, *key), member).is_none();
                need(fresh, "two members have one name")?;
            }
        }
        Ok(())
    }
}

impl Term {
    /// Whether this is a definition with no body, which only a phrase can be.
    pub(crate) fn is_definition(&self) -> bool {
        match self.form {
            Form::Let(_) | Form::LetRec(_) => self.parts.len().is_multiple_of(2),
            Form::Types(_) | Form::Exception(..) | Form::External(..) => self.parts.is_empty(),
            _ => false,
        }
    }
}
