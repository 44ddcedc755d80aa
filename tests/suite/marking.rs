//! Solutions, the other kinds of exercise, handing out and in, and marking a class.

use std::fs;

use fhml::Session;
use tempfile::TempDir;

use crate::support::{Finished, assert_has, folder_with, json_in, run, text_in, transcript};

const SHEET: &str = include_str!("../../sessions/sheet.fhml");
const MIXED: &str = include_str!("../../sessions/mixed-sheet.fhml");
const RIGHT: &str = "answer alive: nu X. <_> true && [_] X
answer owner: !exists t, u. t != u && <_* . acquire(t) . work* . release(u)> true
answer released: [_*] [acquire] mu Y. <_> true && [work] Y
";
const BLUFF: &str = "answer alive: [acquire . release] <acquire> true && [acquire . work] <_> true
answer owner: [acquire . release . acquire] exists u. [release(u)] false
answer released: [acquire . work] ([work] false && <release> true)
";
const MIXED_RIGHT: &str = "answer guess: fails
answer where: {open, jammed}
automaton door { initial shut; shut -- unlock(any k) --> open(k); open(k) -- lock(k) --> shut }
answer mend: door
answer duel: play
move 'a
move unlock('a) --> jammed
";

fn with(sheet: &str) -> Session {
    let mut session = Session::new();
    session.run(sheet).unwrap();
    session
}

fn fhml(folder: &TempDir, arguments: &str) -> Finished {
    run(folder.path(), &Vec::from_iter(arguments.split(' ')), "")
}

fn read(folder: &TempDir, file: &str) -> String {
    fs::read_to_string(folder.path().join(file)).unwrap()
}

/// The points in the CSV row of a file of `answers`.
fn points(sheet: &str, answers: &str) -> String {
    let folder = folder_with(&[("sheet.fhml", sheet), ("a", answers)]);
    let finished = fhml(&folder, "mark sheet.fhml a --csv");
    finished.stdout.lines().nth(1).unwrap_or_else(|| panic!("{}", finished.stderr))[2..].to_owned()
}

#[test]
fn a_bluff_gets_nothing_and_another_spelling_gets_all() {
    assert_eq!([BLUFF, RIGHT].map(|answers| points(SHEET, answers)), ["0,0,0,0", "1,1,1,3"]);
}

#[test]
fn the_model_that_refutes_an_answer_meets_the_assumptions_and_is_the_last_query() {
    let mut session = with(SHEET);
    session.run("automaton counterexample { initial mine }").unwrap();
    for answer in BLUFF.lines() {
        let answered = json_in(&mut session, answer);
        assert_eq!(answered["model"], "counterexample2");
        assert_eq!(json_in(&mut session, "why")["verdict"], answered["verdict"]);
        assert_eq!(json_in(&mut session, "check counterexample2 |= is_a_lock")["verdict"], "holds");
    }
}

#[test]
fn faulty_sheets_are_refused_at_the_fault() {
    let items = [
        "solution false; holds on door",
        "solution true; solution false",
        "solutoin true",
        "holds on door; hint on door at jammed: \"?\"",
        "holds on door; win door |= true",
        "points 1.0005; holds on door",
        "require door |= true",
        "require model |= unknown",
        "repair door; require model |= true",
        "solution door; require model |= false",
        "predict states door |= <lock('a)> true",
        "win door |= true",
        "sealed \"00\"",
        "solution true; assume false",
    ];
    let commands = items.map(|items| format!("exercise e \"?\" {{ {items} }}\n")).concat();
    insta::assert_snapshot!(transcript(&mut with(MIXED), &commands));
}

#[test]
fn a_solution_is_never_shown_and_yet_a_saved_session_marks_as_before() {
    let folder = folder_with(&[("sheet.fhml", SHEET)]);
    let script = format!(
        "replay \"sheet.fhml\"\nexercise\nexercise alive\nlist\n{BLUFF}why\nsave \"s.fhml\"\nsave \"t.fhml\" tidy"
    );
    let shown = [&[][..], &["--json"]].map(|flags| run(folder.path(), flags, &script).stdout).concat();
    let replayed = fhml(&folder, "replay s.fhml");
    assert_eq!(replayed.code, 0, "{}", replayed.stdout);
    let all = [shown, read(&folder, "s.fhml"), read(&folder, "t.fhml"), replayed.stdout].concat();
    let solutions = Vec::from_iter(SHEET.lines().filter_map(|line| line.trim().strip_prefix("solution ")));
    assert!(solutions.len() == 3 && solutions.iter().all(|solution| !all.contains(solution)));
    assert_eq!(points(&read(&folder, "s.fhml"), BLUFF), "0,0,0,0");
}

#[test]
fn the_other_kinds_are_posed_and_marked() {
    let commands = "exercise guess
        answer holds
        answer <lock> true
        answer fails
        exercise where
        answer {open}
        answer {opne}
        answer {jammed, open}
        exercise mend
        answer door
        automaton mine { initial s; s -- unlock(any k) --> t(k); t(k) -- lock(k) --> s }
        answer mine
        exercise duel
        answer play
        auto
        hint
        move 'a
        move unlock('a) --> open('a)
        undo
        move unlock('a) --> jammed
        exercise";
    insta::assert_snapshot!(transcript(&mut with(MIXED), commands));
}

#[test]
fn a_game_is_won_only_by_ones_own_moves_in_the_exercises_own_play() {
    assert_eq!(points(MIXED, MIXED_RIGHT), "0.5,1,2,1,4.5");
    let query = MIXED.split("win ").nth(1).unwrap().lines().next().unwrap();
    let elsewhere = format!("play attacker {query}\nmove 'a\nmove unlock('a) --> jammed");
    for cheat in ["", "auto 9", "move 'a\nmove unlock('a) --> open('a)", &elsewhere] {
        assert_eq!(points(MIXED, &format!("answer duel: play\n{cheat}")), "0,0,0,0,0", "{cheat}");
    }
    let sheet = "automaton m { initial s }\nexercise e \"?\" { win m |= (true || false) && true }";
    assert_eq!(points(sheet, "answer play\nreply part 1\nmove part 1"), "1,1");
    assert_eq!(points(sheet, "answer play\nreply part 2"), "0,0");
}

#[test]
fn what_is_submitted_or_saved_gets_the_same_marks_and_loads_again() {
    let folder = folder_with(&[("sheet.fhml", &format!("{SHEET}{MIXED}"))]);
    let work = "formula go = <_> true\nanswer alive: [_*] go\nformula go = false\nanswer owner: go";
    let script =
        format!("load \"sheet.fhml\"\n{work}\n{MIXED_RIGHT}submit\nsave \"s.fhml\"\nsave \"t.fhml\" tidy");
    assert_has(&run(folder.path(), &[], &script).stdout, "Still without an answer: `exercise released`");
    let rows = fhml(&folder, "mark sheet.fhml answers.fhml s.fhml t.fhml --csv").stdout;
    assert_eq!(rows.matches(".fhml,1,0,0,0.5,1,2,1,5.5\n").count(), 3, "{rows}");
    assert_eq!(fhml(&folder, "replay s.fhml").code, 0);
    let again = run(folder.path(), &["sheet.fhml", "answers.fhml", "-e", "exercise"], "");
    assert_eq!(again.stdout.matches(" solved ").count(), 5, "{}", again.stderr);
}

const NAMED: &str = "// Week 1
automaton m { initial s; s -- a --> s }
formula moves = <_> true
// The model answer.
formula secret = [_*] moves
formula copy = secret && true
assert m |= secret
why
exercise e \"Say that it never halts. You may use `moves`.\" {
  solution secret
  holds on m  // [_*] moves
  hint \"It is `[_*] moves`.\"
  hint \"Think.\"
}
answer e: secret
";

#[test]
fn a_student_cannot_use_a_solution_by_its_name() {
    let answers =
        ["secret", "copy", "[_*] moves"].map(|answer| points(NAMED, &format!("answer e: {answer}")));
    assert_eq!(answers, ["0,0", "0,0", "1,1"]);
}

#[test]
fn a_handout_has_no_solution_and_more_cases() {
    let page = r#"<p><script type="application/json" id="fhml-document">null</script></p>"#;
    let folder = folder_with(&[("sheet.fhml", NAMED), ("fhml.html", page), ("notes.fhml", "// mine")]);
    assert_eq!([(); 2].map(|()| fhml(&folder, "handout sheet.fhml copy.fhml").code), [0, 0]);
    let copy = read(&folder, "copy.fhml");
    insta::assert_snapshot!(copy);
    let marks =
        ["moves", "<_*> moves", "nu X. moves && [_] X"].map(|it| points(&copy, &format!("answer {it}")));
    assert_eq!(marks, ["0,0", "0,0", "1,1"]);

    assert_eq!(fhml(&folder, "handout sheet.fhml copy.html --page fhml.html").code, 0);
    let written = read(&folder, "copy.html");
    let document: serde_json::Value =
        serde_json::from_str(written.split("document\">").nth(1).unwrap().split('<').next().unwrap())
            .unwrap();
    assert_eq!(document["script"], copy);
    for refused in ["notes.fhml", "sheet.fhml --force", "x.html", "x.html --page notes.fhml"] {
        assert_eq!(fhml(&folder, &format!("handout sheet.fhml {refused}")).code, 2, "{refused}");
    }
    assert_eq!([read(&folder, "sheet.fhml"), read(&folder, "notes.fhml")], [NAMED, "// mine"]);
}

#[test]
fn a_class_gets_a_table_feedback_and_its_common_mistakes() {
    let folder = folder_with(&[
        ("sheet.fhml", SHEET),
        ("class/ann/answers.fhml", "formula mine = [_*] <_> true\nanswer alive: mine"),
        ("class/bob.fhml", "answer alive: mine\nanswer owner: true"),
        ("class/cy.fhml", BLUFF),
        ("class/di.rtf", "{\\rtf1\\ansi answer alive: true}"),
        ("class/.DS_Store", "\0"),
    ]);
    let cp1252 = b"// \xe9\nanswer released: \xb5X. [_] X\nanswer alive: [_*] <_> true\nanswer owner: true";
    fs::write(folder.path().join("class/ed.fhml"), cp1252).unwrap();
    let finished = [(); 2].map(|()| fhml(&folder, "mark sheet.fhml class --feedback class/feedback"));
    assert_eq!((finished[1].code, &finished[1].stdout), (1, &finished[0].stdout));
    let feedback =
        ["cy", "di", "ed"].map(|name| read(&folder, &format!("class/feedback/{name}.txt"))).concat();
    insta::assert_snapshot!(format!("{}{}\n{feedback}", finished[0].stderr, finished[0].stdout));
    assert_has(&read(&folder, "class/feedback/ann-answers.txt"), "1 of 3");
    let alone = fhml(&folder, "mark sheet.fhml class/di.rtf");
    assert!(alone.code == 2 && alone.stderr.contains("Make Plain Text"));
}

#[test]
fn no_cell_is_a_formula_to_a_spreadsheet() {
    let sheet = "automaton m { initial s }\nexercise \"+1\" \"?\" { holds on m; points 2.50 }";
    let folder = folder_with(&[("s", sheet), ("=a", "answer true"), ("@b,\"c\"", ""), ("-d", "")]);
    let rows = fhml(&folder, "mark s --csv -- =a @b,\"c\" -d").stdout;
    assert_eq!(rows, "file,'+1,total\n'=a,2.5,2.5\n\"'@b,\"\"c\"\"\",0,0\n'-d,0,0\n");
}

#[test]
fn an_endless_or_long_answer_costs_only_itself() {
    let endless =
        "process door { P = unlock(k).(P | lock<k>.0); init P }\nanswer mend: door\nanswer guess: fails";
    assert_eq!(points(&format!("set max-process-states 200\n{MIXED}"), endless), "0.5,0,0,0,0.5");
    let many =
        "answer alive: nu X. [_] X && <_> true && true\n".repeat(2_000) + "answer alive: [_*] <_> true";
    assert_eq!(points(SHEET, &many), "1,0,0,1");
}

#[test]
fn a_hint_fits_the_mistake() {
    let mut session = with(include_str!("../../sessions/lessons/5-fixpoints.fhml"));
    for (answer, advice) in [
        ("nu X. <_> true && [!deliver] X", "`mu`, not `nu`"),
        ("mu X. [!deliver] X", "lets a run halt"),
        ("mu X. <_> true && [_] X", "asks too much"),
    ] {
        assert_has(&text_in(&mut session, &format!("answer {answer}")).replace("\n      ", " "), advice);
    }
}

#[test]
fn tab_offers_what_the_exercise_asks_for() {
    let session = with(MIXED);
    let offers = ["answer gu", "answer guess: h", "answer where: {j", "answer mend: d", "answer duel: "];
    let offers = offers.map(|typed| session.complete(typed).1.concat());
    assert_eq!(offers, ["guess: ", "holds ", "jammed ", "door ", "play "]);
}

#[test]
fn a_comparison_can_be_required_predicted_and_played() {
    let sheet = "automaton two { initial s; s -- a --> t; t -- a --> s }
        automaton once { initial s; s -- a --> t; s -- b --> t }
        exercise small \"?\" { require model ~ two; states at most 1 }
        exercise guess \"?\" { predict two <~ once }
        exercise duel \"?\" { win two ~ once }";
    let answers = "automaton two { initial s; s -- a --> s }
        answer small: two
        answer guess: fails
        answer duel: play
        move once: b";
    assert_eq!(points(sheet, answers), "1,1,1,3");
    let mut session = with(sheet);
    assert_has(&text_in(&mut session, "answer small: two"), "what your model is compared with");
    assert_has(&text_in(&mut session, "answer small: once; why"), "once and two are not bisimilar");
    assert_has(
        &text_in(&mut session, "automaton m { initial s; s -- a --> t; t -- a --> s }; answer m"),
        "has 2 states",
    );
}

const SMALL: &str = "automaton b { initial s; s -- go --> t }
exercise p \"Can b halt?\" { predict b |= <_*> [_] false }
exercise q \"A step is possible.\" { holds on b; fails on b at t }
exercise m \"Repair b.\" { repair b; require model |= [_*] <_> true }
";

fn marked(answers: &str) -> String {
    fhml(&folder_with(&[("sheet.fhml", SMALL), ("a", answers)]), "mark sheet.fhml a").stdout
}

#[test]
fn an_answer_without_its_colon_costs_no_other() {
    for slip in ["q <_> true", "q holds", "q {s, t}", "q = true"] {
        let marks = marked(&format!("answer p: holds\nanswer {slip}\n"));
        assert_has(&marks, "p  right");
        assert_has(&marks, "q  error");
    }
}

#[test]
fn an_answer_that_uses_a_faulty_redefinition_is_an_error() {
    assert_has(&marked("automaton b { initial s; s -- go -> s }\nanswer m: b\n"), "m  error");
    assert_has(&marked("formula a = <_> true\nformula a = <_> ture\nanswer q: a\n"), "q  error");
}

#[test]
fn an_exercise_says_that_it_is_not_about_the_repaired_model() {
    let mut session = with(SMALL);
    assert!(!text_in(&mut session, "exercise p").contains("warning"));
    for statement in ["automaton b { initial s; s -- go --> s }; exercise p", "answer fails"] {
        assert_has(&text_in(&mut session, statement), "about `b` as the sheet has it");
    }
    assert!(!text_in(&mut session, "exercise m").contains("warning"));
}

#[test]
fn a_handout_leaves_out_what_its_author_has_tried() {
    let tried = "assert b |= <_*> [_] false\nwhy\nformula mine = <_> true\nanswer q: mine
        automaton mended { initial s; s -- go --> s }\nanswer m: mended\n";
    let folder = folder_with(&[("sheet.fhml", &format!("{SMALL}{tried}"))]);
    fhml(&folder, "handout sheet.fhml copy.fhml");
    assert!(read(&folder, "copy.fhml").ends_with(SMALL));
}
