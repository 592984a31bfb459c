//! One tree of judgements for every format.
