//! Comparisons by traces and by mutual simulation.

use serde_json::json;

use crate::oracle::{Pairing, Tally, seeds, shortest_trace};
use crate::relations::{Trial, trials};
use crate::support::{assert_has, folder_with, json_in, run, text_in, transcript};

const MODELS: &str = "
    automaton late { initial idle; idle -- coin --> paid; paid -- tea --> idle; paid -- coffee --> idle }
    automaton early { initial idle; idle -- coin --> t; idle -- coin --> c; t -- tea --> idle; c -- coffee --> idle }
    automaton greedy { initial idle; idle -- coin --> paid; idle -- coin --> stuck; paid -- tea --> idle; paid -- coffee --> idle }
    automaton slow { initial idle; idle -- coin --> wait; wait -- tau --> paid; paid -- tea --> idle }
    automaton issuer { initial s; s -- ticket(fresh x) --> s }
    automaton desk { initial s; s -- ticket(new x) --> t(x); t(y) -- ticket(new x) --> t(x) }
";

fn session() -> fhml::Session {
    let mut session = fhml::Session::new();
    session.run(MODELS).unwrap();
    session
}

#[test]
fn the_screens_read_as_they_should() {
    let commands = "
        why late ~ early
        why late ~ early by traces
        stats
        play
        proof
        why late <~~ slow by traces
        why slow ~ late by traces
        why issuer ~ desk by traces
        assert slow !<~ late by traces
        why late ~ greedy by simulation
        proof
        play attacker
        move greedy: coin --> paid
        move late: tea
        stop
        why early ~ late by simulation
        check late ~ early by trace
        check late ~ early by";
    insta::assert_snapshot!(transcript(&mut session(), commands));
}

#[test]
fn a_trace_that_is_shown_is_a_shortest_one_and_none_is_missed() {
    let [mut holding, mut long] = [(); 2].map(|()| Tally::default());
    for mut trial in seeds(130, 150).map(Pairing::near).map(Trial::new) {
        for relation in ["<~", "<~~", "~", "~~"] {
            let (models, start) = trial.pairing.known.as_ref().unwrap();
            let sides = if relation.starts_with('<') { 0..1 } else { 0..2 };
            let naive = Vec::from_iter(
                sides.map(|side| shortest_trace(models, start, side, relation.ends_with("~~"))),
            );
            let Some(why) = trial.try_by("why", relation, "traces") else { continue };
            let (length, context) =
                (why["trace"].as_array().map(Vec::len), format!("{relation}{}", trial.pairing));
            let is_shorter = |bound: usize| length.is_some_and(|length| length <= bound);
            assert!(naive.iter().flatten().all(|&found| is_shorter(found)), "{context}");
            assert!(
                naive
                    .iter()
                    .any(|it| it.map_or_else(|none| !is_shorter(none), |found| Some(found) == length)),
                "{context}"
            );
            assert_eq!(why["verdict"] == "holds", length.is_none(), "{context}");
            if let Some(formula) = why["formula"].as_str() {
                assert_eq!(trial.verdicts(formula), [true, false], "{formula}{context}");
            }
            holding.count(length.is_none());
            long.count(length > Some(2));
        }
    }
    holding.assert_percent("holds", 25..=85);
    long.assert_percent("more than two steps", 3..=100);
}

#[test]
fn bisimilar_implies_mutually_similar_implies_the_same_traces() {
    let [mut decided, mut similar] = [(); 2].map(|()| Tally::default());
    for mut trial in trials(131, 100) {
        for (both, one) in [("~", "<~"), ("~~", "<~~")] {
            let (bisimilar, mutual) =
                (trial.holds(both), trial.try_by("check", both, "simulation").unwrap()["verdict"] == "holds");
            let there = trial.holds(one);
            trial.pairing.subjects.reverse();
            assert_eq!(mutual, there && trial.holds(one), "{both}{}", trial.pairing);
            trial.pairing.subjects.reverse();
            let traces = trial.try_by("check", both, "traces").map(|it| it["verdict"] == "holds");
            assert!(bisimilar <= mutual && (!mutual || traces == Some(true)), "{both}{}", trial.pairing);
            if trial.ask("why", both)["holds_by_traces"] == true {
                assert_eq!(traces, Some(true), "{both}{}", trial.pairing);
            }
            decided.count(traces.is_some());
            similar.count(mutual);
        }
    }
    decided.assert_percent("decided by traces", 95..=100);
    similar.assert_percent("mutually similar", 10..=90);
}

