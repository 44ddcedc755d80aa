//! The direction in which a graph grows. A layout is worked out with `x` along the flow and `y` across it.

use crate::picture::geometry::{Point, Size};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Across,
    Down,
}

impl Flow {
    /// Converts between the page's coordinates and the flow's, either way.
    pub fn turn(self, point: Point) -> Point {
        if self == Self::Across { point } else { Point::new(point.y, point.x) }
    }

    pub fn turn_size(self, size: Size) -> Size {
        if self == Self::Across { size } else { Size::new(size.height, size.width) }
    }
}
