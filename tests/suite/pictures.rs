//! `draw`, from the statement to the file.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::support::run;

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
    let folder = TempDir::new().unwrap();
    let finished = run(folder.path(), &[], &format!("{script}\ndraw {what} \"p.{ending}\"\n"));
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
fn the_picture_in_the_docs_is_what_is_drawn() {
    let drawn = draw(include_str!("../../sessions/welcome.fhml"), "why", "svg");
    let kept = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/why.svg")).unwrap();
    assert_eq!(drawn.file, kept, "run: fhml sessions/welcome.fhml -e 'draw why \"docs/why.svg\"'");
}

#[test]
fn a_model_has_the_papers_notation_in_each_format() {
    let texts = draw(PAPER, "sessions", "svg").svg_texts();
    assert_eq!(texts, ["S, 1⊛", "U, 1", "T, 1", "q0", "q1 {1}", "sessions", "⊛ globally fresh"]);
    assert!(draw(PAPER, "second", "dot").file.contains("n1 -> n1 [label=\" 1• \\l\"]"));
    assert!(draw(PAPER, "sessions", "tex").file.contains(r"{S, 1$^\circledast$}"));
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
    assert!(drawn.file.contains("Why this holds: sessions |= sut"));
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
        assert_eq!(drawn.svg_texts().pop().unwrap(), format!("Cut {cut}."));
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
    assert_eq!(current(&ended), ["q1('a)   x = 'a, y = 'a"]);
}

#[test]
fn a_users_tags_and_states_stay_text() {
    let script = r#"automaton m { initial "<b>"; "<b>" -- "\\def&$%" --> "<b>" }; check m |= <_> true"#;
    for what in ["m", "game", "why"] {
        let texts = draw(script, what, "svg").svg_texts();
        assert!([r#""<b>""#, r#""\\def&$%""#].iter().all(|wanted| texts.iter().any(|text| text == wanted)));
        assert!(draw(script, what, "dot").file.contains(r#"\"\\\\def&amp;$%\""#));
        assert!(draw(script, what, "tex").file.contains(r"\symbol{92}def\symbol{38}\symbol{36}\symbol{37}"));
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
