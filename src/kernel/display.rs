//! Theorems and refusals as plain text, so that the kernel can speak without the rest of the crate.
//!
//! A type's text names rows wherever that saves keeping a table: a free variable is `'_7`, a
//! declared type `t/3`, and a part that is cyclic or does not fit on its line `#12`, defined on a
//! later one. Text is written piece by piece, so a writer that is full stops it.

use super::*;
use std::fmt::{Display, Formatter, Result, from_fn};
use std::{cell::RefCell, io::Write};

/// Bounds the depth of the recursion too.
const NODES_A_LINE: usize = 200;

/// The types of one statement, with its quantifiers. Displaying it defines the parts left out.
struct Line<'c>(&'c Certificate, &'c [TypeId], RefCell<Parts>);

/// The parts named so far, those of them not yet defined, and the nodes written on this line.
type Parts = (BTreeSet<TypeId>, Vec<TypeId>, usize);

/// The start of a text that may be of any length.
pub(super) fn excerpt(text: impl Display) -> String {
    let mut buffer = std::io::Cursor::new([0; 1000]);
    let end: &str = write!(buffer, "{text}").map_or("...", |()| "");
    String::from_utf8_lossy(&buffer.get_ref()[..buffer.position() as usize]).into_owned() + end
}

/// Nothing if there are no items; otherwise `marks` stand before, between and after them.
pub(super) fn list(marks: [&str; 3], items: impl Iterator<Item: Display> + Clone) -> impl Display {
    from_fn(move |f| {
        for (i, item) in items.clone().enumerate() {
            write!(f, "{}{item}", marks[i.min(1)])?;
        }
        f.write_str(items.clone().next().map_or("", |_| marks[2]))
    })
}

impl Line<'_> {
    fn types(&self, marks: [&str; 3], types: &[TypeId], level: u8) -> impl Display {
        list(marks, types.iter().map(move |ty| self.ty(*ty, level)))
    }

    /// `level` is 0 at the top, 1 left of an arrow, and 2 in a product or an argument.
    fn ty(&self, ty: TypeId, level: u8) -> impl Display {
        from_fn(move |f| match &self.0[ty] {
            Type::Con(_, ts) if !ts.is_empty() && self.names(ty, ts) => write!(f, "#{}", ty.0),
            _ => self.expand(f, ty, level),
        })
    }

    /// Whether to leave a row for a later line. Every cycle has a row that refers forward.
    fn names(&self, ty: TypeId, arguments: &[TypeId]) -> bool {
        let (named, undefined, nodes) = &mut *self.2.borrow_mut();
        *nodes += arguments.len();
        let forward = arguments.iter().any(|t| *t >= ty);
        let later = *nodes > NODES_A_LINE || forward || named.contains(&ty);
        undefined.extend((later && named.insert(ty)).then_some(ty));
        later
    }

    fn expand(&self, f: &mut Formatter, ty: TypeId, level: u8) -> Result {
        let (head, arguments) = match (&self.0[ty], self.1.binary_search(&ty)) {
            (Type::Con(head, arguments), _) => (*head, &arguments[..]),
            (_, Ok(i @ ..26)) => return write!(f, "'{}", char::from(b'a' + i as u8)),
            (_, Ok(i)) => return write!(f, "'a{i}"),
            _ => return write!(f, "'_{}", ty.0),
        };
        let name = from_fn(|f| f.write_str(&self.0.head_text(head)));
        match (head, arguments, level) {
            (Head::Arrow, _, 1..) | (Head::Tuple, [_, _, ..], 2) => {
                write!(f, "({})", from_fn(|f| self.expand(f, ty, 0)))
            }
            (Head::Arrow, [a, b], _) => write!(f, "{} -> {}", self.ty(*a, 1), self.ty(*b, 0)),
            (Head::Tuple, [_, _, ..], _) => self.types(["", " * ", ""], arguments, 2).fmt(f),
            (_, [argument], _) => write!(f, "{} {name}", self.ty(*argument, 2)),
            _ => write!(f, "{}{name}", self.types(["(", ", ", ") "], arguments, 0)),
        }
    }
}

