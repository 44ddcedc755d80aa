//! The shell, driven through a real terminal.

use std::path::Path;

use crate::support::{assert_has, folder_with, program};
use crate::terminal::Terminal;

const DOOR: &str = "automaton door { initial shut; shut -- open --> ajar; ajar -- close --> shut }";
const CTRL_C: &str = "\x03";
const UP: &str = "\x1b[A";

#[test]
fn the_welcome_shows_a_verdict_and_leaves_a_prompt() {
    let (folder, welcome) =
        (folder_with(&[]), Path::new(env!("CARGO_MANIFEST_DIR")).join("sessions/welcome.fhml"));
    let mut terminal = Terminal::start(folder.path(), &["-i", welcome.to_str().unwrap()]);
    let screen = terminal.prompt();
    assert_has(&screen, "fhml> check desk |= forall t.");
    assert_has(&screen, "\nfails ");
    assert_has(&terminal.enter("why"), "Attacker wins after 3 steps");
    assert!(terminal.enter("play attacker").ends_with("attacker> "));
    assert!(terminal.enter("stop").ends_with("fhml> "));
    terminal.press("\x04");
    assert_eq!(terminal.code(), 0);
}

#[test]
fn an_error_keeps_the_shell_and_what_it_knows() {
    let folder = folder_with(&[]);
    let mut terminal = Terminal::shell(folder.path());
    terminal.enter(DOOR);
    assert_has(&terminal.enter("automaton door { shut -- open --> ajar }"), "no initial state");
    assert_has(&terminal.enter("check door |= <open . close> true"), "holds");
    terminal.press("quit\r");
    assert_eq!(terminal.code(), 0);
}

#[test]
fn a_statement_may_take_several_lines_and_a_paste_several_statements() {
    let folder = folder_with(&[]);
    let mut terminal = Terminal::shell(folder.path());
    assert_has(&terminal.enter("fra m {\rinitial q\rq -- 1^ --> q\r}"), "fra with 1 state");
    assert_has(&terminal.enter("check m |=\r<_> true"), "holds");
    let answers = terminal.paste("check m |= true\r  && false\rchekc\rformula last = true");
    for answer in ["fails", "did you mean `check`?", "last  true"] {
        assert_has(&answers, answer);
    }
}

#[test]
fn tab_completes_commands_models_tags_paths_and_symbols() {
    let folder = folder_with(&[("models/door.fhml", DOOR)]);
    let mut terminal = Terminal::shell(folder.path());
    assert_has(&terminal.enter("loa\t \"mod\td\t"), "automaton with 2 states");
    assert_has(&terminal.enter("che\t d\t at aj\t |= \\nu\t X. <cl\t . op\t> X"), "holds");
}

#[test]
fn ctrl_c_ends_the_line_the_work_or_the_printing_and_keeps_the_shell() {
    let ring: String = (0..50_000).map(|state| format!("({state}, a, {})\n", (state + 1) % 50_000)).collect();
    let folder = folder_with(&[("ring.aut", &format!("des (0, 50000, 50000)\n{ring}"))]);
    let mut terminal = Terminal::shell(folder.path());
    terminal.press(&format!("check nothing{CTRL_C}"));
    assert!(!terminal.prompt().contains("error"));

    terminal.enter("process p { P = a(x). (x<a>. 0 | P); initial P }; set max-process-states 1000000000");
    terminal.press("check p |= [_*] <_> true\r");
    terminal.expect("working: ");
    terminal.press(CTRL_C);
    assert_has(&terminal.prompt(), "interrupted");

    terminal.enter("load \"ring.aut\" as ring");
    terminal.press(&format!("{}\r", "show ring; ".repeat(40)));
    terminal.expect("--> 10\r");
    terminal.press(CTRL_C);
    assert_has(&terminal.prompt(), "interrupted");
    assert_has(&terminal.enter("check p |= <in> true"), "holds");
}

#[test]
fn two_shells_at_once_both_leave_their_history() {
    let folder = folder_with(&[]);
    let (mut first, mut second) = (Terminal::shell(folder.path()), Terminal::shell(folder.path()));
    first.enter("formula one =\rtrue");
    second.enter("formula two = false");
    first.enter("formula three = true");
    first.kill();
    second.kill();
    for (presses, recalled) in [(2, "two  false"), (5, "one  true")] {
        assert_has(&Terminal::shell(folder.path()).enter(&UP.repeat(presses)), recalled);
    }
}

#[test]
fn a_terminal_gets_colour_unless_it_is_dumb_or_asks_for_none() {
    let folder = folder_with(&[]);
    for (term, no_color, is_colored) in [("xterm", "", true), ("xterm", "1", false), ("dumb", "", false)] {
        let mut command = program(folder.path());
        command.args(["-e", DOOR, "-e", "check door |= true"]).env("TERM", term).env("NO_COLOR", no_color);
        assert_eq!(Terminal::of(command).expect("holds").contains('\x1b'), is_colored, "{term} {no_color}");
    }
}

#[test]
fn a_dumb_terminal_has_a_shell_without_escape_sequences() {
    let folder = folder_with(&[]);
    let mut command = program(folder.path());
    command.env("TERM", "dumb");
    let mut terminal = Terminal::of(command);
    let banner = terminal.expect("fhml> ");
    terminal.press(&format!("{DOOR}\ncheck door |=\n<open> true\n"));
    assert!(!(banner + &terminal.expect("holds")).contains('\x1b'));
}
