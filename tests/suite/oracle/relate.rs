//! The four relations, by building the whole game with real names and iterating.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::model::{Configuration, Label, Model};
use super::names::{Name, Names};

/// Twice the most registers, and the widest label.
const LONGEST_HISTORY: usize = 8;
const MOST_POSITIONS: usize = 150;

pub const RELATIONS: [&str; 4] = ["~", "~~", "<~", "<~~"];

/// Attacker's fewest rounds, or `Some(None)` if Defender wins. `None` if the game is too large.
pub fn rounds(models: &[Model; 2], start: &[Configuration; 2], relation: &str) -> Option<Option<usize>> {
    let constants = models[0].constants.union(models[1].constants);
    let mut positions = IndexSet::<[Configuration; 2]>::from_iter([renamed(start.clone(), constants)]);
    // For each position and each challenge, where the answers lead.
    let mut game: Vec<Vec<Vec<usize>>> = Vec::new();
    while let Some(position) = positions.get_index(game.len()).cloned() {
        let mut challenges = Vec::new();
        for side in 0..if relation.starts_with('<') { 1 } else { 2 } {
            for (label, target) in models[side].steps(&position[side], Names::default()) {
                let answers =
                    answers(&models[1 - side], &position[1 - side], &label, relation.ends_with("~~"));
                let after = answers.into_iter().map(|answer| {
                    let mut pair = [target.clone(), answer];
                    pair.rotate_left(side);
                    positions.insert_full(renamed(pair, constants)).0
                });
                challenges.push(after.collect());
            }
        }
        game.push(challenges);
        if positions.len() > MOST_POSITIONS {
            return None;
        }
    }
    let mut lost = vec![false; game.len()];
    Some((1..=game.len()).find(|_| {
        lost =
            game.iter().map(|it| it.iter().any(|answers| answers.iter().all(|&next| lost[next]))).collect();
        lost[0]
    }))
}

pub fn answers(model: &Model, from: &Configuration, label: &Label, is_weak: bool) -> BTreeSet<Configuration> {
    let tau = Label { tag: "tau".to_owned(), names: Vec::new() };
    let step =
        |set: &BTreeSet<_>, label| BTreeSet::from_iter(set.iter().flat_map(|it| model.after(it, label)));
    let silently = |mut set: BTreeSet<_>| {
        while is_weak && !step(&set, &tau).is_subset(&set) {
            set.extend(step(&set, &tau));
        }
        set
    };
    let before = silently([from.clone()].into());
    if is_weak && *label == tau { before } else { silently(step(&before, label)) }
}

fn renamed(mut pair: [Configuration; 2], constants: Names) -> [Configuration; 2] {
    let held = pair.iter().flat_map(|it| it.held.iter().copied());
    let order =
        IndexSet::<Name>::from_iter(held.chain(pair[0].history.iter()).filter(|&name| !constants.has(name)));
    let free =
        Vec::from_iter((0..).filter(|&name| !constants.has(name)).take(order.len().min(LONGEST_HISTORY)));
    for side in &mut pair {
        side.held
            .iter_mut()
            .for_each(|name| *name = order.get_index_of(name).map_or(*name, |index| free[index]));
        side.history = constants.with(free.iter().copied());
    }
    pair
}
