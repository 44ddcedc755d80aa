//! Plays on the real models, from a trace or from a play on their quotients.

use super::confirm::rejected;
use super::difference::Attack;
use super::played::{Atom, Challenge, JointLabel, Models, Pair, Point, Rules, Side};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::ordered::OrderedMap;

/// Visible labels, each with the history before it.
type Trace<'a> = [(&'a JointLabel, Atom)];

/// Attacker takes each step of `attacks` by way of the silent steps that the `reduced` models leave out.
pub fn lifted_attack(
    rules: &Rules,
    reduced: &Models,
    start: &Pair,
    attacks: &[Attack],
    budget: &Budget,
) -> Result<Vec<Attack>> {
    let (mut play, mut pair) = (Vec::new(), start.clone());
    for (index, Attack { challenge: Challenge { side, label, target }, .. }) in attacks.iter().enumerate() {
        let trace = Vec::from_iter((!rules.is_silent(label)).then_some((label, pair.history)));
        let next = attacks.get(index + 1).map(|next| next.pair.on(side.other()));
        let arrives = |point: &Point| next.is_none() || reduced.point(*side, point) == *target;
        let steps = way(rules, (*side, pair.on(*side)), &trace, &arrives, budget)?;
        let mut answer = None;
        if let Some(next) = next {
            let arrives = |point: &Point| reduced.point(side.other(), point) == *next;
            answer = way(rules, (side.other(), pair.on(side.other())), &trace, &arrives, budget)?.pop();
        }
        let answered = steps.iter().position(|step| step.label == *label).unwrap_or(0);
        for (place, step) in steps.into_iter().enumerate() {
            extend(&mut play, &mut pair, step, answer.take_if(|_| place == answered));
        }
    }
    Ok(play)
}

/// A shortest run of `trace` on `side`. The other side keeps up until the last label.
pub fn lifted_trace(
    rules: &Rules,
    start: &Pair,
    (side, trace): (Side, &Trace<'_>),
    budget: &Budget,
) -> Result<Vec<Attack>> {
    let run =
        |side: Side, length: usize| way(rules, (side, start.on(side)), &trace[..length], &|_| true, budget);
    let mut answers =
        run(side.other(), trace.len() - 1)?.into_iter().filter(|it| !rules.is_silent(&it.label));
    let (mut play, mut pair) = (Vec::new(), start.clone());
    for step in run(side, trace.len())? {
        let answer = if rules.is_silent(&step.label) { None } else { answers.next() };
        extend(&mut play, &mut pair, step, answer);
    }
    Ok(play)
}

/// Adds a round, in which Defender goes to the target of `answer`, or else stays put.
fn extend(play: &mut Vec<Attack>, pair: &mut Pair, challenge: Challenge, answer: Option<Challenge>) {
    let answer = answer.map_or_else(|| pair.on(challenge.side.other()).clone(), |it| it.target);
    let next = challenge.answered(pair, answer);
    play.push(Attack { pair: std::mem::replace(pair, next), challenge });
}

/// The fewest steps that have `trace` and then arrive.
fn way(
    rules: &Rules,
    (side, start): (Side, &Point),
    trace: &Trace<'_>,
    arrives: &dyn Fn(&Point) -> bool,
    budget: &Budget,
) -> Result<Vec<Challenge>> {
    // Each state comes with how much of the trace is behind it, and has the entry and the label before it.
    let mut reached = OrderedMap::from_iter([((start.clone(), 0), None)]);
    let (silent, mut index) = (rules.silent_label(), 0);
    loop {
        let Some(((point, done), _)) = reached.get_index(index) else {
            return Err(rejected("the solver's attack cannot be played"));
        };
        let (point, done) = (point.clone(), *done);
        if done == trace.len() && arrives(&point) {
            break;
        }
        let visible = trace.get(done).map(|&(label, history)| (label, history, done + 1));
        for (label, history, done) in visible.into_iter().chain(silent.iter().map(|it| (it, 0, done))) {
            for target in rules.targets(side, &point, label, history, budget)? {
                reached.entry((target, done)).or_insert(Some((index, label)));
            }
        }
        budget.table_size(reached.len() * (16 + point.registers.len()), "words for the run")?;
        index += 1;
    }
    let mut steps = Vec::new();
    while let Some(((target, _), &Some((before, label)))) = reached.get_index(index) {
        steps.push(Challenge { side, label: label.clone(), target: target.clone() });
        index = before;
    }
    steps.reverse();
    Ok(steps)
}
