//! What `hint` says about who wins, and how soon, is so.

use fastrand::Rng;
use fhml::Session;
use serde_json::Value;

use crate::oracle::{Script, Tally, scripts};
use crate::plays::{random_move, start};
use crate::support::{assert_has, json_in, text};

/// Whether the user wins, and within how many steps of the model the winner can force an end.
type Outlook = (bool, Option<u64>);

fn promised(script: &Script, session: &mut Session) -> (Outlook, usize) {
    let hint = script.json(session, "hint");
    assert_eq!(hint["exact"], true, "{script}\n{hint}");
    // After a detour the position is still won, though this play is not.
    let wins = hint["wins"] == true || !hint["undo"].is_null();
    ((wins, hint["steps"].as_u64()), hint["number"].as_u64().unwrap() as usize)
}

/// The outlook if move `number` is made: the steps up to the next choice, and what `hint` says there.
/// `None` if the play comes round to an earlier position, or is too long to be told.
fn outlook_by(number: usize, script: &Script, session: &mut Session) -> Option<Outlook> {
    let reply = script.json(session, &format!("move {number}"));
    let (game, events) = (&reply["game"], reply["events"].as_array().unwrap());
    let taken = events.iter().filter(|event| event.as_str().unwrap().contains(" --> ")).count() as u64;
    let (wins, steps) = match game["over"] == true {
        true => (game["winner"] == game["user"], Some(0)),
        false => promised(script, session).0,
    };
    script.run(session, "undo");
    (game["loop"] == false && reply["untold"] == 0).then_some((wins, steps.map(|steps| steps + taken)))
}

/// A win is better the sooner it comes, and a loss the later.
fn worth((wins, steps): Outlook) -> i64 {
    let steps = steps.map_or(1_000, |steps| steps as i64);
    if wins { 2_000 - steps } else { steps }
}

fn walk(script: &Script, session: &mut Session, mut reply: Value, has_an_end: &mut Tally) {
    let rng = &mut Rng::with_seed(script.seed);
    for _ in 0..4 {
        if reply["game"]["over"] == true {
            return;
        }
        let (outlook, advised) = promised(script, session);
        for number in 1..=reply["game"]["moves"].as_array().unwrap().len().min(6).max(advised) {
            let Some(real) = outlook_by(number, script, session) else { continue };
            let is_so = if number == advised { real == outlook } else { worth(real) <= worth(outlook) };
            let mut shown = |command| script.run(session, command);
            assert!(
                is_so,
                "{outlook:?}, but move {number} gives {real:?}{script}\n{}{}",
                shown("log"),
                shown("position")
            );
        }
        has_an_end.count(outlook.1.is_some());
        reply = script.json(session, &random_move(rng, &reply["game"]));
    }
}

/// If the advised move keeps the promise at every position and no other move betters it, then by induction
/// on the steps left the promise is exact.
#[test]
fn the_advised_move_keeps_the_promise_and_no_other_betters_it() {
    let mut has_an_end = Tally::default();
    for script in scripts(24, 200) {
        for (reductions, as_winner) in [(true, true), (true, false), (false, script.seed % 3 == 0)] {
            let session = &mut script.session(reductions);
            let reply = start(&script, session, as_winner);
            if reply["game"]["over"] == false {
                assert_eq!(promised(&script, session).0.0, as_winner, "{script}");
            }
            walk(&script, session, reply, &mut has_an_end);
        }
    }
    has_an_end.assert_percent("an end can be forced", 30..=95);
}

#[test]
fn the_promise_holds_in_a_part_that_the_verdict_did_not_need() {
    let mut has_an_end = Tally::default();
    for script in scripts(25, 200) {
        let (side, trivial) =
            if script.seed % 3 == 0 { ("defender", "true ||") } else { ("attacker", "false &&") };
        let session = &mut script.session(true);
        let play =
            format!("play {side} {} |= {trivial} ({}); move part 2", script.subject, script.formula_text);
        let reply = script.json(session, &play);
        walk(&script, session, reply, &mut has_an_end);
    }
    has_an_end.assert_percent("an end can be forced", 30..=95);
}

#[test]
fn a_loop_that_wins_does_not_hide_an_end_that_wins() {
    for reductions in ["on", "off"] {
        let shown = text(&format!(
            "set reductions {reductions}; automaton m {{ initial s; s -- a --> s; s -- b --> s }}
            play defender m |= true || nu X. <a> X || <b . b . b> true; move part 2; hint"
        ));
        assert_has(&shown, "Move 2: claim `<b . b . b> true`.\nIt wins: you can force an end within 3 steps");
    }
}

#[test]
fn where_a_limit_hides_the_quickest_end_the_hint_says_so_and_the_play_goes_on() {
    let session = &mut Session::new();
    let hint = json_in(
        session,
        "set max-process-states 300; process p { Server = a(x). (x<x> | Server) + tau. Server; initial Server }
        play defender p |= true || nu X. <tau> X || <in> X; move part 2; hint",
    );
    assert_eq!((&hint["wins"], &hint["exact"]), (&true.into(), &false.into()), "{hint}");
    assert_has(hint["reason"].as_str().unwrap(), "A limit was reached");
    assert_eq!(json_in(session, "auto 20")["game"]["winner"], "defender");
}
