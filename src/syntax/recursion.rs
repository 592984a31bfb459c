//! OCaml's condition on `let rec`: no definition may read one of the names being defined.
//!
//! Typing alone allows `let rec x = x + 1`, which under call by value has no meaning. The check
//! gives each use of a variable a mode, after Reynaud, Scherer and Yallop.

use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::kernel::certificate::{Certificate, Form, NameId, TermId};
use rustc_hash::FxHashMap;

/// What evaluating a term does with a variable, from the most harmless.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
enum Mode {
    /// It stands under a function or `lazy`.
    Delay,
    /// It is stored in a block, unread.
    Guard,
    Return,
    Read,
}

impl Mode {
    /// The mode of a use in `inner` mode, inside a term that is used in this one.
    fn then(self, inner: Mode) -> Mode {
        match (self, inner) {
            (Mode::Guard, Mode::Return) => Mode::Guard,
            (Mode::Guard | Mode::Return, _) => inner,
            _ => self,
        }
    }
}

type Uses = FxHashMap<NameId, Mode>;

/// The definitions of one `let rec` that have to be read through: those that are not functions.
pub(super) fn doubtful<'c>(
    c: &'c Certificate,
    parts: &'c [TermId],
) -> impl Iterator<Item = &'c TermId> {
    let is_function = |term: TermId| matches!(c[bare(c, term)].form, Form::Fun | Form::Function);
    parts
        .iter()
        .skip(1)
        .step_by(2)
        .filter(move |term| !is_function(**term))
}

/// Checks the patterns and definitions of one `let rec`.
pub(super) fn check(c: &Certificate, parts: &[TermId], spans: &[Span]) -> Result<(), Error> {
    for definition in doubtful(c, parts) {
        let found: Uses = uses(c, *definition, Mode::Return);
        let known_size: bool = has_known_size(c, *definition, &mut Vec::new());
        for pattern in parts.iter().step_by(2) {
            if let Form::Var(name) = c[*pattern].form
                && found
                    .get(&name)
                    .is_some_and(|mode| *mode > Mode::Guard || !known_size)
            {
                let message = format!(
                    "this definition needs {} before `let rec` has defined it",
                    &c[name]
                );
                return Err(Error::ill_typed(spans[definition.row()], message).note(
                    "a recursive definition must be a function, or data that only stores the name",
                ));
            }
        }
    }
    Ok(())
}

fn bare(c: &Certificate, mut term: TermId) -> TermId {
    while let Form::Annot(_) | Form::Scope(_) | Form::Exists(_) | Form::Rigid(_) = c[term].form {
        term = c[term].parts[0];
    }
    term
}

fn is_ref(c: &Certificate, term: TermId) -> bool {
    matches!(c[term].form, Form::Var(name) if &c[name] == "ref")
}

/// Whether the block for a term's value can be allocated before the term is evaluated.
fn has_known_size(c: &Certificate, term: TermId, known: &mut Vec<(NameId, bool)>) -> bool {
    let term = &c[bare(c, term)];
    deep(|| match (&term.form, &term.parts[..]) {
        (Form::Let(_) | Form::LetRec(_) | Form::Exception(..), [pairs @ .., body]) => {
            let count: usize = known.len();
            let sized = pairs
                .chunks(2)
                .filter_map(|pair| match c[bare(c, pair[0])].form {
                    Form::Var(name) => Some((name, has_known_size(c, pair[1], known))),
                    _ => None,
                });
            let sized: Vec<(NameId, bool)> = sized.collect();
            known.extend(sized);
            let result: bool = has_known_size(c, *body, known);
            known.truncate(count);
            result
        }
        (Form::Seq, [_, last]) => has_known_size(c, *last, known),
        (Form::Var(name), _) => known
            .iter()
            .rfind(|(other, _)| other == name)
            .is_some_and(|k| k.1),
        (Form::App, [function, _]) => is_ref(c, *function),
        (Form::Match | Form::Try | Form::If | Form::Field(_) | Form::Assert, _) => false,
        _ => true,
    })
}

fn join(mut a: Uses, mut b: Uses) -> Uses {
    if a.len() < b.len() {
        std::mem::swap(&mut a, &mut b);
    }
    for (name, mode) in b {
        a.entry(name)
            .and_modify(|known| *known = mode.max(*known))
            .or_insert(mode);
    }
    a
}

