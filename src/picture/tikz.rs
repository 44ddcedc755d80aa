//! A document for pdflatex, whose `tikzpicture` can be pasted into a paper.
//!
//! Each bubble is a named node, and all of an edge is placed relative to its two nodes. So when an author
//! moves a node, its edges and their labels go with it.

use super::chart::Ink;
use super::content::{Bubble, Picture, Sample};
use super::figure::Stroke;
use super::geometry::{Point, Rect, Segment};
use super::latex::Typesetter;
use super::layout::{Label, Layout};
use super::line::{FONT_SIZE, LINE_HEIGHT, Line};
use super::outline::{CORNER_RADIUS, Contour, Outline, POINT_ANGLE};
use super::palette::{FAINT, INK, fill};
use super::scene::Scene;
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::player::Player;
use crate::words::joined;

/// Points to a unit of the layout, for text of 10 points.
const UNIT: f64 = 10.0 / FONT_SIZE;
/// In points. TeX cannot measure much more.
const LARGEST_PAGE: f64 = 8000.0;

/// A line of the opening that nobody else would write.
pub const SIGNATURE: &str = r"\newsavebox{\drawing}";

const OPENING: &str = r"% Compile with pdflatex, or paste the tikzpicture into a document with the two \use lines below.
% To fit it to a slide, put it in \resizebox{\linewidth}{!}{...}. Move a node, and its edges follow.
\documentclass{article}
\usepackage{tikz,amssymb}
\usetikzlibrary{arrows.meta,calc,shapes.symbols}
\newsavebox{\drawing}
\begin{document}
\begin{lrbox}{\drawing}%";

const STRATEGY_STYLE: &str = ",
  strategy/.style={-{Stealth[length=7.5pt, width=7.5pt]}, draw=ink, line width=1.8pt}";

const CLOSING: &str = r"  \path (current bounding box.south west) +(-6,-6) (current bounding box.north east) +(6,6);
\end{tikzpicture}%
\end{lrbox}
% A page of the picture's own size.
\pdfpagewidth=\wd\drawing \pdfpageheight=\ht\drawing \hoffset=-1in \voffset=-1in
\shipout\box\drawing
\end{document}
";

struct Pen<'a> {
    typesetter: &'a Typesetter,
    layout: &'a Layout,
    names: Vec<String>,
    origin: Point,
}

pub fn write(picture: &Picture, budget: &Budget) -> Result<String> {
    let labels = picture.graph.edge_weights().flat_map(|connector| &connector.lines);
    let labels = labels.chain(picture.chart.iter().flat_map(|chart| chart.lines()));
    let typesetter = &Typesetter::new(picture.graph.node_weights().flat_map(|it| &it.lines).chain(labels));
    let Scene { figure, layout, chart, margins } =
        Scene::of(picture, &|line| typesetter.width(line), budget)?;
    let origin = layout.outlines.get(figure.root).map_or(Point::default(), |root| root.frame.centre());
    let pen = Pen { typesetter, layout: &layout, names: names(&figure.bubbles), origin };
    let size = margins.page.size();

    let mut commands =
        Vec::from_iter(figure.bubbles.iter().enumerate().map(|(index, it)| pen.node(index, it)));
    if let Some([from, to]) = layout.entry.as_deref() {
        let (back, port) = (offset(from.end() - to.end()), pen.port(figure.root, to.end()));
        commands.push(format!(r"\draw[move] {port} +{back} -- {port}"));
    }
    commands.extend(figure.strokes.iter().enumerate().map(|(index, stroke)| pen.edge(index, stroke)));
    commands.extend(chart.iter().flat_map(|ink| pen.ink(ink)));
    commands.extend(margins.samples.iter().map(|&(sample, frame)| pen.sample(sample, frame)));
    commands.extend(margins.captions.iter().map(|(row, corner)| {
        let start = pen.point(*corner + Point::new(0.0, 0.75 * LINE_HEIGHT));
        format!(r"\node[anchor=base west] at {start} {{{}}}", typesetter.source(row))
    }));
    let shrink = (LARGEST_PAGE / UNIT / size.width.max(size.height)).min(1.0);
    let body = String::from_iter(commands.iter().map(|command| format!("  {command};\n")));
    Ok(format!("{OPENING}\n{}{body}{CLOSING}", styles(shrink, picture)))
}

