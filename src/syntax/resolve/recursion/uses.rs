//! The mode in which a term uses each of its free variables.

use super::mode::{Mode, Uses};
use super::representation::Representation;
use crate::base::stack::deep;
use crate::ir::view::{Case, Definition, Definitions, Expr, Pattern};
use crate::kernel::certificate::{Certificate, NameId, TermId};
use rustc_hash::FxHashMap;

/// The arrays that are supposed to hold floats, and so to read their elements.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FloatArrays {
    None,
    Only(TermId),
    All,
}

pub(super) struct UseFinder<'r> {
    certificate: &'r Certificate,
    representation: Representation<'r>,
    float_arrays: FloatArrays,
    /// The arrays that were met outside any function.
    pub arrays: Vec<TermId>,
    /// About one for each term that was visited.
    pub steps: u64,
}

impl<'r> UseFinder<'r> {
    pub fn new(representation: Representation<'r>, float_arrays: FloatArrays) -> Self {
        Self {
            certificate: representation.certificate,
            representation,
            float_arrays,
            arrays: Vec::new(),
            steps: 0,
        }
    }

    /// The uses in a term that is itself used in `mode`.
    pub fn uses(&mut self, term: TermId, mode: Mode) -> Uses {
        self.steps += 1;
        let children: &[TermId] = self.certificate.children(term);
        deep(|| match self.certificate.expr(term) {
            Expr::Variable(name) => Uses::single(name, mode),
            Expr::Lambda { parameter, body } => self.under(parameter, body, mode.then(Mode::Delay)),
            Expr::Function { cases } => self.in_cases(cases, mode.then(Mode::Delay)).uses,
            Expr::Apply { function, argument } => {
                match self.representation.referenced(function, argument) {
                    Some(stored) => self.uses(stored, mode.then(Mode::Guard)),
                    None => self.in_all(children, mode.then(Mode::Read)),
                }
            }
            Expr::Let { definitions, body } => self.in_let(definitions, body, mode),
            Expr::Match { subject, cases } => {
                let Matching { uses, subject_mode } = self.in_cases(cases, mode);
                uses.join(self.uses(subject, mode.then(subject_mode)))
            }
            Expr::Try { body, cases } => {
                self.uses(body, mode).join(self.in_cases(cases, mode).uses)
            }
            Expr::For {
                index,
                from,
                to,
                body,
                ..
            } => {
                let in_bounds: Uses = self.in_all(&[from, to], mode.then(Mode::Read));
                in_bounds.join(self.under(index, body, mode.then(Mode::Guard)))
            }
            Expr::If {
                condition,
                then_branch,
                else_branch,
            } => {
                let in_condition: Uses = self.uses(condition, mode.then(Mode::Read));
                let in_else: Uses = self.in_all(else_branch.as_slice(), mode);
                in_condition
                    .join(self.uses(then_branch, mode))
                    .join(in_else)
            }
            Expr::Sequence { first, second } => {
                let in_first: Uses = self.uses(first, mode.then(Mode::Guard));
                in_first.join(self.uses(second, mode))
            }
            Expr::While { condition, body } => {
                let in_condition: Uses = self.uses(condition, mode.then(Mode::Read));
                in_condition.join(self.uses(body, mode.then(Mode::Guard)))
            }
            Expr::Update { base, fields } => {
                let in_base: Uses = self.uses(base, mode.then(Mode::Read));
                let stored: Mode = self.representation.record_mode(fields.names);
                in_base.join(self.in_all(fields.values, mode.then(stored)))
            }
            other => {
                let inner: Mode = self.mode_of_children(term, other, mode);
                self.in_all(children, mode.then(inner))
            }
        })
    }

    /// What a form that binds nothing, and treats all its children alike, does with them.
    fn mode_of_children(&mut self, term: TermId, expr: Expr, mode: Mode) -> Mode {
        match expr {
            // `lazy x` is compiled as `x`.
            Expr::Lazy(inner) if matches!(self.representation.bare(inner), Expr::Variable(_)) => {
                Mode::Return
            }
            Expr::Lazy(_) => Mode::Delay,
            Expr::Tuple(_) | Expr::List(_) | Expr::Cons { .. } => Mode::Guard,
            Expr::Construct { constructor, .. } => {
                self.representation.constructor_mode(constructor)
            }
            Expr::Record(fields) => self.representation.record_mode(fields.names),
            Expr::Array(_) => {
                if mode != Mode::Delay {
                    self.arrays.push(term);
                }
                let has_floats: bool =
                    [FloatArrays::All, FloatArrays::Only(term)].contains(&self.float_arrays);
                if has_floats { Mode::Read } else { Mode::Guard }
            }
            Expr::Field { .. } | Expr::SetField { .. } | Expr::Assert(_) => Mode::Read,
            _ => Mode::Return,
        }
    }

