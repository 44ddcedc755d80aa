use petgraph::graph::{DiGraph, NodeIndex};

use super::geometry::{Point, Rect, Segment};
use super::latex::Typesetter;
use super::scene::Scene;
use super::*;
use crate::limits::Budget;

const HOSTILE: [&str; 6] = [
    r#"say "hi" \ 100% $x$ \N"#,
    "</text><script>&amp; ]]>",
    r"\input{x} ^^M ~_#",
    "a\u{7} \0\r\n\u{ffff}",
    "café naïve Åß ç 名前 🎉",
    "1⊛ 1• → ⊨ ⊭ … μ ν И ⟨⟩ ∧ ≠ ⋀ 'a [_*] | \\",
];

fn model(states: &[&str], edges: &[(u32, &str, u32)]) -> Picture {
    let mut graph = DiGraph::new();
    for name in states {
        graph.add_node(Bubble { name: (*name).into(), ..Bubble::new(Shape::State, vec![Line::math(name)]) });
    }
    for &(from, label, to) in edges {
        graph.add_edge(from.into(), to.into(), Connector { lines: vec![Line::math(label)], is_bold: false });
    }
    Picture::new(Line::default(), graph, NodeIndex::new(0))
}

/// Has `text` in every place that takes text.
fn tagged(text: &str) -> Picture {
    let picture = model(&[text, text], &[(0, text, 1), (1, text, 1)]);
    Picture { title: Line::prose(text), notes: vec![Line::prose(text)], ..picture }
}

fn random(seed: u64, nodes: u32, edges: u32) -> Picture {
    let mut rng = fastrand::Rng::with_seed(seed);
    let text = |rng: &mut fastrand::Rng| {
        (0..rng.u8(..3)).map(|_| Line::math(&"x".repeat(rng.usize(1..30)))).collect()
    };
    let mut picture = model(&[], &[]);
    for _ in 0..nodes {
        let shape = [Shape::State, Shape::Defender, Shape::Attacker, Shape::Forced][rng.usize(..4)];
        picture.graph.add_node(Bubble::new(shape, text(&mut rng)));
    }
    for _ in 0..edges {
        let connector = Connector { lines: text(&mut rng), is_bold: rng.bool() };
        picture.graph.add_edge(rng.u32(..nodes).into(), rng.u32(..nodes).into(), connector);
    }
    picture
}

fn rendered(picture: &Picture, format: Format) -> String {
    picture.render(format, &Budget::default()).unwrap()
}

fn svg_texts(picture: &Picture) -> Vec<String> {
    let svg = rendered(picture, Format::Svg);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().to_owned()).collect()
}

fn scene(picture: &Picture) -> Scene {
    Scene::of(picture, &svg::width, &Budget::default()).unwrap()
}

/// Points all along a path.
fn trace(path: &[Segment]) -> Vec<Point> {
    let along = |pair: &[Segment]| {
        std::array::from_fn::<_, 24, _>(|at| pair[1].at(pair[0].end(), (at + 1) as f64 / 24.0))
    };
    [path[0].end()].into_iter().chain(path.windows(2).flat_map(along)).collect()
}

fn overlap(a: Rect, b: Rect) -> bool {
    a.min.x < b.max.x && b.min.x < a.max.x && a.min.y < b.max.y && b.min.y < a.max.y
}

fn assert_legible(picture: &Picture, case: u64) {
    let Scene { figure, layout, .. } = scene(picture);
    let labels: Vec<Rect> =
        layout.labels.iter().map(|it| it.frame).filter(|it| it.size().width > 0.0).collect();
    let frames: Vec<Rect> = layout.outlines.iter().map(|it| it.frame).chain(labels.clone()).collect();
    for (index, &frame) in frames.iter().enumerate() {
        assert!(frames[..index].iter().all(|&other| !overlap(frame, other)), "case {case}: boxes overlap");
    }
    for (stroke, path) in figure.strokes.iter().zip(&layout.paths) {
        let points = trace(path);
        for (end, point) in [(stroke.from, points[0]), (stroke.to, points[points.len() - 1])] {
            let outline = layout.outlines[end];
            let touches = outline.contains(point.towards(outline.frame.centre(), 0.5));
            assert!(touches, "case {case}: an arrow misses its node");
        }
        for &point in &points {
            let crosses = labels.iter().any(|&label| overlap(label, Rect::holding([point])));
            assert!(!crosses, "case {case}: an arrow crosses a label");
            let crosses =
                layout.outlines.iter().any(|it| it.contains(point.towards(it.frame.centre(), -1.0)));
            assert!(!crosses, "case {case}: an arrow crosses a node");
        }
    }
}