fn styles(shrink: f64, picture: &Picture) -> String {
    let (unit, scale) = match shrink < 1.0 {
        true => (format!("{shrink:.4}"), format!(", scale={shrink:.4}")),
        false => ("1".to_owned(), String::new()),
    };
    let (corner, font) = (CORNER_RADIUS * UNIT * shrink, r"\fontsize{10}{12}\selectfont");
    let bold = if picture.uses(Sample::Strategy) { STRATEGY_STYLE } else { "" };
    let winners = Player::BOTH.into_iter().filter(|&winner| picture.uses(Sample::Winner(winner)));
    let colours =
        [("ink", INK), ("faint", FAINT)].into_iter().chain(winners.map(|it| (it.keyword(), fill(Some(it)))));
    format!(
        r"\begin{{tikzpicture}}[x={unit}pt, y={unit}pt,
  every node/.style={{inner sep=0pt, align=center, font={font}{scale}}},
  bubble/.style 2 args={{draw=ink, line width=0.7pt, minimum width=#1pt, minimum height=#2pt}},
  rounded/.style={{rounded corners={corner:.1}pt}},
  hexagon/.style={{signal, signal to=east and west, signal pointer angle={POINT_ANGLE}}},
  current/.style={{line width=2.2pt}}, cut/.style={{dashed}},
  move/.style={{-{{Stealth[length=6.5pt, width=5pt]}}, draw=faint, line width=0.7pt}}{bold}]
{}",
        String::from_iter(
            colours.map(|(name, code)| format!("  \\definecolor{{{name}}}{{HTML}}{{{code}}}\n"))
        )
    )
}

/// The bubbles' own names, if all are plain and differ. Otherwise they are numbered.
fn names(bubbles: &[Bubble]) -> Vec<String> {
    let is_plain = |name: &&String| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    let plain: foldhash::HashSet<&String> =
        bubbles.iter().map(|bubble| &bubble.name).filter(is_plain).collect();
    let name = |(index, bubble): (usize, &Bubble)| match plain.len() == bubbles.len() {
        true => bubble.name.clone(),
        false => format!("n{index}"),
    };
    bubbles.iter().enumerate().map(name).collect()
}

impl Pen<'_> {
    fn node(&self, index: usize, bubble: &Bubble) -> String {
        let outline = self.layout.outlines[index];
        let mut style = style(outline, bubble.is_current, bubble.is_cut);
        style.extend(bubble.winner.map(|winner| format!(", fill={}", winner.keyword())));
        let (name, centre) = (&self.names[index], self.point(outline.frame.centre()));
        format!(r"\node[{style}] ({name}) at {centre} {{{}}}", self.rows(&bubble.lines))
    }

    fn edge(&self, index: usize, stroke: &Stroke) -> String {
        let (path, Label { frame, foot }) = (&self.layout.paths[index], self.layout.labels[index]);
        let style = if stroke.connector.is_bold { "strategy" } else { "move" };
        let port = |bubble: usize, point| match self.is_direct(stroke, path) {
            true => format!("({})", self.names[bubble]),
            false => self.port(bubble, point),
        };
        let mut source = format!(r"\draw[{style}] {}", port(stroke.from, path[0].end()));
        let mut rows = Some(self.rows(&stroke.connector.lines)).filter(|rows| !rows.is_empty());
        for (place, pair) in path.windows(2).enumerate() {
            let (from, to) = (pair[0].end(), pair[1].end());
            let (joint, share) = match pair[1] {
                Segment::Curve(first, second, _) => {
                    let joint =
                        format!(" .. controls +{} and +{} ..", offset(first - from), offset(second - to));
                    (joint, stroke.is_loop().then_some(0.5))
                }
                _ => {
                    let is_beside = from.distance(foot) + foot.distance(to) < from.distance(to) + 0.01;
                    (" --".to_owned(), is_beside.then(|| from.distance(foot) / from.distance(to)))
                }
            };
            source += &joint;
            if let Some((share, rows)) = share.and_then(|share| Some((share, rows.take()?))) {
                source += &format!(" node[{}=3pt, pos={share:.2}] {{{rows}}}", side(frame.centre() - foot));
            }
            let near =
                if rows.is_some() || (place == 0 && share.is_none()) { stroke.from } else { stroke.to };
            source += &match place + 2 == path.len() {
                true => format!(" {}", port(stroke.to, to)),
                false => format!(" ($({})+{}$)", self.names[near], offset(to - self.centre(near))),
            };
        }
        source
    }

    fn ink(&self, ink: &Ink) -> Vec<String> {
        let line = |style, from, joint, to| {
            format!(r"\draw[{style}] {} {joint} {}", self.point(from), self.point(to))
        };
        let node = |style: &str, frame: Rect, text| {
            format!(r"\node[{style}] at {} {{{text}}}", self.point(frame.centre()))
        };
        vec![match ink {
            Ink::Row { parts, .. } => return parts.iter().flat_map(|part| self.ink(part)).collect(),
            Ink::Lifeline(from, to) => line("faint!50", *from, "--", *to),
            Ink::Loop(frame) => line("ink, dashed, rounded corners=4pt", frame.min, "rectangle", frame.max),
            Ink::Arrow(from, to) => line("move", *from, "--", *to),
            Ink::Bubble(bubble, outline) => {
                let style =
                    style(*outline, false, false).replace("rounded", "rounded corners=6pt") + ", fill=white";
                node(&style, outline.frame, self.rows(&bubble.lines))
            }
            Ink::Label(row, frame) => node("fill=white", *frame, self.typesetter.source(row)),
        }]
    }

    /// Whether `path` is the straight line between its nodes' centres, which TikZ finds wherever they are moved.
    fn is_direct(&self, stroke: &Stroke, path: &[Segment]) -> bool {
        let [Segment::Start(start), Segment::Straight(end)] = *path else { return false };
        let (from, to) = (self.centre(stroke.from), self.centre(stroke.to));
        [start, end].iter().all(|&point| point.distance(from.towards(to, from.distance(point))) < 1.0)
    }

    fn sample(&self, sample: Sample, frame: Rect) -> String {
        let blank = |contour| {
            let style = style(Outline { contour, frame }, sample == Sample::Current, sample == Sample::Cut);
            format!(
                r"\node[{}] at {} {{}}",
                style.replace("rounded", "rounded corners=5pt"),
                self.point(frame.centre())
            )
        };
        match sample {
            Sample::Owner(shape) => blank(Contour::of(shape)),
            Sample::Current | Sample::Cut => blank(Contour::Rounded),
            Sample::Winner(winner) => {
                format!(
                    r"\fill[{}] {} rectangle {}",
                    winner.keyword(),
                    self.point(frame.min),
                    self.point(frame.max)
                )
            }
            Sample::Strategy => {
                let [from, to] =
                    [frame.min.x, frame.max.x].map(|x| self.point(Point::new(x, frame.centre().y)));
                format!(r"\draw[strategy] {from} -- {to}")
            }
        }
    }

    fn rows(&self, rows: &[Line]) -> String {
        joined(rows.iter().map(|row| self.typesetter.source(row)), r" \\ ")
    }

    /// A point on a node's border, by its angle.
    fn port(&self, bubble: usize, point: Point) -> String {
        let Point { x, y } = point - self.centre(bubble);
        format!("({}.{})", self.names[bubble], ((-y).atan2(x).to_degrees().round() as i32).rem_euclid(360))
    }

    fn centre(&self, bubble: usize) -> Point {
        self.layout.outlines[bubble].frame.centre()
    }

    fn point(&self, point: Point) -> String {
        offset(point - self.origin)
    }
}

fn style(outline: Outline, is_current: bool, is_cut: bool) -> String {
    let size = outline.frame.size();
    let contour = match outline.contour {
        Contour::Circle => ", circle",
        Contour::Rounded => ", rounded",
        Contour::Square => "",
        Contour::Hexagon => ", hexagon",
    };
    let (current, cut) = (if is_current { ", current" } else { "" }, if is_cut { ", cut" } else { "" });
    format!("bubble={{{:.0}}}{{{:.0}}}{contour}{current}{cut}", size.width * UNIT, size.height * UNIT)
}

fn side(Point { x, y }: Point) -> &'static str {
    match x.abs() > y.abs() {
        true if x > 0.0 => "right",
        true => "left",
        false if y > 0.0 => "below",
        false => "above",
    }
}

/// In whole points, with `y` growing upwards.
fn offset(Point { x, y }: Point) -> String {
    format!("({},{})", (x * UNIT).round() as i64, (-y * UNIT).round() as i64)
}
