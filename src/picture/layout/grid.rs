//! The graph in layers. Bubbles are in the even layers and labels in the odd ones, so that each label gets
//! room of its own. A line has a spot in every layer that it passes.

use crate::picture::figure::Figure;

pub struct Grid {
    /// The first spots are the figure's bubbles.
    pub spots: Vec<Spot>,
    pub bubbles: usize,
    /// The spots of each layer, in their order across the flow.
    pub layers: Vec<Vec<usize>>,
    pub tracks: Vec<Track>,
}

pub struct Spot {
    pub layer: usize,
    /// The spots that it is joined to, in the layer before and in the layer after.
    pub joined: [Vec<usize>; 2],
}

/// The way of a stroke that is not a loop.
pub struct Track {
    pub stroke: usize,
    /// Its bubbles, the one in the earlier layer first.
    pub ends: [usize; 2],
    /// One for each layer between the ends.
    pub spots: std::ops::Range<usize>,
    /// The spot next to the stroke's source, which has the label.
    pub label: usize,
}

impl Grid {
    /// How many spots the grid for these levels would have.
    pub fn size(figure: &Figure, levels: &[usize]) -> usize {
        let spans = figure.strokes.iter().map(|stroke| levels[stroke.from].abs_diff(levels[stroke.to]));
        spans.fold(levels.len(), |size, span| size.saturating_add((2 * span).saturating_sub(1)))
    }

    pub fn new(figure: &Figure, levels: &[usize]) -> Self {
        let spot = |layer| Spot { layer, joined: Default::default() };
        let mut spots: Vec<Spot> = levels.iter().map(|level| spot(2 * level)).collect();
        let mut tracks = Vec::new();
        for (index, stroke) in figure.strokes.iter().enumerate().filter(|(_, stroke)| !stroke.is_loop()) {
            let mut ends = [stroke.from, stroke.to];
            ends.sort_by_key(|&end| levels[end]);
            let first = spots.len();
            spots.extend((spots[ends[0]].layer + 1..spots[ends[1]].layer).map(spot));
            let (own, mut last) = (first..spots.len(), ends[0]);
            for next in own.clone().chain([ends[1]]) {
                spots[last].joined[1].push(next);
                spots[next].joined[0].push(last);
                last = next;
            }
            let label = if ends[0] == stroke.from { own.start } else { own.end - 1 };
            tracks.push(Track { stroke: index, ends, spots: own, label });
        }
        let mut layers = vec![Vec::new(); spots.iter().map(|spot| spot.layer + 1).max().unwrap_or(0)];
        spots.iter().enumerate().for_each(|(index, spot)| layers[spot.layer].push(index));
        Self { spots, bubbles: levels.len(), layers, tracks }
    }

    pub fn is_bubble(&self, spot: usize) -> bool {
        spot < self.bubbles
    }

    /// Where each spot is in its layer.
    pub fn places(&self) -> Vec<usize> {
        let mut places = vec![0; self.spots.len()];
        for layer in &self.layers {
            layer.iter().enumerate().for_each(|(place, &spot)| places[spot] = place);
        }
        places
    }
}
