//! Whatever the story of a run claims is so: its changes, its steps, its waits and its remarks.

use std::collections::BTreeMap;

use fastrand::Rng;
use fhml::Session;
use serde_json::Value;

use crate::oracle::{one_of, seeds};
use crate::support::{assert_has, folder_with, json_in, text, text_in, transcript};

const PAYMENT: &str = include_str!("../../sessions/payment.fhml");

const OFFICE: &str = "process office {
  Tool(take) = take(back). back(thanks). Tool(take)
  Clerk(one, other) = $a. one<a>. $b. other<b>. filed<form>. a<a>. b<b>. Clerk(one, other)
  initial $stamp, ledger. (Clerk(stamp, ledger) | Clerk(ledger, stamp) | Tool(stamp) | Tool(ledger))
}";

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn word(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no text"))
}

fn session_with(script: &str) -> Session {
    let mut session = Session::new();
    session.run(script).unwrap_or_else(|error| panic!("{script}\n{error}"));
    session
}

/// Three agents, each rule on a line of its own. `p` alone assigns, so that no message has two assignments.
fn random_system(rng: &mut Rng) -> String {
    let mut text = "system m {\nvar v = 0\n".to_owned();
    for agent in ["p", "q", "r"] {
        text += &format!("agent {agent} {{\ninitial s0\n");
        for source in [0, 0, 1, 2].map(|state| (state, rng.usize(..3))) {
            let label = one_of(rng, &["a!", "a?", "b!", "b?", "a!", "a?", "work"]);
            let guard = one_of(rng, &["", "", "", " when v = 1", " when v = 0"]);
            let update = if agent == "p" { one_of(rng, &["", " do v := 1", " do v := 0"]) } else { "" };
            text += &format!("s{} -- {label}{guard}{update} --> s{}\n", source.0, source.1 + rng.usize(..2));
        }
        text += "}\n";
    }
    text + "}"
}

/// Random systems, each with the `why` of a deadlock, of a loop or of a run of some length.
fn stories(stream: u64, mut check: impl FnMut(&str, &mut Session, &Value)) {
    for seed in seeds(stream, 100) {
        let rng = &mut Rng::with_seed(seed);
        let model = random_system(rng);
        let long = format!("<{}> true", ["_"; 50].join(" . "));
        let formula =
            one_of(rng, &["[_*] <_> true", "[_*] <_> true", "mu X. [_] X", "[_ . _ . _] false", &long]);
        let mut session = session_with(&model);
        let why = json_in(&mut session, &format!("why m |= {formula}"));
        check(&model, &mut session, &why);
    }
}

/// Each member's state after each row, by the changes alone.
fn added_up(why: &Value) -> Vec<BTreeMap<&str, &str>> {
    let mut members =
        BTreeMap::from_iter(list(&why["initially"]).iter().map(|it| (word(&it["of"]), word(&it["is"]))));
    let after = list(&why["rows"]).iter().map(|row| {
        for change in list(&row["changes"]) {
            assert_ne!(
                members.insert(word(&change["of"]), word(&change["to"])),
                change["to"].as_str(),
                "{why}"
            );
        }
        members.clone()
    });
    after.collect()
}

/// The rules of `agent` in `state`, as their lines have them.
fn rules<'a>(model: &'a str, agent: &str, state: &str) -> Vec<&'a str> {
    let own = model.split(&format!("agent {agent} {{")).nth(1).unwrap().split('}').next().unwrap();
    own.lines().filter(|rule| rule.starts_with(&format!("{state} --"))).collect()
}

#[test]
fn the_changes_add_up_to_the_state() {
    let mut gaps = 0;
    stories(240, |model, _, why| {
        assert_eq!(why["agents"], serde_json::json!(["p", "q", "r"]));
        for (row, members) in list(&why["rows"]).iter().zip(added_up(why)) {
            gaps += usize::from(row["skipped"].is_number());
            let [p, q, r, v] = ["p", "q", "r", "v"].map(|member| members[member]);
            let sum = format!("(p.{p}, q.{q}, r.{r}, v = {v})");
            assert!(
                row["state"].as_str().is_none_or(|state| state.replace('\'', "") == sum.replace('\'', "")),
                "{model}\n{row}\n{sum}"
            );
        }
    });
    assert!(gaps > 0);
}

