//! The search for a shortest trace that only one side has, breadth first.

use std::collections::VecDeque;
use std::rc::Rc;

use super::antichain::{Antichain, Pursuit};
use crate::compare::classes::Classes;
use crate::compare::played::{Atom, JointLabel, Pair, Point, Rules, Side};
use crate::diagnostic::{Diagnostic, Fault, Result};
use crate::game::Effort;
use crate::limits::Budget;
use crate::words::count;

pub enum TraceFinding {
    /// With the pursuits that show it.
    Included(Antichain),
    /// Its labels are the visible ones.
    Trace(Side, Vec<JointLabel>),
    /// The work ran out.
    Nothing,
}

pub struct TraceSearch<'a> {
    pub rules: &'a Rules,
    /// A leader that is in the class of a follower cannot win.
    pub classes: Option<&'a Classes>,
    pub most_work: usize,
    pub budget: &'a Budget,
}

/// How a pursuit was reached.
#[derive(Clone, Default)]
struct Approach {
    /// The pursuit before it, and the label between the two unless that is silent.
    from: Option<(usize, Option<JointLabel>)>,
    length: usize,
    /// Whether there may be more followers beyond the horizon.
    is_partial: bool,
}

/// One search, with one horizon.
struct Sweep<'a> {
    search: &'a TraceSearch<'a>,
    rules: &'a Rules,
    antichain: Antichain,
    approaches: Vec<Approach>,
    /// A silent step does not make the trace longer, so it goes to the front.
    pending: VecDeque<(Pursuit, Approach)>,
    work: usize,
    words: usize,
}

impl TraceSearch<'_> {
    /// Looks for a trace on each of `sides`. `start` has states of the real models.
    ///
    /// At first every history counts as endless, which can only help the leader. So a trace that is found then is
    /// looked for again with the real history.
    pub fn run(&self, start: &Pair, sides: &[Side], effort: &mut Effort) -> Result<TraceFinding> {
        let (mut rules, start, mut counts_history) =
            (self.rules.clone(), self.rules.models.pair(start), false);
        loop {
            let antichain = Antichain::new(&rules.models, counts_history);
            let (approaches, pending) = Default::default();
            let mut sweep =
                Sweep { search: self, rules: &rules, antichain, approaches, pending, work: 0, words: 0 };
            let last = sweep.run(&start, sides).map_err(|error| sweep.explained(error))?;
            (effort.positions, effort.moves) = (sweep.approaches.len(), sweep.work);
            match last {
                Some((_, Approach { is_partial: true, .. })) => {
                    rules.horizon = rules.horizon.saturating_mul(8)
                }
                Some(_) if rules.models.minds_history && !counts_history => counts_history = true,
                Some((side, last)) => return Ok(TraceFinding::Trace(side, sweep.trace(&last))),
                None if sweep.pending.is_empty() => return Ok(TraceFinding::Included(sweep.antichain)),
                None => return Ok(TraceFinding::Nothing),
            }
        }
    }
}

