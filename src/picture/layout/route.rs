//! The curves of the lines, with `x` along the flow and `y` across it.

use super::flow::Flow;
use super::grid::{Grid, Track};
use crate::picture::geometry::{Point, Segment, Size};
use crate::picture::outline::Outline;

/// How far a loop stands out from its bubble.
pub const LOOP_REACH: f64 = 28.0;
/// Between the places where lines meet a bubble.
pub const PORT_GAP: f64 = 13.0;
pub const ENTRY: f64 = 24.0;
/// A line that has no further than this to go to the edge of its band may bend at once.
const SHALLOW: f64 = 11.0;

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

/// A straight part of a path, which may be a single point, and the slope at which the path leaves it.
#[derive(Clone, Copy)]
struct Run {
    from: Point,
    to: Point,
    slope: f64,
}

pub struct Router<'a> {
    pub flow: Flow,
    pub grid: &'a Grid,
    pub ys: &'a [f64],
    pub bands: &'a [Band],
    /// Each at the origin, and the way up that it has on the page.
    pub outlines: &'a [Outline],
}

impl Router<'_> {
    /// The path of each track, from the source of its stroke to the target.
    pub fn tracks(&self, is_forward: impl Fn(&Track) -> bool) -> Vec<Vec<Segment>> {
        let tracks = &self.grid.tracks;
        let firsts = self.ports(0, tracks.iter().map(|it| self.aim(it, 0, self.ys[it.ends[1]]).y).collect());
        let lasts = self.ports(1, tracks.iter().zip(&firsts).map(|(it, &y)| self.aim(it, 1, y).y).collect());
        let path = |(index, track): (usize, &Track)| {
            let ports = [firsts[index], lasts[index]];
            let mut runs = vec![self.stub(track, 0, ports)];
            runs.extend(self.stops(track).map(|spot| {
                let (Band { start, end }, y) = (self.band(spot), self.ys[spot]);
                Run { from: Point::new(start, y), to: Point::new(end, y), slope: 0.0 }
            }));
            runs.push(self.stub(track, 1, ports));
            if !is_forward(track) {
                runs = runs.into_iter().rev().map(|run| Run { from: run.to, to: run.from, ..run }).collect();
            }
            joined(&runs)
        };
        tracks.iter().enumerate().map(path).collect()
    }

    pub fn entry(&self, root: usize) -> Vec<Segment> {
        let tip = self.centre(root) - Point::new(self.size(root).width / 2.0, 0.0);
        vec![Segment::Start(tip - Point::new(ENTRY, 0.0)), Segment::Straight(tip)]
    }

    /// A loop on the side where `y` has the sign of `side`.
    pub fn looped(&self, bubble: usize, side: f64) -> Vec<Segment> {
        let (centre, half) = (self.centre(bubble), self.size(bubble).height / 2.0);
        let at = |x: f64, out: f64| centre + Point::new(x, side * (half + out));
        let [start, tip] = [-8.0, 8.0].map(|x| self.border(bubble, at(x, -half), at(x, 0.0)));
        let pull = LOOP_REACH * 4.0 / 3.0;
        vec![Segment::Start(start), Segment::Curve(at(-26.0, pull), at(26.0, pull), tip)]
    }

    pub fn centre(&self, spot: usize) -> Point {
        Point::new(self.band(spot).middle(), self.ys[spot])
    }

    pub fn size(&self, bubble: usize) -> Size {
        self.flow.turn_size(self.outlines[bubble].frame.size())
    }

    fn band(&self, spot: usize) -> Band {
        self.bands[self.grid.spots[spot].layer]
    }

    fn border(&self, bubble: usize, inside: Point, outside: Point) -> Point {
        let (centre, turn) = (self.centre(bubble), |point| self.flow.turn(point));
        centre + turn(self.outlines[bubble].border(turn(inside - centre), turn(outside - centre)))
    }

    /// The spots that a track must pass. An empty band holds nothing to steer round.
    fn stops(&self, track: &Track) -> impl DoubleEndedIterator<Item = usize> {
        track.spots.clone().filter(|&spot| self.band(spot).start < self.band(spot).end)
    }

    /// Where the track heads for from its first (0) or last (1) bubble, if it meets the other at `far`.
    fn aim(&self, track: &Track, end: usize, far: f64) -> Point {
        let next = if end == 0 { self.stops(track).next() } else { self.stops(track).next_back() };
        let band = self.band(next.unwrap_or(track.ends[1 - end]));
        Point::new(if end == 0 { band.start } else { band.end }, next.map_or(far, |spot| self.ys[spot]))
    }

    /// The `y` at which each track meets its first or last bubble: near its aim, and apart from the others.
    fn ports(&self, end: usize, aims: Vec<f64>) -> Vec<f64> {
        let (tracks, mut ports) = (&self.grid.tracks, aims);
        let mut order: Vec<usize> = (0..tracks.len()).collect();
        order.sort_by(|&a, &b| {
            let by_label = self.ys[tracks[a].label].total_cmp(&self.ys[tracks[b].label]);
            tracks[a].ends[end].cmp(&tracks[b].ends[end]).then(ports[a].total_cmp(&ports[b])).then(by_label)
        });
        for own in order.chunk_by(|&a, &b| tracks[a].ends[end] == tracks[b].ends[end]) {
            let bubble = tracks[own[0]].ends[end];
            let (middle, half) = (self.ys[bubble], self.size(bubble).height / 2.0);
            let most = (0.68 * half).max(half - 16.0);
            let wishes: Vec<f64> =
                own.iter().map(|&track| (ports[track] - middle).clamp(-most, most)).collect();
            for (&track, offset) in own.iter().zip(apart(wishes, most)) {
                ports[track] = middle + offset;
            }
        }
        ports
    }

    /// The part of a track at a bubble. It leans towards its aim, unless it has a band to get out of first.
    fn stub(&self, track: &Track, end: usize, ports: [f64; 2]) -> Run {
        let (bubble, y) = (track.ends[end], ports[end]);
        let (band, aim) = (self.band(bubble), self.aim(track, end, ports[1 - end]));
        let edge = Point::new(if end == 0 { band.end } else { band.start }, y);
        let port = self.border(bubble, Point::new(band.middle(), y), edge);
        let leans_inwards = (aim.y - y) * (y - self.ys[bubble]) < 0.0;
        let is_sunk = port.distance(edge) > if leans_inwards { 2.0 } else { SHALLOW };
        let slope = if is_sunk { 0.0 } else { ((aim.y - y) / (aim.x - port.x)).clamp(-1.5, 1.5) };
        let clear = if is_sunk { edge } else { port };
        if end == 0 { Run { from: port, to: clear, slope } } else { Run { from: clear, to: port, slope } }
    }
}

