//! The random choices behind a program, recorded so that they can be made again, but simpler.
//!
//! Cutting a well-typed program may make it ill-typed. Cutting the choices that built it cannot:
//! the generator turns any tape into a well-typed program, and zero is always its simplest choice.

use quickcheck::Gen;

/// `Gen` picks only from slices, and its arbitrary integers favour extreme values.
const NUMBERS: [u16; 4096] = {
    let (mut numbers, mut n) = ([0; 4096], 0);
    while n < numbers.len() {
        numbers[n] = n as u16;
        n += 1;
    }
    numbers
};

/// A number below `end`, or 0.
pub(crate) fn below(random: &mut Gen, end: usize) -> usize {
    if end > NUMBERS.len() {
        let high: usize = below(random, end.div_ceil(NUMBERS.len()));
        return (high * NUMBERS.len() + below(random, NUMBERS.len())) % end;
    }
    random.choose(&NUMBERS[..end]).map_or(0, |n| *n as usize)
}

pub(crate) fn one_of<T: Copy>(random: &mut Gen, items: &[T]) -> T {
    items[below(random, items.len())]
}

/// The choices made for one term, and the tapes of its subterms.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tape {
    draws: Vec<usize>,
    nested: Vec<Tape>,
}

impl Tape {
    fn descendants(&self) -> Vec<&Tape> {
        let each = self.nested.iter();
        each.flat_map(|tape| [vec![tape], tape.descendants()].concat())
            .collect()
    }

    /// Tapes with one subterm or one choice made simpler.
    pub fn shrinks(&self) -> Box<dyn Iterator<Item = Tape>> {
        let mut simpler: Vec<Tape> = vec![Tape::default()];
        simpler.extend(self.descendants().into_iter().cloned());
        for position in 0..self.nested.len() {
            simpler.push(self.changed(|tape| drop(tape.nested.remove(position))));
        }
        for (position, draw) in self.draws.iter().enumerate() {
            let lower = (0..*draw).take(3);
            simpler.extend(lower.map(|draw| self.changed(|tape| tape.draws[position] = draw)));
        }
        let own: Tape = self.clone();
        let inner = (0..self.nested.len()).flat_map(move |position| {
            let own: Tape = own.clone();
            let shrinks = own.nested[position].shrinks();
            shrinks.map(move |new| own.changed(|tape| tape.nested[position] = new))
        });
        Box::new(simpler.into_iter().chain(inner))
    }

    fn changed(&self, change: impl FnOnce(&mut Tape)) -> Tape {
        let mut copy: Tape = self.clone();
        change(&mut copy);
        copy
    }
}

/// The tape being recorded for one term, and what is left of the one being played.
#[derive(Default)]
pub(crate) struct Frame<'c> {
    recorded: Tape,
    draws: &'c [usize],
    nested: &'c [Tape],
}

/// A source of choices: quickcheck's generator, or a tape.
pub(crate) struct Choices<'c> {
    random: Option<&'c mut Gen>,
    frame: Frame<'c>,
}

impl<'c> Frame<'c> {
    fn playing(tape: &'c Tape) -> Self {
        let (draws, nested) = (&tape.draws[..], &tape.nested[..]);
        let recorded = Tape::default();
        Self {
            recorded,
            draws,
            nested,
        }
    }
}

impl<'c> Choices<'c> {
    pub fn random(random: &'c mut Gen) -> Self {
        let (random, frame) = (Some(random), Frame::default());
        Self { random, frame }
    }

    pub fn replay(tape: &'c Tape) -> Self {
        let (random, frame) = (None, Frame::playing(tape));
        Self { random, frame }
    }

    pub fn tape(self) -> Tape {
        self.frame.recorded
    }

    /// Starts the tape of a subterm, and returns the frame to give back to `leave`.
    pub fn enter(&mut self) -> Frame<'c> {
        let next: Option<&Tape> = self.frame.nested.split_off_first();
        std::mem::replace(
            &mut self.frame,
            next.map(Frame::playing).unwrap_or_default(),
        )
    }

    /// An attempt that came to nothing is not kept.
    pub fn leave(&mut self, outer: Frame<'c>, keep: bool) {
        let inner: Frame = std::mem::replace(&mut self.frame, outer);
        (self.frame.recorded.nested).extend(keep.then_some(inner.recorded));
    }

    /// Records a new choice, or the next one on the tape after `fit` has made it a possible one.
    fn draw(&mut self, new: impl FnOnce(&mut Gen) -> usize, fit: impl Fn(usize) -> usize) -> usize {
        let draw: usize = match &mut self.random {
            Some(random) => new(random),
            None => fit(self.frame.draws.split_off_first().copied().unwrap_or(0)),
        };
        self.frame.recorded.draws.push(draw);
        draw
    }

    pub fn below(&mut self, end: usize) -> usize {
        self.draw(|random| below(random, end), |old| old % end.max(1))
    }

    /// A position, as likely as its weight.
    pub fn weighted(&mut self, weights: &[usize]) -> usize {
        let new = |random: &mut Gen| {
            let mut point: usize = below(random, weights.iter().sum());
            let passed = |weight: &usize| point.checked_sub(*weight).map(|p| point = p).is_none();
            weights.iter().position(passed).unwrap_or(0)
        };
        self.draw(new, |old| match weights.get(old) {
            Some(1..) => old,
            _ => weights.iter().position(|weight| *weight > 0).unwrap_or(0),
        })
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.weighted(&[100 - percent, percent]) == 1
    }

    pub fn pick<'i, T>(&mut self, items: &'i [T]) -> Option<&'i T> {
        items.get(self.below(items.len()))
    }

    /// As `pick`, with a leaning to the first items.
    pub fn pick_early<'i, T>(&mut self, items: &'i [T]) -> Option<&'i T> {
        let new = |random: &mut Gen| below(random, items.len()).min(below(random, items.len()));
        items.get(self.draw(new, |old| old % items.len().max(1)))
    }

    /// Records a decision that follows from the size left, which a replay does not know.
    pub fn decide(&mut self, decision: bool) -> bool {
        self.draw(|_| decision.into(), |old| old.min(1)) == 1
    }

    /// Takes a share of `size` for the first of `parts` parts. Only `decide` may depend on it.
    pub fn share(&mut self, size: &mut usize, parts: usize) -> usize {
        let share: usize = match (&mut self.random, parts) {
            (Some(random), 2..) => below(random, *size / parts * 2 + 2).min(*size),
            _ => *size,
        };
        *size -= share;
        share
    }
}
