//! A document for pdflatex, whose `tikzpicture` can be pasted into slides as it is.

use graphlay::{Point, Rect};

use super::Shape;
use super::figure::{colour, fill};
use super::latex::escaped;
use super::outline::{Outline, Piece};
use super::scene::{Mark, Role, Scene};
use super::text::COLUMN;
use crate::player::Player;
use crate::words::joined;

/// Points to a unit of the scene, so that a column is as wide as a character of `cmtt10`.
const UNIT: f64 = 5.25 / COLUMN;
/// In points. TeX cannot measure much more.
const LARGEST_PAGE: f64 = 8000.0;

const OPENING: &str = r"% Compile with pdflatex, or paste the tikzpicture into a document with the two \use lines below.
% To fit it to a slide, put it in \resizebox{\linewidth}{!}{...}.
\documentclass{article}
\usepackage{tikz,amssymb}
\usetikzlibrary{arrows.meta}
\newsavebox{\drawing}
\begin{document}
\begin{lrbox}{\drawing}%";

const CLOSING: &str = r"\end{tikzpicture}%
\end{lrbox}
% A page of the picture's own size.
\pdfpagewidth=\wd\drawing \pdfpageheight=\ht\drawing \hoffset=-1in \voffset=-1in
\shipout\box\drawing
\end{document}
";

pub fn write(scene: &Scene) -> String {
    let shrink = (LARGEST_PAGE / UNIT / scene.page.width().max(scene.page.height())).min(1.0);
    let pen = Pen { origin: Point::new(scene.page.min.x, scene.page.max.y), scale: UNIT * shrink };
    let font = r"\fontsize{10}{12}\usefont{OT1}{cmtt}{m}{n}\frenchspacing";
    let mut lines = vec![
        OPENING.to_owned(),
        r"\begin{tikzpicture}[x=1pt, y=1pt,".to_owned(),
        format!("  every node/.style={{inner sep=0pt, anchor=base west, scale={shrink:.4}, font={font}}},"),
        "  position/.style={draw=ink, line width=0.7pt, fill=white},".to_owned(),
        "  current/.style={line width=2.1pt}, cut/.style={dashed},".to_owned(),
        "  move/.style={-{Triangle[length=6pt, width=4.5pt]}, draw=faint, line width=0.7pt},".to_owned(),
        "  strategy/.style={-{Triangle[length=6pt, width=6.8pt]}, draw=ink, line width=1.7pt}]".to_owned(),
    ];
    let colours = Player::BOTH.map(|winner| (winner.keyword(), fill(Some(winner))));
    for (name, code) in [("ink", colour::INK), ("faint", colour::LINE)].into_iter().chain(colours) {
        lines.push(format!(r"  \definecolor{{{name}}}{{HTML}}{{{code}}}"));
    }
    lines.push(format!(r"  \useasboundingbox {};", pen.rectangle(scene.page)));
    lines.extend(scene.marks.iter().map(|mark| format!("  {};", pen.mark(mark))));
    lines.push(CLOSING.to_owned());
    joined(lines, "\n")
}

struct Pen {
    origin: Point,
    scale: f64,
}

impl Pen {
    fn mark(&self, mark: &Mark) -> String {
        match *mark {
            Mark::Node { outline, winner, is_current, is_cut } => {
                let fill = winner.map_or(String::new(), |winner| format!(", fill={}", winner.keyword()));
                let current = if is_current { ", current" } else { "" };
                let cut = if is_cut { ", cut" } else { "" };
                format!(r"\path[position{fill}{current}{cut}] {}", self.outline(outline))
            }
            Mark::Swatch { frame, winner } => {
                format!(r"\fill[{}] {}", winner.keyword(), self.rectangle(frame))
            }
            Mark::Arrow { ref path, is_bold } => {
                let style = if is_bold { "strategy" } else { "move" };
                format!(r"\path[{style}] {}", joined(path.iter().map(|&piece| self.piece(piece)), " "))
            }
            Mark::Text { ref row, at, role } => {
                let style = match role {
                    Role::Node => "[anchor=base]",
                    Role::Caption => "[text=faint]",
                    Role::Title | Role::Label => "",
                };
                format!(r"\node{style} at {} {{{}}}", self.point(at), escaped(row))
            }
        }
    }

    fn outline(&self, outline: Outline) -> String {
        match outline.shape {
            Shape::Defender => joined(outline.hexagon().map(|it| self.point(it)), " -- ") + " -- cycle",
            Shape::Attacker => self.rectangle(outline.frame),
            Shape::State | Shape::Forced => {
                let radius = outline.corner() * self.scale * 0.99;
                format!("[rounded corners={radius:.1}pt] {}", self.rectangle(outline.frame))
            }
        }
    }

    fn piece(&self, piece: Piece) -> String {
        match piece {
            Piece::Start(end) => self.point(end),
            Piece::Line(end) => format!("-- {}", self.point(end)),
            Piece::Curve(first, second, end) => {
                format!(".. controls {} and {} .. {}", self.point(first), self.point(second), self.point(end))
            }
        }
    }

    fn rectangle(&self, frame: Rect) -> String {
        format!("{} rectangle {}", self.point(frame.min), self.point(frame.max))
    }

    fn point(&self, Point { x, y }: Point) -> String {
        format!("({:.1},{:.1})", (x - self.origin.x) * self.scale, (self.origin.y - y) * self.scale)
    }
}
