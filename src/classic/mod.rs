//! The textbook algorithms, each with its trace.
