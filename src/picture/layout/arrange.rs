//! One layout of a figure, for a given grid and plan.

use super::flow::Flow;
use super::grid::Grid;
use super::route::{Band, LOOP_REACH, PORT_GAP, Router};
use super::rows::{Rows, direction};
use super::spacing::{Room, spread};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::picture::figure::Figure;
use crate::picture::geometry::{Point, Rect, Segment, Size};
use crate::picture::line::{self, Measure};
use crate::picture::outline::Outline;

/// Between a label and its line.
const LABEL_GAP: f64 = 4.0;

#[derive(Default)]
pub struct Layout {
    pub outlines: Vec<Outline>,
    /// Indexed like the figure's strokes. Each path ends at the tip of its arrow.
    pub paths: Vec<Vec<Segment>>,
    pub labels: Vec<Label>,
    pub entry: Option<Vec<Segment>>,
    pub extent: Rect,
}

#[derive(Clone, Copy)]
pub struct Label {
    pub frame: Rect,
    /// The point of its line that it stands beside.
    pub foot: Point,
}

#[derive(Clone, Copy)]
pub struct Plan {
    pub flow: Flow,
    /// The levels in each row, if the picture is folded.
    pub row_length: Option<usize>,
    /// The gaps between bands are half as wide, since there is little room.
    pub is_tight: bool,
}

impl Plan {
    fn row(self, layer: usize) -> usize {
        self.row_length.map_or(0, |levels| layer / (2 * levels))
    }

    fn ends_a_row(self, layer: usize) -> bool {
        self.row(layer) != self.row(layer + 1)
    }
}

pub fn arrange(
    figure: &Figure,
    grid: &Grid,
    plan: Plan,
    measure: Measure<'_>,
    budget: &Budget,
) -> Result<Layout> {
    let (flow, strokes) = (plan.flow, &figure.strokes);
    let outlines = outlines(figure, grid, flow, measure);
    let texts: Vec<Size> = strokes.iter().map(|it| line::size(&it.connector.lines, measure)).collect();
    let mut homes: Vec<usize> = strokes.iter().map(|stroke| stroke.from).collect();
    grid.tracks.iter().for_each(|track| homes[track.stroke] = track.label);
    let sides = sides(figure, grid, &homes, plan);

    let (mut rooms, mut widths) = (vec![Room::default(); grid.spots.len()], vec![0.0_f64; grid.layers.len()]);
    let mut widen = |spot: usize, size: Size| {
        widths[grid.spots[spot].layer] = widths[grid.spots[spot].layer].max(size.width);
        size.height
    };
    for (bubble, outline) in outlines.iter().enumerate() {
        rooms[bubble] = [widen(bubble, flow.turn_size(outline.frame.size())) / 2.0; 2];
    }
    // How far each label's foot and its centre are from the spot that is its home.
    let mut offsets = Vec::new();
    for (index, stroke) in strokes.iter().enumerate() {
        let height = widen(homes[index], flow.turn_size(texts[index]));
        let room = &mut rooms[homes[index]][usize::from(sides[index] > 0.0)];
        let foot = *room + if stroke.is_loop() { LOOP_REACH } else { 0.0 };
        *room = foot + if height > 0.0 { LABEL_GAP + height } else { 0.0 };
        offsets.push([foot, *room - height / 2.0].map(|offset| Point::new(0.0, sides[index] * offset)));
    }

    let ys = spread(grid, &rooms, budget)?;
    let bands = bands(grid, &ys, widths, plan);
    let router = Router { flow, grid, ys: &ys, bands: &bands, outlines: &outlines };
    let mut paths = vec![Vec::new(); strokes.len()];
    let routed = router.tracks(|track| strokes[track.stroke].from == track.ends[0]);
    grid.tracks.iter().zip(routed).for_each(|(track, path)| paths[track.stroke] = path);
    for (index, stroke) in strokes.iter().enumerate().filter(|(_, stroke)| stroke.is_loop()) {
        paths[index] = router.looped(stroke.from, sides[index]);
    }

    let cuts = (0..bands.len()).filter(|&layer| plan.ends_a_row(layer) && layer + 1 < bands.len());
    let reaches = rooms.iter().enumerate().flat_map(|(spot, room)| {
        [-room[0], room[1]].map(|offset| router.centre(spot) + Point::new(0.0, offset))
    });
    let rows = Rows::new(cuts.map(|layer| bands[layer].end - 1.0).collect(), reaches);
    let on_page = |point: Point| flow.turn(rows.point(point));
    let drawn =
        |path: &Vec<Segment>| Vec::from_iter(rows.path(path).iter().map(|it| it.map(|at| flow.turn(at))));
    let label = |index: usize| {
        let [foot, centre] = offsets[index].map(|offset| on_page(router.centre(homes[index]) + offset));
        Label { frame: Rect::around(centre, texts[index]), foot }
    };
    Ok(Layout::new(
        outlines
            .iter()
            .enumerate()
            .map(|(bubble, it)| it.centred_at(on_page(router.centre(bubble))))
            .collect(),
        paths.iter().map(drawn).collect(),
        (0..strokes.len()).map(label).collect(),
        figure.has_entry.then(|| drawn(&router.entry(figure.root))),
    ))
}

