//! Attacker's fewest rounds in a weak game, for all pairs of states at once, from the end of the game backwards.
//!
//! A challenge is a label and a target. Against each state of the other side it has a count of the ways to answer
//! that are not yet known to lose, each a single step. When a count reaches 0, so may the counts before it. So no
//! weak step is ever listed, and the time is that of one model's steps times the other's states.

use std::ops::Range;

use super::graph::{Arc, StepGraph};
use super::space::{Classes, Space};
use crate::compare::played::Side;
use crate::diagnostic::Result;
use crate::limits::Budget;

/// Beyond so many pairs and counts, a search for the few that matter is more likely to end.
const MOST_WORK: usize = 30_000_000;

pub struct Countdown {
    first_right: u32,
    rights: usize,
    /// For each pair of vertices; 0 if Defender wins.
    rounds: Vec<u32>,
}

struct Counting<'a> {
    countdown: Countdown,
    /// The arcs into each vertex, by label.
    arriving: StepGraph,
    /// Defender's states are taken a silent cycle at a time.
    cycle_of: Vec<u32>,
    members: Vec<Vec<u32>>,
    arriving_at_cycles: StepGraph,
    /// For each challenge, where its counts start, less the number of the first cycle that it is made against.
    challenges: foldhash::HashMap<Arc, isize>,
    counts: Vec<u32>,
    /// The challenges and cycles whose count has just reached 0.
    unanswered: Vec<(Arc, u32)>,
    budget: &'a Budget,
}

impl Countdown {
    /// For models without names, if Attacker steps on `sides`. `None` if they are too large.
    pub fn new(classes: &Classes, sides: &[Side], budget: &Budget) -> Result<Option<Self>> {
        let Space { graph, first_right, .. } = &classes.space;
        let ranges = [0..*first_right, *first_right..graph.len() as u32];
        let size =
            |range: &Range<u32>| range.clone().map(|vertex| 1 + graph.arcs(vertex).len()).sum::<usize>();
        if size(&ranges[0]).saturating_mul(size(&ranges[1])) > MOST_WORK {
            return Ok(None);
        }
        let (cycle_of, rights) = (graph.silent_cycles(), ranges[1].len());
        let cycles = graph.quotient(&cycle_of, true);
        let mut counting = Counting {
            countdown: Self { first_right: *first_right, rights, rounds: vec![0; ranges[0].len() * rights] },
            arriving: graph.reversed(|_| true).sorted(),
            members: vec![Vec::new(); cycles.len()],
            arriving_at_cycles: cycles.reversed(|_| true),
            cycle_of,
            challenges: Default::default(),
            counts: Vec::new(),
            unanswered: Vec::new(),
            budget,
        };
        graph.vertices().for_each(|it| counting.members[counting.cycle_of[it as usize] as usize].push(it));
        let on_the_left = counting.members.partition_point(|members| members[0] < *first_right) as u32;
        for &side in sides {
            let against = if side == Side::Left { on_the_left..cycles.len() as u32 } else { 0..on_the_left };
            ranges[side as usize].clone().for_each(|target| counting.add(target, &cycles, &against));
        }
        counting.run().map(Some)
    }

    fn index(&self, [one, other]: [u32; 2]) -> usize {
        one.min(other) as usize * self.rights + (one.max(other) - self.first_right) as usize
    }

    /// `None` if Defender wins.
    pub fn rounds(&self, vertices: [u32; 2]) -> Option<u32> {
        Some(self.rounds[self.index(vertices)]).filter(|&rounds| rounds > 0)
    }
}

impl Counting<'_> {
    /// Adds the challenges that lead to `target`. The silent one also stands for the end of any answer.
    fn add(&mut self, target: u32, cycles: &StepGraph, against: &Range<u32>) {
        for label in self.arriving.arcs(target).iter().map(|arc| arc.label).chain([cycles.silent]) {
            let (challenge, start) =
                (Arc { label, target }, self.counts.len() as isize - against.start as isize);
            if *self.challenges.entry(challenge).or_insert(start) != start {
                continue;
            }
            for cycle in against.clone() {
                let onward =
                    cycles.arcs(cycle).iter().filter(|arc| arc.label == label || cycles.is_silent(arc));
                let stops = if label == cycles.silent { self.members[cycle as usize].len() } else { 0 };
                let count = onward.count() + stops;
                self.counts.push(count as u32);
                self.unanswered.extend((count == 0).then_some((challenge, cycle)));
            }
        }
    }

    fn lower(&mut self, challenge: Arc, cycle: u32) {
        if let Some(start) = self.challenges.get(&challenge) {
            let count = &mut self.counts[(start + cycle as isize) as usize];
            *count -= 1;
            self.unanswered.extend((*count == 0).then_some((challenge, cycle)));
        }
    }

    fn run(mut self) -> Result<Countdown> {
        let (silent, mut lost) = (self.arriving.silent, Vec::new());
        for round in 1.. {
            while let Some((challenge, cycle)) = self.unanswered.pop() {
                for index in 0..self.arriving_at_cycles.arcs(cycle).len() {
                    match self.arriving_at_cycles.arcs(cycle)[index] {
                        Arc { label, target } if label == silent => self.lower(challenge, target),
                        Arc { label, target } if challenge.label == silent => {
                            self.lower(Arc { label, ..challenge }, target)
                        }
                        _ => {}
                    }
                }
                let arriving = self.arriving.arcs(challenge.target);
                let from = arriving[arriving.partition_point(|arc| arc.label < challenge.label)..].iter();
                for source in from.take_while(|arc| arc.label == challenge.label) {
                    for pair in self.members[cycle as usize].iter().map(|&member| [source.target, member]) {
                        let index = self.countdown.index(pair);
                        if self.countdown.rounds[index] == 0 {
                            self.countdown.rounds[index] = round;
                            lost.push(pair);
                        }
                    }
                }
                self.budget.tick()?;
            }
            if lost.is_empty() {
                break;
            }
            for [target, answer] in lost.drain(..).flat_map(|[one, other]| [[one, other], [other, one]]) {
                self.lower(Arc { label: silent, target }, self.cycle_of[answer as usize]);
            }
        }
        Ok(self.countdown)
    }
}
