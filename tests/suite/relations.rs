//! Properties of the four relations, on random pairs of models.

use fastrand::Rng;
use serde_json::Value;

use crate::oracle::{Pairing, RELATIONS, Tally, rounds, seeds};
use crate::support::folder_with;

pub struct Trial {
    pub pairing: Pairing,
    session: fhml::Session,
}

impl Trial {
    pub fn new(pairing: Pairing) -> Self {
        let mut trial = Self { pairing, session: fhml::Session::new() };
        trial.json(&trial.pairing.definitions.clone());
        trial
    }

    #[track_caller]
    pub fn json(&mut self, script: &str) -> Value {
        match self.session.run(script) {
            Ok(replies) => serde_json::from_str(replies.last().unwrap().json()).unwrap(),
            Err(error) => panic!("{}\n{script}\n{error}", self.pairing),
        }
    }

    pub fn ask(&mut self, command: &str, relation: &str) -> Value {
        self.json(&format!("{command} {}", self.pairing.query(relation)))
    }

    /// The query with `by means`. `None` if it ends at a limit, which is set low.
    pub fn try_by(&mut self, command: &str, relation: &str, means: &str) -> Option<Value> {
        let query = self.pairing.query(relation);
        match self.session.run(&format!("set max-positions 20000; {command} {query} by {means}")) {
            Ok(replies) => serde_json::from_str(replies.last().unwrap().json()).ok(),
            Err(error) if error.to_string().contains("no trace of up to") => None,
            Err(error) => panic!("{}\n{relation} by {means}\n{error}", self.pairing),
        }
    }

    pub fn holds(&mut self, relation: &str) -> bool {
        self.ask("check", relation)["verdict"] == "holds"
    }

    /// The verdict of `formula` on the left and on the right.
    pub fn verdicts(&mut self, formula: &str) -> [bool; 2] {
        self.pairing.subjects.clone().map(|subject| {
            self.json(&format!("check {subject} {} |= {formula}", self.pairing.history))["verdict"] == "holds"
        })
    }
}

/// Of which every fifth is of two π-processes.
pub fn trials(stream: u64, count: u64) -> impl Iterator<Item = Trial> {
    seeds(stream, count)
        .map(|seed| Trial::new(if seed % 5 == 4 { Pairing::of_processes(seed) } else { Pairing::near(seed) }))
}

#[test]
fn verdicts_and_depths_are_those_of_the_definition() {
    let [mut known, mut holding, mut deep, mut counted] = [(); 4].map(|()| Tally::default());
    for mut trial in seeds(120, 240).map(Pairing::near).map(Trial::new) {
        for relation in RELATIONS {
            let (models, start) = trial.pairing.known.as_ref().unwrap();
            let expected = rounds(models, start, relation);
            known.count(expected.is_some());
            let Some(expected) = expected else { continue };
            let why = trial.ask("why", relation);
            assert_eq!(why["depth"].as_u64(), expected.map(|it| it as u64), "{relation}{}", trial.pairing);
            assert_eq!(why["verdict"] == "holds", expected.is_none(), "{relation}{}", trial.pairing);
            holding.count(expected.is_none());
            deep.count(expected > Some(2));
            counted.count(trial.json("stats")["history_counted_to"] != 0);
        }
    }
    known.assert_percent("small enough for the naive solver", 70..=100);
    holding.assert_percent("holds", 25..=75);
    deep.assert_percent("more than two rounds", 8..=100);
    counted.assert_percent("the history had to be counted", 2..=100);
}

