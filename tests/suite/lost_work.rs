//! No answer is lost and no mark is wrong where sorts, sheets, handouts and files of answers meet.

use std::fs;

use fhml::Session;
use tempfile::TempDir;

use crate::support::{Finished, assert_has, folder_with, json_in, run, text_in};

const BUFFERS: &str = "automaton buf { initial s; s -- put(1) --> s; s -- put(2) --> s }
automaton half { initial s; s -- put(1) --> s }\n";
const WITH_SORT: &str = "sort D = {1, 2}
exercise all \"Every value can be put.\" { solution forall d: D. <put(d)> true; holds on buf }\n";
const GUESSES: &str = "automaton m { initial s; s -- a --> s }
exercise total \"Can it move?\" { predict m |= <a> true }
exercise stop \"Can it stop?\" { predict m |= [a] false }\n";

fn fhml(folder: &TempDir, arguments: &str) -> Finished {
    run(folder.path(), &Vec::from_iter(arguments.split(' ')), "")
}

fn read(folder: &TempDir, file: &str) -> String {
    fs::read_to_string(folder.path().join(file)).unwrap()
}

/// The rows of the grade book for the files `answers`, without their names.
fn points(sheet: &str, answers: &[&[u8]]) -> Vec<String> {
    let folder = folder_with(&[("sheet.fhml", sheet), ("class/0", "")]);
    for (number, bytes) in answers.iter().enumerate() {
        fs::write(folder.path().join(format!("class/{number}")), bytes).unwrap();
    }
    let rows = fhml(&folder, "mark sheet.fhml class --csv").stdout;
    rows.lines().skip(1).map(|row| row.split_once(',').unwrap().1.to_owned()).collect()
}

fn handout(sheet: &str) -> String {
    let folder = folder_with(&[("sheet.fhml", sheet)]);
    assert_eq!(fhml(&folder, "handout sheet.fhml copy.fhml").stderr, "");
    read(&folder, "copy.fhml")
}

#[test]
fn each_answer_is_handed_in_with_its_sorts_as_they_were() {
    let exercise = |name| format!("exercise {name} \"?\" {{ holds on buf; fails on half }}\n");
    let sheet =
        format!("{BUFFERS}{}{}exercise three \"?\" {{ holds on half }}", exercise("one"), exercise("two"));
    let script = "load \"sheet.fhml\"; formula each = forall d: V. <put(d)> true
        answer three: each; sort V = {2}; answer two: each; sort V = {1, 2}; answer one: each; sort V = {1}; submit";
    let folder = folder_with(&[("sheet.fhml", &sheet), ("work.fhml", script)]);
    assert_eq!(fhml(&folder, "work.fhml").code, 0);
    assert_eq!(points(&sheet, &[read(&folder, "answers.fhml").as_bytes()]), ["1,1,1,3"]);
}

#[test]
fn a_solution_with_a_sort_is_saved_and_handed_out() {
    let script =
        format!("{BUFFERS}{WITH_SORT}sort D = {{3}}; answer all: <put(1)> true; save \"saved.fhml\"");
    let folder = folder_with(&[("work.fhml", &script)]);
    fhml(&folder, "work.fhml");
    // Only the sealed solution still needs the first `D`.
    let again = "replay \"saved.fhml\"; save \"tidy.fhml\" tidy";
    assert_has(&run(folder.path(), &["-e", again], "").stdout, "no differences");
    assert_has(&fhml(&folder, "replay tidy.fhml").stdout, "no differences");
    assert_has(&handout(&format!("{BUFFERS}{WITH_SORT}")), "fails on all_1");
}

#[test]
fn a_sort_of_a_students_own_does_not_pass_for_the_sheets() {
    let answer = |values| format!("sort D = {{{values}}}\nanswer all: forall d: D. <put(d)> true");
    let [fewer, same] = ["1", "1, 2"].map(answer);
    assert_eq!(
        points(&format!("{BUFFERS}{WITH_SORT}"), &[fewer.as_bytes(), same.as_bytes()]),
        ["0,0", "1,1"]
    );
}

#[test]
fn a_solution_whose_sort_depends_on_the_model_is_refused_when_it_is_set() {
    for items in
        ["solution exists k: Nat. <put(k)> true", "solution <put> true; assume forall d: D. <put(d)> true"]
    {
        let screen =
            text_in(&mut Session::new(), &format!("{BUFFERS}exercise e \"?\" {{ {items}; holds on buf }}"));
        assert_has(&screen, "has no values");
    }
}

#[test]
fn a_tidy_file_has_what_its_statements_need_and_forgets_what_was_forgotten() {
    for (script, kept, gone) in [
        (
            "check buf |= true; check half |= false; example false; why; automaton half { initial s }",
            "",
            "why",
        ),
        (
            "formula f = forall d: D. <put(d)> true; sort D = {1}; exercise w \"?\" { predict half |= f }; sort D = {2}",
            "sort D = {1}",
            "forget",
        ),
        ("formula f = true; formula g = f; formula h = false; forget f, h", "forget f\n", "formula h"),
    ] {
        let folder = folder_with(&[("work.fhml", &format!("{BUFFERS}{script}; save \"tidy.fhml\" tidy"))]);
        fhml(&folder, "work.fhml");
        let tidy = read(&folder, "tidy.fhml");
        assert!(tidy.contains(kept) && !tidy.contains(gone), "{tidy}");
        assert_eq!(fhml(&folder, "replay tidy.fhml").code, 0, "{tidy}");
    }
}

