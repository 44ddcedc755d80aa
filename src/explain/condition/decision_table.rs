//! Turns many classes, each with a result, into a few cases of which exactly one applies to each class.

use std::cmp::Reverse;
use std::hash::{BuildHasher, Hash};

use indexmap::IndexMap;

use super::aspect::Aspect;
use super::class::{Class, OldNames};
use super::fact::{Condition, Fact, Test};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::ordered::{OrderedMap, OrderedSet};

/// Shortening the conditions takes time that grows with the square of their number.
const MOST_ROWS_TO_SHORTEN: usize = 1_000;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Case<R> {
    pub condition: Condition,
    pub result: R,
}

/// What becomes of the result that needs the most cases.
#[derive(Clone, Copy, PartialEq)]
pub enum LastCase {
    Otherwise,
    SpeltOut,
}

/// The cases for classes of one location.
pub fn cases<R: Clone + Eq + Hash>(
    observations: &[(&Class, R)],
    tracks_history: bool,
    last: LastCase,
    budget: &Budget,
) -> Result<Vec<Case<R>>> {
    let (first, result) = &observations[0];
    if observations.iter().all(|(_, other)| other == result) {
        return Ok(vec![Case { condition: Condition::ALWAYS, result: result.clone() }]);
    }
    // A class with at least so many old names stands for each larger number that another class tells apart.
    let most = observations.iter().map(|(class, _)| class.old_names.least).max().unwrap_or(0);
    let mut counted = Vec::new();
    for &(class, ref result) in observations {
        let OldNames { least, is_exact } = class.old_names;
        for least in least..=if is_exact { least } else { most } {
            budget.table_size(counted.len() * (16 + 2 * class.places.len()), "words for the cases")?;
            counted.push((Class { old_names: OldNames { least, is_exact }, ..class.clone() }, result));
        }
    }
    let counted = Vec::from_iter(counted.iter().map(|(class, result)| (class, R::clone(result))));
    cases_by(&counted, Aspect::all(first, tracks_history), last, budget)
}

/// The cases in terms of `aspects`, which must decide the result.
pub fn cases_by<R: Clone + Eq + Hash>(
    observations: &[(&Class, R)],
    aspects: Vec<Aspect>,
    last: LastCase,
    budget: &Budget,
) -> Result<Vec<Case<R>>> {
    let aspects = deciding(observations, aspects, budget)?;
    // A row is one class for all that agree in the aspects that are left.
    let mut by_result = OrderedMap::<&R, OrderedMap<Vec<Vec<Test>>, &Class>>::default();
    // The result with the most ways to come about goes last. To a reader, a name in a dead variable is another way.
    let speaks_of_holding =
        aspects.iter().any(|aspect| matches!(aspect, Aspect::IsHeld(_) | Aspect::WhereHeld(_)));
    let mut ways = foldhash::HashMap::<&R, foldhash::HashSet<_>>::default();
    for (class, result) in observations {
        budget.tick()?;
        let row = by_result
            .entry(result)
            .or_default()
            .entry(aspects.iter().map(|aspect| aspect.of(class)).collect());
        ways.entry(result)
            .or_default()
            .insert((row.index(), speaks_of_holding && class.was_in_a_dead_variable));
        row.or_insert(class);
    }
    by_result.sort_by_key(|result, _| ways[result].len());
    let tests = (0..aspects.len())
        .flat_map(|aspect| by_result.values().flat_map(IndexMap::keys).flat_map(move |row| &row[aspect]));
    let tests: OrderedSet<&Test> = tests.collect();
    let rows = by_result.iter().flat_map(|(&result, rows)| rows.values().map(move |&class| (class, result)));
    let rows = Vec::from_iter(rows);
    budget.table_size(rows.len().saturating_mul(tests.len()).saturating_mul(16), "words for the cases")?;

    let rest = by_result.last().filter(|(result, _)| last == LastCase::Otherwise && ways[*result].len() > 1);
    let spelt_out = rows.len() - rest.map_or(0, |(_, rows)| rows.len());
    let (mut cases, mut is_covered) = (Vec::new(), vec![false; rows.len()]);
    for (index, &(class, result)) in rows.iter().enumerate().take(spelt_out) {
        budget.poll()?;
        if !is_covered[index] {
            let mut facts = Vec::from_iter(tests.iter().map(|test| test.fact_in(class)));
            if rows.len() <= MOST_ROWS_TO_SHORTEN {
                shorten(&mut facts, &rows, result, &mut is_covered);
            }
            cases.push((facts, result));
        }
    }
    let otherwise = rest.map(|(&result, _)| {
        (Condition::Otherwise(cases.iter().map(|(facts, _)| facts.clone()).collect()), result)
    });
    let cases = cases.into_iter().map(|(facts, result)| (Condition::All(facts), result)).chain(otherwise);
    Ok(cases.map(|(condition, result)| Case { condition, result: result.clone() }).collect())
}

