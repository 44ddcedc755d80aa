//! The prelude, fairness and weak modalities agree with searches for runs, and each loop that `why` shows is fair.

use fastrand::Rng;
use serde_json::Value;

use fhml::Session;

use crate::oracle::{Tally, seeds};
use crate::product_runs::{AGENTS, Pattern, States, System};
use crate::support::{assert_has, folder_with, json_in, run, text, text_in};

fn session(system: &System, seed: u64) -> fhml::Session {
    let mut session = fhml::Session::new();
    json_in(
        &mut session,
        &format!("set reductions {}\n{}", if seed.is_multiple_of(2) { "on" } else { "off" }, system.script()),
    );
    session
}

fn asked(session: &mut fhml::Session, command: &str, formula: &str) -> Value {
    json_in(session, &format!("{command} m |= exists x. x = 0 && ({formula})"))
}

#[test]
fn each_named_property_agrees_with_a_search_for_runs() {
    let mut holds = Tally::default();
    for seed in seeds(70, 30) {
        let rng = &mut Rng::with_seed(seed);
        let system = System::random(rng, true);
        let (f, g, a) = (system.state_test(rng), system.state_test(rng), system.step_pattern(rng));
        let (all, rules) = (system.states(), system.all_rules());
        let (reached, next) =
            (system.reached(0, &all, &rules), States::from_iter(system.steps(0).iter().map(|it| it.1)));
        let before_g = system.reached(0, &(&all - &g.matches), &rules);
        let inside_f = system.reached(0, &f.matches, &rules);
        let just_after = inside_f.iter().flat_map(|&state| system.steps(state)).map(|(_, to)| to);
        let silent = States::from_iter(rules.iter().copied().filter(|&rule| system.rules[rule].tag == "tau"));
        let quiet = system.reached(0, &all, &silent);
        let steps =
            quiet.iter().flat_map(|&state| system.steps(state)).filter(|(rule, _)| a.matches.contains(rule));
        let mut weakly = States::from_iter(steps.flat_map(|(_, to)| system.reached(to, &all, &silent)));
        weakly.extend(quiet.iter().filter(|_| a.text.starts_with('!')));
        let expected = [
            ("always(F)", reached.is_subset(&f.matches)),
            ("possibly(F)", !reached.is_disjoint(&f.matches)),
            ("eventually(F)", !system.has_run(0, &(&all - &f.matches), &rules, &[])),
            ("forever(F)", system.has_run(0, &f.matches, &rules, &[])),
            ("until(F, G)", before_g.is_subset(&f.matches) && !system.has_run(0, &before_g, &rules, &[])),
            ("EU(F, G)", just_after.chain([0]).any(|state| g.matches.contains(&state))),
            ("AX(F)", next.is_subset(&f.matches)),
            ("EX(F)", !next.is_disjoint(&f.matches)),
            ("never[A]", !reached.iter().any(|&state| system.is_possible(&a, state))),
            ("inevitably[A]", !system.has_run(0, &all, &(&rules - &a.matches), &[])),
            ("<<A>> (F)", !weakly.is_disjoint(&f.matches)),
            ("[[A]] (F)", weakly.is_subset(&f.matches)),
        ];
        let synonyms =
            [("always", "AG"), ("possibly", "EF"), ("eventually", "AF"), ("forever", "EG"), ("until", "AU")];
        let session = &mut session(&system, seed);
        for (shape, expected) in expected {
            let (name, rest) = shape.split_at(shape.find(['(', '[', '<']).unwrap());
            let rest = rest.replace('F', &f.text).replace('G', &g.text).replace('A', &a.text);
            for name in [name].into_iter().chain(synonyms.iter().filter(|it| it.0 == name).map(|it| it.1)) {
                let verdict = asked(
                    session,
                    if seed % 5 == 0 { "why" } else { "check" },
                    &format!("{name}{rest}"),
                )["verdict"]
                    == "holds";
                assert_eq!(verdict, expected, "{name}{rest} on\n{}", system.script());
                holds.count(expected);
            }
        }
    }
    holds.assert_percent("holds", 25..=75);
}