impl Layout {
    pub(super) fn new(
        outlines: Vec<Outline>,
        paths: Vec<Vec<Segment>>,
        labels: Vec<Label>,
        entry: Option<Vec<Segment>>,
    ) -> Self {
        let frames = outlines.iter().map(|it| it.frame).chain(labels.iter().map(|it| it.frame));
        let steps = paths.iter().chain(&entry).flat_map(|path| path.windows(2));
        let along = steps.flat_map(|step| [0.0, 0.5].map(|share| step[1].at(step[0].end(), share)));
        let extent = Rect::holding(frames.flat_map(|frame| [frame.min, frame.max]).chain(along));
        Self { outlines, paths, labels, entry, extent }
    }
}

/// Each is large enough for its text, and for its lines to meet it side by side.
fn outlines(figure: &Figure, grid: &Grid, flow: Flow, measure: Measure<'_>) -> Vec<Outline> {
    let outlines = figure.bubbles.iter().zip(&grid.spots).map(|(bubble, spot)| {
        let lines = spot.joined[0].len().max(spot.joined[1].len());
        let least = flow.turn_size(Size::new(0.0, PORT_GAP * lines as f64 + 8.0));
        Outline::fitting(bubble.shape, line::size(&bubble.lines, measure), least)
    });
    outlines.collect()
}

/// The sign of `y` on the side where each label goes. That is above or to the right, except that two lines
/// between the same bubbles have their labels outside, and a second loop goes opposite the first.
fn sides(figure: &Figure, grid: &Grid, homes: &[usize], plan: Plan) -> Vec<f64> {
    let usual = |&home: &usize| match plan.flow {
        Flow::Across => -direction(plan.row(grid.spots[home].layer)),
        Flow::Down => 1.0,
    };
    let mut sides: Vec<f64> = homes.iter().map(usual).collect();
    let (places, mut firsts) = (grid.places(), foldhash::HashMap::default());
    for (index, stroke) in figure.strokes.iter().enumerate() {
        let first = *firsts.entry([stroke.from.min(stroke.to), stroke.from.max(stroke.to)]).or_insert(index);
        let [own, other] = [index, first].map(|stroke| homes[stroke]);
        if first != index && stroke.is_loop() {
            sides[index] = -sides[first];
        } else if first != index && grid.spots[own].layer == grid.spots[other].layer {
            sides[index] = if places[own] < places[other] { -1.0 } else { 1.0 };
            sides[first] = -sides[index];
        }
    }
    sides
}

fn bands(grid: &Grid, ys: &[f64], widths: Vec<f64>, plan: Plan) -> Vec<Band> {
    let mut end = 0.0;
    let band = |(layer, width): (usize, f64)| {
        let climbs = grid.layers[layer].iter().flat_map(|&spot| {
            grid.spots[spot].joined[0].iter().map(move |&other| (ys[spot] - ys[other]).abs())
        });
        // Lines that go far across need a wider gap to be told apart.
        let gap = 18.0 + (0.2 * climbs.fold(0.0, f64::max)).min(90.0);
        let start = end + if plan.is_tight { gap / 2.0 } else { gap };
        end = start + width + if plan.ends_a_row(layer) { 8.0 } else { 0.0 };
        Band { start, end }
    };
    widths.into_iter().enumerate().map(band).collect()
}
