//! The geometry of nodes and lines. `y` grows downwards.

use graphlay::{Point, Rect, Size};

use super::Shape;

/// A piece of a path, which starts where the piece before it ends.
#[derive(Clone, Copy, Debug)]
pub enum Piece {
    Start(Point),
    Line(Point),
    /// A cubic Bézier curve: two control points and the end.
    Curve(Point, Point, Point),
}

impl Piece {
    pub fn points(self) -> Vec<Point> {
        match self {
            Self::Start(end) | Self::Line(end) => vec![end],
            Self::Curve(first, second, end) => vec![first, second, end],
        }
    }

    pub fn map(self, f: impl Fn(Point) -> Point) -> Self {
        match self {
            Self::Start(end) => Self::Start(f(end)),
            Self::Line(end) => Self::Line(f(end)),
            Self::Curve(first, second, end) => Self::Curve(f(first), f(second), f(end)),
        }
    }
}

/// The point that is `distance` from `from` on the way to `to`.
pub fn towards(from: Point, to: Point, distance: f64) -> Point {
    let (x, y) = (to.x - from.x, to.y - from.y);
    let share = distance / (x * x + y * y).sqrt().max(f64::EPSILON);
    Point::new(from.x + x * share, from.y + y * share)
}

#[derive(Clone, Copy, Debug)]
pub struct Outline {
    pub shape: Shape,
    pub frame: Rect,
}

impl Outline {
    /// The size of a shape around text of the given size.
    pub fn size(shape: Shape, text: Size) -> Size {
        let height = (text.height + 14.0).max(if shape == Shape::State { 40.0 } else { 32.0 });
        let margin = match shape {
            Shape::Attacker => 10.0,
            Shape::Defender => 4.0 + corner(shape, height),
            Shape::State | Shape::Forced => (height * 0.28).min(14.0),
        };
        Size::new((text.width + 2.0 * margin).max(height.min(40.0)), height)
    }

    /// How far in from each end the top and bottom start to be straight.
    pub fn corner(&self) -> f64 {
        corner(self.shape, self.frame.height())
    }

    pub fn contains(&self, point: Point) -> bool {
        let (centre, corner) = (self.frame.center(), self.corner());
        let half_height = self.frame.height() / 2.0;
        let x_inside = self.frame.width() / 2.0 - (point.x - centre.x).abs();
        let y_inside = half_height - (point.y - centre.y).abs();
        let clears_corner = match self.shape {
            Shape::Attacker => true,
            Shape::Defender => x_inside >= corner * (1.0 - y_inside / half_height),
            Shape::State | Shape::Forced => {
                let (x, y) = ((corner - x_inside).max(0.0), (corner - y_inside).max(0.0));
                x * x + y * y <= corner * corner
            }
        };
        x_inside >= 0.0 && y_inside >= 0.0 && clears_corner
    }

    /// Where the line between two points crosses the outline.
    pub fn border(&self, mut inside: Point, mut outside: Point) -> Point {
        for _ in 0..20 {
            let middle = Point::new(inside.x.midpoint(outside.x), inside.y.midpoint(outside.y));
            *(if self.contains(middle) { &mut inside } else { &mut outside }) = middle;
        }
        outside
    }

    /// The corners of a Defender's position.
    pub fn hexagon(&self) -> [Point; 6] {
        let (Rect { min, max }, middle) = (self.frame, self.frame.center().y);
        let (left, right) = (min.x + self.corner(), max.x - self.corner());
        [(min.x, middle), (left, min.y), (right, min.y), (max.x, middle), (right, max.y), (left, max.y)]
            .map(|(x, y)| Point::new(x, y))
    }
}

fn corner(shape: Shape, height: f64) -> f64 {
    match shape {
        Shape::Attacker => 0.0,
        Shape::Defender => (height * 0.4).min(20.0),
        Shape::State | Shape::Forced => (height / 2.0).min(20.0),
    }
}
