//! What someone types who has not read the manual.

use fhml::Session;

use crate::support::{assert_has, folder_with, json_in, program, run, text, text_in};
use crate::terminal::Terminal;

const CELL: &str = "automaton m { initial s; s -- get(any x) --> t(x); t(x) -- put(x) --> s }";
const BACKSPACE: &str = "\x7f";

#[test]
fn edit_puts_a_definition_on_the_prompt_and_keeps_it_after_an_error() {
    let folder = folder_with(&[]);
    let mut terminal = Terminal::shell(folder.path());
    terminal.enter("formula f = <a> true");
    terminal.enter("edit f");
    assert_has(&terminal.enter(" && )"), "error");
    assert_has(&terminal.enter(&format!("{BACKSPACE}<b> true")), "f  <a> true && <b> true");
}

#[test]
fn a_long_definition_is_edited_in_the_users_editor() {
    let rules: String = (0..20).map(|state| format!("  {state} -- tick --> {}\n", state + 1)).collect();
    let folder = folder_with(&[("m.fhml", &format!("automaton m {{\n  initial 0\n{rules}}}\n"))]);
    let mut command = program(folder.path());
    command.env("TERM", "xterm").env_remove("VISUAL").env("EDITOR", "perl -pi -e s/tick/tock/");
    let mut terminal = Terminal::of(command);
    terminal.prompt();
    terminal.enter("load \"m.fhml\"; edit m");
    assert_has(&terminal.enter("check m |= <tock> true"), "holds");
}

#[test]
fn a_forgotten_formula_is_gone_but_for_those_built_on_it() {
    let session = &mut Session::new();
    json_in(session, &format!("{CELL}; formula f = <get> true; formula g = f; forget f"));
    assert_eq!(json_in(session, "list")["formulas"], serde_json::json!(["g"]));
    assert_eq!(json_in(session, "check m |= g")["verdict"], "holds");
    assert_has(&text_in(session, "forget m, f"), "error");
    assert_eq!(json_in(session, "list")["models"], serde_json::json!(["m"]));
}

#[test]
fn an_unfinished_statement_says_what_it_waits_for() {
    let folder = folder_with(&[]);
    let mut terminal = Terminal::shell(folder.path());
    terminal.press("draw m\r");
    assert_has(&terminal.expect("Ctrl-C"), "after `m`");
}

#[test]
fn a_bare_step_or_name_is_a_move() {
    let session = &mut Session::new();
    let moved = json_in(session, &format!("{CELL}; simulate m; get('k)"));
    assert_eq!((&moved["command"], &moved["game"]["state"]), (&"move".into(), &"t('k)".into()));
    assert_eq!(json_in(session, "put('k)")["game"]["state"], "s");
    assert_has(&text_in(session, "positon"), "did you mean `position`?");
    let chosen = json_in(session, "play attacker m |= forall x. forall y. [get(x)] x = y; 'k");
    assert_eq!(chosen["game"]["variables"]["x"], "k");
}

#[test]
fn another_shells_word_leads_to_ours() {
    for (typed, meant) in [("ls", "list"), ("delete m", "forget"), ("print m", "show"), ("run \"f\"", "load")]
    {
        assert_has(&text(typed), &format!("`{meant}"));
    }
}

#[test]
fn help_opens_on_the_very_thing() {
    for word in ["mu", "nu", "fresh"] {
        assert_has(text(&format!("help {word}")).lines().next().unwrap(), word);
    }
}

#[test]
fn tab_ends_a_whole_word_with_a_space() {
    assert_eq!(Session::new().complete("simu"), (0, vec!["simulate ".to_owned()]));
}

#[test]
fn a_copy_of_the_screen_runs_without_its_answers() {
    let copy = format!("fhml> {CELL}\nm  automaton with 2 states\nfhml>\nfhml> why m |= <put> true\n");
    let copy = format!("{copy}Attacker wins:\n\n  check this\nfhml> check m |= <get> true\nholds\n");
    let folder = folder_with(&[("copy.txt", &copy)]);
    for finished in [run(folder.path(), &["copy.txt"], ""), run(folder.path(), &[], &copy)] {
        assert_eq!((finished.code, &*finished.stderr), (0, ""));
        assert!(finished.stdout.ends_with("holds\n"), "{}", finished.stdout);
    }
    assert_has(&Terminal::shell(folder.path()).paste(&copy), "holds");
}

#[test]
fn a_missing_file_says_where_it_was_looked_for() {
    assert_has(&run(folder_with(&[]).path(), &["-e", "load \"nothing.fhml\""], "").stderr, "help: ");
}

#[test]
fn a_lesson_starts_at_the_plain_prompt() {
    let session = &mut Session::new();
    json_in(session, &format!("{CELL}; play defender m |= exists x. <get(x)> true; auto"));
    assert_eq!(session.prompt(), "defender");
    json_in(session, "tutorial 1");
    assert_eq!(session.prompt(), "fhml");
}

#[test]
fn an_unfinished_statement_does_not_swallow_the_next() {
    for next in ["formula z = true; formula y = z", "automaton z { initial s; s -- a --> t; t -- b --> s }"] {
        let (mut session, mut errors) = (fhml::Session::new(), 0);
        session.enter(&format!("check m\n{next}"), |reply| errors += usize::from(reply.is_error()));
        assert_eq!(errors, 1);
        assert!(session.run("show z").is_ok());
    }
}
