//! A formula without names has the same game whether it is built by plans or not.

use std::fmt::Write;

use fastrand::Rng;

use super::script::Script;
use crate::game::Game;
use crate::limits::Budget;
use crate::words::joined;

const TAGS: [&str; 3] = ["a", "b", "tau"];
const ACTIONS: [&str; 8] = ["a", "b", "tau", "_", "!a", "a | b", "_*", "nowhere"];

/// Its steps are read from a graph or from the cache, by turns.
fn model(rng: &mut Rng) -> String {
    let mut text =
        format!("automaton m {{ {}\n initial 0\n", if rng.bool() { "labels aldebaran" } else { "" });
    for _ in 0..rng.usize(4..16) {
        _ = writeln!(text, "{} -- {} --> {}", rng.u8(..4), TAGS[rng.usize(..3)], rng.u8(..5));
    }
    text + "}"
}

fn formula(rng: &mut Rng, size: usize, fixpoints: usize) -> String {
    let action = ACTIONS[rng.usize(..ACTIONS.len())];
    match rng.u8(..7) {
        0..5 if size == 0 && fixpoints > 0 => format!("X{}", rng.usize(..fixpoints)),
        _ if size == 0 => rng.bool().to_string(),
        0 | 1 => format!("<{action}> {}", formula(rng, size - 1, fixpoints)),
        2 | 3 => format!("[{action}] {}", formula(rng, size - 1, fixpoints)),
        4 => {
            let kind = if rng.bool() { "mu" } else { "nu" };
            format!("({kind} X{fixpoints}. {})", formula(rng, size - 1, fixpoints + 1))
        }
        kind => {
            let parts = [size - 1, size / 2, size / 3].map(|size| formula(rng, size, fixpoints));
            format!("({})", joined(parts, if kind == 5 { " && " } else { " || " }))
        }
    }
}

#[test]
fn plans_give_the_same_game() {
    let (rng, budget) = (&mut Rng::with_seed(16), Budget::default());
    for _ in 0..400 {
        let formula = format!("[_] {}", formula(rng, 6, 0));
        // A variable rules plans out, and one that is never read adds no position.
        let script = format!("{}\nformula f = {formula}\nformula g = fresh x. {formula}", model(rng));
        let defined = Script::new(&script);
        let [planned, plain] = ["f", "g"].map(|name| {
            let setup = defined.setup(name, true);
            assert_eq!(setup.nnf.slot_count() == 0, name == "f");
            let mut game = Game::solve(setup, &budget).unwrap();
            game.complete(&budget).unwrap();
            let arena = game.arena();
            arena.tabulate(|vertex| (arena.owner(vertex), arena.rank(vertex), arena.edges(vertex).to_vec()))
        });
        assert_eq!(planned, plain, "{script}");
    }
}
