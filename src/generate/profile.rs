//! The language that one test case is written in.

use super::features::{Feature, Features};
use super::random::{below, chance, one_of, weighted};
use crate::kernel::Generalization;
use quickcheck::Gen;

/// The features that a program may use, and the rule by which it is typed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Profile {
    pub features: Features,
    pub generalization: Generalization,
}

impl Profile {
    /// A language within `features`. Leaving features out at random makes the rest meet more often.
    ///
    /// If no `generalization` is given, one is drawn, and the language is then a sound one.
    pub fn draw(
        random: &mut Gen,
        features: Features,
        generalization: Option<Generalization>,
    ) -> Profile {
        let must_be_sound: bool = generalization.is_none();
        let generalization = generalization.unwrap_or_else(|| draw_generalization(random));
        let forbids_state: bool = must_be_sound && generalization == Generalization::Always;
        let is_core_only: bool = below(random, 3) == 0;
        let percent_kept: usize = one_of(random, &[30, 60, 80, 100]);
        let features: Features = features.filter(|feature| match feature {
            Feature::Refs | Feature::Arrays if forbids_state => false,
            Feature::Rigid if generalization == Generalization::Never => false,
            _ if is_core_only && !Features::CORE.has(feature) => false,
            Feature::Let => true,
            // Few programs have a rigid annotation even where they may.
            Feature::Rigid => chance(random, percent_kept.max(85)),
            _ => chance(random, percent_kept),
        });
        Profile {
            features,
            generalization,
        }
    }
}

fn draw_generalization(random: &mut Gen) -> Generalization {
    match weighted(random, &[4, 2, 1, 1]) {
        0 => Generalization::Relaxed,
        1 => Generalization::Values,
        2 => Generalization::Always,
        _ => Generalization::Never,
    }
}
