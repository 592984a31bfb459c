//! The core language: the part of ML that System F can express.

use super::*;

/// The first construct of a program that lies outside the core language.
pub(super) fn foreign(c: &ml::Certificate) -> Option<(Option<TermId>, &'static str)> {
    use ml::Form::*;

    if c.system.language == ml::Language::Flr {
        return Some((None, "the procedures of FL/R"));
    }
    if c.may_be_cyclic() {
        return Some((None, "a recursive type"));
    }
    let mut pending: Vec<(TermId, bool)> =
        c.phrases.iter().rev().map(|p| (p.term, false)).collect();
    while let Some((term, pattern)) = pending.pop() {
        let ml::Term { form, parts } = &c[term];
        let construct: &str = match form {
            Var(_) | Any | Annot(_) => "",
            Literal(text) if &c[*text] == "()" => "",
            Tuple if parts.len() > 1 => "",
            Tuple => "a tuple of fewer than two components",
            _ if pattern => "a pattern other than variables, `_`, `()` and tuples",
            Literal(_) | Fun | App | Let(_) | LetRec(_) | If | Seq | List | Cons => "",
            Exists(_) | Scope(_) | Rigid(_) | External(..) => "",
            Match | Case | Or | As(_) | Range | Raised => "`match`",
            Function => "`function`",
            Try => "`try`",
            ForUp | ForDown => "a `for` loop",
            While => "a `while` loop",
            Assert => "`assert`",
            Lazy => "`lazy`",
            Array => "an array literal",
            Construct(_) => "a constructor",
            Record(_) | Update(_) | Field(_) | SetField(_) => "a record",
            Types(_) => "a type declaration",
            Exception(..) => "an exception declaration",
        };
        if !construct.is_empty() {
            return Some((Some(term), construct));
        }
        let binder = matches!(form, Fun | Let(_) | LetRec(_));
        let is_pattern = |i: usize| pattern || binder && i.is_multiple_of(2) && i + 1 < parts.len();
        let parts = parts.iter().enumerate().rev();
        pending.extend(parts.map(|(i, part)| (*part, is_pattern(i))));
    }
    None
}
