//! Theorems and refusals as plain text, so that the kernel can speak without the rest of the crate.
//!
//! A type's text names rows wherever that saves keeping a table: a free variable is `'_7`, a
//! declared type `t/3`, and a part that does not fit on its line `#12`, defined on a later one.

use super::*;
use std::collections::BTreeSet;
use std::fmt::{Display, Formatter, Result};

const NODES_A_LINE: usize = 200;

/// The quantified variables, the parts named so far, those not yet defined, and the nodes left.
struct Line<'c>(&'c [TypeId], BTreeSet<TypeId>, Vec<TypeId>, usize);

impl Certificate {
    fn types_text(&self, quantifiers: &[TypeId], types: &[TypeId]) -> String {
        let mut line = Line(quantifiers, BTreeSet::new(), Vec::new(), NODES_A_LINE);
        let each = types.iter().map(|ty| self.type_text(*ty, 0, &mut line));
        let mut text = each.collect::<Vec<String>>().join(", ");
        while let Some(part) = line.2.pop() {
            line.3 = NODES_A_LINE;
            let definition = self.type_text(part, 0, &mut line);
            text += &format!("\n  where #{} = {definition}", part.0);
        }
        text
    }

    /// `level` is 0 at the top, 1 left of an arrow, and 2 in a product or an argument.
    fn type_text(&self, ty: TypeId, level: u8, line: &mut Line) -> String {
        let (head, arguments) = match (&self[ty], line.0.binary_search(&ty)) {
            (Type::Con(head, arguments), _) => (*head, arguments),
            (_, Ok(i @ ..26)) => return format!("'{}", char::from(b'a' + i as u8)),
            (_, Ok(i)) => return format!("'a{i}"),
            _ => return format!("'_{}", ty.0),
        };
        if !arguments.is_empty() && (line.3 == 0 || line.3 < NODES_A_LINE && line.1.contains(&ty)) {
            line.2.extend(line.1.insert(ty).then_some(ty));
            return format!("#{}", ty.0);
        }
        line.3 = line.3.saturating_sub(1);
        let mut each = |level: fn(usize) -> u8| -> Vec<String> {
            let text = |(i, ty): (usize, &TypeId)| self.type_text(*ty, level(i), line);
            arguments.iter().enumerate().map(text).collect()
        };
        let name = || self.head_text(head);
        let (text, own) = match (head, arguments.len()) {
            (Head::Arrow, _) => (each(|i| u8::from(i == 0)).join(" -> "), 0),
            (Head::Tuple, 2..) => (each(|_| 2).join(" * "), 1),
            (_, 0) => (name(), 2),
            (_, 1) => (each(|_| 2).concat() + " " + &name(), 2),
            _ => (format!("({}) {}", each(|_| 0).join(", "), name()), 2),
        };
        if level > own {
            format!("({text})")
        } else {
            text
        }
    }

    fn head_text(&self, head: Head) -> String {
        match head {
            Head::Data(id) => format!("{}/{}", &self[self[id].name], id.0),
            _ => format!("{head:?}").to_lowercase(),
        }
    }

    fn scheme_text(&self, ty: TypeId) -> String {
        self.types_text(self.scheme(ty).0, &[self.scheme(ty).1])
    }

    fn binding_text(&self, binding: &Binding) -> String {
        use Binding::*;
        let types = |types: &[TypeId]| self.types_text(&[], types);
        match binding {
            Constant(x, t) | Variable(x, t) => {
                format!("val {} : {}", &self[*x], self.scheme_text(*t))
            }
            Exception(x, arguments) => format!("exception {}({})", &self[*x], types(arguments)),
            Meaning(a, ty) => format!("type {} = {}", types(&[*a]), types(&[*ty])),
            Empty => String::new(),
            Data(id) => {
                let (data, name) = (&self[*id], self.head_text(Head::Data(*id)));
                let (kind, variance) = (data.kind, &data.covariant);
                let head = format!("type {name}({}) {kind:?}", types(&data.parameters));
                (data.members.iter()).fold(format!("{head} covariant {variance:?}"), |text, m| {
                    let mutable = if m.mutable { "mutable " } else { "" };
                    text + &format!(" | {mutable}{}({})", &self[m.name], types(&m.types))
                })
            }
        }
    }

