//! The statement of a theorem: its system, its assumptions, its types and its program.

use super::types::{Position, TypeWriter};
use super::{recursion_note, write_tree};
use crate::kernel::certificate::{
    Binding, Certificate, ContextId, DataId, Declaration, Form, Head, Kind, NameId, TermId, TypeId,
};
use crate::kernel::theorem::Theorem;
use std::fmt::{Display, Formatter, Result, from_fn};

impl Display for Theorem {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let certificate: &Certificate = self.certificate();
        let rule: &str = certificate.system.generalization.name();
        let types: &str = if certificate.system.recursive_types {
            "recursive"
        } else {
            "finite"
        };
        writeln!(out, "system: ML, generalize {rule}, {types} types")?;
        if let Some(note) = self.recursion_note() {
            writeln!(out, "{note}")?;
        }
        for binding in certificate.between(ContextId::EMPTY, certificate.assumptions) {
            writeln!(out, "assume {}", certificate.binding_text(binding))?;
        }
        let mut context: ContextId = certificate.assumptions;
        for phrase in &certificate.phrases {
            let term = &certificate[phrase.term];
            // Nothing has proved the type of an `external`.
            let prefix: &str = if matches!(term.form, Form::External(..)) {
                "assume "
            } else {
                ""
            };
            for binding in certificate.between(context, phrase.after) {
                writeln!(out, "{prefix}{}", certificate.binding_text(binding))?;
            }
            if let (false, [derivation]) = (term.is_definition(), &phrase.premises[..]) {
                writeln!(
                    out,
                    "- : {}",
                    certificate.scheme_text(certificate[*derivation].ty)
                )?;
            }
            context = phrase.after;
        }
        Ok(())
    }
}

impl Theorem {
    /// The program that the theorem is about: a line for each phrase, in prefix notation.
    pub fn program(&self) -> impl Display {
        let certificate: &Certificate = self.certificate();
        let write_term = move |out: &mut Formatter, term: TermId| {
            certificate.write_form(out, &certificate[term].form)?;
            Ok(&certificate[term].parts[..])
        };
        from_fn(move |out| {
            for phrase in &certificate.phrases {
                write_tree(out, phrase.term, write_term)?;
            }
            Ok(())
        })
    }

    /// What every statement of this theorem must say about `let rec`, if anything.
    pub(crate) fn recursion_note(&self) -> Option<String> {
        recursion_note(self.recursive_non_functions(), &self.certificate().names)
    }
}

impl Certificate {
    fn binding_text(&self, binding: &Binding) -> impl Display {
        from_fn(move |out| match binding {
            Binding::Constant(name, scheme) | Binding::Variable(name, scheme) => {
                write!(out, "val {} : {}", &self[*name], self.scheme_text(*scheme))
            }
            Binding::Exception(name, arguments) => {
                let mut writer = TypeWriter::new(self, &[]);
                write!(out, "exception {}", &self[*name])?;
                writer.write_list(out, " of ", " * ", arguments, Position::Operand)?;
                writer.finish(out)
            }
            Binding::Meaning(variable, ty) => {
                write!(
                    out,
                    "type {} = {}",
                    self.scheme_text(*variable),
                    self.scheme_text(*ty)
                )
            }
            Binding::Data(id) => self.write_declaration(out, *id),
            Binding::Empty => Ok(()),
        })
    }

    /// `type (+'a) tree/0 = Leaf | Node of 'a * 'a tree/0`
    fn write_declaration(&self, out: &mut Formatter, id: DataId) -> Result {
        let declaration: &Declaration = &self[id];
        let mut writer = TypeWriter::new(self, &declaration.parameters);
        out.write_str("type ")?;
        for (position, parameter) in declaration.parameters.iter().enumerate() {
            out.write_str(if position == 0 { "(" } else { ", " })?;
            if declaration.covariant[position] {
                out.write_str("+")?;
            }
            if declaration.contravariant[position] {
                out.write_str("-")?;
            }
            writer.write(out, *parameter, Position::Alone)?;
        }
        if !declaration.parameters.is_empty() {
            out.write_str(") ")?;
        }
        self.head_text(Head::Data(id)).fmt(out)?;

        let (opening, separator, before_types) = match declaration.kind {
            Kind::Record => (" = { ", "; ", " : "),
            Kind::Abbreviation => (" = ", "; ", " means "),
            Kind::Variant | Kind::Abstract => (" = ", " | ", " of "),
        };
        for (position, member) in declaration.members.iter().enumerate() {
            out.write_str(if position == 0 { opening } else { separator })?;
            if member.mutable {
                out.write_str("mutable ")?;
            }
            out.write_str(&self[member.name])?;
            writer.write_list(out, before_types, " * ", &member.types, Position::Operand)?;
        }
        if declaration.kind == Kind::Record {
            out.write_str(" }")?;
        }
        writer.finish(out)
    }

    /// A form's tag, and then the names and the types that it holds.
    fn write_form(&self, out: &mut Formatter, form: &Form) -> Result {
        let (names, types): (&[NameId], &[TypeId]) = match form {
            Form::Var(name)
            | Form::Literal(name)
            | Form::As(name)
            | Form::Construct(name)
            | Form::Field(name)
            | Form::SetField(name) => (&[*name], &[]),
            Form::Record(fields) | Form::Update(fields) => (fields, &[]),
            Form::Let(variables)
            | Form::LetRec(variables)
            | Form::Exists(variables)
            | Form::Scope(variables)
            | Form::Rigid(variables) => (&[], variables),
            Form::Exception(name, arguments) => (&[*name], arguments),
            Form::Annot(ty) => (&[], &[*ty]),
            _ => (&[], &[]),
        };
        // The tag is the name of the variant, which `Debug` writes before its contents.
        let debug_text: String = format!("{form:?}");
        out.write_str(debug_text.split('(').next().unwrap_or_default())?;
        for name in names {
            write!(out, " {}", &self[*name])?;
        }
        let mut writer = TypeWriter::new(self, &[]);
        writer.write_list(out, " ", " ", types, Position::Operand)?;
        writer.finish(out)
    }
}
