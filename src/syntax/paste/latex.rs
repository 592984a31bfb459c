//! The plain forms of the LaTeX markup in which papers write terms.

use super::Replacement;
use super::typography::curly_string;
use crate::syntax::verbatim::step_length;

/// Commands that no one means as a `\x` binder, so that one of them shows a text to be LaTeX.
const SURE_COMMANDS: [&str; 7] = [
    "lambda",
    "Lambda",
    "forall",
    "exists",
    "vdash",
    "to",
    "rightarrow",
];

/// Whether a text has markup outside its strings and comments.
pub(super) fn is_latex(source: &str) -> bool {
    if !source.contains('\\') {
        return false;
    }
    let mut rest: &str = source;
    while !rest.is_empty() {
        if rest.strip_prefix('\\').is_some_and(is_sure_markup) {
            return true;
        }
        let length: usize = match curly_string(rest) {
            Some(string) => string.length,
            None => step_length(rest).unwrap_or(rest.len()),
        };
        rest = &rest[length..];
    }
    false
}

/// Whether what follows a backslash can only be LaTeX.
fn is_sure_markup(after_backslash: &str) -> bool {
    let command: &str = command_name(after_backslash);
    let has_argument: bool = after_backslash[command.len()..].starts_with('{');
    (is_font(command) && has_argument)
        || SURE_COMMANDS.contains(&command)
        || after_backslash.starts_with([',', ';'])
}

/// The plain form of the markup that `rest` begins with, after the plain text `before`.
pub(super) fn markup<'s>(rest: &'s str, before: &str) -> Option<Replacement<'s>> {
    if let Some(after_backslash) = rest.strip_prefix('\\') {
        return escape(after_backslash).or_else(|| command(after_backslash, before));
    }
    match rest.as_bytes() {
        // A subscript or a prime belongs to the name before it, as in `\mathit{x}_1`.
        [b'{', ..] | [b'}', b'_' | b'\'', ..] => Some(Replacement::new(1, "")),
        [b'$' | b'~' | b'}', ..] => Some(Replacement::new(1, " ")),
        _ => None,
    }
}

/// A backslash and one sign, such as `\_` or `\,`.
fn escape(after_backslash: &str) -> Option<Replacement<'_>> {
    let sign: &str = after_backslash.get(..1)?;
    match sign {
        "_" | "{" | "}" | "&" | "%" | "$" | "\n" => Some(Replacement::new(2, sign)),
        "," | ";" | ":" | "!" | " " | "\\" | "(" | ")" | "[" | "]" => {
            Some(Replacement::new(2, " "))
        }
        _ => None,
    }
}

/// A backslash and a word.
fn command(after_backslash: &str, before: &str) -> Option<Replacement<'static>> {
    let name: &str = command_name(after_backslash);
    let length: usize = 1 + name.len();
    let meaning: &str = meaning(name)?;
    let would_join_name: bool =
        before.ends_with(char::is_alphanumeric) && meaning.starts_with(char::is_alphabetic);
    if would_join_name {
        return Some(Replacement::new(length, format!(" {meaning}")));
    }
    Some(Replacement::new(length, meaning))
}

fn command_name(after_backslash: &str) -> &str {
    let rest: &str = after_backslash.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    &after_backslash[..after_backslash.len() - rest.len()]
}

fn is_font(command: &str) -> bool {
    command.starts_with("math") || command.starts_with("text") || command == "operatorname"
}

fn meaning(command: &str) -> Option<&'static str> {
    Some(match command {
        "lambda" => "λ",
        "Lambda" => "Λ",
        "forall" => "∀",
        "exists" => "∃",
        "vdash" => "⊢",
        "to" | "rightarrow" | "longrightarrow" | "mapsto" => "->",
        "Rightarrow" => "=>",
        "leftarrow" | "gets" => "<-",
        "times" | "ast" | "cdot" => "*",
        "colon" => ":",
        "coloneqq" => ":=",
        "le" | "leq" => "<=",
        "ge" | "geq" => ">=",
        "ne" | "neq" => "<>",
        "land" | "wedge" => "&&",
        "lor" | "vee" => "||",
        "neg" | "lnot" => "not ",
        "langle" => "(",
        "rangle" => ")",
        "mid" => "|",
        "ldotp" => ".",
        "prime" => "'",
        "emptyset" | "varnothing" => "∅",
        "Gamma" => "Γ",
        "Delta" => "Δ",
        "alpha" => "α",
        "beta" => "β",
        "gamma" => "γ",
        "delta" => "δ",
        "epsilon" | "varepsilon" => "ε",
        "eta" => "η",
        "theta" => "θ",
        "mu" => "μ",
        "rho" => "ρ",
        "sigma" => "σ",
        "tau" => "τ",
        "omega" => "ω",
        "left" | "right" | "displaystyle" => "",
        "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" => "",
        "quad" | "qquad" => " ",
        _ if is_font(command) => " ",
        _ => return None,
    })
}
