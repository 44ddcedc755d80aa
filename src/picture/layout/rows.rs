//! Folds a long, thin picture into rows that run to and fro, as an ox ploughs a field.
//!
//! Every other row is turned half round. So the lines that pass from a row to the next make nested turns,
//! and no new crossing.

use crate::picture::geometry::{Point, Segment};

const ROW_GAP: f64 = 30.0;

pub struct Rows {
    /// The `x` at which each row but the last ends. All lines are level there.
    cuts: Vec<f64>,
    /// What is added to the points of each row, once it is turned.
    shifts: Vec<Point>,
}

impl Rows {
    /// `points` must show how far everything reaches across the flow.
    pub fn new(cuts: Vec<f64>, points: impl Iterator<Item = Point>) -> Self {
        let mut rows = Self { cuts, shifts: vec![Point::default()] };
        let mut reaches = vec![[f64::INFINITY, f64::NEG_INFINITY]; rows.cuts.len() + 1];
        for point in points {
            let row = rows.row(point);
            let (y, [top, bottom]) = (point.y * direction(row), reaches[row]);
            reaches[row] = [top.min(y), bottom.max(y)];
        }
        for (row, cut) in rows.cuts.iter().enumerate() {
            let step =
                Point::new(2.0 * cut * direction(row), reaches[row][1] + ROW_GAP - reaches[row + 1][0]);
            rows.shifts.push(rows.shifts[row] + step);
        }
        rows
    }

    pub fn point(&self, point: Point) -> Point {
        self.in_row(self.row(point), point)
    }

    pub fn path(&self, path: &[Segment]) -> Vec<Segment> {
        let (mut folded, mut row) = (Vec::new(), self.row(path[0].end()));
        for piece in path {
            let goal = self.row(piece.end());
            while row != goal {
                let next = if goal > row { row + 1 } else { row - 1 };
                let cut = Point::new(self.cuts[row.min(next)], piece.end().y);
                let (from, to) = (self.in_row(row, cut), self.in_row(next, cut));
                let pull = Point::new((16.0 + 0.3 * from.distance(to)) * direction(row.min(next)), 0.0);
                folded.extend([Segment::Straight(from), Segment::Curve(from + pull, to + pull, to)]);
                row = next;
            }
            folded.push(piece.map(|point| self.in_row(row, point)));
        }
        folded
    }

    fn row(&self, point: Point) -> usize {
        self.cuts.partition_point(|&cut| cut < point.x)
    }

    fn in_row(&self, row: usize, point: Point) -> Point {
        point * direction(row) + self.shifts[row]
    }
}

/// 1 for a row that runs to the right, and -1 for one that runs back.
pub fn direction(row: usize) -> f64 {
    if row.is_multiple_of(2) { 1.0 } else { -1.0 }
}
