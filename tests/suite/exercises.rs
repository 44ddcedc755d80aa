//! Exercises, answers, and `fhml mark`.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{Finished, folder_with, json_in, run, text, text_in};

const SHEET: &str = include_str!("../../sessions/sheet.fhml");
const ALIVE: &str = "answer alive: [_*] <_> true\n";
const OWNER: &str = "answer owner: forall t, u. [_* . acquire(t) . (!release)* . release(u)] t = u\n";
const RELEASED: &str = "answer released: [_* . acquire] mu X. <_> true && [!release] X\n";

fn with_sheet() -> fhml::Session {
    let mut session = fhml::Session::new();
    session.run(SHEET).unwrap();
    session
}

fn mark(answers: &str, flags: &[&str]) -> (Finished, TempDir) {
    let folder = folder_with(&[("sheet.fhml", SHEET), ("answers.fhml", answers)]);
    (run(folder.path(), &[&["mark", "sheet.fhml", "answers.fhml"], flags].concat(), ""), folder)
}

/// The three results, and the exit code.
fn results(answers: &str, flags: &[&str]) -> (String, i32) {
    let (finished, _) = mark(answers, &[&["--json"], flags].concat());
    let object: Value = serde_json::from_str(&finished.stdout).unwrap();
    let results = object["results"].as_array().unwrap().iter().map(|it| it["result"].as_str().unwrap());
    (Vec::from_iter(results).join(" "), finished.code)
}

#[test]
fn an_exercise_is_posed_answered_and_listed() {
    let script = "exercise owner
        answer forall t, u. [acquire(t) . release(u)] t = u
        why
        answer forall t, u. [_* . acquire(t) . (!release)* . release(u)] t = u
        exercise";
    insta::assert_snapshot!(text_in(&mut with_sheet(), script));
}

#[test]
fn a_wrong_answer_becomes_the_last_query_on_the_model_that_tells_it_apart() {
    let mut session = with_sheet();
    let answered = json_in(&mut session, "answer alive: nu X. <_> X");
    assert_eq!([&answered["model"], &answered["verdict"]], ["jamming", "holds"]);
    assert_eq!(json_in(&mut session, "why"), json_in(&mut with_sheet(), "why jamming |= nu X. <_> X"));
    assert_eq!(json_in(&mut session, "play; auto 100")["game"]["winner"], "defender");
}

#[test]
fn each_wrong_answer_earns_the_next_hint() {
    let mut session = with_sheet();
    let hints = [(); 3].map(|()| json_in(&mut session, "answer owner: true")["hint"].to_string());
    assert!(hints[0].contains("Name two threads") && hints[1].contains("Between the two steps"));
    assert_eq!(hints[1], hints[2]);
    assert_eq!(json_in(&mut with_sheet(), "exercise owner; hint; hint")["hint"].to_string(), hints[1]);
}

#[test]
fn redefining_a_model_does_not_change_the_marking() {
    let mut session = with_sheet();
    session.run("automaton one_shot { initial s; s -- tick --> s }").unwrap();
    assert_eq!(json_in(&mut session, ALIVE)["result"], "right");
    assert!(text_in(&mut session, "answer <_> true").contains("has since been given to another"));
    session.run("answer alive: !<tick> true").unwrap();
    assert_eq!(json_in(&mut session, "why")["verdict"], "holds");
    assert_eq!(json_in(&mut session, "why one_shot |= !<tick> true")["verdict"], "fails");
}

#[test]
fn a_case_can_start_at_a_state_with_a_history() {
    let mut session = with_sheet();
    let exercise = "exercise e \"?\" { holds on lock at held('t) history {'u}; fails on lock at held('t) }";
    session.run(exercise).unwrap();
    assert_eq!(json_in(&mut session, "answer e: <release('t)> true")["model"], "lock at held('t)");
    assert_eq!(json_in(&mut session, "answer e: !#'u")["result"], "right");
}

#[test]
fn only_a_tag_that_no_case_uses_is_warned_of() {
    let mut session = with_sheet();
    assert_eq!(json_in(&mut session, "answer alive: <work> true")["warnings"], Value::Null);
    let warnings = json_in(&mut session, "answer alive: <wrok> true")["warnings"].to_string();
    assert!(warnings.contains("did you mean `work`?"), "{warnings}");
}

