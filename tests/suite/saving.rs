//! `save` and `replay`.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use fhml::Session;
use serde_json::Value;

use crate::oracle::{Tally, cases, one_of};
use crate::support::{assert_has, folder_with, json_in, run, text_in};

const CELL: &str = "automaton m { initial s; s -- get(any x) --> t(x); t(x) -- put(x) --> s }\n";

fn save(session: &mut Session, file: &Path) -> String {
    json_in(session, &format!("save {:?}", file.display()));
    fs::read_to_string(file).unwrap()
}

/// `screen` without spaces, and without the files and line numbers at the ends of its lines.
fn without_places(screen: &str) -> String {
    let kept = |line: &str| {
        let line = line.split("The lines are in").next().unwrap().trim_end();
        let placed =
            line.rsplit_once("  ").filter(|(_, last)| last.ends_with(|it: char| it.is_ascii_digit()));
        placed.map_or(line, |(before, _)| before).replace(' ', "")
    };
    screen.lines().map(kept).collect()
}

/// Checks that `session` is saved as a file that brings a new one to the same place, and is saved alike.
fn replays_alike(session: &mut Session, file: &Path) -> String {
    let (saved, again) = (save(session, file), &mut Session::new());
    let replies = again.run(&format!("replay {:?}", file.display()));
    let last = replies.unwrap_or_else(|error| panic!("{saved}\n{error}")).pop().unwrap();
    assert_eq!(last.passed(), Some(true), "{saved}\n{last}");
    assert_eq!(save(again, file), saved);
    // The rules are now in another file, on other lines.
    for question in ["position", "log", "redo"] {
        assert_eq!(
            without_places(&text_in(again, question)),
            without_places(&text_in(session, question)),
            "{saved}"
        );
    }
    saved
}

#[test]
fn a_random_session_replays_without_differences() {
    let folder = folder_with(&[]);
    let [mut moved, mut answered, mut overruled, mut ended] = <[Tally; 4]>::default();
    for case in cases(40, 300) {
        let rng = &mut Rng::with_seed(case.seed);
        let (session, query) = (&mut case.session(rng.bool()), case.query());
        let openings = ["play", "play attacker", "play defender"].map(|play| format!("{play} {query}"));
        let start = |rng: &mut Rng| match rng.usize(..7) {
            6 => format!("simulate {}", case.subject),
            index => openings[index % 3].clone(),
        };
        let mut statements =
            vec![format!("{} {query}", one_of(rng, &["check", "assert", "why"])), start(rng)];
        for _ in 0..rng.usize(..16) {
            let choice = one_of(rng, &["1", "2", "2", "3", "'a", "'mine"]);
            statements.push(match rng.u8(..12) {
                0..5 => format!("move {choice}"),
                5..8 => format!("reply {} {choice}", one_of(rng, &["", "", "at 1", "at 2"])),
                8 => start(rng),
                9 => one_of(rng, &["hint", "eval <_> true", "why", "proof", "// a comment"]).to_owned(),
                _ => one_of(rng, &["undo", "undo 2", "redo", "auto", "auto 3"]).to_owned(),
            });
        }
        // Many of these are illegal, and must leave no trace.
        statements.iter().for_each(|statement| _ = session.run(statement));
        let saved = replays_alike(session, &folder.path().join("saved.fhml"));
        moved.count(saved.contains("\nmove "));
        answered.count(saved.contains("\nreply "));
        overruled.count(saved.contains("\nreply at "));
        ended.count(saved.contains(" wins\n"));
    }
    moved.assert_percent("the user moved", 30..=100);
    answered.assert_percent("the solver moved", 30..=100);
    overruled.assert_percent("the solver was overruled", 10..=100);
    ended.assert_percent("a play ended", 30..=100);
}

