//! How far along the flow each bubble is. The root is at level 0, and no line joins two bubbles of one level.

use std::collections::VecDeque;

use crate::picture::figure::Figure;

/// No one rule suits every graph, so each is tried.
#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    /// After all that lead to it, so that only the lines that close a loop go back.
    AfterAll,
    /// After the first that leads to it, which takes fewer levels.
    AfterFirst,
    /// After its first neighbour, whichever way the line goes. This draws a long loop as a ring.
    Nearest,
}

/// For each bubble, the other end of each of its lines, and whether the line leads there.
type Neighbours = Vec<Vec<(usize, bool)>>;

pub fn levels(figure: &Figure, rule: Rule) -> Vec<usize> {
    let mut neighbours: Neighbours = vec![Vec::new(); figure.bubbles.len()];
    for stroke in figure.strokes.iter().filter(|stroke| !stroke.is_loop()) {
        neighbours[stroke.from].push((stroke.to, true));
        neighbours[stroke.to].push((stroke.from, false));
    }
    let mut levels: Vec<Option<usize>> = vec![None; neighbours.len()];
    for bubble in visit(&neighbours, figure.root, rule) {
        let earlier = neighbours[bubble].iter().filter(|(_, is_ahead)| !is_ahead || rule == Rule::Nearest);
        let earlier = earlier.filter_map(|&(other, _)| levels[other]);
        let before = if rule == Rule::AfterAll { earlier.max() } else { earlier.min() };
        let is_free =
            |level: &usize| neighbours[bubble].iter().all(|&(other, _)| levels[other] != Some(*level));
        levels[bubble] = (before.map_or(0, |level| level + 1)..).find(is_free);
    }
    let mut levels: Vec<usize> = levels.into_iter().flatten().collect();
    shorten_lines(&neighbours, figure.root, &mut levels);
    let mut used = levels.clone();
    used.sort_unstable();
    used.dedup();
    levels.iter().map(|level| used.partition_point(|other| other < level)).collect()
}

/// The order in which the rule places the bubbles: those that the root leads to come first.
fn visit(neighbours: &Neighbours, root: usize, rule: Rule) -> Vec<usize> {
    let (mut order, mut is_met) = (Vec::new(), vec![false; neighbours.len()]);
    let mut meet = |bubble: usize| is_met.get_mut(bubble).is_some_and(|met| !std::mem::replace(met, true));
    for start in [root].into_iter().chain(0..neighbours.len()) {
        let (first, mut open) = (order.len(), VecDeque::new());
        open.extend(meet(start).then(|| (start, neighbours[start].iter())));
        // Depth first, the reverse of the order of finishing has each bubble after all that lead to it.
        let is_deep = rule == Rule::AfterAll;
        while let Some((bubble, rest)) = open.front_mut() {
            match rest.find(|&&(other, is_ahead)| (is_ahead || rule == Rule::Nearest) && meet(other)) {
                Some(&(next, _)) if is_deep => open.push_front((next, neighbours[next].iter())),
                Some(&(next, _)) => open.push_back((next, neighbours[next].iter())),
                None => {
                    order.push(*bubble);
                    open.pop_front();
                }
            }
        }
        if is_deep {
            order[first..].reverse();
        }
    }
    order
}

/// Moves single bubbles to where their lines are shorter. A line that goes back counts as a little longer.
fn shorten_lines(neighbours: &Neighbours, root: usize, levels: &mut [usize]) {
    const ROUNDS: usize = 4;
    const BUSY: usize = 16;
    for bubble in (0..ROUNDS).flat_map(|_| (0..neighbours.len()).rev()) {
        let own = &neighbours[bubble];
        if bubble == root || own.len() > BUSY {
            continue;
        }
        let length = |level: usize| {
            let line = |&(other, is_ahead): &(usize, bool)| {
                2 * level.abs_diff(levels[other]) + usize::from(is_ahead != (level < levels[other]))
            };
            own.iter().map(line).sum::<usize>()
        };
        let beside = own.iter().flat_map(|&(other, _)| [levels[other] + 1, levels[other].saturating_sub(1)]);
        let free = beside.filter(|&level| own.iter().all(|&(other, _)| levels[other] != level));
        if let Some(level) = free.min_by_key(|&level| length(level))
            && length(level) < length(levels[bubble])
        {
            levels[bubble] = level;
        }
    }
}
