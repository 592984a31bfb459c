//! The record of inference: a tree of judgements whose types are still being solved.

use super::*;
use typed_arena::Arena;

pub(super) struct Derivation<'a> {
    pub rule: Rule,
    pub context: ContextId,
    pub term: TermId,
    pub scheme: Scheme<'a>,
    pub premises: &'a [&'a Derivation<'a>],
    /// Whether the term is a syntactic value.
    pub is_value: bool,
}

/// A top-level phrase with its derivations.
pub(super) struct Typed<'a> {
    pub term: TermId,
    pub premises: &'a [&'a Derivation<'a>],
    pub after: ContextId,
}

#[derive(Default)]
pub(super) struct Arenas<'a> {
    pub types: types::TypeArenas<'a>,
    pub steps: Arena<Derivation<'a>>,
    pub premises: Arena<&'a Derivation<'a>>,
}

/// A list in an arena. Most have at most one item, which is much quicker to allocate alone.
#[inline]
pub(super) fn copied<'a, T: Copy>(arena: &'a Arena<T>, items: &[T]) -> &'a [T] {
    match items {
        [] => &[],
        [only] => std::slice::from_ref(arena.alloc(*only)),
        _ => arena.alloc_extend(items.iter().copied()),
    }
}

impl<'a> Inference<'_, 'a> {
    /// Runs `premises`, and concludes from what it derived. A step is recorded even if that fails,
    /// with the type found if the fault is its own, so that the failed derivation can be drawn.
    #[inline]
    pub(super) fn step(
        &mut self,
        rule: Rule,
        term: TermId,
        wanted: Option<Ty<'a>>,
        premises: impl FnOnce(&mut Self) -> Inferred<'a, Scheme<'a>>,
    ) -> Inferred<'a, Scheme<'a>> {
        let (context, height) = (self.context.current, self.premises.len());
        let outcome: Inferred<Scheme> = deep(|| premises(self));
        let scheme: Scheme = match &outcome {
            Ok(scheme) => *scheme,
            Err(fault) => fault
                .found(term)
                .or(wanted)
                .unwrap_or_else(|| self.types.fresh())
                .into(),
        };
        self.conclude(rule, context, term, scheme, height);
        outcome
    }

    /// Records a step whose premises are the derivations above `height`.
    pub(super) fn conclude(
        &mut self,
        rule: Rule,
        context: ContextId,
        term: TermId,
        scheme: Scheme<'a>,
        height: usize,
    ) {
        let premises: &[&Derivation] = copied(&self.arenas.premises, &self.premises[height..]);
        self.premises.truncate(height);
        let is_value: bool = self.is_value(rule, term, scheme.body, premises);
        let step = Derivation {
            rule,
            context,
            term,
            scheme,
            premises,
            is_value,
        };
        self.premises.push(self.arenas.steps.alloc(step));
    }

    /// Adds Gen or Inst below the latest derivation.
    pub(super) fn extend(&mut self, rule: Rule, scheme: Scheme<'a>) {
        let (last, height) = (self.last(), self.premises.len() - 1);
        self.conclude(rule, last.context, last.term, scheme, height);
    }

    pub(super) fn last(&self) -> &'a Derivation<'a> {
        self.premises[self.premises.len() - 1]
    }

    /// OCaml's non-expansive terms: evaluating one leaves no fresh mutable state in its result.
    fn is_value(&self, rule: Rule, term: TermId, ty: Ty<'a>, premises: &[&Derivation<'a>]) -> bool {
        use Form::*;
        let all = |premises: &[&Derivation]| premises.iter().all(|premise| premise.is_value);
        match (&self.program[term].form, premises) {
            _ if matches!(rule, Rule::Gen | Rule::Inst) => all(premises),
            (Raised, _) => false,
            (Or, _) => all(premises),
            _ if rule == Rule::Pattern => true,
            (Fun | Function, _) | (Array, []) => true,
            (Try | ForUp | ForDown | While | SetField(_) | Array | Exception(..), _) => false,
            (App, [function, argument]) => argument.is_value && self.is_raise(function),
            (If | Seq, [_, results @ ..]) => all(results),
            (Record(fields) | Update(fields), _) => {
                all(premises) && !fields.iter().any(|x| self.is_mutable(ty, *x))
            }
            _ => all(premises),
        }
    }

    fn is_raise(&self, function: &Derivation) -> bool {
        let Form::Var(x) = self.program[function.term].form else {
            return false;
        };
        self.context.is_constant(x)
            && matches!(&self.program[x], "raise" | "raise_notrace" | "Stdlib.raise")
    }
}
