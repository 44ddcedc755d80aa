//! The curves of arrows. Here `x` runs along the flow and `y` across it; the paths handed out are on the page.

use graphlay::{Point, Size};

use super::Flow;
use super::figure::Arrow;
use super::layers::{Layers, Spot, Track};
use super::outline::{Outline, Piece, towards};

/// How far a loop stands out from its node.
pub const LOOP_REACH: f64 = 28.0;
/// Every path ends in a straight piece as long as this, for the arrowhead.
pub const HEAD: f64 = 10.0;
const PORT_GAP: f64 = 14.0;
const ENTRY: f64 = 26.0;

/// The stretch of the flow that a layer takes up.
#[derive(Clone, Copy)]
pub struct Band {
    pub start: f64,
    pub end: f64,
}

impl Band {
    pub fn middle(self) -> f64 {
        self.start.midpoint(self.end)
    }
}

/// A straight part of a path, in the direction of the flow.
#[derive(Clone, Copy)]
struct Run {
    from: Point,
    to: Point,
    slope: f64,
}

pub struct Router<'a> {
    pub flow: Flow,
    pub nodes: &'a [Outline],
    pub layers: &'a Layers,
    pub bands: &'a [Band],
}

impl Router<'_> {
    pub fn paths(&self, arrows: &[Arrow], sides: &[f64]) -> Vec<Vec<Piece>> {
        let mut paths = vec![Vec::new(); arrows.len()];
        for (index, arrow) in arrows.iter().enumerate().filter(|(_, arrow)| arrow.is_loop()) {
            paths[index] = self.on_page(self.looped(arrow.from, sides[index]));
        }
        let tracks = &self.layers.tracks;
        let wishes = tracks.iter().map(|track| self.aim(track, 0, self.layers.nodes[track.ends[1]].y).y);
        let firsts = self.ports(0, wishes.collect());
        let lasts =
            self.ports(1, tracks.iter().zip(&firsts).map(|(track, &y)| self.aim(track, 1, y).y).collect());
        for (index, track) in tracks.iter().enumerate() {
            let ports = [firsts[index], lasts[index]];
            let mut runs = vec![self.stub(track, 0, ports)];
            runs.extend(self.stops(track).map(|Spot { layer, y }| {
                let Band { start, end } = self.bands[layer];
                Run { from: Point::new(start, y), to: Point::new(end, y), slope: 0.0 }
            }));
            runs.push(self.stub(track, 1, ports));
            if arrows[track.arrow].from != track.ends[0] {
                runs = runs.into_iter().rev().map(|run| Run { from: run.to, to: run.from, ..run }).collect();
            }
            paths[track.arrow] = self.on_page(joined(&runs));
        }
        paths
    }

    pub fn entry(&self, root: usize) -> Option<Vec<Piece>> {
        let centre = self.flow.turn(self.nodes.get(root)?.frame.center());
        let x = centre.x - self.size(root).width / 2.0;
        let at = |before: f64| Point::new(x - before, centre.y);
        Some(self.on_page(vec![Piece::Start(at(ENTRY)), Piece::Line(at(0.0))]))
    }

    fn on_page(&self, path: Vec<Piece>) -> Vec<Piece> {
        path.into_iter().map(|piece| piece.map(|point| self.flow.turn(point))).collect()
    }

    fn size(&self, node: usize) -> Size {
        let frame = self.nodes[node].frame;
        self.flow.turn_size(Size::new(frame.width(), frame.height()))
    }

    fn border(&self, node: usize, inside: Point, outside: Point) -> Point {
        self.flow.turn(self.nodes[node].border(self.flow.turn(inside), self.flow.turn(outside)))
    }

    /// The spots that a track must pass. An empty band holds nothing to steer round.
    fn stops<'a>(&'a self, track: &'a Track) -> impl DoubleEndedIterator<Item = Spot> + 'a {
        track.spots.iter().copied().filter(|spot| self.bands[spot.layer].start < self.bands[spot.layer].end)
    }

    /// Where the track heads for from its first (0) or last (1) node, if it meets the other at `far`.
    fn aim(&self, track: &Track, end: usize, far: f64) -> Point {
        let next = if end == 0 { self.stops(track).next() } else { self.stops(track).next_back() };
        let Spot { layer, y } = next.unwrap_or(Spot { y: far, ..self.layers.nodes[track.ends[1 - end]] });
        Point::new(if end == 0 { self.bands[layer].start } else { self.bands[layer].end }, y)
    }

    /// The `y` at which each track meets its first or last node: near its aim, and apart from the others.
    fn ports(&self, end: usize, aims: Vec<f64>) -> Vec<f64> {
        let tracks = &self.layers.tracks;
        let mut ports = aims;
        for (node, spot) in self.layers.nodes.iter().enumerate() {
            let mut own: Vec<usize> = (0..tracks.len()).filter(|&it| tracks[it].ends[end] == node).collect();
            own.sort_by(|&a, &b| {
                ports[a].total_cmp(&ports[b]).then(tracks[a].label().y.total_cmp(&tracks[b].label().y))
            });
            let half = self.size(node).height / 2.0;
            let most = (0.72 * half).max(half - 32.0);
            let wish = |&track: &usize| (ports[track] - spot.y).clamp(-most, most);
            let wishes: Vec<f64> = own.iter().map(wish).collect();
            let offsets = spread(&wishes);
            let widest = offsets.iter().fold(most, |widest, offset| widest.max(offset.abs()));
            for (track, offset) in own.into_iter().zip(offsets) {
                ports[track] = spot.y + offset * most / widest;
            }
        }
        ports
    }

    /// The straight part at a node. It leans towards its aim, unless it has a band to get out of first.
    fn stub(&self, track: &Track, end: usize, ports: [f64; 2]) -> Run {
        let (node, y) = (track.ends[end], ports[end]);
        let (band, aim) = (self.bands[self.layers.nodes[node].layer], self.aim(track, end, ports[1 - end]));
        let (edge, outwards) = if end == 0 { (band.end, 1.0) } else { (band.start, -1.0) };
        let port = self.border(node, Point::new(band.middle(), y), Point::new(edge, y));
        let depth = (edge - port.x).abs();
        let leans_inwards = (aim.y - y) * (y - self.layers.nodes[node].y) < 0.0;
        let is_sunk = depth > if leans_inwards { 2.0 } else { 1.8 * HEAD };
        let slope = if is_sunk { 0.0 } else { ((aim.y - y) / (aim.x - port.x)).clamp(-1.2, 1.2) };
        let ahead = Point::new(port.x + outwards, y + outwards * slope);
        let clear = towards(port, ahead, if is_sunk { depth.max(HEAD) } else { HEAD });
        if end == 0 { Run { from: port, to: clear, slope } } else { Run { from: clear, to: port, slope } }
    }

    fn looped(&self, node: usize, side: f64) -> Vec<Piece> {
        let centre = self.flow.turn(self.nodes[node].frame.center());
        let half = self.size(node).height / 2.0;
        let at = |x: f64, out: f64| Point::new(centre.x + x, centre.y + side * (half + out));
        let [start, tip] = [-8.0, 8.0].map(|x| self.border(node, at(x, -half), at(x, 0.0)));
        let (top, neck) = (at(0.0, LOOP_REACH), towards(tip, at(16.0, 20.0), HEAD));
        vec![
            Piece::Start(start),
            Piece::Curve(at(-16.0, 14.0), at(-14.0, LOOP_REACH), top),
            Piece::Curve(at(11.0, LOOP_REACH), towards(tip, neck, HEAD + 11.0), neck),
            Piece::Line(tip),
        ]
    }
}

