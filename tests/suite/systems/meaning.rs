//! A system means its product, and hiding changes only what it hides.

use fastrand::Rng;
use fhml::Session;

use super::random::{RandomSystem, TAGS};
use crate::oracle::{Script, Tally, seeds};

/// `m` and the model `n` that `other` defines, as `subjects` name them, are bisimilar and satisfy the same formulas.
fn agree(stream: u64, subjects: [&str; 2], other: impl Fn(&RandomSystem) -> String) {
    let mut holds = Tally::default();
    for seed in seeds(stream, 40) {
        let rng = &mut Rng::with_seed(seed);
        let system = RandomSystem::new(rng);
        let definitions = system.text("m", 0..system.agents.len()) + &other(&system);
        let script = Script::over(seed, rng, definitions, [&TAGS[..], &[("tau", 0)]].concat());
        let (mut session, formula) = (script.session(true), &script.formula_text);
        let expected = script.check(&mut session, &format!("{} |= {formula}", subjects[1]));
        assert_eq!(
            script.check(&mut session, &format!("{} |= {formula}", subjects[0])),
            expected,
            "{script}"
        );
        holds.count(expected);
        // With three agents, a game of pairs or without reductions is too slow to play often.
        if system.agents.len() == 2 {
            assert!(script.check(&mut session, &subjects.join(" ~ ")), "{script}");
            script.run(&mut session, "set reductions off");
            assert_eq!(
                script.check(&mut session, &format!("{} |= {formula}", subjects[0])),
                expected,
                "{script}"
            );
        }
    }
    holds.assert_percent("holds", 25..=75);
}

fn reversed(system: &RandomSystem) -> String {
    system.text("n", (0..system.agents.len()).rev())
}

#[test]
fn a_system_agrees_with_its_product_written_out() {
    agree(230, ["m", "n"], |system| system.product("n"));
}

#[test]
fn the_order_of_agents_does_not_matter() {
    agree(231, ["m", "n"], reversed);
    agree(232, ["m hiding {m, n}", "n hiding {n, m}"], reversed);
}

#[test]
fn hiding_nothing_changes_nothing() {
    agree(233, ["m hiding {}", "m"], |_| String::new());
    agree(234, ["m hiding {unused}", "n hiding {}"], |system| system.product("n"));
}

#[test]
fn what_show_prints_reads_back() {
    agree(235, ["m", "n"], |system| {
        let shown = Session::new().run(&(system.text("n", 0..system.agents.len()) + "show n")).unwrap();
        shown[1].to_string().split_once("system n").map(|(_, rest)| format!("system n{rest}")).unwrap()
    });
}

#[test]
fn corners_of_systems_and_hiding() {
    crate::verdicts::passes_in_both_modes(include_str!("../../cases/systems.fhml"));
}