/// How often two lines cross.
fn crossings(picture: &Picture) -> usize {
    let lines: Vec<Vec<Point>> = scene(picture).layout.paths.iter().map(|path| trace(path)).collect();
    let side = |on: &[Point], point: Point| {
        let (along, off) = (on[1] - on[0], point - on[0]);
        along.x * off.y - along.y * off.x
    };
    let parts = |a: &[Point], b: &[Point]| side(a, b[0]) * side(a, b[1]) < 0.0;
    let cross =
        |a: &[Point], b: &[Point]| a.windows(2).any(|a| b.windows(2).any(|b| parts(a, b) && parts(b, a)));
    lines.iter().enumerate().map(|(index, a)| lines[..index].iter().filter(|b| cross(a, b)).count()).sum()
}

#[test]
fn nothing_overlaps_in_a_room_that_is_too_small() {
    for seed in 1..20 {
        let mut picture = random(seed, 2 + seed as u32 % 6, seed as u32 % 8);
        let stem = picture.graph.add_node(Bubble::new(Shape::Attacker, vec![Line::math("a stem")]));
        picture.graph.add_edge(
            stem,
            picture.root,
            Connector { lines: vec![Line::math("on")], is_bold: false },
        );
        assert_legible(&Picture { root: stem, room: Some(Size::new(400.0, 300.0)), ..picture }, seed);
    }
}

#[test]
fn nothing_overlaps_and_arrows_join_their_nodes() {
    for seed in 1..60 {
        let nodes = 1 + seed as u32 % 12;
        assert_legible(&random(seed, nodes, seed as u32 % (2 * nodes + 2)), seed);
    }
    assert_legible(&random(150, 40, 150), 150);
}

#[test]
fn trees_rings_and_flowers_have_no_crossing() {
    let states = ["s"; 13];
    let tree = Vec::from_iter((1..13).map(|to| ((to - 1) / 3, "down", to)));
    let ring = Vec::from_iter((0..13).map(|from| (from, "next", (from + 1) % 13)));
    let flower = Vec::from_iter((1..13).flat_map(|petal| [(0, "out", petal), (petal, "back", 0)]));
    for (case, edges) in (0..).zip([tree, ring, flower]) {
        assert_legible(&model(&states, &edges), case);
        assert_eq!(crossings(&model(&states, &edges)), 0, "case {case}");
    }
    let utilities = Vec::from_iter((0..9).map(|pair| (pair / 3, "", 3 + pair % 3)));
    assert!(crossings(&model(&states[..6], &utilities)) > 0);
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
    let dot = rendered(&tagged(r#"\N "a" &lt; \"#), Format::Dot);
    assert_eq!(dot.matches(r#"\\N \"a\" &amp;lt; \\"#).count(), 6);
}

#[test]
fn tags_stay_text_in_tikz() {
    for tag in HOSTILE {
        let tikz = rendered(&tagged(tag), Format::Tikz);
        assert!(tikz.chars().all(|c| c.is_ascii_graphic() || c == ' ' || c == '\n'), "{tikz}");
        assert!(![r"\input", "^^", "100%"].iter().any(|danger| tikz.contains(danger)), "{tikz}");
    }
}

#[test]
fn mathematics_is_set_as_mathematics() {
    for (text, source) in [
        ("q0", "$q_0$"),
        ("q_0", "$q_0$"),
        ("q12('a)", r"$q_{12}(\mathtt{a})$"),
        ("νX. φ₁", r"$\nu X.\,\varphi_1$"),
        ("1⊛", r"$1^\circledast$"),
        ("x != y", r"$x\neq y$"),
        (r#""a != $""#, r"$\texttt{\symbol{34}a != \symbol{36}\symbol{34}}$"),
    ] {
        let line = Line::math(text);
        assert_eq!(Typesetter::new([&line].into_iter()).source(&line), source);
    }
}

#[test]
fn tikz_edges_join_named_nodes() {
    let tikz = rendered(&model(&["idle", "busy"], &[(0, "go", 1)]), Format::Tikz);
    assert!(tikz.contains("(idle) at (0,0)") && tikz.contains("(busy) at"), "{tikz}");
    let edge = tikz.lines().find(|line| line.contains("{go}")).unwrap();
    assert!(edge.contains("(idle) --") && edge.ends_with("(busy);"), "{edge}");
}

#[test]
fn only_other_peoples_sources_are_foreign() {
    let picture = model(&["graph"], &[]);
    for format in [Format::Svg, Format::Dot, Format::Tikz] {
        assert!(!is_foreign_source(&rendered(&picture, format)));
    }
    assert!(["// mine\ndigraph g { a -> b }", r"\begin{document}"].into_iter().all(is_foreign_source));
}

#[test]
fn rendering_is_repeatable_and_takes_an_empty_graph() {
    for format in [Format::Svg, Format::Dot, Format::Tikz] {
        assert_eq!(rendered(&random(1, 12, 25), format), rendered(&random(1, 12, 25), format));
        let empty = Picture { title: Line::prose("nothing"), ..model(&[], &[]) };
        assert!(rendered(&empty, format).contains("nothing"));
    }
}