/// The runs, with a smooth curve from each to the next.
fn joined(runs: &[Run]) -> Vec<Piece> {
    let mut path = vec![Piece::Start(runs[0].from), Piece::Line(runs[0].to)];
    for pair in runs.windows(2) {
        let (from, to) = (pair[0].to, pair[1].from);
        if from.y != to.y {
            let pull = 0.45 * (to.x - from.x);
            let first = Point::new(from.x + pull, from.y + pull * pair[0].slope);
            path.push(Piece::Curve(first, Point::new(to.x - pull, to.y - pull * pair[1].slope), to));
        } else if matches!(path.last(), Some(Piece::Line(_))) {
            path.pop();
        }
        path.push(Piece::Line(pair[1].to));
    }
    path
}

/// Moves ascending offsets apart: the mean of pushing them all up and pushing them all down.
fn spread(wishes: &[f64]) -> Vec<f64> {
    let (mut up, mut down) = (wishes.to_vec(), wishes.to_vec());
    for (low, high) in (1..wishes.len()).zip((1..wishes.len()).rev()) {
        up[low] = up[low].max(up[low - 1] + PORT_GAP);
        down[high - 1] = down[high - 1].min(down[high] - PORT_GAP);
    }
    up.into_iter().zip(down).map(|(up, down)| up.midpoint(down)).collect()
}
