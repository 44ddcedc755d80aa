//! Random sessions of all commands come back whole: from `save`, a tidy `save`, the journal, and `submit`.
//! `tests/statements` has what they are made of.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use fastrand::Rng;
use fhml::{FileEntry, FileKind, Host, Session};
use serde_json::Value;

use crate::oracle::{one_of, seeds};
use crate::support::{folder_with, json_in, run, text_in};

const SHEET: &str = r#"automaton full { initial s; s -- a(1) --> s; s -- a(2) --> s }
automaton half { initial s; s -- a(1) --> s; s -- b --> t }
exercise both "?" { holds on full; fails on half }
exercise some "?" { holds on half }
exercise solved "?" { solution [b] <a(1)> true; holds on full }
exercise guess "?" { predict half |= <b> true }
exercise mend "?" { require model |= <b> true }
exercise duel "?" { win half |= <_> [_] false }
"#;
const OPENING: &str = "load \"sheet.fhml\"; load \"two.aut\" as m; load \"two.aut\" as n
formula f = <a(2)> true; formula g = [b] false";
const FILES: [(&str, &str); 4] = [
    ("sheet.fhml", SHEET),
    ("two.aut", "des (0, 3, 2)\n(0, \"a(1)\", 1)\n(1, \"a(2)\", 0)\n(0, b, 0)\n"),
    ("lecture.fhml", "formula f = <b> true\nautomaton m { initial s; s -- b --> s }\ncheck m |= f\nwhy\n"),
    ("ended", "// fhml session, format 1\nformula g = true\n//=\n"),
];

/// Each stands for the text after it, which may have more of them.
const PLACEHOLDERS: [(&str, &str); 4] = [
    ("$Q", "«$m |= $F¦$m |= $F¦$m ~ $m¦$m <~ $m»"),
    ("$F", "«$f¦$f¦(forall d: D. <a(d)> true)¦<a(2)> true¦[b] false¦<_> <b> true»"),
    ("$m", "«m¦n¦half»"),
    ("$f", "«f¦g»"),
];

/// Files in memory. The session's journal is among them, and `resume` reads the one called `ended`.
#[derive(Clone)]
struct Disk(Rc<RefCell<BTreeMap<PathBuf, String>>>);

impl Disk {
    fn with<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        Self(Rc::new(RefCell::new(
            files.into_iter().map(|(name, text)| (name.into(), text.into())).collect(),
        )))
    }

    fn text(&self, name: &str) -> String {
        self.0.borrow()[Path::new(name)].clone()
    }
}

impl Host for Disk {
    fn find(&self, path: &Path) -> Option<FileEntry> {
        self.0.borrow().contains_key(path).then(|| FileEntry { path: path.to_owned(), kind: FileKind::File })
    }

    fn read(&self, path: &Path, _: u64) -> io::Result<Vec<u8>> {
        Ok(self.0.borrow().get(path).ok_or(ErrorKind::NotFound)?.clone().into_bytes())
    }

    fn write(
        &self,
        path: &Path,
        contents: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut bytes = Vec::new();
        contents(&mut bytes)?;
        self.0.borrow_mut().insert(path.to_owned(), String::from_utf8(bytes).unwrap());
        Ok(())
    }

    fn write_journal(&self, text: &str, is_whole: bool) -> io::Result<()> {
        let mut files = self.0.borrow_mut();
        let journal = files.entry("journal".into()).or_default();
        journal.truncate(if is_whole { 0 } else { journal.len() });
        journal.push_str(text);
        Ok(())
    }

    fn ended_journals(&self) -> Vec<(PathBuf, Duration)> {
        vec![("ended".into(), Duration::ZERO)]
    }
}

fn patterns() -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/statements");
    let files = BTreeSet::from_iter(folder.read_dir().unwrap().map(|entry| entry.unwrap().path()));
    let texts = files.iter().filter(|file| file.extension().is_some_and(|ending| ending == "txt"));
    let text = String::from_iter(texts.map(|file| std::fs::read_to_string(file).unwrap()));
    text.lines().filter(|line| !line.is_empty()).map(str::to_owned).collect()
}

fn filled(pattern: &str, rng: &mut Rng) -> String {
    let mut text =
        PLACEHOLDERS.iter().fold(pattern.to_owned(), |text, (mark, with)| text.replace(mark, with));
    while let Some(end) = text.find('»') {
        let start = text[..end].rfind('«').unwrap();
        let choice = one_of(rng, &Vec::from_iter(text[start + '«'.len_utf8()..end].split('¦'))).to_owned();
        text.replace_range(start..end + '»'.len_utf8(), &choice);
    }
    text
}

