//! A reload, Stop or `resume` gives back the very session that was there, or says what is missing.

use fastrand::Rng;
use fhml::page::Page;
use fhml::{Session, Step};

use crate::oracle::{one_of, seeds};
use crate::support::assert_has;
use crate::tab::Tab;

const TALK: &str = "\
automaton cell { initial s; s -- get(any x) --> t(x); t(x) -- put(x) --> s }
// Can it stop?
check cell |= [_*] <_> true
//= fails
draw game \"g.svg\" unsolved
play attacker cell |= forall x. exists z. forall y. [get(x) . put(x) . get(y)] x != y
move 'k
reply 'own
move 'j
why cell |= [get] false
// The end.
";
const FILES: [(&str, &str); 3] = [
    ("talk.fhml", TALK),
    ("sheet.fhml", include_str!("../../sessions/mixed-sheet.fhml")),
    ("clock.aut", "des (0, 2, 2)\n(0, tick, 1)\n(1, tock, 0)\n"),
];
const START: &str =
    "automaton m { initial a; a -- go --> b; a -- go --> c; b -- back --> a }\nload \"clock.aut\"";
const STATEMENTS: &str = "check m |= [go] <back> true; check clock |= [tick] false; why; why m ~ clock; proof
    play; play attacker; play defender; simulate m; move 1; move 2; auto; undo; redo; stop; hint; hint; position
    eval <_> true; stages m |= mu X. [_] X; show clock; list; formula f = <typo> true; check m |= f; forget f
    automaton m { initial z }; load \"clock.aut\"; set ascii on; nonsense; example <a> true; continue";
const OF_SHEET: &str =
    "exercise where; exercise duel; answer guess: holds; answer {shut}; answer duel: play; hint";

#[derive(Debug)]
enum Deed {
    Enter(String),
    Step(Step),
    /// Counted back from the latest button.
    Click(usize),
}

/// An opening that makes one of a lesson, a lecture and a sheet matter, and then deeds of every kind.
fn deeds(rng: &mut Rng, theme: u64) -> Vec<Deed> {
    let statement = |rng: &mut Rng, all: &str| {
        Deed::Enter(one_of(rng, &Vec::from_iter(all.split(['\n', ';']).map(str::trim))).to_owned())
    };
    let (opening, usual) = match theme {
        0 => (format!("tutorial {}", one_of(rng, &[1, 2, 2, 9])), ";;;why;play attacker;auto;auto 9;hint"),
        1 => ("replay \"talk.fhml\" step".to_owned(), ""),
        _ => ("load \"sheet.fhml\"".to_owned(), OF_SHEET),
    };
    let steps =
        [Step::Next, Step::Next, Step::Next, Step::Next, Step::Next, Step::Back, Step::Back, Step::Leave];
    let deed = |_| match rng.u8(..20) {
        0 if theme == 1 => Deed::Step(Step::Rest),
        1..3 if theme == 1 => Deed::Enter("continue".to_owned()),
        0..12 if theme == 1 => Deed::Step(one_of(rng, &steps)),
        0..10 => statement(rng, usual),
        10..14 => Deed::Click(rng.usize(..6)),
        _ => statement(rng, STATEMENTS),
    };
    [START.to_owned(), opening].map(Deed::Enter).into_iter().chain((0..18).map(deed)).collect()
}

/// All that a user could see after `deed`.
fn seen(tab: &mut Tab, deed: &Deed) -> String {
    let replies = match deed {
        Deed::Enter(typed) => tab.enter(typed),
        Deed::Step(step) => tab.step(*step),
        Deed::Click(back) => {
            tab.buttons.len().checked_sub(back + 1).map(|it| tab.click(it)).unwrap_or_default()
        }
    };
    replies + &state(tab)
}

fn state(tab: &mut Tab) -> String {
    let (mut status, mut scene) = (tab.page.status(), tab.scene("model"));
    status["isNewScene"].take();
    scene["pictures"].as_array_mut().unwrap().iter_mut().for_each(|picture| _ = picture["svg"].take());
    format!("\n{status}\n{scene}\n{}", tab.page.session.script())
}

#[test]
fn a_reload_at_any_point_changes_nothing_that_follows() {
    for seed in seeds(21, 9) {
        let rng = &mut Rng::with_seed(seed);
        let deeds = deeds(rng, seed % 3);
        // One is never reloaded, one always, and one now and then, so that what is restored is also built on.
        let [mut steady, mut always, mut sometimes] = [(); 3].map(|()| Tab::with(&FILES));
        for (index, deed) in deeds.iter().enumerate() {
            let (expected, then) = (seen(&mut steady, deed), state(&mut steady));
            for (tab, is_reloaded) in [(&mut always, true), (&mut sometimes, rng.u8(..4) == 0)] {
                let found = seen(tab, deed);
                assert!(found == expected, "{found}\nis not\n{expected}\nafter {:?}", &deeds[..=index]);
                let now = if is_reloaded { tab.reload() + &state(tab) } else { continue };
                assert!(now == then, "{now}\nis not\n{then}\nreloaded after {:?}", &deeds[..=index]);
            }
        }
    }
}