#[test]
fn an_exercise_that_is_set_again_keeps_its_answer_or_says_that_it_has_changed() {
    for (from, to, is_kept) in [
        ("[a] false }", "[a]  false; hint \"Look.\"; points 2 } // again", true),
        ("[a] false", "<a> false", false),
        ("Can it stop?", "Must it stop?", false),
        ("s -- a --> s", "s -- b --> s", false),
    ] {
        let session = &mut Session::new();
        json_in(session, &format!("{GUESSES}answer stop: fails"));
        let set = json_in(session, &GUESSES.replace(from, to));
        assert_eq!(set["solved"], is_kept, "{to}");
        assert_eq!(set["warnings"].to_string().contains("`stop` has changed"), !is_kept, "{set}");
    }
}

#[test]
fn states_that_are_kept_in_registers_count() {
    for (rules, states) in [
        ("initial s(0); s(p) -- a when p = 0 --> s(1); s(p) -- b when p = 1 --> s(0)", 2),
        ("initial s(0, 1); s(p, q) -- a(p) --> s(q, p)", 2),
        ("initial s(0, 1, 1); s(p, q, r) -- a --> s(q, r, p); s(p, q, r) -- b when p = 0 --> s(p, q, r)", 3),
        ("initial e; e -- a(any x, any y) --> f(x, y); f(x, y) -- b(x, y) --> e; e -- c(0) --> e", 2),
        ("initial s; s -- a --> s; t -- a --> s", 2),
    ] {
        for most in [states - 1, states] {
            let script = format!(
                "exercise e \"?\" {{ require model |= true; states at most {most} }}; automaton x {{ {rules} }}; answer e: x"
            );
            assert_eq!(
                json_in(&mut Session::new(), &script)["result"] == "right",
                most == states,
                "{script}"
            );
        }
    }
}

#[test]
fn the_columns_of_a_grade_book_have_names_of_their_own() {
    let sheet = format!(
        "{GUESSES}{}",
        ["file", "Stop"].map(|it| format!("exercise {it} \"?\" {{ holds on m }}\n")).concat()
    );
    let folder = folder_with(&[("sheet.fhml", &sheet), ("a", "answer stop: fails")]);
    assert_eq!(
        fhml(&folder, "mark sheet.fhml a --csv").stdout,
        "file,total (2),stop,file (2),Stop (2),total\na,0,1,0,0,1\n"
    );
}

#[test]
fn a_zero_byte_costs_at_most_the_answer_that_it_is_in() {
    let utf_16 = Vec::from_iter(
        "\u{feff}answer total: ho\0lds\r\nanswer stop: fails".encode_utf16().flat_map(u16::to_le_bytes),
    );
    let files: [&[u8]; 4] = [
        b"answer total: ho\0lds\nanswer stop: fails\n",
        &utf_16,
        b"// \0\nanswer total: holds\nanswer stop: fails\n\0\0\0\0",
        b"\0\0\0\0",
    ];
    assert_eq!(points(GUESSES, &files), ["0,1,1", "0,1,1", "1,1,2", "0,0,0"]);
}

#[test]
fn after_a_syntax_error_the_next_statement_is_the_next_to_run() {
    for typo in [
        "check m |= <a <a> true",
        "check m |= (<a> true",
        "check m |= <a .",
        "automaton n { initial s",
        "automaton n",
        "exercise e \"?\" { holds on m\nhint \"?\"\nstates at all }",
    ] {
        let script = format!(
            "automaton m {{ initial s }}\n{typo}\n// Next.\nlist\nfra k {{ initial q }}\ncheck k |= true\n"
        );
        let mut answers = Vec::new();
        Session::new().enter(&script, |reply| answers.push(reply.is_error()));
        assert_eq!(answers, [false, true, false, false, false], "{typo}");
    }
}

#[test]
fn a_handout_keeps_no_comment_that_gives_an_answer() {
    let copy = handout(
        "// Week 1. A thread holds the lock; type `answer NAME: FORMULA`.

automaton m { initial s; s -- a --> s }  // One state.
formula model_answer = [_*] <a> true
// Compare with model_answer, SECRET.

// Say whether it holds or fails.
exercise one \"?\" {
  predict m |= <a> true  // obviously, SECRET
}
// This one fails,
// SECRET.
exercise two \"?\" { predict m |= [a] false }
// The answer is long, SECRET.
exercise three \"?\" { solution model_answer; holds on m }
// answer three: nu X. <a> X, SECRET

// check m |= <a> true, SECRET

// SECRET: it could be [_*]
//   <a> true.

// Good luck.
",
    );
    assert!(!copy.contains("SECRET"), "{copy}");
    for kept in ["// Week 1.", "// One state.", "// Say whether", "// Good luck."] {
        assert_has(&copy, kept);
    }
}

#[test]
fn a_handout_has_nothing_that_a_command_has_made_of_a_solution() {
    let copy = handout(&format!(
        "{BUFFERS}automaton mine {{ initial s; s -- go --> s }}; why mine ~ half; formula same = difference
        exercise e \"?\" {{ require model |= <go> true; solution mine }}; check half |= same; check half |= true"
    ));
    assert!(!["mine", "difference", "same"].iter().any(|name| copy.contains(name)), "{copy}");
    assert_has(&copy, "check half |= true");
}

/// Never change these files: classes have others like them.
#[test]
fn a_handout_and_answers_of_version_1_still_work() {
    let (copy, answers) =
        (include_str!("../frozen/handout-1.fhml"), include_str!("../frozen/answers-1.fhml"));
    assert_eq!(points(copy, &[answers.as_bytes()]), ["1,1,0,0.5,1,2,1,6.5"]);
    let session = &mut Session::new();
    json_in(session, &format!("{copy}\n{answers}"));
    assert_eq!(json_in(session, "exercise")["exercises"].to_string().matches("\"solved\":true").count(), 6);
}
