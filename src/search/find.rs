//! The search itself: where the guesses come from, and when it stops.

use std::borrow::Cow;
use std::rc::Rc;

use super::claim::Demand;
use super::dice::Dice;
use super::edit::Editor;
use super::judge::{Judge, Judgement, Objective, fixed_budget};
use super::naming::Namer;
use super::shrink::{shrink, size};
use super::sketch::Sketch;
use super::tableau::Tableau;
use super::vocabulary::Vocabulary;
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::{Model, State};
use crate::player::Player;
use crate::syntax::Notation;

/// Each round starts from one model, and changes it [`CHANGES`] times.
const ROUNDS: u64 = 500;
const CHANGES: usize = 6;
/// Ends a search whose games are large, after about a second.
const MOST_WORK: u64 = 8_000_000;
/// Shrinking can get stuck at a model that is not the smallest, so the best of a few is kept.
const MODELS_COMPARED: usize = 4;
const ROUNDS_TO_IMPROVE: u64 = 24;
/// How many times [`MOST_WORK`] an answer may take, before it is too large to be marked.
const ANSWERS_SHARE: u64 = 6;

/// What the goal's other formula has a say in.
#[derive(Clone, Copy, PartialEq)]
enum Say {
    /// The labels and names of the guesses, their shapes, and when the work is used up.
    All,
    Shapes,
    /// The guesses are the same whatever it is.
    Nothing,
}

pub struct Search {
    pub goal: Objective,
    /// Models to start from, each at a state.
    pub at_hand: Vec<(Rc<dyn Model>, State)>,
    /// How many times longer than usual to go on.
    pub effort: u64,
}

#[derive(Clone)]
pub struct Searched {
    pub found: Option<Found>,
    pub reach: Reach,
}

#[derive(Clone)]
pub struct Found {
    pub model: Rc<dyn Model>,
    /// Who wins the game of the goal's first formula, at the initial state.
    pub winner: Player,
}

/// How far a search went.
#[derive(Clone, Debug, Default)]
pub struct Reach {
    /// The different models that got a verdict. They are a sample, and not all those of their size.
    pub models: usize,
    pub most_states: usize,
    pub most_rules: usize,
    /// The most names that one state held.
    pub most_registers: usize,
    /// The models that got none, because their games were too large.
    pub passed_over: usize,
    /// Whether the games took so much work that it stopped early.
    pub is_cut_short: bool,
    /// Whether an answer was too large for models that every answer must be tried on.
    pub is_outgrown: bool,
}

impl Search {
    pub fn new(goal: Objective) -> Self {
        Self { goal, at_hand: Vec::new(), effort: 1 }
    }

    /// `budget` can only interrupt it, or end it at the user's time limit.
    pub fn run(&self, budget: &Budget) -> Result<Searched> {
        let Objective { formula, other, assumed } = &self.goal;
        [formula].into_iter().chain(other).chain(assumed).try_for_each(|nnf| nnf.without_a_model())?;
        self.run_with(Say::All, Reach::default(), budget)
    }

    /// As [`Self::run`], where the goal's other formula is a student's answer. That could be padded to use up
    /// the guesses or the work, so more searches follow, in which it has less and less of a say.
    pub fn examine(&self, budget: &Budget) -> Result<Searched> {
        let mut searched = self.run(budget)?;
        let labels = |it: Vocabulary| (it.tags.len(), it.names.len(), it.usual.len(), it.unusual.len());
        let is_thinned = searched.reach.is_cut_short
            || labels(self.vocabulary(Say::All)) != labels(self.vocabulary(Say::Shapes));
        for say in [Say::Nothing].into_iter().chain(is_thinned.then_some(Say::Shapes)) {
            if searched.found.is_none() && !searched.reach.is_outgrown {
                searched = self.run_with(say, Reach { is_cut_short: false, ..searched.reach }, budget)?;
            }
        }
        Ok(searched)
    }