#[test]
fn a_lesson_waits_for_the_same_after_a_reload() {
    let mut tab = Tab::with(&[]);
    tab.enter("tutorial 2");
    tab.reload();
    assert_has(&tab.enter(""), "page 2 of");
    // To lose on the other side is not to win.
    assert!(!tab.enter("play; auto 9").contains("Attacker wins by"));
    tab.enter("play attacker; auto");
    tab.reload();
    assert_has(&tab.enter("auto 9"), "Attacker wins by picking");
    assert_has(&tab.enter("hint"), "no exercise");
    tab.enter("");
    assert_has(&tab.enter("hint"), "Start with");
    tab.reload();
    assert_eq!(tab.page.session.prompt(), "fhml");
    assert_has(&tab.enter("hint"), "To say that only x");
    let answer = "forall x. [put(x)] (<get(x)> true && forall y. [get(y)] y = x)";
    assert_has(&tab.enter(answer), "That was lesson 2");
}

#[test]
fn an_older_session_does_not_erase_a_finished_lesson() {
    let mut tab = Tab::with(&[]);
    tab.enter("tutorial 1");
    tab.storage.put("tutorial.json", r#"{"version":1,"finished":[4],"lesson":5,"page":1}"#);
    tab.reload();
    assert_has(&tab.enter("tutorial"), "Lesson 1");
    assert_has(&tab.storage.get("tutorial.json").unwrap(), r#""finished":[4]"#);
    assert!(tab.enter("tutorial list").lines().any(|line| line.split_whitespace().take(2).eq(["4", "done"])));
}

#[test]
fn resume_brings_back_the_place_in_a_lesson_and_in_a_lecture() {
    let resumed = |tab: &Tab| {
        let (mut session, mut shown) = (Session::with_host(tab.storage.clone()), String::new());
        session.enter("resume", |reply| shown += &reply.to_string());
        (session, shown)
    };
    let entered = |session: &mut Session, typed| {
        let mut shown = String::new();
        session.enter(typed, |reply| shown += &reply.to_string());
        shown
    };
    let mut tab = Tab::with(&FILES);
    tab.enter("tutorial 5");
    let (mut session, shown) = resumed(&tab);
    assert_has(&shown, "lesson 5");
    assert_has(&entered(&mut session, ""), "page 2 of");

    let mut tab = Tab::with(&FILES);
    tab.enter("replay \"talk.fhml\" step");
    (0..2).for_each(|_| _ = tab.step(Step::Next));
    let (mut session, shown) = resumed(&tab);
    assert_has(&shown, "`continue` goes back");
    assert_has(&entered(&mut session, "continue"), "draw game");
}

#[test]
fn back_leads_into_a_lecture_that_has_ended() {
    let mut tab = Tab::with(&FILES);
    tab.enter("replay \"talk.fhml\" step");
    let (question, answer) = (tab.step(Step::Next), tab.step(Step::Next));
    assert_has(&tab.step(Step::Rest), "1 difference");
    assert_eq!(tab.page.session.stepping(), None);
    assert_eq!(tab.step(Step::Back), question + &answer);
    assert_has(&tab.page.session.stepping().unwrap(), "2 of 7");
}

#[test]
fn a_small_model_comes_back_without_its_file_and_a_large_one_from_it() {
    let mut tab = Tab::with(&FILES);
    tab.enter("load \"clock.aut\" as clock hiding {tock}");
    tab.storage.put("clock.aut", "des (0, 0, 1)");
    assert_eq!(tab.reload(), "");
    assert_has(&tab.enter("check clock |= <tick . tau> true"), "holds");

    // It is its lines that make a file too large to write out.
    let large = format!("des (0, 1, 1){}(0, tick, 0)", "\n".repeat(1_000_001));
    let mut tab = Tab::with(&[("large.aut", &large)]);
    tab.enter("load \"large.aut\" as m; formula f = true");
    assert!(!tab.storage.get("journal").unwrap().contains("automaton"));
    assert_eq!(tab.reload(), "");
    assert_has(&tab.enter("check m |= <tick> true"), "holds");

    tab.storage.put("large.aut", "des (0, 0, 1)");
    for _ in 0..2 {
        let missing = tab.reload().split_whitespace().collect::<Vec<_>>().join(" ");
        assert_has(&missing, "`large.aut` is gone, or has changed");
        assert_has(&missing, "not run: `load \"large.aut\" as m` and `check m |= <tick> true`");
        assert_eq!(tab.enter("list"), "f  true\n");
    }
}

#[test]
fn a_journal_with_notes_is_still_a_saved_session_and_damaged_notes_do_no_harm() {
    let mut tab = Tab::with(&FILES);
    tab.enter("load \"clock.aut\"; replay \"talk.fhml\" step");
    let journal = tab.storage.get("journal").unwrap();
    let shown = Tab::with(&[("j.fhml", &journal)]).enter("replay \"j.fhml\"");
    assert!(shown.contains("no differences") && !shown.contains('@'), "{shown}");
    for (note, damaged) in [("\"stops\":[[1", "\"stops\":[[99"), ("\"replay\":[", "\"replay\":[99999")] {
        assert_has(&journal, note);
        let mut page = Page::with_host(tab.storage.clone());
        assert!(page.session.restore(&journal.replace(note, damaged)).is_none());
        assert_eq!((page.session.stepping(), page.session.script()), (None, tab.page.session.script()));
    }
}
