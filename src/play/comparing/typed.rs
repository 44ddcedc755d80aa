//! Finds the step that the user means by a move as it is typed.

use std::rc::Rc;

use super::round::{Comparing, Round, SideStep};
use crate::compare::{Challenge, Lead, Side, SideTitle};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Budget;
use crate::play::choose;
use crate::play::obstacle::Refusal;
use crate::play::playable::Playable;
use crate::syntax::{self, label};
use crate::words::{brief, listed};

impl Comparing {
    pub(super) fn read(
        &self,
        at: &Round,
        written: &syntax::TypedMove,
        budget: &Budget,
    ) -> Result<SideStep, Refusal> {
        let (sides, written) = self.sides(at, written)?;
        let tries = match at.challenge {
            Some(_) => vec![self.answers(at, written, budget).map_err(Refusal::from)],
            None => sides.into_iter().map(|side| self.challenges(at, side, written, budget)).collect(),
        };
        let mut steps = self.distinct(at, tries.iter().flatten().flatten().cloned());
        if steps.len() > 1 {
            let options = steps.iter().take(4).map(|step| self.statement(at, step, budget));
            return Err(choose::ambiguous(steps.len(), options.collect::<Result<Vec<_>, _>>()?).into());
        }
        steps
            .pop()
            .ok_or_else(|| tries.into_iter().find_map(Result::err).expect("each try finds a step, or fails"))
    }

    /// The challenges on `side` that fit what is `written`: at least one.
    fn challenges(
        &self,
        at: &Round,
        side: Side,
        written: &syntax::TypedMove,
        budget: &Budget,
    ) -> Result<Vec<SideStep>, Refusal> {
        let comparison = self.0.borrow();
        let (models, source) =
            (&comparison.rules().models, comparison.configuration(side, &at.pair, &at.names));
        if !comparison.rules().sides_at(&at.pair).contains(&side) {
            return Err(Diagnostic::new(match at.pair.lead {
                Lead::Kept(_) => "in a mutual simulation, Attacker keeps to the model of the first step",
                _ => "in a simulation, Attacker steps only in the model on the left",
            })
            .into());
        }
        let found = choose::candidates(&**models.on(side), &source, Vec::new(), written, budget)?;
        let steps = found.into_iter().map(|taken| {
            let mut names = (*at.names).clone();
            let label = names.numbered(models.shared_tag(side, taken.step.tag), &taken.names);
            let step = Challenge { side, label, target: names.point(&taken.target.state) };
            SideStep { step, names: Rc::new(names) }
        });
        Ok(steps.collect())
    }

    /// The answers that fit what is `written`: at least one.
    fn answers(&self, at: &Round, written: &syntax::TypedMove, budget: &Budget) -> Result<Vec<SideStep>> {
        let mut answers = self.choices(at, budget)?;
        let steps = Vec::from_iter(answers.iter().map(|answer| self.made(at, answer).step));
        let wanted = &steps[0].label;
        let (is_same_label, target) = match written {
            syntax::TypedMove::Name(name) => (wanted.names.iter().any(|it| *it.text() == *name.text), None),
            syntax::TypedMove::Step { tag, names, target } => {
                let has_names =
                    names.iter().map(|name| &*name.text).eq(wanted.names.iter().map(|name| name.text()));
                (tag.as_ref().map_or("", |tag| &tag.text) == wanted.tag && has_names, target.as_ref())
            }
            _ => (false, None),
        };
        if !is_same_label {
            return Err(Diagnostic::new(format!("the answer must have the very same label, {wanted}"))
                .help("`position` lists the answers"));
        }
        let mut fits =
            steps.iter().map(|step| target.is_none_or(|it| choose::is_written(&step.target.text, it)));
        answers.retain(|_| fits.next() == Some(true));
        let reached = listed(steps.iter().map(|step| brief(&step.target.text)), "or");
        let error =
            Diagnostic::new("no answer leads to that state").help(format!("the answers lead to {reached}"));
        if answers.is_empty() { Err(error) } else { Ok(answers) }
    }

    /// The sides that a move may be on, and the move without its `MODEL:`.
    fn sides<'a>(
        &self,
        at: &Round,
        written: &'a syntax::TypedMove,
    ) -> Result<(Vec<Side>, &'a syntax::TypedMove)> {
        let comparison = self.0.borrow();
        let syntax::TypedMove::On(word, step) = written else {
            return Ok((comparison.rules().sides_at(&at.pair).to_vec(), written));
        };
        let titles = comparison.titles();
        let index =
            titles.iter().map(SideTitle::shown).chain(["left", "right"]).position(|it| *it == *word.text);
        let side = index.map(|index| Side::BOTH[index % 2]).ok_or_else(|| {
            let [left, right] = titles.each_ref().map(|title| label(title.shown()));
            Diagnostic::new(format!("`{}` is not one of the two that are compared", word.text))
                .help(format!("write `{left}:` or `{right}:` before the step"))
        })?;
        if at.challenge.as_ref().is_some_and(|challenge| challenge.side == side) {
            return Err(Diagnostic::new("the answer must be a step of the other model")
                .help("`position` lists the answers"));
        }
        Ok((vec![side], step))
    }
}
