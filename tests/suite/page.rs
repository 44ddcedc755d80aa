//! What the core gives the page: buttons that mean what stands beside them, and pictures that agree with the log.

use fhml::Step;
use serde_json::Value;

use crate::support::assert_has;
use crate::tab::Tab;

const DOOR: &str = "automaton door { initial shut; shut -- open --> ajar; ajar -- close --> shut }";
const SHEET: (&str, &str) = ("sheet.fhml", include_str!("../../sessions/mixed-sheet.fhml"));
const PAYMENT: (&str, &str) = ("payment.fhml", include_str!("../../sessions/payment.fhml"));

fn last_button(tab: &Tab, start: &str) -> usize {
    tab.buttons.iter().rposition(|(statement, _)| statement.starts_with(start)).unwrap()
}

fn words(pieces: &Value) -> String {
    pieces.as_array().unwrap().iter().filter_map(|piece| piece[1].as_str()).collect()
}

fn size(svg: &str) -> [f64; 2] {
    let picture = roxmltree::Document::parse(svg).unwrap();
    ["width", "height"].map(|it| picture.root_element().attribute(it).unwrap().parse().unwrap())
}

fn assert_fits(svg: &str, room: [f64; 2]) {
    let size = size(svg);
    assert!(size.iter().zip(room).all(|(size, room)| size * 11.0 / 14.0 <= room), "{size:?} in {room:?}");
}

fn lights(picture: &Value, light: &str) -> usize {
    picture["lights"].as_array().unwrap().iter().filter(|it| it[1] == light).count()
}

#[test]
fn an_earlier_button_is_about_its_own_query_or_refuses() {
    let mut tab = Tab::with(&[]);
    tab.enter(&format!("{DOOR}; check door |= [open] false"));
    let (why, own) = (last_button(&tab, "why"), tab.enter("why"));
    assert_eq!(tab.click(why), own);
    tab.enter("formula other = true; check door |= other");
    assert!(tab.click(why).ends_with(&own));

    tab.enter(&format!("check door |= {}true; proof", "<_> ".repeat(70)));
    tab.click(last_button(&tab, "proof at"));
    let deeper = last_button(&tab, "proof at");
    let own = tab.click(deeper);
    tab.enter("check door |= true");
    assert!(tab.click(deeper).ends_with(&own));

    tab.enter("automaton door { initial wall }; check door |= true");
    assert_has(&tab.click(why), "was redefined");
}

#[test]
fn an_earlier_answer_button_is_about_its_own_exercise() {
    let mut tab = Tab::with(&[SHEET]);
    tab.enter("load \"sheet.fhml\"; exercise guess");
    let fails = last_button(&tab, "answer fails");
    tab.enter("exercise where");
    tab.click(fails);
    assert_eq!(tab.page.sheet("sheet.fhml")["parts"][3]["state"], "right");
}

#[test]
fn a_game_is_that_of_the_formula_under_it() {
    let mut tab = Tab::with(&[]);
    tab.enter(&format!(
        "{DOOR}; play defender door |= <open> (true || false); check door |= [close] false; position"
    ));
    let scene = tab.scene("game");
    assert_eq!(scene["pictures"][0]["title"], "door |= <open> (true || false)");
    assert_eq!((&*words(&scene["formula"]), &scene["wanted"]), ("<open> (true || false)", &Value::Null));
    for statement in ["stages door |= nu X. <_> X", "show door", DOOR] {
        tab.enter(statement);
        assert_eq!(tab.scene("game")["wanted"], "model", "{statement}");
    }
    tab.page.status();
    tab.enter("list");
    assert_eq!(tab.page.status()["isNewScene"], false);
}

#[test]
fn no_view_shows_the_winning_move_of_an_exercise() {
    let mut tab = Tab::with(&[SHEET]);
    for statement in ["load \"sheet.fhml\"; answer duel: play", "stop"] {
        tab.enter(statement);
        let game = tab.scene("game")["pictures"][0]["svg"].as_str().unwrap().to_owned();
        assert!(!game.contains("-wins") && !game.contains("strategy"), "{game}");
        for view in ["strategy", "why"] {
            assert_eq!(tab.scene(view)["pictures"], Value::Array(Vec::new()));
            assert_has(&words(&tab.scene(view)["caption"]), "yours to find");
        }
    }
}

#[test]
fn the_steps_that_were_taken_light_up_and_no_others() {
    let mut tab = Tab::with(&[]);
    tab.enter("process p { P = c<d>. c(x). P; initial P }; simulate p; move 1");
    assert_eq!(lights(&tab.scene("model")["pictures"][0], "step"), 1);

    tab.enter(&format!("{DOOR}; automaton trap {{ initial set; set -- open --> sprung }}"));
    assert_has(&tab.enter("play attacker door ~ trap; move 1; move 1"), "win");
    let pictures = &tab.scene("model")["pictures"];
    assert_eq!([0, 1].map(|side| lights(&pictures[side], "step")), [1, 0]);

    tab.enter("automaton slow { initial a; a -- tau --> b; b -- open --> c; c -- close --> a }");
    tab.enter("play attacker door ~~ slow; move door: open");
    assert_eq!(lights(&tab.scene("model")["pictures"][1], "step"), 2);
}

