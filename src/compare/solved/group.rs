//! Groups of permutations, by Knuth's form of the Schreier–Sims method ("Efficient representation of perm groups").

use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::ordered::OrderedMap;

/// The image of each of `0..n`.
pub type Permutation = Vec<u32>;

fn then(first: &[u32], second: &[u32]) -> Permutation {
    first.iter().map(|&point| second[point as usize]).collect()
}

fn inverse(permutation: &[u32]) -> Permutation {
    let mut inverse = vec![0; permutation.len()];
    (0..).zip(permutation).for_each(|(point, &image)| inverse[image as usize] = point);
    inverse
}

/// The subgroup that fixes every point before some point.
#[derive(Clone, Default)]
struct Level {
    generators: Vec<Permutation>,
    /// For each other point that it can send this one to, a member that does so, and its inverse.
    ways: OrderedMap<u32, [Permutation; 2]>,
}

enum Chore {
    /// Make this a member of the level.
    Generate(usize, Permutation),
    /// This is a member of the level: make sure that the tables show it.
    Record(usize, Permutation),
}

/// At first, the group of the identity alone.
#[derive(Default)]
pub struct Symmetries {
    levels: Vec<Level>,
}

impl Symmetries {
    pub fn contains(&self, mut permutation: Permutation) -> bool {
        for point in 0..permutation.len() {
            if permutation[point] != point as u32 {
                match self.levels.get(point).and_then(|level| level.ways.get(&permutation[point])) {
                    Some([_, back]) => permutation = then(&permutation, back),
                    None => return false,
                }
            }
        }
        true
    }

    pub fn add(&mut self, permutation: Permutation, budget: &Budget) -> Result<()> {
        let points = permutation.len();
        self.levels.resize(points, Level::default());
        let mut tasks = vec![Chore::Generate(0, permutation)];
        while let Some(task) = tasks.pop() {
            budget.tick()?;
            match task {
                Chore::Generate(_, member) if self.contains(member.clone()) => {}
                Chore::Generate(point, member) => {
                    let level = &mut self.levels[point];
                    tasks
                        .extend(level.ways.values().map(|[way, _]| Chore::Record(point, then(way, &member))));
                    tasks.push(Chore::Record(point, member.clone()));
                    level.generators.push(member);
                }
                Chore::Record(point, member) if member[point] == point as u32 => {
                    tasks.push(Chore::Generate(point + 1, member));
                }
                Chore::Record(point, member) => {
                    let level = &mut self.levels[point];
                    if let Some([_, back]) = level.ways.get(&member[point]) {
                        tasks.push(Chore::Generate(point + 1, then(&member, back)));
                    } else {
                        tasks.extend(
                            level.generators.iter().map(|next| Chore::Record(point, then(&member, next))),
                        );
                        let back = inverse(&member);
                        level.ways.insert(member[point], [member, back]);
                        let ways: usize = self.levels.iter().map(|level| level.ways.len()).sum();
                        budget.table_size(2 * ways * points, "words for the symmetries of a state")?;
                    }
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn order(generators: &[Permutation]) -> usize {
        let mut group = Symmetries::default();
        generators.iter().for_each(|it| group.add(it.clone(), &Budget::default()).unwrap());
        group.levels.iter().map(|level| level.ways.len() + 1).product()
    }

    #[test]
    fn known_groups_have_their_orders() {
        let turn = Vec::from_iter((0..11).map(|point| (point + 1) % 11));
        assert_eq!(order(&[turn.clone(), (0..11).rev().collect()]), 22);
        assert_eq!(order(&[turn.clone(), vec![1, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10]]), 39_916_800);
        // The Mathieu group M11.
        assert_eq!(order(&[turn, vec![0, 1, 6, 9, 5, 3, 10, 2, 8, 4, 7]]), 7920);
    }
}
