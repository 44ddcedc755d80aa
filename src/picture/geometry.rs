//! Points, rectangles and paths. `y` grows downwards.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

/// A piece of a path, which starts where the piece before it ends.
#[derive(Clone, Copy, Debug)]
pub enum Segment {
    Start(Point),
    Straight(Point),
    /// A cubic Bézier curve: two control points and the end.
    Curve(Point, Point, Point),
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub fn distance(self, other: Self) -> f64 {
        let Self { x, y } = other - self;
        (x * x + y * y).sqrt()
    }

    /// The point that is `distance` from here on the way to `goal`.
    pub fn towards(self, goal: Self, distance: f64) -> Self {
        self + (goal - self) * (distance / self.distance(goal).max(f64::EPSILON))
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Size {
    pub const fn new(width: f64, height: f64) -> Self {
        Self { width, height }
    }
}

impl Rect {
    pub fn around(centre: Point, size: Size) -> Self {
        let half = Point::new(size.width, size.height) * 0.5;
        Self { min: centre - half, max: centre + half }
    }

    /// The least rectangle that holds all the points.
    pub fn holding(points: impl IntoIterator<Item = Point>) -> Self {
        let mut points = points.into_iter();
        let first = points.next().unwrap_or_default();
        points.fold(Self { min: first, max: first }, Self::extended)
    }

    pub fn extended(self, Point { x, y }: Point) -> Self {
        Self {
            min: Point::new(self.min.x.min(x), self.min.y.min(y)),
            max: Point::new(self.max.x.max(x), self.max.y.max(y)),
        }
    }

    pub fn shifted(self, by: Point) -> Self {
        Self { min: self.min + by, max: self.max + by }
    }

    pub fn centre(self) -> Point {
        (self.min + self.max) * 0.5
    }

    pub fn size(self) -> Size {
        Size::new(self.max.x - self.min.x, self.max.y - self.min.y)
    }
}

impl Segment {
    pub fn end(self) -> Point {
        let (Self::Start(end) | Self::Straight(end) | Self::Curve(_, _, end)) = self;
        end
    }

    pub fn points(self) -> Vec<Point> {
        match self {
            Self::Start(end) | Self::Straight(end) => vec![end],
            Self::Curve(first, second, end) => vec![first, second, end],
        }
    }

    pub fn map(self, f: impl Fn(Point) -> Point) -> Self {
        match self {
            Self::Start(end) => Self::Start(f(end)),
            Self::Straight(end) => Self::Straight(f(end)),
            Self::Curve(first, second, end) => Self::Curve(f(first), f(second), f(end)),
        }
    }

    /// The point at `share` of the way along the piece, if it begins at `from`.
    pub fn at(self, from: Point, share: f64) -> Point {
        let mix = |a: Point, b: Point| a + (b - a) * share;
        match self {
            Self::Start(end) | Self::Straight(end) => mix(from, end),
            Self::Curve(first, second, end) => {
                let middle = mix(first, second);
                mix(mix(mix(from, first), middle), mix(middle, mix(second, end)))
            }
        }
    }
}