#[test]
fn a_lectures_question_stands_beside_its_own_model_and_no_verdict() {
    let mut tab = Tab::with(&[("talk.fhml", include_str!("../../sessions/lecture.fhml"))]);
    let (mut shown, mut questions) = (tab.enter("replay \"talk.fhml\" step"), 0);
    while let Some(keys) = tab.page.session.stepping() {
        assert!(!shown.contains("changes no file"), "{shown}");
        if let Some((_, query)) = shown.split_once("> check ").filter(|_| keys.contains("answer")) {
            let scene = tab.scene("model");
            assert_eq!(scene["pictures"][0]["title"], query.split(' ').next().unwrap());
            assert_eq!(words(&scene["caption"]), "");
            questions += 1;
        }
        shown = tab.step(Step::Next);
    }
    assert!(questions > 5);
}

#[test]
fn a_model_is_laid_out_for_its_pane_or_cut_to_what_is_lit() {
    let mut tab = Tab::with(&[]);
    let rules = String::from_iter((0..16).map(|at| format!("q{at} -- go(any x) --> q{}\n", (at + 1) % 16)));
    tab.enter(&format!("automaton ring {{ initial q0\n{rules} }}; simulate ring; auto 9"));
    for (room, is_cut) in [([1200.0, 400.0], false), ([500.0, 900.0], false), ([330.0, 330.0], true)] {
        let scene = tab.page.scene("model", None, [room[0], room[1], 11.0]);
        let svg = scene["pictures"][0]["svg"].as_str().unwrap();
        assert_fits(svg, room);
        assert_eq!((svg.contains("Cut to"), svg.contains(">q9<")), (is_cut, true), "{room:?}");
    }
}

#[test]
fn a_download_needs_no_backup_and_a_dropped_file_says_what_it_did() {
    let mut tab =
        Tab::with(&[("empty.aut", ""), ("m.aut", "des (0, 0, 1)"), ("s.fhml", "// fhml session, format 1")]);
    assert!(!tab.enter("list; save \"s.fhml\"").contains("bak"));
    assert_has(&tab.enter("load \"empty.aut\""), "is empty");
    assert!(!tab.enter("load \"m.aut\"").contains("replaces"));
    assert_has(&tab.enter("load \"m.aut\""), "replaces the earlier model `m`");
}

#[test]
fn every_agent_shows_its_state_in_a_small_pane() {
    let mut tab = Tab::with(&[("requests.fhml", include_str!("../../sessions/requests.fhml"))]);
    tab.enter("load \"requests.fhml\"; simulate eager; move 1; move 1");
    for room in [[460.0, 620.0], [460.0, 400.0], [390.0, 260.0]] {
        let picture = &tab.page.scene("model", None, [room[0], room[1], 11.0])["pictures"][0];
        let svg = picture["svg"].as_str().unwrap();
        assert_fits(svg, room);
        for text in ["client", "asking(n)", "wire", "full(m)", "bank", "open", "send!(n)"] {
            assert_has(svg, &format!(">{text}<"));
        }
    }
}

#[test]
fn the_words_under_a_chart_are_no_wider_than_it_and_call_no_step_false() {
    let mut tab = Tab::with(&[PAYMENT]);
    tab.enter("load \"payment.fhml\"; why shop |= once");
    let scene = tab.page.scene("why", None, [610.0, 620.0, 11.0]);
    assert!(size(scene["pictures"][0]["svg"].as_str().unwrap())[0] < 500.0);
    tab.enter("why shop |= <lose . timeout> true");
    assert_has(tab.scene("why")["pictures"][0]["svg"].as_str().unwrap(), "The part from lose on is false");
}

#[test]
fn a_run_names_its_file_after_a_reload_and_after_resume() {
    let mut tab = Tab::with(&[PAYMENT]);
    tab.enter("replay \"payment.fhml\"");
    let first = tab.enter("why shop |= once");
    assert_has(&first, "The lines are in payment.fhml.");
    for _ in 0..2 {
        tab.reload();
        assert_eq!(tab.enter("why shop |= once"), first);
    }
    tab.page = fhml::page::Page::with_host(tab.storage.clone());
    tab.enter("resume");
    assert_eq!(tab.enter("why shop |= once"), first);
}

#[test]
fn a_handout_opens_on_a_model_of_its_sheet() {
    let mut tab = Tab::with(&[("locks.fhml", include_str!("../../sessions/sheet.fhml"))]);
    tab.enter("handout \"locks.fhml\" \"copy.fhml\"; load \"copy.fhml\"; exercise");
    assert_has(&tab.storage.get("copy.fhml").unwrap(), "released_1");
    assert_eq!(tab.scene("model")["pictures"][0]["title"], "lock");
}

#[test]
fn a_sheets_model_keeps_its_name_when_the_student_has_replaced_it() {
    let mut tab = Tab::with(&[SHEET]);
    tab.enter(&format!("load \"sheet.fhml\"; {DOOR}"));
    for statement in ["exercise where", "answer guess: fails", "answer duel: play"] {
        assert!(!tab.enter(statement).contains("new session"));
        assert_eq!(tab.scene("model")["pictures"][0]["title"], "door, as the sheet has it", "{statement}");
    }
}
