//! Tries the changes to one statement, and picks the best of those that make the query hold.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::rc::Rc;

use indexmap::IndexSet;

use super::originals::Original;
use super::promises::Promise;
use super::trials::{Trial, Trials, subject};
use crate::diagnostic::{Place, Result, Source, Span};
use crate::explain::untested_conclusions;
use crate::logic::negation_free;
use crate::outcome::{Patient, RepairOffer};
use crate::player::Player;
use crate::repair::{Amendment, Clues, Conduct, Deed, Loss, Remedy, amendments, loose_ends};
use crate::session::asked::{Asked, Decision};
use crate::session::workspace::Workspace;
use crate::syntax::{Command, Query, Reader, sole_word};

/// A change is first given this many positions, and later so many times more if that was too few.
const FIRST_ROOM: usize = 4_000;
const GROWTH: usize = 8;
const MOST_ROOM: usize = 1_000_000;

/// A change that makes the query hold.
pub struct Success<'a> {
    original: &'a Original,
    amendment: Amendment,
    loss: Loss,
    is_untested: bool,
    /// How many more the text has than before.
    loose_ends: isize,
    /// How many other checks that fail now would hold.
    also_mends: usize,
    room: usize,
}

pub struct RepairSearch<'a> {
    pub trials: Trials<'a>,
    pub base: Workspace,
    pub clues: Clues,
    pub conduct: Conduct,
    /// The positions that the failing verdict took.
    pub positions: usize,
    pub tried: usize,
    pub untried: usize,
    pub obstacles: IndexSet<String>,
}

impl Success<'_> {
    /// The less, the better. A change that is like one of those `offered` tells the user less.
    fn rank(&self, offered: &[Self]) -> (Reverse<usize>, usize, isize, usize) {
        let Loss { adds_deadlock, has_fewer_agents, actions, parts_gained, sequels_lost, sequels_gained } =
            &self.loss;
        let Amendment { remedy, site, .. } = self.amendment;
        let is_new_rule = remedy == Remedy::RuleAdded;
        // To bring one unreachable part back to life is a good sign, and more are no better one.
        let revived = (parts_gained - isize::from(is_new_rule && *parts_gained > 0)).min(1);
        let harms =
            [*adds_deadlock && revived <= 0, *has_fewer_agents, self.is_untested, !actions.is_empty()];
        let near = offered.iter().filter(|it| it.amendment.site == site);
        let likeness: usize = near.map(|it| if it.amendment.remedy == remedy { 15 } else { 5 }).sum();
        let upheaval = sequels_lost + if is_new_rule { 0 } else { sequels_gained / 8 };
        // What a loose end made the model do is no great loss.
        let upheaval = if self.loose_ends < 0 { upheaval / 4 } else { upheaval };
        (
            Reverse(self.also_mends),
            harms.into_iter().filter(|is_done| *is_done).count(),
            2 * self.loose_ends - revived,
            upheaval + remedy.weight() + likeness,
        )
    }
}

