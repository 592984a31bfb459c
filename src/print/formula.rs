//! Formulas: lines of tokens that share their parts.
//!
//! A formula refers only to earlier formulas, so a type that is a DAG stays one, and a term is
//! stored once however many judgements show it. Nothing here knows an output format.

/// A row of [`Formulas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Formula(u32);

impl Formula {
    pub fn row(self) -> usize {
        self.0 as usize
    }
}

/// What a formula is, which decides how it may be shortened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sort {
    /// May be named Γᵢ.
    Context,
    /// What a pattern binds. May be named Δᵢ.
    Bindings,
    /// May be named σᵢ.
    Scheme,
    /// May be named τᵢ.
    Type,
    /// May be elided.
    Term,
    /// Is always shown.
    Plain,
}

/// What a token is, which decides its font and the space around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Keyword,
    /// A variable or a field of the program.
    Variable,
    /// A constructor, or a value of the prelude.
    Constant,
    TypeName,
    TypeVariable,
    Number,
    /// A string, a character, or other text to show as it was typed.
    Verbatim,
    /// A letter of the mathematics, with its subscript: `Γ₁`, `e′`, `𝒟₂`.
    Letter,
    /// A word of running text.
    Prose,
    /// The name of a rule.
    Rule,
    Symbol,
    Relation,
    Binary,
    Punctuation,
}

/// How wide a space is in mathematics. In plain text each is one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gap {
    /// A neighbouring operator brings its own space.
    Implied,
    /// After a binder's dot, or a comma.
    Thin,
    /// Between a function and its argument.
    Apply,
    Word,
}

/// What a formula is built from.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Piece<'a> {
    Atom(Kind, &'a str),
    /// A space at which the line never breaks.
    Space,
    /// A space that breaks if the group around it does not fit. Each formula is a group.
    Line,
    /// As `Line`, with the next line alone indented.
    Indented,
    /// A space that breaks only if the next word does not fit.
    Soft,
    /// Begins a group whose later lines are indented by so many columns.
    Open(u8),
    Close,
    Part(Formula),
    /// A part in parentheses, which it loses if it is named.
    Enclosed(Formula),
}

/// A piece as it is stored: text is a range of one string, and each space knows its width.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stored {
    Atom(Kind, u32, u32),
    Space(Gap),
    /// With the columns by which it indents the next line.
    Line(Gap, u8),
    Soft(Gap),
    Open(u8),
    Close,
    Part(Formula, bool),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Formulas {
    text: String,
    pieces: Vec<Stored>,
    /// Each formula's sort, and the end of its pieces.
    rows: Vec<(Sort, u32)>,
}

impl Formulas {
    pub fn add(&mut self, sort: Sort, pieces: &[Piece]) -> Formula {
        for (i, piece) in pieces.iter().enumerate() {
            let gap = || gap(shown(pieces[..i].iter().rev()), shown(&pieces[i + 1..]));
            self.pieces.push(match *piece {
                Piece::Atom(kind, text) => {
                    let start = self.text.len() as u32;
                    self.text.push_str(text);
                    Stored::Atom(kind, start, self.text.len() as u32)
                }
                Piece::Space => Stored::Space(gap()),
                Piece::Line => Stored::Line(gap(), 0),
                Piece::Indented => Stored::Line(gap(), 2),
                Piece::Soft => Stored::Soft(gap()),
                Piece::Open(indent) => Stored::Open(indent),
                Piece::Close => Stored::Close,
                Piece::Part(part) => Stored::Part(part, false),
                Piece::Enclosed(part) => Stored::Part(part, true),
            });
        }
        self.close(sort)
    }

    pub fn atom(&mut self, kind: Kind, text: &str) -> Formula {
        self.add(Sort::Plain, &[Piece::Atom(kind, text)])
    }

    /// `items` with a comma, or any other punctuation, between them.
    pub fn separated(&mut self, items: &[Formula], separator: &str) -> Formula {
        let items = items.iter().copied().map(Piece::Part);
        self.add(
            Sort::Plain,
            &joined(items, &[punctuation(separator), Piece::Soft]),
        )
    }

    /// A copy of the body of a binder, in which no part that mentions one of `bound` can be named:
    /// the legend would take the variable out of its scope. A body too large to copy is left as it is.
    pub fn unnamed(&mut self, body: Formula, bound: &[Formula]) -> Formula {
        let mut budget: usize = 100;
        self.copy_around(body, bound, &mut budget).unwrap_or(body)
    }

    fn copy_around(
        &mut self,
        formula: Formula,
        bound: &[Formula],
        budget: &mut usize,
    ) -> Option<Formula> {
        *budget = budget.checked_sub(1)?;
        let mut pieces: Vec<Stored> = self.pieces(formula).to_vec();
        let mut mentions: bool = false;
        for piece in &mut pieces {
            if let Stored::Part(part, _) = piece {
                let copy = self.copy_around(*part, bound, budget)?;
                mentions |= copy != *part || bound.contains(part);
                *part = copy;
            }
        }
        if !mentions {
            return Some(formula);
        }
        self.pieces.extend(pieces);
        Some(self.close(Sort::Plain))
    }