#[test]
fn a_model_of_each_format_is_written_into_the_file_and_walks_alike() {
    let (samples, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples"), folder_with(&[]));
    for model in ["door.braces", "door.xml", "post.aut", "relay.pi", "ticket.xml"] {
        for activity in ["simulate m", "play attacker m |= [_*] (f || <_> true)"] {
            let session = &mut Session::new();
            let [model, formula] = [model, "once.fla"].map(|name| samples.join(name));
            json_in(session, &format!("load {model:?} as m; load {formula:?} as f; {activity}; auto 12"));
            let saved = replays_alike(session, &folder.path().join("saved.fhml"));
            assert!(saved.contains("\nmove ") && !saved.contains("\nload"), "{saved}");
        }
    }
}

#[test]
fn a_lesson_is_saved_as_the_statements_that_it_ran() {
    let (session, folder) = (&mut Session::new(), folder_with(&[]));
    json_in(session, "tutorial 1; tutorial; why; tutorial; hint; answer true");
    let saved = replays_alike(session, &folder.path().join("saved.fhml"));
    assert!(saved.ends_with("hint\nanswer true\n//= wrong\n") && !saved.contains("\ntutorial"), "{saved}");
    assert!(
        saved.contains("// Lesson 1: Modalities\n") && saved.contains("\n// A model has states"),
        "{saved}"
    );
    assert!(!saved.contains("// ---"), "{saved}");
}

#[test]
fn a_saved_file_has_comments_and_results_and_no_failed_commands() {
    let folder = folder_with(&[
        ("cell.fhml", &format!("// One place.\n{CELL}// That is all.\n")),
        ("broken.fhml", "formula lost = true\nchekc\n"),
    ]);
    let input = r#"load "cell.fhml"
load "broken.fhml"
# Does it give back?
check m |= [get]
  <put> true // it should
//= fails
check n |= true
help
assert m |/= <get> true
play attacker m |= exists y. forall x. <get(x)> x = y
7
move 2 // another name
save "out.fhml"
"#;
    assert_eq!(run(folder.path(), &["--json", "--max-positions", "30000000"], input).code, 2);
    let expected = format!(
        "// fhml session, format 1

set max-positions 30000000
// One place.
{CELL}// That is all.
# Does it give back?
check m |= [get]
  <put> true  // it should
//= holds
check m |= <get> true
//= holds
play attacker m |= exists y. forall x. <get(x)> x = y
//= fails
reply 'a
move 'b  // another name
//= attacker wins
"
    );
    assert_eq!(fs::read_to_string(folder.path().join("out.fhml")).unwrap(), expected);
    assert_eq!(run(folder.path(), &["out.fhml"], "").code, 0);
}

/// Never change this file: people have others like it.
#[test]
fn a_file_in_format_1_still_replays() {
    let frozen = include_str!("../frozen/format-1.fhml");
    let finished = run(folder_with(&[("old.fhml", frozen)]).path(), &["replay", "old.fhml"], "");
    assert_eq!(finished.code, 0, "{}{}", finished.stdout, finished.stderr);
    assert_has(&finished.stdout, "compared 27 results: no differences");
}

#[test]
fn each_difference_is_reported_with_its_line() {
    let script = "check m |= <put> true\n//= holds
assert m |= false\n//= holds
assert m |= false
play attacker m |= forall x. [get(x)] false\n//= attacker wins
move 'a\n//= defender wins
simulate m\nmove put('a)\nmove get('b)\neval false\nwhy\n//= holds
list\n//= holds
//=========
check m |= true\n//= holds\n";
    let folder = folder_with(&[("s.fhml", &format!("{CELL}{script}"))]);
    let finished = run(folder.path(), &["replay", "s.fhml"], "");
    let reported = Vec::from_iter(finished.stdout.lines().filter(|line| line.starts_with("s.fhml:")));
    let expected = [
        "s.fhml:2: recorded `holds`, but now `fails`",
        "s.fhml:4: recorded `holds`, but now `fails`",
        "s.fhml:6: the assertion fails",
        "s.fhml:7: recorded `attacker wins`, but the play is not over",
        "s.fhml:9: recorded `defender wins`, but now `attacker wins`",
        "s.fhml:12: this move cannot be made: s has no step put('a)",
        "s.fhml:17: recorded `holds`, but `list` has no such result",
    ];
    assert_eq!((finished.code, &reported[..]), (1, &expected[..]));
    assert_has(&finished.stdout, "Skipped 3 commands");

    let finished = run(folder.path(), &["replay", "s.fhml", "--json"], "");
    let last: Value = serde_json::from_str(finished.stdout.lines().last().unwrap()).unwrap();
    assert_eq!((finished.code, &last["command"], &last["differences"]), (1, &"replay".into(), &7.into()));
}

#[test]
fn what_another_solver_chose_or_needed_makes_no_difference() {
    let script = "set max-positions 1; set timeout 0.000001
play attacker m |= (forall y. <get(y)> false) || <get> true || <get . put> true\n//= holds
reply part 1\nmove 'k\n//= attacker wins
proof at 999";
    let finished =
        run(folder_with(&[("s.fhml", &format!("{CELL}{script}"))]).path(), &["replay", "s.fhml"], "");
    assert_eq!(finished.code, 0, "{}{}", finished.stdout, finished.stderr);
}

#[test]
fn a_replay_changes_no_file_and_one_that_fails_changes_nothing() {
    let folder = folder_with(&[
        ("draws.fhml", &format!("{CELL}draw m \"m.svg\"; save \"draws.fhml\" force")),
        ("broken.fhml", &format!("{CELL}check n |= true")),
        ("again.fhml", "replay \"again.fhml\""),
    ]);
    assert_eq!(run(folder.path(), &["replay", "draws.fhml"], "").code, 0);
    assert!(!folder.path().join("m.svg").exists());
    assert!(fs::read_to_string(folder.path().join("draws.fhml")).unwrap().ends_with("force"));
    let finished = run(folder.path(), &["--json"], "replay \"broken.fhml\"\nlist\n");
    assert_eq!(finished.code, 2);
    assert_has(finished.stdout.lines().last().unwrap(), r#""models":[]"#);
    assert_has(&run(folder.path(), &["replay", "again.fhml"], "").stderr, "would never end");
}

#[test]
fn only_a_saved_session_is_overwritten_unasked_and_a_newer_one_is_refused() {
    let newer = "// fhml session, format 2\nteleport m\n";
    let folder = folder_with(&[("notes.fhml", CELL), ("newer.fhml", newer)]);
    for arguments in [
        &["replay", "newer.fhml"][..],
        &["newer.fhml"],
        &["-e", "load \"newer.fhml\""],
        &["check", "newer.fhml", "tt"],
    ] {
        let finished = run(folder.path(), arguments, "");
        assert_eq!(finished.code, 2);
        assert_has(&finished.stderr, "saved by a newer fhml, in format 2");
    }
    for (name, text) in [("notes.fhml", CELL), ("newer.fhml", newer)] {
        let save = |force: &str| run(folder.path(), &["-e", &format!("save \"{name}\" {force}")], "").code;
        assert_eq!((save(""), &*fs::read_to_string(folder.path().join(name)).unwrap()), (2, text));
        assert_eq!((save("force"), save("")), (0, 0));
    }
}

#[test]
fn a_save_that_runs_out_of_room_leaves_the_old_file_whole() {
    let old = "// fhml session, format 1\nformula old = true\n";
    let folder = folder_with(&[("s.fhml", old)]);
    let script = format!("{}save \"s.fhml\"", CELL.repeat(100));
    // A limit on the size of files stands in for a full disk.
    let mut command = std::process::Command::new("sh");
    command.args([
        "-c",
        "trap '' XFSZ; ulimit -f 1; exec \"$@\"",
        "sh",
        env!("CARGO_BIN_EXE_fhml"),
        "-e",
        &script,
    ]);
    let finished = command.current_dir(folder.path()).output().unwrap();
    assert_eq!(finished.status.code(), Some(2));
    assert_has(&String::from_utf8_lossy(&finished.stderr), "cannot write `s.fhml`");
    assert_eq!(fs::read_to_string(folder.path().join("s.fhml")).unwrap(), old);
    let mut left = folder.path().read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    assert!(left.all(|name| name == "s.fhml" || name == "s.fhml.bak"));
}

#[test]
fn a_session_that_could_not_be_read_back_is_not_saved() {
    let model = format!("des (0, 2000000, 1)\n{}", "(0,a,0)\n".repeat(2_000_000));
    let folder = folder_with(&[("wide.aut", &model)]);
    let finished = run(folder.path(), &["-e", "load \"wide.aut\" as m; save \"s.fhml\""], "");
    assert_eq!(finished.code, 3);
    assert_has(&finished.stderr, "past the limits on a script");
    assert!(!folder.path().join("s.fhml").exists());
}