    pub(super) fn explain(&self, violation: Violation) -> String {
        self.describe(violation, &|ty| self.scheme_text(ty))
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
            Mismatch(needed, found) => needs(ty(needed), found),
            WrongHead(head, t) => needs(format!("a fitting {} type", self.head_text(head)), t),
            NotInstance(general, found) => needs(format!("an instance of {}", ty(general)), found),
            UnexpectedScheme(found) => needs("a type with no quantifier".into(), found),
            Unbound(x) => format!("{} is not in the context", &self[x]),
            NoSuchMember(x, t) => format!("{} is no constructor or field of {}", &self[x], ty(t)),
            WrongArity(x) => format!("{} takes another number of arguments", &self[x]),
            WrongFields => "a field is missing or repeated".into(),
            Immutable(x) => format!("the field {} is not mutable", &self[x]),
            FreeInContext(a) => format!("{} is generalised but free in the context", ty(a)),
            NotAValue(a) => format!("the value restriction forbids generalising {}", ty(a)),
            Captured(a) => format!("the new quantifier captures the free variable {}", ty(a)),
            NotGeneralized(a) => format!("{} is quantified, but no step generalised it", ty(a)),
            RigidInstantiated => "rigid variables must be distinct and stay variables".into(),
            FalseVariance(a) => format!("the parameter {} is not covariant", ty(a)),
            WorkLimit(limit) => format!("checking passes the work limit of {limit}"),
        }
    }
}

impl Display for Theorem {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let c = self.certificate();
        let (rule, recursive) = (c.system.generalization, c.system.recursive_types);
        writeln!(f, "system: generalize {rule:?}, cyclic types {recursive}")?;
        for binding in c.between(ContextId(0), c.assumptions) {
            writeln!(f, "assume {}", c.binding_text(binding))?;
        }
        let mut before = c.assumptions;
        for phrase in &c.phrases {
            for binding in c.between(std::mem::replace(&mut before, phrase.after), phrase.after) {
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

impl Theorem {
    /// The program that the theorem is about, each form in prefix notation.
    pub fn program(&self) -> String {
        use Form::*;
        let (c, mut text) = (self.certificate(), String::new());
        let roots = c.phrases.iter().rev().flat_map(|p| [Err("\n"), Ok(p.term)]);
        let mut pending: Vec<std::result::Result<TermId, &str>> = roots.collect();
        while let Some(next) = pending.pop() {
            let Ok(Term { form, parts }) = next.map(|term| &c[term]).map_err(|end| text += end)
            else {
                continue;
            };
            let detail: String = match form {
                Var(x) | Literal(x) | As(x) | Construct(x) | Field(x) | SetField(x) => c[*x].into(),
                Record(xs) | Update(xs) => xs.iter().flat_map(|x| [&c[*x], ";"]).collect(),
                Let(vs) | LetRec(vs) | Exists(vs) | Scope(vs) | Rigid(vs) => c.types_text(&[], vs),
                Exception(x, types) => format!("{} {}", &c[*x], c.types_text(&[], types)),
                Annot(ty) => c.scheme_text(*ty),
                _ => String::new(),
            };
            let debug = format!("{form:?}");
            text += format!(" ({} {detail}", debug.split('(').next().unwrap_or("")).trim_end();
            pending.push(Err(")"));
            pending.extend(parts.iter().rev().copied().map(Ok));
        }
        text
    }
}

impl Display for Rejection {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self.0 {
            Place::Row(table, row) => write!(f, "{table} {row}: {}", self.2),
            Place::Step(row, rule) => write!(f, "step {row}, rule {rule:?}: {}", self.2),
        }
    }
}

impl Display for ReadError {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "not a certificate that this kernel knows: {}", self.0)
    }
}

impl std::error::Error for Rejection {}
impl std::error::Error for ReadError {}
