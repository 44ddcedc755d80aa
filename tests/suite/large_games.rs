//! What only happens once a game is large: sampled strategies, a second thread, and positions too wide to pack into
//! a word.

use std::fmt::Write;

use serde_json::{Value, json};

use crate::support::json_in;

/// A pool of sessions, with a state for each set of registers in use.
fn pool(registers: u32) -> String {
    let mut text = "fra pool {\n initial q0\n".to_owned();
    for state in 0..1u32 << registers {
        let is_used = |register: &u32| state >> (register - 1) & 1 == 1;
        let used: Vec<_> = (1..=registers).filter(is_used).map(|register| register.to_string()).collect();
        writeln!(text, "state q{state} {{{}}}", used.join(", ")).unwrap();
        for register in 1..=registers {
            let other = state ^ 1 << (register - 1);
            if is_used(&register) {
                writeln!(text, "q{state} -- use, {register} --> q{state}").unwrap();
                writeln!(text, "q{state} -- stop, {register} --> q{other}").unwrap();
            } else {
                writeln!(text, "q{state} -- start, {register}^ --> q{other}").unwrap();
            }
        }
    }
    text + "}\n"
}

#[test]
fn a_sampled_strategy_claims_no_more_than_it_has_seen() {
    let session = &mut fhml::Session::new();
    let query = "check pool |= nu X. [_] X && forall x. [start(x)] nu A. mu B. nu C.
        [use(x)] A && [stop(x)] B && forall y. [start(y)] C && [use(y)] (x = y || C) && [stop(y)] (x = y || C)";
    let strategy = json_in(session, &format!("{}{query}\nstrategy", pool(10)));
    assert_eq!(strategy["complete"], false);
    let rules = strategy["rules"].as_array().unwrap().iter();
    let mut rules: Vec<_> =
        rules.map(|rule| json!([rule["within"], rule["when"], rule["do"]]).to_string()).collect();
    rules.sort();
    assert_eq!(
        rules,
        [
            r#"["[stop(y)] (x = y || C)","x != y","claim `C`"]"#,
            r#"["[stop(y)] (x = y || C)","x = y","claim `x = y`"]"#,
            r#"["[use(y)] (x = y || C)","x != y","claim `C`"]"#,
            r#"["[use(y)] (x = y || C)","x = y","claim `x = y`"]"#,
        ]
    );
}

/// Up to eight variables may be packed; from four on, some of their values are too large for that.
#[test]
fn many_variables_are_told_apart() {
    for count in [3, 5, 8, 9, 12] {
        let variables: Vec<_> = (0..count).map(|index| format!("x{index}")).collect();
        let (all, rest) = (variables.join(", "), variables[1..].join(", "));
        let session = &mut fhml::Session::new();
        let model = format!(
            "automaton ring {{ initial empty
               empty -- fill({}) --> full({all})
               full({all}) -- show(x0) --> full({rest}, x0) }}",
            variables.iter().map(|variable| format!("fresh {variable}")).collect::<Vec<_>>().join(", ")
        );
        session.run(&model).unwrap();
        let mut shows = |order: &[String]| {
            let steps: Vec<_> = order.iter().map(|variable| format!("show({variable})")).collect();
            let query = format!("check ring |= exists {all}. <fill({all})> nu X. <{}> X", steps.join(" . "));
            session.run(&query).unwrap()[0].holds().unwrap()
        };
        assert!(shows(&variables), "{count}");
        let mut swapped = variables.clone();
        swapped.swap(count - 2, count - 1);
        assert!(!shows(&swapped), "{count}");
    }
}

/// The table reads ahead only past 65,536 positions.
#[test]
fn a_failure_at_the_far_end_of_a_large_game_is_found() {
    let session = &mut fhml::Session::new();
    session.run(&pool(11)).unwrap();
    let at_most = |sessions: usize| {
        let starts = vec!["start"; sessions - 1].join(" . ");
        format!(
            "check pool |= forall x, y. [_* . start(x) . use* . start(y) . _* . use(x) . use(y) . {starts}] false"
        )
    };
    let holding = json_in(session, &at_most(11));
    assert_eq!(holding["verdict"], "holds");
    assert!(holding["positions"].as_u64().unwrap() > 65_536, "{holding}");
    assert_eq!(json_in(session, &at_most(10))["verdict"], "fails");
}

struct Threads(usize);

impl fhml::Host for Threads {
    fn threads(&self) -> usize {
        self.0
    }
}

/// Each is wide enough for the second thread to number positions, and a process for it to draft steps too.
#[test]
fn no_answer_depends_on_the_number_of_threads() {
    let seats: Vec<_> = (0..8).map(|seat| format!("F(f{seat}) | P(f{seat}, f{})", (seat + 1) % 8)).collect();
    let philosophers = format!(
        "process m {{ F(u) = u(r). r(z). F(u)
           P(l, r) = $a. l<a>. $b. r<b>. eat<eat>. a<a>. b<b>. P(l, r)
           initial $f0, f1, f2, f3, f4, f5, f6, f7. ({}) }}
         check m |= [_*] (<_*> <out> true || [_] false || [_*] [out] false)
         check m |= [_*] mu X. [!out] X && <_> true",
        seats.join(" | ")
    );
    let buffer = "process m { Cell(i, o) = i(x). o<x>. Cell(i, o)
          initial $m1, m2, m3, m4, m5, m6. (Cell(a, m1) | Cell(m1, m2) | Cell(m2, m3) | Cell(m3, m4)
            | Cell(m4, m5) | Cell(m5, m6) | Cell(m6, b)) }
        check m |= [_*] <_> true
        check m |= [_*] <tau* . in> true";
    let sessions = pool(11)
        + "check pool |= forall x, y. [_* . start(x) . use* . start(y) . _* . use(x) . use(y) . start . start . start
             . start . start . start . start . start . start] false";
    for script in [&philosophers, buffer, &sessions] {
        let [one, two] = [1, 2].map(|threads| {
            let script = format!("{script}\nstats\nwhy\nplay\nhint");
            let replies = fhml::Session::with_host(Threads(threads)).run(&script).unwrap();
            Vec::from_iter(replies.iter().map(|reply| reply.json().to_owned()))
        });
        assert_eq!(one, two);
        let positions =
            one.iter().filter_map(|json| serde_json::from_str::<Value>(json).unwrap()["positions"].as_u64());
        assert!(positions.max() > Some(20_000), "{script}");
    }
}

#[test]
fn a_recorded_run_costs_a_few_positions_for_each_event() {
    let events = (0..900).map(|index| format!("{}(h{})", ["open", "use", "close"][index % 3], index / 3));
    let rules =
        events.enumerate().map(|(index, event)| format!("{index} -- \"{event}\" --> {}\n", index + 1));
    let mut session = fhml::Session::new();
    session
        .run(&format!("automaton m {{ labels aldebaran\n initial 0\n{} }}", String::from_iter(rules)))
        .unwrap();
    for start in
        ["forall h. [_* . close(h)", "[_*] forall h. [close(h)", "[_*] forall h: Handle. [_* . close(h)"]
    {
        let replies = session.run(&format!("stats m |= {start} . (!open(h))* . use(h)] false")).unwrap();
        let stats: serde_json::Value = serde_json::from_str(replies[0].json()).unwrap();
        assert!(stats["verdict"] == "holds" && stats["positions"].as_u64().unwrap() < 4 * 900, "{stats}");
    }
}
