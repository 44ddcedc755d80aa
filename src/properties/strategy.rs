//! Whoever follows the rules of `strategy` wins against every opponent.
//!
//! The opponent gets every choice that the rules leave open, and the game that is left is solved.

use indexmap::IndexMap;
use serde_json::Value;

use super::query::{Query, queries, texts};
use crate::game::{Choice, Move, Position};
use crate::limits::Budget;
use crate::name::Name;
use crate::player::Player;
use crate::solve::{Arena, Edge, sink, solve};

const MOST_POSITIONS: usize = 2_000;

/// One rule's move, with the values of its variables.
struct Order<'a> {
    instruction: &'a Value,
    values: Vec<(&'a str, Name)>,
    position: &'a Position,
}

impl Order<'_> {
    fn value(&self, term: &str) -> Name {
        let variable = self.values.iter().find(|(variable, _)| *variable == term);
        variable.map_or_else(|| Name::new(term.strip_prefix('\'').unwrap()), |(_, name)| name.clone())
    }

    /// Whether `name` is as `role` says, where `label` has the names that are left open by their places.
    fn fits(&self, query: &Query, role: &Value, name: &Name, label: &[Name]) -> bool {
        let is_seen = self.position.configuration.history.contains(name);
        let first = label.iter().position(|other| other == name).map(|index| index + 1);
        match role["is"].as_str() {
            Some(term) => self.value(term) == *name,
            None if role["old"].is_null() => {
                !is_seen
                    && !query.setup.live_names(self.position).contains(name)
                    && first.is_some_and(|first| role["unseen"] == first)
            }
            None => {
                is_seen
                    && texts(&role["besides"]).all(|term| self.value(term) != *name)
                    && first.is_some_and(|first| role["old"] == first)
            }
        }
    }

    fn allows(&self, query: &Query, choice: &Choice) -> bool {
        let Self { instruction, .. } = self;
        match choice {
            Choice::Part(index) => instruction["part"] == index + 1,
            Choice::Name(name) => self.fits(query, &instruction["name"], name, std::slice::from_ref(name)),
            Choice::Step(taken) => {
                let all_fit = |roles: &Value, names: &[Name]| {
                    let (roles, label) = (roles.as_array().unwrap(), &taken.names);
                    roles.len() == names.len()
                        && roles
                            .iter()
                            .zip(names)
                            .all(|(role, name)| role.is_null() || self.fits(query, role, name, label))
                };
                instruction["tag"] == query.setup.model.alphabet().text(taken.step.tag)
                    && instruction["target"] == query.state_name(&taken.target.state)
                    && all_fit(&instruction["names"], &taken.names)
                    && all_fit(&instruction["holding"], &query.held(&taken.target.state))
            }
            Choice::Unfold => false,
        }
    }
}

/// Keeps those of the winner's `moves` that the rules allow, and says whether there were several rules to pick from.
fn obey(query: &mut Query, rules: &Value, position: &Position, moves: &mut Vec<Move>) -> bool {
    let (setup, at) = (query.setup.clone(), &position.configuration);
    let bound =
        setup.nnf.node(position.node).live.iter().filter(|&&slot| slot as usize >= setup.nnf.names.len());
    let names =
        Vec::from_iter(bound.map(|&slot| setup.name(position, slot).clone()).chain(query.held(&at.state)));
    let state = query.state_name(&at.state);
    let rules = rules.as_array().unwrap().iter().filter(|rule| rule["part"] == position.node);
    let here = Vec::from_iter(
        rules.flat_map(|rule| rule["at"].as_array().unwrap()).filter(|it| it["state"] == *state),
    );
    let orders = Vec::from_iter(here.iter().filter_map(|rule| {
        let variables = texts(&rule["formula_variables"]).chain(texts(&rule["variables"]));
        let values = Vec::from_iter(variables.zip(names.iter().cloned()));
        query.is_true(&rule["condition"], &values, at).then_some(Order {
            instruction: &rule["move"],
            values,
            position,
        })
    }));
    let place = || {
        format!("{query}at `{}`, {state} {names:?} {}\n{here:?}", setup.nnf.text(position.node), at.history)
    };
    assert_eq!(orders.len(), 1, "not exactly one rule applies{}", place());
    moves.retain(|played| orders[0].allows(query, &played.choice));
    assert!(!moves.is_empty(), "the rule cannot be followed{}", place());
    here.len() > 1
}

/// Whether a condition was needed on the way; `None` if there are too many plays to try them all.
fn follow(query: &mut Query, rules: &Value, winner: Player) -> Option<bool> {
    let (setup, budget) = (query.setup.clone(), &Budget::default());
    let mut positions = IndexMap::from([(query.orbit(&setup.first_position()), setup.first_position())]);
    let (mut arena, mut next, mut needs_a_condition) = (Arena::default(), 0, false);
    arena.add();
    while let Some(position) = positions.get_index(next).map(|(_, position)| position.clone()) {
        let mut moves = setup.moves(&position, budget).unwrap();
        if moves.len() > 1 && setup.kind(&position).owner() == Some(winner) {
            needs_a_condition |= obey(query, rules, &position, &mut moves);
        }
        let mut targets = Vec::from_iter(moves.is_empty().then(|| sink(setup.winner_at_end(&position))));
        for played in moves {
            let (index, earlier) = positions.insert_full(query.orbit(&played.next), played.next);
            targets.push(if earlier.is_some() { Arena::FIRST.plus(index as u32) } else { arena.add() });
        }
        let edges = Vec::from_iter(targets.into_iter().map(|to| Edge::new(to, false)));
        arena.close(Arena::FIRST.plus(next as u32), winner.opponent(), setup.nnf.rank(position.node), &edges);
        next += 1;
        if positions.len() > MOST_POSITIONS {
            return None;
        }
    }
    let outcome = solve(&arena, &Player::BOTH, budget).unwrap().winner(Arena::FIRST);
    assert_eq!(outcome, Some(winner), "following the rules can lose{query}{rules}");
    Some(needs_a_condition)
}

#[test]
fn following_the_rules_wins_against_every_opponent() {
    let (mut conditional, mut followed, mut all) = (0, 0, 0);
    for mut query in queries(2, 120) {
        let table = query.strategy();
        let winner = Player::claiming(table["verdict"] == "holds");
        let result =
            (table["complete"] == true).then(|| follow(&mut query, &table["rules"], winner)).flatten();
        conditional += usize::from(result == Some(true));
        (followed, all) = (followed + usize::from(result.is_some()), all + 1);
    }
    assert!(followed * 10 > all * 8 && conditional * 10 > all, "{followed} and {conditional} of {all}");
}
