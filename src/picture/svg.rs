//! SVG that needs no style sheet, script or particular font.
//!
//! Colours are plain attributes, which any style sheet overrides, and each part has a class to restyle it by.

use super::chart::Ink;
use super::content::{Bubble, Picture, Sample, Shape};
use super::geometry::{Point, Rect, Segment, Size};
use super::line::{self, FONT_SIZE, LINE_HEIGHT, Line, Tone};
use super::outline::{Contour, Outline};
use super::palette::{FAINT, INK, PAPER, fill};
use super::scene::Scene;
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::words::joined;

/// Typewriter fonts, whose widths are known without the font at hand.
const FONTS: &str = "'DejaVu Sans Mono', Menlo, Consolas, 'Liberation Mono', monospace";
const COLUMN: f64 = 0.605 * FONT_SIZE;
const LIFELINE: &str = "AAAAAA";
const HEAD: f64 = 10.0;

/// Symbols are given extra room, since they may come from a wider font.
pub fn width(line: &Line) -> f64 {
    let columns = |c| if c < '\u{2000}' { 1.0 } else { line::columns(c) as f64 + 0.3 };
    COLUMN * line.to_string().chars().map(columns).sum::<f64>()
}

pub fn write(picture: &Picture, budget: &Budget) -> Result<String> {
    Scene::of(picture, &width, budget).map(|scene| written(picture, scene))
}

impl Picture {
    /// The SVG for a pane, and whether it fits the `room` there.
    pub fn svg_for(self, room: Option<Size>, budget: &Budget) -> Result<(String, bool)> {
        let picture = Self { room, ..self };
        let scene = Scene::of(&picture, &width, budget)?;
        let size = scene.margins.page.size();
        Ok((
            written(&picture, scene),
            room.is_none_or(|it| size.width <= it.width && size.height <= it.height),
        ))
    }
}

