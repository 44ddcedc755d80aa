//! A drawn game, read back as a student would read it, proves the verdict.

use petgraph::algo::has_path_connecting;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};
use tempfile::TempDir;

/// Each player is the parity of the ranks that favour them: 0 for Defender.
struct Position {
    owner: Option<u32>,
    winner: u32,
    rank: u32,
}

/// An edge is `true` if it is bold.
fn read(dot: &str) -> (DiGraph<Position, bool>, NodeIndex) {
    let (mut graph, mut root) = (DiGraph::new(), None);
    let number =
        |text: &str| text.split(|c: char| !c.is_ascii_digit()).next().unwrap().parse::<u32>().unwrap();
    for line in dot.lines().map(str::trim) {
        if let Some(target) = line.strip_prefix("entry -> n") {
            root = Some(number(target).into());
        } else if let Some((source, target)) = line.strip_prefix('n').and_then(|it| it.split_once(" -> n")) {
            graph.add_edge(number(source).into(), number(target).into(), line.contains("penwidth"));
        } else if line.contains("fillcolor") {
            graph.add_node(Position {
                owner: (!line.contains("rounded")).then_some(u32::from(!line.contains("hexagon"))),
                winner: u32::from(line.contains("#F7D68F")),
                rank: line.split_once("\"rank ").map_or(0, |(_, rank)| number(rank)),
            });
        }
    }
    (graph, root.unwrap())
}

fn assert_colours_are_won(graph: &DiGraph<Position, bool>, dot: &str) {
    let chooses = |at: NodeIndex| graph[at].owner == Some(graph[at].winner);
    for at in graph.node_indices() {
        let Position { winner, rank, .. } = graph[at];
        let bold = graph.edges(at).filter(|edge| *edge.weight()).count();
        assert_eq!(bold, usize::from(chooses(at)), "{at:?} in {dot}");
        let no_higher = EdgeFiltered::from_fn(graph, |edge| {
            (*edge.weight() || !chooses(edge.source())) && graph[edge.source()].rank <= rank
        });
        for edge in graph.edges(at).filter(|edge| *edge.weight() || !chooses(at)) {
            assert_eq!(graph[edge.target()].winner, winner, "{at:?} leaves its colour in {dot}");
            let tops_a_loop = has_path_connecting(&no_higher, edge.target(), at, None);
            assert!(!tops_a_loop || rank % 2 == winner, "{at:?} is on a losing loop in {dot}");
        }
    }
}

#[test]
fn the_bold_edges_win_every_play_for_the_colour_shown() {
    let folder = TempDir::new().unwrap();
    let (file, mut session) = (folder.path().join("game.dot"), fhml::Session::new());
    let cases = concat!(include_str!("../cases/paper.fhml"), include_str!("../cases/random.fhml"));
    let (mut script, mut whole, mut folded) = (String::new(), 0, 0);
    for (index, line) in cases.lines().enumerate() {
        script.extend([line, "\n"]);
        // One case in five is enough.
        if !line.starts_with("assert") || index % 5 != 0 {
            continue;
        }
        let holds = session.run(&std::mem::take(&mut script)).unwrap().pop().unwrap().holds().unwrap();
        for what in ["game", "strategy"] {
            session.run(&format!("draw {what} {file:?} bare")).unwrap();
            let dot = std::fs::read_to_string(&file).unwrap();
            if !dot.contains("dashed") {
                let (graph, root) = read(&dot);
                assert_eq!(graph[root].winner, u32::from(!holds), "{line}");
                assert_colours_are_won(&graph, &dot);
                (whole, folded) = (whole + 1, folded + usize::from(dot.contains("folded")));
            }
        }
    }
    assert!(whole > 100 && folded > 10, "{whole} whole pictures, {folded} with folds");
}
