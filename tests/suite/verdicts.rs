//! Verdicts are right: on written cases, against the naive evaluator, and by the laws of the logic.

use fhml::Session;

use crate::oracle::{Tally, cases};

fn all_assertions_pass(script: &str) {
    let replies = Session::new().run(script).unwrap_or_else(|error| panic!("{error}"));
    let assertions: Vec<_> = replies.iter().filter(|reply| reply.passed().is_some()).collect();
    assert!(assertions.len() >= script.lines().filter(|line| line.starts_with("assert")).count().max(1));
    for assertion in assertions {
        assert_eq!(assertion.passed(), Some(true), "{assertion}");
    }
}

pub fn passes_in_both_modes(script: &str) {
    all_assertions_pass(script);
    all_assertions_pass(&format!("set reductions off\n{script}"));
}

#[test]
fn the_papers_examples() {
    passes_in_both_modes(include_str!("../cases/paper.fhml"));
}

#[test]
fn corners_of_the_language() {
    passes_in_both_modes(include_str!("../cases/language.fhml"));
}

#[test]
fn recorded_random_cases() {
    passes_in_both_modes(include_str!("../cases/random.fhml"));
}

#[test]
fn the_verdict_is_the_naive_evaluators() {
    let (mut holds, mut given_up) = (Tally::default(), Tally::default());
    for case in cases(1, 1000) {
        let expected = case.expected();
        given_up.count(expected.is_none());
        let Some(expected) = expected else { continue };
        assert_eq!(case.check(&mut case.session(true), &case.query()), expected, "{case}");
        holds.count(expected);
    }
    holds.assert_percent("holds", 35..=65);
    given_up.assert_percent("too much for the evaluator", 0..=10);
}

#[test]
fn reductions_change_no_verdict() {
    let (mut holds, mut smaller) = (Tally::default(), Tally::default());
    for case in cases(2, 1000) {
        let check = format!("check {}", case.query());
        let [reduced, full] = [true, false].map(|on| case.json(&mut case.session(on), &check));
        assert_eq!(reduced["verdict"], full["verdict"], "{case}");
        holds.count(full["verdict"] == "holds");
        smaller.count(reduced["positions"].as_u64() < full["positions"].as_u64());
    }
    holds.assert_percent("holds", 35..=65);
    smaller.assert_percent("a smaller game", 50..=100);
}

#[test]
fn exactly_one_of_a_formula_and_its_negation_holds() {
    let mut holds = Tally::default();
    for case in cases(3, 1000) {
        let session = &mut case.session(true);
        let verdict = case.check(session, &case.query());
        assert_ne!(
            case.check(session, &format!("{} |= !({})", case.subject, case.formula_text)),
            verdict,
            "{case}"
        );
        holds.count(verdict);
    }
    holds.assert_percent("holds", 35..=65);
}

#[test]
fn renaming_names_changes_nothing() {
    let rename = |text: &str| {
        let renaming = [("'a", "'_BAD"), ("'b", "7"), ("'c", "'a"), ("'d", "'x")];
        renaming.iter().fold(text.to_owned(), |text, (old, new)| text.replace(old, new))
    };
    let (mut holds, mut renamed) = (Tally::default(), Tally::default());
    for case in cases(4, 1000) {
        let script = case.to_string();
        let [before, after] =
            [&script, &rename(&script)].map(|script| case.run(&mut Session::new(), script).holds());
        assert_eq!(before, after, "{case}");
        holds.count(before == Some(true));
        renamed.count(rename(&script) != script);
    }
    holds.assert_percent("holds", 35..=65);
    renamed.assert_percent("has names", 50..=100);
}

#[test]
fn what_is_shown_parses_back_to_the_same_thing() {
    let shown = |session: &mut Session, what: &str| {
        crate::support::json_in(session, &format!("show {what}"))["text"].as_str().unwrap().to_owned()
    };
    let mut holds = Tally::default();
    for case in cases(5, 1000) {
        let (first, second) = (&mut case.session(true), &mut Session::new());
        case.run(first, &format!("formula f = {}", case.formula_text));
        for name in ["m", "f"] {
            let script = shown(first, name);
            case.run(second, &script);
            assert_eq!(shown(second, name), script, "{case}");
        }
        // The measures and the size of the game would show a difference that the text and the verdict hide.
        let stats = format!("stats {} |= f", case.subject);
        let [original, again] = [&mut *first, &mut *second].map(|session| {
            let mut stats = case.json(session, &stats);
            // A warning quotes the formula as it is spelt.
            stats.as_object_mut().unwrap().remove("warnings");
            stats
        });
        assert_eq!(again, original, "{case}");

        let negation_free = shown(first, "nnf f");
        let verdict = case.check(second, &format!("{} |= {negation_free}", case.subject));
        assert_eq!(verdict, original["verdict"] == "holds", "{case}\n{negation_free}");
        holds.count(verdict);
    }
    holds.assert_percent("holds", 35..=65);
}