    /// Ends a formula whose pieces have been stored.
    fn close(&mut self, sort: Sort) -> Formula {
        self.rows.push((sort, self.pieces.len() as u32));
        Formula(self.rows.len() as u32 - 1)
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Every formula, each after its parts.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = Formula> + use<> {
        (0..self.rows.len() as u32).map(Formula)
    }

    pub fn sort(&self, formula: Formula) -> Sort {
        self.rows[formula.row()].0
    }

    pub fn parts(&self, formula: Formula) -> impl Iterator<Item = Formula> {
        self.pieces(formula).iter().filter_map(|piece| match piece {
            Stored::Part(part, _) => Some(*part),
            _ => None,
        })
    }

    /// By formula, how many times `roots` and the formulas that they reach mention it.
    pub fn uses(&self, roots: impl IntoIterator<Item = Formula>) -> Vec<u32> {
        let mut uses: Vec<u32> = vec![0; self.len()];
        roots.into_iter().for_each(|root| uses[root.row()] += 1);
        for formula in self.all().rev() {
            if uses[formula.row()] > 0 {
                self.parts(formula).for_each(|part| uses[part.row()] += 1);
            }
        }
        uses
    }

    /// The letters of the mathematics that any formula holds.
    pub fn letters(&self) -> impl Iterator<Item = &str> {
        self.pieces.iter().filter_map(|piece| match *piece {
            Stored::Atom(Kind::Letter | Kind::TypeVariable, start, end) => {
                Some(self.slice(start, end))
            }
            _ => None,
        })
    }

    pub(super) fn pieces(&self, formula: Formula) -> &[Stored] {
        let before = formula.row().checked_sub(1);
        let start = before.map_or(0, |row| self.rows[row].1);
        &self.pieces[start as usize..self.rows[formula.row()].1 as usize]
    }

    pub(super) fn slice(&self, start: u32, end: u32) -> &str {
        &self.text[start as usize..end as usize]
    }
}

/// The first thing that `pieces` show, if it is an atom.
fn shown<'a>(pieces: impl IntoIterator<Item = &'a Piece<'a>>) -> Option<(Kind, &'a str)> {
    let mut pieces = pieces.into_iter();
    match pieces.find(|piece| !matches!(piece, Piece::Open(_) | Piece::Close))? {
        Piece::Atom(kind, text) => Some((*kind, text)),
        _ => None,
    }
}

fn gap(before: Option<(Kind, &str)>, after: Option<(Kind, &str)>) -> Gap {
    use Kind::*;
    match (before, after) {
        (Some((Prose, _)), _) | (_, Some((Prose, _))) => Gap::Word,
        (Some((Verbatim, _)), Some((Verbatim, _))) => Gap::Word,
        (Some((Punctuation, _)), _) => Gap::Thin,
        (Some((Relation | Binary, _)), _) | (_, Some((Relation | Binary, _))) => Gap::Implied,
        (Some((Keyword, _)), _) | (_, Some((Keyword, _))) => Gap::Word,
        (Some((Symbol, ".")), _) => Gap::Thin,
        _ => Gap::Apply,
    }
}

/// `items` with `separator` between each two.
pub(crate) fn joined<'a>(
    items: impl IntoIterator<Item = Piece<'a>>,
    separator: &[Piece<'a>],
) -> Vec<Piece<'a>> {
    let each = items
        .into_iter()
        .flat_map(|item| separator.iter().copied().chain([item]));
    each.skip(separator.len()).collect()
}

pub(crate) const fn keyword(word: &str) -> Piece<'_> {
    Piece::Atom(Kind::Keyword, word)
}

pub(crate) const fn symbol(text: &str) -> Piece<'_> {
    Piece::Atom(Kind::Symbol, text)
}

pub(crate) const fn relation(text: &str) -> Piece<'_> {
    Piece::Atom(Kind::Relation, text)
}

pub(crate) const fn punctuation(text: &str) -> Piece<'_> {
    Piece::Atom(Kind::Punctuation, text)
}

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉ᵢⱼₖₘₙ";
const SUBSCRIPTED: &str = "0123456789ijkmn";

fn translate(c: char, from: &str, to: &str) -> Option<char> {
    to.chars().nth(from.chars().position(|other| other == c)?)
}

/// `letter` with a number below the line, as in `Γ₁₂`.
pub(crate) fn indexed(letter: &str, index: impl std::fmt::Display) -> String {
    let digits = index.to_string();
    let lowered = (digits.chars()).map(|c| translate(c, SUBSCRIPTED, SUBSCRIPTS).unwrap_or(c));
    letter.chars().chain(lowered).collect()
}

/// The character that `c` is the subscript form of.
pub(crate) fn subscript(c: char) -> Option<char> {
    (!c.is_ascii()).then(|| translate(c, SUBSCRIPTS, SUBSCRIPTED))?
}