    fn vocabulary(&self, say: Say) -> Vocabulary {
        let Objective { formula, other, assumed } = &self.goal;
        let other = other.iter().filter(|_| say == Say::All);
        let mut vocabulary =
            Vocabulary::new([formula].into_iter().chain(other).chain(assumed).map(Rc::as_ref));
        vocabulary.names_matter |= say == Say::Shapes && self.goal.other.iter().any(|it| it.slot_count() > 0);
        vocabulary
    }

    /// Goes on from an earlier search's `reach`.
    fn run_with(&self, say: Say, reach: Reach, budget: &Budget) -> Result<Searched> {
        let mut vocabulary = self.vocabulary(say);
        let sketch = |(model, state): &(Rc<dyn Model>, State)| {
            Sketch::of(&**model, state, &mut vocabulary, &fixed_budget())
        };
        let at_hand = Vec::from_iter(self.at_hand.iter().filter_map(sketch));
        let is_ccs = |(model, _): &(Rc<dyn Model>, State)| model.notation() == Notation::Textbook;
        let output = (!self.at_hand.is_empty() && self.at_hand.iter().all(is_ccs))
            .then(|| vocabulary.add_label("", 1));
        let mut run = Hunt {
            judge: Judge::new(&self.goal, Namer::new(&vocabulary)),
            say,
            output,
            most_work: MOST_WORK * self.effort,
            vocabulary: &vocabulary,
            dice: Dice::default(),
            tried: foldhash::HashSet::default(),
            reach,
            served: Vec::new(),
            budget,
        };
        let (mut round, mut rounds) = (0, ROUNDS * self.effort);
        // What the later searches find tends to be long, and slow to shrink.
        let wanted = if say == Say::All { MODELS_COMPARED } else { 1 };
        while round < rounds && run.served.len() < wanted && !run.reach.is_cut_short {
            run.round(round, &at_hand)?;
            round += 1;
            if !run.served.is_empty() {
                rounds = rounds.min(round + ROUNDS_TO_IMPROVE);
            }
        }
        run.finish()
    }
}

struct Hunt<'a> {
    judge: Judge<'a>,
    say: Say,
    /// If all models at hand are CCS, so must each guess be. This is then the tag of an output.
    output: Option<usize>,
    most_work: u64,
    vocabulary: &'a Vocabulary,
    dice: Dice,
    tried: foldhash::HashSet<Sketch>,
    reach: Reach,
    /// The models that show what the goal asks, shrunk.
    served: Vec<Sketch>,
    budget: &'a Budget,
}

fn admitted(sketch: &Sketch, output: Option<usize>) -> Cow<'_, Sketch> {
    output.map_or(Cow::Borrowed(sketch), |output| Cow::Owned(sketch.as_ccs(output)))
}

