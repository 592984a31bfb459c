//! The parser that pest makes of the grammar, and the record that it leaves of a parse.

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/ml.pest"]
#[grammar = "../grammar/ml_tokens.pest"]
pub(super) struct Grammar;

/// A place where a rule that matched begins or ends.
#[derive(Clone, Copy)]
pub(super) struct Boundary {
    /// The index of the token that follows it.
    pub position: usize,
    /// The rule that begins. None if one ends.
    pub begins: Option<Rule>,
}

/// The boundaries of a parse, in order.
pub(super) struct Boundaries<'c> {
    events: pest::iterators::Tokens<'c, Rule>,
    /// The index of the token at which the parse began.
    start: usize,
}

impl<'c> Boundaries<'c> {
    pub fn new(pairs: pest::iterators::Pairs<'c, Rule>, start: usize) -> Self {
        let events = pairs.tokens();
        Self { events, start }
    }

    /// The position of the last boundary, if there is any.
    pub fn end(&self) -> Option<usize> {
        let last = self.events.clone().next_back()?;
        Some(self.boundary(&last).position)
    }

    fn boundary(&self, event: &pest::Token<Rule>) -> Boundary {
        let (place, begins) = match event {
            pest::Token::Start { rule, pos } => (pos, Some(*rule)),
            pest::Token::End { pos, .. } => (pos, None),
        };
        Boundary {
            position: self.start + place.pos(),
            begins,
        }
    }
}

impl Iterator for Boundaries<'_> {
    type Item = Boundary;

    fn next(&mut self) -> Option<Boundary> {
        let event = self.events.next()?;
        Some(self.boundary(&event))
    }
}
