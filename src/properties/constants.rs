//! On graphs with many constants, deferring a quantifier and forgetting a constant change no winner and no play.

use std::fmt::Write;

use fastrand::Rng;

use super::script::Script;
use crate::explain::why;
use crate::game::Game;
use crate::limits::Budget;

/// Most steps go forwards, so constants get spent. A state out of reach has enough others.
fn model(rng: &mut Rng) -> String {
    let mut text = "automaton m { labels aldebaran\n initial 0\n".to_owned();
    for _ in 0..rng.usize(6..16) {
        let source = rng.u8(..7);
        let target = if rng.u8(..6) == 0 { rng.u8(..=source) } else { source + rng.u8(1..3) };
        let [first, second] = [(); 2].map(|()| source / 2 + rng.u8(..2));
        let label = [format!("a(c{first})"), format!("b(c{first})"), format!("p(c{first}, c{second})")];
        _ = writeln!(text, "{source} -- \"{}\" --> {target}", label[rng.usize(..3)]);
    }
    (0..17).for_each(|index| _ = writeln!(text, "9 -- \"a(d{index})\" --> 9"));
    text + "}"
}

/// `bias` makes one player own most choices, as a deferred quantifier needs.
fn formula(rng: &mut Rng, size: usize, names: &[&str], fixpoints: usize, bias: bool) -> String {
    let [x, y] = [(); 2].map(|()| names[names.len() - 1 - rng.usize(..names.len()) / 2]);
    let is_universal = bias == (rng.u8(..5) > 0);
    let part = |rng: &mut Rng, size| formula(rng, size, names, fixpoints, bias);
    match rng.u8(..10) {
        0..6 if size == 0 && fixpoints > 0 => format!("X{}", rng.usize(..fixpoints)),
        6 if size == 0 => format!("{x} {} {}", ["=", "!="][rng.usize(..2)], names[rng.usize(..names.len())]),
        _ if size == 0 => (!is_universal).to_string(),
        0..5 => {
            let steps = [format!("a({x})"), format!("b({x})"), format!("p({x}, {y})"), format!("!a({x})")];
            let (before, step) =
                (["", "_ . ", "_* . ", "(a | p)* . "][rng.usize(..4)], &steps[rng.usize(..4)]);
            let path = if rng.u8(..4) == 0 { "_".to_owned() } else { format!("{before}{step}") };
            let [open, close] = if is_universal { ['[', ']'] } else { ['<', '>'] };
            format!("{open}{path}{close} {}", part(rng, size - 1))
        }
        5 | 6 => {
            let (variable, quantifier) =
                (["x", "y", "z"][names.len() % 3], ["exists", "forall"][usize::from(is_universal)]);
            format!(
                "({quantifier} {variable}. {})",
                formula(rng, size - 1, &[names, &[variable]].concat(), fixpoints, bias)
            )
        }
        7 => {
            let kind = ["mu", "nu"][rng.usize(..2)];
            format!("({kind} X{fixpoints}. {})", formula(rng, size - 1, names, fixpoints + 1, bias))
        }
        _ => format!(
            "({} {} {})",
            part(rng, size - 1),
            if is_universal { "&&" } else { "||" },
            part(rng, size / 2)
        ),
    }
}

#[test]
fn the_reduced_game_has_the_same_winner_and_an_ending_as_quick() {
    let (rng, budget, mut deferred) = (&mut Rng::with_seed(28), Budget::default(), 0);
    for _ in 0..super::query::rounds() * 300 {
        let bias = rng.bool();
        let (quantifier, outer) = (["exists", "forall"][usize::from(bias)], ["mu", "nu"][rng.usize(..2)]);
        let body = formula(rng, 4, &["'c1", "h"], 1, bias);
        let script = format!("{}\nformula f = {outer} X0. {quantifier} h. {body}", model(rng));
        let defined = Script::new(&script);
        let [reduced, plain] = [true, false].map(|reductions| {
            let mut game = Game::solve(defined.setup("f", reductions), &budget).unwrap();
            let is_shortest = game.find_shortest(&budget).unwrap();
            deferred +=
                usize::from(Game::ROOT.until(game.arena().end()).any(|it| game.has_open_variable(it)));
            let told =
                why(&mut game, is_shortest, &budget).unwrap_or_else(|error| panic!("{script}\n{error}"));
            assert_eq!(told.ending.winner, game.winner(), "{script}");
            let steps = game.steps_left(&game.setup.first_position(), &budget).unwrap();
            assert!(steps.is_none_or(|steps| told.trace.len() <= steps as usize), "{script}");
            (game.winner(), steps)
        });
        assert_eq!(reduced, plain, "{script}");
    }
    assert!(deferred > 30, "{deferred}");
}