impl Hunt<'_> {
    fn editor(&mut self) -> Editor<'_> {
        Editor { vocabulary: self.vocabulary, dice: &mut self.dice }
    }

    fn round(&mut self, round: u64, at_hand: &[Sketch]) -> Result<()> {
        let base = match self.say {
            Say::Nothing if !round.is_multiple_of(4) => return self.long_round(round, at_hand),
            _ => self.base(round, at_hand),
        };
        let mut sketch = base.clone();
        for _ in 0..=CHANGES {
            if self.serves(&sketch)? {
                return self.keep(sketch);
            }
            let from = if self.dice.one_in(2) { &base } else { &sketch };
            sketch = self.editor().change(from);
        }
        Ok(())
    }

    fn base(&mut self, round: u64, at_hand: &[Sketch]) -> Sketch {
        let base = match round % 8 {
            0 => None,
            1 | 5 if !at_hand.is_empty() => Some(at_hand[self.dice.below(at_hand.len())].clone()),
            2 | 6 => self.grown(false),
            _ => self.grown(true).or_else(|| self.grown(false)),
        };
        base.unwrap_or_else(|| self.editor().invent(2 + (round / 32 + 1).ilog2() as usize))
    }

    /// Tries some long runs that are made of two small models.
    fn long_round(&mut self, round: u64, at_hand: &[Sketch]) -> Result<()> {
        let [first, then] = [(); 2].map(|()| {
            let kind = self.dice.pick(&[0, 1, 1, 1, 2]);
            self.base(round / 8 * 8 + kind, at_hand)
        });
        let mut editor = self.editor();
        let changed = editor.change(&first);
        let guesses = [
            Some(editor.one_run(&first)),
            Some(editor.one_run(&then)),
            editor.late(&first, &then),
            editor.late(&first, &changed),
            editor.stretched(&then),
        ];
        for sketch in guesses.into_iter().flatten() {
            if self.serves(&sketch)? {
                return self.keep(sketch);
            }
        }
        Ok(())
    }

    /// A model that is built to meet the whole goal, or else to make one of its formulas hold or fail.
    fn grown(&mut self, is_whole: bool) -> Option<Sketch> {
        let Objective { formula, other, assumed } = self.judge.goal;
        let winner = if other.is_none() { Player::Defender } else { self.dice.pick(&Player::BOTH) };
        let mut wanted = vec![(formula, winner)];
        wanted.extend(
            other.iter().filter(|_| self.say != Say::Nothing).map(|other| (other, winner.opponent())),
        );
        if !is_whole {
            wanted = vec![self.dice.pick(&wanted)];
        }
        wanted.extend(assumed.iter().map(|nnf| (nnf, Player::Defender)));
        let demands =
            Vec::from_iter(wanted.iter().map(|(nnf, winner)| Demand::new(nnf, *winner, self.vocabulary)));
        let parts: usize = demands.iter().map(|demand| demand.nnf.nodes.len()).sum();
        let fuel = ((100 + 4 * parts) * if self.dice.one_in(16) { 16 } else { 1 }).min(5_000);
        let mut tableau = Tableau::new(&demands, self.vocabulary, &mut self.dice, fuel);
        let sketch = tableau.grow();
        let cost =
            2 + demands.iter().map(|demand| demand.values.len() + demand.tags.len()).sum::<usize>() / 8;
        let work = (fuel - tableau.fuel) as u64 * cost as u64;
        self.judge.work += work;
        if self.say == Say::Shapes {
            self.judge.others_work += work;
        }
        sketch
    }

    /// Whether `sketch` is a new guess that shows what the goal asks.
    fn serves(&mut self, sketch: &Sketch) -> Result<bool> {
        self.budget.poll()?;
        let sketch = &*admitted(sketch, self.output);
        let reach = &mut self.reach;
        let Judge { work, others_work, is_outgrown, .. } = self.judge;
        reach.is_cut_short = work > self.most_work;
        if self.say != Say::All {
            // An answer's own work never ends these searches with the answer passed.
            reach.is_outgrown =
                is_outgrown && self.say == Say::Nothing || others_work > ANSWERS_SHARE * self.most_work;
            reach.is_cut_short = reach.is_outgrown || work - others_work > self.most_work;
        }
        if reach.is_cut_short || !self.tried.insert(sketch.clone()) {
            return Ok(false);
        }
        let judgement = self.judge.judge(sketch)?;
        if let Judgement::TooLarge = judgement {
            reach.passed_over += 1;
            return Ok(false);
        }
        reach.models += 1;
        reach.most_states = reach.most_states.max(sketch.registers.len());
        reach.most_rules = reach.most_rules.max(sketch.rules.len());
        reach.most_registers = sketch.registers.iter().copied().fold(reach.most_registers, usize::max);
        Ok(matches!(judgement, Judgement::Serves(_)))
    }

    fn keep(&mut self, sketch: Sketch) -> Result<()> {
        let shrunk = shrink(admitted(&sketch, self.output).into_owned(), self.vocabulary, &mut |smaller| {
            self.budget.poll()?;
            Ok(matches!(self.judge.judge(&admitted(smaller, self.output))?, Judgement::Serves(_)))
        })?;
        self.served.push(admitted(&shrunk, self.output).into_owned());
        Ok(())
    }

    fn finish(mut self) -> Result<Searched> {
        let mut found = None;
        if let Some(best) = self.served.iter().min_by_key(|sketch| size(sketch, self.vocabulary))
            && let Judgement::Serves(winner) = self.judge.judge(best)?
        {
            found = Some(Found { model: Rc::new(self.judge.namer.readable(best)?), winner });
        }
        Ok(Searched { found, reach: self.reach })
    }
}
