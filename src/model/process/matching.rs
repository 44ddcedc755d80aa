//! Finds the plain steps behind a transition of the fast model: those with its label and, in effect, its target.
//!
//! Two targets are the same in effect if their terms that may still act are equal, up to order and the numbers
//! of private names.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use foldhash::{HashMap, HashSet};
use indexmap::{IndexMap, IndexSet};

use super::rules::{EarlyLabel, PiAction, PiName, PiRules, PiStep, PiTerm, Sequential};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{Budget, with_deep_stack};

pub struct Matched {
    pub step: PiStep,
    /// What each term becomes.
    pub after: Vec<Vec<Sequential>>,
    /// The prefixes of that step, and then any others that give the same transition.
    pub prefixes: IndexSet<u32>,
}

/// The step from `terms` to `target`. Of several, it takes one that starts with the prefix `preferred`.
pub fn matching_step(
    rules: &mut PiRules<'_>,
    terms: &[PiTerm],
    label: &EarlyLabel<'_>,
    target: &[PiTerm],
    preferred: u32,
) -> Result<Matched> {
    let target = live(rules, target)?;
    let mut steps = rules.parallel(terms)?;
    steps.sort_by_key(|step| step.prefixes().next().is_some_and(|prefix| prefix.subterm != preferred));
    let (mut found, mut tried) = (None::<Matched>, HashSet::default());
    for step in steps {
        let prefixes = IndexSet::<_>::from_iter(step.prefixes().map(|prefix| prefix.subterm));
        // Copies of a term need only one try.
        let movers = Vec::from_iter(step.0.iter().map(|(place, _)| &terms[*place]));
        if found.as_ref().is_some_and(|found| prefixes.is_subset(&found.prefixes))
            || !tried.insert((movers, Vec::from_iter(step.0.iter().map(|(_, it)| it.clone()))))
        {
            continue;
        }
        let Some(after) = rules.take(terms, &step, label) else { continue };
        let reached = Vec::from_iter(after.iter().flatten().map(|part| part.term.clone()));
        if are_congruent([&live(rules, &reached)?, &target], rules.budget)? {
            let first = Matched { step, after, prefixes: IndexSet::new() };
            found.get_or_insert(first).prefixes.extend(prefixes);
        }
    }
    found.ok_or_else(|| Diagnostic::new("no agent of this process can take this step"))
}

/// The terms that may still act: those that need no partner, those that have one, and those that wait on a
/// channel which such a term knows.
pub fn live(rules: &PiRules<'_>, terms: &[PiTerm]) -> Result<Vec<PiTerm>> {
    let mut rules = PiRules::new(rules.program, terms, rules.budget);
    let (mut live, mut waiting) = (IndexSet::new(), HashMap::<PiName, [Vec<usize>; 2]>::default());
    for (place, term) in terms.iter().enumerate() {
        for commitment in rules.commitments(term)? {
            let end = usize::from(matches!(commitment.action, PiAction::Input { .. }));
            match commitment.action.private_channel() {
                Some(channel) => waiting.entry(channel.clone()).or_default()[end].push(place),
                None => _ = live.insert(place),
            }
        }
    }
    for [senders, receivers] in waiting.values() {
        live.extend(senders.iter().filter(|&sender| receivers.iter().any(|receiver| receiver != sender)));
    }
    let mut next = 0;
    while let Some(&place) = live.get_index(next) {
        live.extend(terms[place].names.iter().filter_map(|name| waiting.remove(name)).flatten().flatten());
        next += 1;
    }
    live.sort_unstable();
    Ok(live.into_iter().map(|place| terms[place].clone()).collect())
}

/// For each private name, a digest of its spelling and of where it occurs.
type Colours<'a> = IndexMap<&'a PiName, u64>;

/// Whether two lists of terms are equal up to order and the numbers of private names.
pub fn are_congruent(sides: [&[PiTerm]; 2], budget: &Budget) -> Result<bool> {
    let spelt = |name| match name {
        &PiName::Private { spelling, .. } => Some((name, u64::from(spelling))),
        PiName::Public(_) => None,
    };
    let colours =
        sides.map(|terms| terms.iter().flat_map(|term| term.names.iter()).filter_map(spelt).collect());
    can_pair(sides, colours, budget)
}

/// Whether pairing names of the same colour can make the sides equal. This is graph isomorphism: it refines the
/// colours as far as it can, and then tries each partner for one name that still has several.
fn can_pair<'a>(sides: [&'a [PiTerm]; 2], mut colours: [Colours<'a>; 2], budget: &Budget) -> Result<bool> {
    let classes = |colours: &Colours<'_>| HashSet::from_iter(colours.values()).len();
    loop {
        budget.poll()?;
        let before = classes(&colours[0]);
        if refine(sides[0], &mut colours[0]) != refine(sides[1], &mut colours[1]) {
            return Ok(false);
        }
        if classes(&colours[0]) == before {
            break;
        }
    }
    let mut seen = HashSet::default();
    let Some((&name, &colour)) = colours[0].iter().find(|(_, colour)| !seen.insert(**colour)) else {
        return Ok(true);
    };
    for (&partner, _) in colours[1].iter().filter(|(_, other)| **other == colour) {
        let mut paired = colours.clone();
        (paired[0][name], paired[1][partner]) = (!colour, !colour);
        if with_deep_stack(|| can_pair(sides, paired, budget))? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Adds to each name's colour the terms that it occurs in. Returns the digests of all terms and names, sorted.
fn refine<'a>(terms: &'a [PiTerm], colours: &mut Colours<'a>) -> Vec<u64> {
    let hasher = FixedState::default();
    let digest = |term: &PiTerm| {
        let names = term.names.iter().map(|name| colours.get(name).ok_or(name));
        names.fold(term.subterm.into(), |digest: u64, name| hasher.hash_one((digest, name)))
    };
    let mut digests = Vec::from_iter(terms.iter().map(digest));
    for (term, digest) in terms.iter().zip(&digests) {
        for (slot, name) in term.names.iter().enumerate() {
            colours.entry(name).and_modify(|it| *it = it.wrapping_add(hasher.hash_one((digest, slot))));
        }
    }
    digests.extend(colours.values());
    digests.sort_unstable();
    digests
}