impl Display for Line<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        while let Some(part) = { self.2.borrow_mut().1.pop() } {
            self.2.borrow_mut().2 = 0;
            write!(f, "\n  where #{} = ", part.0).and_then(|()| self.expand(f, part, 0))?;
        }
        Ok(())
    }
}

impl Certificate {
    fn line<'c>(&'c self, quantifiers: &'c [TypeId]) -> Line<'c> {
        Line(self, quantifiers, RefCell::default())
    }

    fn head_text(&self, head: Head) -> String {
        match head {
            Head::Data(id) => format!("{}/{}", &self[self[id].name], id.0),
            _ => format!("{head:?}").to_lowercase(),
        }
    }

    pub(super) fn scheme_text(&self, scheme: TypeId) -> impl Display {
        let line = self.line(self.scheme(scheme).0);
        from_fn(move |f| write!(f, "{}{line}", line.ty(self.scheme(scheme).1, 0)))
    }

    fn binding_text(&self, binding: &Binding) -> impl Display {
        use Binding::*;
        let (line, scheme) = (self.line(&[]), |ty: TypeId| self.scheme_text(ty));
        from_fn(move |f| match binding {
            Constant(x, t) | Variable(x, t) => write!(f, "val {} : {}", &self[*x], scheme(*t)),
            Exception(x, arguments) => {
                let arguments = line.types([" of ", " * ", ""], arguments, 2);
                write!(f, "exception {}{arguments}{line}", &self[*x])
            }
            Meaning(a, ty) => write!(f, "type {} = {}{line}", line.ty(*a, 0), line.ty(*ty, 0)),
            Data(id) => self.declaration_text(f, *id),
            Empty => Ok(()),
        })
    }

    fn declaration_text(&self, f: &mut Formatter, id: DataId) -> Result {
        let (data, line) = (&self[id], &self.line(&self[id].parameters));
        let parameters = data.parameters.iter().enumerate().map(|(i, a)| {
            let [plus, minus] = [data.covariant[i], data.contravariant[i]].map(usize::from);
            format!("{}{}{}", &"+"[..plus], &"-"[..minus], line.ty(*a, 0))
        });
        let (marks, of) = match data.kind {
            Kind::Record => ([" = { ", "; ", " }"], " : "),
            Kind::Abbreviation => ([" = ", "; ", ""], " means "),
            _ => ([" = ", " | ", ""], " of "),
        };
        let members = data.members.iter().map(|member| {
            let types = line.types([of, " * ", ""], &member.types, 2);
            let mutable = if member.mutable { "mutable " } else { "" };
            from_fn(move |f| write!(f, "{mutable}{}{types}", &self[member.name]))
        });
        let (name, members) = (self.head_text(Head::Data(id)), list(marks, members));
        let parameters = list(["(", ", ", ") "], parameters);
        write!(f, "type {parameters}{name}{members}{line}")
    }

    fn form_text(&self, f: &mut Formatter, form: &Form) -> Result {
        use Form::*;
        let (line, spaced) = (self.line(&[]), [" ", " ", ""]);
        let (names, types): (&[NameId], &[TypeId]) = match form {
            Var(x) | Literal(x) | As(x) | Construct(x) | Field(x) | SetField(x) => (&[*x], &[]),
            Record(fields) | Update(fields) => (fields, &[]),
            Let(vs) | LetRec(vs) | Exists(vs) | Scope(vs) | Rigid(vs) => (&[], vs),
            Exception(x, arguments) => (&[*x], arguments),
            Annot(ty) => (&[], &[*ty]),
            _ => (&[], &[]),
        };
        let tag: String = format!("{form:?}").split('(').take(1).collect();
        let names = list(spaced, names.iter().map(|x| &self[*x]));
        write!(f, "{tag}{names}{}{line}", line.types(spaced, types, 2))
    }

