//! Equations agree with their nested form, cost no more than their size, and have the stages of the board.

use fastrand::Rng;

use crate::oracle::{Tally, seeds};
use crate::product_runs::{Pattern, States, System};
use crate::support::{assert_has, json_in, text, text_in};

enum Body {
    Test(Pattern),
    Variable(usize),
    Junction { is_or: bool, parts: Box<[Body; 2]> },
    Modal { is_diamond: bool, is_repeated: bool, step: Pattern, body: Box<Body> },
}

impl Body {
    fn random(rng: &mut Rng, system: &System, variables: usize, depth: u8) -> Self {
        let part = |rng: &mut Rng| Self::random(rng, system, variables, depth.saturating_sub(1));
        match rng.u8(if depth == 0 { 0..4 } else { 3..10 }) {
            0 => Self::Test(system.state_test(rng)),
            1..4 => Self::Variable(rng.usize(..variables)),
            4..7 => Self::Junction { is_or: rng.bool(), parts: Box::new([part(rng), part(rng)]) },
            _ => {
                let (is_diamond, is_repeated, step) =
                    (rng.bool(), rng.u8(..5) == 0, system.step_pattern(rng));
                Self::Modal { is_diamond, is_repeated, step, body: Box::new(part(rng)) }
            }
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Test(test) => format!("({})", test.text),
            Self::Variable(index) => format!("X{index}(x)"),
            Self::Junction { is_or, parts } => {
                format!("({} {} {})", parts[0].text(), if *is_or { "||" } else { "&&" }, parts[1].text())
            }
            Self::Modal { is_diamond, is_repeated, step, body } => {
                let (path, body) =
                    (format!("{}{}", step.text, if *is_repeated { "*" } else { "" }), body.text());
                if *is_diamond { format!("<{path}> {body}") } else { format!("[{path}] {body}") }
            }
        }
    }

    fn states(&self, system: &System, values: &[States]) -> States {
        match self {
            Self::Test(test) => test.matches.clone(),
            Self::Variable(index) => values[*index].clone(),
            Self::Junction { is_or, parts } => {
                let [left, right] = parts.each_ref().map(|part| part.states(system, values));
                if *is_or { &left | &right } else { &left & &right }
            }
            Self::Modal { is_diamond, is_repeated, step, body } => {
                let (all, body) = (system.states(), body.states(system, values));
                let holds = |&state: &usize| {
                    let once = system
                        .steps(state)
                        .into_iter()
                        .filter(|it| step.matches.contains(&it.0))
                        .map(|it| it.1);
                    let after = if *is_repeated {
                        system.reached(state, &all, &step.matches)
                    } else {
                        once.collect()
                    };
                    if *is_diamond { !after.is_disjoint(&body) } else { after.is_subset(&body) }
                };
                all.iter().copied().filter(holds).collect()
            }
        }
    }
}

/// Solves the equations after those that have `values`, each inside the one before.
fn solve(system: &System, equations: &[(bool, Body)], values: Vec<States>) -> Vec<States> {
    let Some((is_greatest, body)) = equations.get(values.len()) else { return values };
    let mut value = if *is_greatest { system.states() } else { States::new() };
    loop {
        let all = solve(system, equations, [&values[..], &[value.clone()]].concat());
        if std::mem::replace(&mut value, body.states(system, &all)) == value {
            return all;
        }
    }
}

#[test]
fn equations_agree_with_their_nested_form() {
    let mut holds = Tally::default();
    for seed in seeds(72, 50) {
        let rng = &mut Rng::with_seed(seed);
        let system = std::iter::repeat_with(|| System::random(rng, true)).find(|it| it.agents == 2).unwrap();
        let count = rng.usize(1..=4);
        let equations =
            Vec::from_iter((0..count).map(|_| (rng.bool(), Body::random(rng, &system, count, 2))));
        let line = |(index, (is_greatest, body)): (usize, &(bool, Body))| {
            format!("  X{index}(x) {}= {}\n", if *is_greatest { "max" } else { "min" }, body.text())
        };
        let lines = String::from_iter(equations.iter().enumerate().map(line));
        let mode = if seed % 2 == 0 { "on" } else { "off" };
        let script = format!("set reductions {mode}\n{}equations {{\n{lines}}}", system.script());
        let (session, command) = (&mut fhml::Session::new(), if seed % 3 == 0 { "why" } else { "check" });
        json_in(session, &script);
        for (index, value) in solve(&system, &equations, Vec::new()).iter().enumerate() {
            let (formula, expected) = (format!("X{index}(0)"), value.contains(&0));
            let nested = text_in(session, &format!("show nnf !{formula}"));
            for (query, expected) in
                [(format!("!({nested})"), expected), (format!("!{formula}"), !expected), (formula, expected)]
            {
                assert_eq!(
                    json_in(session, &format!("{command} m |= {query}"))["verdict"] == "holds",
                    expected,
                    "{script}\n{query}"
                );
            }
            holds.count(expected);
        }
    }
    holds.assert_percent("holds", 30..=70);
}

const LOOP: &str = "automaton m { initial s; s -- a --> t; t -- b --> s; t -- a --> u }";

#[test]
fn equations_cost_no_more_than_their_size() {
    let size = |count: usize| {
        let line = |index: usize| {
            let (next, earlier) = ((index + 1) % count, index / 2);
            format!(
                "X{index} {}= [a] X{next} && [b] (X{next} || X{earlier})\n",
                ["max", "min"][index * 4 / count % 2]
            )
        };
        let script =
            format!("{LOOP}\nequations {{\n{}}}\ncheck m |= X0", String::from_iter((0..count).map(line)));
        json_in(&mut fhml::Session::new(), &script)["positions"].as_u64().unwrap() as usize
    };
    assert!(size(1_000) <= 3 * 3 * 1_000);
}

#[test]
fn a_long_chain_of_equations_does_not_nest() {
    let lines =
        String::from_iter((0..2_500).map(|index| format!("X{index} min= <_> X{} || [_] false\n", index + 1)));
    let mut session = fhml::Session::new();
    let script = format!("{LOOP}\nequations {{\n{lines}X2500 min= false\n}}\ncheck m |= X0");
    assert_eq!(json_in(&mut session, &script)["verdict"], "holds");
    assert_has(&text_in(&mut session, "show nnf X0"), "too large to be written as one nested formula");
}

#[test]
fn equations_of_one_sign_have_their_stages_together() {
    let script = format!(
        "{LOOP}\nequations {{ Even min= [_] false || <_> Odd; Odd min= <_> Even }}\nstages m |= Even"
    );
    let stages = json_in(&mut fhml::Session::new(), &script);
    let of = |fixpoint: &serde_json::Value| {
        let rows = fixpoint["states"].as_array().unwrap().iter();
        Vec::from_iter(rows.map(|row| format!("{} {}", row["state"].as_str().unwrap(), row["stage"])))
            .join(", ")
    };
    assert_eq!([of(&stages), of(&stages["together"][0])], ["s 3, t null, u 1", "s null, t 2, u null"]);
}

#[test]
fn a_cycle_of_equations_must_be_monotone() {
    assert_has(
        &text("equations { X max= <a> Y; Y min= !X }"),
        "`X` is under a negation in an equation that it depends on",
    );
    assert_has(
        &text(&format!("{LOOP}\nequations {{ X max= !Y && [a] X; Y min= <c> true || <_> Y }}\ncheck m |= X")),
        "holds",
    );
}