    fn in_all(&mut self, terms: &[TermId], mode: Mode) -> Uses {
        let mut uses = Uses::default();
        for term in terms {
            uses = uses.join(self.uses(*term, mode));
        }
        uses
    }

    /// The uses in a body, but for those of the variables of `pattern`.
    fn under(&mut self, pattern: TermId, body: TermId, mode: Mode) -> Uses {
        let mut uses: Uses = self.uses(body, mode);
        self.bind(pattern, &mut uses);
        uses
    }

    /// Removes a pattern's variables from the uses in its scope. Gives the mode in which the value
    /// that it matches is used: as those variables are, unless the pattern looks inside it.
    fn bind(&self, pattern: TermId, in_scope: &mut Uses) -> Mode {
        let mut mode: Mode = match self.certificate.pattern(pattern) {
            Pattern::Variable(name) | Pattern::Alias { name, .. } => in_scope
                .remove(name)
                .map_or(Mode::Guard, |mode| mode.max(Mode::Guard)),
            Pattern::Wildcard | Pattern::Or(_) | Pattern::Annotated { .. } => Mode::Guard,
            // It matches what the subject raises, and not its value.
            Pattern::Exception(inner) => {
                self.bind(inner, in_scope);
                return Mode::Guard;
            }
            _ => Mode::Read,
        };
        for child in self.certificate.children(pattern) {
            mode = mode.max(deep(|| self.bind(*child, in_scope)));
        }
        mode
    }

    fn in_cases(&mut self, cases: &[TermId], mode: Mode) -> Matching {
        let mut matching = Matching {
            uses: Uses::default(),
            subject_mode: Mode::Guard,
        };
        for case in cases {
            let Case {
                pattern,
                guard,
                body,
            } = self.certificate.case(*case);
            let in_guard: Uses = self.in_all(guard.as_slice(), mode.then(Mode::Read));
            let mut in_case: Uses = in_guard.join(self.uses(body, mode));
            matching.subject_mode = matching.subject_mode.max(self.bind(pattern, &mut in_case));
            matching.uses = matching.uses.join(in_case);
        }
        matching
    }

    /// Each value is used as the body uses its pattern.
    fn in_let(&mut self, definitions: Definitions, body: TermId, mode: Mode) -> Uses {
        let mut in_body: Uses = self.uses(body, mode);
        let mut modes: Vec<Mode> = Vec::new();
        for Definition { pattern, .. } in definitions.iter() {
            modes.push(mode.then(self.bind(pattern, &mut in_body)));
        }
        // Under a function, or inside what is read, every use has the same mode anyway.
        let mut in_values: Uses =
            if definitions.is_recursive && matches!(mode, Mode::Guard | Mode::Return) {
                self.in_recursive_values(definitions, modes)
            } else {
                let each = definitions.iter().zip(modes);
                each.fold(Uses::default(), |uses, (definition, mode)| {
                    uses.join(self.uses(definition.value, mode))
                })
            };
        if definitions.is_recursive {
            for Definition { pattern, .. } in definitions.iter() {
                self.bind(pattern, &mut in_values);
            }
        }
        in_body.join(in_values)
    }

    /// The values of an inner `let rec` are used by the body in `modes`, and by one another.
    fn in_recursive_values(&mut self, definitions: Definitions, mut modes: Vec<Mode>) -> Uses {
        let mut positions: FxHashMap<NameId, usize> = FxHashMap::default();
        let mut own_uses: Vec<Uses> = Vec::new();
        for (position, Definition { pattern, value }) in definitions.iter().enumerate() {
            if let Pattern::Variable(name) = self.certificate.pattern(pattern) {
                positions.insert(name, position);
            }
            own_uses.push(self.uses(value, Mode::Return));
        }
        let mut uses = Uses::default();
        let mut pending: Vec<usize> = (0..modes.len()).collect();
        while let Some(user) = pending.pop() {
            for (name, own_mode) in own_uses[user].iter() {
                self.steps += 1;
                let mode: Mode = modes[user].then(own_mode);
                uses.add(name, mode);
                if let Some(&used) = positions.get(&name)
                    && mode > modes[used]
                {
                    modes[used] = mode;
                    pending.push(used);
                }
            }
        }
        uses
    }
}

/// What the cases of a `match` do.
struct Matching {
    uses: Uses,
    /// The mode in which they use the value that they match.
    subject_mode: Mode,
}