#[test]
fn the_agents_and_rules_that_are_named_give_the_step() {
    let mut messages = 0;
    stories(241, |model, _, why| {
        let (rows, after) = (list(&why["rows"]), added_up(why));
        for index in (1..rows.len()).filter(|&index| rows[index]["step"].is_object()) {
            let (step, written) = (&rows[index]["step"], list(&rows[index]["rules"]));
            let movers = list(&step["agents"]);
            messages += movers.len() - 1;
            for ((agent, rule), end) in
                movers.iter().zip(written).zip(if movers.len() == 2 { ["!", "?"] } else { [""; 2] })
            {
                let (agent, text) = (word(agent), word(&rule["text"]));
                let line: usize = word(&rule["place"]).rsplit(':').next().unwrap().parse().unwrap();
                assert_eq!(model.lines().nth(line - 1), Some(text));
                assert!(rules(model, agent, after[index - 1][agent]).contains(&text), "{model}\n{step}");
                assert!(text.contains(&format!("-- {}{end} ", word(&step["label"]))), "{model}\n{step}");
                assert!(text.ends_with(after[index][agent]), "{model}\n{step}");
            }
            assert!(written.len() >= movers.len());
        }
    });
    assert!(messages > 50, "{messages}");
}

#[test]
fn an_agent_waits_at_each_of_its_rules_and_a_circle_is_one() {
    let (mut deadlocks, mut circles) = (0, 0);
    stories(242, |model, session, why| {
        let last = json_in(session, &format!("simulate from {}", list(&why["trace"]).len()));
        assert_eq!(why["stuck"].is_array(), last["game"]["over"] == true, "{model}");
        assert_eq!(why["stuck"], last["stuck"]);
        let Some(stuck) = why["stuck"].as_array() else { return };
        let members = added_up(why).pop().unwrap();
        let waits = |agent: &str| {
            stuck.iter().find(|it| it["agent"] == agent).map_or(&[][..], |it| list(&it["waits"]))
        };
        for agent in ["p", "q", "r"] {
            let named = Vec::from_iter(waits(agent).iter().map(|wait| word(&wait["rule"]["text"])));
            assert_eq!(named, rules(model, agent, members[agent]), "{model}");
        }
        let circle = list(&why["circle"]);
        for (agent, next) in circle.iter().zip(circle.iter().cycle().skip(1)) {
            assert!(waits(word(agent)).iter().any(|wait| list(&wait["awaited"]).contains(next)), "{model}");
        }
        (deadlocks, circles) = (deadlocks + 1, circles + usize::from(!circle.is_empty()));
    });
    assert!(deadlocks > 10 && circles > 2, "{deadlocks} {circles}");
}

#[test]
fn every_change_is_on_the_screen_at_every_width() {
    stories(243, |model, session, why| {
        let width = [40, 60, 100][list(&why["trace"]).len() % 3];
        session.set_width(width);
        let mut screen = String::new();
        session.enter("set ascii on; why", |reply| screen += &reply.to_string());
        assert!(screen.is_ascii() && screen.lines().all(|line| line.len() <= width), "{model}\n{screen}");
        for row in list(&why["rows"]).iter().filter(|row| row["step"].is_object()) {
            let start = format!("{}  ", row["number"]);
            let lines = screen.lines().skip_while(|line| !line.trim_start().starts_with(&start));
            let shown = String::from_iter(lines.take(4));
            list(&row["changes"]).iter().for_each(|change| assert_has(&shown, word(&change["to"])));
        }
    });
}

#[test]
fn a_simulation_from_a_run_can_be_undone_saved_and_replayed() {
    let folder = folder_with(&[]);
    let file = folder.path().join("from.fhml").display().to_string();
    for (query, options) in [("shop |= once", ""), ("office |= [_*] <_> true", "tidy")] {
        let mut session = session_with(&format!("{PAYMENT}\n{OFFICE}"));
        let why = json_in(&mut session, &format!("why {query}"));
        assert_eq!(json_in(&mut session, "simulate from 2")["game"]["state"], why["rows"][2]["state"]);
        let game = json_in(&mut session, "undo")["game"].take();
        assert_eq!(game["state"], why["rows"][1]["state"]);
        assert_has(&text_in(&mut session, "simulate from 99"), "there is no step 99");

        json_in(&mut session, &format!("save {file:?} force {options}"));
        let mut replayed = Session::new();
        assert_eq!(json_in(&mut replayed, &format!("replay {file:?}"))["differences"], 0);
        assert_eq!(json_in(&mut replayed, "position")["game"]["members"], game["members"]);
    }
    assert_has(&text("automaton from { initial s; s -- a --> s }; simulate from"), "a --> s");
}

