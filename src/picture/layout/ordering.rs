//! Orders each layer so that few lines cross.

use super::grid::Grid;
use crate::diagnostic::Result;
use crate::limits::Budget;

const SWEEPS: usize = 6;
const MOST_ATTEMPTS: usize = 40;
/// The spots of all attempts together. A larger grid gets one attempt, without the swaps.
const EFFORT: usize = 4000;

/// Returns the number of crossings that are left.
pub fn untangle(grid: &mut Grid, budget: &Budget) -> Result<usize> {
    let attempts = (EFFORT / grid.spots.len().max(1)).min(MOST_ATTEMPTS);
    let (mut best, mut fewest) = (Vec::new(), usize::MAX);
    'search: for attempt in 0..attempts.max(1) {
        if attempt > 0 {
            grid.layers.iter_mut().for_each(|layer| layer.sort_by_key(|&spot| scrambled(spot, attempt)));
        }
        let mut places = grid.places();
        for sweep in 0..SWEEPS {
            budget.poll()?;
            follow_neighbours(grid, &mut places, sweep % 2);
            if attempts > 0 {
                swap_neighbours(grid, &mut places);
            }
            let crossings = crossings(grid, &places);
            if crossings < fewest {
                (best, fewest) = (grid.layers.clone(), crossings);
            }
            if fewest == 0 {
                break 'search;
            }
        }
    }
    grid.layers = best;
    Ok(fewest)
}

/// A shuffle that is the same on every run and machine.
fn scrambled(spot: usize, attempt: usize) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mixed = (spot as u64 + ((attempt as u64) << 20)).wrapping_mul(ODD);
    (mixed ^ (mixed >> 29)).wrapping_mul(ODD)
}

/// Sorts each layer by the mean place of its spots' neighbours in the layer before (0) or after (1).
fn follow_neighbours(grid: &mut Grid, places: &mut [usize], side: usize) {
    let Grid { spots, layers, .. } = grid;
    for step in 0..layers.len() {
        let index = if side == 0 { step } else { layers.len() - 1 - step };
        let mean = |&spot: &usize| {
            let joined = &spots[spot].joined[side];
            let sum: f64 = joined.iter().map(|&other| places[other] as f64).sum();
            (!joined.is_empty()).then(|| (sum / joined.len() as f64, spot))
        };
        let mut sorted: Vec<(f64, usize)> = layers[index].iter().filter_map(mean).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        // A spot with no neighbour on that side stays where it is.
        let movable =
            layers[index].iter_mut().enumerate().filter(|(_, spot)| !spots[**spot].joined[side].is_empty());
        for ((place, slot), (_, spot)) in movable.zip(sorted) {
            (*slot, places[spot]) = (spot, place);
        }
    }
}

/// Swaps spots that are next to each other, for as long as that helps.
fn swap_neighbours(grid: &mut Grid, places: &mut [usize]) {
    let Grid { spots, layers, .. } = grid;
    let crossed = |places: &[usize], upper: usize, lower: usize| {
        let on_side = |side: usize| {
            let above = |&end: &usize| {
                spots[lower].joined[side].iter().filter(|&&it| places[it] < places[end]).count()
            };
            spots[upper].joined[side].iter().map(above).sum::<usize>()
        };
        on_side(0) + on_side(1)
    };
    for _ in 0..SWEEPS {
        let mut has_swapped = false;
        for layer in layers.iter_mut() {
            for place in 1..layer.len() {
                let (upper, lower) = (layer[place - 1], layer[place]);
                if crossed(places, lower, upper) < crossed(places, upper, lower) {
                    layer.swap(place - 1, place);
                    places.swap(upper, lower);
                    has_swapped = true;
                }
            }
        }
        if !has_swapped {
            return;
        }
    }
}

fn crossings(grid: &Grid, places: &[usize]) -> usize {
    let mut crossings = 0_usize;
    for layer in &grid.layers {
        // The far ends of the lines so far, in order. A line crosses those that end beyond its own end.
        let mut ends: Vec<usize> = Vec::new();
        for &spot in layer {
            let own = grid.spots[spot].joined[1].iter().map(|&other| places[other]);
            for end in own.clone() {
                crossings =
                    crossings.saturating_add(ends.len() - ends.partition_point(|&other| other <= end));
            }
            own.for_each(|end| ends.insert(ends.partition_point(|&other| other <= end), end));
        }
    }
    crossings
}
