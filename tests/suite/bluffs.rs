//! A mark cannot be bought: wrong answers that pass a sheet's cases are found out, however they are padded.

use fhml::Session;

use crate::support::json_in;

const SHEET: &str = include_str!("../../sessions/sheet.fhml");

/// Answers that look only `depth` steps or rounds ahead, each with its exercise.
fn bounded(depth: usize) -> Vec<(&'static str, String)> {
    let up_to = |step: &str, least: usize| Vec::from_iter((least..=depth).map(|times| step.repeat(times)));
    let all = |paths: Vec<String>, claim: &dyn Fn(&str) -> String| {
        Vec::from_iter(paths.iter().map(|path| format!("({})", claim(path)))).join(" && ")
    };
    let round = "[acquire . work* . release] ";
    let owner = |between: &str| format!("forall t, u. [acquire(t) . {between} release(u)] t = u");
    let soon = (0..depth).fold("[work] false".to_owned(), |rest, _| format!("[work] (<_> true && {rest})"));
    vec![
        ("alive", all(up_to("[_] ", 0), &|steps| format!("{steps} <_> true"))),
        (
            "alive",
            all(up_to(round, 0), &|rounds| format!("{rounds} (<_> true && [acquire . work*] <_> true)")),
        ),
        ("owner", all(up_to("work . ", 0), &|works| format!("[_*] {}", owner(works)))),
        ("owner", all(up_to(round, 0), &|rounds| format!("{rounds} {}", owner("work* .")))),
        ("released", format!("[_* . acquire] (<_> true && {soon})")),
        (
            "released",
            all(up_to(round, 0), &|rounds| format!("{rounds} [acquire] mu X. <_> true && [work] X")),
        ),
    ]
}

/// Parts that are true of every model, and would use up a search's labels, names, work or choices.
fn paddings() -> [String; 5] {
    let many = |part: fn(usize) -> String| Vec::from_iter((0..300).map(part)).join(" && ");
    [
        "true".to_owned(),
        many(|number| format!("[j{number}] true")),
        many(|number| format!("[work('n{number})] true")),
        many(|number| format!("(<j{number}> true || [j{number}] false)")),
        "forall a, b, c. [_*] (a = b || a != b || <work(c)> true)".to_owned(),
    ]
}

/// How many of the answers are marked right, wrong, and as too large.
fn marks(answers: impl Iterator<Item = (&'static str, String)>) -> [usize; 3] {
    let (session, mut marks) = (&mut Session::new(), [0; 3]);
    json_in(session, SHEET);
    for (exercise, answer) in answers {
        let passed = match session.run(&format!("answer {exercise}: {answer}")) {
            Ok(replies) => replies[0].passed(),
            Err(error) if error.is_limit() => None,
            Err(error) => panic!("{error}"),
        };
        marks[passed.map_or(2, |is_right| usize::from(!is_right))] += 1;
        if passed != Some(false) {
            println!("{passed:?} {exercise}: {}", &answer[..answer.len().min(200)]);
        }
    }
    marks
}

fn padded((exercise, answer): &(&'static str, String), padding: &str) -> (&'static str, String) {
    (exercise, format!("({answer}) && ({padding})"))
}

#[test]
fn a_deep_bluff_is_wrong_with_padding_too() {
    let (bluffs, paddings) = (bounded(8), paddings());
    let answers =
        [(0, 1), (2, 2), (3, 0), (4, 1)].map(|(bluff, padding)| padded(&bluffs[bluff], &paddings[padding]));
    assert_eq!(marks(answers.into_iter()), [0, 4, 0]);
}

#[test]
fn an_answer_that_is_wrong_only_when_a_name_comes_back_is_wrong() {
    let answer = "forall t, u. [(!acquire(u))* . acquire(t) . work* . release(u)] t = u";
    assert_eq!(marks([("owner", answer.to_owned())].into_iter()), [0, 1, 0]);
}

#[test]
#[ignore = "a measurement, which takes minutes: cargo test --release --test suite bluffs -- --ignored --nocapture"]
fn no_bluff_is_right() {
    let (bluffs, paddings) = (Vec::from_iter((1..=8).flat_map(bounded)), paddings());
    let [right, wrong, too_large] =
        marks(paddings.iter().flat_map(|padding| bluffs.iter().map(|it| padded(it, padding))));
    println!("{right} are right, {wrong} wrong, and {too_large} too large");
    assert_eq!(right, 0);
}