/// The rule and the target of each step of the run that `why` shows.
fn run_of(system: &System, why: &Value) -> Vec<(usize, usize)> {
    let mut state = 0;
    let step = |label: &Value| {
        let rule = label["names"][0].as_str().unwrap().parse::<usize>().unwrap();
        state = system.steps(state).into_iter().find(|step| step.0 == rule).expect("a step of the system").1;
        (rule, state)
    };
    why["trace"].as_array().unwrap().iter().map(step).collect()
}

fn clauses(assumed: &[(Pattern, bool)]) -> String {
    let clause = |(words, is_strong)| {
        let steps =
            Vec::from_iter(assumed.iter().filter(|it| it.1 == is_strong).map(|it| it.0.text.as_str()));
        if steps.is_empty() { String::new() } else { format!(" {words} {{{}}}", steps.join(", ")) }
    };
    [("fair", false), ("strongly fair", true)].map(clause).concat()
}

#[test]
fn fairness_agrees_with_a_search_for_fair_loops_and_each_loop_shown_is_fair() {
    let (mut holds, mut matters, mut starves) = (Tally::default(), Tally::default(), Tally::default());
    for seed in seeds(71, 150) {
        let rng = &mut Rng::with_seed(seed);
        let system = System::random(rng, false);
        let mut assumed = Vec::from_iter((0..rng.usize(..6)).map(|_| (system.step_pattern(rng), rng.bool())));
        assumed.sort_by_key(|(_, is_strong)| *is_strong);
        let (mut inside, mut rules) = (system.states(), system.all_rules());
        let property = if rng.bool() {
            let goal = system.state_test(rng);
            inside = &inside - &goal.matches;
            format!("eventually({})", goal.text)
        } else {
            let goal = system.step_pattern(rng);
            rules = &rules - &goal.matches;
            format!("inevitably[{}]", goal.text)
        };
        let (formula, session) = (property + &clauses(&assumed), &mut session(&system, seed));
        let (why, fails) = (asked(session, "why", &formula), system.has_run(0, &inside, &rules, &assumed));
        let case = format!("{formula} on\n{}{}", system.script(), text_in(session, "why"));
        assert_eq!(why["verdict"] == "fails", fails, "{case}");
        assert!(!["Run", "Loop", "Unfair", "fixpoint"].iter().any(|word| case.contains(word)), "{case}");
        holds.count(!fails);
        matters.count(fails != system.has_run(0, &inside, &rules, &[]));
        let run = run_of(&system, &why);
        let avoids = |(rule, state): &(usize, usize)| rules.contains(rule) && inside.contains(state);
        if !fails {
            assert!(
                assumed.is_empty() || run.last().map_or(!inside.contains(&0), |last| !avoids(last)),
                "{case}"
            );
            continue;
        }
        assert!(inside.contains(&0) && run.iter().all(avoids), "{case}");
        let state_after = |steps: usize| steps.checked_sub(1).map_or(0, |last| run[last].1);
        let Some(start) = why["loop_start"].as_u64().map(|start| start as usize) else {
            let is_a_test = formula.starts_with("eventually") && assumed.is_empty();
            assert!(is_a_test || system.steps(state_after(run.len())).is_empty(), "{case}");
            continue;
        };
        assert!(start < run.len() && state_after(start) == state_after(run.len()), "{case}");
        let (taken, states): (States, States) = run[start..].iter().copied().unzip();
        assert_eq!(why["fairness"].as_array().unwrap().len(), assumed.len(), "{case}");
        for (assumption @ (pattern, is_strong), met) in
            assumed.iter().zip(why["fairness"].as_array().unwrap())
        {
            assert!(!system.is_unfair(assumption, &states, &taken), "{case}");
            assert_eq!(met["assumption"], pattern.text, "{case}");
            let step = met["step"].as_u64().map(|step| step as usize).filter(|&step| step > start);
            let is_so = match met["met"].as_str().unwrap() {
                "taken" => pattern.matches.contains(&run[step.unwrap() - 1].0),
                "impossible" => !is_strong && !system.is_possible(pattern, state_after(step.unwrap())),
                _ => !states.iter().any(|&state| system.is_possible(pattern, state)),
            };
            assert!(is_so, "{case}");
        }
        starves.count(why["suggestion"].is_string());
        for starved in why["starved"].as_array().unwrap().iter().map(|step| step.as_str().unwrap()) {
            let is_its = |rule: &usize| {
                let rule = &system.rules[*rule];
                starved == rule.tag || starved.strip_prefix("by ") == Some(AGENTS[rule.agent])
            };
            let mut matches = States::from_iter(system.all_rules().into_iter().filter(is_its));
            if matches.is_empty() {
                matches = &system.all_rules() - &rules;
            }
            let (suggested, text) = (why["suggestion"].as_str().unwrap(), starved.to_owned());
            let is_strong = suggested.ends_with(&format!("{starved}}}")) && suggested.contains("strongly")
                || suggested
                    .split_once("strongly")
                    .is_some_and(|(_, strong)| strong.contains(&format!("{starved},")));
            assert!(system.is_unfair(&(Pattern { text, matches }, is_strong), &states, &taken), "{case}");
        }
    }
    holds.assert_percent("holds", 25..=75);
    matters.assert_percent("fairness decides", 5..=50);
    starves.assert_percent("the loop starves something", 50..=100);
}

