//! Turbak and Gifford's FL/R.