#[test]
fn a_weak_answer_lists_steps_that_the_model_has() {
    let slow =
        "automaton slow { initial s0; s0 -- tau --> s1; s1 -- a --> s2; s2 -- tau --> s3; s3 -- b --> s3 }";
    let mut session =
        session_with(&format!("{slow}; automaton quick {{ initial t; t -- a --> u; u -- c --> u }}"));
    let why = json_in(&mut session, "why quick <~~ slow");
    let steps = list(&why["runs"][1]["rows"]).iter().skip(1);
    let steps = Vec::from_iter(
        steps.map(|row| format!("{} --> {}", word(&row["step"]["label"]), word(&row["state"]))),
    );
    assert_eq!(steps[..2], ["tau --> s1", "a --> s2"]);
    assert_has(&text_in(&mut session, "why"), "tau →          s1");
    assert_has(&text_in(&mut session, "play attacker; move quick: a"), "tau --> s1");
}

#[test]
fn a_long_run_keeps_the_rows_that_matter() {
    let label = |step| match step {
        20 => "close('h)",
        51 => "use('h)",
        _ => "use('a)",
    };
    let rules =
        String::from_iter((0..52).map(|step| format!("s{step} -- {} --> s{};", label(step), step + 1)));
    let query = "why m |= [_*] forall x. [close(x) . _* . use(x)] false";
    let screen = text(&format!("automaton m {{ initial s0; {rules} }}; {query}"));
    ["Attacker picks x = 'h", "close('h) →  s21", "left out"]
        .iter()
        .for_each(|part| assert_has(&screen, part));
}

#[test]
fn a_formula_that_holds_is_exercised() {
    let mut session = session_with(
        "automaton door { initial idle; idle -- hum --> idle; idle -- ask(any p) --> asked(p); asked(p) -- enter(p) --> idle }",
    );
    for formula in [
        "forall p. [_* . ask(p)] mu X. <_> true && [!enter(p)] X",
        "nu Y. [_] Y && forall p. [ask(p)] <enter(p)> true",
        "forall p. [_*] (<enter(p)> true => [_] <hum> true)",
    ] {
        let why = json_in(&mut session, &format!("why door |= {formula}"));
        assert_eq!(why["verdict"], "holds");
        let steps = Vec::from_iter(list(&why["trace"]).iter().map(|step| word(&step["tag"])));
        assert_eq!(steps[..2], ["ask", "enter"], "{formula}");
    }
}

#[test]
fn just_the_conjuncts_that_fail_are_named() {
    let parts = ["<a> true", "[_*] <_> true", "[work] false", "<_* . b> true", "(mu X. [_] X)"]
        .map(|it| it.trim_matches(['(', ')']));
    let mut several = 0;
    for seed in seeds(244, 40) {
        let mut session = session_with(&random_system(&mut Rng::with_seed(seed)));
        let fails = |part: &&&str| json_in(&mut session, &format!("check m |= {part}"))["verdict"] == "fails";
        let failing = Vec::from_iter(parts.iter().filter(fails));
        let why = json_in(&mut session, &format!("why m |= {}", parts.join(" && ")));
        let named = list(&why["failing_conjuncts"]);
        assert_eq!(named.len(), failing.len().saturating_sub(1), "{why}");
        assert!(named.iter().all(|it| failing.contains(&&word(it))), "{why}");
        several += usize::from(named.len() > 1);
    }
    assert!(several > 0);
}

#[test]
fn a_rule_that_nearly_gave_a_step_gives_it_without_its_guard() {
    let model = |guard: &str| {
        format!(
            "automaton safe {{ initial shut('k, 'k); shut(key, old) -- open(any try){guard} --> shut(try, key)
             shut(key, old) -- open(fresh try) when key != old --> shut(try, key)
             shut(key, old) -- knock when key != old --> shut(key, old) }}"
        )
    };
    let guarded = model(" when try != old");
    let why = json_in(&mut session_with(&guarded), "why safe |= <open('k)> true");
    let missed = Vec::from_iter(list(&why["near_misses"]).iter().map(|it| word(&it["text"])));
    assert_eq!(missed, ["open(any try), which needs try != old, but old is 'k and try is 'k"]);
    session_with(&(model("") + "; assert safe |= <open('k)> true"));
    assert_has(&text(&(guarded + "; simulate safe; move open('k)")), "needs try != old");
}

