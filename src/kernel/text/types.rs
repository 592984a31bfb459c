//! Types as text.
//!
//! A quantified variable is `'a`, and everything else that could be confused is named by its row:
//! a free variable is `'_7`, and a declared type `t/3`. A part that is cyclic, or that does not fit
//! on its line, is `#12`, and a later line defines it. So sharing cannot make the text
//! exponentially long.

use crate::kernel::certificate::{Certificate, Head, Type, TypeId};
use std::collections::BTreeSet;
use std::fmt::{Display, Formatter, Result, from_fn};

/// This bounds the depth of the recursion here too.
const NODES_A_LINE: usize = 200;

/// Where a type stands, which decides whether it needs parentheses.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Position {
    Alone,
    LeftOfArrow,
    /// In a product, or before the name of a constructor.
    Operand,
}

/// Writes the types of one statement.
pub(super) struct TypeWriter<'c> {
    certificate: &'c Certificate,
    quantifiers: &'c [TypeId],
    /// The parts that are written as `#row`.
    named_parts: BTreeSet<TypeId>,
    /// Those of them that no line has defined yet.
    undefined_parts: Vec<TypeId>,
    nodes_on_line: usize,
}

impl<'c> TypeWriter<'c> {
    pub fn new(certificate: &'c Certificate, quantifiers: &'c [TypeId]) -> Self {
        Self {
            certificate,
            quantifiers,
            named_parts: BTreeSet::new(),
            undefined_parts: Vec::new(),
            nodes_on_line: 0,
        }
    }

    pub fn write(&mut self, out: &mut Formatter, ty: TypeId, position: Position) -> Result {
        if let Type::Con(_, arguments) = &self.certificate[ty]
            && !arguments.is_empty()
        {
            self.nodes_on_line += arguments.len();
            // Every cycle has a row that refers forward, so naming those rows ends every cycle.
            // That test comes last, so that a wide row is not read through each time it is named.
            if self.nodes_on_line > NODES_A_LINE
                || self.named_parts.contains(&ty)
                || arguments.iter().any(|argument| *argument >= ty)
            {
                if self.named_parts.insert(ty) {
                    self.undefined_parts.push(ty);
                }
                return write!(out, "#{}", ty.row());
            }
        }
        self.write_in_full(out, ty, position)
    }

    /// Writes `first` before the first of some types, and `between` before each of the others.
    pub fn write_list(
        &mut self,
        out: &mut Formatter,
        first: &str,
        between: &str,
        types: &[TypeId],
        position: Position,
    ) -> Result {
        for (index, ty) in types.iter().enumerate() {
            out.write_str(if index == 0 { first } else { between })?;
            self.write(out, *ty, position)?;
        }
        Ok(())
    }

    /// Ends the statement with a line for each part that was left out.
    pub fn finish(mut self, out: &mut Formatter) -> Result {
        while let Some(part) = self.undefined_parts.pop() {
            self.nodes_on_line = 0;
            write!(out, "\n  where #{} = ", part.row())?;
            self.write_in_full(out, part, Position::Alone)?;
        }
        Ok(())
    }

    fn write_in_full(&mut self, out: &mut Formatter, ty: TypeId, position: Position) -> Result {
        let Type::Con(head, arguments) = &self.certificate[ty] else {
            return self.write_variable(out, ty);
        };
        let is_product: bool = *head == Head::Tuple && arguments.len() >= 2;
        let needs_parentheses: bool = match position {
            Position::Alone => false,
            Position::LeftOfArrow => *head == Head::Arrow,
            Position::Operand => *head == Head::Arrow || is_product,
        };
        if needs_parentheses {
            out.write_str("(")?;
            self.write_in_full(out, ty, Position::Alone)?;
            return out.write_str(")");
        }
        if is_product {
            return self.write_list(out, "", " * ", arguments, Position::Operand);
        }
        let name = self.certificate.head_text(*head);
        match arguments[..] {
            [parameter, result] if *head == Head::Arrow => {
                self.write(out, parameter, Position::LeftOfArrow)?;
                out.write_str(" -> ")?;
                self.write(out, result, Position::Alone)
            }
            [] => name.fmt(out),
            [argument] => {
                self.write(out, argument, Position::Operand)?;
                write!(out, " {name}")
            }
            _ => {
                self.write_list(out, "(", ", ", arguments, Position::Alone)?;
                write!(out, ") {name}")
            }
        }
    }

    fn write_variable(&self, out: &mut Formatter, variable: TypeId) -> Result {
        match self.quantifiers.binary_search(&variable) {
            Ok(index @ ..26) => write!(out, "'{}", char::from(b'a' + index as u8)),
            Ok(index) => write!(out, "'a{index}"),
            Err(_) => write!(out, "'_{}", variable.row()),
        }
    }
}

impl Head {
    /// The tag of a constructor in JSON, such as `int`.
    pub(in crate::kernel) fn tag(self) -> &'static str {
        match self {
            Self::Arrow => "arrow",
            Self::Tuple => "tuple",
            Self::List => "list",
            Self::Array => "array",
            Self::Lazy => "lazy",
            Self::Unit => "unit",
            Self::Bool => "bool",
            Self::Int => "int",
            Self::Int32 => "int32",
            Self::Int64 => "int64",
            Self::Nativeint => "nativeint",
            Self::Float => "float",
            Self::Char => "char",
            Self::String => "string",
            Self::Symbol => "symbol",
            Self::Exn => "exn",
            Self::Data(_) => "data",
        }
    }
}

impl Certificate {
    pub(super) fn head_text(&self, head: Head) -> impl Display {
        from_fn(move |out| match head {
            Head::Data(id) => write!(out, "{}/{}", &self[self[id].name], id.row()),
            _ => out.write_str(head.tag()),
        })
    }

    pub(super) fn scheme_text(&self, scheme: TypeId) -> impl Display {
        from_fn(move |out| {
            let (quantifiers, body) = self.scheme(scheme);
            let mut writer = TypeWriter::new(self, quantifiers);
            writer.write(out, body, Position::Alone)?;
            writer.finish(out)
        })
    }
}
