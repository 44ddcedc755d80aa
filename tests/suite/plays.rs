//! Plays on random queries: the solver never lets a win go, and `undo` and `redo` are exact.

use fastrand::Rng;
use fhml::Session;
use serde_json::{Value, json};

use crate::oracle::{Script, Tally, of_every_kind, one_of};
use crate::support::{assert_has, json_in, text};

/// Far more moves than any of these small games has positions on one play.
const LONGEST_PLAY: usize = 2_000;

/// Starts a play on the winning side or the losing one.
pub fn start(case: &Script, session: &mut Session, as_winner: bool) -> Value {
    let holds = case.check(session, &case.query());
    case.json(session, if holds == as_winner { "play defender" } else { "play attacker" })
}

/// A move from the menu, or now and then a name of the player's own.
pub fn random_move(rng: &mut Rng, game: &Value) -> String {
    let menu = game["moves"].as_array().unwrap();
    let is_name = |offer: &Value| {
        offer["text"]
            .as_str()
            .unwrap()
            .strip_prefix('\'')
            .is_some_and(|name| name.chars().all(char::is_alphanumeric))
    };
    if menu.iter().all(is_name) && rng.u8(..3) == 0 {
        format!("move {}", one_of(rng, &["'a", "'b", "'e", "'r1", "'mine"]))
    } else {
        format!("move {}", rng.usize(1..=menu.len()))
    }
}

/// Plays on from `reply` to the end. Gives the last reply, and the number of moves.
fn finish(
    case: &Script,
    session: &mut Session,
    mut reply: Value,
    mut choose: impl FnMut(&mut Session, &Value) -> String,
) -> (Value, usize) {
    for moves in 0..LONGEST_PLAY {
        if reply["game"]["over"] == true {
            return (reply, moves);
        }
        let command = choose(session, &reply["game"]);
        reply = case.json(session, &command);
    }
    panic!("the play does not end{case}");
}

fn user_won(reply: &Value) -> bool {
    reply["game"]["winner"] == reply["game"]["user"]
}

#[test]
fn a_random_player_on_the_losing_side_never_wins() {
    let mut had_a_say = Tally::default();
    of_every_kind(20, 500, |case, session| {
        let (rng, reply) = (&mut Rng::with_seed(case.seed), start(case, session, false));
        let (end, moves) = finish(case, session, reply, |_, game| random_move(rng, game));
        assert!(!user_won(&end), "{case}\n{}", case.run(session, "log"));
        had_a_say.count(moves > 0);
    });
    had_a_say.assert_percent("the loser had a choice", 35..=100);
}

#[test]
fn following_the_hints_wins_on_the_winning_side() {
    let mut had_a_say = Tally::default();
    of_every_kind(21, 300, |case, session| {
        let reply = start(case, session, true);
        let (end, moves) = finish(case, session, reply, |session, _| {
            let hint = case.json(session, "hint");
            assert!(!hint["reason"].as_str().unwrap().contains("No move wins"), "{case}\n{hint}");
            format!("move {}", hint["number"])
        });
        assert!(user_won(&end), "{case}\n{}", case.run(session, "log"));
        had_a_say.count(moves > 0);
    });
    had_a_say.assert_percent("the winner had a choice", 35..=100);
}

#[test]
fn a_player_who_throws_the_win_away_is_told_where() {
    let mut lost = Tally::default();
    of_every_kind(22, 500, |case, session| {
        let (rng, reply) = (&mut Rng::with_seed(case.seed), start(case, session, true));
        let (end, _) = finish(case, session, reply, |_, game| random_move(rng, game));
        lost.count(!user_won(&end));
        if user_won(&end) {
            return;
        }
        let remarks = end["remarks"].to_string();
        assert!(remarks.contains("threw the win away"), "{case}\n{}\n{end}", case.run(session, "log"));
        let undo = remarks.split('`').find(|part| part.starts_with("undo")).unwrap();
        let hint = case.json(session, &format!("{undo}; hint"));
        assert!(!hint["reason"].as_str().unwrap().contains("No move wins"), "{case}\n{hint}");
    });
    lost.assert_percent("lost", 10..=90);
}

