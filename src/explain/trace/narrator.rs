//! Adds to the trace: headings, steps, nested calls, trees and named contexts, all within limits.

use super::elision;
use super::letters::Letters;
use super::record::{Entry, StepKind, Trace, TraceStep, TreeNode, TreeNodeId};
use super::text::{Fragment, Text, math, words};
use crate::base::error::Error;
use crate::base::limits;
use crate::explain::source::binders::LetGroup;
use crate::explain::store::Store;
use crate::ir::substitution::Substitution;
use crate::kernel::certificate::{Binding, ContextId, TermId, TypeId};
use std::mem::take;

/// How many symbols an average step may have, when a trace has all the steps allowed.
const SYMBOLS_A_STEP: usize = 100;

/// In symbols, the longest context that a tree writes out rather than names.
const LONGEST_UNNAMED_CONTEXT: usize = 4;

/// Borrows the parts of a run that it takes to write. Each method that adds to the trace fails if
/// that passes a limit.
pub(crate) struct Narrator<'r> {
    pub trace: &'r mut Trace,
    pub store: &'r mut Store,
    pub letters: &'r Letters,
}

/// How a formula refers to a context.
struct ContextName {
    name: Text,
    /// What the name stands for, if this is its first use.
    definition: Option<Text>,
}

// Headings and steps.
impl Narrator<'_> {
    /// The first heading of a phrase, which also says what the phrase defines.
    pub fn title(&mut self, title: &'static str, phrase: TermId) -> Result<(), Error> {
        let heading: Text = match LetGroup::of_phrase(&self.store.tables, phrase) {
            Some(group) => words!("# for #", words!(title), Text::commas(group.patterns())),
            None => words!(title),
        };
        self.heading(heading)
    }

    pub fn heading(&mut self, heading: Text) -> Result<(), Error> {
        self.admit(&[&heading])?;
        self.keep(Entry::Heading(heading));
        Ok(())
    }

    pub fn paragraph(&mut self, paragraph: Text) -> Result<(), Error> {
        self.admit(&[&paragraph])?;
        self.keep(Entry::Paragraph(paragraph));
        Ok(())
    }

    /// A step. Its note also announces the variables made since the last one.
    pub fn step(&mut self, formula: Text, note: Text) -> Result<(), Error> {
        self.add_step(formula, note, StepKind::Ordinary)
    }

    /// More of the last step.
    pub fn continuation(&mut self, formula: Text, note: Text) -> Result<(), Error> {
        self.add_step(formula, note, StepKind::Continuation)
    }

    /// More of the last step, further in by `indent` levels.
    pub fn indented_continuation(&mut self, indent: usize, formula: Text) -> Result<(), Error> {
        self.trace.depth += indent;
        self.continuation(formula, Text::EMPTY)?;
        self.trace.depth -= indent;
        Ok(())
    }

    /// The step at which the algorithm fails.
    pub fn failure(&mut self, formula: Text, reason: Text) -> Result<(), Error> {
        self.add_step(formula, reason, StepKind::Failure)
    }

    /// Adds a remark to the note of the last step.
    pub fn annotate(&mut self, remark: Text) {
        if let Some(Entry::Step(last)) = self.trace.entries.last_mut() {
            last.note = Text::remarks([take(&mut last.note), remark]);
        }
    }

    /// Shows the outcome of unification, and returns its name.
    pub fn unifier(&mut self, unifier: &Substitution) -> Result<Text, Error> {
        let name: Text = math!(self.letters.substitution);
        let formula = math!("# = #", &name, self.letters.write(unifier));
        self.step(formula, words!("the unifier"))?;
        Ok(name)
    }

    /// The next unused name with this letter, such as S₃.
    pub fn new_name(&mut self, letter: &'static str) -> Fragment {
        let index: &mut usize = self.trace.last_indices.entry(letter).or_default();
        // A name that nobody sees must not leave a gap in the numbering.
        if self.trace.is_recording {
            *index += 1;
        }
        Fragment::Indexed {
            letter,
            index: *index,
        }
    }

    fn add_step(&mut self, formula: Text, mut note: Text, kind: StepKind) -> Result<(), Error> {
        if self.trace.is_recording {
            let fresh: Vec<TypeId> = self.store.take_fresh();
            note = Text::remarks([Text::remark_on("# fresh", &fresh), note]);
            self.trace.length += 1;
        }
        self.admit(&[&formula, &note])?;
        self.keep(Entry::Step(TraceStep {
            depth: self.trace.depth,
            formula,
            note,
            kind,
        }));
        Ok(())
    }

    fn keep(&mut self, entry: Entry) {
        if self.trace.is_recording {
            self.trace.entries.push(entry);
        }
    }

    /// Everything that is said passes through here, so this is where a runaway is stopped.
    fn admit(&mut self, texts: &[&Text]) -> Result<(), Error> {
        let fragments: usize = texts.iter().map(|text| text.count_fragments()).sum();
        self.store.budget.charge(fragments)?;
        if !self.trace.is_recording {
            return Ok(());
        }
        let symbols: usize = texts
            .iter()
            .map(|text| text.count_symbols(self.store))
            .sum();
        self.trace.symbols += symbols;
        let limit: usize = self.store.budget.limits.steps;
        let excess: &str = if symbols > limit {
            "the number of symbols in one step of the trace"
        } else if self.trace.length > limit {
            "the length of the trace"
        } else if self.trace.symbols / SYMBOLS_A_STEP > limit {
            "the size of the trace"
        } else {
            return Ok(());
        };
        Err(limits::passed("steps", limit, excess)
            .note("`typeproof infer` types large programs, without showing its steps"))
    }
}

