//! Random programs and the properties that they must have.
