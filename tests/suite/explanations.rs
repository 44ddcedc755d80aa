//! What `why`, `states` and `simulate` say is so, by a second implementation that runs on real names.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::oracle::{
    Case, Configuration, Formula, Names, Path, Quantifier, Reader, Scope, Script, Tally, cases, holds,
    in_both_modes, of_every_kind, scripts, seeds, shortest_run,
};

/// For each register, the first that holds the same name.
fn shape(configuration: &Configuration) -> (usize, Vec<Option<usize>>) {
    let held = &configuration.held;
    (configuration.location, held.iter().map(|name| held.iter().position(|other| other == name)).collect())
}

#[test]
fn every_trace_is_a_run_of_the_model() {
    let (mut has_steps, mut loops) = (Tally::default(), Tally::default());
    in_both_modes(10, 600, |case, session| {
        let verdict = case.json(session, &format!("check {}", case.query()))["verdict"].take();
        let (why, screen) = (case.json(session, "why"), case.run(session, "why").to_string());
        assert_eq!(why["verdict"], verdict, "{case}");

        let rows = screen.lines().filter_map(|line| line.split_once(" →  "));
        let mut rows = rows.map(|(label, rest)| (label.trim(), rest.split("  ").next().unwrap()));
        let (trace, reader) = (why["trace"].as_array().unwrap(), &mut Reader::default());
        let mut run = vec![BTreeSet::from([case.start.clone()])];
        for step in trace {
            let label = reader.traced(step);
            let mut reached: BTreeSet<_> =
                run[run.len() - 1].iter().flat_map(|from| case.model.after(from, &label)).collect();
            if !screen.contains("left out") {
                let (shown, state) = rows.next().unwrap();
                assert_eq!(reader.label(shown), label, "{case}\n{screen}");
                reached.retain(|target| reader.is_state(state, target));
            }
            assert!(!reached.is_empty(), "{step} is not possible{case}\n{screen}");
            run.push(reached);
        }
        if let Some(start) = why["loop_start"].as_u64() {
            let returns = |from| run[trace.len()].iter().any(|to| shape(to) == shape(from));
            assert!(run[start as usize].iter().any(returns), "{case}\n{screen}");
        }
        has_steps.count(!trace.is_empty());
        loops.count(!why["loop_start"].is_null());
    });
    has_steps.assert_percent("has steps", 30..=100);
    loops.assert_percent("loops", 10..=90);
}

#[test]
fn every_trace_is_a_run_of_the_process_through_the_states_shown() {
    let mut has_steps = Tally::default();
    for script in seeds(16, 150).map(Script::of_process) {
        let lengths = [true, false].map(|reductions| {
            let session = &mut script.session(reductions);
            let why = script.json(session, &format!("why {}", script.query()));
            script.run(session, "simulate m");
            for row in why["rows"].as_array().unwrap().iter().filter(|row| row["step"].is_object()) {
                let step = format!("move {} --> {}", row["step"]["label"].as_str().unwrap(), row["state"]);
                assert_eq!(script.json(session, &step)["game"]["state"], row["state"], "{script}");
            }
            has_steps.count(why["trace"][0].is_object());
            why["loop_start"].is_null().then(|| why["trace"].as_array().unwrap().len())
        });
        assert_eq!(lengths[0], lengths[1], "{script}");
    }
    has_steps.assert_percent("has steps", 25..=100);
}

#[test]
fn a_counterexample_or_witness_is_as_short_as_any() {
    let mut is_long = Tally::default();
    for seed in seeds(11, 600) {
        let mut path = Path::Star(Path::Step(None, None).into());
        let case = Case::new(seed, |generator| {
            let scope = Scope::default().with(["k"]);
            let (first, second) = (generator.path(2, &scope), generator.path(2, &scope));
            path = Path::Sequence(vec![path.clone(), first, path.clone(), second]);
            let (quantifier, body) = match seed % 2 {
                0 => (Quantifier::Forall, Formula::Necessarily(path.clone(), Formula::Truth(false).into())),
                _ => (Quantifier::Exists, Formula::Possibly(path.clone(), Formula::Truth(true).into())),
            };
            Formula::Quantified(quantifier, "k", body.into())
        });
        let Some(fewest) = shortest_run(&case.model, &case.start, "k", &path) else { continue };
        for reductions in [true, false] {
            let why = case.json(&mut case.session(reductions), &format!("why {}", case.query()));
            assert_eq!(why["trace"].as_array().unwrap().len(), fewest, "{case}\n{why}");
            assert!(why["loop_start"].is_null() && why["shortest"] == true, "{case}\n{why}");
        }
        is_long.count(fewest >= 3);
    }
    is_long.assert_percent("three steps or more", 20..=100);
}