#[test]
fn the_winner_of_a_mutual_simulation_beats_every_opponent() {
    for mut trial in trials(132, 60) {
        let rng = &mut fastrand::Rng::with_seed(trial.pairing.seed);
        let why = trial.try_by("why", ["~", "~~"][rng.usize(..2)], "simulation").unwrap();
        if let Some(formula) = why["formula"].as_str() {
            assert!(!formula.contains('<') || !formula.contains('['), "{formula}{}", trial.pairing);
        }
        assert_eq!(trial.json("proof")["pairs"][0]["number"], 1);
        let mut game = trial.json("play")["game"].take();
        while let menu @ [_, ..] = &game["moves"].as_array().unwrap()[..] {
            game = trial.json(&format!("move {}", rng.usize(1..=menu.len())))["game"].take();
        }
        assert_eq!(game["winner"] == "defender", why["verdict"] == "holds", "{}", trial.pairing);
    }
}

#[test]
fn with_names_and_a_choice_of_steps_a_search_may_end_at_a_limit() {
    // `guess` bets on the last name that it will be given, and so can be in one more state after each.
    let script = "set max-positions 3000
        automaton log { initial s; s -- put(fresh x) --> t(x); t(x) -- put(fresh y) --> t(x); t(x) -- put(fresh y) --> t(y); t(x) -- get(x) --> done }
        automaton pair { initial s; s -- put(fresh x) --> t(x); t(x) -- put(fresh y) --> u(x, y)
            u(x, y) -- put(fresh z) --> u(x, y); u(x, y) -- put(fresh z) --> u(x, z); u(x, y) -- put(fresh z) --> u(y, z)
            t(x) -- get(x) --> done; u(x, y) -- get(x) --> done; u(x, y) -- get(y) --> done }
        automaton anything { initial s; s -- put(fresh x) --> s; s -- get(any x) --> done }
        process growing { R = a(x). (b<x> | R); initial R }";
    let session = &mut fhml::Session::new();
    json_in(session, script);
    assert_eq!(json_in(session, "check pair ~ log by traces")["verdict"], "holds");
    assert_eq!(json_in(session, "check pair <~ log")["verdict"], "fails");
    assert_eq!(json_in(session, "why anything <~ log by traces")["trace"], json!(["get('a)"]));
    let ended = text_in(session, "set max-process-states 300; check growing <~ growing by traces");
    assert_has(&ended, "no trace of up to");
}

#[test]
fn exercises_predict_and_require_by_traces() {
    let session = &mut session();
    json_in(session, "exercise same \"Same traces?\" { predict late ~ early by traces }");
    assert_eq!(json_in(session, "answer same: holds")["result"], "right");
    json_in(
        session,
        "exercise other \"Not similar.\" { require model ~ late by traces; require model !~ late by simulation }",
    );
    assert_eq!(json_in(session, "answer other: early")["result"], "right");
    assert_eq!(json_in(session, "answer other: greedy")["result"], "wrong");
    assert_has(&text_in(session, "exercise game \"Win.\" { win late ~ early by traces }"), "has no game");
}

#[test]
fn the_command_line_compares_by_traces() {
    let folder = folder_with(&[
        ("late.aut", "des (0,3,3)\n(0,a,1)\n(1,b,2)\n(1,c,2)\n"),
        ("early.aut", "des (0,4,4)\n(0,a,1)\n(0,a,2)\n(1,b,3)\n(2,c,3)\n"),
    ]);
    let code = |flags: &[&str]| {
        run(folder.path(), &[&["compare", "late.aut", "early.aut"], flags].concat(), "").code
    };
    let flags: [&[&str]; 5] = [
        &[],
        &["--by", "traces"],
        &["--by", "simulation"],
        &["--by", "traces", "--weak", "--simulated"],
        &["--by", "luck"],
    ];
    assert_eq!(flags.map(code), [1, 0, 1, 0, 2]);
}