#[test]
fn a_gathered_move_keeps_its_number() {
    let mut session = session_with("process cell { C = put(x). get<x>. C + reset<zero>. C; initial C }");
    let (screen, game) =
        (text_in(&mut session, "simulate cell"), json_in(&mut session, "position")["game"].take());
    assert_eq!(screen.matches("in('put").count(), 1, "{screen}");
    for made in list(&game["moves"]) {
        let (label, number) = (word(&made["step"]["label"]), &made["number"]);
        let name = label.trim_end_matches(')').rsplit(' ').next().unwrap();
        let flat = Vec::from_iter(screen.split_whitespace()).join(" ");
        assert!(
            flat.contains(&format!("{number} {label}")) || flat.contains(&format!("{name} ({number})")),
            "{screen}"
        );
    }
    assert_eq!(json_in(&mut session, "auto")["game"]["last_step"]["label"], "in('put, 'a)");
}

#[test]
fn a_chart_has_a_row_for_each_step_and_it_lights_up() {
    let mut session = session_with(PAYMENT);
    let steps = list(&json_in(&mut session, "why shop |= once")["trace"]).len();
    for frame in 0..=steps {
        let picture = session.scene(fhml::View::Why, Some(frame)).pictures.remove(0);
        assert_eq!(picture.lights, [(format!(r#"[data-row="{frame}"]"#), "here")]);
        assert_has(&picture.svg, &format!(r#"data-row="{frame}""#));
        assert_eq!(picture.svg.matches("lifeline").count(), 2);
    }
    session.run("why shop |= mu X. [_] X").unwrap();
    assert_has(&session.scene(fhml::View::Why, None).pictures[0].svg, r#"class="loop""#);
}

#[test]
fn the_screens_read_as_they_should() {
    let mut session = session_with(&format!("{PAYMENT}\n{OFFICE}"));
    let commands = "
        why shop |= mu X. [_] X
        proof 6
        strategy
        play attacker shop |= once
        auto 6
        log
        why office |= [_*] <_> true
        strategy
        simulate from 1
        auto 3
        why shop hiding {pay, receipt, timeout, lose} ~~ fair_trade
        proof 2
        play attacker
        auto 2
        process two { initial $c. (c<c>. 0 | c(x). 0) }
        why two |= [_*] <_> true
        automaton wide { initial s(0, 0, 0, 0); s(a, b, c, d) -- shift(any e) --> s(e, a, c, d) }
        why wide |= [shift(1) . shift(2)] false";
    insta::assert_snapshot!(transcript(&mut session, commands));
}

#[test]
fn a_circle_of_waiting_goes_through_whoever_holds_the_lock() {
    let ccs = "ccs { S1 = p1.v1.S1; S2 = p2.v2.S2; A = 'p1.'p2.'v2.'v1.A; B = 'p2.'p1.'v1.'v2.B;
        M = (A | B | S1 | S2) \\ {p1, p2, v1, v2}; }";
    let system = "system M {
        agent user(x, y) { initial i; i -- p!(x) --> h; h -- p!(y) --> w; w -- v!(y) --> r; r -- v!(x) --> i }
        agent lock(n) { initial free; free -- p?(n) --> taken; taken -- v?(n) --> free }
        agent A = user(1, 2); agent B = user(2, 1); agent S1 = lock(1); agent S2 = lock(2) }";
    for model in [ccs, system] {
        let why = json_in(&mut Session::new(), &format!("{model}\nwhy M |= [_*] <_> true"));
        assert_eq!(why["circle"], serde_json::json!(["A", "S2", "B", "S1"]));
        assert_eq!(why["stuck"][0]["waits"][0]["awaited"], serde_json::json!(["S2"]));
    }
}

#[test]
fn a_circle_of_waiting_leaves_out_a_bystander() {
    let model = "ccs { L = p.v.L; U = 'p.'p.'v.'v.U; V = 'p.work.'v.V; S = (V | U | L) \\ {p, v}; }";
    let why = json_in(&mut Session::new(), &format!("{model}\nwhy S |= [_*] <_> true"));
    assert_eq!(why["circle"], serde_json::json!(["U", "L"]));
}

#[test]
fn a_lone_agent_that_is_stuck_is_not_shown_as_finished() {
    let screen = text("process g { G = a(x, y). [x = y] b<>. G; initial G }; why g |= [_*] <_> true");
    assert_has(&screen, "deadlock");
    assert!(!screen.contains("→  0"), "{screen}");
}
