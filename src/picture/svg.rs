//! SVG that needs no style sheet, script or particular font.

use graphlay::{Point, Rect};
use unicode_width::UnicodeWidthChar;

use super::Shape;
use super::figure::{colour, fill};
use super::outline::{Outline, Piece, towards};
use super::route::HEAD;
use super::scene::{Mark, Role, Scene};
use super::text::FONT_SIZE;
use crate::words::joined;

const FONTS: &str = "'DejaVu Sans Mono', Menlo, Consolas, 'Liberation Mono', monospace";

/// Symbols are given extra room, since they may come from a wider font.
pub fn columns(row: &str) -> f64 {
    row.chars().map(|c| if c < '\u{2000}' { 1.0 } else { c.width().unwrap_or(1).max(1) as f64 + 0.3 }).sum()
}

pub fn write(scene: &Scene, title: &[String]) -> String {
    let (Rect { min, .. }, width, height) = (scene.page, scene.page.width(), scene.page.height());
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="{:.0} {:.0} {width:.0} {height:.0}" font-family="{FONTS}" font-size="{FONT_SIZE}">"#,
            min.x, min.y
        ),
        format!("<title>{}</title>", escaped(&joined(title.iter().map(|row| row.trim()), " "))),
        format!(
            r##"<rect x="{:.0}" y="{:.0}" width="{width:.0}" height="{height:.0}" fill="#{}"/>"##,
            min.x,
            min.y,
            colour::PAPER
        ),
    ];
    lines.extend(scene.marks.iter().map(mark));
    joined(lines, "\n") + "\n</svg>\n"
}

fn mark(mark: &Mark) -> String {
    match *mark {
        Mark::Node { outline, winner, is_current, is_cut } => {
            let width = if is_current { 3.5 } else { 1.2 };
            let dashes = if is_cut { r#" stroke-dasharray="6 4""# } else { "" };
            let (shape, fill, ink) = (shape(outline), fill(winner), colour::INK);
            format!(r##"<{shape} fill="#{fill}" stroke="#{ink}" stroke-width="{width}"{dashes}/>"##)
        }
        Mark::Swatch { frame, winner } => format!(r##"<{} fill="#{}"/>"##, rect(frame), fill(Some(winner))),
        Mark::Arrow { ref path, is_bold } => arrow(path, is_bold),
        Mark::Text { ref row, at: Point { x, y }, role } => {
            let (ink, style) = match role {
                Role::Title => (colour::INK, r#" font-weight="bold""#),
                Role::Node => (colour::INK, r#" text-anchor="middle""#),
                Role::Label => (colour::INK, ""),
                Role::Caption => (colour::LINE, ""),
            };
            let row = escaped(row);
            format!(r##"<text x="{x:.1}" y="{y:.1}" fill="#{ink}"{style} xml:space="preserve">{row}</text>"##)
        }
    }
}

fn shape(outline: Outline) -> String {
    match outline.shape {
        Shape::Defender => polygon(&outline.hexagon()),
        Shape::Attacker => rect(outline.frame),
        Shape::State | Shape::Forced => format!(r#"{} rx="{:.1}""#, rect(outline.frame), outline.corner()),
    }
}

fn rect(frame: Rect) -> String {
    let (Point { x, y }, width, height) = (frame.min, frame.width(), frame.height());
    format!(r#"rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}""#)
}

fn polygon(corners: &[Point]) -> String {
    format!(r#"polygon points="{}""#, points(corners))
}

fn points(points: &[Point]) -> String {
    joined(points.iter().map(|Point { x, y }| format!("{x:.1},{y:.1}")), " ")
}

fn arrow(path: &[Piece], is_bold: bool) -> String {
    let (ink, width, spread) = if is_bold { (colour::INK, 3.0, 0.55) } else { (colour::LINE, 1.2, 0.38) };
    let ends: Vec<Point> = path.iter().flat_map(|piece| piece.points()).collect();
    let [.., before, tip] = ends[..] else { return String::new() };
    let neck = towards(tip, before, HEAD);
    let barb = |side: f64| Point::new(neck.x + side * (tip.y - neck.y), neck.y - side * (tip.x - neck.x));
    // A thick line would blunt the tip, so it stops inside the head.
    let last = Piece::Line(towards(tip, before, HEAD - 1.0));
    let data = path[..path.len() - 1].iter().chain([&last]).map(|piece| {
        let letter = match piece {
            Piece::Start(_) => 'M',
            Piece::Line(_) => 'L',
            Piece::Curve(..) => 'C',
        };
        format!("{letter}{}", points(&piece.points()))
    });
    let (data, head) = (joined(data, " "), polygon(&[tip, barb(spread), barb(-spread)]));
    format!(
        r##"<path d="{data}" fill="none" stroke="#{ink}" stroke-width="{width}"/><{head} fill="#{ink}"/>"##
    )
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
