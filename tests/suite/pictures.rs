//! `draw`, from the statement to the file.

use std::fs;

use tempfile::TempDir;

use crate::support::{json_in, run};

const PAPER: &str = include_str!("../cases/paper.fhml");
const KEYSTORE: &str = include_str!("../../sessions/keystore.fhml");
const LEAK: &str = include_str!("../../sessions/leak.fhml");
const DEFENDER: &str = "#BBE1F6";
const ATTACKER: &str = "#F7D68F";

struct Drawn {
    /// What `draw` printed.
    remark: String,
    file: String,
}

/// A node of a DOT file.
struct Node {
    rows: Vec<String>,
    attributes: String,
}

#[track_caller]
fn draw(script: &str, what: &str, ending: &str) -> Drawn {
    draw_with(script, what, ending, "")
}

#[track_caller]
fn draw_with(script: &str, what: &str, ending: &str, options: &str) -> Drawn {
    let folder = TempDir::new().unwrap();
    let finished = run(folder.path(), &[], &format!("{script}\ndraw {what} \"p.{ending}\" {options}\n"));
    assert_eq!(finished.code, 0, "{}", finished.stderr);
    let file = fs::read_to_string(folder.path().join(format!("p.{ending}"))).unwrap();
    Drawn { remark: finished.stdout.lines().last().unwrap().to_owned(), file }
}

impl Drawn {
    fn svg_texts(&self) -> Vec<String> {
        let document = roxmltree::Document::parse(&self.file).unwrap();
        let texts = document.descendants().filter(|node| node.has_tag_name("text"));
        texts.map(|node| node.text().unwrap().to_owned()).collect()
    }

    fn says(&self, wanted: &str) -> bool {
        self.svg_texts().join(" ").contains(wanted)
    }

    /// The size of the text, which is the same all over, on a slide of 960 by 480 points.
    fn points(&self) -> f64 {
        assert_eq!(self.file.matches("font-size").count(), 1);
        let document = roxmltree::Document::parse(&self.file).unwrap();
        let number = |name| document.root_element().attribute(name).unwrap().parse::<f64>().unwrap();
        number("font-size") * (960.0 / number("width")).min(480.0 / number("height"))
    }

    /// Each group of the class, as the values of its `attributes`.
    fn groups(&self, class: &str, attributes: &[&str]) -> Vec<String> {
        let document = roxmltree::Document::parse(&self.file).unwrap();
        let groups = document.descendants().filter(|node| {
            node.attribute("class").is_some_and(|classes| classes.split(' ').any(|it| it == class))
        });
        groups.map(|node| attributes.iter().filter_map(|&name| node.attribute(name)).collect()).collect()
    }

    fn dot_nodes(&self) -> Vec<Node> {
        let lines = self.file.lines().filter(|line| line.starts_with("    n") && line.contains("shape="));
        let node = |line: &str| {
            let (label, attributes) = line.split_once("[label=\"").unwrap().1.split_once("\\n\", ").unwrap();
            Node {
                rows: label.split("\\n\" + \"").map(str::to_owned).collect(),
                attributes: attributes.into(),
            }
        };
        lines.map(node).collect()
    }
}

/// A model with a chain of `length` steps.
fn chain(length: usize) -> String {
    let rules = String::from_iter((0..length).map(|at| format!("s{at} -- go(_) --> s{}\n", at + 1)));
    format!("automaton chain {{\ninitial s0\n{rules}}}\n")
}

#[test]
fn the_pictures_in_the_docs_are_what_is_drawn() {
    let all = concat!(include_str!("../../sessions/all.fhml"), "check second |= all");
    for (what, script) in [("why", include_str!("../../sessions/welcome.fhml")), ("game", all)] {
        let (drawn, path) =
            (draw(script, what, "svg"), format!("{}/docs/{what}.svg", env!("CARGO_MANIFEST_DIR")));
        if std::env::var_os("FHML_UPDATE_DOCS").is_some() {
            fs::write(&path, &drawn.file).unwrap();
        }
        assert!(fs::read_to_string(&path).unwrap() == drawn.file, "FHML_UPDATE_DOCS=1 redraws {path}");
    }
}

