//! Types and terms as text.