/// Each of `count` agents can take the lock and give it back.
fn rivals(count: usize) -> String {
    let agents = String::from_iter((0..count).map(|number| format!("agent p{number} = rival({number})\n")));
    format!(
        "system m {{ var lock = 0
           agent rival(me) {{
             initial out; out -- take(me) when lock = 0 do lock := 1 --> in; in -- give(me) do lock := 0 --> out
           }}
           {agents} }}"
    )
}

#[test]
fn each_assumption_adds_as_much_as_the_last() {
    let positions = |count: usize| {
        let steps = Vec::from_iter((0..count).map(|number| format!("take({number})"))).join(", ");
        let query =
            format!("check m |= always(eventually(false) fair {{{steps}}} strongly fair {{{steps}}})");
        json_in(&mut fhml::Session::new(), &format!("{}\n{query}", rivals(8)))["positions"].as_u64().unwrap()
    };
    assert!(positions(8) <= 8 * positions(1), "{} and {}", positions(1), positions(8));
}

#[test]
fn the_assumption_that_is_suggested_rules_out_the_loop() {
    let mut session = fhml::Session::new();
    json_in(&mut session, &rivals(2));
    let why = json_in(&mut session, "why m |= eventually(@p1.in) fair {by p1}");
    assert_eq!(why["suggestion"], "strongly fair {by p1}");
    let query = format!("check m |= eventually(@p1.in) {}", why["suggestion"].as_str().unwrap());
    assert_eq!(json_in(&mut session, &query)["verdict"], "holds");
}

#[test]
fn a_fair_loop_may_make_a_name_in_each_round() {
    let script =
        "automaton m { initial a; a -- get(fresh n) --> b(n); b(n) -- put(n) --> a; b(n) -- wait --> b(n) }
                  why m |= fresh x. inevitably[get(x) | stop] fair {put}";
    assert_has(&text(script), "taken at step 2, put('b)");
}

#[test]
fn arguments_mean_what_they_mean_where_they_are_written() {
    for mode in ["on", "off"] {
        let script = format!("set reductions {mode}\n{}", include_str!("../cases/arguments.fhml"));
        let replies = fhml::Session::new().run(&script).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(
            replies.iter().filter(|reply| reply.passed().is_some()).count(),
            script.matches("\nassert").count()
        );
        replies.iter().for_each(|reply| assert_ne!(reply.passed(), Some(false), "{reply}"));
    }
}

