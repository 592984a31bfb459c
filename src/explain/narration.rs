//! Adding to the trace: steps, nested calls, named contexts, and the limit on all of them.

use super::prelude::*;
use super::trace::{Entry, Inference, Role, Row, Trace};
use crate::base::limits;

/// How many symbols an average step may have, when a trace has all the steps allowed.
const SYMBOLS_PER_STEP: usize = 100;
/// The size up to which a tree writes a context out rather than naming it.
const SHORT_CONTEXT: usize = 4;

#[derive(Default)]
pub(super) struct Narrator {
    pub trace: Trace,
    /// Whether steps are kept. If not, they only count as work.
    pub speaking: bool,
    pub depth: usize,
    /// Definitions of the contexts named in trees, to be listed under the next tree.
    legend: Vec<Line>,
    contexts: FxHashMap<ContextId, Piece>,
    indices: FxHashMap<&'static str, usize>,
    steps: usize,
    symbols: usize,
}

impl Run {
    /// The next unused name with this letter.
    pub fn name(&mut self, letter: &'static str) -> Piece {
        let index: &mut usize = self.narrator.indices.entry(letter).or_default();
        *index += usize::from(self.narrator.speaking);
        Piece::Indexed(letter, *index)
    }

    pub fn heading(&mut self, line: Line) -> Result<()> {
        self.admit(&[&line], 0)?;
        self.keep(Entry::Heading(line));
        Ok(())
    }

    /// The first heading of a phrase, which says what the phrase defines.
    pub fn title(&mut self, title: &'static str, phrase: TermId) -> Result<()> {
        self.heading(match language::definition(&self.tables, phrase) {
            Some(group) => words!("# for #", words!(title), group.patterns()),
            None => words!(title),
        })
    }

    pub fn prose(&mut self, line: Line) -> Result<()> {
        self.admit(&[&line], 0)?;
        self.keep(Entry::Prose(line));
        Ok(())
    }

    /// A step. Its note also announces the variables made since the last one.
    pub fn say(&mut self, formula: Line, note: Line) -> Result<()> {
        self.row(formula, note, Role::Step)
    }

    /// More of the last step.
    pub fn add(&mut self, formula: Line, note: Line) -> Result<()> {
        self.row(formula, note, Role::Continuation)
    }

    /// The step at which the algorithm fails.
    pub fn mark(&mut self, formula: Line, reason: Line) -> Result<()> {
        self.row(formula, reason, Role::Failure)
    }

    /// Marks the failing step, and makes the error that points at `term`.
    pub fn fail(&mut self, formula: Line, reason: Line, term: TermId) -> Error {
        let error = Error::ill_typed(self.span(term), self.plain(&reason));
        self.mark(formula, reason).err().unwrap_or(error)
    }

    /// Γ and e, as the call that is about to start writes them.
    pub fn arguments(&mut self, context: ContextId, term: TermId) -> Result<(Line, TermId)> {
        let is_outermost: bool = self.narrator.depth == 0;
        Ok((self.context(context, None)?, self.brief(term, is_outermost)))
    }

    /// Starts a call. The steps up to [`Run::leave`] are its own.
    pub fn enter(&mut self, call: Line, note: Line) -> Result<()> {
        self.say(call, note)?;
        self.narrator.depth += 1;
        Ok(())
    }

    /// Ends a call. One that took no step is shown on one row with its result, and a result that
    /// the last step has just computed is returned by that step.
    pub fn leave(&mut self, result: Line, note: Line) -> Result<()> {
        let depth: usize = self.narrator.depth;
        let (defining, giving) = (math!("# = ", &result), math!(" = #", &result));
        let computes = |Line(step): &Line| {
            step.starts_with(&defining.0) || step.ends_with(&giving.0) && result == math!("Id")
        };
        match self.narrator.trace.entries.last_mut() {
            Some(Entry::Row(call)) if call.depth + 1 == depth => {
                call.formula = math!("# = #", take(&mut call.formula).grouped(), result);
                call.note = Line::remarks([take(&mut call.note), note]);
                let (formula, note) = (call.formula.clone(), call.note.clone());
                self.admit(&[&formula, &note], 0)?;
            }
            Some(Entry::Row(last)) if last.depth == depth && computes(&last.formula) => {
                last.formula = math!("return #", take(&mut last.formula));
            }
            _ => self.say(math!("return #", result), note)?,
        }
        self.narrator.depth -= 1;
        Ok(())
    }

    /// Runs `steps` one level further in.
    pub fn nested<T>(&mut self, steps: impl FnOnce(&mut Self) -> T) -> T {
        let depth: usize = self.narrator.depth;
        self.narrator.depth += 1;
        let result: T = deep(|| steps(self));
        self.narrator.depth = depth;
        result
    }

    /// Runs `steps` without showing them.
    pub fn silently<T>(&mut self, steps: impl FnOnce(&mut Self) -> T) -> T {
        let speaking: bool = std::mem::replace(&mut self.narrator.speaking, false);
        let result: T = steps(self);
        self.narrator.speaking = speaking;
        result
    }