#[test]
fn undo_and_redo_restore_the_position_exactly() {
    let mut went_far = Tally::default();
    of_every_kind(23, 300, |case, session| {
        let rng = &mut Rng::with_seed(case.seed);
        let mut reply = match rng.u8(..5) {
            0 => case.json(session, &format!("simulate {}", case.subject)),
            side => start(case, session, side % 2 == 0),
        };
        let seen =
            |session: &mut Session| ["position", "log"].map(|look| case.run(session, look).to_string());
        let (mut positions, mut moves) = (vec![seen(session)], Vec::new());
        while reply["game"]["over"] == false && moves.len() < 6 {
            moves.push(random_move(rng, &reply["game"]));
            reply = case.json(session, &moves[moves.len() - 1]);
            positions.push(seen(session));
        }
        for earlier in positions.iter().rev().skip(1) {
            case.run(session, "undo");
            assert_eq!(&seen(session), earlier, "{case}\n{moves:?}");
        }
        for later in &positions[1..] {
            case.run(session, "redo");
            assert_eq!(&seen(session), later, "{case}\n{moves:?}");
        }
        case.run(session, &format!("undo {}", moves.len().max(1)));
        for (made, later) in moves.iter().zip(&positions[1..]) {
            assert!(session.run("move 999").is_err(), "{case}");
            case.run(session, made);
            assert_eq!(&seen(session), later, "{case}\n{moves:?}");
        }
        went_far.count(moves.len() > 1);
    });
    went_far.assert_percent("several moves", 25..=100);
}

const CELL: &str = "automaton m { initial s; s -- get(any t) --> full(t); full(t) -- put(t) --> s }\n";

#[test]
fn a_side_without_a_choice_is_told_so_first_and_offered_the_other() {
    let shown = text(&format!("{CELL}play m |= forall x. [get(x)] false"));
    assert!(shown.starts_with("As Defender you have no choice to make"), "{shown}");
    assert_has(&shown.replace('\n', " "), "`play attacker` takes the other side.");
    assert!(
        text(&format!("{CELL}play attacker m |= forall x. [get(x)] false")).starts_with("You are Attacker")
    );
}

#[test]
fn a_variable_of_the_state_is_told_apart_from_one_of_the_formula() {
    let pick =
        |variable| text(&format!("{CELL}why m at full('a) |= exists {variable}. <put({variable})> true"));
    assert_has(&pick("t"), "picks t = 'a (held as the state's t)");
    assert_has(&pick("u"), "picks u = 'a (held as t)");
}

#[test]
fn a_formula_is_echoed_as_typed_and_parses_when_it_is_respelled() {
    let boxes = format!("{}true", "[get][put]".repeat(6));
    assert_has(&text(&format!("{CELL}why m |= {boxes}")), &format!("  {boxes}\n"));
    assert_has(
        &text(&format!("{CELL}set ascii on; why m |= ⋀x,y [get(x)] x = y")),
        "  forall x,y. [get(x)] x = y\n",
    );
}

#[test]
fn a_front_end_can_point_at_the_step_and_the_part_and_make_every_move() {
    let session = &mut Session::new();
    let start = json_in(session, &format!("{CELL}play defender m |= <get> (<put> true || false)"));
    let game = &start["game"];
    assert_eq!(game["last_step"], json!({ "label": "get('a)", "from": 0, "to": game["location"] }));
    assert_eq!(
        game["focus"],
        json!({ "definition": null, "before": "<get> (", "part": "<put> true || false", "after": ")" })
    );
    let end = json_in(session, game["moves"][0]["statement"].as_str().unwrap());
    assert!(user_won(&end) && end["game"]["can_undo"] == true && end["game"]["location"] == 0, "{end}");

    let folded = json_in(session, "proof 1")["claims"][1].take();
    let opened = json_in(session, folded["statement"].as_str().unwrap());
    assert_eq!(opened["claims"][1]["parent"], folded["number"]);
}
