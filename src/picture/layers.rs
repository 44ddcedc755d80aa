//! Sorts nodes and labels into layers and spreads each layer out, by graphlay.
//!
//! graphlay only tries to keep edge labels apart. So each label is given to it as a node in the middle
//! of its edge, and those never overlap. Here `x` runs along the flow and `y` across it.

use std::collections::VecDeque;

use graphlay::{
    BranchStyle, EdgeRoute, Effort, GraphBuilder, LayoutOptions, Margins, NodeId, PortSides, Size,
};

use super::figure::Figure;

const NODE_GAP: f64 = 22.0;
const TRACK_GAP: f64 = 16.0;
const LEAST_GAP: f64 = 12.0;
/// With more arrows than this, the search for fewer crossings is cut short.
const MANY_ARROWS: usize = 60;

/// The space that a node or a label needs.
#[derive(Clone, Copy, Default)]
pub struct Room {
    pub size: Size,
    /// More space across the flow, towards lower and towards higher `y`.
    pub margins: [f64; 2],
}

#[derive(Clone, Copy)]
pub struct Spot {
    pub layer: usize,
    pub y: f64,
}

/// The way of an arrow that is not a loop.
pub struct Track {
    pub arrow: usize,
    /// Its nodes, the one in the earlier layer first.
    pub ends: [usize; 2],
    /// One for each layer between the ends.
    pub spots: Vec<Spot>,
    /// Which of the spots has the label.
    label: usize,
}

impl Track {
    pub fn label(&self) -> Spot {
        self.spots[self.label]
    }
}

pub struct Layers {
    pub count: usize,
    pub nodes: Vec<Spot>,
    pub tracks: Vec<Track>,
}

/// `nodes` and `labels` are indexed like the figure's nodes and arrows.
pub fn arrange(figure: &Figure, nodes: &[Room], labels: &[Room]) -> Option<Layers> {
    let mut layers = by_graphlay(figure, nodes, labels)?;
    layers.separate(nodes, labels);
    Some(layers)
}

impl Layers {
    /// Pushes apart what is too close, since graphlay lets a line run through a margin now and then.
    fn separate(&mut self, nodes: &[Room], labels: &[Room]) {
        let mut all: Vec<(&mut Spot, Room)> = self.nodes.iter_mut().zip(nodes.iter().copied()).collect();
        for track in &mut self.tracks {
            for (index, spot) in track.spots.iter_mut().enumerate() {
                all.push((spot, if index == track.label { labels[track.arrow] } else { Room::default() }));
            }
        }
        all.sort_by(|(a, _), (b, _)| a.layer.cmp(&b.layer).then(a.y.total_cmp(&b.y)));
        for layer in all.chunk_by_mut(|(a, _), (b, _)| a.layer == b.layer) {
            let mut free = f64::NEG_INFINITY;
            for (spot, Room { size, margins }) in layer {
                spot.y = spot.y.max(free + margins[0] + size.height / 2.0);
                free = spot.y + size.height / 2.0 + margins[1] + LEAST_GAP;
            }
        }
    }
}

