//! Ties a theorem to what its reader has in hand: the prelude, the assumptions given, a source file.
//!
//! The kernel proves that a certificate's program has its types under its assumptions, whatever
//! those are. These comparisons say that they are the ones meant. They infer nothing.

use crate::error::{Error, ErrorKind};
use crate::kernel::Theorem;
use crate::kernel::certificate::*;
use crate::options::{self, Options};
use crate::print::{Notation, Printer};
use crate::syntax::{self, Program};
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::Hash;

/// A one-to-one pairing, which grows as it is asked about.
struct Pairing<T>(FxHashMap<T, T>, FxHashMap<T, T>);

impl<T: Copy + Eq + Hash> Pairing<T> {
    fn new() -> Self {
        Self(FxHashMap::default(), FxHashMap::default())
    }

    fn pair(&mut self, left: T, right: T) -> bool {
        *self.0.entry(left).or_insert(right) == right
            && *self.1.entry(right).or_insert(left) == left
    }
}

/// Compares rows of two certificates, up to the numbering of variables and declarations.
struct Comparison<'c> {
    left: &'c Certificate,
    right: &'c Certificate,
    variables: Pairing<TypeId>,
    declarations: Pairing<DataId>,
    /// Paired declarations whose contents have not been compared yet.
    unexamined: Vec<(DataId, DataId)>,
}

impl<'c> Comparison<'c> {
    fn new(left: &'c Certificate, right: &'c Certificate) -> Self {
        Self {
            left,
            right,
            variables: Pairing::new(),
            declarations: Pairing::new(),
            unexamined: Vec::new(),
        }
    }

    fn name(&self, left: NameId, right: NameId) -> bool {
        self.left[left] == self.right[right]
    }

    fn data(&mut self, left: DataId, right: DataId) -> bool {
        if !self.declarations.0.contains_key(&left) {
            self.unexamined.push((left, right));
        }
        self.declarations.pair(left, right)
    }

    /// Compares types in which the variables `bound` are paired afresh, or as `local` says.
    fn under(
        &mut self,
        bound: [&[TypeId]; 2],
        mut local: Pairing<TypeId>,
        left: &[TypeId],
        right: &[TypeId],
    ) -> bool {
        let mut pending: Vec<(TypeId, TypeId)> =
            left.iter().copied().zip(right.iter().copied()).collect();
        let mut seen: FxHashSet<(TypeId, TypeId)> = FxHashSet::default();
        while let Some((a, b)) = pending.pop() {
            let alike: bool = match (&self.left[a], &self.right[b]) {
                _ if !seen.insert((a, b)) => true,
                (Type::Var(_), Type::Var(_)) => {
                    match (bound[0].binary_search(&a), bound[1].binary_search(&b)) {
                        (Ok(_), Ok(_)) => local.pair(a, b),
                        (Err(_), Err(_)) => self.variables.pair(a, b),
                        _ => false,
                    }
                }
                (Type::Con(f, xs), Type::Con(g, ys)) if xs.len() == ys.len() => {
                    pending.extend(xs.iter().copied().zip(ys.iter().copied()));
                    if let (Head::Data(f), Head::Data(g)) = (f, g) {
                        self.data(*f, *g)
                    } else {
                        f == g
                    }
                }
                _ => false,
            };
            if !alike {
                return false;
            }
        }
        left.len() == right.len()
    }

    fn types(&mut self, left: &[TypeId], right: &[TypeId]) -> bool {
        self.under([&[], &[]], Pairing::new(), left, right) && self.examine()
    }

    fn scheme(&mut self, left: TypeId, right: TypeId) -> bool {
        let ((ours, a), (theirs, b)) = (self.left.scheme(left), self.right.scheme(right));
        self.under([ours, theirs], Pairing::new(), &[a], &[b]) && self.examine()
    }

