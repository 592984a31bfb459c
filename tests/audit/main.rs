//! `typeproof verify` on forgeries: certificates and outlines that the kernel accepts, and that are
//! arranged to print as more than they prove.

#[path = "../common/mod.rs"]
mod common;

mod annotations;
mod assumptions;
mod declarations;
mod forgery;
mod system;
mod system_f;