    /// Adds a node for a later tree.
    pub fn inference(
        &mut self,
        premises: Vec<usize>,
        rule: Option<String>,
        judgement: Line,
        failed: bool,
    ) -> Result<usize> {
        self.admit(&[&judgement], 1)?;
        let inferences: &mut Vec<Inference> = &mut self.narrator.trace.inferences;
        inferences.push(Inference {
            judgement,
            rule,
            premises,
            failed,
        });
        Ok(inferences.len() - 1)
    }

    /// Shows a tree, with the contexts named so far under it.
    pub fn tree(&mut self, root: usize) -> Result<()> {
        self.keep(Entry::Tree(root));
        self.legend()
    }

    /// Defines the contexts that were named for trees.
    pub fn legend(&mut self) -> Result<()> {
        let legend: Vec<Line> = take(&mut self.narrator.legend);
        (legend.into_iter()).try_for_each(|line| self.add(line, Line::default()))
    }

    /// The name of a context. A step defines it the first time, as `origin` if there is one.
    pub fn context(&mut self, context: ContextId, origin: Option<Line>) -> Result<Line> {
        let (name, definition) = self.context_name(context, 0);
        if let Some(definition) = definition {
            let sides = [name.clone(), origin.unwrap_or_default(), definition];
            self.say(Line::join(sides, Piece::Math(" = ")), Line::default())?;
        }
        Ok(name)
    }

    /// The name that a context already has.
    pub fn known_context(&self, mut context: ContextId) -> Option<Line> {
        while let Binding::Meaning(..) = self.tables[context].binding {
            context = self.tables[context].parent;
        }
        self.narrator.contexts.get(&context).map(Line::from)
    }

    /// A context as the judgements of a tree write it.
    pub fn context_in_tree(&mut self, context: ContextId) -> Line {
        let (name, definition) = self.context_name(context, SHORT_CONTEXT);
        let definition = definition.map(|definition| math!("# = #", &name, definition));
        self.narrator.legend.extend(definition);
        name
    }

    /// How to refer to a context, and what that name means if it is new. The prelude and the
    /// meanings of annotation variables are left out.
    fn context_name(&mut self, mut context: ContextId, short: usize) -> (Line, Option<Line>) {
        let mut bindings: Vec<(ContextId, Line)> = Vec::new();
        while self.narrator.speaking && context != Tables::EMPTY {
            if self.narrator.contexts.contains_key(&context) {
                break;
            }
            if let Binding::Variable(x, ty) = self.tables[context].binding {
                bindings.push((context, math!("# : #", x, ty)));
            }
            context = self.tables[context].parent;
            self.spend(1);
        }
        let base: Option<Piece> = self.narrator.contexts.get(&context).cloned();
        let Some(&(innermost, _)) = bindings.first() else {
            return (base.unwrap_or(Piece::Math("∅")).into(), None);
        };
        let added = Line::commas(bindings.into_iter().rev().map(|(_, line)| line));
        let written: Line = match &base {
            None => math!(self.letters.extension[0], &added),
            Some(base) => math!(self.letters.extension[1], base, &added),
        };
        if base.is_none() && self.size(&added) <= short {
            return (written, None);
        }
        let name: Piece = self.name(self.letters.context);
        self.narrator.contexts.insert(innermost, name.clone());
        (name.into(), Some(written))
    }

    fn row(&mut self, formula: Line, mut note: Line, role: Role) -> Result<()> {
        if self.narrator.speaking {
            let fresh = Line::commas(self.take_fresh());
            if !fresh.is_empty() {
                note = Line::remarks([words!("# fresh", fresh), note]);
            }
        }
        self.admit(&[&formula, &note], 1)?;
        self.keep(Entry::Row(Row {
            depth: self.narrator.depth,
            formula,
            note,
            role,
        }));
        Ok(())
    }

    fn keep(&mut self, entry: Entry) {
        if self.narrator.speaking {
            self.narrator.trace.entries.push(entry);
        }
    }

    /// Every step passes through here, so this is where a runaway is stopped.
    fn admit(&mut self, lines: &[&Line], steps: usize) -> Result<()> {
        self.spend(lines.iter().map(|line| line.len()).sum());
        self.within_work()?;
        if !self.narrator.speaking {
            return Ok(());
        }
        let size: usize = lines.iter().map(|line| self.size(line)).sum();
        self.narrator.steps += steps;
        self.narrator.symbols += size;
        let limit: usize = self.limits.steps;
        let what: &str = match () {
            () if size > limit => "the number of symbols in one step of the trace",
            () if self.narrator.steps > limit => "the length of the trace",
            () if self.narrator.symbols / SYMBOLS_PER_STEP > limit => "the size of the trace",
            () => return Ok(()),
        };
        Err(limits::passed("steps", limit, what)
            .note("`typeproof infer` types large programs, without showing its steps"))
    }
}