    /// Compares the contents of the declarations paired so far.
    fn examine(&mut self) -> bool {
        while let Some((left, right)) = self.unexamined.pop() {
            let (a, b): (&Declaration, &Declaration) = (&self.left[left], &self.right[right]);
            let same_member = |(m, n): (&Member, &Member)| {
                self.name(m.name, n.name)
                    && m.mutable == n.mutable
                    && m.types.len() == n.types.len()
            };
            let same_outline: bool = self.name(a.name, b.name)
                && (a.kind, a.members.len()) == (b.kind, b.members.len())
                && a.parameters.len() == b.parameters.len()
                // The kernel has checked the variance of any other kind.
                && (a.kind != Kind::Abstract
                    || implied(&a.covariant, &b.covariant) && implied(&a.contravariant, &b.contravariant))
                && a.members.iter().zip(&b.members).all(same_member);
            let mut parameters: Pairing<TypeId> = Pairing::new();
            a.parameters
                .iter()
                .zip(&b.parameters)
                .for_each(|(a, b)| _ = parameters.pair(*a, *b));
            let types = |data: &Declaration| -> Vec<TypeId> {
                data.members
                    .iter()
                    .flat_map(|m| m.types.iter().copied())
                    .collect()
            };
            if !(same_outline
                && self.under(
                    [&a.parameters, &b.parameters],
                    parameters,
                    &types(a),
                    &types(b),
                ))
            {
                return false;
            }
        }
        true
    }

    fn binding(&mut self, left: &Binding, right: &Binding) -> bool {
        use Binding::*;
        match (left, right) {
            (Constant(_, a) | Variable(_, a), Constant(_, b) | Variable(_, b)) => {
                self.scheme(*a, *b)
            }
            (Exception(_, a), Exception(_, b)) => self.types(a, b),
            (Data(a), Data(b)) => self.data(*a, *b) && self.examine(),
            _ => false,
        }
    }

    fn form(&mut self, left: &Form, right: &Form) -> bool {
        use Form::*;
        let alike: bool = std::mem::discriminant(left) == std::mem::discriminant(right);
        alike
            && match (left, right) {
                (
                    Var(x) | Literal(x) | As(x) | Construct(x) | Field(x) | SetField(x),
                    Var(y) | Literal(y) | As(y) | Construct(y) | Field(y) | SetField(y),
                ) => self.name(*x, *y),
                (Record(xs) | Update(xs), Record(ys) | Update(ys)) => {
                    xs.len() == ys.len() && xs.iter().zip(ys).all(|(x, y)| self.name(*x, *y))
                }
                (Annot(a), Annot(b)) => self.types(&[*a], &[*b]),
                (Types(xs), Types(ys)) => {
                    xs.len() == ys.len()
                        && xs.iter().zip(ys).all(|(x, y)| self.data(*x, *y))
                        && self.examine()
                }
                (Exception(x, xs), Exception(y, ys)) => self.name(*x, *y) && self.types(xs, ys),
                (External(x, a), External(y, b)) => self.name(*x, *y) && self.scheme(*a, *b),
                _ => true,
            }
    }

    /// The first term on the right, in reading order, that differs from its counterpart.
    fn difference(&mut self, left: TermId, right: TermId) -> Option<TermId> {
        let mut binders: Vec<(&[TypeId], &[TypeId], TermId)> = Vec::new();
        let mut pending: Vec<(TermId, TermId)> = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let (a, b): (&Term, &Term) = (
                &self.left[bare(self.left, left)],
                &self.right[bare(self.right, right)],
            );
            if a.parts.len() != b.parts.len() || !self.form(&a.form, &b.form) {
                return Some(right);
            }
            binders.extend(
                bound_by(&a.form)
                    .zip(bound_by(&b.form))
                    .map(|(a, b)| (a, b, right)),
            );
            pending.extend(a.parts.iter().copied().zip(b.parts.iter().copied()).rev());
        }
        // Binders are sets, so they are compared once their uses have paired their variables.
        let Pairing(forth, back) = &self.variables;
        let within = |some: &[TypeId], pairs: &FxHashMap<TypeId, TypeId>, others: &[TypeId]| {
            some.iter()
                .filter_map(|a| pairs.get(a))
                .all(|b| others.binary_search(b).is_ok())
        };
        binders
            .into_iter()
            .find(|(a, b, _)| !within(a, forth, b) || !within(b, back, a))
            .map(|found| found.2)
    }
}

