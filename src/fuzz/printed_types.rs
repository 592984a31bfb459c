//! Reads printed signatures back, as a person would, with a reader that typeproof does not share.

use crate::base::stack::deep;
use crate::generate::program::DECLARED_TYPES;
use crate::generate::ty::{Scheme, Ty, TypeName, TypeVariable};
use std::collections::BTreeMap;

/// What a text says of a program's declarations and values.
pub(super) struct PrintedSignature<'t> {
    /// The words and signs of the `type` and `exception` lines, with each type variable numbered by
    /// its first appearance in its declaration.
    pub declarations: Vec<String>,
    /// The scheme on each `val` line. Of two lines for one name, the later counts.
    pub values: BTreeMap<&'t str, Scheme>,
}

impl<'t> PrintedSignature<'t> {
    /// Skips any other lines. It fails with the first `val` line that it cannot read, and it cannot
    /// read a recursive or an abbreviated type.
    pub fn read(text: &'t str) -> Result<Self, &'t str> {
        let mut signature = Self {
            declarations: Vec::new(),
            values: BTreeMap::new(),
        };
        let mut reader = TypeReader::default();
        for line in text.lines() {
            match line.split_once(' ') {
                Some(("type" | "and" | "exception", _)) => signature.add_declaration(line),
                Some(("val", rest)) => {
                    let (name, ty) = rest.split_once(" : ").ok_or(line)?;
                    signature
                        .values
                        .insert(name, reader.scheme(ty).ok_or(line)?);
                }
                _ => {}
            }
        }
        Ok(signature)
    }

    fn add_declaration(&mut self, line: &str) {
        let mut variables: Vec<&str> = Vec::new();
        for token in tokens(line) {
            if token == "and" {
                variables.clear();
            }
            self.declarations.push(if token.starts_with('\'') {
                format!("'{}", position_or_push(&mut variables, token))
            } else {
                without_number(token).into()
            });
        }
    }
}

fn position_or_push<'t>(known: &mut Vec<&'t str>, word: &'t str) -> usize {
    known
        .iter()
        .position(|other| *other == word)
        .unwrap_or_else(|| {
            known.push(word);
            known.len() - 1
        })
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_'./".contains(character)
}

/// Words, arrows, and single signs.
fn tokens(text: &str) -> Vec<&str> {
    let mut tokens: Vec<&str> = Vec::new();
    let mut rest: &str = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let length: usize = if is_in_word(first) {
            rest.find(|character| !is_in_word(character))
                .unwrap_or(rest.len())
        } else if rest.starts_with("->") {
            "->".len()
        } else {
            first.len_utf8()
        };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    tokens
}

/// `t/2` is one of several types called `t`.
fn without_number(word: &str) -> &str {
    word.split_once('/').map_or(word, |(name, _)| name)
}

fn type_name(word: &str) -> Option<TypeName> {
    let spelling: &str = match without_number(word) {
        "lazy_t" => TypeName::Lazy.spelling(),
        other => other,
    };
    let declared = DECLARED_TYPES.map(TypeName::Declared);
    TypeName::STANDARD
        .into_iter()
        .chain(declared)
        .find(|name| name.spelling() == spelling)
}

/// A parser of types by recursive descent.
#[derive(Default)]
struct TypeReader<'t> {
    /// What is left of the present type, in reverse.
    tokens: Vec<&'t str>,
    /// The names of the variables in the whole text. A variable's number is its position here.
    variables: Vec<&'t str>,
    /// The variables of the present type that are not weak.
    quantifiers: Vec<TypeVariable>,
}

impl<'t> TypeReader<'t> {
    fn scheme(&mut self, text: &'t str) -> Option<Scheme> {
        self.tokens = tokens(text);
        self.tokens.reverse();
        let body: Ty = self.arrow()?;
        let quantifiers: Vec<TypeVariable> = std::mem::take(&mut self.quantifiers);
        self.tokens
            .is_empty()
            .then_some(Scheme { quantifiers, body })
    }

    fn take(&mut self, sign: &str) -> bool {
        self.tokens.pop_if(|token| *token == sign).is_some()
    }

    fn take_word(&mut self) -> Option<&'t str> {
        self.tokens.pop_if(|token| token.starts_with(is_in_word))
    }

    /// `product` or `product -> arrow`
    fn arrow(&mut self) -> Option<Ty> {
        let parameter: Ty = deep(|| self.product())?;
        if !self.take("->") {
            return Some(parameter);
        }
        Some(TypeName::Arrow.of([parameter, deep(|| self.arrow())?]))
    }

    /// `application * … * application`
    fn product(&mut self) -> Option<Ty> {
        let mut components: Vec<Ty> = vec![self.application()?];
        while self.take("*") {
            components.push(self.application()?);
        }
        if components.len() == 1 {
            return components.pop();
        }
        Some(TypeName::Tuple.of(components))
    }

    /// An atom or `(arrow, …, arrow)`, and then the names of any constructors that are applied to
    /// it.
    fn application(&mut self) -> Option<Ty> {
        let mut arguments: Vec<Ty> = Vec::new();
        if self.take("(") {
            arguments.push(self.arrow()?);
            while self.take(",") {
                arguments.push(self.arrow()?);
            }
            self.take(")").then_some(())?;
        } else {
            arguments.push(self.atom()?);
        }
        while let Some(word) = self.take_word() {
            arguments = vec![type_name(word)?.of(arguments)];
        }
        let [only] = arguments.try_into().ok()?;
        Some(only)
    }

    /// A type of which nothing is known is read as a weak variable, for both are one fixed type.
    fn atom(&mut self) -> Option<Ty> {
        let word: &str = self.take_word()?;
        if let Some(name) = type_name(word) {
            return Some(Ty::constant(name));
        }
        let variable = TypeVariable(position_or_push(&mut self.variables, word) as u32);
        if word.starts_with('\'') && !word.starts_with("'_") {
            self.quantifiers.push(variable);
        }
        Some(Ty::Variable(variable))
    }
}