// Calls, whose steps are indented under them.
impl Narrator<'_> {
    /// A term as the call that is about to start writes it: in full only if that is the outermost.
    pub fn term_in_call(&mut self, term: TermId) -> TermId {
        if self.trace.depth == 0 {
            return term;
        }
        self.shortened(term)
    }

    /// A term with `…` for its long parts, if it is long.
    pub fn shortened(&mut self, term: TermId) -> TermId {
        if !self.trace.is_recording {
            return term;
        }
        elision::shortened(self.store, term)
    }

    /// Starts a call. The steps up to [`Narrator::leave`] are its own.
    pub fn enter(&mut self, call: Text, note: Text) -> Result<(), Error> {
        self.step(call, note)?;
        self.trace.depth += 1;
        Ok(())
    }

    /// Ends a call with its result, on a row of its own only if no row can take it.
    pub fn leave(&mut self, result: Text) -> Result<(), Error> {
        let depth: usize = self.trace.depth;
        match self.trace.entries.last_mut() {
            // The call took no step, so it becomes `call = result`.
            Some(Entry::Step(call)) if call.depth + 1 == depth => {
                call.formula = math!("# = #", take(&mut call.formula).grouped(), result);
                let formula: Text = call.formula.clone();
                let note: Text = call.note.clone();
                self.admit(&[&formula, &note])?;
            }
            Some(Entry::Step(last)) if last.depth == depth && computes(&last.formula, &result) => {
                last.formula = math!("return #", take(&mut last.formula));
            }
            _ => self.step(math!("return #", result), Text::EMPTY)?,
        }
        self.leave_without_result();
        Ok(())
    }

    pub fn leave_without_result(&mut self) {
        self.trace.depth -= 1;
    }
}

/// Whether a formula is `result = …`, or is `… = Id` when that is the result.
fn computes(formula: &Text, result: &Text) -> bool {
    let definition: Text = math!("# = ", result);
    let outcome: Text = math!(" = #", result);
    formula.fragments.starts_with(&definition.fragments)
        || (*result == math!("Id") && formula.fragments.ends_with(&outcome.fragments))
}