fn implied(claims: &[bool], facts: &[bool]) -> bool {
    claims.iter().zip(facts).all(|(claim, fact)| claim <= fact)
}

fn bound_by(form: &Form) -> Option<&[TypeId]> {
    use Form::*;
    if let Let(vs) | LetRec(vs) | Exists(vs) | Scope(vs) | Rigid(vs) = form {
        Some(vs)
    } else {
        None
    }
}

/// A term without the `Scope`s around it that bind nothing.
fn bare(c: &Certificate, mut term: TermId) -> TermId {
    while let (Form::Scope(variables), [inner]) = (&c[term].form, &c[term].parts[..])
        && variables.is_empty()
    {
        term = *inner;
    }
    term
}

/// The assumptions of a certificate by kind and name; of two with one name, the later.
fn assumed(c: &Certificate) -> FxHashMap<(bool, &str), &Binding> {
    c.between(ContextId(0), c.assumptions)
        .into_iter()
        .filter_map(|binding| Some((key(c, binding)?, binding)))
        .collect()
}

fn key<'c>(c: &'c Certificate, binding: &Binding) -> Option<(bool, &'c str)> {
    match binding {
        Binding::Constant(x, _) | Binding::Variable(x, _) | Binding::Exception(x, _) => {
            Some((false, &c[*x]))
        }
        Binding::Data(id) => Some((true, &c[c[*id].name])),
        Binding::Empty | Binding::Meaning(..) => None,
    }
}

/// The options under which the program of a theorem is to be read. The certificate chooses the
/// language only if neither a flag nor a file's name has.
pub(crate) fn reading(theorem: &Theorem, options: &Options) -> Options {
    let system: System = theorem.certificate().system;
    Options {
        language: match options.language {
            options::Language::Paper => system.language.into(),
            chosen => chosen,
        },
        recursive_types: system.recursive_types,
        ..options.clone()
    }
}

/// Requires each assumption to be the prelude's or one of `options`. With `options.open`, any
/// variable of one type may be assumed too.
pub(crate) fn assumptions(theorem: &Theorem, options: &Options) -> Result<(), Error> {
    let c: &Certificate = theorem.certificate();
    let reference = syntax::assumptions(c, &reading(theorem, options))?;
    let (known, mut comparison) = (assumed(&reference), Comparison::new(c, &reference));
    let bindings: Vec<&Binding> = c.between(ContextId(0), c.assumptions);
    let visible: FxHashMap<(bool, &str), &Binding> = assumed(c);
    let types: FxHashSet<DataId> = bindings
        .iter()
        .filter_map(|binding| data(binding))
        .collect();
    for binding in bindings {
        let is_known: bool = match (key(c, binding), binding) {
            (None, Binding::Meaning(variable, meaning)) => variable == meaning,
            (Some(key @ (false, _)), _) if !std::ptr::eq(visible[&key], binding) => true,
            (Some(key), _) if known.contains_key(&key) => comparison.binding(binding, known[&key]),
            (_, Binding::Variable(_, ty)) => options.open && c.scheme(*ty).0.is_empty(),
            _ => false,
        };
        if !is_known {
            return Err(unknown(c, binding));
        }
    }
    // Otherwise a value of the prelude could be typed with the program's look-alike of its type.
    let paired = comparison.declarations.0.keys();
    match paired.filter(|id| !types.contains(id)).min() {
        Some(id) => {
            let name: &str = &c[c[*id].name];
            let message = format!("an assumption mentions the program's own type {name}");
            Err(Error::new(ErrorKind::Rejected, message))
        }
        None => Ok(()),
    }
}

fn data(binding: &Binding) -> Option<DataId> {
    match binding {
        Binding::Data(id) => Some(*id),
        _ => None,
    }
}

