//! The commands on a system, and what is said of its mistakes.

use fhml::Session;

use crate::support::{assert_has, folder_with, json_in, run, text, text_in, transcript};
use crate::tab::Tab;

const VAULT: &str = "system vault {
  var opened = 0
  agent mint { initial ready; ready -- cut!(fresh k) --> ready }
  agent door {
    initial empty
    empty   -- cut?(any k)                           --> shut(k)
    shut(k) -- knock(any g) when g = k do opened := 1 --> empty
    shut(k) -- show(k)                               --> shut(k)
  }
}";

fn vault() -> Session {
    let mut session = Session::new();
    json_in(&mut session, VAULT);
    session
}

#[test]
fn mistakes_are_caught_where_they_are_made() {
    let mistakes = "
        system m { agent p { initial s; s -- ping! --> s }; agent q { initial s; s -- pnig? --> s } }
        system m { agent p { initial s; s -- m!(0) --> s }; agent q { initial s; s -- m? --> s } }
        system m { var v = 0; agent p { initial s; s -- m! do v := 0 --> s }; agent q { initial s; s -- m? do v := 1 --> s } }
        system m { var turn = 0; agent p { initial s; s -- a do trun := 1 --> s } }
        system m { agent p { initial s(0); s(x) -- a do x := 1 --> s(x) } }
        system m { agent w(x) { initial s; s -- a do x := 1 --> s }; agent p = w(0) }
        system m { var v = 0; agent w(x, y) { initial s; s -- a do x := 0, y := 1 --> s }; agent p = w(v, v) }
        system m { var v = 0; agent p { initial s; s -- a(any v) --> s } }
        system m { var v = 0; agent p { initial s; s -- a do v = 1 --> s } }
        system m { var v = 0; agent p { initial s; s -- a do v := 1 when v = 0 --> s } }
        system m { agent w(x) { initial s } }
        system m { agent worker(x) { initial s }; agent p = wroker(0) }
        system m { agent w(x) { initial s }; agent p = w(0, 1) }
        system m { agent w(x) { initial s }; agent p = w(flag) }
        system m { agent p { initial s }; agent p { initial s } }
        system m { agent p { s -- a --> s } }
        system m { initial s }
        system m { var v }
        system m { }
        automaton m { initial s; s -- m!(0) --> s }
        automaton m { initial s; s -- m do v := 1 --> s }
        check vault || vault |= true
        check par(vault, vault) |= true
        vault || vault
        automaton both = vault || vault
        compose vault vault
        check vault |= @door.open
        check vault at shut |= true
        check vault at (dor.empty) |= true
        check vault at (door.shut) |= true
        check vault at (door.shut(k)) |= true
        check vault hiding {knock} |= true
        check vault hiding {cat} |= true
        process p { initial 0 }; check p hiding {a} |= true";
    insta::assert_snapshot!(transcript(&mut vault(), mistakes));
}

#[test]
fn tables_tell_a_private_name_from_a_public_one() {
    let commands = "
        states vault hiding {cut} |= <knock> true
        stages vault hiding {cut} |= mu X. @opened = 1 || <_> X
        strategy
        strategy at (door.shut)";
    insta::assert_snapshot!(transcript(&mut vault(), commands));
}

#[test]
fn saved_moves_replay_also_where_two_agents_could_take_them() {
    let script = format!(
        "{VAULT}\nsimulate vault hiding {{cut}}\n1\n1\n2\n\
         system twins {{ agent w() {{ initial s; s -- a --> s; s -- a --> t }}; agent p = w(); agent q = w() }}\n\
         simulate twins\n3\n1\nplay attacker twins |= [by q . by p] false\n1\nsave \"saved.fhml\"\n"
    );
    let folder = folder_with(&[]);
    for (arguments, input) in [(&[][..], &*script), (&["replay", "saved.fhml"], "")] {
        let finished = run(folder.path(), arguments, input);
        assert_eq!(finished.code, 0, "{}{}", finished.stdout, finished.stderr);
    }
}

