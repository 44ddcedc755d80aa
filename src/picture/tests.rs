use graphlay::{Point, Rect};
use petgraph::graph::{DiGraph, NodeIndex};

use super::layout::Layout;
use super::outline::Piece;
use super::*;

const HOSTILE: [&str; 6] = [
    r#"say "hi" \ 100% $x$ \N"#,
    "</text><script>&amp; ]]>",
    r"\input{x} ^^M ~_#",
    "a\u{7} \0\r\n\u{ffff}",
    "café naïve Åß ç 名前 🎉",
    "1⊛ 1• → ⊨ ⊭ … μ ν И ⟨⟩ ∧ ≠ ⋀ 'a [_*] | \\",
];

fn lines(text: &str) -> Vec<String> {
    text.split(';').map(str::to_owned).collect()
}

fn state(lines: Vec<String>) -> Node {
    Node { lines, shape: Shape::State, winner: None, is_current: false, is_cut: false }
}

fn model(title: &str, states: &[&str], edges: &[(u32, &str, u32)]) -> Picture {
    let mut graph = DiGraph::new();
    for name in states {
        graph.add_node(state(lines(name)));
    }
    for &(from, label, to) in edges {
        graph.add_edge(
            from.into(),
            to.into(),
            Edge { lines: lines(label), notes: Vec::new(), is_bold: false },
        );
    }
    Picture {
        title: title.to_owned(),
        graph,
        root: NodeIndex::new(0),
        flow: Flow::Across,
        notes: Vec::new(),
        cut: None,
    }
}

fn sessions() -> Picture {
    model("sessions", &["q0", "q1 {1}"], &[(0, "S, 1⊛", 1), (1, "U, 1", 1), (1, "T, 1", 0)])
}

/// Has `text` in every place that takes text.
fn tagged(text: &str) -> Picture {
    let mut picture = model(text, &["", ""], &[(0, "", 1), (1, "", 1)]);
    picture.graph.node_weights_mut().for_each(|node| node.lines = vec![text.to_owned()]);
    picture.graph.edge_weights_mut().for_each(|edge| edge.lines = vec![text.to_owned()]);
    picture.notes.push(text.to_owned());
    picture
}

fn random(seed: u64, nodes: u32, edges: u32) -> Picture {
    let mut rng = fastrand::Rng::with_seed(seed);
    let text = |rng: &mut fastrand::Rng| (0..rng.u8(..3)).map(|_| "x".repeat(rng.usize(1..30))).collect();
    let mut picture = model("random", &[], &[]);
    picture.flow = if rng.bool() { Flow::Across } else { Flow::Down };
    for _ in 0..nodes {
        let shape = [Shape::State, Shape::Defender, Shape::Attacker, Shape::Forced][rng.usize(..4)];
        picture.graph.add_node(Node { shape, ..state(text(&mut rng)) });
    }
    for _ in 0..edges {
        let edge = Edge { lines: text(&mut rng), notes: Vec::new(), is_bold: rng.bool() };
        picture.graph.add_edge(rng.u32(..nodes).into(), rng.u32(..nodes).into(), edge);
    }
    picture
}

fn svg_texts(picture: &Picture) -> Vec<String> {
    let svg = picture.render(Format::Svg).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().to_owned()).collect()
}

/// Points all along a path.
fn trace(path: &[Piece]) -> Vec<Point> {
    let mut points = path[0].points();
    for piece in &path[1..] {
        let controls = [vec![points[points.len() - 1]], piece.points()].concat();
        points.extend((1..=24).map(|step| {
            let (mut row, t) = (controls.clone(), f64::from(step) / 24.0);
            while row.len() > 1 {
                let mix = |it: &[Point]| {
                    Point::new(it[0].x + t * (it[1].x - it[0].x), it[0].y + t * (it[1].y - it[0].y))
                };
                row = row.windows(2).map(mix).collect();
            }
            row[0]
        }));
    }
    points
}

fn overlap(a: Rect, b: Rect) -> bool {
    a.min.x < b.max.x && b.min.x < a.max.x && a.min.y < b.max.y && b.min.y < a.max.y
}

