//! A whole page, with its title and legend, as the marks that SVG and TikZ write out.

use graphlay::{Point, Rect, Size};

use super::figure::{CAPTION_COLUMNS, Figure, Key};
use super::layout::Layout;
use super::outline::{Outline, Piece};
use super::text::{self, COLUMN, LINE, Measure};
use super::{Node, Shape};
use crate::diagnostic::Diagnostic;
use crate::player::Player;

const MARGIN: f64 = 14.0;
const SAMPLE: Size = Size::new(32.0, 16.0);

pub struct Scene {
    pub page: Rect,
    pub marks: Vec<Mark>,
}

pub enum Mark {
    Node {
        outline: Outline,
        winner: Option<Player>,
        is_current: bool,
        is_cut: bool,
    },
    /// A patch of a winner's colour, without a shape that would suggest an owner.
    Swatch {
        frame: Rect,
        winner: Player,
    },
    Arrow {
        path: Vec<Piece>,
        is_bold: bool,
    },
    /// One row. `at` is on its baseline.
    Text {
        row: String,
        at: Point,
        role: Role,
    },
}

/// Text in a node is centred, and the rest starts at its point.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Title,
    Node,
    Label,
    Caption,
}

impl Scene {
    pub fn of(figure: &Figure, measure: Measure) -> Result<Self, Diagnostic> {
        let layout = Layout::of(figure, measure)?;
        let mut scene = Self { page: extent(&layout), marks: Vec::new() };
        let graph = scene.page;
        scene.marks.extend(layout.entry.map(|path| Mark::Arrow { path, is_bold: false }));
        for ((arrow, path), label) in figure.arrows.iter().zip(layout.paths).zip(layout.labels) {
            scene.marks.push(Mark::Arrow { path, is_bold: arrow.is_bold });
            let (lines, notes) = arrow.lines.split_at(arrow.lines.len() - arrow.notes);
            scene.write(lines, label.min, Role::Label, measure);
            let under = Point::new(label.min.x, label.min.y + lines.len() as f64 * LINE);
            scene.write(notes, under, Role::Caption, measure);
        }
        for (&Node { ref lines, winner, is_current, is_cut, .. }, outline) in
            figure.nodes.iter().zip(layout.nodes)
        {
            scene.marks.push(Mark::Node { outline, winner, is_current, is_cut });
            let frame = Rect::from_center(outline.frame.center(), text::size(lines, measure));
            scene.write(lines, frame.min, Role::Node, measure);
        }
        let above = graph.min.y - MARGIN - figure.title.len() as f64 * LINE;
        scene.write(&figure.title, Point::new(graph.min.x, above), Role::Title, measure);
        scene.legend(&figure.legend, measure);
        let below = scene.page.max.y + if figure.legend.is_empty() { MARGIN } else { 8.0 };
        scene.write(&figure.notes, Point::new(graph.min.x, below), Role::Caption, measure);
        let padded = Size::new(scene.page.width() + 2.0 * MARGIN, scene.page.height() + 2.0 * MARGIN);
        scene.page = Rect::from_center(scene.page.center(), padded);
        Ok(scene)
    }

    /// Sets rows under a top left corner, and makes the page hold them.
    fn write(&mut self, rows: &[String], corner: Point, role: Role, measure: Measure) {
        let size = text::size(rows, measure);
        let x = if role == Role::Node { corner.x + size.width / 2.0 } else { corner.x };
        for (index, row) in rows.iter().enumerate() {
            let at = Point::new(x, corner.y + (index as f64 + 0.75) * LINE);
            self.marks.push(Mark::Text { row: row.clone(), at, role });
            self.page =
                self.page.extend(corner).extend(Point::new(corner.x + size.width, corner.y + size.height));
        }
    }

    fn legend(&mut self, keys: &[Key], measure: Measure) {
        let left = self.page.min.x;
        let right = self.page.max.x.max(left + CAPTION_COLUMNS as f64 * COLUMN);
        let mut corner = Point::new(left, self.page.max.y + 1.6 * MARGIN);
        for &key in keys {
            let width = SAMPLE.width + (1.0 + measure(key.meaning())) * COLUMN;
            if corner.x + width > right {
                corner = Point::new(left, corner.y + LINE + 8.0);
            }
            let centre = Point::new(corner.x + SAMPLE.width / 2.0, corner.y + LINE / 2.0);
            self.marks.push(sample(key, Rect::from_center(centre, SAMPLE)));
            let beside = Point::new(corner.x + SAMPLE.width + COLUMN, corner.y);
            self.write(&[key.meaning().to_owned()], beside, Role::Caption, measure);
            corner.x += width + 3.0 * COLUMN;
        }
    }
}

fn extent(layout: &Layout) -> Rect {
    let pieces = layout.paths.iter().chain(&layout.entry).flatten();
    let points = pieces.flat_map(|piece| piece.points()).map(Rect::from_point);
    let frames = layout.nodes.iter().map(|outline| outline.frame).chain(layout.labels.iter().copied());
    frames.chain(points).reduce(Rect::union).unwrap_or(Rect::from_point(Point::new(0.0, 0.0)))
}

fn sample(key: Key, frame: Rect) -> Mark {
    let node = |shape| Mark::Node {
        outline: Outline { shape, frame },
        winner: None,
        is_current: key == Key::Current,
        is_cut: key == Key::Cut,
    };
    match key {
        Key::Owner(shape) => node(shape),
        Key::Current | Key::Cut => node(Shape::State),
        Key::Winner(winner) => Mark::Swatch { frame, winner },
        Key::Strategy => {
            let [from, to] = [frame.min.x, frame.max.x].map(|x| Point::new(x, frame.center().y));
            Mark::Arrow { path: vec![Piece::Start(from), Piece::Line(to)], is_bold: true }
        }
    }
}
