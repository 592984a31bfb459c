//! The cuts that leave a well-typed program well typed.

use crate::generate::program::parts::{Part, Site};
use crate::generate::program::{Expr, Program};

impl Program {
    /// The program without one thing that nothing uses. What is left has the types that it had,
    /// or more general ones.
    pub fn without_dead_code(&self) -> Vec<Program> {
        let mut programs: Vec<Program> = Vec::new();
        for position in 0..self.declarations.len() {
            let mut shorter: Program = self.clone();
            shorter.declarations.remove(position);
            programs.push(shorter);
        }
        for position in 0..self.phrases.len() {
            if !self.is_phrase_used(position) {
                let mut shorter: Program = self.clone();
                shorter.phrases.remove(position);
                programs.push(shorter);
            }
        }
        for Site { path, part } in self.sites() {
            if let Some(live) = part.as_expr().and_then(live_part) {
                programs.push(self.with(&path, Part::Expr(live)));
            }
        }
        programs.retain(Program::is_valid);
        programs
    }

    /// Validity alone would not tell: without the phrase, its names may mean earlier ones.
    fn is_phrase_used(&self, position: usize) -> bool {
        let later = Program {
            declarations: Vec::new(),
            phrases: self.phrases[position + 1..].to_vec(),
        };
        Part::Program(&later).uses_any(&self.phrases[position].bound_variables())
    }
}

/// The part that gives an expression its type, if that part needs nothing of the rest.
fn live_part(expr: &Expr) -> Option<&Expr> {
    match expr {
        Expr::Sequence { second, .. } => Some(second),
        Expr::Let { definitions, body }
            if !Part::Expr(body).uses_any(&definitions.bound_variables()) =>
        {
            Some(body)
        }
        _ => None,
    }
}
