//! The prefixes that a process's agents are at and cannot take, and what stops each.

use std::rc::Rc;

use indexmap::IndexSet;

use super::channels::ChannelUses;
use super::print::Naming;
use super::program::{Kind, Operand};
use super::rules::{PiAction, PiRules, PiTerm};
use crate::diagnostic::{Place, Result, Source};
use crate::model::{Hindrance, Wait};

/// A prefix with no other before it.
struct Foremost {
    /// The place of its term.
    place: usize,
    prefix: PiTerm,
    action: PiAction,
    /// The first match before it that fails.
    guard: Option<PiTerm>,
}

/// `agents` has the agent of each of `terms`.
pub fn waits(
    mut rules: PiRules<'_>,
    terms: &[PiTerm],
    agents: &[Rc<str>],
    mut naming: Naming,
    uses: &ChannelUses,
    source: &Rc<Source>,
) -> Result<Vec<Wait>> {
    let program = rules.program;
    let mut moving = foldhash::HashSet::default();
    for step in rules.parallel(terms)?.iter().filter(|step| step.action().private_channel().is_none()) {
        for (place, commitment) in &step.0 {
            moving.extend(commitment.prefixes.iter().map(|it| (*place, identity(it, &terms[*place]))));
        }
    }
    let all = foremost(&mut rules, terms)?;
    naming.learn(program, all.iter().flat_map(|it| it.guard.iter().chain([&it.prefix])));
    let mut waits = Vec::new();
    for Foremost { place, prefix, action, guard } in &all {
        rules.budget.poll()?;
        let (hindrance, awaited) = match (guard, action.private_channel()) {
            (Some(guard), _) => (failed_guard(guard, &rules, &naming, source), IndexSet::new()),
            (None, Some(channel)) if !moving.contains(&(*place, identity(prefix, &terms[*place]))) => {
                let sends = matches!(action, PiAction::Output { .. });
                let is_other_end = |other: &&Foremost| {
                    (other.place != *place && other.guard.is_none() && other.action.tag() != action.tag())
                        && other.action.private_channel() == Some(channel)
                };
                let hindrance = match all.iter().find(is_other_end) {
                    Some(other) => Hindrance::Mismatch {
                        partner: Rc::clone(&agents[other.place]),
                        action: naming.prefix(program, &other.prefix),
                    },
                    None if sends => Hindrance::NoReceiver(naming.text(channel).to_string()),
                    None => Hindrance::NoSender(naming.text(channel).to_string()),
                };
                let able = terms.iter().zip(agents).filter(|(term, _)| uses.may_use(term, channel, !sends));
                (hindrance, able.map(|(_, agent)| agent).filter(|&agent| *agent != agents[*place]).collect())
            }
            _ => continue,
        };
        waits.push(Wait {
            agent: Rc::clone(&agents[*place]),
            tag: action.tag().into(),
            action: naming.prefix(program, prefix),
            rule: Place::new(source, program.subterm(prefix.subterm).span),
            hindrance,
            awaited: awaited.into_iter().cloned().collect(),
        });
    }
    Ok(waits)
}

/// A prefix of `term`, without the private names that are made on the way to it, which differ each time.
fn identity(prefix: &PiTerm, term: &PiTerm) -> PiTerm {
    let names = prefix.names.iter().filter(|name| !name.is_private() || term.names.contains(name));
    PiTerm { subterm: prefix.subterm, names: names.cloned().collect() }
}

fn foremost(rules: &mut PiRules<'_>, terms: &[PiTerm]) -> Result<Vec<Foremost>> {
    let mut pending =
        Vec::from_iter(terms.iter().cloned().enumerate().rev().map(|(at, term)| (at, term, None)));
    let mut all = Vec::new();
    while let Some((place, term, guard)) = pending.pop() {
        rules.budget.table_size(32 * all.len(), "words to tell one step")?;
        if let Some(action) = rules.action(&term) {
            all.push(Foremost { place, prefix: term, action, guard });
        } else {
            let guard = guard.or_else(|| rules.is_failed_match(&term).then(|| term.clone()));
            pending.extend(rules.inside(&term).into_iter().rev().map(|part| (place, part, guard.clone())));
        }
    }
    Ok(all)
}

fn failed_guard(guard: &PiTerm, rules: &PiRules<'_>, naming: &Naming, source: &Source) -> Hindrance {
    let subterm = rules.program.subterm(guard.subterm);
    let Kind::Match { left, right, .. } = subterm.kind else { unreachable!("a guard is a match") };
    let text = source.slice(subterm.span);
    let words = || text.split(|it: char| it.is_whitespace() || "=!#≠".contains(it));
    let sides = [(left, words().next()), (right, words().next_back())].into_iter();
    let variables = sides.filter(|(operand, _)| matches!(operand, Operand::Slot(_)));
    let value = |operand| naming.text(&rules.name(guard, operand, &[])).to_string();
    let mut values =
        Vec::from_iter(variables.filter_map(|(operand, word)| Some((word?.into(), value(operand)))));
    values.dedup();
    Hindrance::Guard { text: text.to_owned(), values }
}
