//! The tutorial, taken as a student takes it.

use std::fs;
use std::path::Path;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{json_in, run, text, text_in};
use crate::terminal::Terminal;

const LESSONS: usize = 11;

/// For each lesson, the usual wrong answers to its exercise and a right one other than its own.
const ANSWERS: [(&[&str], &[&str]); LESSONS] = [
    (
        &[
            "<coin> <tea> true && <coin> <coffee> true",
            "<coin> (<tea> true && <coffee> true)",
            "[coin] (<tea> true && <coffee> true)",
            "<coin> true && [coin] (<tea> true || <coffee> true)",
            "<coin> <tea> true && [coin] <coffee> true",
            "<coin> <coffee> true && [coin] <tea> true",
            "<coin> true && [coin] ([tea] true && [coffee] true)",
        ],
        &["!([coin] false) && [coin] <tea> true && [coin] <coffee> true"],
    ),
    (
        &[
            "forall x. [put(x)] <get(x)> true",
            "forall x, y. [put(x)] [get(y)] x = y",
            "exists x. <put(x)> (<get(x)> true && forall y. [get(y)] y = x)",
            "forall x. <put(x)> (<get(x)> true && forall y. [get(y)] y = x)",
            "[put('a)] (<get('a)> true && [get('b)] false)",
            "forall x. [put(x)] (<get(x)> true && exists y. [get(y)] false)",
        ],
        &["forall x, y. [put(x)] (<get(x)> true && (x != y => [get(y)] false))"],
    ),
    (
        &[
            "forall x. [_* . issue(x) . issue(x)] false",
            "forall x. [issue(x) . _* . issue(x)] false",
            "forall x. [_* . issue(x) . _+ . issue(x)] false",
            "forall x. [_* . issue(x) . issue* . issue(x)] false",
            "forall x. [_* . issue(x)] ([issue(x)] false && [_ . issue(x)] false)",
            "exists x. [_* . issue(x) . _* . issue(x)] false",
        ],
        &["!exists x. <_*> <issue(x)> <_*> <issue(x)> true"],
    ),
    (
        &[
            "fresh x. [_*] <join(x)> true",
            "[_*] forall x. <join(x)> true",
            "[_*] exists x. <join(x)> true",
            "[join] fresh x. <join(x)> true",
            "[join*] fresh x. <join(x)> true",
            "[_*] fresh x. [join(x)] true",
            "[_*] fresh x. <_* . join(x)> true",
        ],
        &["[_*] exists x. #x && <join(x)> true"],
    ),
    (
        &[
            "mu X. <deliver> true || <_> X",
            "mu X. [!deliver] X",
            "nu X. <_> true && [!deliver] X",
            "mu X. <_> true && [_] X",
            "mu X. <deliver> true || (<_> true && [_] X)",
            "[(!deliver)*] <_* . deliver> true",
        ],
        &["(mu X. [!deliver] X) && [(!deliver)*] <_> true"],
    ),
    (
        &[
            "nu X. exists n. <pass('ann, n)> X",
            "nu X. <pass> X",
            "mu X(h = 'ann). exists n. <pass(h, n)> X(n)",
            "nu X(h = 'ann). exists n. <pass(h, n)> X(h)",
            "nu X(h = 'ann). forall n. [pass(h, n)] X(n)",
            "exists g. nu X(h = g). exists n. <pass(h, n)> X(n)",
            "exists n. <pass('ann, n) . pass(n, _)> nu X. <pass> X",
        ],
        &["(nu Go(from). exists to. <pass(from, to)> Go(to))('ann)"],
    ),
    (
        &[
            "nu Y. mu X. [crash] X && [!crash] Y",
            "nu X. mu Y. [crash] X && [!crash] Y",
            "mu X. mu Y. [crash] X && [!crash] Y",
            "mu X. nu Y. <crash> X || <!crash> Y",
            "<_*> [_* . crash] false",
            "[_*] <_*> [_* . crash] false",
            "[_* . crash . _* . crash] false",
        ],
        &["!nu X. <_* . crash> X"],
    ),
    (
        &["exists x. !#x", "exists x, y. !#x && !#y", "exists x, y. x != y && #x && #y", "!#'a && !#'b"],
        &["forall x. exists y. x != y && !#y"],
    ),
    (
        &["exists x. <ticket(x) . ticket(x)> true", "<ticket . ticket . ticket> true"],
        &["<ticket . ticket> exists x. !#x && <ticket(x)> true"],
    ),
    (
        &["@ann.printing => [by bob] false", "[_*] [by bob] false"],
        &["always(<by bob> true => !@ann.printing)"],
    ),
    (
        &[
            "forall n. [_* . ask(n)] inevitably[answer(n)]",
            "forall n. [_* . ask(n)] inevitably[answer(n)] strongly fair {answer(n)}",
            "forall n. [_* . ask(n)] possibly(<answer(n)> true)",
            "forall n. [_* . ask(n)] inevitably[answer(n)] fair {answer}",
            "forall n. [ask(n)] inevitably[answer(n)] fair {answer(n)}",
        ],
        &["always(forall x. [ask(x)] inevitably[answer(x)] fair {answer(x)})"],
    ),
];

