//! Formulas and sentences that refer to rows of the run's tables, and are typeset later.

use crate::explain::store::Store;
use crate::explain::store::equation::Equation;
use crate::kernel::certificate::{NameId, TermId, TypeId};

/// A formula or a sentence. Build one with [`math!`] or [`words!`].
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Text {
    pub fragments: Vec<Fragment>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Fragment {
    /// Symbols, metavariables and keywords, as one writes them on a board.
    Math(&'static str),
    Words(&'static str),
    /// A metavariable with an index, such as S₁.
    Indexed {
        letter: &'static str,
        index: usize,
    },
    Number(usize),
    /// The name of a rule.
    Rule(&'static str),
    Name(NameId),
    Type(TypeId),
    Term(TermId),
    /// A part that breaks over lines only if it does not fit on one.
    Group(Text),
    /// Groups side by side. A line breaks between two rather than inside one.
    List {
        separator: Separator,
        items: Vec<Text>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Separator {
    Comma,
    /// `∧`
    And,
    Space,
}

/// A formula, with each `#` replaced by the next argument: `math!("# ⊢ # : #", context, term, ty)`.
macro_rules! math {
    ($template:expr $(, $argument:expr)* $(,)?) => {
        $crate::explain::trace::text::Text::fill(
            $template,
            $crate::explain::trace::text::Fragment::Math,
            vec![$($argument.into()),*],
        )
    };
}

/// A sentence, with each `#` replaced by the next argument: `words!("# occurs in #", left, right)`.
macro_rules! words {
    ($template:expr $(, $argument:expr)* $(,)?) => {
        $crate::explain::trace::text::Text::fill(
            $template,
            $crate::explain::trace::text::Fragment::Words,
            vec![$($argument.into()),*],
        )
    };
}

pub(crate) use {math, words};

impl Text {
    /// Says nothing, as the note of a step that needs none.
    pub const EMPTY: Self = Self {
        fragments: Vec::new(),
    };

    /// A template with an argument for each `#`. `literal` makes a fragment of what lies between.
    pub fn fill(
        template: &'static str,
        literal: fn(&'static str) -> Fragment,
        arguments: Vec<Text>,
    ) -> Self {
        let mut arguments = arguments.into_iter();
        let mut text = Self::EMPTY;
        for segment in template.split('#') {
            if !segment.is_empty() {
                text.fragments.push(literal(segment));
            }
            text.append(arguments.next().unwrap_or_default());
        }
        text
    }

    /// The items that are not empty, with `separator` between them.
    pub fn join<T: Into<Text>>(items: impl IntoIterator<Item = T>, separator: Fragment) -> Self {
        let mut text = Self::EMPTY;
        for item in items.into_iter().map(T::into) {
            if !text.is_empty() && !item.is_empty() {
                text.fragments.push(separator.clone());
            }
            text.append(item);
        }
        text
    }

    /// `a = b = c`, of the sides that are not empty.
    pub fn equalities(sides: impl IntoIterator<Item = Text>) -> Self {
        Self::join(sides, Fragment::Math(" = "))
    }

    /// The remarks that are not empty, side by side as in the note of a step.
    pub fn remarks(remarks: impl IntoIterator<Item = Text>) -> Self {
        Self::join(remarks, Fragment::Words("; "))
    }

    /// A remark with a list of variables for its `#`, or nothing if there are none.
    pub fn remark_on(remark: &'static str, variables: &[TypeId]) -> Self {
        if variables.is_empty() {
            return Self::EMPTY;
        }
        words!(remark, Self::commas(variables))
    }

    pub fn commas<T: Into<Text>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::list(Separator::Comma, items)
    }

    pub fn list<T: Into<Text>>(separator: Separator, items: impl IntoIterator<Item = T>) -> Self {
        let items: Vec<Text> = items.into_iter().map(T::into).collect();
        if items.is_empty() {
            return Self::EMPTY;
        }
        Fragment::List { separator, items }.into()
    }

    /// This text as a [`Fragment::Group`].
    pub fn grouped(self) -> Self {
        if self.is_empty() {
            return self;
        }
        Fragment::Group(self).into()
    }

    /// This text, or `other` if this one is empty.
    pub fn or(self, other: Text) -> Self {
        if self.is_empty() { other } else { self }
    }

    pub fn append(&mut self, more: Text) {
        self.fragments.extend(more.fragments);
    }

    pub fn is_empty(&self) -> bool {
        self.fragments.is_empty()
    }

    /// How many fragments it has, at any depth: about what it cost to build.
    pub fn count_fragments(&self) -> usize {
        let count = |fragment: &Fragment| match fragment {
            Fragment::Group(text) => text.count_fragments(),
            Fragment::List { items, .. } => items.iter().map(Text::count_fragments).sum(),
            _ => 1,
        };
        self.fragments.iter().map(count).sum()
    }

    /// How many names, and nodes of types and terms, it has: about how long it is in print.
    pub fn count_symbols(&self, store: &mut Store) -> usize {
        let count = |fragment: &Fragment| match fragment {
            Fragment::Type(ty) => store.type_size(*ty),
            Fragment::Term(term) => store.term_size(*term),
            Fragment::Group(text) => text.count_symbols(store),
            Fragment::List { items, .. } => {
                items.iter().map(|item| item.count_symbols(store)).sum()
            }
            Fragment::Math(_) | Fragment::Words(_) => 0,
            Fragment::Indexed { .. }
            | Fragment::Number(_)
            | Fragment::Rule(_)
            | Fragment::Name(_) => 1,
        };
        self.fragments.iter().map(count).sum()
    }
}

impl From<Fragment> for Text {
    fn from(fragment: Fragment) -> Self {
        let fragments = vec![fragment];
        Self { fragments }
    }
}

impl From<TypeId> for Text {
    fn from(ty: TypeId) -> Self {
        Fragment::Type(ty).into()
    }
}

impl From<TermId> for Text {
    fn from(term: TermId) -> Self {
        Fragment::Term(term).into()
    }
}

impl From<NameId> for Text {
    fn from(name: NameId) -> Self {
        Fragment::Name(name).into()
    }
}

impl From<usize> for Text {
    fn from(number: usize) -> Self {
        Fragment::Number(number).into()
    }
}

impl From<Equation> for Text {
    fn from(equation: Equation) -> Self {
        math!("# = #", equation.left, equation.right).grouped()
    }
}

impl<T: Clone + Into<Text>> From<&T> for Text {
    fn from(item: &T) -> Self {
        item.clone().into()
    }
}
