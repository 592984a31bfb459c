//! A tree of judgements in which each rule asks for some equations.

use crate::base::error::Error;
use crate::explain::store::equation::Equation;
use crate::explain::trace::narrator::Narrator;
use crate::explain::trace::record::{TreeNode, TreeNodeId};
use crate::explain::trace::text::Text;
use crate::kernel::certificate::{ContextId, TermId, TypeId};
use std::ops::{Index, IndexMut};

/// All the judgements of one phrase. Premises come before their conclusion.
#[derive(Default)]
pub(super) struct Judgements(Vec<Judgement>);

#[derive(Clone, Copy)]
pub(super) struct JudgementId(usize);

/// Γ ⊢ t : T, and why it holds.
pub(super) struct Judgement {
    pub context: ContextId,
    pub term: TermId,
    pub ty: TypeId,
    pub inference: Inference,
    /// Present once its equations have been solved. Later trees then have it as a hypothesis.
    pub solved: Option<Solved>,
}

/// σΓ and σT, where σ solves the equations of Γ ⊢ t : T.
#[derive(Clone, Copy)]
pub(super) struct Solved {
    pub context: ContextId,
    pub ty: TypeId,
}

/// One use of a rule.
#[derive(Default)]
pub(super) struct Inference {
    pub rule: &'static str,
    pub premises: Vec<JudgementId>,
    /// What the rule itself asks for, without the equations of its premises.
    pub equations: Vec<Equation>,
    /// Whether it is the rule for a variable that the context lacks.
    pub is_unbound: bool,
}

impl Judgements {
    pub fn add(&mut self, judgement: Judgement) -> JudgementId {
        let id = JudgementId(self.0.len());
        self.0.push(judgement);
        id
    }

    /// The judgements above an inference whose equations are still to solve, from the root up.
    pub fn unsolved_above(&self, inference: &Inference) -> Vec<&Judgement> {
        let mut pending: Vec<JudgementId> = inference.premises.iter().rev().copied().collect();
        let mut unsolved: Vec<&Judgement> = Vec::new();
        while let Some(id) = pending.pop() {
            let judgement: &Judgement = &self[id];
            if judgement.solved.is_none() {
                pending.extend(judgement.inference.premises.iter().rev());
                unsolved.push(judgement);
            }
        }
        unsolved
    }
}

impl Judgement {
    /// The leaf that stands for it, if an earlier tree has solved it.
    pub fn as_hypothesis(&self, narrator: &mut Narrator) -> Result<Option<TreeNodeId>, Error> {
        let Some(solved) = self.solved else {
            return Ok(None);
        };
        let judgement: Text = narrator.judgement(solved.context, self.term, solved.ty);
        narrator
            .tree_node(TreeNode::hypothesis(judgement))
            .map(Some)
    }
}

impl Index<JudgementId> for Judgements {
    type Output = Judgement;

    fn index(&self, id: JudgementId) -> &Judgement {
        &self.0[id.0]
    }
}

impl IndexMut<JudgementId> for Judgements {
    fn index_mut(&mut self, id: JudgementId) -> &mut Judgement {
        &mut self.0[id.0]
    }
}
