//! Wraps the parts of a picture, such as the agents of a system, into rows that fit its room.

use petgraph::graph::NodeIndex;

use super::arrange::{Label, Layout};
use super::choose::best;
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::picture::content::{Picture, Shape};
use crate::picture::figure::{Figure, Stroke};
use crate::picture::geometry::{Point, Segment, Size};
use crate::picture::line::Measure;
use crate::picture::outline::Outline;

const GAP: f64 = 20.0;
const MOST_IN_A_ROW: usize = 4;

type Arranged = (Figure, Layout);

/// As [`best`], but in a room the parts are laid out one by one, since a folded whole would mix them up.
pub fn fitted(
    picture: &Picture,
    measure: Measure<'_>,
    page: impl Fn(Size) -> Size,
    budget: &Budget,
) -> Result<Arranged> {
    let graph = &picture.graph;
    let headings = Vec::from_iter(graph.node_indices().filter(|&it| graph[it].shape == Shape::Heading));
    let Some(room) = picture.room.filter(|_| headings.len() > 1) else {
        return best(picture, measure, page, budget);
    };
    let scale = |(_, layout): &Arranged| {
        let size = page(layout.extent.size());
        (room.width / size.width).min(room.height / size.height)
    };
    let framed = page(room);
    let free = Size::new(2.0 * room.width - framed.width, 2.0 * room.height - framed.height);
    let mut tried = Vec::new();
    for length in 1..=headings.len().min(MOST_IN_A_ROW) {
        let share = |whole: f64, count: usize| ((whole + GAP) / count as f64 - GAP).max(GAP);
        let height = share(free.height, headings.len().div_ceil(length));
        let row = |row: &[NodeIndex]| {
            let room = Some(Size::new(share(free.width, row.len()), height));
            let alone = |&it| best(&Picture { room, ..part(picture, it) }, measure, |size| size, budget);
            row.iter().map(alone).collect()
        };
        tried.push(shelved(headings.chunks(length).map(row).collect::<Result<_, _>>()?));
    }
    Ok(tried.into_iter().max_by(|one, other| scale(one).total_cmp(&scale(other))).expect("one is tried"))
}

/// The bubbles from `heading` up to the next.
fn part(Picture { graph, .. }: &Picture, heading: NodeIndex) -> Picture {
    let next = graph.node_indices().find(|&it| it > heading && graph[it].shape == Shape::Heading);
    let is_own = |node| node >= heading && next.is_none_or(|next| node < next);
    let own = graph.filter_map(|node, it| is_own(node).then(|| it.clone()), |_, it| Some(it.clone()));
    Picture { has_entry: false, ..Picture::new(Default::default(), own, NodeIndex::new(0)) }
}

fn shelved(rows: Vec<Vec<Arranged>>) -> Arranged {
    let (mut all, mut outlines, mut paths, mut labels) = (Figure::default(), vec![], vec![], vec![]);
    let mut bottom = 0.0_f64;
    for row in rows {
        let mut corner = Point::new(0.0, bottom);
        for (figure, layout) in row {
            let (first, size, shift) = (all.bubbles.len(), layout.extent.size(), corner - layout.extent.min);
            let stroke = |it: Stroke| Stroke { from: first + it.from, to: first + it.to, ..it };
            all.bubbles.extend(figure.bubbles);
            all.strokes.extend(figure.strokes.into_iter().map(stroke));
            let outline = |it: &Outline| it.centred_at(it.frame.centre() + shift);
            outlines.extend(layout.outlines.iter().map(outline));
            let path = |it: &Vec<Segment>| Vec::from_iter(it.iter().map(|it| it.map(|at| at + shift)));
            paths.extend(layout.paths.iter().map(path));
            let label = |it: &Label| Label { frame: it.frame.shifted(shift), foot: it.foot + shift };
            labels.extend(layout.labels.iter().map(label));
            corner.x += size.width + GAP;
            bottom = bottom.max(corner.y + size.height + GAP);
        }
    }
    (all, Layout::new(outlines, paths, labels, None))
}
