//! A whole page: the graph, with its title above it and its key, legend and notes below.

use super::chart::Ink;
use super::content::{Picture, Sample};
use super::figure::Figure;
use super::geometry::{Point, Rect, Size};
use super::layout::{self, Layout};
use super::line::{self, FONT_SIZE, LINE_HEIGHT, Line, Measure, Tone};
use crate::diagnostic::Result;
use crate::limits::Budget;

const MARGIN: f64 = 10.0;
const SAMPLE: Size = Size::new(32.0, 16.0);
/// Captions may be this wide even under a small graph.
const LEAST_WIDTH: f64 = 50.0 * FONT_SIZE;

pub struct Scene {
    pub figure: Figure,
    pub layout: Layout,
    /// If there is one, the figure is empty.
    pub chart: Vec<Ink>,
    pub margins: Margins,
}

/// All that is set around the graph.
pub struct Margins {
    pub page: Rect,
    /// Each row of text with its top left corner.
    pub captions: Vec<(Line, Point)>,
    pub samples: Vec<(Sample, Rect)>,
    left: f64,
    width: f64,
}

impl Scene {
    pub fn of(picture: &Picture, measure: Measure<'_>, budget: &Budget) -> Result<Self> {
        // The title and the legend have no say in the layout, so a graph stays the same without them.
        // But a pane has no room to spare for them.
        let margins = if picture.room.is_some() { Margins::whole } else { Margins::keyed };
        let page = |graph| margins(Rect::around(Point::default(), graph), picture, measure).framed().size();
        let (chart, (figure, layout)) = match picture.chart.as_ref().map(|chart| chart.arranged(measure)) {
            Some((chart, extent)) => (chart, (Figure::default(), Layout { extent, ..Layout::default() })),
            None => (Vec::new(), layout::fitted(picture, measure, page, budget)?),
        };
        let mut margins = Margins::whole(layout.extent, picture, measure);
        margins.page = margins.framed();
        Ok(Self { figure, layout, chart, margins })
    }
}

impl Margins {
    fn whole(graph: Rect, picture: &Picture, measure: Measure<'_>) -> Self {
        let mut margins = Self::keyed(graph, picture, measure);
        let faint = |line: &Line| line.clone().toned(Tone::Faint);
        margins.append(
            picture.legend.iter().map(|(sample, line)| (Some(*sample), faint(line))),
            false,
            measure,
        );
        margins.append(picture.notes.iter().map(|line| (None, faint(line))), true, measure);
        let title = margins.wrapped(&picture.title.clone().toned(Tone::Strong));
        let above = graph.min.y - MARGIN - title.len() as f64 * LINE_HEIGHT;
        margins.write(title, Point::new(margins.left, above), measure);
        margins
    }

    fn keyed(graph: Rect, picture: &Picture, measure: Measure<'_>) -> Self {
        let on_slide = graph.size().width.max(2.0 * graph.size().height).max(LEAST_WIDTH);
        let in_pane = |room: Size| {
            // A chart is enlarged to fill its pane, up to about twice, which wider captions would prevent.
            let filled = graph.size().width.max(graph.size().height * room.width / room.height);
            let most = if picture.chart.is_some() { filled.max(room.width / 2.0) } else { f64::INFINITY };
            (room.width - 3.0 * MARGIN).min(most).max(LEAST_WIDTH / 4.0)
        };
        let width = picture.room.map_or(on_slide, in_pane);
        let mut margins =
            Self { page: graph, captions: Vec::new(), samples: Vec::new(), left: graph.min.x, width };
        margins.append(picture.key.iter().map(|line| (None, line.clone())), false, measure);
        margins
    }

    fn framed(&self) -> Rect {
        let margin = Point::new(MARGIN, MARGIN);
        Rect { min: self.page.min - margin, max: self.page.max + margin }
    }

    fn wrapped(&self, line: &Line) -> Vec<Line> {
        line.wrapped((self.width / (0.62 * FONT_SIZE)) as usize)
    }

    /// Sets a paragraph of entries at the foot of the page: each on its own row, or as many to a row as fit.
    fn append(
        &mut self,
        entries: impl Iterator<Item = (Option<Sample>, Line)>,
        is_list: bool,
        measure: Measure<'_>,
    ) {
        let mut corner = Point::new(self.left, self.page.max.y + 1.2 * MARGIN);
        for (sample, line) in entries {
            let rows = self.wrapped(&line);
            let indent = if sample.is_some() { SAMPLE.width + 8.0 } else { 0.0 };
            let width = indent + line::size(&rows, measure).width;
            if corner.x > self.left && (is_list || corner.x + width > self.left + self.width) {
                corner = Point::new(self.left, self.page.max.y + 4.0);
            }
            let centre = corner + Point::new(SAMPLE.width, LINE_HEIGHT) * 0.5;
            self.samples.extend(sample.map(|sample| (sample, Rect::around(centre, SAMPLE))));
            self.write(rows, corner + Point::new(indent, 0.0), measure);
            corner.x += width + 2.0 * FONT_SIZE;
        }
    }

    /// Sets rows under a top left corner, and makes the page hold them.
    fn write(&mut self, rows: Vec<Line>, mut corner: Point, measure: Measure<'_>) {
        for row in rows {
            self.page = self.page.extended(corner).extended(corner + Point::new(measure(&row), LINE_HEIGHT));
            self.captions.push((row, corner));
            corner.y += LINE_HEIGHT;
        }
    }
}
