//! The offers for each kind of model and formula, and what `repair N` leaves behind.

use fhml::Session;
use serde_json::Value;

use crate::support::{assert_has, folder_with, json_in, run, text, text_in};

const DESK: &str = "automaton desk {  // one at a time
  initial idle
  // Tickets are numbered.
  idle    -- ticket(new t) --> busy(t)  // the slip
  busy(t) -- serve(t)      --> idle
}
formula once = forall t. [_* . ticket(t) . _* . ticket(t)] false
";

/// The offers `of` the model or the formula for `query`, each of which is checked in a session of its own.
#[track_caller]
fn offers(definitions: &str, query: &str, of: &str) -> Vec<Value> {
    let found = json_in(&mut Session::new(), &format!("{definitions}\nrepair {query}"));
    let all = found["repairs"].as_array().unwrap();
    assert!(found["tried"].as_u64().unwrap() >= all.len() as u64);
    for offer in all {
        let definition = offer["definition"].as_str().unwrap();
        let check = match query.split_once("|=") {
            Some((model, _)) if offer["of"] == "formula" => format!("check {model} |= {definition}"),
            _ => format!("{definition}\ncheck {query}"),
        };
        assert_eq!(
            json_in(&mut Session::new(), &format!("{definitions}\n{check}"))["verdict"],
            "holds",
            "{check}"
        );
    }
    all.iter().filter(|offer| offer["of"] == of).cloned().collect()
}

#[track_caller]
fn assert_offers(definitions: &str, query: &str, of: &str, becomes: &str) {
    let all = Vec::from_iter(offers(definitions, query, of).into_iter().map(|mut it| it["becomes"].take()));
    assert!(
        all.iter().take(3).any(|it| it.as_str().unwrap().contains(becomes)),
        "{becomes} is not in {all:#?}"
    );
}

#[test]
fn each_kind_of_model_is_repaired() {
    let system = "system m { var lock = 0
        agent w { initial out; out -- enter when lock = 0 --> in; in -- leave do lock := 0 --> out }
        agent v { initial out; out -- enter when lock = 0 do lock := 1 --> in; in -- leave do lock := 0 --> out } }";
    for (model, query, becomes) in [
        (DESK, "desk |= once", "ticket(fresh t)"),
        ("fra m { initial q; q -- a, 1* --> q }", "m |= forall x. [a(x) . a(x)] false", "a, 1^"),
        ("automaton m { initial s; s -- a --> t }", "m |= [_* . a] <b> <a> true", "t -- b --> s"),
        (system, "m |= [_*] !(@w.in && @v.in)", "when lock = 0 do lock := 1"),
        (
            "process m { P = i(x). o<i>. P\n initial P }",
            "m |= forall x. [in('i, x)] <out('o, x)> true",
            "o<x>",
        ),
        (
            "ccs { A = a.'c.A; B = c.b.B; S = A | B; }",
            "S |= [_* . 'c] false && <a . tau . b> true",
            "(A | B) \\ {c}",
        ),
        (
            "process m { P = o<x>. P\n initial P }",
            "m |= forall x. <in('i, x) . out('o, x)> true",
            "i(x). o<x>",
        ),
        ("ccs { A = b.a.A; Spec = a.b.Spec; }", "A ~ Spec", "A = a.b.A"),
    ] {
        assert_offers(model, query, "model", becomes);
    }
}

#[test]
fn the_right_side_of_a_comparison_is_left_alone() {
    let all = offers("ccs { A = a.a.Spec; Spec = a.b.Spec; }", "A ~ Spec", "model");
    assert!(!all.is_empty() && all.iter().all(|it| it["was"] == "A = a.a.Spec"), "{all:?}");
}

