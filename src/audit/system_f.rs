//! Ties a System F theorem to the prelude, to the assumptions given, and to a source file.

use crate::system_f::prelude::Constructor;
use crate::system_f::*;
use rustc_hash::FxHashSet;

/// Compares rows of two certificates, up to the names of type variables.
struct Comparison<'c> {
    one: &'c Certificate,
    other: &'c Certificate,
    /// Pairs of types found equal, or yet to be compared. One difference ends the comparison.
    seen: FxHashSet<(TypeId, TypeId)>,
}

impl<'c> Comparison<'c> {
    fn new(one: &'c Certificate, other: &'c Certificate) -> Self {
        let seen = FxHashSet::default();
        Self { one, other, seen }
    }

    fn names(&self, xs: &[NameId], ys: &[NameId]) -> bool {
        let theirs = ys.iter().map(|y| self.other.name(*y));
        xs.iter().map(|x| self.one.name(*x)).eq(theirs)
    }

    fn types(&mut self, a: TypeId, b: TypeId) -> bool {
        if !self.seen.insert((a, b)) {
            return true;
        }
        let ((f, xs), (g, ys)) = (self.one.ty(a), self.other.ty(b));
        let heads: bool = match (f, g) {
            (Head::Named(x), Head::Named(y)) => self.names(&[x], &[y]),
            _ => unhinted(f) == unhinted(g),
        };
        let mut parts = xs.iter().zip(ys);
        heads && xs.len() == ys.len() && parts.all(|(x, y)| deep(|| self.types(*x, *y)))
    }

    fn steps(&mut self, xs: &[StepId], ys: &[StepId]) -> bool {
        let (one, other) = (self.one, self.other);
        let alike = |(x, y): (&StepId, &StepId)| {
            let (
                Step {
                    form: f,
                    ty: a,
                    premises: xs,
                },
                Step {
                    form: g,
                    ty: b,
                    premises: ys,
                },
            ) = (&one.steps[x.row()], &other.steps[y.row()]);
            let forms: bool = match (f, g) {
                (Form::TypeAbs(_), Form::TypeAbs(_)) => true,
                (Form::TypeApp(a), Form::TypeApp(b)) => self.types(*a, *b),
                (Form::Project(i), Form::Project(j)) => i == j,
                _ => f.rule() == g.rule() && self.names(f.names(), g.names()),
            };
            forms && self.types(*a, *b) && deep(|| self.steps(xs, ys))
        };
        xs.len() == ys.len() && xs.iter().zip(ys).all(alike)
    }

    fn phrase(&mut self, one: &Phrase, other: &Phrase) -> bool {
        use Phrase::*;
        let ((xs, ours), (ys, theirs)) = (one.parts(), other.parts());
        match (one, other) {
            (Type(_), Type(_)) => true,
            (Assume(_, a) | External(_, a), Assume(_, b) | External(_, b)) => {
                self.names(xs, ys) && self.types(*a, *b)
            }
            (Let(..), Let(..)) | (LetRec(..), LetRec(..)) | (Expression(_), Expression(_)) => {
                self.names(xs, ys) && self.steps(ours, theirs)
            }
            _ => false,
        }
    }
}

/// Checks a certificate, and that it assumes nothing but the prelude and what `options` assumes.
pub(crate) fn verify(json: &str, options: &Options) -> Result<Theorem, Error> {
    let theorem: Theorem = Certificate::from_json(json)?.check_within(options.limits.work)?;
    let c: &Certificate = theorem.certificate();
    let mut given: Derivation = Checker::new(options)?.derivation;
    let unknown = |what: String| {
        let message =
            format!("the certificate assumes {what}, which is neither the prelude's nor given");
        Err(Error::new(ErrorKind::Rejected, message))
    };
    let mut checked: FxHashSet<(NameId, usize)> = FxHashSet::default();
    for Type {
        head,
        arguments: parts,
    } in &c.types
    {
        if let Head::Named(name) = *head
            && checked.insert((name, parts.len()))
            && !Constructor::is_standard(c.name(name), parts.len())
        {
            return unknown(format!("the type {}", c.name(name)));
        }
    }
    for phrase in &c.phrases {
        let (name, ty, known): (&str, TypeId, Option<TypeId>) = match *phrase {
            Phrase::Constant(x, ty) => {
                let known = given.constant(c.name(x), Span::default());
                (c.name(x), ty, known.ok().flatten())
            }
            Phrase::Assume(x, ty) => {
                let name: NameId = given.name(c.name(x));
                (c.name(x), ty, given.bound(name))
            }
            _ => continue,
        };
        if !known.is_some_and(|known| Comparison::new(&given.certificate, c).types(known, ty)) {
            return unknown(format!("a type for {name}"));
        }
    }
    Ok(theorem)
}

/// Requires a theorem to be about the program `source`, into which an error points.
pub(crate) fn is_about(theorem: &Theorem, source: &str, options: &Options) -> Result<(), Error> {
    let (written, spans) = located(source, options)?;
    let (c, written) = (theorem.certificate(), written.certificate());
    let is_own = |phrase: &Phrase| !matches!(phrase, Phrase::Constant(..));
    let mut certified = c.phrases.iter().filter(|phrase| is_own(phrase));
    let mut comparison = Comparison::new(written, c);
    let message = "the certificate is about another program";
    let error = Error::new(ErrorKind::Rejected, message);
    for (phrase, span) in (written.phrases.iter().zip(spans)).filter(|pair| is_own(pair.0)) {
        if !(certified.next()).is_some_and(|other| comparison.phrase(phrase, other)) {
            return Err(error.label(span, "it differs here"));
        }
    }
    match certified.next() {
        Some(_) => Err(error.note("it has more phrases than this program")),
        None => Ok(()),
    }
}
