//! Spreads each layer out across the flow, so that lines are short and, where they can be, straight.

use super::grid::{Grid, Spot};
use crate::diagnostic::Result;
use crate::limits::Budget;

const BUBBLE_GAP: f64 = 18.0;
const TRACK_GAP: f64 = 13.0;
/// A grid with more spots is spread in less time, and its lines are not straightened.
const LARGE: usize = 5000;

/// The room that a spot needs on the side of lower `y`, and on the side of higher `y`.
pub type Room = [f64; 2];

struct Spacing<'a> {
    grid: &'a Grid,
    rooms: &'a [Room],
    ys: Vec<f64>,
}

/// The `y` of each spot.
pub fn spread(grid: &Grid, rooms: &[Room], budget: &Budget) -> Result<Vec<f64>> {
    let mut spacing = Spacing { grid, rooms, ys: vec![0.0; rooms.len()] };
    let is_large = rooms.len() > LARGE;
    for _ in 0..if is_large { 3 } else { 24 } {
        budget.poll()?;
        grid.layers.iter().chain(grid.layers.iter().rev()).for_each(|layer| spacing.settle(layer));
    }
    if !is_large {
        spacing.straighten();
    }
    Ok(spacing.ys)
}

impl Spacing<'_> {
    /// The least distance between two spots that are next to each other.
    fn distance(&self, upper: usize, lower: usize) -> f64 {
        let has_bubble = self.grid.is_bubble(upper) || self.grid.is_bubble(lower);
        self.rooms[upper][1] + if has_bubble { BUBBLE_GAP } else { TRACK_GAP } + self.rooms[lower][0]
    }

    /// Puts each spot as near to its neighbours as the others allow. Spots that would collide move as a group.
    fn settle(&mut self, layer: &[usize]) {
        struct Group {
            first: usize,
            weight: f64,
            /// Where its spots want the layer to start, if that were packed tight.
            wish: f64,
        }
        let (mut groups, mut offsets) = (Vec::<Group>::new(), Vec::<f64>::new());
        for (place, &spot) in layer.iter().enumerate() {
            offsets.push(offsets.last().map_or(0.0, |last| last + self.distance(layer[place - 1], spot)));
            let (mut weight, mut sum) = (0.01, 0.01 * self.ys[spot]);
            for &other in self.grid.spots[spot].joined.iter().flatten() {
                let pull = if self.grid.is_bubble(spot) || self.grid.is_bubble(other) { 1.0 } else { 3.0 };
                (weight, sum) = (weight + pull, sum + pull * self.ys[other]);
            }
            let mut group = Group { first: place, weight, wish: sum / weight - offsets[place] };
            while let Some(last) = groups.pop_if(|last| last.wish > group.wish) {
                let weight = last.weight + group.weight;
                let wish = (last.wish * last.weight + group.wish * group.weight) / weight;
                group = Group { first: last.first, weight, wish };
            }
            groups.push(group);
        }
        let mut end = layer.len();
        for Group { first, wish, .. } in groups.into_iter().rev() {
            (first..end).for_each(|place| self.ys[layer[place]] = wish + offsets[place]);
            end = first;
        }
    }

    /// Lines up spots that are joined only to each other, where there is room. They then move as one block.
    fn straighten(&mut self) {
        let (grid, places) = (self.grid, self.grid.places());
        let only = |(spot, it): (usize, &Spot)| match it.joined[1][..] {
            [next] if grid.spots[next].joined[0].len() == 1 => Some([spot, next]),
            _ => None,
        };
        // The spots of lines are last, and matter most.
        let pairs: Vec<[usize; 2]> = grid.spots.iter().enumerate().rev().filter_map(only).collect();
        let mut blocks: Vec<Vec<usize>> = (0..places.len()).map(|spot| vec![spot]).collect();
        let mut block_of: Vec<usize> = (0..places.len()).collect();
        for &(mut pair) in (0..4).flat_map(|_| &pairs) {
            pair.sort_by_key(|&spot| blocks[block_of[spot]].len());
            for [moved, fixed] in [pair, [pair[1], pair[0]]] {
                let (from, into, y) = (block_of[moved], block_of[fixed], self.ys[fixed]);
                if from != into && blocks[from].iter().all(|&spot| self.has_room(spot, places[spot], y)) {
                    for spot in std::mem::take(&mut blocks[from]) {
                        (self.ys[spot], block_of[spot]) = (y, into);
                        blocks[into].push(spot);
                    }
                }
            }
        }
    }

    fn has_room(&self, spot: usize, place: usize, y: f64) -> bool {
        // A gap may give a little, for the sake of a straight line.
        const GIVE: f64 = 3.0;
        let layer = &self.grid.layers[self.grid.spots[spot].layer];
        let (upper, lower) = (layer[..place].last(), layer.get(place + 1));
        upper.is_none_or(|&upper| y - self.ys[upper] + GIVE >= self.distance(upper, spot))
            && lower.is_none_or(|&lower| self.ys[lower] - y + GIVE >= self.distance(spot, lower))
    }
}
