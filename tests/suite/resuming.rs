//! The journal, `resume` and `replay --step`, through a real terminal.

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
fn a_replay_waits_for_keys_and_can_be_left_for_the_shell() {
    let script = format!(
        "{CELL}\n// Now we play.\n{PLAY}\n//= fails\nmove 'k\nreply 'own\nmove 'j\n//= attacker wins\n"
    );
    let folder = folder_with(&[("s.fhml", &script)]);
    let start = || Terminal::start(folder.path(), &["replay", "s.fhml", "--step"]);
    let mut terminal = start();
    assert!(!terminal.expect("q: by hand]").contains("Now we play."));
    terminal.press(" ");
    assert_has(&terminal.expect("q: by hand]"), "Now we play.\nfhml> play attacker");
    terminal.press("\r");
    assert_has(&terminal.expect("q: by hand]"), "z = 'own");
    terminal.press("q");
    assert_has(&terminal.prompt(), "after line 6");
    assert_has(&terminal.enter("move 'k"), "You win");
    terminal.press("quit\r");
    assert_eq!(terminal.code(), 0);

    let mut terminal = start();
    terminal.expect("q: by hand]");
    terminal.press("c");
    terminal.expect("s.fhml:7: recorded `attacker wins`, but now `defender wins`");
    assert_eq!(terminal.code(), 1);
}
