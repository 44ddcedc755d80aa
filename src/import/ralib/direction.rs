//! Whether a transition takes an input or gives an output, where its symbol is declared as both.

use super::declarations::{Direction, VariableLink};
use crate::diagnostic::Result;
use crate::import::scan::cited;

impl Direction {
    fn opposite(self) -> Self {
        if self == Self::Input { Self::Output } else { Self::Input }
    }
}

/// The directions that each location is found to have, as locations alternate along the transitions.
struct Turns {
    successors: Vec<Vec<usize>>,
    found: Vec<[bool; 2]>,
}

impl Turns {
    /// Spreads to everything reachable from a location that has no direction yet, among those like it.
    fn spread(&mut self, start: usize, direction: Direction, is_settled: &mut [bool]) {
        let (mut pending, mut met) = (vec![(start, direction)], Vec::new());
        while let Some((location, direction)) = pending.pop() {
            if !is_settled[location]
                && !std::mem::replace(&mut self.found[location][direction as usize], true)
            {
                met.push(location);
                pending.extend(self.successors[location].iter().map(|&next| (next, direction.opposite())));
            }
        }
        met.into_iter().for_each(|location| is_settled[location] = true);
    }
}

pub fn of_each(links: &[VariableLink<'_>], initial: usize) -> Result<Vec<Direction>> {
    let count = links.iter().map(|link| link.source.0.max(link.target.0)).fold(initial, usize::max) + 1;
    let mut turns = Turns { successors: vec![Vec::new(); count], found: vec![[false; 2]; count] };
    links.iter().for_each(|link| turns.successors[link.source.0].push(link.target.0));
    let mut is_settled = vec![false; count];
    turns.spread(initial, Direction::Input, &mut is_settled);
    // What cannot be reached goes by its other symbols.
    for link in links {
        if let Some(direction) = link.direction {
            turns.spread(link.source.0, direction, &mut is_settled);
        }
    }
    let direction = |link: &VariableLink<'_>| match (link.direction, turns.found[link.source.0]) {
        (Some(direction), _) => Ok(direction),
        (None, [true, false]) => Ok(Direction::Input),
        (None, [false, true]) => Ok(Direction::Output),
        (None, [is_reached, _]) => {
            let (symbol, source) = (cited(&link.symbol.text), cited(&link.source.1.text));
            let reason = if is_reached {
                "is reached both after an input and after an output"
            } else {
                "is never reached"
            };
            Err(link
                .element
                .error(format!("{symbol} could be an input or an output here, since {source} {reason}"))
                .help("inputs and outputs alternate from the initial location; or give the two symbols different names"))
        }
    };
    links.iter().map(direction).collect()
}
