//! Judges the types that another tool claims for a program.
//!
//! Matching sorts the claims. Those that it finds valid are then added to the program, each as a
//! phrase `∀ᾱ. (x : τ)`, and the kernel must accept the whole: that is their proof.

use crate::base::error::{Error, ErrorKind};
use crate::base::options::Options;
use crate::base::span::Span;
use crate::ir::Tables;
use crate::ir::minimal::merge_equal_types;
use crate::kernel::Theorem;
use crate::kernel::certificate::*;
use crate::print::signature::{self, Value};
use crate::print::{Notation, Printer};
use crate::syntax::{self, Claim, Program};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Verdict {
    Principal,
    LessGeneral,
    /// With the reason.
    Wrong(String),
}

pub(crate) struct Judged {
    /// `-` stands for a bare expression.
    pub name: String,
    pub verdict: Verdict,
    /// The principal type, if the program has such a value.
    pub principal: Option<String>,
    /// Where the claimed type stands in the signature.
    pub span: Span,
}

/// Judges each `val` of a signature. An error points into the signature.
pub(crate) fn judge(
    theorem: &Theorem,
    signature: &str,
    options: &Options,
) -> Result<Vec<Judged>, Error> {
    let c: &Certificate = theorem.certificate();
    let (mut tables, mut claims) = syntax::claims(signature, c.clone(), options)?;
    let merged: Vec<TypeId> = merge_equal_types(&mut tables, &options.limits)?;
    for scheme in claims.iter_mut().flat_map(|claim| &mut claim.scheme) {
        *scheme = merged.get(scheme.row()).copied().unwrap_or(*scheme);
    }
    // The last claim about a name is about its last value, the one before about the one before.
    let mut by_name: FxHashMap<&str, Vec<Value>> = FxHashMap::default();
    for value in signature::values(c) {
        by_name
            .entry(value.name.map_or("-", |name| &c[name]))
            .or_default()
            .push(value);
    }
    let about = |claim: &Claim| {
        let values = by_name.get_mut(claim.name.as_str())?;
        if values.len() > 1 {
            values.pop()
        } else {
            values.first().copied()
        }
    };
    let mut subjects: Vec<Option<Value>> = claims.iter().rev().map(about).collect();
    subjects.reverse();

    let mut printer = Printer::new(c, Notation::Ocaml);
    let mut weak: FxHashMap<TypeId, TypeId> = FxHashMap::default();
    let (mut judged, mut valid): (Vec<Judged>, Vec<(Value, TypeId)>) = Default::default();
    for (Claim { name, scheme, span }, subject) in claims.into_iter().zip(subjects) {
        let verdict: Verdict = match (subject, scheme) {
            (_, Err(error)) => Verdict::Wrong(error.to_string()),
            (None, _) => Verdict::Wrong("the program defines no such value".into()),
            (Some(value), Ok(claimed)) => {
                let verdict: Verdict = compare(&tables, value.scheme, claimed, &mut weak);
                valid.extend((!matches!(verdict, Verdict::Wrong(_))).then_some((value, claimed)));
                verdict
            }
        };
        judged.push(Judged {
            name,
            verdict,
            principal: subject.map(|value| printer.show_value(value.scheme)),
            span,
        });
    }
    prove(tables, valid, options)?;
    Ok(judged)
}

type Show<'p> = &'p mut dyn FnMut(TypeId) -> String;

