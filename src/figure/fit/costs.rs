//! What each device costs the reader. Fitting minimises the sum of these.
//!
//! The unit is arbitrary, and only the ratios matter: a reader would rather look up five named
//! contexts than follow one lifted piece, and would rather follow a piece than read premises
//! that are stacked in two rows.

pub(super) type Cost = f64;

/// A context, or a pattern's bindings, named in the legend. Papers do this all the time.
pub(super) const NAMED_CONTEXT: Cost = 2.0;

/// A type or a literal named in the legend. It is dearer, since types are what the reader came for.
pub(super) const NAMED_TYPE: Cost = 4.5;

/// A judgement with some subterm elided. It rises towards twice this as more of it is hidden.
pub(super) const ELIDED_JUDGEMENT: Cost = 3.0;

/// Each line of a judgement after its first.
pub(super) const FURTHER_LINE: Cost = 5.0;

/// The same for the root, which states the result and is worth its lines.
pub(super) const FURTHER_LINE_OF_ROOT: Cost = FURTHER_LINE / 4.0;

/// Each line's worth of text in judgements. Without it, a long context would be repeated at every
/// step whenever there is room.
pub(super) const LINE_OF_TEXT: Cost = 1.5;

/// A sub-derivation lifted out as a piece of its own.
pub(super) const LIFTED_PIECE: Cost = 10.0;

/// A side condition lifted out, which looks absurd and is a last resort.
pub(super) const LIFTED_HYPOTHESIS: Cost = 60.0;

/// Divided by the number of steps in a piece, so that two halves are cheaper than a large piece
/// and a scrap.
pub(super) const SMALL_PIECE: Cost = 14.0;

/// A piece so wide that its `𝒟₁ =` needs a line of its own above it.
pub(super) const NAME_ABOVE_PIECE: Cost = 4.0;

/// Each row of one step's premises after the first.
pub(super) const STACKED_ROW: Cost = 13.0;

/// A piece that is wider than the page. It is meant to outweigh all other costs together, so a
/// total below it means that everything fits.
pub(super) const OVERFLOW: Cost = 1e5;
