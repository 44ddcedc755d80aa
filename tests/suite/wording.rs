//! Sentences that would mislead if they were a little different.

use fhml::Session;

use crate::support::{assert_has, folder_with, text, text_in};

const PAIR: &str = "automaton pair {
    initial s
    s -- put(any x, any y) --> t(x, y)
    t(x, y) -- swap --> t(y, x)
    t(x, y) -- get(x) when x != y --> s
    t(x, y) -- key(fresh k) --> t(k, y)
}";

/// What the last of `commands` prints, on one line.
fn said(commands: &str) -> String {
    let session = &mut Session::new();
    text_in(session, PAIR);
    let last = commands.split(';').map(|command| text_in(session, command)).last().unwrap();
    Vec::from_iter(last.split_whitespace()).join(" ")
}

#[test]
fn open_names_on_one_label_are_said_to_agree_or_to_differ() {
    assert_has(&said("check pair |= [put] <get> true; strategy"), "put(a name never seen, the same name)");
    assert_has(
        &said("check pair |= <put> <get> true; strategy"),
        "put(a name never seen, another name never seen)",
    );
    let triple = "automaton m { initial s\n s -- a(new x, new y, x) --> s }; why m |= <a('p, 'q, 'r)> true";
    assert_has(&said(triple), "a(a name not held, another name not held, the 1st name again)");
}

#[test]
fn a_box_is_called_idle_only_if_that_says_something() {
    let idle = "never had a step to take";
    assert!(!said("why pair |= [_*] forall k. <key(k)> true => #k").contains(idle));
    assert_has(&said("why pair |= [_*] (<get . get> true => <put> true)"), idle);
    assert_has(&said("why pair |= [_*] forall k. #k || [key(k)] <put> true"), idle);
}

#[test]
fn a_play_that_denies_a_premise_says_that_the_conclusion_is_false() {
    let why = said("why pair |= [put] (<swap . swap> true => <put> true)");
    assert_has(&why, "`<put> true` is false: t('a, 'b) has no such step");
    assert_has(&why, "That part is on the left of `=>`");
    assert_has(
        &said("why pair |= [put] (<swap . swap> true => [swap] false)"),
        "`[swap] false` is false here",
    );
    for negated in ["!<put> true", "!(true => <put> true)", "true => !<put> true"] {
        assert_has(&said(&format!("why pair |= {negated}")), "That part is negated, so");
    }
}

#[test]
fn states_sums_up_without_empty_counts() {
    assert_has(&said("states pair |= <_> true"), "It holds at both reachable states.");
    assert_has(&said("states pair |= <put> true"), "it holds at 1 and fails at 1.");
    let table = said("states pair |= exists x. !#x && x != 'z && <put> true");
    assert_has(&table, "the history has no names besides those in the formula");
}

#[test]
fn an_illegal_step_is_told_what_is_possible() {
    assert_has(&said("simulate pair; move pt"), "did you mean `put`?");
    assert_has(&said("simulate pair; move put('a)"), "that step has 2 names");
    assert_has(
        &said("simulate pair; move put('a, 'a); move get('a)"),
        "can take swap or key(a name never seen)",
    );
    let process = "process p { initial a(x). 0 | b<c>. 0 }; simulate p; move 'c";
    assert_has(&said(process), "as in `move in('a, 'c)` or `move out('b, 'c)`");
}

#[test]
fn a_play_ends_with_its_result_and_offers_no_undo_without_a_move() {
    assert!(said("play defender pair |= [get] false").ends_with("You win, as Defender."));
    for command in ["hint", "1"] {
        let reply = said(&format!("play pair |= [put] false; {command}"));
        assert!(reply.contains("you had no choice to make") && !reply.contains("undo"), "{reply}");
    }
}

#[test]
fn proof_and_strategy_say_that_they_take_no_query() {
    for command in ["proof", "strategy"] {
        assert_has(&said(&format!("{command} pair |= true")), "is about the last query");
    }
}

#[test]
fn long_processes_are_shown_whole_and_clear_of_their_places() {
    let [first, second] = ["AskTheServerForATicket(theRequestChannel)", "Wait(theAnswerChannel)"];
    let file = format!("AskTheServerForATicket(r) = r(x).0\nWait(a) = a(x).0\n{first} | {second}\n");
    let folder = folder_with(&[("a-client-and-its-server.pi", &file)]);
    let load = format!("load {:?} as p", folder.path().join("a-client-and-its-server.pi"));
    let why = text(&format!("{load}; why p |= [_ . _] false"));
    assert!(why.lines().all(|line| line.chars().count() <= 80), "{why}");
    assert_has(&why, "The lines are in a-client-and-its-server.pi.");
    for command in ["states p |= <_> true", "check p |= <_> true; strategy"] {
        let table = text(&format!("{load}; {command}"));
        assert_has(&table, "AskTheServerForATicket('theRequestChannel) | Wait('theAnswerChannel)");
    }
}