/// Matches a claim against the principal scheme. `weak` holds what the valid claims so far have
/// made of the program's weak variables.
fn compare(
    c: &Certificate,
    principal: TypeId,
    claimed: TypeId,
    weak: &mut FxHashMap<TypeId, TypeId>,
) -> Verdict {
    let ((ours, general), (theirs, target)) = (c.scheme(principal), c.scheme(claimed));
    let wrong = |reason: &dyn Fn(Show) -> String| {
        let mut printer = Printer::new(c, Notation::Ocaml);
        printer.reserve_hints(&[target]);
        Verdict::Wrong(reason(&mut |ty| printer.show(ty)))
    };
    let mut images: FxHashMap<TypeId, TypeId> = FxHashMap::default();
    let mut seen: FxHashSet<(TypeId, TypeId)> = FxHashSet::default();
    let mut pending: Vec<(TypeId, TypeId)> = vec![(general, target)];
    while let Some((from, to)) = pending.pop() {
        match (&c[from], &c[to]) {
            _ if !seen.insert((from, to)) => {}
            (Type::Var(_), _) => {
                let is_weak: bool = ours.binary_search(&from).is_err();
                let earlier: TypeId = *images
                    .entry(from)
                    .or_insert(weak.get(&from).copied().filter(|_| is_weak).unwrap_or(to));
                if earlier != to {
                    return wrong(&|show| {
                        format!(
                            "it has {} and {} where the two must be one type",
                            show(earlier),
                            show(to)
                        )
                    });
                }
                if is_weak
                    && let Some(a) = c
                        .variables_of(&[to])
                        .into_iter()
                        .find(|a| theirs.contains(a))
                {
                    return wrong(&|show| {
                        format!(
                            "it is polymorphic in {}, which cannot be generalised",
                            show(a)
                        )
                    });
                }
            }
            (Type::Con(f, xs), Type::Con(g, ys)) if f == g && xs.len() == ys.len() => {
                pending.extend(xs.iter().copied().zip(ys.iter().copied()).rev());
            }
            _ => {
                return wrong(&|show| {
                    format!("it has {} where the program needs {}", show(to), show(from))
                });
            }
        }
    }
    let is_renaming = |(from, to): (&TypeId, &TypeId)| {
        matches!(c[*to], Type::Var(_))
            && ours.binary_search(from).is_ok() == theirs.binary_search(to).is_ok()
    };
    let distinct: bool = images.values().collect::<FxHashSet<&TypeId>>().len() == images.len();
    let verdict = if distinct && images.iter().all(is_renaming) {
        Verdict::Principal
    } else {
        Verdict::LessGeneral
    };
    weak.extend(
        images
            .into_iter()
            .filter(|(from, _)| ours.binary_search(from).is_err()),
    );
    verdict
}

/// Types the program again with a phrase for each claim after the value that it is about.
fn prove(
    mut tables: Tables,
    mut claims: Vec<(Value, TypeId)>,
    options: &Options,
) -> Result<(), Error> {
    claims.sort_by_key(|(value, _)| std::cmp::Reverse(value.phrase));
    let never: bool = tables.system.generalization == Generalization::Never;
    let mut phrases: Vec<TermId> = Vec::new();
    for (index, phrase) in std::mem::take(&mut tables.phrases).into_iter().enumerate() {
        let at: usize = phrases.len();
        phrases.push(phrase.term);
        while let Some((value, claimed)) = claims.pop_if(|(value, _)| value.phrase == index) {
            // A bare expression is given a name that no program can use. Where a `let` would not
            // generalise it, it is annotated in place.
            let name: NameId = value.name.unwrap_or_else(|| tables.name("#claimed"));
            let in_place: bool = value.name.is_none() && never;
            if value.name.is_none() && !never && phrases.len() == at + 1 {
                let pattern: TermId = tables.term(Form::Var(name), []);
                phrases[at] = tables.term(Form::Let([].into()), [pattern, phrase.term]);
            }
            let subject: TermId = if in_place {
                phrases.remove(at)
            } else {
                tables.term(Form::Var(name), [])
            };
            let (quantifiers, body): (Box<[TypeId]>, TypeId) =
                (tables.scheme(claimed).0.into(), tables.scheme(claimed).1);
            let annotated: TermId = tables.term(Form::Annot(body), [subject]);
            phrases.push(tables.term(Form::Rigid(quantifiers), [annotated]));
        }
    }
    tables.steps.clear();
    crate::api::certify(
        Program {
            tables,
            spans: Vec::new(),
            phrases,
        },
        options,
    )
    .map(drop)
    .map_err(|error| match error.kind() {
        ErrorKind::IllTyped => Error::new(
            ErrorKind::Unsupported,
            format!("the claims match the types, but could not be proved: {error}"),
        ),
        _ => error,
    })
}
