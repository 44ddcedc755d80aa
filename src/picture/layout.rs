//! Gives each node, arrow and label its place.
//!
//! Nodes and labels lie in bands, one for each layer. Arrows go straight through a band and bend only in
//! the empty gaps between bands, so they cross no text.

use graphlay::{Point, Rect, Size};

use super::Flow;
use super::figure::Figure;
use super::layers::{self, Layers, Room};
use super::outline::{Outline, Piece};
use super::route::{Band, LOOP_REACH, Router};
use super::text::{self, Measure};
use crate::diagnostic::Diagnostic;

/// Between a label and its line.
const LABEL_GAP: f64 = 6.0;

pub struct Layout {
    pub nodes: Vec<Outline>,
    /// Indexed like the figure's arrows. Each path ends at the tip of its arrow.
    pub paths: Vec<Vec<Piece>>,
    pub labels: Vec<Rect>,
    pub entry: Option<Vec<Piece>>,
}

impl Flow {
    /// Converts between the page and coordinates in which `x` runs along the flow, either way.
    pub(super) fn turn(self, point: Point) -> Point {
        if self == Self::Across { point } else { Point::new(point.y, point.x) }
    }

    pub(super) fn turn_size(self, size: Size) -> Size {
        if self == Self::Across { size } else { Size::new(size.height, size.width) }
    }
}

impl Layout {
    pub fn of(figure: &Figure, measure: Measure) -> Result<Self, Diagnostic> {
        let flow = figure.flow;
        let sizes: Vec<Size> = (0..figure.nodes.len()).map(|node| size(figure, node, measure)).collect();
        let texts: Vec<Size> = figure.arrows.iter().map(|arrow| text::size(&arrow.lines, measure)).collect();
        let sides = sides(figure);

        let mut node_rooms: Vec<Room> =
            sizes.iter().map(|&size| Room { size: flow.turn_size(size), ..Room::default() }).collect();
        let mut label_rooms = vec![Room::default(); texts.len()];
        for (index, arrow) in figure.arrows.iter().enumerate() {
            let (room, reach) = match arrow.is_loop() {
                true => (&mut node_rooms[arrow.from], LOOP_REACH),
                false => (&mut label_rooms[index], 0.0),
            };
            let text = flow.turn_size(texts[index]);
            room.size.width = room.size.width.max(text.width);
            room.margins[usize::from(sides[index] > 0.0)] = reach + text.height;
        }
        let layers = layers::arrange(figure, &node_rooms, &label_rooms).ok_or_else(|| {
            Diagnostic::new("this graph could not be laid out")
                .help("draw it to a `.dot` file, which Graphviz lays out")
        })?;
        let bands = bands(&layers, &node_rooms, &label_rooms);

        let centre = |layer: usize, y: f64| flow.turn(Point::new(bands[layer].middle(), y));
        let nodes: Vec<Outline> = (figure.nodes.iter().zip(&layers.nodes).zip(sizes))
            .map(|((node, spot), size)| Outline {
                shape: node.shape,
                frame: Rect::from_center(centre(spot.layer, spot.y), size),
            })
            .collect();
        let mut anchors: Vec<_> = figure.arrows.iter().map(|arrow| layers.nodes[arrow.from]).collect();
        for track in &layers.tracks {
            anchors[track.arrow] = track.label();
        }
        let labels = figure.arrows.iter().enumerate().map(|(index, arrow)| {
            let reach =
                if arrow.is_loop() { node_rooms[arrow.from].size.height / 2.0 + LOOP_REACH } else { 0.0 };
            let offset = sides[index] * (reach + LABEL_GAP + flow.turn_size(texts[index]).height / 2.0);
            Rect::from_center(centre(anchors[index].layer, anchors[index].y + offset), texts[index])
        });
        let labels = labels.collect();

        let router = Router { flow, nodes: &nodes, layers: &layers, bands: &bands };
        let (paths, entry) = (router.paths(&figure.arrows, &sides), router.entry(figure.root));
        Ok(Self { nodes, paths, labels, entry })
    }
}

/// Large enough for the node's text, and for its arrowheads to stand side by side.
fn size(figure: &Figure, node: usize, measure: Measure) -> Size {
    let degree = figure.arrows.iter().filter(|arrow| (arrow.from == node) != (arrow.to == node)).count();
    let mut content = figure.flow.turn_size(text::size(&figure.nodes[node].lines, measure));
    content.height = content.height.max(9.0 * (degree as f64 - 2.0));
    Outline::size(figure.nodes[node].shape, figure.flow.turn_size(content))
}

/// The sign of `y` on the side where each label goes: above or to the right, but for a node's second loop.
fn sides(figure: &Figure) -> Vec<f64> {
    let usual = if figure.flow == Flow::Across { -1.0 } else { 1.0 };
    let mut has_loop = vec![false; figure.nodes.len()];
    let arrows = figure.arrows.iter();
    arrows
        .map(|arrow| arrow.is_loop() && std::mem::replace(&mut has_loop[arrow.from], true))
        .map(|is_second| if is_second { -usual } else { usual })
        .collect()
}

fn bands(layers: &Layers, nodes: &[Room], labels: &[Room]) -> Vec<Band> {
    let (mut widths, mut climbs) = (vec![0.0_f64; layers.count], vec![0.0_f64; layers.count]);
    let labelled = layers.tracks.iter().map(|track| (track.label(), &labels[track.arrow]));
    for (spot, room) in layers.nodes.iter().copied().zip(nodes).chain(labelled) {
        widths[spot.layer] = widths[spot.layer].max(room.size.width);
    }
    for track in &layers.tracks {
        let [first, last] = track.ends.map(|end| layers.nodes[end]);
        let mut y = first.y;
        for spot in track.spots.iter().chain([&last]) {
            climbs[spot.layer] = climbs[spot.layer].max((spot.y - y).abs());
            y = spot.y;
        }
    }
    let mut end = 0.0;
    let band = |(width, climb): (f64, f64)| {
        // Lines that go far across need a wider gap to be told apart.
        let start = end + (18.0 + climb.min(16.0) + 0.11 * climb).min(110.0);
        end = start + width;
        Band { start, end }
    };
    widths.into_iter().zip(climbs).map(band).collect()
}
