//! What a word of FL/R is: a keyword, a number or the name of a variable.

use super::data::Datum;
use crate::base::error::Error;

/// The keywords that a program may bind as variables.
pub(super) const SOFT_KEYWORDS: [&str; 5] = ["tuple", "tuple-ref", "go", "talk!", "listen"];

/// How the form that a keyword begins is written.
pub(super) fn usage(keyword: &str) -> Option<&'static str> {
    Some(match keyword {
        "if" => "(if E E E)",
        "lambda" => "(lambda (I ...) E)",
        "let" => "(let ((I E) ...) E)",
        "letrec" => "(letrec ((I E) ...) E)",
        "begin" => "(begin E E ...)",
        "primop" => "(primop O E ...)",
        "error" => "(error I)",
        "symbol" => "(symbol I)",
        "symlit" => "(symlit I)",
        "define" | "flr" => "(flr (I ...) E (define I E) ...)",
        "tuple" => "(tuple E ...)",
        "tuple-ref" => "(tuple-ref E INDEX SIZE), with two whole numbers",
        "go" => "(go (I ...) E E ...)",
        "talk!" => "(talk! I E)",
        "listen" => "(listen I)",
        _ => return None,
    })
}

/// The name of a variable.
pub(super) fn identifier<'a>(datum: &Datum<'a>) -> Result<&'a str, Error> {
    match datum.word() {
        Some(word) if usage(word).is_some() && !SOFT_KEYWORDS.contains(&word) => {
            let message = format!("syntax error: `{word}` is a keyword, not a variable");
            Err(Error::syntax(datum.span, message))
        }
        Some(word) if !word.starts_with('#') && !is_integer(word) => Ok(word),
        _ => Err(datum.expected("an identifier")),
    }
}

pub(super) fn is_integer(word: &str) -> bool {
    let digits: &str = word.strip_prefix('-').unwrap_or(word);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// An index or a size. One that is out of range becomes the nearest that is not.
pub(super) fn number(datum: &Datum) -> Option<usize> {
    let digits: &str = datum.word().filter(|word| is_integer(word))?;
    if digits.starts_with('-') {
        return Some(0);
    }
    Some(digits.parse().unwrap_or(usize::MAX))
}