fn by_graphlay(figure: &Figure, nodes: &[Room], labels: &[Room]) -> Option<Layers> {
    let mut builder = GraphBuilder::new();
    let ids: Vec<NodeId> = nodes.iter().map(|&room| builder.add_node(node(room))).collect();
    let (places, starts) = visit(figure);
    let mut halves = Vec::new();
    for (index, arrow) in figure.arrows.iter().enumerate().filter(|(_, arrow)| !arrow.is_loop()) {
        let mut ends = [arrow.from, arrow.to];
        ends.sort_by_key(|&end| places[end]);
        let label = builder.add_node(node(labels[index]));
        let edges = [(ids[ends[0]], label), (label, ids[ends[1]])].map(|(from, to)| {
            // Heavy edges come out short and straight: the strategy, and the way from a source to its label.
            let is_first_half = [from, to].contains(&ids[arrow.from]);
            let weight = 2.0 + f64::from(arrow.is_bold) * 2.0 + f64::from(is_first_half);
            builder.add_edge(graphlay::Edge { weight, ..graphlay::Edge::new(from, to) })
        });
        halves.push((index, ends, label, edges));
    }
    // A hidden source puts every node in a layer, and keeps room for the entry arrow.
    let source = builder.add_node(node(Room::default()));
    for start in starts {
        builder.connect(source, ids[start]);
    }

    let (graph, options) = (builder.build(), options(halves.len()));
    let drawing = std::panic::catch_unwind(|| graphlay::layout(&graph, &options)).ok()?.ok()?;
    let spot = |id: NodeId| {
        let placement = drawing.placement(id)?;
        Some(Spot { layer: placement.rank?.try_into().ok()?, y: placement.center.y })
    };
    let mut middles = vec![None; drawing.layer_count as usize];
    for placement in drawing.nodes.iter().filter(|placement| placement.rank.is_some()) {
        *middles.get_mut(usize::try_from(placement.rank?).ok()?)? = Some(placement.center.x);
    }
    let nodes: Vec<Spot> = ids.into_iter().map(spot).collect::<Option<_>>()?;
    let mut tracks = Vec::new();
    for (arrow, ends, label, edges) in halves {
        let label = spot(label)?;
        let passing = |layer: usize| {
            if layer == label.layer {
                return Some(label);
            }
            let route = drawing.route(edges[usize::from(layer > label.layer)])?;
            Some(Spot { layer, y: height_at(route, middles[layer]?)? })
        };
        let spots: Vec<Spot> =
            (nodes[ends[0]].layer + 1..nodes[ends[1]].layer).map(passing).collect::<Option<_>>()?;
        let label = spots.iter().position(|spot| spot.layer == label.layer)?;
        tracks.push(Track { arrow, ends, spots, label });
    }
    Some(Layers { count: middles.len(), nodes, tracks })
}

fn node(Room { size, margins }: Room) -> graphlay::Node {
    // graphlay counts a margin as part of the gap to the next node.
    let [cross_neg, cross_pos] = margins.map(|margin| if margin > 0.0 { margin + TRACK_GAP } else { 0.0 });
    graphlay::Node {
        size: Size::new(size.width.max(1.0), size.height.max(1.0)),
        margin: Margins { cross_neg, cross_pos, ..Margins::default() },
        ..graphlay::Node::default()
    }
}

fn options(arrows: usize) -> LayoutOptions {
    let mut options = LayoutOptions::layered_default();
    options.effort = if arrows > MANY_ARROWS { Effort::Fast } else { Effort::Balanced };
    options.spacing.node_gap = NODE_GAP;
    options.spacing.dummy_gap = TRACK_GAP;
    options.coords.branch_style = BranchStyle::Free;
    options.routing.port_sides = PortSides::FacingOnly;
    // These repairs move lines into the margins, where the labels are.
    options.tuning.routing.step_flatten = 0.0;
    options.tuning.routing.endpoint_snap = 0.0;
    options.tuning.routing.overlap_repair_rounds = 0;
    options.limits.max_dummies = Some(20_000);
    options
}

fn height_at(route: &EdgeRoute, x: f64) -> Option<f64> {
    route.points.windows(2).find(|run| run[0].x <= x && x < run[1].x).map(|run| run[0].y)
}

/// Numbers the nodes breadth first, and lists those from which a search had to start.
fn visit(figure: &Figure) -> (Vec<Option<usize>>, Vec<usize>) {
    let count = figure.nodes.len();
    let (mut places, mut starts, mut visited) = (vec![None; count], Vec::new(), 0);
    for start in [figure.root].into_iter().chain(0..count) {
        if places.get(start) != Some(&None) {
            continue;
        }
        starts.push(start);
        let mut queue = VecDeque::from([start]);
        while let Some(node) = queue.pop_front() {
            if places[node].is_none() {
                places[node] = Some(visited);
                visited += 1;
                queue.extend(figure.arrows.iter().filter(|arrow| arrow.from == node).map(|arrow| arrow.to));
            }
        }
    }
    (places, starts)
}