fn assert_legible(picture: &Picture, case: u64) {
    let figure = Figure::of(picture);
    let layout = Layout::of(&figure, svg::columns).unwrap_or_else(|error| panic!("case {case}: {error}"));
    let labels: Vec<Rect> = layout.labels.iter().copied().filter(|label| label.width() > 0.0).collect();
    let frames: Vec<Rect> = layout.nodes.iter().map(|node| node.frame).chain(labels.clone()).collect();
    for (index, &frame) in frames.iter().enumerate() {
        assert!(frames[..index].iter().all(|&other| !overlap(frame, other)), "case {case}: boxes overlap");
    }
    for (arrow, path) in figure.arrows.iter().zip(&layout.paths) {
        let points = trace(path);
        for (node, point) in [(arrow.from, points[0]), (arrow.to, points[points.len() - 1])] {
            let outline = layout.nodes[node];
            let touches = outline.contains(outline::towards(point, outline.frame.center(), 0.5));
            assert!(touches, "case {case}: an arrow misses its node");
        }
        for &point in &points[1..points.len() - 1] {
            let crosses = labels.iter().any(|&label| overlap(label, Rect::from_point(point)));
            assert!(!crosses, "case {case}: an arrow crosses a label");
            let crosses =
                layout.nodes.iter().any(|it| it.contains(outline::towards(point, it.frame.center(), -0.5)));
            assert!(!crosses, "case {case}: an arrow crosses a node");
        }
    }
}

#[test]
fn nothing_overlaps_and_arrows_join_their_nodes() {
    assert_legible(&sessions(), 0);
    // 908 has an arrow that comes close to grazing a node.
    for seed in (1..100).chain([908]) {
        let nodes = 1 + seed as u32 % 12;
        assert_legible(&random(seed, nodes, seed as u32 % (3 * nodes + 2)), seed);
    }
    assert_legible(&random(150, 40, 150), 150);
}

#[test]
fn the_extension_gives_the_format() {
    let formats =
        ["a.SVG", "a.gv", "a.dot", "a.b.Tex", "a.tikz", "a.png", "svg"].map(|it| Format::of(it.as_ref()));
    let (svg, dot, tikz) = (Some(Format::Svg), Some(Format::Dot), Some(Format::Tikz));
    assert_eq!(formats, [svg, dot, dot, tikz, tikz, None, None]);
}

#[test]
fn tags_stay_text_in_svg() {
    for tag in &HOSTILE[..3] {
        assert_eq!(svg_texts(&tagged(tag)), [*tag; 6]);
    }
    assert_eq!(svg_texts(&tagged(HOSTILE[3])), [r"a\u{7} \u{0}\r\n\u{ffff}"; 6]);
}

#[test]
fn tags_stay_text_in_dot() {
    let dot = tagged(r#"\N "a" &lt; \"#).render(Format::Dot).unwrap();
    assert_eq!(dot.matches(r#"\\N \"a\" &amp;lt; \\"#).count(), 6);
}

#[test]
fn tags_stay_text_in_tikz() {
    let tikz = tagged(r"\input{x}^^M%").render(Format::Tikz).unwrap();
    let spelt = r"{\symbol{92}input\symbol{123}x\symbol{125}\symbol{94}\symbol{94}M\symbol{37}}";
    assert_eq!(tikz.matches(spelt).count(), 6);
    assert_eq!(latex::escaped(" 1⊛  é ï 名"), r#"\ 1$^\circledast$ \ \'{e} \"{\i} [U+540D]"#);
    for tag in HOSTILE {
        let tikz = tagged(tag).render(Format::Tikz).unwrap();
        assert!(tikz.chars().all(|c| c.is_ascii_graphic() || c == ' ' || c == '\n'), "{tikz}");
    }
}

#[test]
fn the_legend_lists_only_what_occurs() {
    let mut picture = model("", &["a", "b"], &[(0, "", 1)]);
    assert_eq!(svg_texts(&picture), ["a", "b"]);
    let root = &mut picture.graph[picture.root];
    (root.shape, root.winner, root.is_cut) = (Shape::Attacker, Some(Player::Defender), true);
    assert_eq!(svg_texts(&picture), ["a", "b", "Attacker chooses", "Defender wins", "has edges not drawn"]);
}

#[test]
fn loops_share_a_label_unless_one_is_the_strategy() {
    let mut picture = model("", &["q"], &[(0, "a", 0), (0, "b", 0), (0, "c", 0)]);
    picture.graph.edge_weights_mut().next().unwrap().notes = lines("note");
    picture.graph.edge_weights_mut().last().unwrap().is_bold = true;
    let labels: Vec<_> = Figure::of(&picture).arrows.into_iter().map(|arrow| arrow.lines).collect();
    assert_eq!(labels, [lines("a;b;note"), lines("c")]);
}

#[test]
fn rendering_is_repeatable_and_takes_an_empty_graph() {
    for format in [Format::Svg, Format::Dot, Format::Tikz] {
        assert_eq!(random(1, 12, 25).render(format).unwrap(), random(1, 12, 25).render(format).unwrap());
        assert!(model("nothing", &[], &[]).render(format).unwrap().contains("nothing"));
    }
}
