//! A lecture: `replay "FILE" step`, forwards, backwards, and left for a question.

use fhml::{Session, Step};

use crate::support::{assert_has, folder_with, run};
use crate::terminal::Terminal;

const LECTURE: &str = "\
automaton m { initial s; s -- get(any x) --> t(x); t(x) -- put(x) --> s }
// Can it stop?
check m |= [_*] <_> true
//= holds
play attacker m |= forall x. exists z. forall y. [get(x) . put(x) . get(y)] x != y
//= fails
move 'k
reply 'own
move 'j
//= attacker wins
";
const KEYS: &str = "q: prompt]";

/// A lecturer at a front end. Each method gives what is shown.
struct Lecturer {
    session: Session,
    folder: tempfile::TempDir,
}

impl Lecturer {
    fn begin() -> Self {
        let mut lecturer = Self { session: Session::new(), folder: folder_with(&[("s.fhml", LECTURE)]) };
        lecturer.enter(&format!("replay {:?} step", lecturer.folder.path().join("s.fhml")));
        lecturer
    }

    fn enter(&mut self, typed: &str) -> String {
        let mut shown = String::new();
        self.session.enter(typed, |reply| shown += &reply.to_string());
        shown
    }

    fn press(&mut self, steps: &[Step]) -> String {
        let mut shown = String::new();
        steps.iter().for_each(|&step| _ = self.session.step(step, |reply| shown += &reply.to_string()));
        shown
    }
}

#[test]
fn a_question_is_shown_a_key_before_its_answer() {
    let mut lecturer = Lecturer::begin();
    let posed = lecturer.press(&[Step::Next]);
    assert_has(&posed, "Can it stop?\nfhml> check m");
    assert!(!posed.contains("holds"), "{posed}");
    assert_has(&lecturer.session.stepping().unwrap(), "2 of 5");
    assert_has(&lecturer.press(&[Step::Next]), "holds");
}

#[test]
fn going_back_and_on_again_shows_the_same() {
    let mut lecturer = Lecturer::begin();
    let shown: Vec<_> = (0..6).map(|_| lecturer.press(&[Step::Next])).collect();
    for back in 1..=6 {
        lecturer.press(&vec![Step::Back; back]);
        let again: Vec<_> = (0..back).map(|_| lecturer.press(&[Step::Next])).collect();
        assert_eq!(again, shown[6 - back..], "{back} back");
    }
}

#[test]
fn what_is_tried_in_between_does_not_derail_the_script() {
    let mut undisturbed = Lecturer::begin();
    undisturbed.press(&[Step::Next; 4]);
    let expected = undisturbed.press(&[Step::Next; 2]);

    let mut lecturer = Lecturer::begin();
    lecturer.press(&[Step::Next; 4]);
    assert_has(&lecturer.press(&[Step::Leave]), "`continue` goes back");
    lecturer.enter("move 'wrong; automaton m { initial dead }; check m |= <_> true; simulate m");
    assert_has(&lecturer.enter("resume"), "`continue` goes back");
    assert_has(&(lecturer.enter("continue") + &lecturer.press(&[Step::Next])), &expected);

    let file = lecturer.folder.path().join("all.fhml");
    lecturer.enter(&format!("save {file:?}"));
    assert_has(&std::fs::read_to_string(file).unwrap(), "initial dead");
    assert_eq!(run(lecturer.folder.path(), &["replay", "all.fhml"], "").code, 0);
}

#[test]
fn arrows_and_a_clicker_steer_a_lecture_in_a_terminal() {
    let folder = folder_with(&[("s.fhml", LECTURE)]);
    let mut terminal = Terminal::start(folder.path(), &["replay", "s.fhml", "--step"]);
    assert!(!terminal.expect(KEYS).contains("Can it stop?"));
    terminal.press(" ");
    assert_has(&terminal.expect(KEYS), "fhml> check");
    for (on, back) in [("\x1b[C", "\x1b[D"), ("\x1b[6~", "\x1b[5~"), ("\r", "\x7f")] {
        terminal.press(on);
        assert_has(&terminal.expect(KEYS), "holds");
        terminal.press(back);
        let shown = terminal.expect(KEYS);
        assert!(shown.contains("fhml> check") && !shown.contains("holds"), "{shown}");
    }
    terminal.press("q");
    terminal.expect("goes back to it");
    terminal.prompt();
    terminal.press("continue\r");
    assert_has(&terminal.expect(KEYS), "fhml> check");
    terminal.press("c");
    terminal.expect("s.fhml:9: recorded `attacker wins`, but now `defender wins`");
}
