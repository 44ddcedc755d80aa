//! The border of a bubble.

use super::content::Shape;
use super::geometry::{Point, Rect, Size};

/// The angle at a hexagon's two points, in degrees.
pub const POINT_ANGLE: u32 = 140;
/// How far such a point juts out, as a share of the hexagon's height.
const POINT_DEPTH: f64 = 0.182;
pub const CORNER_RADIUS: f64 = 12.0;
const LEAST_CIRCLE: f64 = 40.0;
const LARGEST_CIRCLE: f64 = 68.0;

#[derive(Clone, Copy, Debug)]
pub struct Outline {
    pub contour: Contour,
    pub frame: Rect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contour {
    Circle,
    Rounded,
    Square,
    Hexagon,
}

impl Contour {
    pub fn of(shape: Shape) -> Self {
        match shape {
            Shape::Defender => Self::Hexagon,
            Shape::Attacker | Shape::Heading => Self::Square,
            Shape::State | Shape::Forced => Self::Rounded,
        }
    }
}

impl Outline {
    /// An outline at the origin, around text of the given size, and no smaller than `least`.
    pub fn fitting(shape: Shape, text: Size, least: Size) -> Self {
        let diagonal = Point::default().distance(Point::new(text.width, text.height));
        let diameter = (diagonal + 10.0).max(LEAST_CIRCLE).max(least.width).max(least.height);
        let height = (text.height + 12.0).max(32.0).max(least.height);
        let (contour, size) = match Contour::of(shape) {
            _ if shape == Shape::State && diameter <= LARGEST_CIRCLE => {
                (Contour::Circle, Size::new(diameter, diameter))
            }
            contour => {
                let margin = if contour == Contour::Hexagon { 4.0 + POINT_DEPTH * height } else { 8.0 };
                (contour, Size::new((text.width + 2.0 * margin).max(LEAST_CIRCLE).max(least.width), height))
            }
        };
        Self { contour, frame: Rect::around(Point::default(), size) }
    }

    pub fn centred_at(self, centre: Point) -> Self {
        Self { frame: Rect::around(centre, self.frame.size()), ..self }
    }

    /// How far in from each end the top and the bottom start to be straight.
    pub fn corner(&self) -> f64 {
        let height = self.frame.size().height;
        match self.contour {
            Contour::Circle => height / 2.0,
            Contour::Rounded => CORNER_RADIUS.min(height / 2.0),
            Contour::Square => 0.0,
            Contour::Hexagon => POINT_DEPTH * height,
        }
    }

    pub fn contains(&self, point: Point) -> bool {
        let (offset, size, corner) = (point - self.frame.centre(), self.frame.size(), self.corner());
        let (x_inside, y_inside) = (size.width / 2.0 - offset.x.abs(), size.height / 2.0 - offset.y.abs());
        let clears_corner = if self.contour == Contour::Hexagon {
            x_inside >= 2.0 * POINT_DEPTH * offset.y.abs()
        } else {
            let (x, y) = ((corner - x_inside).max(0.0), (corner - y_inside).max(0.0));
            x * x + y * y <= corner * corner
        };
        x_inside >= 0.0 && y_inside >= 0.0 && clears_corner
    }

    /// Where the line between two points crosses the outline.
    pub fn border(&self, mut inside: Point, mut outside: Point) -> Point {
        for _ in 0..16 {
            let middle = (inside + outside) * 0.5;
            *(if self.contains(middle) { &mut inside } else { &mut outside }) = middle;
        }
        outside
    }

    pub fn hexagon(&self) -> [Point; 6] {
        let (Rect { min, max }, middle) = (self.frame, self.frame.centre().y);
        let (left, right) = (min.x + self.corner(), max.x - self.corner());
        [(min.x, middle), (left, min.y), (right, min.y), (max.x, middle), (right, max.y), (left, max.y)]
            .map(|(x, y)| Point::new(x, y))
    }
}
