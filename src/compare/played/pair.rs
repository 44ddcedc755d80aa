//! Positions and moves.

use crate::model::Orbit;

/// A name, by its place in the history. The constants of the two models come first.
pub type Atom = u32;

/// One of the two models. In a simulation, Attacker steps on the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub fn other(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }

    pub fn alone(self) -> &'static [Self] {
        if self == Self::Left { &[Self::Left] } else { &[Self::Right] }
    }

    /// What is on this side and what is on the other, from left to right.
    pub fn arrange<T>(self, this: T, other: T) -> [T; 2] {
        if self == Self::Left { [this, other] } else { [other, this] }
    }
}

/// In a mutual simulation, Attacker picks a side with the first step, and must keep to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lead {
    /// The relation says where Attacker steps.
    ByTheRules,
    Open,
    Kept(Side),
}

/// A state of one model.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Point {
    pub orbit: Orbit,
    pub registers: Box<[Atom]>,
}

/// A position at the start of a round: a state of each model, and one history.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pair {
    pub points: [Point; 2],
    /// The history is the atoms below this.
    pub history: Atom,
    pub lead: Lead,
}

impl Pair {
    pub fn new(points: [Point; 2], history: Atom) -> Self {
        Self { points, history, lead: Lead::ByTheRules }
    }

    pub fn on(&self, side: Side) -> &Point {
        &self.points[side as usize]
    }

    pub fn orbits(&self) -> [Orbit; 2] {
        [self.points[0].orbit, self.points[1].orbit]
    }

    pub fn holds(&self, atom: Atom) -> bool {
        self.points.iter().any(|point| point.registers.contains(&atom))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct JointLabel {
    /// An index into the tags of both models.
    pub tag: u32,
    /// Those never seen follow the history without a gap, in the order of the label.
    pub atoms: Vec<Atom>,
}

impl JointLabel {
    /// The history once the label's names have joined it.
    pub fn extend(&self, history: Atom) -> Atom {
        self.atoms.iter().fold(history, |history, atom| history.max(atom + 1))
    }
}

/// A step that Attacker takes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Challenge {
    pub side: Side,
    pub label: JointLabel,
    pub target: Point,
}

impl Challenge {
    /// The step by which the other side goes to `target`.
    pub fn answer(&self, target: Point) -> Self {
        Self { side: self.side.other(), label: self.label.clone(), target }
    }

    /// Where the round that began at `pair` ends, if Defender goes to `answer`.
    pub fn answered(&self, pair: &Pair, answer: Point) -> Pair {
        Pair {
            points: self.side.arrange(self.target.clone(), answer),
            history: self.label.extend(pair.history),
            lead: if pair.lead == Lead::Open { Lead::Kept(self.side) } else { pair.lead },
        }
    }
}