impl RepairSearch<'_> {
    /// The changes to `originals` that make the query hold, as far as `allowance` goes.
    pub fn successes<'o>(&mut self, originals: &'o [Original], allowance: usize) -> Result<Vec<Success<'o>>> {
        self.trials.allowance = allowance;
        let (first_room, mut pending) = (FIRST_ROOM.max(2 * self.positions), VecDeque::new());
        for (original, statement) in originals.iter().filter_map(|it| Some((it, it.statement()?))) {
            pending
                .extend(amendments(&statement, &self.clues).into_iter().map(|it| (original, it, first_room)));
        }
        let (mut successes, mut seen) = (Vec::new(), foldhash::HashSet::default());
        while self.trials.allowance > 0
            && let Some((original, amendment, room)) = pending.pop_front()
        {
            let script = original.amended(&amendment);
            if room == first_room && !seen.insert(script.text.clone()) {
                continue;
            }
            match self.trials.attempt(&self.base, &script, room)? {
                Trial::Illegal => {}
                Trial::TooLarge if room * GROWTH > MOST_ROOM => self.untried += 1,
                Trial::TooLarge => pending.push_back((original, amendment, room * GROWTH)),
                Trial::Decided(decided) => {
                    self.tried += 1;
                    if decided.0.verdict().winner == Player::Defender {
                        let (loss, is_untested) = self.harm(&decided.0, &original.of, room)?;
                        let [before, after] = [&original.script, &script].map(|it| {
                            let statement = Reader::new(it).next().and_then(Result::ok);
                            statement.map_or(0, |it| loose_ends(&it, &self.clues.model) as isize)
                        });
                        let loose_ends = after - before;
                        successes.push(Success {
                            original,
                            amendment,
                            loss,
                            is_untested,
                            loose_ends,
                            also_mends: 0,
                            room,
                        });
                    }
                }
            }
        }
        self.untried += pending.len();
        Ok(successes)
    }

    /// What the model has lost, and whether that or a changed formula leaves a part of the formula untested.
    fn harm(&mut self, asked: &Asked, of: &Patient, room: usize) -> Result<(Loss, bool)> {
        let mut loss = Loss::default();
        if let Patient::Model(_) = of {
            let (model, start) = subject(asked);
            let conduct = Conduct::of(&*model, start, &self.clues.names, &self.trials.budget(FIRST_ROOM))?;
            self.trials.spend_on(&conduct);
            loss = conduct.loss_since(&self.conduct);
        }
        // A model that has become its specification has lost only what it should not have had.
        if matches!(&asked.decision, Decision::Comparison(it) if it.comparison.borrow().relation.is_symmetric())
        {
            return Ok((
                Loss {
                    parts_gained: loss.parts_gained,
                    has_fewer_agents: loss.has_fewer_agents,
                    ..Loss::default()
                },
                false,
            ));
        }
        let Decision::Check(solved) = &asked.decision else { return Ok((loss, false)) };
        let game = solved.game.borrow();
        let is_asked = |action: &Deed| {
            action.has_only(&self.clues.names)
                && (action.tag.is_empty() || game.setup.nnf.tags.contains(&*action.tag))
        };
        let is_untested = loss.actions.iter().any(is_asked)
            || !untested_conclusions(&game, &[], &self.trials.budget(room)).is_empty();
        Ok((loss, is_untested))
    }

    /// Counts the `wishes` that each success fulfils, the best successes first, as far as `allowance` goes.
    pub fn try_wishes(
        &mut self,
        successes: &mut [Success<'_>],
        wishes: &[Promise],
        allowance: usize,
    ) -> Result<()> {
        self.trials.allowance = if wishes.is_empty() { 0 } else { allowance };
        successes.sort_by_cached_key(|success| success.rank(&[]));
        for success in successes {
            if self.trials.allowance > 0
                && let Trial::Decided(decided) = self.trials.attempt(
                    &self.base,
                    &success.original.amended(&success.amendment),
                    success.room,
                )?
            {
                for wish in wishes {
                    let is_fulfilled = wish.is_kept(&decided.1, success.room, &mut self.trials)?;
                    success.also_mends += usize::from(is_fulfilled == Some(true));
                }
            }
        }
        Ok(())
    }

    /// The best `most` of `successes` that keep all `promises`, as far as `allowance` goes.
    pub fn offers(
        &mut self,
        mut successes: Vec<Success<'_>>,
        promises: &[Promise],
        most: usize,
        allowance: usize,
    ) -> Result<Vec<RepairOffer>> {
        self.trials.allowance = allowance;
        let (mut offers, mut offered, mut promises) = (Vec::new(), Vec::new(), Vec::from_iter(promises));
        'successes: while offers.len() < most
            && let Some(best) = (0..successes.len()).min_by_key(|&index| successes[index].rank(&offered))
        {
            if self.trials.allowance == 0 {
                (self.tried, self.untried) = (self.tried - successes.len(), self.untried + successes.len());
                break;
            }
            let success = successes.remove(best);
            let script = success.original.amended(&success.amendment);
            let Trial::Decided(decided) = self.trials.attempt(&self.base, &script, success.room)? else {
                continue;
            };
            for number in 0..promises.len() {
                match promises[number].is_kept(&decided.1, GROWTH * success.room, &mut self.trials)? {
                    Some(true) => continue,
                    Some(false) if offers.is_empty() => {
                        _ = self.obstacles.insert(promises[number].text.clone())
                    }
                    Some(false) => {}
                    None => (self.tried, self.untried) = (self.tried - 1, self.untried + 1),
                }
                // The next change is likely to break the same one.
                promises[..=number].rotate_right(1);
                continue 'successes;
            }
            offers.push(offer(&success, script, &decided.1)?);
            offered.push(success);
        }
        Ok(offers)
    }
}

fn offer(success: &Success<'_>, script: Rc<Source>, changed: &Workspace) -> Result<RepairOffer> {
    let Success { original, amendment, loss, is_untested, .. } = success;
    let (text, site) = (&original.script.text, amendment.site);
    let is_margin = |it: char| it.is_whitespace() || it == ';';
    let was = text[site.range()].trim_start_matches(is_margin);
    let start = site.end as usize - was.len();
    let statement = amendment.applied(text, Span::new(0, original.length));
    Ok(RepairOffer {
        of: original.of.clone(),
        was: Place::new(&original.script, Span::new(start, start + was.trim_end_matches(is_margin).len())),
        becomes: amendment.applied(text, site).trim_matches(is_margin).to_owned(),
        definition: match &original.of {
            Patient::Model(_) => original.definitions(&script).to_owned(),
            of => whole_formula(of, amendment.applied(text, site), &script, changed)?,
        },
        statement,
        old_statement: text[..original.length].to_owned(),
        script,
        loss: loss.clone(),
        is_untested: *is_untested,
        also_mends: success.also_mends,
    })
}

/// The query's formula after a change to `part` of it, in words that do not need the changed definitions.
fn whole_formula(of: &Patient, part: String, script: &Rc<Source>, changed: &Workspace) -> Result<String> {
    let commands =
        Reader::new(script).map(|read| read.map(|it| it.command)).collect::<Result<Vec<_>, _>>()?;
    match &commands[..] {
        [Command::Formula { name, .. }, Command::Check(Query::Check(query))]
            if sole_word(&query.formula) == Some(name) =>
        {
            Ok(part)
        }
        [.., Command::Check(Query::Check(query))] if *of != Patient::Query => {
            Ok(negation_free(&changed.formulas.check(Vec::new(), query.formula.clone(), script)?)?
                .to_string())
        }
        _ => Ok(part),
    }
}