#[test]
fn the_command_line_hides_in_any_model() {
    let outside = "automaton m { initial s; s -- show(fresh k) --> t(k); t(k) -- show(k) --> t(k); t(k) -- knock(k) --> s }";
    let folder = folder_with(&[("vault.fhml", VAULT), ("outside.fhml", outside)]);
    let code = |arguments: &[&str]| run(folder.path(), arguments, "").code;
    assert_eq!(code(&["check", "vault.fhml", "<tau> [knock] false", "--hiding", "cut"]), 0);
    assert_eq!(code(&["compare", "--weak", "vault.fhml", "outside.fhml", "--hiding", "cut"]), 0);
    assert_eq!(code(&["compare", "--weak", "vault.fhml", "outside.fhml"]), 1);
}

#[test]
fn an_exercise_keeps_what_its_cases_hide() {
    let mut session = vault();
    let sheet = r#"exercise e "Tell them apart." { holds on vault; fails on vault hiding {cut} }"#;
    json_in(&mut session, sheet);
    let right = json_in(&mut session, "answer e: <cut> true");
    assert_eq!(
        (&right["result"], &json_in(&mut session, "answer e: true")["result"]),
        (&"right".into(), &"wrong".into())
    );
}

#[test]
fn a_limit_says_what_made_a_system_large() {
    let limited = |agents: &str| {
        text(&format!("set max-positions 200\nsystem m {{\n{agents}\n}}\ncheck m |= [_*] <_> true"))
    };
    let copies = String::from_iter((0..9).map(|index| format!("agent p{index} = w(); ")));
    assert_has(
        &limited(&format!("agent w() {{ initial s; s -- a --> t; t -- a --> s }}; {copies}")),
        "its 9 agents multiply",
    );
    let store = |binder| {
        format!(
            "agent idle {{ initial s }}; agent store {{ initial s(0, 1, 2, 3, 4, 5, 6, 7, 8)\n\
            s(a, b, c, d, e, f, g, h, i) -- put({binder} x) --> s(x, a, b, c, d, e, f, g, h)\n\
            s(a, b, c, d, e, f, g, h, i) -- get(i) --> s(b, a, c, d, e, f, g, h, a) }}"
        )
    };
    assert_has(&limited(&store("any")), "In `store`, the input `put(any x)` on line 4 can be any constant");
    assert_has(&limited(&store("new")), "the agent `store` alone has at least");
}

#[test]
fn a_picture_has_each_agent_or_else_the_product() {
    let folder = folder_with(&[]);
    let script = format!(
        "{VAULT}\nsimulate vault hiding {{cut}}\n1\ndraw vault \"a.svg\"\ndraw vault \"b.svg\" product\n"
    );
    assert_eq!(run(folder.path(), &[], &script).code, 0);
    let current = |file| {
        let svg = std::fs::read_to_string(folder.path().join(file)).unwrap();
        let svg = roxmltree::Document::parse(&svg).unwrap();
        let marked = svg.descendants().filter(|node| node.attribute("class") == Some("node current"));
        Vec::from_iter(marked.map(|node| String::from_iter(node.children().filter_map(|it| it.text()))))
    };
    assert_eq!(current("a.svg"), ["ready", "shut(k)"]);
    assert_eq!(current("b.svg"), ["ready, shut(k)"]);
}

#[test]
fn edit_gives_the_text_as_it_was_typed() {
    assert_has(&text_in(&mut vault(), "edit vault"), "empty   -- cut?(any k)    ");
}

#[test]
fn the_word_system_is_still_a_move() {
    let script = "automaton m { initial s; s -- system --> t; t -- system(0) --> u }\nsimulate m\nsystem\nsystem(0)\nposition";
    assert_eq!(json_in(&mut Session::new(), script)["game"]["state"], "u");
    assert_has(&text("system\nlist"), "`help system` has an example");
}

#[test]
fn the_page_lights_each_agents_state_and_rule() {
    let mut tab = Tab::with(&[]);
    tab.enter(&format!("{VAULT}; simulate vault hiding {{cut}}; move 1"));
    let picture = &tab.scene("model")["pictures"][0];
    let lit = |light: &str| {
        let lights = picture["lights"].as_array().unwrap().iter().filter(|it| it[1] == light);
        Vec::from_iter(lights.map(|it| it[0].as_str().unwrap()))
    };
    assert_eq!(picture["title"], "vault");
    assert_eq!(lit("here"), [r#"[data-state="0"]"#, r#"[data-state="2"]"#]);
    assert_eq!(lit("step"), [r#"[data-from="0"][data-to="0"]"#, r#"[data-from="1"][data-to="2"]"#]);
}