#[test]
fn the_quotients_give_the_verdicts_and_the_depths_of_the_unreduced_game() {
    let [mut reduced, mut smaller] = [(); 2].map(|()| Tally::default());
    for mut trial in trials(126, 100) {
        for relation in RELATIONS {
            let [(plain, plain_stats), (quick, stats)] = ["off", "on"].map(|setting| {
                let query = trial.pairing.query(relation);
                let stats = trial.json(&format!("set reductions {setting}; check {query}; stats"));
                (if stats["verdict"] == "fails" { trial.json("why") } else { stats.clone() }, stats)
            });
            for field in ["verdict", "depth", "least"] {
                assert_eq!(plain[field], quick[field], "{relation}{}", trial.pairing);
            }
            assert!(plain_stats["classes"].is_null());
            reduced.count(!stats["classes"].is_null());
            smaller.count(stats["confirmed_pairs"].as_u64() < plain_stats["confirmed_pairs"].as_u64());
        }
    }
    reduced.assert_percent("decided on classes", 30..=100);
    smaller.assert_percent("fewer pairs to confirm", 10..=100);
}

#[test]
fn a_model_is_bisimilar_to_a_shuffled_copy() {
    for mut trial in seeds(121, 400).map(Pairing::shuffled).map(Trial::new) {
        assert!(trial.holds("~"), "{}", trial.pairing);
    }
}

#[test]
fn strong_implies_weak_and_bisimilar_implies_simulated() {
    let mut only_weakly = Tally::default();
    for mut trial in trials(122, 300) {
        let [strong, weak, simulated, weakly_simulated] = RELATIONS.map(|relation| trial.holds(relation));
        assert!(
            strong <= (weak && simulated) && (weak || simulated) <= weakly_simulated,
            "{}",
            trial.pairing
        );
        only_weakly.count(weak && !strong);
    }
    only_weakly.assert_percent("only weakly bisimilar", 10..=90);
}

#[test]
fn bisimilar_models_agree_on_every_formula() {
    let mut bisimilar = Tally::default();
    for mut trial in trials(123, 300) {
        let (holds, rng) = (trial.holds("~"), &mut Rng::with_seed(trial.pairing.seed));
        bisimilar.count(holds);
        for _ in 0..if holds { 4 } else { 0 } {
            let formula = trial.pairing.formula(rng);
            trial.json(&formula);
            let [left, right] = trial.verdicts("f");
            assert_eq!(left, right, "{}\n{formula}", trial.pairing);
        }
    }
    bisimilar.assert_percent("bisimilar", 10..=90);
}