#[test]
fn the_slips_in_a_formula_are_offered_apart() {
    let model = "automaton m { initial s; s -- a(fresh x) --> s; s -- b --> t }
        system two { agent p { initial s; s -- a --> s }; agent q { initial s; s -- b --> s } }
        automaton door { initial s; s -- open --> t; t -- close --> s }
        formula inner = mu X. <a> X; formula outer = inner && <b> true
        equations { Y min= <a> Y }";
    for (query, becomes) in [
        ("m |= mu X. <a> X", "nu X"),
        ("m |= outer", "nu X"),
        ("m |= Y", "Y max="),
        ("m |= [_] <b> true", "<_> <b> true"),
        ("m |= exists x. [a] <a(x)> true", "[a] exists x."),
        ("m |= [_] <a> true || [_] false", "[_] (<a> true || [_] false)"),
        ("two |= inevitably[b]", "fair {by q}"),
        ("door |= <open . clos> true", "open . close"),
    ] {
        assert_offers(model, query, "formula", becomes);
    }
    assert_offers(model, "m history {'k} |= forall x. <a(x)> true", "formula", "fresh x");
}

#[test]
fn a_change_that_does_less_comes_later_and_says_so() {
    let all = offers(DESK, "desk |= once", "model");
    let is_harmless = |it: &Value| {
        it["adds_deadlock"] == false && it["untested"] == false && it["never_happens"][0].is_null()
    };
    assert!(is_harmless(&all[0]) && all.is_sorted_by_key(|it| !is_harmless(it)), "{all:#?}");
    let screen = text("automaton m { initial s; s -- a --> s }; repair m |= [a . a] false");
    assert_has(&screen, "but then it can deadlock");
    assert_has(&screen, "`a` never happens");
}

#[test]
fn earlier_assertions_still_pass_as_they_were_meant() {
    let model = "automaton m { initial s; s -- a --> s; s -- b --> s }";
    assert!(!offers(model, "m |= [b] false", "model").is_empty());
    for earlier in ["assert m |= <b> true", "formula f = <b> true; assert m |= f; formula f = true"] {
        assert!(offers(&format!("{model}\n{earlier}"), "m |= [b] false", "model").is_empty());
    }
    let screen = text(&format!("{model}\nassert m |= <b> true\nrepair m |= [b] false"));
    assert_has(&screen, "without breaking `assert m |=");
    assert_has(&screen, "line 1  s -- b --> s");
    // To say that the query fails is no promise that it always will.
    assert!(!offers(&format!("{model}\nassert m |/= [b] false"), "m |= [b] false", "model").is_empty());
}

#[test]
fn a_repair_is_made_in_the_users_text_and_saved_as_a_definition() {
    let folder = folder_with(&[("desk.fhml", DESK)]);
    let made = run(
        folder.path(),
        &[],
        "load \"desk.fhml\"\ncheck desk |= once\nrepair\nrepair 1\nedit desk\nsave \"s.fhml\"\n",
    );
    let (repaired, _) =
        DESK.split_once("\nformula").map(|(it, rest)| (it.replace("new t", "fresh t"), rest)).unwrap();
    assert_has(&made.stdout, &repaired);
    assert_has(&made.stdout, "holds  desk |= once");
    let saved = std::fs::read_to_string(folder.path().join("s.fhml")).unwrap();
    assert_has(&saved, &format!("{repaired}\ncheck desk |= once\n//= holds"));
    assert!(!saved.contains("repair 1"), "{saved}");
    assert_eq!(run(folder.path(), &["replay", "s.fhml"], "").code, 0);
}

#[test]
fn listing_changes_nothing_and_does_not_depend_on_what_was_explained() {
    let session = &mut Session::new();
    let first = json_in(session, &format!("{DESK}repair desk |= once"));
    assert_eq!(json_in(session, "check desk |= once")["verdict"], "fails");
    assert_eq!(json_in(session, "why; states; proof; repair"), first);
}

#[test]
fn a_number_needs_a_list_that_is_still_true() {
    for (statements, error) in [
        ("repair 1", "there is no list of repairs"),
        ("repair desk |= once; repair 0", "there is no repair 0"),
        ("repair desk |= once; repair 1; repair 1", "there is no list of repairs"),
        ("repair desk |= once; formula once = true; repair 1", "`once` has changed"),
        ("repair desk |= once; assert desk |= true; repair 1", "there is no list of repairs"),
        ("repair desk |= once; forget desk; repair 1", "`desk` has changed"),
        ("check desk |= once; automaton desk { initial s }; repair", "present definitions"),
        ("repair desk |= true", "nothing to repair"),
    ] {
        assert_has(&text(&format!("{DESK}{statements}")), error);
    }
}