fn script(lesson: usize) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("sessions/lessons");
    let mut paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let path =
        paths.find(|path| path.file_name().unwrap().to_string_lossy().starts_with(&format!("{lesson}-")));
    fs::read_to_string(path.unwrap()).unwrap()
}

/// The answer that the lesson's last hint gives away.
fn solution(lesson: usize) -> String {
    script(lesson).split("One answer is `").nth(1).unwrap().split('`').next().unwrap().to_owned()
}

/// Takes a lesson to its end, and gives what was typed with each screen that followed.
fn take(session: &mut fhml::Session, lesson: usize) -> Vec<(String, String)> {
    let (mut input, mut screens) = (format!("tutorial {lesson}"), Vec::new());
    while screens.len() < 50 {
        let reply = session.run(&input).unwrap_or_else(|error| panic!("{input}\n{error}")).remove(0);
        let object: Value = serde_json::from_str(reply.json()).unwrap();
        screens.push((input, reply.to_string()));
        input = match object["lesson"]["waits_for"].as_str() {
            _ if object["lesson"]["finished"] == true => return screens,
            Some("answer") => format!("answer {}", solution(lesson)),
            Some(command) => command.to_owned(),
            None => "auto".to_owned(),
        };
    }
    panic!("lesson {lesson} does not end: {screens:?}");
}

#[test]
fn the_course_reads_as_it_should() {
    let mut session = fhml::Session::new();
    let screens = (1..=LESSONS).flat_map(|lesson| take(&mut session, lesson));
    insta::assert_snapshot!(String::from_iter(
        screens.map(|(input, screen)| format!(">>> {input}\n{screen}\n"))
    ));
}

#[test]
fn every_page_fits_a_small_screen_in_ascii() {
    let mut session = fhml::Session::new();
    session.run("set ascii on").unwrap();
    for (input, screen) in (1..=LESSONS).flat_map(|lesson| take(&mut session, lesson)) {
        assert!(screen.is_ascii() && screen.lines().all(|line| line.len() <= 80), "{screen}");
        assert!(!input.starts_with("tutorial") || screen.lines().count() <= 23, "{screen}");
    }
}

#[test]
fn a_lesson_is_an_ordinary_script_whose_cases_tell_the_usual_mistakes_apart() {
    for (lesson, (wrong, right)) in (1..).zip(ANSWERS) {
        let mut session = fhml::Session::new();
        let replies = session.run(&script(lesson)).unwrap();
        assert!(
            replies
                .iter()
                .all(|reply| reply.passed() != Some(false) && !reply.to_string().contains("warning"))
        );
        for (formulas, result) in [(wrong, "wrong"), (right, "right")] {
            for formula in formulas {
                assert_eq!(
                    json_in(&mut session, &format!("answer {formula}"))["result"],
                    result,
                    "{formula}"
                );
            }
        }
    }
}

#[test]
fn every_lesson_is_completed_on_a_terminal_with_a_wrong_answer_on_the_way() {
    let home = TempDir::new().unwrap();
    let mut terminal = Terminal::shell(home.path());
    let mut enter = |line: &str| Vec::from_iter(terminal.enter(line).split_whitespace()).join(" ");
    for (lesson, (wrong, _)) in (1..).zip(ANSWERS) {
        let mut screen = enter(if lesson == 1 { "tutorial" } else { "" });
        assert!(screen.contains(&format!("Lesson {lesson}:")), "{screen}");
        while !screen.contains(&format!("That was lesson {lesson}.")) {
            screen = if screen.contains("Type `answer FORMULA`") {
                let verdict = enter(&format!("answer {}", wrong[0]));
                assert!(verdict.contains("wrong your answer") && verdict.contains("Hint:"), "{verdict}");
                assert!(enter("why").contains(" wins"));
                enter(&format!("answer {}", solution(lesson)))
            } else if screen.contains("type `why`") {
                assert!(enter("").contains("It is your turn"));
                enter("why")
            } else if screen.contains("type `play attacker`") {
                enter("play attacker");
                enter("auto 100")
            } else {
                assert!(screen.contains("Press Enter to go on"), "{screen}");
                enter("")
            };
        }
        assert_eq!(screen.contains("You have finished the course"), lesson == LESSONS);
    }
    assert_eq!(run(home.path(), &[], "tutorial\n").stdout.matches("done").count(), LESSONS);
}

