//! Which type a name stands for: the program's, the prelude's or the language's.

use super::types::looks_like_variable;
use super::*;
use crate::base::wording::near_miss;
use crate::ir::names::BUILT_IN;

/// OCaml's name for a type that papers, or another of its modules, name otherwise.
fn usual_name(text: &str, is_paper: bool) -> &str {
    match text {
        "Int32.t" => "int32",
        "Int64.t" => "int64",
        "Nativeint.t" => "nativeint",
        "Unit.t" => "unit",
        _ if !is_paper => text,
        "Nat" | "nat" | "Int" | "Integer" => "int",
        "Bool" | "Boolean" => "bool",
        "Unit" => "unit",
        "String" => "string",
        "Char" => "char",
        "Float" | "Real" => "float",
        "List" => "list",
        "Ref" => "ref",
        "Array" => "array",
        "Option" => "option",
        _ => text,
    }
}

impl Lowering<'_> {
    /// A type of the language or of the prelude, with its arity.
    pub(super) fn standard_type(
        &mut self,
        text: &str,
        span: Span,
    ) -> Lowered<Option<(Head, usize)>> {
        let text: &str = usual_name(text, self.has_paper_types());
        if let Some((_, head, arity)) = BUILT_IN.iter().find(|(name, ..)| *name == text) {
            return Ok(Some((*head, *arity)));
        }
        let (module, short): (Module, &str) = match split_path(text) {
            ("", "+") if self.has_paper_types() => (Module::PAPER, "sum"),
            ("", "format" | "format4" | "format6") => {
                return Err(Error::unsupported(span, "format strings"));
            }
            ("", short) => (Module::STDLIB, short),
            (path, short) => (self.module(path, span)?, short),
        };
        match module.item(Space::Type, short) {
            Some(line) => self
                .import_type(module, line)
                .map(|id| Some(self.declared_type(id))),
            None if text == short => Ok(None),
            None => Err(names::missing(module, Space::Type, short, span)),
        }
    }

    fn declared_type(&self, id: DataId) -> (Head, usize) {
        (Head::Data(id), self.tables[id].parameters.len())
    }

    pub(super) fn sense_of(&self, node: Node) -> Sense {
        let sense = |text: &str| {
            let name = self
                .tables
                .find_name(text)
                .filter(|_| !self.variables.standard);
            name.map_or(Sense::Standard, |name| self.scope.sense(Space::Type, name))
        };
        match sense(node.text()) {
            // `List` is how papers write `list`, whoever declared it.
            Sense::Standard => sense(usual_name(node.text(), self.has_paper_types())),
            own => own,
        }
    }

    /// The constructor that a name stands for, with its arity. It may be an abbreviation.
    pub(super) fn type_name(&mut self, node: Node) -> Lowered<Option<(Head, usize)>> {
        // `t/2` is how the second declaration of `t` is printed once a later one hides it.
        if let Some((name, number)) = node.text().split_once('/') {
            let rows = (0..).map(DataId).zip(&self.tables.declarations);
            let mut namesakes = rows.filter(|(_, data)| &self.tables[data.name] == name);
            let position = number.parse::<usize>().ok().and_then(|n| n.checked_sub(1));
            return match (self.sense_of(node), position.and_then(|n| namesakes.nth(n))) {
                (Sense::Data(id), _) | (Sense::Standard, Some((id, _))) => {
                    Ok(Some(self.declared_type(id)))
                }
                _ => self.standard_type(name, node.span()),
            };
        }
        match self.sense_of(node) {
            Sense::Data(id) => Ok(Some(self.declared_type(id))),
            Sense::Opened(module) => self.standard_type(&module.qualify(node.text()), node.span()),
            _ => self.standard_type(node.text(), node.span()),
        }
    }

    pub(super) fn unbound_type(&self, text: &str, span: Span) -> Error {
        let declared = self
            .tables
            .declarations
            .iter()
            .map(|data| &self.tables[data.name]);
        let standard = Module::STDLIB.items(Space::Type).map(|(name, _)| name);
        let error = Error::ill_typed(span, format!("unbound type {text}"));
        match near_miss(
            text,
            declared.chain(
                standard
                    .chain(BUILT_IN.map(|row| row.0))
                    .map(|name| name as &str),
            ),
        ) {
            Some(guess) => error.note(format!("did you mean {guess}?")),
            None if looks_like_variable(text) || self.has_paper_types() => {
                error.note(format!("a type variable is written '{text}"))
            }
            None => error,
        }
    }
}
