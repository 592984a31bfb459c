//! The random choices behind a program, recorded so that they can be made again, but simpler.
//!
//! Cutting a well-typed program may make it ill-typed. Cutting the choices that built it cannot:
//! the generator turns any recording into a well-typed program, and zero is its simplest choice.

use super::random;
use quickcheck::Gen;

/// The choices that were made for one expression, and the recordings of those inside it.
#[derive(Clone, Debug, Default)]
pub(super) struct Recording {
    choices: Vec<usize>,
    nested: Vec<Recording>,
}

/// How many lower values are tried for each choice.
const LOWER_VALUES: usize = 3;

impl Recording {
    /// Recordings in which one expression or one choice is simpler, the biggest changes first.
    pub fn shrinks(&self) -> Box<dyn Iterator<Item = Recording>> {
        let mut simpler: Vec<Recording> = vec![Recording::default()];
        self.collect_descendants(&mut simpler);
        for position in 0..self.nested.len() {
            let mut copy: Recording = self.clone();
            copy.nested.remove(position);
            simpler.push(copy);
        }
        for (position, choice) in self.choices.iter().enumerate() {
            for lower in 0..LOWER_VALUES.min(*choice) {
                let mut copy: Recording = self.clone();
                copy.choices[position] = lower;
                simpler.push(copy);
            }
        }
        let whole: Recording = self.clone();
        let inner = (0..self.nested.len()).flat_map(move |position| whole.shrinks_inside(position));
        Box::new(simpler.into_iter().chain(inner))
    }

    fn shrinks_inside(&self, position: usize) -> impl Iterator<Item = Recording> + use<> {
        let whole: Recording = self.clone();
        self.nested[position].shrinks().map(move |simpler| {
            let mut copy: Recording = whole.clone();
            copy.nested[position] = simpler;
            copy
        })
    }

    fn collect_descendants(&self, descendants: &mut Vec<Recording>) {
        for inner in &self.nested {
            descendants.push(inner.clone());
            inner.collect_descendants(descendants);
        }
    }
}

/// The state of one expression's choices.
#[derive(Default)]
struct Frame<'c> {
    made: Recording,
    /// What is left of the recording that is being replayed.
    choices_left: &'c [usize],
    nested_left: &'c [Recording],
}

impl<'c> Frame<'c> {
    fn replaying(recording: &'c Recording) -> Self {
        Self {
            made: Recording::default(),
            choices_left: &recording.choices,
            nested_left: &recording.nested,
        }
    }
}

/// A source of choices, which records those that it makes.
pub(super) struct Choices<'c> {
    /// With none, the choices are replayed.
    random: Option<&'c mut Gen>,
    frame: Frame<'c>,
    /// The frames of the enclosing expressions, the outermost first.
    outer: Vec<Frame<'c>>,
}

impl<'c> Choices<'c> {
    pub fn random(random: &'c mut Gen) -> Self {
        Self {
            random: Some(random),
            frame: Frame::default(),
            outer: Vec::new(),
        }
    }

    /// Makes the recorded choices as far as they are possible, and then the simplest ones.
    pub fn replay(recording: &'c Recording) -> Self {
        Self {
            random: None,
            frame: Frame::replaying(recording),
            outer: Vec::new(),
        }
    }

    pub fn into_recording(self) -> Recording {
        self.frame.made
    }

    /// Begins the choices of an inner expression. They are recorded apart, so that simplifying
    /// them does not shift the choices of the expressions that follow.
    pub fn enter(&mut self) {
        let recorded: Option<&Recording> = self.frame.nested_left.split_off_first();
        let inner: Frame = recorded.map(Frame::replaying).unwrap_or_default();
        self.outer.push(std::mem::replace(&mut self.frame, inner));
    }

    /// Ends an inner expression that was built.
    pub fn commit(&mut self) {
        let inner: Recording = std::mem::take(&mut self.frame.made);
        self.abandon();
        self.frame.made.nested.push(inner);
    }

    /// Ends an attempt that came to nothing, and leaves it out of the recording.
    pub fn abandon(&mut self) {
        self.frame = self.outer.pop().unwrap_or_default();
    }

    /// Makes a `fresh` choice, or replays the next one after `adapt` has made it a possible one.
    fn next(
        &mut self,
        fresh: impl FnOnce(&mut Gen) -> usize,
        adapt: impl FnOnce(usize) -> usize,
    ) -> usize {
        let choice: usize = match &mut self.random {
            Some(random) => fresh(random),
            None => adapt(
                self.frame
                    .choices_left
                    .split_off_first()
                    .copied()
                    .unwrap_or(0),
            ),
        };
        self.frame.made.choices.push(choice);
        choice
    }

    /// A number below `end`, or 0 if there is none.
    pub fn below(&mut self, end: usize) -> usize {
        self.next(
            |random| random::below(random, end),
            |recorded| recorded % end.max(1),
        )
    }

    /// A position, each as likely as its weight. It is 0 if every weight is.
    pub fn weighted(&mut self, weights: &[usize]) -> usize {
        let adapt = |recorded: usize| match weights.get(recorded) {
            Some(1..) => recorded,
            _ => weights.iter().position(|weight| *weight > 0).unwrap_or(0),
        };
        self.next(|random| random::weighted(random, weights), adapt)
    }

    /// One of the alternatives, each given with its weight. The simplest should come first.
    pub fn choose<T: Copy, const N: usize>(&mut self, alternatives: [(T, usize); N]) -> T {
        let position: usize = self.weighted(&alternatives.map(|(_, weight)| weight));
        let (chosen, _) = alternatives[position];
        chosen
    }

    /// True in `percent` calls out of a hundred. False is the simpler answer.
    pub fn chance(&mut self, percent: usize) -> bool {
        self.choose([(false, 100 - percent), (true, percent)])
    }

    /// One of the items, if there are any.
    pub fn pick<'i, T>(&mut self, items: &'i [T]) -> Option<&'i T> {
        items.get(self.below(items.len()))
    }

    /// As `pick`, with a leaning to the first items.
    pub fn pick_early<'i, T>(&mut self, items: &'i [T]) -> Option<&'i T> {
        let end: usize = items.len();
        let fresh = |random: &mut Gen| random::below(random, end).min(random::below(random, end));
        items.get(self.next(fresh, |recorded| recorded % end.max(1)))
    }

    /// Records a decision that depends on the size that is left, which a replay does not know.
    pub fn decide(&mut self, decision: impl FnOnce() -> bool) -> bool {
        self.next(|_| usize::from(decision()), |recorded| recorded.min(1)) == 1
    }

    /// Takes from `size` a share for the first of `parts` parts. The share is not recorded, so
    /// only [`decide`](Self::decide) may depend on it.
    pub fn share(&mut self, size: &mut usize, parts: usize) -> usize {
        let share: usize = match &mut self.random {
            Some(random) if parts > 1 => random::below(random, *size / parts * 2 + 2).min(*size),
            _ => *size,
        };
        *size -= share;
        share
    }
}

/// The weight of an alternative that is possible only under a condition.
pub(super) fn only_if(condition: bool, weight: usize) -> usize {
    if condition { weight } else { 0 }
}