// Trees of judgements.
impl Narrator<'_> {
    /// `Γ ⊢ t : T`, as a tree writes it.
    pub fn judgement(&mut self, context: ContextId, term: TermId, ty: TypeId) -> Text {
        math!("# ⊢ # : #", self.context_in_tree(context), term, ty)
    }

    /// Adds a node, which a later [`Narrator::tree`] shows.
    pub fn tree_node(&mut self, node: TreeNode) -> Result<TreeNodeId, Error> {
        if self.trace.is_recording {
            self.trace.length += 1;
        }
        self.admit(&[&node.judgement])?;
        let id = TreeNodeId(self.trace.tree_nodes.len());
        self.trace.tree_nodes.push(node);
        Ok(id)
    }

    /// Shows a tree, with its legend under it.
    pub fn tree(&mut self, root: TreeNodeId) -> Result<(), Error> {
        self.keep(Entry::Tree(root));
        self.legend()
    }

    /// Defines the names that [`Narrator::context_in_tree`] has given out.
    pub fn legend(&mut self) -> Result<(), Error> {
        for definition in take(&mut self.trace.legend) {
            self.continuation(definition, Text::EMPTY)?;
        }
        Ok(())
    }
}

// Names for contexts. They leave out the prelude, and the meanings of annotation variables.
impl Narrator<'_> {
    /// The name of a context. A step defines it the first time.
    pub fn context(&mut self, context: ContextId) -> Result<Text, Error> {
        self.context_from(context, Text::EMPTY)
    }

    /// The same, with where the context comes from, as in `Γ₂ = S₁Γ₁ = x : int`.
    pub fn context_from(&mut self, context: ContextId, origin: Text) -> Result<Text, Error> {
        let ContextName { name, definition } = self.name_context(context, 0);
        if let Some(definition) = definition {
            let formula = Text::equalities([name.clone(), origin, definition]);
            self.step(formula, Text::EMPTY)?;
        }
        Ok(name)
    }

    /// A context as a tree writes it: in full if it is short, or else by a name for the legend.
    pub fn context_in_tree(&mut self, context: ContextId) -> Text {
        let ContextName { name, definition } = self.name_context(context, LONGEST_UNNAMED_CONTEXT);
        if let Some(definition) = definition {
            self.trace.legend.push(math!("# = #", &name, definition));
        }
        name
    }

    /// The name that a context already has.
    pub fn known_context(&self, mut context: ContextId) -> Option<Text> {
        while let Binding::Meaning(..) = self.store.tables[context].binding {
            context = self.store.tables[context].parent;
        }
        self.trace.context_names.get(&context).map(Text::from)
    }

    /// Writes a context as its nearest ancestor with a name, and the variables bound since.
    fn name_context(&mut self, context: ContextId, longest_unnamed: usize) -> ContextName {
        let mut ancestor: ContextId = context;
        let mut bindings: Vec<Text> = Vec::new();
        // The name goes to this context, so that all which differ only in meanings share it.
        let mut innermost_variable: Option<ContextId> = None;
        while self.trace.is_recording
            && ancestor != ContextId::EMPTY
            && !self.trace.context_names.contains_key(&ancestor)
        {
            if let Binding::Variable(name, ty) = self.store.tables[ancestor].binding {
                bindings.push(math!("# : #", name, ty));
                innermost_variable.get_or_insert(ancestor);
            }
            ancestor = self.store.tables[ancestor].parent;
            self.store.budget.spend(1);
        }
        let ancestor_name: Option<Text> = self.trace.context_names.get(&ancestor).map(Text::from);
        let without_definition = |name: Text| ContextName {
            name,
            definition: None,
        };
        let Some(innermost_variable) = innermost_variable else {
            return without_definition(ancestor_name.unwrap_or(math!("∅")));
        };

        let bindings = Text::commas(bindings.into_iter().rev());
        let definition: Text = match ancestor_name {
            Some(ancestor) => math!(self.letters.extended_context, ancestor, bindings),
            None if bindings.count_symbols(self.store) <= longest_unnamed => {
                return without_definition(math!(self.letters.whole_context, bindings));
            }
            None => math!(self.letters.whole_context, bindings),
        };
        let name: Fragment = self.new_name(self.letters.context);
        self.trace
            .context_names
            .insert(innermost_variable, name.clone());
        ContextName {
            name: name.into(),
            definition: Some(definition),
        }
    }
}
