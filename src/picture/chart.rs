//! A sequence chart: a column for each agent, a row for each step, and an arrow for each message.
//!
//! Its layout needs no search. A column is as wide as what stands in it, and a gap as wide as the labels that must
//! fit over its arrows.

use super::content::{Bubble, Chart, ChartRow, Shape};
use super::geometry::{Point, Rect, Size};
use super::line::{self, LINE_HEIGHT, Line, Measure};
use super::outline::{Contour, Outline};

/// The space around a text, and between two rows.
const PADDING: f64 = 5.0;
const LEAST_GAP: f64 = 22.0;
/// A state or a note is wrapped to so many columns.
const STATE_COLUMNS: usize = 26;
const NOTE_COLUMNS: usize = 72;

/// What a format has to draw, in this order.
pub enum Ink {
    Lifeline(Point, Point),
    /// The frame around a loop.
    Loop(Rect),
    Row {
        step: Option<u32>,
        band: Rect,
        parts: Vec<Ink>,
    },
    Arrow(Point, Point),
    Bubble(Bubble, Outline),
    /// With its top left corner. It hides what is behind it.
    Label(Line, Rect),
}

fn boxed(line: &Line, measure: Measure<'_>) -> (Bubble, Size) {
    let lines = line.wrapped(STATE_COLUMNS);
    let Size { width, height } = line::size(&lines, measure);
    (Bubble::new(Shape::State, lines), Size::new(width + 3.0 * PADDING, height + PADDING))
}

fn bubble(line: &Line, centre: Point, contour: Contour, measure: Measure<'_>) -> Ink {
    let (bubble, size) = boxed(line, measure);
    Ink::Bubble(bubble, Outline { contour, frame: Rect::around(centre, size) })
}

fn label(line: &Line, corner: Point, measure: Measure<'_>) -> Ink {
    Ink::Label(line.clone(), Rect::holding([corner, corner + Point::new(measure(line), LINE_HEIGHT)]))
}

impl ChartRow {
    /// How far the row's state in `column` reaches to each side of the lifeline.
    fn reach(&self, column: usize, measure: Measure<'_>) -> f64 {
        let state = self.states.iter().find(|(own, _)| *own == column);
        state.map_or(0.0, |(_, state)| boxed(state, measure).1.width / 2.0)
    }

    /// The two columns that the label stands between. That of a move alone is to the right of its agent.
    fn span(&self) -> Option<(usize, usize, &Line)> {
        let (from, to, line) = self.message.as_ref()?;
        Some((*from.min(to), *from.max(to) + usize::from(from == to), line))
    }

    /// Its parts, if it starts at `top`, and where it ends.
    fn arranged(&self, top: f64, margin: f64, middles: &[f64], measure: Measure<'_>) -> (Vec<Ink>, f64) {
        let half =
            self.states.iter().map(|(_, state)| boxed(state, measure).1.height / 2.0).fold(0.0, f64::max);
        let has_arrow = self.message.as_ref().is_some_and(|(from, to, _)| from != to);
        let half = if self.message.is_some() { half.max(LINE_HEIGHT / 2.0) } else { half };
        let y = top + PADDING / 2.0 + if has_arrow { half.max(LINE_HEIGHT + 1.0) } else { half };
        let beside = |line: &Line, x| label(line, Point::new(x, y - LINE_HEIGHT / 2.0), measure);
        let mut parts = Vec::from_iter((!self.number.is_empty()).then(|| beside(&self.number, PADDING)));
        if let Some((left, right, line)) = self.span() {
            let ends =
                [middles[left] + self.reach(left, measure), middles[right] - self.reach(right, measure)];
            if has_arrow {
                let [left_end, right_end] = ends.map(|x| Point::new(x, y));
                let is_rightward = self.message.as_ref().is_some_and(|(from, ..)| *from == left);
                parts.push(label(
                    line,
                    (left_end + right_end - Point::new(measure(line), 0.0)) * 0.5
                        - Point::new(0.0, LINE_HEIGHT + 1.0),
                    measure,
                ));
                parts.push(if is_rightward {
                    Ink::Arrow(left_end, right_end)
                } else {
                    Ink::Arrow(right_end, left_end)
                });
            } else {
                parts.push(beside(line, ends[0] + PADDING));
            }
        }
        let state = |(column, line): &(usize, Line)| {
            bubble(line, Point::new(middles[*column], y), Contour::Rounded, measure)
        };
        parts.extend(self.states.iter().map(state));
        let mut bottom = y + if has_arrow && self.states.is_empty() { PADDING } else { half };
        for note in self.notes.iter().flat_map(|note| note.wrapped(NOTE_COLUMNS)) {
            parts.push(label(&note, Point::new(margin, bottom + 2.0), measure));
            bottom += LINE_HEIGHT + 2.0;
        }
        (parts, bottom + PADDING / 2.0)
    }
}

