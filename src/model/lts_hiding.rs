//! Makes the actions with some tags silent in an [`Lts`], as mCRL2 does.

use std::rc::Rc;

use indexmap::IndexSet;

use super::alphabet::SILENT;
use super::lts::Lts;
use crate::diagnostic::Diagnostic;
use crate::syntax::{Word, data_actions};
use crate::words::{brief, joined};

impl Lts {
    /// A copy in which the actions with `tags` are silent, and a warning at each tag that hides nothing.
    pub fn hiding(&self, tags: &[Word]) -> (Self, Vec<Diagnostic>) {
        let mut hiding = HiddenTags { tags, is_used: vec![false; tags.len()], seen: <_>::default() };
        (self.relabelled(|label| hiding.applied_to(label)), hiding.warnings())
    }
}

struct HiddenTags<'a> {
    tags: &'a [Word],
    is_used: Vec<bool>,
    /// The tags that the model has.
    seen: IndexSet<String>,
}

impl HiddenTags<'_> {
    /// A hidden action drops out of its multi-action, and `tau` is what has no action left.
    fn applied_to(&mut self, label: &str) -> Rc<str> {
        let Some(mut actions) = data_actions(label) else {
            return if self.hides_action(label) { SILENT.into() } else { label.into() };
        };
        let (before, is_hidden_whole) = (actions.len(), self.hides(label));
        actions.retain(|action| !(self.hides_action(action.tag) || is_hidden_whole));
        match actions.len() {
            0 => SILENT.into(),
            left if left < before => joined(actions.iter().map(|action| action.text), "|").into(),
            _ => label.into(),
        }
    }

    /// In mCRL2 an action's name is all before its `(`, also in `coin?(1)`.
    fn hides_action(&mut self, tag: &str) -> bool {
        let name = tag.split('(').next().unwrap_or(tag);
        self.seen.insert(name.to_owned());
        self.hides(tag) | self.hides(name) | self.hides(name.trim_start_matches('\''))
    }

    fn hides(&mut self, text: &str) -> bool {
        let index = self.tags.iter().position(|tag| *tag.text == *text);
        index.inspect(|&index| self.is_used[index] = true).is_some()
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let is_idle =
            |&(index, tag): &(usize, &Word)| !self.is_used[index] && !self.tags[..index].contains(tag);
        let warning = |(_, tag): (usize, &Word)| {
            Diagnostic::new(format!("no step has the tag `{}`, so it hides nothing", brief(&tag.text)))
                .at(tag.span)
                .suggest(&tag.text, &self.seen, "model's tags")
        };
        self.tags.iter().enumerate().filter(is_idle).map(warning).collect()
    }
}
