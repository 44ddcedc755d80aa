//! The cases of `states` and the rules of `strategy` can be applied as they are worded, and are saved whole.

use serde_json::json;

use crate::support::{assert_has, folder_with, json_in, run, text};

const TWO: &str = "formula two = exists x, y. x != y && !#x && !#y";
const DEAD: &str = "automaton m { initial s; s -- a(fresh x) --> t(x); t(x) -- a(fresh y) --> t(y) }";
const PAIR: &str = "automaton m { initial s; s -- a(any x, any y) --> t(x, y); t(x, y) -- get(x) --> s; t(x, y) -- put(y) --> s }";

/// What `script` prints, with each run of spaces and line ends as one space.
fn words(script: &str) -> String {
    Vec::from_iter(text(script).split_whitespace()).join(" ")
}

#[test]
fn a_dead_register_is_not_counted_as_a_name_besides_those_held() {
    let screen = words(&format!("{DEAD}; {TWO}; states m |= two"));
    assert_has(
        &screen,
        "t fails when the history has at most 1 name holds when the history has at least 2 names",
    );
    let screen = words(&format!("{DEAD}; {TWO}; check m |= [a+] (two || !two); strategy"));
    assert_has(&screen, "at most 1 name: claim `!two` when the history has at least 2 names: claim `two`");
}

#[test]
fn a_rule_tells_two_steps_with_one_label_apart() {
    let model = "fra m { initial q; state q {1}; q -- b, 1* --> q; q -- b, 2* --> q; q -- c, 1 --> q }";
    let screen = words(&format!("{model}; check m |= fresh x. <b(x)> <c(x)> true; strategy"));
    assert_has(&screen, "take b(x) to q, which then holds x in register 1");
}

#[test]
fn parts_that_begin_alike_are_told_apart() {
    let model = "automaton m { initial s; s -- ask(any u) --> t(u); t(u) -- grant(u) --> s; t(u) -- deny(new v) --> s }";
    let part = |tag| format!("[deny(user) . ask(user) . ask(user) . ask(user)] false && <{tag}(user)> true");
    let screen = words(&format!(
        "{model}; check m |= forall user. [ask] ({} || {}); strategy",
        part("grant"),
        part("deny")
    ));
    assert_has(&screen, &format!("when user is held: claim part 1, `{}`", part("grant")));
    assert_has(&screen, &format!("when user is not held: claim part 2, `{}`", part("deny")));
}

#[test]
fn a_threshold_is_stated() {
    let script = "fra m { initial q; q -- a, 1* --> q }
        formula three = exists x, y, z. x != y && y != z && x != z && !#x && !#y && !#z";
    assert_has(
        &words(&format!("{script}; states m |= three")),
        "holds when the history has at least 3 names",
    );
    let screen = words(&format!("{script}; check m |= mu W. three || <_> W; strategy"));
    assert_has(&screen, "when the history has at least 3 names: claim `three`");
}

#[test]
fn a_name_that_is_held_twice_meets_one_case() {
    let session = &mut fhml::Session::new();
    let table = json_in(session, &format!("{PAIR}; states m |= <get('p)> true => <put('p)> true"));
    assert_eq!(table["states"][1]["variables"], json!(["x", "y"]));
    for (held, verdict) in
        [("'p, 'p", "holds"), ("'p, 'a", "fails"), ("'a, 'p", "holds"), ("'a, 'a", "holds")]
    {
        let cases =
            table["states"].as_array().unwrap()[1..].iter().filter(|case| {
                let condition = case["condition"].as_str().unwrap();
                json_in(session, &format!("formula c(x, y) = {condition}; check m at t({held}) |= c({held})"))
                    ["verdict"]
                    == "holds"
            });
        assert_eq!(Vec::from_iter(cases.map(|case| &case["verdict"])), [verdict], "{held}");
    }
}

#[test]
fn a_process_has_the_same_variables_in_its_state_and_in_its_conditions() {
    let process = "process q { initial a(x). a(y). x<y>. 0 }";
    assert_has(&words(&format!("{process}; states q |= <out('b, _)> true")), "x1<x2>. 0 holds when x1 = 'b");
    let screen = words(&format!("{process}; check q |= [in . in] exists z. <out(z, _)> true; strategy"));
    assert_has(&screen, "x1<x2>. 0 pick z = the name held as x1");
}

#[test]
fn the_deciding_name_is_found_among_many() {
    let idle: String = (0..40).map(|index| format!("[b('n{index})] true && ")).collect();
    let model = "fra m { initial q; state p {1}; q -- a, 1* --> p; p -- b, 1 --> q }";
    let screen = words(&format!("{model}; states m |= {idle} <b('last)> true"));
    assert!(screen.ends_with("p fails when 'last is not held holds when 'last is held"), "{screen}");
}

/// The replay of a session that was saved after `script`, and then had `old` replaced by `new`.
fn replayed(script: &str, old: &str, new: &str) -> (i32, String) {
    let folder = folder_with(&[]);
    assert_eq!(run(folder.path(), &[], &format!("{script}\nsave \"s.fhml\"\n")).code, 0);
    let saved = std::fs::read_to_string(folder.path().join("s.fhml")).unwrap();
    assert_has(&saved, old);
    std::fs::write(folder.path().join("s.fhml"), saved.replace(old, new)).unwrap();
    let finished = run(folder.path(), &[], "replay \"s.fhml\"\n");
    (finished.code, finished.stdout)
}

#[test]
fn a_replay_compares_the_result_at_every_state() {
    let script = format!("{PAIR}\nstates m |= <get('p)> true\nstages m |= mu X. <put> true || <a> X");
    assert_eq!(replayed(&script, "get(x)", "get(x)").0, 0);
    for (old, new, complaint) in [
        ("get(x)", "get(y)", "recorded `at t: "),
        ("get(x) --> s", "get(x) --> u", "found `at u: fails`, which was not recorded"),
        ("put(y)", "got(y)", "recorded `at t: stage 1`, but now `at t: no stage`"),
        // As the first release saved it.
        ("//= at ", "// at ", "no differences"),
    ] {
        let (code, screen) = replayed(&script, old, new);
        assert_has(&screen, complaint);
        assert_eq!(code, i32::from(complaint != "no differences"));
    }
}

#[test]
fn a_long_table_is_compared_by_its_checksum() {
    let rules: String = (0..150).map(|state| format!("s{state} -- a --> s{}\n", state + 1)).collect();
    let script = format!("automaton m {{ initial s0\n{rules} }}\nstates m |= <a> true");
    assert_eq!(replayed(&script, "at all states: 151 of them", "at all states: 151 of them").0, 0);
    assert_eq!(replayed(&script, "s140 -- a", "s140 -- b").0, 1);
}
