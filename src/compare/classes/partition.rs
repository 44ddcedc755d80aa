//! A partition that is split in rounds, and remembers in which round any two vertices were parted.

use std::ops::Range;

/// What a signature has for an arc with `label` into `block`.
pub fn entry(label: u32, block: u32) -> u64 {
    u64::from(label) << 32 | u64::from(block)
}

struct Block {
    /// Its part of [`Partition::order`].
    members: Range<u32>,
    /// How many of its first members are marked.
    marked: u32,
    /// The block that it was split from, and in which round.
    parent: u32,
    round: u32,
}

pub struct Partition {
    pub block_of: Vec<u32>,
    blocks: Vec<Block>,
    /// The vertices, block by block, and where each is.
    order: Vec<u32>,
    places: Vec<u32>,
    /// The blocks that have marked members.
    touched: Vec<u32>,
    pub rounds: u32,
}

impl Partition {
    pub fn whole(vertices: u32) -> Self {
        Self {
            block_of: vec![0; vertices as usize],
            blocks: vec![Block { members: 0..vertices, marked: 0, parent: 0, round: 0 }],
            order: (0..vertices).collect(),
            places: (0..vertices).collect(),
            touched: Vec::new(),
            rounds: 0,
        }
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// Says that the next round may part `vertex` from others, and must part it from those that are not marked.
    pub fn mark(&mut self, vertex: u32) {
        let number = self.block_of[vertex as usize];
        let (block, place) = (&mut self.blocks[number as usize], self.places[vertex as usize]);
        let front = block.members.start + block.marked;
        if place < front {
            return;
        }
        if block.marked == 0 {
            self.touched.push(number);
        }
        block.marked += 1;
        self.places[self.order[front as usize] as usize] = place;
        self.places[vertex as usize] = front;
        self.order.swap(front as usize, place as usize);
    }

    /// Parts the marked vertices by their `signatures`, and gives the vertices whose block has a new number.
    /// The largest part of a block keeps the old one, so no vertex is given more than log n times.
    pub fn split(&mut self, signatures: &[u64]) -> Vec<u32> {
        self.rounds += 1;
        let (mut moved, mut signed, mut parts) = (Vec::new(), Vec::new(), Vec::new());
        for number in std::mem::take(&mut self.touched) {
            let block = &mut self.blocks[number as usize];
            let (Range { mut start, end }, marked) =
                (block.members.clone(), std::mem::take(&mut block.marked));
            let members = &self.order[start as usize..(start + marked) as usize];
            signed.clear();
            signed.extend(members.iter().map(|&vertex| (signatures[vertex as usize], vertex)));
            signed.sort_unstable_by_key(|&(signature, _)| signature);
            for (place, &(_, vertex)) in (start..).zip(&signed) {
                (self.order[place as usize], self.places[vertex as usize]) = (vertex, place);
            }
            for alike in signed.chunk_by(|one, other| one.0 == other.0) {
                parts.push(start..start + alike.len() as u32);
                start += alike.len() as u32;
            }
            parts.extend((start < end).then_some(start..end));
            let largest = (0..parts.len()).max_by_key(|&index| parts[index].len()).unwrap_or(0);
            block.members = parts.swap_remove(largest);
            for members in parts.drain(..) {
                let vertices = &self.order[members.start as usize..members.end as usize];
                vertices.iter().for_each(|&vertex| self.block_of[vertex as usize] = self.blocks.len() as u32);
                moved.extend_from_slice(vertices);
                self.blocks.push(Block { members, marked: 0, parent: number, round: self.rounds });
            }
        }
        moved
    }

    /// The round that parted two blocks, unless they are one.
    pub fn parted_in(&self, [mut one, mut other]: [u32; 2]) -> Option<u32> {
        let mut round = None;
        while one != other {
            let younger = &self.blocks[one.max(other) as usize];
            (one, other, round) = (one.min(other), younger.parent, Some(younger.round));
        }
        round
    }
}
