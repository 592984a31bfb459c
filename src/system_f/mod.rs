//! System F: its syntax, its checker, and the elaboration of ML into it.
