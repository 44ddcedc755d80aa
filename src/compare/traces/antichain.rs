//! The positions of a search for a trace, and the test whether one of them covers another.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use foldhash::quality::FixedState;

use crate::compare::played::{Atom, Models, Pair, Point, Side};

/// A state of the leader, with those that the other side can be in after the same trace.
#[derive(Clone)]
pub struct Pursuit {
    pub side: Side,
    pub leader: Point,
    /// In order, and at least one.
    pub followers: Rc<[Point]>,
    pub history: Atom,
}

impl Pursuit {
    /// A pair in which the leader has the same challenges: the other side holds all that any follower does.
    pub fn as_pair(&self, spare_names: Atom) -> Pair {
        let mut held = Vec::from_iter(self.followers.iter().flat_map(|point| &point.registers).copied());
        held.sort_unstable();
        held.dedup();
        let other = Point { orbit: self.followers[0].orbit, registers: held.into() };
        Pair::new(self.side.arrange(self.leader.clone(), other), self.history + spare_names)
    }
}

/// The image of each name that is held and is no constant.
pub type Renaming = Vec<(Atom, Atom)>;

pub struct Antichain {
    constants: Atom,
    /// Otherwise each pursuit stands for every history.
    pub counts_history: bool,
    pub pursuits: Vec<Pursuit>,
    /// By the hash of the leader and the first follower.
    index: foldhash::HashMap<u64, Vec<usize>>,
}

impl Antichain {
    pub fn new(models: &Models, counts_history: bool) -> Self {
        Self {
            constants: models.constant_count(),
            counts_history,
            pursuits: Vec::new(),
            index: Default::default(),
        }
    }

    /// It is the same after any renaming.
    fn hash(&self, Pursuit { side, leader, .. }: &Pursuit, follower: &Point) -> u64 {
        let mut hasher = FixedState::default().build_hasher();
        (side, leader.orbit, follower.orbit).hash(&mut hasher);
        for atom in &follower.registers {
            let place = leader.registers.iter().position(|other| other == atom);
            (place, atom.min(&self.constants)).hash(&mut hasher);
        }
        hasher.finish()
    }

    pub fn add(&mut self, pursuit: Pursuit) {
        self.index.entry(self.hash(&pursuit, &pursuit.followers[0])).or_default().push(self.pursuits.len());
        self.pursuits.push(pursuit);
    }

    /// One that, renamed, has the leader of `pursuit`, some of its followers, and no fewer old names to pick from.
    /// If the leader cannot win there, neither can it here. The states that are compared are added to `work`.
    pub fn covering(&self, pursuit: &Pursuit, work: &mut usize) -> Option<(&Pursuit, Renaming)> {
        let lists =
            pursuit.followers.iter().filter_map(|follower| self.index.get(&self.hash(pursuit, follower)));
        *work += pursuit.followers.len();
        lists.flatten().map(|&number| &self.pursuits[number]).find_map(|known| {
            let may_cover = known.side == pursuit.side
                && known.followers.len() <= pursuit.followers.len()
                && (!self.counts_history || known.history >= pursuit.history);
            *work += 1;
            Some((known, may_cover.then(|| self.embedding(known, pursuit, work))??))
        })
    }

    /// Finds an image for one follower after another, and goes back when one has none.
    fn embedding(&self, known: &Pursuit, pursuit: &Pursuit, work: &mut usize) -> Option<Renaming> {
        /// Giving up costs only a pursuit that was not needed.
        const MOST_RETREATS: usize = 1_000;
        let (mut renaming, mut chosen) = (Renaming::new(), Vec::new());
        self.extend(&mut renaming, &known.leader, &pursuit.leader).then_some(())?;
        let (images, mut next, mut retreats) = (&pursuit.followers, 0, 0);
        while let Some(follower) = known.followers.get(chosen.len()) {
            let (first, length) = (images.partition_point(|it| it.orbit < follower.orbit), renaming.len());
            let mut alike =
                (first.max(next)..images.len()).take_while(|&it| images[it].orbit == follower.orbit);
            let image = alike.find(|&image| {
                *work += 1 + renaming.len() / 8;
                renaming.truncate(length);
                self.extend(&mut renaming, follower, &images[image])
            });
            if let Some(image) = image {
                chosen.push((image, length));
                next = 0;
            } else {
                let (image, length) =
                    chosen.pop().filter(|_| retreats < MOST_RETREATS && !follower.registers.is_empty())?;
                renaming.truncate(length);
                (next, retreats) = (image + 1, retreats + 1);
            }
        }
        Some(renaming)
    }

    /// Adds to `renaming` what takes `point` to `image`, if it can.
    fn extend(&self, renaming: &mut Renaming, point: &Point, image: &Point) -> bool {
        point.orbit == image.orbit
            && point.registers.iter().zip(&image.registers).all(|(&atom, &image)| {
                if atom.min(image) < self.constants {
                    return atom == image;
                }
                let known = renaming.iter().copied().find(|known| known.0 == atom || known.1 == image);
                renaming.extend(known.is_none().then_some((atom, image)));
                known.is_none_or(|known| known == (atom, image))
            })
    }
}
