//! `simulate from N`: a simulation that has the first steps of a run behind it.

use super::lone_model::LoneModel;
use super::view::{Preface, View};
use super::walk::Play;
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::model::Transition;

impl Play<LoneModel> {
    /// The user has taken `steps`, which `preface` speaks of, and so can take them back.
    pub fn after<'a>(
        alone: LoneModel,
        steps: impl Iterator<Item = &'a Transition>,
        preface: Preface,
        budget: &Budget,
    ) -> Result<(Self, View), Diagnostic> {
        let mut play = Self::new(alone, None, budget)?;
        for step in steps {
            play.make_own(vec![(step.clone(), 1)], budget)?;
        }
        let view = View {
            preface: Some(preface),
            script: play.script(0, None, budget)?,
            ..play.view_since(0, budget)?
        };
        Ok((play, view))
    }
}
