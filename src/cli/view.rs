//! The options that choose how a figure looks and where it goes.