/// The runs, with a smooth curve from each to the next.
fn joined(runs: &[Run]) -> Vec<Segment> {
    let mut path = vec![Segment::Start(runs[0].from)];
    let go_straight = |path: &mut Vec<Segment>, to: Point| {
        if path.last().is_some_and(|last| last.end() != to) {
            path.pop_if(|last| matches!(last, Segment::Straight(_)));
            path.push(Segment::Straight(to));
        }
    };
    go_straight(&mut path, runs[0].to);
    for pair in runs.windows(2) {
        let (from, to) = (pair[0].to, pair[1].from);
        if (from.y - to.y).abs() > 0.01 {
            let pull = |slope: f64| Point::new(1.0, slope) * (0.45 * (to.x - from.x));
            path.push(Segment::Curve(from + pull(pair[0].slope), to - pull(pair[1].slope), to));
        }
        go_straight(&mut path, pair[1].to);
    }
    path
}

/// Moves rising offsets apart, within `most` of zero: the mean of pushing them all up and all down.
fn apart(wishes: Vec<f64>, most: f64) -> Vec<f64> {
    let count = wishes.len();
    let gap = PORT_GAP.min(2.0 * most / (count - 1).max(1) as f64);
    let (mut up, mut down) = (wishes.clone(), wishes);
    for (low, high) in (1..count).zip((1..count).rev()) {
        up[low] = up[low].max(up[low - 1] + gap);
        down[high - 1] = down[high - 1].min(down[high] - gap);
    }
    let within = |(index, (up, down)): (usize, (f64, f64))| {
        up.midpoint(down).max(index as f64 * gap - most).min(most - (count - 1 - index) as f64 * gap)
    };
    up.into_iter().zip(down).enumerate().map(within).collect()
}
