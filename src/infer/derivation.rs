//! The record of inference: a tree of judgements whose types are still being solved.

use super::*;
use crate::ir::names::RAISING;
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

pub(super) struct Arenas<'a> {
    pub types: types::TypeArenas<'a>,
    pub steps: Arena<Derivation<'a>>,
    pub premises: Lists<&'a Derivation<'a>>,
}

impl Arenas<'_> {
    /// With room for the derivation of a usual program of so many terms.
    pub fn new(terms: usize) -> Self {
        Self {
            types: types::TypeArenas::new(terms),
            steps: Arena::with_capacity(terms + terms / 4),
            premises: Lists::new(terms * 2 / 3, terms / 2),
        }
    }
}

/// An arena of lists. Most have one item or two, and are quicker to allocate as arrays.
pub(super) struct Lists<T> {
    items: Arena<T>,
    pairs: Arena<[T; 2]>,
}

impl<T: Copy> Lists<T> {
    pub fn new(items: usize, pairs: usize) -> Self {
        Self {
            items: Arena::with_capacity(items),
            pairs: Arena::with_capacity(pairs),
        }
    }

    #[inline(always)]
    pub fn copy(&self, items: &[T]) -> &[T] {
        match *items {
            [] => &[],
            [only] => std::slice::from_ref(self.items.alloc(only)),
            [first, second] => self.pairs.alloc([first, second]),
            _ => self.longer(items),
        }
    }

    #[inline(never)]
    fn longer(&self, items: &[T]) -> &[T] {
        self.items.alloc_extend(items.iter().copied())
    }
}

/// A step whose premises are being derived.
#[derive(Clone, Copy)]
pub(super) struct Begun {
    pub term: TermId,
    pub context: ContextId,
    /// How many finished derivations there were before its premises.
    height: u32,
}

impl<'a> Inference<'_, 'a> {
    /// Runs `premises`, and concludes from what it derived.
    #[inline]
    pub(super) fn step<T: Copy + Into<Scheme<'a>>>(
        &mut self,
        rule: Rule,
        term: TermId,
        wanted: Option<Ty<'a>>,
        premises: impl FnOnce(&mut Self) -> Inferred<'a, T>,
    ) -> Inferred<'a, T> {
        let begun: Begun = self.begin(term);
        let outcome: Inferred<T> = deep(|| premises(self));
        self.end(rule, begun, wanted, outcome)
    }

    pub(super) fn begin(&self, term: TermId) -> Begun {
        Begun {
            term,
            context: self.context.current(),
            height: self.premises.len() as u32,
        }
    }

    /// A step is recorded even if its premises failed, with the type found if the fault is its
    /// own, so that the failed derivation can be drawn.
    #[inline(always)]
    pub(super) fn end<T: Copy + Into<Scheme<'a>>>(
        &mut self,
        rule: Rule,
        begun: Begun,
        wanted: Option<Ty<'a>>,
        outcome: Inferred<'a, T>,
    ) -> Inferred<'a, T> {
        let scheme: Scheme = match &outcome {
            Ok(typed) => (*typed).into(),
            Err(fault) => (fault.found(begun.term).or(wanted))
                .unwrap_or_else(|| self.types.fresh())
                .into(),
        };
        self.conclude(rule, begun, scheme);
        outcome
    }

    fn conclude(&mut self, rule: Rule, begun: Begun, scheme: Scheme<'a>) {
        let (term, context, height) = (begun.term, begun.context, begun.height as usize);
        let premises: &[&Derivation] = self.arenas.premises.copy(&self.premises[height..]);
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

    /// Adds a Var step.
    #[inline(always)]
    pub(super) fn assumed(&mut self, term: TermId, scheme: Scheme<'a>) {
        self.premises.push(self.arenas.steps.alloc(Derivation {
            rule: Rule::Var,
            context: self.context.current(),
            term,
            scheme,
            premises: &[],
            is_value: true,
        }));
    }

    /// Adds Gen or Inst below the latest derivation.
    #[inline(always)]
    pub(super) fn extend(&mut self, rule: Rule, scheme: Scheme<'a>) {
        let (top, last) = (self.premises.len() - 1, self.last());
        self.premises[top] = self.arenas.steps.alloc(Derivation {
            rule,
            scheme,
            premises: self.arenas.premises.copy(&[last]),
            ..*last
        });
    }

    pub(super) fn last(&self) -> &'a Derivation<'a> {
        self.premises[self.premises.len() - 1]
    }

    /// OCaml's non-expansive terms: evaluating one leaves no fresh mutable state in its result.
    fn is_value(&self, rule: Rule, term: TermId, ty: Ty<'a>, premises: &[&Derivation<'a>]) -> bool {
        use Form::*;
        let all = |premises: &[&Derivation]| premises.iter().all(|premise| premise.is_value);
        match (&self.program[term].form, premises) {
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
        matches!(self.binding(x).binding, Binding::Constant(..))
            && RAISING.contains(&&self.program[x])
    }
}