#[test]
fn states_gives_the_verdict_wherever_a_run_ends() {
    let mut is_elsewhere = Tally::default();
    for case in cases(12, 300) {
        let rng = &mut Rng::with_seed(case.seed);
        let mut at = case.start.clone();
        for _ in 0..rng.usize(..6) {
            at = rng.choice(case.model.steps(&at, case.formula.names())).map_or(at, |(_, target)| target);
        }
        let Some(expected) = holds(&case.model, &at, &case.formula) else { continue };
        for reductions in [true, false] {
            let session = &mut case.session(reductions);
            let table = case.json(session, &format!("states {}", case.query()));
            let rows =
                table["states"].as_array().unwrap().iter().filter(|row| case.applies(session, row, &at, &[]));
            let verdicts = Vec::from_iter(rows.map(|row| row["verdict"] == "holds"));
            assert_eq!(verdicts, [expected], "at {at:?}{case}\n{table}");
        }
        is_elsewhere.count(at != case.start);
    }
    is_elsewhere.assert_percent("away from the start", 50..=100);
}

#[test]
fn a_simulation_offers_the_models_steps_and_no_others() {
    let mut has_a_choice = Tally::default();
    for case in cases(13, 300) {
        let (rng, reader) = (&mut Rng::with_seed(case.seed), &mut Reader::default());
        let (session, mut at) = (&mut case.session(true), case.start.clone());
        let mut command = format!("simulate {}", case.subject);
        for _ in 0..6 {
            let game = case.json(session, &command)["game"].take();
            assert!(reader.is_state(game["state"].as_str().unwrap(), &at), "{case}\n{game}");
            let mut offered = Vec::new();
            for offer in game["moves"].as_array().unwrap() {
                let (label, state) = offer["text"].as_str().unwrap().split_once(" --> ").unwrap();
                let label = reader.label(label);
                let target = case.model.after(&at, &label).into_iter().find(|to| reader.is_state(state, to));
                offered.push((label, target.unwrap_or_else(|| panic!("{offer} is not possible{case}"))));
            }
            for (label, target) in case.model.steps(&at, Names::default()) {
                let old = |names: &[u8]| Vec::from_iter(names.iter().map(|&name| at.history.has(name)));
                let is_offered = offered.iter().any(|(other, to)| {
                    other.tag == label.tag
                        && old(&other.names) == old(&label.names)
                        && shape(to) == shape(&target)
                });
                assert!(is_offered, "{label:?} is missing{case}\n{game}");
            }
            has_a_choice.count(offered.len() > 1);
            let Some(index) = rng.choice(0..offered.len()) else { break };
            (command, at) = (format!("move {}", index + 1), offered.swap_remove(index).1);
        }
    }
    has_a_choice.assert_percent("has a choice", 40..=100);
}

/// Every screen about one query.
fn tour(case: &Script, session: &mut fhml::Session) -> String {
    let state = if case.definitions.starts_with("process") { "P('a, 'b)" } else { "q0" };
    let commands = format!(
        "why; proof; proof at 1 3; strategy; strategy at {state}; states; play; hint; eval <_> true; why
        auto 2; position; log"
    );
    let script = format!("check {}\n{commands}\nplay attacker {}\nauto 50", case.query(), case.query());
    let replies = session.run(&script).unwrap_or_else(|error| panic!("{case}\n{error}"));
    replies.iter().map(ToString::to_string).collect()
}

#[test]
fn screens_fit_speak_in_the_users_words_and_never_vary() {
    for case in scripts(14, 200) {
        let [screens, again, _] = [true, true, false].map(|reductions| {
            let session = &mut case.session(reductions);
            let is_ascii = case.seed % 2 == 0;
            case.run(session, if is_ascii { "set ascii on" } else { "set ascii off" });
            let screens = tour(&case, session);
            // A warning is searched for in logs, so it is not wrapped, and it quotes the source as it stands.
            let is_warning = |line: &str| {
                line.starts_with("warning: ")
                    || line.contains("= help: ")
                    || line.split_once(" | ").is_some_and(|(number, _)| number.parse::<u8>().is_ok())
            };
            for line in screens.lines().filter(|line| !is_warning(line)) {
                assert!(line.chars().count() <= 80, "too wide: {line}{case}");
                assert!(line.is_ascii() || !is_ascii, "not ASCII: {line}{case}");
            }
            screens
        });
        assert_eq!(screens, again, "{case}");

        let script = case.to_string();
        let words = screens.split(|character: char| !character.is_ascii_alphanumeric());
        let is_recursion_variable = |word: &&str| {
            let mut characters = word.chars();
            characters.next().is_some_and(char::is_uppercase) && characters.all(char::is_numeric)
        };
        for variable in words.filter(is_recursion_variable) {
            assert!(script.contains(variable), "{variable} is made up{case}\n{screens}");
        }
    }
}

#[test]
fn everything_can_be_drawn() {
    let folder = tempfile::tempdir().unwrap();
    of_every_kind(15, 30, |case, session| {
        case.check(session, &case.query());
        for (index, what) in ["m", "game", "strategy", "why"].into_iter().enumerate() {
            let (ending, mark) = [("svg", "</svg>"), ("dot", "digraph"), ("tex", "\\end{tikzpicture}")]
                [(case.seed as usize + index) % 3];
            let file = folder.path().join(what).with_extension(ending);
            case.run(session, &format!("draw {what} {file:?}"));
            assert!(std::fs::read_to_string(file).unwrap().contains(mark), "{case}");
        }
    });
}