/// The modal depth of a formula without repetition.
fn depth(formula: &str) -> u64 {
    let (mut outer, mut depth, mut deepest) = (vec![0], 0, 0);
    for token in formula.replace(" . ", "<").replace("&&", "|").chars() {
        match token {
            '<' | '[' => depth += 1,
            '(' => outer.push(depth),
            ')' => depth = outer.pop().unwrap(),
            '|' => depth = outer[outer.len() - 1],
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

/// `formula` without one modality or one step of a strong path, in every way, and with all after one left out.
fn with_a_step_dropped(formula: &str, is_weak: bool) -> Vec<String> {
    let mut shorter = Vec::new();
    for (start, opening) in formula.match_indices(['<', '[']) {
        let end = start + formula[start..].find(['>', ']']).unwrap();
        let (path, mut nesting) = (&formula[start + 1..end], 0);
        let steps = if is_weak { vec![path] } else { path.split(" . ").collect() };
        let modality = |steps: &[&str]| match steps {
            [] => String::new(),
            _ => [opening, &steps.join(" . "), &formula[end..=end]].concat(),
        };
        let ends_operand = |character: char| {
            nesting += i32::from(character == '(') - i32::from(character == ')');
            nesting < 0 || nesting == 0 && "&|".contains(character)
        };
        let rest = formula[end..].find(ends_operand).map_or("", |length| &formula[end + length..]);
        for index in 0..steps.len() {
            let others = modality(&[&steps[..index], &steps[index + 1..]].concat());
            shorter.push([&formula[..start], &others, &formula[end + 1..]].concat());
            let cut =
                format!("{}{} {} {rest}", &formula[..start], modality(&steps[..=index]), opening == "<");
            shorter.extend((cut.replace(' ', "") != formula.replace(' ', "")).then_some(cut));
        }
    }
    shorter
}

/// `formula` without one operand of a `&&` or a `||`, in every way.
fn with_a_part_dropped(formula: &str) -> Vec<String> {
    let mut shorter = Vec::new();
    for (place, _) in formula.match_indices("&&").chain(formula.match_indices("||")) {
        let is_edge = |inward: char, outward: char| {
            let mut nesting = 0;
            move |character: char| {
                nesting += i32::from(character == inward) - i32::from(character == outward);
                nesting < 0 || nesting == 0 && "&|".contains(character)
            }
        };
        let start = formula[..place].rfind(is_edge(')', '(')).unwrap() + 1;
        let end = formula[place + 2..].find(is_edge('(', ')')).unwrap() + place + 2;
        shorter.extend([
            [&formula[..start], &formula[place + 2..]].concat(),
            [&formula[..place], &formula[end..]].concat(),
        ]);
    }
    shorter
}

#[test]
fn a_formula_that_is_shown_tells_the_two_apart_and_needs_all_its_parts() {
    let mut branching = Tally::default();
    for mut trial in trials(124, 120) {
        for relation in RELATIONS {
            let why = trial.ask("why", relation);
            let Some(formula) = why["formula"].as_str() else { continue };
            let context = format!("{relation}: {formula}{}", trial.pairing);
            assert_eq!(trial.verdicts(formula), [true, false], "{context}");
            assert!(!relation.starts_with('<') || !formula.contains('['), "{context}");
            if relation.ends_with("~~") {
                for path in
                    formula.split(['<', '[']).skip(1).map(|rest| rest.split(['>', ']']).next().unwrap())
                {
                    let steps =
                        Vec::from_iter(path.split(" . ").map(|step| ["tau*", "tau()*"].contains(&step)));
                    assert!(steps == [true] || steps == [true, false, true], "{context}");
                }
            } else {
                assert_eq!(why["depth"], depth(formula), "{context}");
            }
            let shorter = with_a_part_dropped(formula);
            branching.count(!shorter.is_empty());
            for it in shorter.into_iter().chain(with_a_step_dropped(formula, relation.ends_with("~~"))) {
                assert_ne!(trial.verdicts(&it), [true, false], "{it}\n{context}");
            }
        }
    }
    branching.assert_percent("with a conjunction or a disjunction", 1..=100);
}

#[test]
fn the_winner_beats_every_opponent_and_the_play_replays() {
    let folder = folder_with(&[]);
    let file = folder.path().join("play.fhml").display().to_string();
    for mut trial in trials(125, 120) {
        let rng = &mut Rng::with_seed(trial.pairing.seed);
        let relation = RELATIONS[rng.usize(..4)];
        let why = trial.ask("why", relation);
        let winner = if why["verdict"] == "holds" { "defender" } else { "attacker" };
        ["proof", "strategy"]
            .into_iter()
            .for_each(|command| assert_eq!(trial.json(command)["pairs"][0]["number"], 1));

        let (mut game, mut moves) = (trial.json(&format!("play {winner}"))["game"].take(), 0);
        while game["over"] == false {
            let hint = trial.json("hint");
            assert_eq!(hint["wins"], true, "{relation}{}", trial.pairing);
            (game, moves) = (trial.json(&format!("move {}", hint["number"]))["game"].take(), moves + 1);
        }
        assert_eq!(game["winner"], winner, "{relation}{}", trial.pairing);
        assert!(why["depth"].as_u64().is_none_or(|depth| depth == moves), "{relation}{}", trial.pairing);

        game = trial.json("play")["game"].take();
        while let menu @ [_, ..] = &game["moves"].as_array().unwrap()[..] {
            game = trial.json(&format!("move {}", rng.usize(1..=menu.len())))["game"].take();
        }
        assert_eq!(game["winner"], winner, "{relation}{}", trial.pairing);

        trial.json(&format!("save {file:?} force"));
        trial.session = fhml::Session::new();
        assert_eq!(trial.json(&format!("replay {file:?}"))["differences"], 0, "{relation}{}", trial.pairing);
        assert_eq!(trial.json("position")["game"], game, "{relation}{}", trial.pairing);
    }
}
