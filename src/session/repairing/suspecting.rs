//! Reads off a failing query where to look for a change.

use std::rc::Rc;

use indexmap::IndexSet;

use crate::diagnostic::{Fault, Place, Result, Source};
use crate::explain::{self, ShownRun};
use crate::limits::Budget;
use crate::model::{Inspector, Model, SILENT, WantedStep};
use crate::repair::Clues;
use crate::session::asked::{Asked, Decision};
use crate::syntax::label;

/// The run of the model that is to change, and the steps that it lacks at its end.
fn counterexample(asked: &Asked, budget: &Budget) -> Result<(ShownRun, Vec<WantedStep>)> {
    match &asked.decision {
        Decision::Check(solved) => {
            let game = &mut *solved.game.borrow_mut();
            let is_shortest = game.find_shortest(budget)?;
            let why = explain::why(game, is_shortest, &budget.renewed())?;
            Ok((why.run, why.ending.wanted))
        }
        Decision::Comparison(solved) => {
            let [left, _] = solved.comparison.borrow_mut().disagreement(budget)?.runs;
            Ok((left, Vec::new()))
        }
    }
}

fn labels_of(model: &dyn Model) -> Vec<(Rc<str>, usize)> {
    let alphabet = model.alphabet();
    let with_arities = |tag| alphabet.arities(tag).iter().map(move |&it| (alphabet.text(tag).into(), it));
    alphabet.tags().flat_map(with_arities).collect()
}

/// The suspects are places in `text`, from which the model was read. `names` are the query's models.
pub fn clues(asked: &Asked, names: &[Rc<str>], text: Option<&Rc<Source>>, budget: &Budget) -> Result<Clues> {
    let models = asked.models();
    let (model, own) = (&models[0], labels_of(&*models[0]));
    let tags = IndexSet::<_>::from_iter(
        own.iter().map(|(tag, _)| tag).filter(|tag| !["", SILENT].contains(&&***tag)),
    );
    let agents = Inspector(Rc::clone(model)).inspection().agent_names();
    let mut clues = Clues {
        agents: agents.iter().map(|agent| format!("by {}", label(agent))).collect(),
        tags: tags.into_iter().map(|tag| label(tag)).collect(),
        model: Rc::clone(&names[0]),
        other: names.get(1).cloned(),
        ..Clues::default()
    };
    match counterexample(asked, budget) {
        Ok((run, wanted)) => {
            let stuck = run.impasse.deadlock.iter().flat_map(|it| &it.stuck);
            let waits = stuck.clone().flat_map(|(_, waits)| waits).chain(&run.impasse.near_misses);
            let rules = run.steps().flat_map(|step| &step.rules).chain(waits.map(|wait| &wait.rule));
            let is_own = |place: &&Place| text.is_some_and(|text| Rc::ptr_eq(text, &place.source));
            clues.suspects = rules.filter(is_own).map(|place| place.span).collect();
            let last = run.transitions.last().map_or(&run.start, |(_, it)| &it.target);
            clues.last_states.push(model.describe(&last.state));
            clues.last_states.extend(stuck.map(|(member, _)| member.state.clone()));
            let sized = |step: WantedStep| Some((step.tag.unwrap_or_default(), step.names?.len()));
            clues.labels.extend(wanted.into_iter().filter_map(sized));
        }
        // The changes are then tried in the order of the text.
        Err(error) if error.fault == Fault::Limit => {}
        Err(error) => return Err(error),
    }
    clues.suspects.sort();
    clues.suspects.dedup();
    match &asked.decision {
        Decision::Check(solved) => {
            let nnf = &solved.game.borrow().setup.nnf;
            let is_known = |tag: &&Rc<str>| {
                model.alphabet().find(tag).is_some() || clues.labels.iter().any(|(known, _)| known == *tag)
            };
            let unknown = Vec::from_iter(nnf.tags.iter().filter(|tag| !is_known(tag)));
            clues
                .labels
                .extend(unknown.into_iter().flat_map(|tag| [0, 1].map(|names| (Rc::clone(tag), names))));
            clues.names.extend(nnf.names.iter().map(ToString::to_string));
        }
        Decision::Comparison(_) => {
            clues.labels.extend(labels_of(&*models[1]));
            clues.names.extend(models[1].constants().iter().map(ToString::to_string));
        }
    }
    Ok(clues)
}