#[test]
fn the_lectures_pictures_can_be_read_on_a_slide() {
    let folder = TempDir::new().unwrap();
    let finished = run(folder.path(), &[], include_str!("../../sessions/lecture.fhml"));
    assert_eq!(finished.code, 0, "{}", finished.stderr);
    for name in ["all-question", "all-answer", "path", "sut-question", "sut-answer"] {
        let file = fs::read_to_string(folder.path().join(format!("{name}.svg"))).unwrap();
        assert!(Drawn { remark: String::new(), file }.points() >= 10.0, "{name}");
    }
}

#[test]
fn a_model_has_the_papers_notation_in_each_format() {
    let texts = draw(PAPER, "sessions", "svg").svg_texts();
    assert_eq!(texts, ["S, 1⊛", "U, 1", "T, 1", "q0", "q1 {1}", "⊛ globally fresh", "sessions"]);
    assert!(draw(PAPER, "second", "dot").file.contains("n1 -> n1 [label=\" 1• \\l\"]"));
    assert!(draw(PAPER, "sessions", "tex").file.contains(r"{$S,1^\circledast$}"));
}

#[test]
fn a_game_shows_owners_winners_and_the_strategy() {
    let script = format!("{PAPER}check sessions |= [S] (<T> true && <S> true) || exists x. <U(x)> true");
    insta::assert_snapshot!(draw(&script, "game", "dot").file);
    let texts = draw(&script, "game", "svg").svg_texts();
    for key in ["Defender chooses", "Attacker chooses", "Defender wins", "Attacker wins", "strategy"] {
        assert!(texts.iter().any(|text| text == key), "{key}");
    }
}

#[test]
fn a_strategy_stays_where_its_player_wins() {
    for (query, colour) in [("second |= all", ATTACKER), ("sessions |= sut", DEFENDER)] {
        let nodes = |what| draw(&format!("{PAPER}check {query}"), what, "dot").dot_nodes();
        let strategy = nodes("strategy");
        assert!((2..nodes("game").len()).contains(&strategy.len()));
        assert!(strategy.iter().all(|node| node.attributes.contains(colour)));
    }
}

#[test]
fn positions_that_differ_only_in_their_history_read_differently() {
    let queries = ["store |= revoked", "first |= [_*] !two_seen", "second |= exists x. [_] [_] #x"];
    for query in queries {
        let nodes = draw(&format!("{PAPER}{KEYSTORE}check {query}"), "game", "dot").dot_nodes();
        assert!(nodes.len() > 3);
        for (index, node) in nodes.iter().enumerate() {
            assert!(nodes[..index].iter().all(|other| other.rows != node.rows), "{query}: {:?}", node.rows);
        }
    }
}

#[test]
fn the_loop_of_an_endless_play_is_closed() {
    let drawn = draw(&format!("{PAPER}check sessions |= sut"), "why", "dot");
    assert!(
        drawn.file.contains("n0 -> n1 [label=\" S('a) ") && drawn.file.contains("n1 -> n0 [label=\" T('a) ")
    );
    assert!(drawn.file.contains("Why this holds: sessions ⊨ sut"));
}

#[test]
fn a_process_is_drawn_as_terms_with_the_channel_of_each_tau() {
    for what in ["careful", "game"] {
        let texts = draw(&format!("{LEAK}check careful |= <tau> true"), what, "svg").svg_texts().join("\n");
        assert!(texts.contains("$ask. (Vault(ask) |") && texts.contains("tau on ask"), "{texts}");
    }
}

#[test]
fn what_is_too_large_is_cut_and_says_so() {
    let script = chain(500) + "check chain |= [_*] <_> true";
    let cuts = [
        ("chain", "to the 10 states nearest the initial one, of 501"),
        ("game", "to the 14 positions nearest the root"),
        ("strategy", "to the 14 positions nearest the root"),
        ("why", "to the steps near the start, any loop and the end"),
    ];
    for (what, cut) in cuts {
        let drawn = draw(&script, what, "svg");
        assert_eq!(drawn.remark, format!("wrote p.svg (cut {cut})"));
        assert!(draw_with(&script, what, "svg", "bare").says(&format!("Cut {cut}.")));
    }
}

