//! Saves a level where room is short. A root that only leads to one other bubble, and that nothing leads back to,
//! can stand above that one.

use super::arrange::{Label, Layout};
use super::route::ENTRY;
use crate::picture::figure::{Figure, Stroke};
use crate::picture::geometry::{Point, Rect, Segment, Size};
use crate::picture::line::{self, Measure};
use crate::picture::outline::Outline;

const GAP: f64 = 6.0;

/// The root's only stroke, and the figure that is left without the two.
pub struct Stem {
    stroke: usize,
    pub rest: Figure,
}

impl Stem {
    pub fn of(figure: &Figure) -> Option<Self> {
        let Figure { bubbles, strokes, root, .. } = figure;
        let at_root = |index: &usize| strokes[*index].from == *root || strokes[*index].to == *root;
        let [stroke] = Vec::from_iter((0..strokes.len()).filter(at_root))[..] else { return None };
        let next = strokes[stroke].to;
        // A loop would be drawn where the root is to stand.
        if next == *root || strokes.iter().any(|it| it.is_loop() && it.from == next) {
            return None;
        }
        let renumbered = |bubble: usize| bubble - usize::from(bubble > *root);
        let others = (0..strokes.len()).filter(|&index| index != stroke).map(|index| {
            let Stroke { from, to, connector } = &strokes[index];
            Stroke { from: renumbered(*from), to: renumbered(*to), connector: connector.clone() }
        });
        let bubbles = [&bubbles[..*root], &bubbles[root + 1..]].concat();
        let rest = Figure { bubbles, strokes: others.collect(), root: renumbered(next), has_entry: false };
        Some(Self { stroke, rest })
    }

    /// The layout of all of `figure`, from one of the rest that runs across and has its root alone in the first layer.
    pub fn put_back(&self, figure: &Figure, rest: Layout, measure: Measure<'_>) -> Layout {
        let Layout { mut outlines, mut paths, mut labels, .. } = rest;
        let (below, root) = (outlines[self.rest.root].frame, &figure.bubbles[figure.root]);
        let text = line::size(&figure.strokes[self.stroke].connector.lines, measure);
        let tip = Point::new(below.centre().x, below.min.y);
        let tail = tip - Point::new(0.0, text.height + ENTRY);

        let outline = Outline::fitting(root.shape, line::size(&root.lines, measure), Size::default());
        let size = outline.frame.size();
        // A wider root juts out at the left, where nothing else is.
        let centre = Point::new(tip.x.min(below.max.x - size.width / 2.0), tail.y - size.height / 2.0);
        let outline = outline.centred_at(centre);
        let tail = outline.border(Point::new(tip.x, centre.y), tip);
        let (foot, top) = ((tail + tip) * 0.5, Point::new(centre.x, outline.frame.min.y));
        let frame = Rect::around(foot - Point::new(GAP + text.width / 2.0, 0.0), text);

        outlines.insert(figure.root, outline);
        paths.insert(self.stroke, vec![Segment::Start(tail), Segment::Straight(tip)]);
        labels.insert(self.stroke, Label { frame, foot });
        let entry = vec![Segment::Start(top - Point::new(0.0, ENTRY)), Segment::Straight(top)];
        Layout::new(outlines, paths, labels, figure.has_entry.then_some(entry))
    }
}
