//! The walk over the program, with one function for each form.
//!
//! The function for a form derives a type for a term, checks it against what is [`Expected`], and
//! returns it. It leaves the context as it found it, and exactly one more step waiting in the
//! derivation, whose premises are in the order that the kernel takes them.
//!
//! The order of the walk is that of OCaml's type checker, and is part of the language. Where two
//! types have a constructor or a field of one name, what is known by then chooses between them.
//!
//! This file has the state of the walk and the operations that all rules share. The others are
//! named after the forms that they type.

mod aliases;
mod annotations;
mod applications;
mod cases;
mod collections;
mod constructors;
mod definitions;
mod expressions;
mod patterns;
mod phrases;
mod records;
mod recursion;
mod values;

use super::context::Contexts;
use super::derivation::{Arenas, Derivation, Expansiveness, OpenStep, RecordedStep, TypeSoFar};
use super::errors::{Inferred, Mismatch, Problem, Sort, TypeError};
use super::expected::{Expected, Reason};
use super::members::Members;
use super::types::schemes::Scheme;
use super::types::unification::Clash;
use super::types::{Constructed, Ty, Types};
use crate::base::limits::Limits;
use crate::ir::{Program, Tables};
use crate::kernel::certificate::{Head, Rule, TermId};
use annotations::Converted;
use patterns::PatternVariable;
use recursion::RecursiveArray;

/// What the walk leaves behind, whether or not it reached the end of the program.
pub(super) struct Outcome<'a> {
    pub types: Types,
    pub context: Contexts,
    pub derivation: Derivation<'a>,
    pub error: Option<TypeError>,
}

/// Types the phrases in order, up to the first error.
pub(super) fn infer_program<'a>(
    program: &Program,
    arenas: &'a Arenas<'a>,
    limits: &Limits,
) -> Outcome<'a> {
    let mut inference = Inference::new(program, arenas, limits);
    let result: Inferred = inference.infer_phrases();
    Outcome {
        types: inference.types,
        context: inference.context,
        derivation: inference.derivation,
        error: result.err().map(|error| *error),
    }
}

/// The state of the walk. It borrows the program for `'p`, and the arenas for `'a`.
struct Inference<'p, 'a> {
    program: &'p Program,
    /// The program's tables, which hold its terms and its written types.
    tables: &'p Tables,
    types: Types,
    context: Contexts,
    members: Members,
    derivation: Derivation<'a>,
    /// Whether the walk is inside a pattern. It decides how the parts of a tuple, a list or a
    /// constructor are read, since those forms are the same in expressions and in patterns.
    sort_being_typed: Sort,
    /// The variables that patterns have bound and that are not yet in the context.
    pattern_variables: Vec<PatternVariable>,
    /// The patterns of the `let`s without `rec` whose values are being typed, the innermost last.
    being_defined: Vec<TermId>,
    /// The arrays of this phrase whose elements must turn out not to be floats.
    recursive_arrays: Vec<RecursiveArray>,
    converted: Converted,
    /// By name, its type as a literal. Reading that from its text each time would be slow.
    literal_heads: Vec<Option<Head>>,
}

impl<'p, 'a> Inference<'p, 'a> {
    fn new(program: &'p Program, arenas: &'a Arenas<'a>, limits: &Limits) -> Self {
        let tables: &Tables = &program.tables;
        Self {
            program,
            tables,
            types: Types::new(tables, limits),
            context: Contexts::new(tables),
            members: Members::default(),
            derivation: Derivation::new(arenas),
            sort_being_typed: Sort::Expression,
            pattern_variables: Vec::new(),
            being_defined: Vec::new(),
            recursive_arrays: Vec::new(),
            converted: Converted::new(tables),
            literal_heads: vec![None; tables.names.len()],
        }
    }

    /// Opens the step for `term`. Whatever is derived until [`Self::conclude`] is a premise of it.
    fn begin(&mut self, rule: Rule, term: TermId, expected: Expected) {
        let type_so_far: TypeSoFar = expected.ty().map_or(TypeSoFar::Unknown, TypeSoFar::Known);
        self.derivation
            .open(rule, self.context.current(), term, type_so_far);
    }

    /// The same for a form that binds nothing, and that expressions and patterns share.
    fn begin_form(&mut self, term: TermId, expected: Expected) {
        match self.sort_being_typed {
            Sort::Expression => self.begin(Rule::Form, term, expected),
            Sort::Pattern => self.begin(Rule::Pattern, term, expected),
        }
    }

    /// Closes the innermost step with this type, which is returned.
    fn conclude(&mut self, ty: Ty) -> Ty {
        self.conclude_scheme(ty.into());
        ty
    }

    fn conclude_scheme(&mut self, scheme: Scheme) {
        let step: OpenStep = self.derivation.innermost().expect("a step is open");
        let premises: &[&RecordedStep] = self.derivation.premises_so_far();
        let expansiveness: Expansiveness =
            if self.is_value(step.rule, step.term, scheme.body, premises) {
                Expansiveness::Value
            } else {
                Expansiveness::Expansive
            };
        self.derivation.close(self.tables, scheme, expansiveness);
    }

    /// Infers the type of a part of a form that expressions and patterns share.
    fn infer_part(&mut self, part: TermId, expected: Expected) -> Inferred<Ty> {
        match self.sort_being_typed {
            Sort::Expression => self.infer(part, expected),
            Sort::Pattern => self.infer_pattern(part, expected),
        }
    }

    /// Requires the type found for `term` to be the one expected, and returns it.
    fn check_against(&mut self, term: TermId, found: Ty, expected: Expected) -> Inferred<Ty> {
        let Expected::Type { ty, reason } = expected else {
            return Ok(found);
        };
        match self.types.unify(found, ty) {
            Ok(()) => Ok(found),
            Err(Clash::Limit(limit)) => Err(TypeError::past_limit(term, limit)),
            Err(clash) => {
                let mismatch = Mismatch {
                    sort: self.sort_being_typed,
                    found,
                    expected: ty,
                    reason,
                    clash,
                };
                Err(TypeError::at(term, Problem::Mismatch(mismatch)))
            }
        }
    }

    /// The type of a term that `head` builds from `count` types. What is expected of the term is
    /// taken into it at once, so that it reaches the term's parts.
    fn expect_constructed(
        &mut self,
        term: TermId,
        head: Head,
        count: usize,
        expected: Expected,
    ) -> Inferred<Constructed> {
        if let Some(ty) = expected.ty()
            && let Some(arguments) = self.types.arguments(ty, head)
            && arguments.len() == count
        {
            return Ok(Constructed { ty, arguments });
        }
        let constructed: Constructed = self.types.construct_fresh(head, count);
        self.check_against(term, constructed.ty, expected)?;
        Ok(constructed)
    }

    /// Whether an expectation says anything yet of the form of the type.
    fn is_informative(&self, expected: Expected) -> bool {
        expected.ty().is_some_and(|ty| !self.types.is_unknown(ty))
    }

    /// The type of a term that may have any type.
    fn expected_or_fresh(&mut self, expected: Expected) -> Ty {
        expected.ty().unwrap_or_else(|| self.types.fresh())
    }

    /// Infers the first of several terms that must have one type, and returns what is expected of
    /// the others.
    fn infer_first_of_several(&mut self, first: TermId, expected: Expected) -> Inferred<Expected> {
        let was_informative: bool = self.is_informative(expected);
        let ty: Ty = self.infer_part(first, expected)?;
        if was_informative {
            return Ok(expected);
        }
        // The first term has settled the type, so it is the one that an error should point back to.
        Ok(Expected::because(ty, Reason::AgreesWith(first)))
    }
}
