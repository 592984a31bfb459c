//! Which step each step is a premise of: the nearest one above it that is indented less.

use crate::outline::document::JudgementId;

/// The widths that a tab is tried at, the likeliest first.
const TAB_WIDTHS: [usize; 3] = [8, 4, 2];

/// The width of a tab, given the indentation of every step. Where tabs and spaces are mixed, it is
/// one that makes every level equally deep.
pub(super) fn tab_width(indents: &[&str]) -> usize {
    let makes_even_levels = |tab_width: &usize| {
        let mut rises = indents.array_windows().filter_map(|[above, below]| {
            let rise = width(below, *tab_width).saturating_sub(width(above, *tab_width));
            (rise > 0).then_some(rise)
        });
        let first: Option<usize> = rises.next();
        rises.all(|rise| Some(rise) == first)
    };
    let fitting: Option<usize> = TAB_WIDTHS.into_iter().find(makes_even_levels);
    fitting.unwrap_or(TAB_WIDTHS[0])
}

/// The column at which an indentation ends. An invisible character in it has no width.
pub(super) fn width(indent: &str, tab_width: usize) -> usize {
    let mut column: usize = 0;
    for character in indent.chars() {
        if character == '\t' {
            column = (column / tab_width + 1) * tab_width;
        } else if character.is_whitespace() {
            column += 1;
        }
    }
    column
}

/// The steps that may yet get a premise, from a root to the last step read.
#[derive(Default)]
pub(super) struct OpenSteps(Vec<OpenStep>);

struct OpenStep {
    judgement: JudgementId,
    column: usize,
}

/// Where a new step belongs.
pub(super) enum Placement {
    Root,
    PremiseOf(JudgementId),
    /// Nowhere: it would be a sibling of this step, but is indented less.
    ShallowerThan(JudgementId),
}

impl OpenSteps {
    /// Places the step that follows those so far, and begins at `column`.
    pub fn place(&mut self, judgement: JudgementId, column: usize) -> Placement {
        let mut sibling: Option<OpenStep> = None;
        while let Some(closed) = self.0.pop_if(|step| step.column >= column) {
            sibling = Some(closed);
        }
        let placement: Placement = match (sibling, self.0.last()) {
            (Some(sibling), _) if sibling.column != column => {
                Placement::ShallowerThan(sibling.judgement)
            }
            (_, Some(conclusion)) => Placement::PremiseOf(conclusion.judgement),
            (_, None) => Placement::Root,
        };
        self.0.push(OpenStep { judgement, column });
        placement
    }

    /// Ends the derivation, so that the next step is a root however it is indented.
    pub fn close_all(&mut self) {
        self.0.clear();
    }
}
