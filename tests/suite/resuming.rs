//! The journal and `resume`, through a real terminal.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::support::{assert_has, folder_with, run};
use crate::terminal::Terminal;

const CELL: &str = "automaton m { initial s; s -- get(any x) --> t(x); t(x) -- put(x) --> s }";
const PLAY: &str = "play attacker m |= forall x. exists z. forall y. [get(x) . put(x) . get(y)] x != y";

fn journals(home: &Path) -> Vec<PathBuf> {
    home.join(".local/state/fhml/journals").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn killed_after(home: &Path, statement: &str) {
    let mut terminal = Terminal::shell(home);
    terminal.enter(statement);
    terminal.kill();
}

#[test]
fn a_killed_shell_comes_back_in_the_middle_of_its_play() {
    let folder = folder_with(&[("cell.fhml", CELL)]);
    let mut terminal = Terminal::shell(folder.path());
    for line in ["load \"cell.fhml\"", "// my own words", "chekc", PLAY, "move 'mine", "move 'other", "undo"]
    {
        terminal.enter(line);
    }
    let (position, log) = (terminal.enter("position"), terminal.enter("log"));
    terminal.kill();
    fs::remove_file(folder.path().join("cell.fhml")).unwrap();

    // A resumed session is as safe as the first.
    for _ in 0..2 {
        let mut terminal = Terminal::start(folder.path(), &[]);
        assert_has(&terminal.prompt(), "`resume` brings back");
        assert_has(&terminal.enter("resume"), "x = 'mine");
        assert_eq!((terminal.enter("position"), terminal.enter("log")), (position.clone(), log.clone()));
        terminal.kill();
    }
    let mut terminal = Terminal::shell(folder.path());
    assert_has(&terminal.enter("resume; redo"), "Defender wins");
    assert_has(&terminal.enter("undo; move 'mine; save \"s.fhml\""), "You win");
    assert_has(&fs::read_to_string(folder.path().join("s.fhml")).unwrap(), "// my own words");
}

#[test]
fn two_shells_at_once_keep_their_own_journals() {
    let folder = folder_with(&[]);
    let [mut first, mut second, mut third, mut fourth] = [(); 4].map(|()| Terminal::shell(folder.path()));
    first.enter("formula a1 = true");
    second.enter("formula b1 = true");
    first.enter("formula a2 = true");
    second.enter("formula b2 = true");
    assert_has(&third.enter("resume"), "no session to resume");
    first.kill();
    assert_has(&third.enter("resume"), "(2 commands).\na1  true\na2  true\n");
    second.kill();
    assert_has(&fourth.enter("resume"), "(2 commands).\nb1  true\nb2  true\n");
}

#[test]
fn neither_a_torn_write_nor_a_short_visit_hides_a_session() {
    let folder = folder_with(&[]);
    killed_after(folder.path(), "formula f = true && false");
    let mut journal = fs::OpenOptions::new().append(true).open(&journals(folder.path())[0]).unwrap();
    journal.write_all(b"formula f = true\n  && \xce").unwrap();
    killed_after(folder.path(), "list; help; set");
    assert_has(&run(folder.path(), &["-e", "resume"], "").stdout, "(1 command).\nf  true && false\n");
}

#[test]
fn only_the_latest_journals_are_kept() {
    let folder = folder_with(&[]);
    (0..25).for_each(|number| killed_after(folder.path(), &format!("formula f{number} = true")));
    assert_eq!(journals(folder.path()).len(), 20);
    assert_has(&run(folder.path(), &["-e", "resume"], "").stdout, "f24");
}

#[test]
fn a_shell_with_nowhere_to_keep_a_journal_says_so_once() {
    let folder = folder_with(&[(".local", "a file where the folder would be")]);
    let mut terminal = Terminal::shell(folder.path());
    assert_has(&terminal.enter(CELL), "cannot keep a journal");
    let answer = terminal.enter("check m |= true");
    assert!(answer.contains("holds") && !answer.contains("journal"), "{answer}");
}

#[test]
fn a_journal_that_is_deleted_is_written_again() {
    let folder = folder_with(&[]);
    let mut terminal = Terminal::shell(folder.path());
    terminal.enter("formula before = true");
    fs::remove_dir_all(folder.path().join(".local")).unwrap();
    terminal.enter("formula after = false");
    terminal.kill();
    assert_has(&run(folder.path(), &["-e", "resume"], "").stdout, "before  true\nafter   false\n");
}

#[test]
fn resume_replaces_no_definition_unasked() {
    let folder = folder_with(&[]);
    killed_after(folder.path(), "formula f = true; formula g = true");
    let mut terminal = Terminal::shell(folder.path());
    terminal.enter("formula f = false");
    assert_has(&terminal.enter("resume"), "would replace `f`");
    assert_has(&terminal.enter("list"), "f  false\n");
    assert_has(&terminal.enter("resume force"), "has replaced `f`");
    assert_has(&terminal.enter("list"), "f  true\ng  true\n");
}

#[test]
fn a_journal_of_the_first_release_is_resumed() {
    let journal = include_str!("../frozen/journal-1.fhml");
    let folder = folder_with(&[(".local/state/fhml/journals/Ab12Cd.fhml", journal)]);
    let mut terminal = Terminal::shell(folder.path());
    assert_has(&terminal.enter("resume"), "x = 'mine");
    assert_has(&terminal.enter("move 'mine"), "You win");
}