#[test]
fn a_step_of_a_repetition_is_one_move_and_is_saved_as_one() {
    let (folder, script) = (folder_with(&[]), rivals(2) + "\nplay attacker m |= never[give]\n");
    let played = run(folder.path(), &[], &format!("{script}4\nundo\nmove take(0)\nsave \"s.fhml\"\n"));
    assert_has(&played.stdout, "4  take('1)");
    let saved = std::fs::read_to_string(folder.path().join("s.fhml")).unwrap();
    let moves = Vec::from_iter(saved.lines().filter(|line| line.starts_with("move") || *line == "undo"));
    assert!(
        moves.len() == 3 && moves[0].starts_with("move take('1)") && moves[2].starts_with("move take('0)"),
        "{saved}"
    );
    assert_eq!(run(folder.path(), &[], "replay \"s.fhml\"\n").code, 0);
    let position = |moves: &str| {
        json_in(&mut fhml::Session::new(), &format!("{script}{moves}\nposition"))["moves"].clone()
    };
    assert_eq!(position("move take(0)"), position("2; 1"));
    assert_eq!(position("3; undo"), position(""));
}

#[test]
fn an_exercise_may_require_a_test_of_the_state_but_not_have_one_as_its_solution() {
    let mut session = fhml::Session::new();
    let script = r#"system stuck { agent p { initial a; state b } }
        system moving { agent p { initial a; a -- go --> b } }
        exercise mend "Let p move." { repair stuck; require model |= possibly(@p.b) && <by p> true }
        answer mend: moving"#;
    assert_eq!(json_in(&mut session, script)["result"], "right");
    let refusal =
        text_in(&mut session, r#"exercise say "Say it." { holds on moving; solution eventually(@p.b) }"#);
    assert_has(&refusal, "give cases with `holds on`");
}

#[test]
fn a_part_of_a_definition_is_quoted_with_what_was_passed() {
    let script = "automaton m { initial s; s -- a --> s }
                  formula f[p](g) = g || <p* . b> g
                  play defender m |= f[a | b](@s && false)";
    let menu = json_in(&mut fhml::Session::new(), script)["game"]["moves"].clone();
    assert_eq!([&menu[0]["text"], &menu[1]["text"]], ["@s && false", "<(a | b)* . b> (@s && false)"]);
}

#[test]
fn an_assumption_is_a_single_step() {
    for property in ["eventually(false)", "inevitably[b]"] {
        let screen =
            text(&format!("automaton m {{ initial s; s -- a --> s }}; why m |= {property} fair {{a . a}}"));
        assert_has(&screen, "`fair` takes a single step");
    }
}

#[test]
fn a_run_that_never_reaches_its_goal_makes_no_detour() {
    let lock = "system m { var taken = 0
        agent user(me) { initial out; out -- think(me) --> out; out -- want(me) --> trying
          trying -- enter(me) when taken = 0 do taken := 1 --> in; in -- leave(me) do taken := 0 --> out }
        agent p = user(1); agent q = user(2); agent r = user(3) }";
    for fairness in ["", "fair {think}"] {
        let why = json_in(
            &mut Session::new(),
            &format!("{lock}\nwhy m |= always(@r.trying => eventually(@r.in) {fairness})"),
        );
        assert_eq!((why["trace"].as_array().unwrap().len(), &why["loop_start"]), (2, &1.into()));
    }
}

#[test]
fn fairness_is_not_suggested_against_a_loop_that_makes_the_query_hold() {
    let why = json_in(
        &mut Session::new(),
        "automaton m { initial s; s -- a --> s; s -- b --> t }; why m |= !inevitably[b]",
    );
    assert!(why["verdict"] == "holds" && why["suggestion"].is_null(), "{why}");
}

#[test]
fn a_formula_of_the_prelude_is_saved_for_mcrl2() {
    let folder = folder_with(&[]);
    let script = "automaton m { initial s; s -- a --> s; s -- b --> t }
        formula f = always(eventually([_] false) fair {b}); save f \"f.mcf\"; load \"f.mcf\" as g
        assert m |= f && g";
    assert_eq!(run(folder.path(), &["-e", script], "").code, 0);
}
