//! Smaller programs like a given one: valid, shorter as text, and within the same features.
//!
//! This file proposes changes to a whole program, and keeps the proposals that qualify.
//! `replacements` proposes them for one part, with the help of `removals`; `declarations` cuts a
//! declaration together with its uses; `dead_code` makes the cuts that keep a program well typed;
//! and `names` tidies up at the end.

mod dead_code;
mod declarations;
mod names;
pub(super) mod removals;
mod replacements;

use super::features::Features;
use super::program::parts::{Part, PartMut, Site};
use super::program::{Expr, Pattern, Program};
use removals::without_each;
use std::rc::Rc;

/// With more wrappers than this, there are too many ways to take off three.
const MOST_WRAPPERS: usize = 12;

impl Program {
    /// Shorter programs, the biggest cuts first. They are made as they are asked for, since the
    /// first that still shows a fault is usually an early one.
    pub fn shrinks(&self, features: Features) -> impl Iterator<Item = Program> + use<> {
        let program: Rc<Program> = Rc::new(self.clone());
        let paths: Vec<Vec<usize>> = self.sites().into_iter().map(|site| site.path).collect();
        let with_one_part_replaced = paths.into_iter().flat_map({
            let program: Rc<Program> = Rc::clone(&program);
            move |path| replacements::at(Rc::clone(&program), path, features)
        });
        let unwrapped = std::iter::once_with(move || program.unwrappings()).flatten();
        let length: usize = self.length();
        self.subexpressions_as_programs()
            .into_iter()
            .chain(self.phrase_cuts())
            .chain(with_one_part_replaced)
            .chain(declarations::cuts(self))
            .chain(unwrapped)
            .filter_map(move |candidate| candidate.if_valid_and_shorter_than(length))
    }

    fn if_valid_and_shorter_than(self, length: usize) -> Option<Program> {
        if !self.is_valid() {
            return None;
        }
        if self.length() < length {
            return Some(self);
        }
        // A change that saves nothing itself may leave a declaration unused.
        Some(self.without_unused_declarations()).filter(|program| program.length() < length)
    }

    /// Each closed expression as a program of its own, the shortest first.
    pub fn subexpressions_as_programs(&self) -> Vec<Program> {
        let mut programs: Vec<Program> = Part::Program(self)
            .descendants()
            .filter_map(Part::as_expr)
            .map(|expr| Program::of_expression(self.declarations.clone(), expr.clone()))
            .filter(Program::is_valid)
            .collect();
        programs.sort_by_cached_key(Program::length);
        programs
    }

    /// The program without one declaration or phrase, or with one phrase inlined.
    fn phrase_cuts(&self) -> Vec<Program> {
        let mut programs: Vec<Program> = Vec::new();
        for declarations in without_each(&self.declarations) {
            let phrases = self.phrases.clone();
            programs.push(Program {
                declarations,
                phrases,
            });
        }
        for phrases in without_each(&self.phrases) {
            let declarations = self.declarations.clone();
            programs.push(Program {
                declarations,
                phrases,
            });
        }
        programs.extend((0..self.phrases.len()).filter_map(|position| self.inlining(position)));
        programs
    }

    /// The program with the value of one phrase put in place of its name.
    fn inlining(&self, position: usize) -> Option<Program> {
        let [definition] = &self.phrases[position].items[..] else {
            return None;
        };
        let Pattern::Variable(name) = definition.pattern else {
            return None;
        };
        let mut program: Program = self.clone();
        program.phrases.remove(position);
        for later in &mut program.phrases[position..] {
            PartMut::Definitions(later).substitute(name, &definition.value);
        }
        Some(program)
    }

    /// The program with two or three wrappers taken off at once. A `ref` or a list around a value
    /// can only go together with what takes the value out again.
    fn unwrappings(&self) -> Vec<Program> {
        let mut wrappers: Vec<Site> = self.sites();
        wrappers.retain(|site| site.part.as_expr().is_some_and(is_wrapper));
        if wrappers.len() > MOST_WRAPPERS {
            return Vec::new();
        }
        // Later sites go first, which leaves the paths to the earlier ones as they are.
        let mut programs: Vec<Program> = Vec::new();
        for (count_before_first, first) in wrappers.iter().enumerate() {
            for (count_before_second, second) in wrappers[..count_before_first].iter().enumerate() {
                let without_two: Program = self.unwrapped(first).unwrapped(second);
                let thirds = wrappers[..count_before_second].iter();
                programs.extend(thirds.map(|third| without_two.unwrapped(third)));
                programs.push(without_two);
            }
        }
        programs
    }

    /// A copy in which the wrapper at this site gives way to its last child.
    fn unwrapped(&self, site: &Site) -> Program {
        let wrapper: Part = Part::Program(self).at(&site.path);
        self.with(&site.path, wrapper.children().pop().unwrap_or(wrapper))
    }
}

/// Whether an expression only puts something around its last child, or takes something off it.
fn is_wrapper(expr: &Expr) -> bool {
    match expr {
        Expr::Apply { function, .. } => Part::Expr(function).children().is_empty(),
        Expr::List(items)
        | Expr::Array(items)
        | Expr::Construct {
            arguments: items, ..
        } => items.len() == 1,
        Expr::Lambda { .. }
        | Expr::Negate(_)
        | Expr::Dereference(_)
        | Expr::Assert(_)
        | Expr::Lazy(_) => true,
        _ => false,
    }
}
