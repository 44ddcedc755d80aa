//! A label with n new names has 2ⁿ classes of steps. No command may abort on them.

use crate::support::{assert_has, json_in, text_in};

fn session(names: usize, freshness: &str) -> fhml::Session {
    let names = Vec::from_iter((0..names).map(|index| format!("{freshness} x{index}"))).join(", ");
    let mut session = fhml::Session::new();
    session
        .run(&format!("set max-positions 1000; automaton m {{ initial s; s -- a({names}) --> s }}"))
        .unwrap();
    session
}

#[test]
fn why_and_the_winners_proof_need_only_one_of_the_steps() {
    let session = &mut session(19, "new");
    let why = json_in(session, "why m |= [a . a] false");
    assert_eq!(why["trace"].as_array().unwrap().len(), 2);
    assert_eq!(json_in(session, "proof")["claims"].as_array().unwrap().len(), 3);
    assert_has(
        &text_in(session, "why m |= [a . a] <b> true"),
        "That state's only step is a(a name not held, another",
    );
}

#[test]
fn a_command_that_lists_them_all_stops_at_the_limit_and_changes_nothing() {
    for (before, listing) in [
        ("simulate m", "auto"),
        ("play attacker m |= <a> true && [a . a] false", "move part 2"),
        ("check m |= [a . a] true", "proof"),
    ] {
        let session = &mut session(19, "new");
        session.run(before).unwrap();
        let position = text_in(session, "position");
        assert!(session.run(listing).is_err_and(|error| error.is_limit()), "{listing}");
        assert_eq!(text_in(session, "position"), position);
    }
}

#[test]
fn a_step_with_hundreds_of_fresh_names_can_be_taken() {
    let reply = json_in(&mut session(300, "fresh"), "simulate m; auto 2");
    assert_eq!(reply["game"]["history_size"], 600);
}