fn unknown(c: &Certificate, binding: &Binding) -> Error {
    let mut printer = Printer::new(c, Notation::Ocaml);
    let stated: String = match binding {
        Binding::Constant(x, ty) | Binding::Variable(x, ty) => {
            format!("{} : {}", &c[*x], printer.show(*ty))
        }
        Binding::Exception(x, arguments) => printer.show_exception(*x, arguments),
        Binding::Data(id) => printer.show_declarations(&[*id]),
        Binding::Meaning(a, ty) => format!("{} = {}", printer.show(*a), printer.show(*ty)),
        Binding::Empty => String::new(),
    };
    let error = Error::new(
        ErrorKind::Rejected,
        format!("the certificate assumes `{stated}`, which is neither the prelude's nor given"),
    );
    match binding {
        Binding::Variable(..) => {
            error.note("to accept it, give the same --assume or --open as when it was derived")
        }
        _ => error,
    }
}

/// The type variables that the assumptions make rigid.
fn rigid(c: &Certificate) -> FxHashSet<TypeId> {
    let variable = |binding: &Binding| match binding {
        Binding::Meaning(variable, _) => Some(*variable),
        _ => None,
    };
    let bindings: Vec<&Binding> = c.between(ContextId(0), c.assumptions);
    bindings.into_iter().filter_map(variable).collect()
}

/// Requires a theorem to be about this program. An error points into the program's source.
pub(crate) fn program(theorem: &Theorem, program: &Program) -> Result<(), Error> {
    let c: &Certificate = theorem.certificate();
    let terms: Vec<TermId> = c.phrases.iter().map(|phrase| phrase.term).collect();
    phrases(c, &terms, program)
}

/// The same for any phrases in a certificate's tables.
pub(crate) fn phrases(c: &Certificate, terms: &[TermId], program: &Program) -> Result<(), Error> {
    let mut comparison = Comparison::new(c, &program.tables);
    // Annotations may name the rigid variables of `--assume`, so those are paired first.
    let given: FxHashMap<(bool, &str), &Binding> = assumed(&program.tables);
    for (key, binding) in assumed(c) {
        if let Some(other @ Binding::Variable(_, ty)) = given.get(&key)
            && program.tables[*ty] != Type::Var(None)
        {
            comparison.binding(binding, other);
        }
    }
    let error = Error::new(
        ErrorKind::Rejected,
        "the certificate is about another program",
    );
    // The assumptions were compared with the prelude of the certificate's language, not this one's.
    let is_foreign: bool = c.system.language != program.tables.system.language;
    for binding in c.between(ContextId(0), c.assumptions) {
        if let (Binding::Constant(x, _) | Binding::Variable(x, _), true) = (binding, is_foreign)
            && !(given.get(&(false, &c[*x])))
                .is_some_and(|other| comparison.binding(binding, other))
        {
            let name: &str = &c[*x];
            return Err(error.note(format!(
                "it assumes {name}, which this file's language lacks"
            )));
        }
    }
    for (phrase, term) in terms.iter().zip(&program.phrases) {
        if let Some(term) = comparison.difference(*phrase, *term) {
            return Err(error.label(
                program.spans.get(term.row()).copied().unwrap_or_default(),
                "it differs here",
            ));
        }
    }
    // Without its meaning, a rigid variable would be a wildcard in the program's annotations.
    let (ours, theirs) = (rigid(c), rigid(&program.tables));
    let annotation = |term: &Term| match term.form {
        Form::Annot(ty) => Some(ty),
        _ => None,
    };
    let written: Vec<TypeId> = program.tables.terms.iter().filter_map(annotation).collect();
    let is_loose = |a: &TypeId| {
        comparison
            .variables
            .1
            .get(a)
            .is_some_and(|b| !ours.contains(b))
    };
    let variables: Vec<TypeId> = program.tables.variables_of(&written);
    if variables.iter().any(|a| theirs.contains(a) && is_loose(a)) {
        return Err(error.note("it lets a type variable of --assume stand for another type"));
    }
    match (terms.len(), program.phrases.len()) {
        (certified, written) if certified == written => Ok(()),
        (certified, written) => Err(error.note(format!(
            "it has {certified} top-level phrases, and this program {written}"
        ))),
    }
}