/// A screen without the numbers of the lines that rules are written on, since a saved session has other lines.
fn without_places(screen: &str) -> Vec<String> {
    let rows = screen.lines().filter(|row| !row.contains("The lines are in "));
    let bare = |row: &str| row.trim_end_matches(|it| matches!(it, '0'..='9' | ',' | ' ')).to_owned();
    rows.map(|row| Vec::from_iter(bare(row).split_whitespace()).join(" ")).collect()
}

/// What each name means.
fn definitions(session: &mut Session) -> BTreeMap<&'static str, String> {
    let names = ["m", "n", "half", "f", "g", "D", "difference", "difference2", "example", "counterexample"];
    let shown = |name| Some((name, session.run(&format!("show {name}")).ok()?[0].to_string()));
    names.into_iter().filter_map(shown).collect()
}

fn solved(session: &mut Session) -> BTreeSet<String> {
    let all = json_in(session, "exercise")["exercises"].take();
    let solved = all.as_array().unwrap().iter().filter(|it| it["solved"] == true);
    solved.map(|it| it["exercise"].as_str().unwrap().to_owned()).collect()
}

/// A new session that has taken in `text` by `statement`, without a difference.
fn brought_back(statement: &str, text: &str, story: &str) -> Session {
    let mut session = Session::with_host(Disk::with([("ended", text)]));
    let last =
        session.run(statement).unwrap_or_else(|error| panic!("{story}\n\n{text}\n{error}")).pop().unwrap();
    assert_eq!(
        serde_json::from_str::<Value>(last.json()).unwrap()["differences"],
        0,
        "{story}\n\n{text}\n{last}"
    );
    session
}

fn marked_right(answers: &str) -> BTreeSet<String> {
    let folder = folder_with(&[("sheet.fhml", SHEET), ("answers.fhml", answers)]);
    let marks = run(folder.path(), &["mark", "sheet.fhml", "answers.fhml", "--json"], "").stdout;
    let marks: Value = serde_json::from_str(&marks).unwrap();
    let results = marks["results"].as_array().unwrap();
    assert!(results.iter().all(|it| it["result"] != "error"), "{answers}\n{marks}");
    let right = results.iter().filter(|it| it["result"] == "right");
    right.map(|it| it["exercise"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_session_of_any_commands_comes_back_whole() {
    let (patterns, mut succeeded) = (patterns(), BTreeSet::new());
    let mut deck = Vec::new();
    for seed in seeds(41, 30) {
        let (rng, disk) = (&mut Rng::with_seed(seed), Disk::with(FILES));
        let (session, mut story) = (&mut Session::with_host(disk.clone()), String::new());
        session.enter(OPENING, drop);
        for _ in 0..rng.usize(10..50) {
            // Dealing from a deck gives each pattern its turn.
            if deck.is_empty() {
                deck.extend(&patterns);
                rng.shuffle(&mut deck);
            }
            let line = filled(deck.pop().unwrap(), rng);
            story += &format!("\n{line}");
            for statement in if line.contains('{') { vec![&*line] } else { line.split("; ").collect() } {
                let mut has_failed = false;
                session.enter(statement, |reply| has_failed |= reply.is_error());
                succeeded.extend(statement.split(' ').next().filter(|_| !has_failed).map(str::to_owned));
            }
        }
        session.enter("save \"whole\"; save \"tidy\" tidy; submit \"answers\"", drop);
        let (journal, meanings, right) = (disk.text("journal"), definitions(session), solved(session));

        let mut tidy = brought_back("replay \"ended\"", &disk.text("tidy"), &story);
        assert_eq!(definitions(&mut tidy), meanings, "{story}\n\n{}", disk.text("tidy"));
        assert!(solved(&mut tidy).is_superset(&right), "{story}\n\n{}", disk.text("tidy"));

        let screens = |session: &mut Session| {
            ["list", "position", "log", "states"].map(|it| without_places(&text_in(session, it)))
        };
        let expected = screens(session);
        for (statement, text) in [("replay \"ended\"", disk.text("whole")), ("resume", journal)] {
            let again = &mut brought_back(statement, &text, &story);
            assert_eq!((&definitions(again), &solved(again)), (&meanings, &right), "{story}");
            assert_eq!(screens(again), expected, "{story}");
        }

        if disk.find(Path::new("answers")).is_some() {
            let on_sheet = |name: &String| SHEET.contains(&format!("exercise {name} "));
            let answers = disk.text("answers");
            assert_eq!(
                marked_right(&answers),
                right.into_iter().filter(on_sheet).collect(),
                "{story}\n\n{answers}"
            );
        }
    }
    let commands = Session::new().complete("").1;
    let missing = Vec::from_iter(commands.iter().filter(|command| !succeeded.contains(*command)));
    assert!(commands.len() > 40 && missing.is_empty(), "no line in tests/statements runs {missing:?}");
}