#[test]
fn during_a_play_the_picture_shows_where_it_stands() {
    let current = |drawn: &Drawn| {
        let nodes = drawn.dot_nodes().into_iter().filter(|node| node.attributes.contains("penwidth"));
        Vec::from_iter(nodes.map(|node| node.rows[0].clone()))
    };
    let script = chain(500) + "play attacker chain |= [_*] <_> true; auto 100";
    let (game, model) = (draw(&script, "game", "dot"), draw(&script, "chain", "dot"));
    assert!(
        game.remark.contains("nearest the current one") && model.remark.contains("nearest the current one")
    );
    assert_eq!(current(&game), current(&model));
    assert!(current(&game).len() == 1 && game.dot_nodes().iter().all(|node| node.rows[0] != "s0"));

    // A small game stays whole, also when the play is over.
    let whole = draw(&format!("{PAPER}check second |= all"), "game", "dot");
    let ended = draw(&format!("{PAPER}play attacker second |= all; auto 100"), "game", "dot");
    assert_eq!((&ended.remark, current(&whole).len()), (&whole.remark, 0));
    assert_eq!(current(&ended), ["q1('a)"]);
}

#[test]
fn a_users_tags_and_states_stay_text() {
    let script = r#"automaton m { initial "<b>"; "<b>" -- "\\def&$%" --> "<b>" }; check m |= <_> true"#;
    for what in ["m", "game", "why"] {
        let texts = draw(script, what, "svg").svg_texts();
        assert!([r#""<b>""#, r#""\\def&$%""#].iter().all(|wanted| texts.iter().any(|text| text == wanted)));
        assert!(draw(script, what, "dot").file.contains(r#"\"\\\\def&amp;$%\""#));
        assert!(draw(script, what, "tex").file.contains(r"\symbol{92}def\&\symbol{36}\%"));
    }
}

#[test]
fn a_picture_that_cannot_be_drawn_is_refused_and_leaves_no_file() {
    let faults = [
        ("draw m \"m.png\"", "end it in `.svg`"),
        ("draw n \"m.svg\"", "no model"),
        ("draw game \"m.svg\"", "no query yet"),
        ("draw m \"lost/m.svg\"", "its folder does not exist"),
    ];
    for (statement, complaint) in faults {
        let folder = TempDir::new().unwrap();
        let finished = run(folder.path(), &[], &format!("automaton m {{ initial s }}\n{statement}"));
        assert!(finished.code == 2 && finished.stderr.contains(complaint), "{}", finished.stderr);
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
}

#[test]
fn all_draws_everything() {
    let script = chain(60) + "check chain |= [_*] <_> true";
    for (what, nodes) in [("chain", 61), ("why", 61), ("game", 243)] {
        let drawn = draw_with(&script, what, "svg", "all");
        assert_eq!(drawn.groups("node", &[]).len(), nodes, "{what}");
        assert!(!drawn.remark.contains("cut") && !drawn.says("Cut") && drawn.groups("cut", &[]).is_empty());
    }
    let rules = String::from_iter((0..9).map(|tag| format!("s -- tag{tag} --> t\n")));
    let long = "very_".repeat(20) + "long";
    let script = format!("automaton m {{ initial s\n{rules} t -- {long} --> s }}");
    let (short, whole) = (draw(&script, "m", "svg"), draw_with(&script, "m", "svg", "all"));
    assert!(short.says("and 4 more") && short.says("… marks text that is cut short"));
    assert!(whole.says("tag8") && whole.svg_texts().concat().contains(&long) && !whole.says("…"));
}

#[test]
fn forced_moves_are_folded_and_marked() {
    let script = format!("{PAPER}check second |= all");
    let (folded, whole) =
        (draw_with(&script, "game", "svg", "bare"), draw_with(&script, "game", "svg", "all"));
    assert_eq!(folded.remark, "wrote p.svg (21 positions of the game as played, 9 of them folded)");
    assert_eq!([&folded, &whole].map(|drawn| drawn.groups("node", &[]).len()), [12, 21]);
    assert!(folded.says("» a forced move, folded") && !whole.says("»"));
    // What decides the game is still there: the test that fails, the ranks, and the whole formula.
    for wanted in [
        "x='a, y='a x ≠ y",
        "[y] φ₃ no step",
        "rank 0",
        "φ₁ = X ∧ (νY. φ₂)",
        "φ₂ = ∀y. [y] φ₃",
        "φ₃ = Y ∧ x ≠ y",
    ] {
        assert!(folded.says(wanted), "{wanted}");
    }
}

#[test]
fn every_fixpoint_shows_its_rank() {
    let ranks = |query: &str| {
        let nodes = draw(&format!("{PAPER}check {query}"), "game", "dot").dot_nodes();
        let ranked = nodes.into_iter().filter(|node| node.rows.iter().any(|row| row.starts_with("rank")));
        Vec::from_iter(ranked.map(|node| node.rows[node.rows.len() - 2..].join(", ")))
    };
    assert_eq!(ranks("sessions |= sut"), ["νX. Иs. φ₁, rank 2", "μY. φ₂, rank 1"]);
    assert_eq!(ranks("loop |= <a*> false"), ["μR » false ∨ ⟨a⟩ R, rank 1"]);
}

#[test]
fn a_variable_has_one_name_throughout() {
    let script = format!("{PAPER}formula is(y) = exists x. x = y\ncheck second |= forall x. !is(x)");
    let drawn = draw(&script, "game", "svg");
    assert!(
        drawn.says("∀x2. x2 ≠ x") && drawn.says("Negations are pushed inwards"),
        "{:?}",
        drawn.svg_texts()
    );
}

#[test]
fn unsolved_gives_nothing_away() {
    for (what, ending) in
        ["game", "strategy", "why"].into_iter().flat_map(|it| ["svg", "dot", "tex"].map(|to| (it, to)))
    {
        let file = draw_with(&format!("{PAPER}check second |= all"), what, ending, "unsolved").file;
        for spoiler in [&DEFENDER[1..], &ATTACKER[1..], "wins", "fails", "loses", "strategy", "penwidth"] {
            assert!(!file.contains(spoiler), "{what}.{ending} has {spoiler}");
        }
    }
}

#[test]
fn bare_has_no_title_and_no_legend() {
    let script = format!("{PAPER}check sessions |= sut");
    let (full, bare) = (draw(&script, "game", "svg"), draw_with(&script, "game", "svg", "bare"));
    for caption in ["The game for", "Defender", "highest rank"] {
        assert!(full.says(caption) && !bare.file.contains(caption), "{caption}");
    }
}

#[test]
fn the_papers_games_can_be_read_on_a_slide() {
    for query in ["second |= all", "sessions |= sut", "third |= path"] {
        let drawn = draw_with(&format!("{PAPER}check {query}"), "game", "svg", "bare");
        assert!(drawn.points() >= 10.0 && !drawn.says("Cut"), "{query}: {} points", drawn.points());
    }
    assert!(draw_with(KEYSTORE, "store", "svg", "bare").points() >= 10.0);
}

#[test]
fn a_rule_shows_only_the_variables_that_change() {
    let script = "automaton m { initial s('k, 'v)
        s(key, value) -- put(any new_value) when new_value != key --> t(key, new_value)
        t(key, value) -- a --> u(key, value); u(key, value) -- b --> w(value, key); w(k, v) -- c --> s(k, v) }";
    let drawn = draw(script, "m", "svg");
    for wanted in ["when new_value ≠ key value := new_value", "b k := value, v := key", "t(key, value)"] {
        assert!(drawn.says(wanted), "{wanted}");
    }
    let alike = draw(&script.replace("(k, v)", "(key, value)"), "m", "svg");
    assert!(alike.says("Every state holds key, value.") && !alike.says("t(key, value)"));
}

#[test]
fn a_page_can_find_states_and_steps() {
    let script = format!("{PAPER}simulate sessions; move 1");
    let step = &json_in(&mut fhml::Session::new(), &script)["game"]["last_step"];
    let ([from, to], drawn) =
        (["from", "to"].map(|end| step[end].to_string()), draw(&script, "sessions", "svg"));
    assert_eq!(drawn.groups("node", &["data-state"]), [from.as_str(), &to]);
    assert_eq!(drawn.groups("current", &["data-state"])[0], to);
    assert_eq!(drawn.groups("edge", &["data-from", "data-to"])[0], from + &to);
}

#[test]
fn a_users_own_graph_or_document_needs_force() {
    for (file, own) in [("m.dot", "digraph { a -> b [label=go] }"), ("m.tex", r"\begin{document}")] {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join(file);
        let draw = |option| {
            run(folder.path(), &[], &format!("automaton m {{ initial s }}\ndraw m {file:?} {option}"))
        };
        fs::write(&path, own).unwrap();
        let refused = draw("bare");
        assert!(refused.code == 2 && refused.stderr.contains("bare force"), "{}", refused.stderr);
        assert_eq!(fs::read_to_string(&path).unwrap(), own);
        assert_eq!([draw("force").code, draw("").code], [0, 0]);
    }
}