/// Removes a pattern's variables from `inside`, and gives the mode in which it uses its value.
fn bind(c: &Certificate, pattern: TermId, inside: &mut Uses) -> Mode {
    let term = &c[pattern];
    let own: Mode = match term.form {
        Form::Var(name) | Form::As(name) => inside.remove(&name).unwrap_or(Mode::Guard),
        Form::Any | Form::Or | Form::Annot(_) => Mode::Guard,
        _ => Mode::Read,
    };
    term.parts.iter().fold(own.max(Mode::Guard), |mode, part| {
        mode.max(deep(|| bind(c, *part, inside)))
    })
}

/// The free variables of a term that is used in `mode`.
fn uses(c: &Certificate, term: TermId, mode: Mode) -> Uses {
    let all = |parts: &[TermId], inner: Mode| -> Uses {
        parts
            .iter()
            .map(|part| deep(|| uses(c, *part, mode.then(inner))))
            .fold(Uses::default(), join)
    };
    // A pattern, perhaps a guard, and a body: their uses, and the mode of the value matched.
    let arm = |parts: &[TermId], inner: Mode| -> (Uses, Mode) {
        let (guard, body) = parts[1..].split_at(parts.len() - 2);
        let mut inside: Uses = join(all(guard, inner.then(Mode::Read)), all(body, inner));
        let matched: Mode = bind(c, parts[0], &mut inside);
        (inside, matched)
    };
    let cases = |cases: &[TermId], inner: Mode| -> (Uses, Mode) {
        let arms = cases.iter().map(|case| arm(&c[*case].parts, inner));
        arms.fold((Uses::default(), Mode::Guard), |(a, m), (b, n)| {
            (join(a, b), m.max(n))
        })
    };
    let term = &c[term];
    match (&term.form, &term.parts[..]) {
        (Form::Var(name), _) => Uses::from_iter([(*name, mode)]),
        (Form::Fun, parts) => arm(parts, Mode::Delay).0,
        (Form::Function, parts) => cases(parts, Mode::Delay).0,
        (Form::Lazy, [inner]) if !matches!(c[bare(c, *inner)].form, Form::Var(_)) => {
            all(&[*inner], Mode::Delay)
        }
        (Form::App, [function, argument]) if is_ref(c, *function) => all(&[*argument], Mode::Guard),
        (Form::Let(_) | Form::LetRec(_), [pairs @ .., body]) => {
            let mut inside: Uses = all(&[*body], Mode::Return);
            let modes: Vec<Mode> = pairs
                .chunks(2)
                .map(|pair| bind(c, pair[0], &mut inside))
                .collect();
            // The definitions of an inner `let rec` may reach each other, so each gets the worst mode.
            let worst = modes
                .iter()
                .copied()
                .max()
                .filter(|_| matches!(term.form, Form::LetRec(_)));
            let each = pairs
                .chunks(2)
                .zip(&modes)
                .map(|(pair, own)| all(&pair[1..], worst.unwrap_or(*own)));
            let mut defined: Uses = each.fold(Uses::default(), join);
            for pair in pairs.chunks(2).filter(|_| worst.is_some()) {
                bind(c, pair[0], &mut defined);
            }
            join(inside, defined)
        }
        (Form::Match, [subject, rest @ ..]) => {
            let (inside, matched) = cases(rest, Mode::Return);
            join(inside, all(&[*subject], matched))
        }
        (Form::Try, [body, rest @ ..]) => {
            join(all(&[*body], Mode::Return), cases(rest, Mode::Return).0)
        }
        (Form::ForUp | Form::ForDown, [index, from, to, body]) => join(
            all(&[*from, *to], Mode::Read),
            arm(&[*index, *body], Mode::Guard).0,
        ),
        (Form::If, [test, rest @ ..]) => join(all(&[*test], Mode::Read), all(rest, Mode::Return)),
        (Form::Seq, [first, last]) => {
            join(all(&[*first], Mode::Guard), all(&[*last], Mode::Return))
        }
        (Form::While | Form::Update(_), [read, rest @ ..]) => {
            join(all(&[*read], Mode::Read), all(rest, Mode::Guard))
        }
        (
            Form::Tuple
            | Form::List
            | Form::Cons
            | Form::Array
            | Form::Construct(_)
            | Form::Record(_),
            parts,
        ) => all(parts, Mode::Guard),
        (Form::App | Form::Field(_) | Form::SetField(_) | Form::Assert, parts) => {
            all(parts, Mode::Read)
        }
        (_, parts) => all(parts, Mode::Return),
    }
}