#[test]
fn the_model_of_an_unsolved_exercise_is_refused() {
    let session = &mut Session::new();
    session.run(&format!("{DESK}exercise mend \"?\" {{ repair desk; require model |= once }}")).unwrap();
    session.run(&DESK.replace("desk", "copy")).unwrap();
    for statements in
        ["repair desk |= once", "repair copy |= <serve> true", "answer desk; repair", "repair copy ~ desk"]
    {
        assert_has(&text_in(session, statements), "part of exercise `mend`");
    }
    session.run(&(DESK.replace("desk", "good").replace("new t", "fresh t") + "answer good")).unwrap();
    assert_has(&text_in(session, "repair desk |= once"), "^^^ fresh");
}

#[test]
fn in_a_simulation_a_tag_called_repair_is_still_a_move() {
    let session = &mut Session::new();
    session
        .run("automaton m { initial s; s -- repair --> t; t -- repair('a) --> done }; simulate m")
        .unwrap();
    for step in ["repair", "repair('a)"] {
        assert_eq!(json_in(session, step)["command"], "move");
    }
}

#[test]
fn a_change_that_mends_other_assertions_too_comes_first() {
    let model = "automaton m { initial s; s -- a --> t; t -- b --> t }";
    for (wish, becomes) in [("<a . c . a> true", "t -- c --> s"), ("<a . c . c> true", "t -- c --> t")] {
        let session = &mut Session::new();
        session.run(&format!("{model}\nassert m |= {wish}")).unwrap();
        let first = json_in(session, "repair m |= <a . c> true")["repairs"][0].take();
        assert_eq!((&first["becomes"], &first["also_mends"]), (&becomes.into(), &1.into()));
    }
}

#[test]
fn only_the_users_own_tags_are_offered() {
    let system = "system s { agent p { initial x; x -- a --> y }; agent q { initial x; x -- b --> x } }";
    let all = offers(system, "s |= never[a]", "model");
    assert!(
        !all.is_empty() && all.iter().all(|it| !it["becomes"].as_str().unwrap().contains('"')),
        "{all:?}"
    );
}

#[test]
fn ccs_in_several_blocks_is_repaired_in_its_own_text() {
    let blocks = "ccs {\n  Cell = in.'out.Cell;  * one place\n}\nccs {\n  Two = (Cell[m/out] | Cell[m/in]) \\ {m};  * two\n}
        ccs { Spec = in.One; One = in.'out.One + 'out.Spec; }";
    for (right, slip, comment) in [("{m}", "{n}", "* two"), ("in.'out.Cell", "'out.in.Cell", "* one place")] {
        let session = &mut Session::new();
        let first =
            json_in(session, &format!("{}\nrepair Two ~~ Spec", blocks.replacen(right, slip, 1)))["repairs"]
                [0]
            .take();
        let definition = first["definition"].as_str().unwrap();
        assert!(definition.contains(right) && definition.contains(comment), "{definition}");
        assert_eq!(json_in(session, "repair 1")["verdict"], "holds");
    }
    assert_has(
        &text("ccs { A = a.A; }; ccs { B = b.A; }; ccs { A = z.A; }; repair B |= <b . b> tt"),
        "an earlier `A`",
    );
}

#[test]
fn to_lose_an_agent_is_no_first_choice() {
    let model =
        "ccs { Sem = p.v.Sem; W = 'p.enter.exit.'v.W; X = 'p.enter.'v.exit.X; Sys = (W | X | Sem) \\ {p, v};
        M = enter.exit.M; }";
    let all = offers(model, "Sys ~~ M", "model");
    assert_eq!(all[0]["becomes"], "X = 'p.enter.exit.'v.X");
    assert!(all.iter().any(|it| it["fewer_agents"] == true));
}