#[test]
fn faulty_exercises_and_answers_are_refused() {
    let faults = [
        "exercise e \"?\" { hint \"none\" }",
        "exercise e \"?\" { holds on lock; fails on lock at free }",
        "exercise e \"?\" { holds on lok }",
        "exercise e \"?\" { holds on lock at held }",
        "exercise ownr",
        "answer true",
        "answer owner: x = y",
    ];
    let errors = faults.map(|fault| text_in(&mut with_sheet(), fault));
    insta::assert_snapshot!(errors.concat() + &text("answer true"));
}

#[test]
fn a_wrong_answer_in_a_script_gives_exit_1_and_the_script_goes_on() {
    let folder = TempDir::new().unwrap();
    let finished = run(folder.path(), &[], &format!("{SHEET}answer owner: true\n{ALIVE}"));
    assert_eq!((finished.code, finished.stdout.contains("\nright")), (1, true));
    assert_eq!(run(folder.path(), &[], &format!("{SHEET}{ALIVE}")).code, 0);
}

#[test]
fn marking_gives_a_result_for_each_exercise_and_a_total() {
    let (finished, _) =
        mark("answer alive: [_*] <_> tru\nexercise owner\nanswer [relase] false\nanswer ownr: true", &[]);
    assert_eq!(finished.code, 1);
    insta::assert_snapshot!(finished.stderr + &finished.stdout);

    let (finished, _) = mark(&format!("{ALIVE}answer owner: true"), &["--json"]);
    let object: Value = serde_json::from_str(&finished.stdout).unwrap();
    let wrong = &object["results"][1];
    assert_eq!(
        json!([object["right"], object["total"], wrong["model"], wrong["line"]]),
        json!([1, 3, "careless", 2])
    );
}

#[test]
fn the_last_answer_counts_and_exit_0_needs_them_all() {
    let all = format!("{ALIVE}{OWNER}{RELEASED}");
    assert_eq!(results(&format!("answer alive: true\n{all}"), &[]), ("right right right".into(), 0));
    assert_eq!(results(&format!("{all}answer alive: true"), &[]), ("wrong right right".into(), 1));
    assert_eq!(results("", &[]), ("unanswered unanswered unanswered".into(), 1));
    let named = "formula can_move = <_> true\nexercise alive\nanswer [_*] can_move\n  && true";
    assert_eq!(results(named, &[]).0, "right unanswered unanswered");
}

#[test]
fn a_fault_in_one_answer_leaves_the_others_to_be_marked() {
    for faulty in ["([_*] <_> true", "[_*]", "x = y", "\"open", "{", "<_> true)"] {
        let answers = format!("answer alive: {faulty}\n{OWNER}{RELEASED}");
        assert_eq!(results(&answers, &[]), ("error right right".into(), 1), "{faulty}");
    }
    let heavy = format!("answer owner: {} true\n", "[_*] ".repeat(200));
    let answers = format!("set max-positions 1000000\n{heavy}{ALIVE}");
    assert_eq!(results(&answers, &[]).0, "right wrong unanswered");
    assert_eq!(results(&answers, &["--max-positions", "50"]).0, "right error unanswered");
}

#[test]
fn an_answer_to_a_misspelt_exercise_does_not_replace_an_earlier_one() {
    for misspelt in
        ["exercise ownr\nanswer true", "answer ownr: true\nanswer true", "exercise (\nanswer true"]
    {
        assert_eq!(
            results(&format!("{ALIVE}{misspelt}"), &[]).0,
            "right unanswered unanswered",
            "{misspelt}"
        );
    }
}

#[test]
fn a_students_file_changes_no_exercise_and_reaches_no_file() {
    let answers = "exercise alive \"easy\" { holds on lock }
        automaton careless { initial s }
        answer alive: true
        load \"sheet.fhml\"
        save \"saved.fhml\"
        draw lock \"lock.svg\"
        check lock |= true; export game \"game.pg\"
        tutorial
        quit
        answer owner: true";
    let (finished, folder) = mark(answers, &[]);
    assert!(finished.stdout.contains("`one_shot`") && finished.stdout.contains("`careless`"));
    assert!(finished.stderr.contains("`load` is not run"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[test]
fn a_sheet_without_exercises_or_a_missing_file_is_bad_input() {
    let (_, folder) = mark(ALIVE, &[]);
    fs::write(folder.path().join("empty.fhml"), "").unwrap();
    for files in [["empty.fhml", "answers.fhml"], ["answers.fhml", "sheet.fhml"], ["sheet.fhml", "lost.fhml"]]
    {
        assert_eq!(run(folder.path(), &["mark", files[0], files[1]], "").code, 2, "{files:?}");
    }
}
