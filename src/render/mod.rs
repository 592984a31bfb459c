//! Figures and certificates as documents.