/// Whether classes that agree in `aspects` have the same result.
pub fn is_decided_by<R: Eq>(
    observations: &[(&Class, R)],
    aspects: &[Aspect],
    budget: &Budget,
) -> Result<bool> {
    Ok(decides(&digests(observations, aspects, budget)?, observations))
}

/// Drops each aspect that the others make up for, the last first.
fn deciding<R: Eq>(
    observations: &[(&Class, R)],
    mut aspects: Vec<Aspect>,
    budget: &Budget,
) -> Result<Vec<Aspect>> {
    let mut sums = digests(observations, &aspects, budget)?;
    for index in (0..aspects.len()).rev() {
        let shares = digests(observations, &aspects[index..=index], budget)?;
        let fewer = Vec::from_iter(sums.iter().zip(shares).map(|(sum, share)| sum.wrapping_sub(share)));
        if decides(&fewer, observations) {
            sums = fewer;
            aspects.remove(index);
        }
    }
    Ok(aspects)
}

/// For each class a sum of hashes, so that an aspect can be taken out again. Classes that agree get the same sum,
/// so a collision can only keep an aspect that was not needed.
fn digests<R>(observations: &[(&Class, R)], aspects: &[Aspect], budget: &Budget) -> Result<Vec<u64>> {
    let hasher = foldhash::quality::FixedState::default();
    let digest = |(class, _): &(&Class, R)| {
        let hashes = aspects.iter().map(|aspect| hasher.hash_one((aspect, aspect.of(class))));
        budget.tick().map(|()| hashes.fold(0, u64::wrapping_add))
    };
    observations.iter().map(digest).collect()
}

fn decides<R: Eq>(digests: &[u64], observations: &[(&Class, R)]) -> bool {
    let mut results = foldhash::HashMap::default();
    digests
        .iter()
        .zip(observations)
        .all(|(digest, (_, result))| *results.entry(digest).or_insert(result) == result)
}

/// Drops each fact without which the case takes in only rows that have its `result` and no case yet.
fn shorten<R: Eq>(facts: &mut Vec<Fact>, rows: &[(&Class, &R)], result: &R, is_covered: &mut [bool]) {
    let mut misses =
        Vec::from_iter(rows.iter().map(|(class, _)| facts.iter().filter(|fact| !fact.holds(class)).count()));
    // What is so reads better than what is not, and a bound on the history is loosened from its tight end.
    let mut order = Vec::from_iter(0..facts.len());
    order.sort_by_key(|&index| match facts[index] {
        Fact { test: Test::OldNames { at_least, .. }, is_so } => {
            (false, false, Reverse(if is_so { at_least } else { u32::MAX - at_least } as usize))
        }
        Fact { is_so, .. } => (true, is_so, Reverse(index)),
    });
    let mut is_kept = vec![true; facts.len()];
    for index in order {
        let missing = Vec::from_iter((0..rows.len()).filter(|&row| !facts[index].holds(rows[row].0)));
        if missing.iter().all(|&row| misses[row] > 1 || rows[row].1 == result && !is_covered[row]) {
            missing.into_iter().for_each(|row| misses[row] -= 1);
            is_kept[index] = false;
        }
    }
    is_covered.iter_mut().zip(misses).for_each(|(is_covered, misses)| *is_covered |= misses == 0);
    let mut is_kept = is_kept.into_iter();
    facts.retain(|_| is_kept.next() == Some(true));
}