#[test]
fn progress_is_remembered_to_the_page() {
    let home = TempDir::new().unwrap();
    let page = |input: &str| {
        let stdout = run(home.path(), &["--json"], input).stdout;
        assert_eq!(stdout.lines().count(), input.lines().count());
        let object: Value = serde_json::from_str(stdout.lines().last().unwrap()).unwrap();
        format!("{}.{}", object["lesson"]["number"], object["lesson"]["page"])
    };
    assert_eq!(page("tutorial\ntutorial"), "1.2");
    assert_eq!(page("tutorial\nwhy"), "1.2");
    assert_eq!(page(&format!("tutorial\nanswer true\nanswer {}", solution(1))), "1.3");
    assert_eq!(page("tutorial"), "2.1");
    assert_eq!(page("tutorial 5"), "5.1");
    insta::assert_snapshot!(run(home.path(), &[], "tutorial list").stdout);
}

#[test]
fn a_damaged_newer_or_unwritable_record_is_no_failure() {
    let home = TempDir::new().unwrap();
    let (folder, newer) = (home.path().join(".local/state/fhml"), r#"{"version":2,"finished":[1]}"#);
    let starts_afresh = || {
        let finished = run(home.path(), &[], "tutorial");
        assert_eq!((finished.code, finished.stderr.as_str()), (0, ""));
        assert!(finished.stdout.starts_with("Lesson 1: Modalities   page 1"), "{}", finished.stdout);
    };
    fs::create_dir_all(&folder).unwrap();
    for record in
        ["{", r#"{"version":1,"lesson":99,"page":1}"#, r#"{"version":1,"lesson":1,"page":99}"#, newer]
    {
        fs::write(folder.join("tutorial.json"), record).unwrap();
        starts_afresh();
    }
    assert_eq!(fs::read_to_string(folder.join("tutorial.json")).unwrap(), newer);
    fs::remove_dir_all(&folder).unwrap();
    fs::write(&folder, "").unwrap();
    starts_afresh();
}

#[test]
fn a_lesson_leaves_the_users_models_exercises_and_settings_alone() {
    for lesson in 1..=LESSONS {
        let (script, mut session) = (script(lesson), fhml::Session::new());
        let named = |keyword: &'static str| {
            script.lines().filter_map(move |line| line.strip_prefix(keyword)?.split(' ').next())
        };
        let mut own = "set reductions off; automaton mine { initial s }\n".to_owned();
        let mut shown = "set\n".to_owned();
        for name in named("automaton ").chain(named("fra ")).chain(named("system ")) {
            own += &format!("automaton {name} {{ initial own }}\n");
            shown += &format!("show {name}\n");
        }
        for name in named("exercise ") {
            own += &format!("exercise {name} \"My own.\" {{ holds on mine }}\n");
            shown += &format!("exercise {name}\n");
        }
        session.run(&own).unwrap();
        let before = text_in(&mut session, &shown);
        assert!(
            take(&mut session, lesson)
                .iter()
                .any(|(_, screen)| screen.contains("_2 |=") || screen.contains("_2 ~"))
        );
        assert_eq!(text_in(&mut session, &shown), before);
    }
}

#[test]
fn a_play_that_can_be_won_must_be_won_and_is_then_left() {
    let mut session = fhml::Session::new();
    let lost = json_in(&mut session, "tutorial 2; tutorial; play attacker; move 'a; move 'a");
    assert_eq!((lost["game"]["winner"].as_str(), &lost["lesson"]), (Some("defender"), &Value::Null));
    assert_eq!(json_in(&mut session, "undo; move 'b")["lesson"]["waits_for"], "tutorial");
    assert!(text_in(&mut session, "position").contains("there is no play"));
}

#[test]
fn a_lesson_waits_for_what_it_asked() {
    let mut session = fhml::Session::new();
    session.run("tutorial 1; tutorial").unwrap();
    assert_eq!(json_in(&mut session, "why machine |= true")["lesson"], Value::Null);
    assert_eq!(json_in(&mut session, "tutorial")["lesson"]["page"], 2);
    assert_eq!(json_in(&mut session, "why")["lesson"]["waits_for"], "tutorial");
    assert!(text("tutorial 12").contains("numbered from 1 to 11"));
}
