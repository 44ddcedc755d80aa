//! The bisimulation game: Attacker takes a step in one model, and Defender answers it in the other.

use std::cell::RefCell;
use std::rc::Rc;

use super::choose;
use super::obstacle::Refusal;
use super::playable::{ArrivalOf, Playable, TrailOf};
use super::view::{Deed, Scene, Situation, Stage, Standoff};
use crate::compare::{Challenge, Comparison, Lead, Move, Names, Pair, Side, SideTitle};
use crate::diagnostic::Diagnostic;
use crate::explain::{Arrival, Narrator, tagged};
use crate::game::Outlook;
use crate::limits::Budget;
use crate::model::{Configuration, Locations, Transition};
use crate::name::Name;
use crate::player::Player;
use crate::syntax::{self, label, quoted};
use crate::words::{brief, listed};

#[derive(Clone)]
pub struct Comparing(pub Rc<RefCell<Comparison>>);

#[derive(Clone)]
pub struct Round {
    /// Where the round began.
    pair: Pair,
    /// Attacker's step, once it is made.
    challenge: Option<Challenge>,
    names: Rc<Names>,
    /// Where the left model stands, which is where `eval` asks.
    pub left: Configuration,
}

/// A challenge, or an answer, which has the challenge's label and the other side.
#[derive(Clone)]
pub struct Step {
    step: Challenge,
    /// The history with the label's names.
    names: Rc<Names>,
}

/// Two states of a process may read the same, and steps that read the same are one step to a player.
type Look = (Side, Vec<Name>, u32, String);

impl PartialEq for Step {
    fn eq(&self, other: &Self) -> bool {
        self.step == other.step
            && self.step.label.atoms.iter().all(|&it| self.names.of(it) == other.names.of(it))
    }
}

impl Round {
    /// Where the two models are now.
    fn standing(&self) -> Pair {
        let halfway = |made: &Challenge| made.answered(&self.pair, self.pair.on(made.side.other()).clone());
        self.challenge.as_ref().map_or_else(|| self.pair.clone(), halfway)
    }
}

impl Comparing {
    fn arrival(&self, pair: Pair, challenge: Option<Challenge>, names: Rc<Names>) -> ArrivalOf<Self> {
        let comparison = self.0.borrow();
        let key = challenge.is_none().then(|| comparison.normal_form(&pair));
        let left = comparison.configuration(Side::Left, &pair, &names);
        let mut position = Round { pair, challenge, names, left };
        position.left = comparison.configuration(Side::Left, &position.standing(), &position.names);
        Arrival { key, words: 64 * (2 + position.names.all().len()), position }
    }

    fn made(&self, at: &Round, Step { step, names }: &Step) -> Move {
        let comparison = self.0.borrow();
        match &at.challenge {
            Some(challenge) => {
                names.answer(comparison.rules(), &at.pair, challenge, &step.target, &Budget::default())
            }
            None => names.challenge(comparison.rules(), &at.pair, step),
        }
    }

    /// How `step` reads, with any names that `names` lacks made up.
    fn look(&self, at: &Round, step: &Challenge, names: &Names) -> Look {
        let names = names.up_to(step.label.extend(at.pair.history));
        let target = names.shown(self.0.borrow().rules(), step.side, &step.target).text.to_string();
        let label = step.label.atoms.iter().map(|&atom| names.of(atom).clone()).collect();
        (step.side, label, step.label.tag, target)
    }

    /// The first of the steps that read the same.
    fn distinct(&self, at: &Round, steps: impl IntoIterator<Item = Step>) -> Vec<Step> {
        let mut seen = foldhash::HashSet::default();
        steps.into_iter().filter(|it| seen.insert(self.look(at, &it.step, &it.names))).collect()
    }

    /// The rounds in which Attacker wins from `pair`, and whether they are sure to be the fewest.
    fn rounds(&self, pair: &Pair, budget: &Budget) -> Result<(u32, bool), Diagnostic> {
        self.0.borrow_mut().attack(pair, budget).map(|(_, rounds, is_least)| (rounds, is_least))
    }