fn written(picture: &Picture, Scene { figure, layout, chart, margins }: Scene) -> String {
    let (Point { x, y }, size) = (margins.page.min, margins.page.size());
    let (width, height) = (size.width, size.height);
    let mut parts = vec![format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" class="fhml" width="{width:.0}" height="{height:.0}" viewBox="{x:.0} {y:.0} {width:.0} {height:.0}" font-family="{FONTS}" font-size="{FONT_SIZE}">"#
    )];
    if !picture.title.is_empty() {
        parts.push(format!("<title>{}</title>", escaped(&picture.title)));
    }
    parts.push(format!(r##"<rect class="paper" x="{x:.0}" y="{y:.0}" width="{width:.0}" height="{height:.0}" fill="#{PAPER}"/>"##));
    parts.extend(layout.entry.iter().map(|path| group("entry", &[], arrow(path, false))));
    for ((stroke, path), label) in figure.strokes.iter().zip(&layout.paths).zip(&layout.labels) {
        let connector = &stroke.connector;
        let class = if connector.is_bold { "edge strategy" } else { "edge" };
        let content = arrow(path, connector.is_bold) + &centred(&connector.lines, label.frame.centre());
        let [from, to] = [stroke.from, stroke.to].map(|end| figure.bubbles[end].state);
        parts.push(group(class, &[("from", from), ("to", to)], content));
    }
    parts.extend(
        figure.bubbles.iter().zip(&layout.outlines).map(|(it, &outline)| bubble("node", it, outline)),
    );
    parts.extend(chart.iter().map(ink));
    parts.extend(margins.samples.iter().map(|&(it, frame)| sample(it, frame)));
    parts.extend(margins.captions.iter().map(|(row, corner)| text(row, *corner, "")));
    joined(parts, "\n") + "\n</svg>\n"
}

fn ink(part: &Ink) -> String {
    match part {
        Ink::Lifeline(from, to) => format!(
            r##"<path class="lifeline" d="M{}" stroke="#{LIFELINE}" stroke-width="1.3"/>"##,
            points(&[*from, *to])
        ),
        Ink::Loop(frame) => format!(
            r##"<{} class="loop" rx="6" fill="none" stroke="#{INK}" stroke-width="1.3" stroke-dasharray="6 4"/>"##,
            rect(*frame)
        ),
        Ink::Row { step, band, parts } => {
            let band = format!(r#"<{} class="band" fill="none"/>"#, rect(*band));
            group("row", &[("row", *step)], band + &String::from_iter(parts.iter().map(ink)))
        }
        Ink::Arrow(from, to) => {
            group("edge", &[], arrow(&[Segment::Start(*from), Segment::Straight(*to)], false))
        }
        Ink::Bubble(it, outline) => bubble("node", it, *outline),
        Ink::Label(row, frame) => {
            format!(r##"<{} class="paper" fill="#{PAPER}"/>{}"##, rect(*frame), text(row, frame.min, ""))
        }
    }
}

fn group(class: &str, data: &[(&str, Option<u32>)], content: String) -> String {
    let data = String::from_iter(data.iter().map(|&(name, value)| datum(name, value)));
    format!(r#"<g class="{class}"{data}>{content}</g>"#)
}

fn datum(name: &str, value: Option<u32>) -> String {
    value.map_or(String::new(), |value| format!(r#" data-{name}="{value}""#))
}

fn bubble(class: &str, bubble: &Bubble, outline: Outline) -> String {
    let wins = bubble.winner.map(|winner| format!("{}-wins", winner.keyword()));
    let classes = [
        Some(class),
        wins.as_deref(),
        bubble.is_current.then_some("current"),
        bubble.is_cut.then_some("cut"),
    ];
    let shape = match outline.contour {
        Contour::Hexagon => polygon(&outline.hexagon()),
        Contour::Square => rect(outline.frame),
        Contour::Circle | Contour::Rounded => {
            format!(r#"{} rx="{:.1}""#, rect(outline.frame), outline.corner())
        }
    };
    let (fill, width) = (fill(bubble.winner), if bubble.is_current { 3.5 } else { 1.3 });
    let dashes = if bubble.is_cut { r#" stroke-dasharray="6 4""# } else { "" };
    let shape = format!(
        r##"<{shape} class="outline" fill="#{fill}" stroke="#{INK}" stroke-width="{width}"{dashes}/>"##
    );
    group(
        &joined(classes.into_iter().flatten(), " "),
        &[("state", bubble.state), ("position", bubble.position)],
        shape + &centred(&bubble.lines, outline.frame.centre()),
    )
}

fn sample(sample: Sample, frame: Rect) -> String {
    let blank = |shape| {
        let (is_current, is_cut) = (sample == Sample::Current, sample == Sample::Cut);
        let blank = Bubble { is_current, is_cut, ..Bubble::new(shape, Vec::new()) };
        bubble("sample", &blank, Outline { contour: Contour::of(shape), frame })
    };
    match sample {
        Sample::Owner(shape) => blank(shape),
        Sample::Current | Sample::Cut => blank(Shape::State),
        // It has no outline, which would suggest an owner.
        Sample::Winner(winner) => {
            let patch = format!(r##"<{} class="patch" fill="#{}"/>"##, rect(frame), fill(Some(winner)));
            group(&format!("sample {}-wins", winner.keyword()), &[], patch)
        }
        Sample::Strategy => {
            let [from, to] = [frame.min.x, frame.max.x].map(|x| Point::new(x, frame.centre().y));
            group("sample strategy", &[], arrow(&[Segment::Start(from), Segment::Straight(to)], true))
        }
    }
}

fn centred(rows: &[Line], centre: Point) -> String {
    let top = |index: usize| centre + Point::new(0.0, (index as f64 - rows.len() as f64 / 2.0) * LINE_HEIGHT);
    rows.iter().enumerate().map(|(index, row)| text(row, top(index), r#" text-anchor="middle""#)).collect()
}

fn text(row: &Line, top: Point, anchor: &str) -> String {
    let (ink, style) = match row.tone {
        Tone::Plain => (INK, ""),
        Tone::Strong => (INK, r#" class="strong" font-weight="bold""#),
        Tone::Faint => (FAINT, r#" class="note""#),
    };
    let arrow = datum("arrow", row.arrow);
    let (x, y, row) = (top.x, top.y + 0.77 * LINE_HEIGHT, escaped(row));
    format!(
        r##"<text x="{x:.1}" y="{y:.1}" fill="#{ink}"{style}{anchor}{arrow} xml:space="preserve">{row}</text>"##
    )
}

fn rect(frame: Rect) -> String {
    let (Point { x, y }, size) = (frame.min, frame.size());
    format!(r#"rect x="{x:.1}" y="{y:.1}" width="{:.1}" height="{:.1}""#, size.width, size.height)
}

fn polygon(corners: &[Point]) -> String {
    format!(r#"polygon points="{}""#, points(corners))
}

fn points(points: &[Point]) -> String {
    joined(points.iter().map(|Point { x, y }| format!("{x:.1},{y:.1}")), " ")
}

fn arrow(path: &[Segment], is_bold: bool) -> String {
    let (ink, width, spread) = if is_bold { (INK, 3.0, 0.55) } else { (FAINT, 1.3, 0.38) };
    let (mut path, tip) = (path.to_vec(), path[path.len() - 1].end());
    // The line stops inside the head, since a thick one would blunt the tip.
    let mut neck = tip;
    while let [.., before, last] = path[..]
        && neck.distance(tip) < HEAD - 1.0
    {
        let shares = (0..32).rev().map(|step| f64::from(step) / 32.0);
        let beyond =
            shares.map(|share| last.at(before.end(), share)).find(|at| at.distance(tip) >= HEAD - 1.0);
        path.pop();
        if let Some(beyond) = beyond {
            neck = tip.towards(beyond, HEAD - 0.9);
            path.push(match last {
                Segment::Curve(first, second, end) => {
                    Segment::Curve(first, second + (neck - end) * 0.6, neck)
                }
                _ => Segment::Straight(neck),
            });
        }
    }
    let base = tip.towards(neck, HEAD);
    let barb = |side: f64| base + Point::new(tip.y - base.y, base.x - tip.x) * side;
    let data = path.iter().map(|piece| {
        let letter = match piece {
            Segment::Start(_) => 'M',
            Segment::Straight(_) => 'L',
            Segment::Curve(..) => 'C',
        };
        format!("{letter}{}", points(&piece.points()))
    });
    let (data, head) = (joined(data, " "), polygon(&[tip, barb(spread), barb(-spread)]));
    format!(
        r##"<path class="line" d="{data}" fill="none" stroke="#{ink}" stroke-width="{width}"/><{head} class="head" fill="#{ink}"/>"##
    )
}

fn escaped(line: &Line) -> String {
    line.to_string().replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
