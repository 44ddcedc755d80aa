//! `example` and `separate`.

use fhml::Session;
use serde_json::Value;

use crate::support::{assert_has, json_in, text, text_in, transcript};

/// What students confuse.
const CONFUSED: [(&str, &str); 10] = [
    ("mu X. [a] X", "nu X. [a] X"),
    ("[a] <b> true", "<a> <b> true"),
    ("mu X. <b> true || <_> X", "mu X. <b> true || (<_> true && [_] X)"),
    ("mu X. [!b] X", "mu X. <_> true && [!b] X"),
    ("forall x. exists y. [a(x)] <b(y)> true", "exists y. forall x. [a(x)] <b(y)> true"),
    ("forall x. <a(x)> true", "fresh x. <a(x)> true"),
    ("forall x. [_* . a(x) . a(x)] false", "forall x. [_* . a(x) . _* . a(x)] false"),
    ("nu X. mu Y. <a> X || <!a> Y", "mu Y. nu X. <a> X || <!a> Y"),
    ("[_*] fresh x. <a(x)> true", "fresh x. [_*] <a(x)> true"),
    ("[a . a . a . a . a . a] false", "[a . a . a . a . a . a . a] false"),
];

fn verdicts(definition: &str, formulas: [&str; 2]) -> [Value; 2] {
    formulas.map(|formula| {
        json_in(&mut Session::new(), &format!("{definition}\ncheck m |= {formula}"))["verdict"].clone()
    })
}

#[test]
fn confused_formulas_are_separated_by_a_model_that_can_lose_no_rule() {
    for (first, second) in CONFUSED {
        let found = json_in(&mut Session::new(), &format!("separate {first}, {second} as m"));
        let definition = found["definition"].as_str().unwrap_or_else(|| panic!("{first}, {second}"));
        let wanted = if found["holds"] == "first" { ["holds", "fails"] } else { ["fails", "holds"] };
        assert_eq!(verdicts(definition, [first, second]), wanted);
        for rule in definition.lines().filter(|line| line.contains("-->")) {
            let [one, other] = verdicts(&definition.replacen(rule, "", 1), [first, second]);
            assert_eq!(one, other, "{rule} can go from {definition}");
        }
    }
}

#[test]
fn the_screens_show_the_model_or_how_far_the_search_went() {
    let commands = "example [_*] <get> true && forall x. [_* . get(x) . _* . get(x)] false
        separate (forall x. <a(x)> true), fresh x. <a(x)> true
        why
        example <a> true && [a] false";
    insta::assert_snapshot!(transcript(&mut Session::new(), commands));
}

#[test]
fn a_model_is_found_under_a_free_name_whatever_the_session_has() {
    let mut session = Session::new();
    let found =
        json_in(&mut session, "automaton example { initial mine; mine -- a --> mine }; example <a> true");
    assert_eq!(found["model"], "example2");
    assert_has(&text_in(&mut session, "show example"), "mine");
    assert_eq!(text_in(&mut session, "example <a . b> true as m"), text("example <a . b> true as m"));
}

#[test]
fn finding_none_is_no_error_and_changes_nothing() {
    let mut session = Session::new();
    let found =
        json_in(&mut session, "example <a> true; separate [a*] <b> true, nu X. <b> true && [a] X as m");
    assert_eq!((&found["found"], &found["model"]), (&false.into(), &Value::Null));
    assert!(found["searched"]["models"].as_u64().unwrap() > 200);
    assert_eq!(json_in(&mut session, "why")["verdict"], "holds");
    assert_has(&text_in(&mut session, "show m"), "there is no model");
}