    /// The challenges on `side` that fit what is `written`: at least one.
    fn challenges(
        &self,
        at: &Round,
        side: Side,
        written: &syntax::Choice,
        budget: &Budget,
    ) -> Result<Vec<Step>, Refusal> {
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
            Step { step, names: Rc::new(names) }
        });
        Ok(steps.collect())
    }

    /// The answers that fit what is `written`: at least one.
    fn answers(
        &self,
        at: &Round,
        written: &syntax::Choice,
        budget: &Budget,
    ) -> Result<Vec<Step>, Diagnostic> {
        let mut answers = self.choices(at, budget)?;
        let steps = Vec::from_iter(answers.iter().map(|answer| self.made(at, answer).step));
        let wanted = &steps[0].label;
        let (is_same_label, target) = match written {
            syntax::Choice::Name(name) => (wanted.names.iter().any(|it| *it.text() == *name.text), None),
            syntax::Choice::Step { tag, names, target } => {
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
        written: &'a syntax::Choice,
    ) -> Result<(Vec<Side>, &'a syntax::Choice), Diagnostic> {
        let comparison = self.0.borrow();
        let syntax::Choice::On(word, step) = written else {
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

impl Playable for Comparing {
    type Position = Round;
    type Choice = Step;
    type Key = Pair;

    fn start(&self) -> ArrivalOf<Self> {
        let comparison = self.0.borrow();
        self.arrival(comparison.start.clone(), None, Rc::new(comparison.names.clone()))
    }

    fn mover(&self, at: &Round) -> Option<Player> {
        Some(Player::claiming(at.challenge.is_some()))
    }

    fn choices(&self, at: &Round, budget: &Budget) -> Result<Vec<Step>, Diagnostic> {
        let rules = self.0.borrow().rules().clone();
        let steps = match &at.challenge {
            None => rules.challenges(&at.pair, budget)?,
            Some(challenge) => {
                let targets = rules.answers(&at.pair, challenge, budget)?.points.into_iter();
                targets.map(|target| challenge.answer(target)).collect()
            }
        };
        let mut extended = foldhash::HashMap::default();
        let steps = indexmap::IndexSet::<_>::from_iter(steps).into_iter().map(|step| {
            let history = step.label.extend(at.pair.history);
            let names = extended.entry(history).or_insert_with(|| Rc::new(at.names.up_to(history)));
            Step { step, names: Rc::clone(names) }
        });
        Ok(self.distinct(at, steps))
    }

    /// Even a lone move is asked for, so that a play never runs by on its own.
    fn is_decision(&self, _: &Round, _: usize) -> bool {
        true
    }

    fn follow(
        &self,
        at: &Round,
        Step { step, names }: &Step,
        _: &Budget,
    ) -> Result<ArrivalOf<Self>, Diagnostic> {
        Ok(match &at.challenge {
            None => self.arrival(at.pair.clone(), Some(step.clone()), Rc::clone(names)),
            Some(challenge) => {
                self.arrival(challenge.answered(&at.pair, step.target.clone()), None, Rc::clone(names))
            }
        })
    }

    /// Attacker wins soonest, or else leaves the most answers to go wrong among. Defender wins, or holds out longest.
    fn advice(&self, at: &Round, choices: &[Step], budget: &Budget) -> Result<usize, Diagnostic> {
        let mut merits = Vec::new();
        if let Some(challenge) = &at.challenge {
            let safe = self.0.borrow_mut().winning_answer(&at.pair, challenge, budget)?;
            let safe = safe.map(|target| self.look(at, &challenge.answer(target), &at.names));
            for Step { step, names } in choices {
                merits.push(match &safe {
                    Some(safe) => usize::from(self.look(at, step, names) == *safe),
                    None => {
                        self.rounds(&challenge.answered(&at.pair, step.target.clone()), budget)?.0 as usize
                    }
                });
            }
        } else if self.winner(at, budget)? == Some(Player::Attacker) {
            let (best, ..) = self.0.borrow_mut().attack(&at.pair, budget)?;
            let best = self.look(at, &best, &at.names);
            merits.extend(choices.iter().map(|it| usize::from(self.look(at, &it.step, &it.names) == best)));
        } else {
            for choice in choices {
                merits.push(self.0.borrow().rules().answers(&at.pair, &choice.step, budget)?.points.len());
            }
        }
        Ok((0..merits.len()).rev().max_by_key(|&index| merits[index]).unwrap_or(0))
    }

    fn are_alike(&self, at: &Round, one: &Step, other: &Step) -> bool {
        one.step == other.step
            || self.look(at, &one.step, &one.names) == self.look(at, &other.step, &other.names)
    }

    fn winner(&self, at: &Round, budget: &Budget) -> Result<Option<Player>, Diagnostic> {
        let mut comparison = self.0.borrow_mut();
        Ok(Some(match &at.challenge {
            None => comparison.winner_at(&at.pair, budget)?,
            Some(challenge) => {
                Player::claiming(comparison.winning_answer(&at.pair, challenge, budget)?.is_some())
            }
        }))
    }

    /// The steps are the challenges that Attacker still has to make.
    fn outlook(&self, at: &Round, choice: &Step, budget: &Budget) -> Result<Option<Outlook>, Diagnostic> {
        if self.winner(at, budget)? == Some(Player::Defender) {
            return Ok(Some(Outlook { winner: Player::Defender, steps: None, is_exact: true }));
        }
        let answered = |challenge: &Challenge| challenge.answered(&at.pair, choice.step.target.clone());
        let (rounds, is_exact) =
            self.rounds(&at.challenge.as_ref().map_or_else(|| at.pair.clone(), answered), budget)?;
        Ok(Some(Outlook { winner: Player::Attacker, steps: Some(rounds), is_exact }))
    }

    fn meant(&self, at: &Round, written: &syntax::Choice, budget: &Budget) -> Result<Step, Refusal> {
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

    /// The printed form of a process may change between releases, so it is given only if the label is not enough.
    fn statement(&self, at: &Round, choice: &Step, budget: &Budget) -> Result<String, Diagnostic> {
        let (step, comparison, side) = (self.made(at, choice).step, self.0.borrow(), choice.step.side);
        let rules = comparison.rules();
        let model = label(&comparison.titles()[side as usize].key);
        let text = format!("{model}: {}", tagged(&step.label.tag, &step.label.names));
        if rules.models.on(side).locations() != Locations::Terms {
            return Ok(format!("{text} --> {}", step.target.text));
        }
        let targets = match &at.challenge {
            Some(challenge) => rules.answers(&at.pair, challenge, budget)?.points,
            None => rules.targets(side, at.pair.on(side), &choice.step.label, at.pair.history, budget)?,
        };
        Ok(if targets.len() > 1 { format!("{text} --> {}", quoted(&step.target.text)) } else { text })
    }

    fn narrators(&self) -> Vec<Narrator> {
        self.0.borrow().narrators().into()
    }

    fn path(
        &self,
        at: &Round,
        choice: &Step,
        narrator: &Narrator,
        budget: &Budget,
    ) -> Result<Vec<Transition>, Diagnostic> {
        let Move { step, is_weak, .. } = self.made(at, choice);
        narrator.retrace(&step, is_weak, budget)
    }

    fn deed(&self, at: &Round, choice: &Step) -> Deed {
        let model = self.0.borrow().titles()[choice.step.side as usize].clone();
        Deed::Comparing { model, made: self.made(at, choice), is_answer: at.challenge.is_some() }
    }

    fn scene(&self, at: &Round) -> Scene {
        let comparison = self.0.borrow();
        let states = at.names.states(comparison.rules(), &at.standing()).into();
        Scene { states, ..Scene::of(&*comparison.contenders[0].model, &at.left) }
    }

    fn situation(&self, trail: &TrailOf<Self>, is_over: bool, budget: &Budget) -> Situation {
        let (at, comparison) = (&trail.position, self.0.borrow());
        let stage = match (&at.challenge, is_over) {
            (None, false) => Stage::Challenge,
            (None, true) if trail.loop_start.is_some() => Stage::Recurred,
            (None, true) => Stage::NoChallenge,
            (Some(challenge), _) => {
                let (side, label) =
                    (challenge.side.other(), at.names.label(comparison.rules(), &challenge.label));
                let obstacle = || at.names.obstacle(comparison.rules(), &at.pair, challenge, budget).ok();
                if is_over { Stage::NoAnswer(side, label, obstacle()) } else { Stage::Answer(side, label) }
            }
        };
        let last_steps = Side::BOTH.map(|side| {
            let turn = trail.turns.iter().rev().find(|turn| turn.choice.step.side == side)?;
            Some(self.made(&turn.from, &turn.choice).step)
        });
        Situation::Comparing(Box::new(Standoff {
            relation: comparison.relation,
            sides: comparison.rules().sides_at(&at.pair),
            titles: comparison.titles(),
            stage,
            last_steps,
        }))
    }
}