impl Sweep<'_> {
    /// The way to a step that nothing follows. Without one, what is pending was beyond the work allowed.
    fn run(&mut self, start: &Pair, sides: &[Side]) -> Result<Option<(Side, Approach)>> {
        let TraceSearch { classes, most_work, budget, .. } = *self.search;
        for &side in sides {
            let (followers, is_partial) = self.closed(side.other(), vec![start.on(side.other()).clone()])?;
            let pursuit = Pursuit { side, leader: start.on(side).clone(), followers, history: start.history };
            self.pending.push_back((pursuit, Approach { is_partial, ..Approach::default() }));
        }
        while self.work <= most_work
            && let Some((pursuit, approach)) = self.pending.pop_front()
        {
            let is_alike = |follower: &Point| {
                classes.is_some_and(|it| {
                    it.are_together(pursuit.side.arrange(pursuit.leader.orbit, follower.orbit))
                })
            };
            if !pursuit.followers.iter().any(is_alike)
                && self.antichain.covering(&pursuit, &mut self.work).is_none()
            {
                self.approaches.push(approach);
                if let Some(last) = self.lead(&pursuit)? {
                    return Ok(Some((pursuit.side, last)));
                }
                self.antichain.add(pursuit);
            }
            budget.game_size(self.approaches.len(), self.work)?;
            budget.table_size(self.words + 24 * self.pending.len(), "words for sets of states")?;
            budget.tick()?;
        }
        Ok(None)
    }

    /// Takes each step of the leader in the newest pursuit, until one cannot be followed.
    fn lead(&mut self, pursuit: &Pursuit) -> Result<Option<Approach>> {
        let (models, side, number) = (&self.rules.models, pursuit.side, self.approaches.len() - 1);
        let is_endless = models.minds_history && !self.antichain.counts_history;
        let pair = pursuit.as_pair(if is_endless { models.widest_label } else { 0 });
        let Approach { length, is_partial, .. } = self.approaches[number];
        let mut sets = foldhash::HashMap::<JointLabel, _>::default();
        for step in self.rules.challenges_on(side, &pair, self.search.budget)? {
            if self.rules.is_silent(&step.label) {
                let approach = Approach { from: Some((number, None)), length, is_partial };
                self.pending.push_front((Pursuit { leader: step.target, ..pursuit.clone() }, approach));
                continue;
            }
            if !sets.contains_key(&step.label) {
                sets.insert(step.label.clone(), self.follow(pursuit, &step.label, pair.history)?);
            }
            let ((followers, is_cut), history) = (sets[&step.label].clone(), step.label.extend(pair.history));
            let from = Some((number, Some(step.label)));
            let approach = Approach { from, length: length + 1, is_partial: is_partial || is_cut };
            if followers.is_empty() {
                return Ok(Some(approach));
            }
            self.pending.push_back((Pursuit { side, leader: step.target, followers, history }, approach));
        }
        self.words += 32 + pursuit.leader.registers.len();
        Ok(None)
    }

    fn follow(
        &mut self,
        pursuit: &Pursuit,
        label: &JointLabel,
        history: Atom,
    ) -> Result<(Rc<[Point]>, bool)> {
        let (side, mut targets) = (pursuit.side.other(), Vec::new());
        for follower in &*pursuit.followers {
            targets.extend(self.rules.targets(side, follower, label, history, self.search.budget)?);
        }
        self.work += pursuit.followers.len();
        self.closed(side, targets)
    }

    /// `points` and all that they lead to silently, and whether the horizon has cut those short.
    fn closed(&mut self, side: Side, mut points: Vec<Point>) -> Result<(Rc<[Point]>, bool)> {
        let mut is_cut = false;
        if self.rules.relation.is_weak() {
            let reached = self.rules.silently(side, points, self.search.budget)?;
            (points, is_cut) = (reached.points, !reached.are_all);
        }
        points.sort_unstable();
        points.dedup();
        self.work += points.len();
        self.words += points.iter().map(|point| 6 + 8 * point.registers.len()).sum::<usize>();
        Ok((points.into(), is_cut))
    }

    fn trace(&self, last: &Approach) -> Vec<JointLabel> {
        let way =
            std::iter::successors(last.from.as_ref(), |(before, _)| self.approaches[*before].from.as_ref());
        let mut labels = Vec::from_iter(way.filter_map(|(_, label)| label.clone()));
        labels.reverse();
        labels
    }

    /// A limit, with how far the search has come.
    fn explained(&self, error: Diagnostic) -> Diagnostic {
        let Some(approach) = self.approaches.last().filter(|_| error.fault == Fault::Limit) else {
            return error;
        };
        let steps = count(approach.length, "step");
        let cause = match self
            .antichain
            .pursuits
            .iter()
            .any(|it| it.followers.iter().any(|it| !it.registers.is_empty()))
        {
            true => {
                "with names, a model that has a choice of steps can be in ever more states after one trace"
            }
            false => "there are too many sets of states that a model can be in after one trace",
        };
        Diagnostic::limit(format!(
            "no trace of up to {steps} tells the two apart, and then {}",
            error.message
        ))
        .help(format!(
            "{cause}, so there is no verdict; {}",
            error.help.as_deref().unwrap_or("try a smaller model")
        ))
    }
}