impl Chart {
    pub(super) fn lines(&self) -> impl Iterator<Item = &Line> {
        let states = self.rows.iter().flat_map(|row| &row.states).map(|(_, state)| state);
        states.chain(self.rows.iter().filter_map(|row| Some(row.span()?.2)))
    }

    /// The middle of each column, and after those the right edge.
    fn middles(&self, margin: f64, measure: Measure<'_>) -> Vec<f64> {
        let (mut middles, mut end) = (Vec::<f64>::new(), margin);
        for column in 0..=self.columns.len() {
            let name = self.columns.get(column).map_or(0.0, |(name, _)| boxed(name, measure).1.width / 2.0);
            let reach = self.rows.iter().map(|row| row.reach(column, measure)).fold(name, f64::max);
            let after_label = |row: &ChartRow| {
                let (left, _, line) = row.span().filter(|(_, right, _)| *right == column)?;
                Some(
                    middles[left]
                        + row.reach(left, measure)
                        + measure(line)
                        + LEAST_GAP
                        + row.reach(column, measure),
                )
            };
            let middle = self.rows.iter().filter_map(after_label).fold(end + reach, f64::max);
            middles.push(middle);
            end = middle + reach + LEAST_GAP / 2.0;
        }
        middles
    }

    /// All that is to be drawn, and the rectangle around it.
    pub(super) fn arranged(&self, measure: Measure<'_>) -> (Vec<Ink>, Rect) {
        let margin = self.rows.iter().map(|row| measure(&row.number)).fold(0.0, f64::max) + 3.0 * PADDING;
        let middles = self.middles(margin, measure);
        let notes = self.rows.iter().flat_map(|row| &row.notes).flat_map(|note| note.wrapped(NOTE_COLUMNS));
        let right =
            notes.map(|note| margin + measure(&note) + PADDING).fold(middles[self.columns.len()], f64::max);
        let height = self.columns.iter().map(|(name, _)| boxed(name, measure).1.height).fold(0.0, f64::max);
        let heads = self.columns.iter().zip(&middles);
        let head = |((name, _), &x): (&(Line, bool), &f64)| {
            bubble(name, Point::new(x, height / 2.0), Contour::Square, measure)
        };
        let (mut inks, mut y, mut loop_top) =
            (Vec::from_iter(heads.clone().map(head)), height + PADDING / 2.0, None);
        for (index, row) in self.rows.iter().enumerate() {
            if let Some((_, heading)) = self.repeats.as_ref().filter(|(first, _)| *first == index) {
                loop_top = Some(y + PADDING);
                inks.push(label(heading, Point::new(PADDING, y + 1.5 * PADDING), measure));
                y += LINE_HEIGHT + 2.0 * PADDING;
            }
            let (parts, bottom) = row.arranged(y, margin, &middles, measure);
            let band = Rect::holding([Point::new(0.0, y), Point::new(right, bottom)]);
            inks.push(Ink::Row { step: row.step, band, parts });
            y = bottom;
        }
        let end = Point::new(right, y + PADDING);
        let living = heads.filter(|((_, is_living), _)| *is_living);
        let lifelines =
            living.map(|(_, &x)| Ink::Lifeline(Point::new(x, height / 2.0), Point::new(x, end.y)));
        let frame = loop_top.map(|top| Ink::Loop(Rect::holding([Point::new(0.0, top), end])));
        (lifelines.chain(frame).chain(inks).collect(), Rect::holding([Point::default(), end]))
    }
}