    /// A violation in words, with types written by `ty`.
    pub(crate) fn describe(&self, violation: Violation, ty: &dyn Fn(TypeId) -> String) -> String {
        let needs = |needed: String, found| format!("the rule needs {needed}, not {}", ty(found));
        match violation {
            Malformed(invariant) => invariant.into(),
            WrongForm => "the rule does not apply to a term of this form".into(),
            MissingPremise => "the rule needs one more premise".into(),
            ExtraPremise => "the rule has no use for one of the premises".into(),
            WrongTerm => "a premise is about another term than the rule needs".into(),
            WrongContext => "a premise has another context than the rule needs".into(),
            WrongBindings => "the bindings added are not those that the rule needs".into(),
            Mismatch { needed, found } => needs(ty(needed), found),
            WrongHead {
                needed: head,
                found: t,
            } => needs(format!("a fitting {} type", self.head_text(head)), t),
            NotInstance { general, found } => {
                needs(format!("an instance of {}", ty(general)), found)
            }
            UnexpectedScheme(found) => needs("a type with no quantifier".into(), found),
            Unbound(x) => format!("{} is not in the context", &self[x]),
            NoSuchMember { name: x, ty: t } => {
                format!("{} is no constructor or field of {}", &self[x], ty(t))
            }
            WrongArity(x) => format!("{} takes another number of arguments", &self[x]),
            Immutable(x) => format!("the field {} is not mutable", &self[x]),
            FreeInContext(a) => format!("{} is generalised but free in the context", ty(a)),
            NotAValue(a) => format!("the value restriction forbids generalising {}", ty(a)),
            Captured(a) => format!("the new quantifier captures the free variable {}", ty(a)),
            NotGeneralized(a) => format!("{} is quantified, but no step generalised it", ty(a)),
            FalseVariance(a) => format!("the parameter {} has another variance", ty(a)),
            WorkLimit(limit) => format!("checking passes the work limit of {limit}"),
        }
    }
}

impl Theorem {
    /// The program that the theorem is about: a line for each phrase, in prefix notation.
    pub fn program(&self) -> impl Display {
        let (c, phrases) = (self.certificate(), &self.certificate().phrases);
        let node = |f: &mut Formatter, t: TermId| c.form_text(f, &c[t].form).and(Ok(&*c[t].parts));
        from_fn(move |f| phrases.iter().try_for_each(|p| tree(f, p.term, node)))
    }
}

impl Display for Theorem {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let c = self.certificate();
        let rule = format!("{:?}", c.system.generalization).to_lowercase();
        let types = ["finite", "recursive"][c.system.recursive_types as usize];
        writeln!(f, "system: ML, generalize {rule}, {types} types")?;
        for binding in c.between(ContextId(0), c.assumptions) {
            writeln!(f, "assume {}", c.binding_text(binding))?;
        }
        let mut before = c.assumptions;
        for phrase in &c.phrases {
            for binding in c.between(replace(&mut before, phrase.after), phrase.after) {
                let external = matches!(c[phrase.term].form, Form::External(..));
                let assumed = if external { "assume " } else { "" };
                writeln!(f, "{assumed}{}", c.binding_text(binding))?;
            }
            if !c[phrase.term].is_definition() {
                writeln!(f, "- : {}", c.scheme_text(c[phrase.premises[0]].ty))?;
            }
        }
        Ok(())
    }
}

/// Writes a tree as `(node child child)`. `node` writes one node and returns its children.
pub(super) fn tree<'c, T: Copy + 'c>(
    f: &mut Formatter,
    root: T,
    node: impl Fn(&mut Formatter, T) -> std::result::Result<&'c [T], std::fmt::Error>,
) -> Result {
    let mut pending: Vec<(&str, Option<T>)> = vec![("(", Some(root))];
    while let Some((text, next)) = pending.pop() {
        f.write_str(text)?;
        if let Some(next) = next {
            pending.push((")", None));
            pending.extend(node(f, next)?.iter().rev().map(|t| (" (", Some(*t))));
        }
    }
    writeln!(f)
}

impl Display for Rejection {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self.place {
            Place::Row { table, row } => write!(f, "{table} {row}: {}", self.reason),
            Place::Step { row, rule } => write!(f, "step {row}, rule {rule:?}: {}", self.reason),
        }
    }
}

impl Display for ReadError {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let fault: String = excerpt(self.0.replace(char::is_control, "?"));
        write!(f, "not a certificate that this kernel knows: {fault}")
    }
}

impl std::error::Error for Rejection {}
impl std::error::Error for ReadError {}
