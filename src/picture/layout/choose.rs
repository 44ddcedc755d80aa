//! Tries several layouts, and keeps the one that reads best on a slide, or in the room that the picture has.

use super::arrange::{Layout, Plan, arrange};
use super::flow::Flow;
use super::grid::Grid;
use super::levels::{Rule, levels};
use super::ordering::untangle;
use super::stem::Stem;
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Budget;
use crate::picture::content::Picture;
use crate::picture::figure::Figure;
use crate::picture::geometry::Size;
use crate::picture::line::{FONT_SIZE, Measure};

/// In points.
const SLIDE: Size = Size::new(960.0, 480.0);
/// Smaller text cannot be read from the back row, larger text is a little better, up to [`AMPLE`].
const LEGIBLE: f64 = 10.5;
const AMPLE: f64 = 15.0;
/// The widths to which the text of bubbles and of labels may be wrapped, in columns.
const WRAPS: [[usize; 2]; 6] = [[44, 44], [28, 28], [20, 20], [20, 14], [14, 14], [14, 8]];
/// A grid with more spots will not fit a slide anyway, so few layouts are tried.
const LARGE: usize = 1000;
const MOST_SPOTS: usize = 1_000_000;

/// `page` gives the size of the whole picture, for a graph of some size.
pub fn best(
    picture: &Picture,
    measure: Measure<'_>,
    page: impl Fn(Size) -> Size,
    budget: &Budget,
) -> Result<(Figure, Layout)> {
    let widest = Figure::of(picture, WRAPS[0]);
    let grids = grids(&widest, budget)?;
    let mut figures = vec![widest];
    if grids[0].0.spots.len() <= LARGE {
        figures.extend(WRAPS[1..].iter().map(|&columns| Figure::of(picture, columns)));
        figures.dedup_by_key(|figure| figure.rows().count());
    }
    // A room is as good as a slide on which text of the usual size is just legible.
    let in_points =
        |room: Size| Size::new(room.width * LEGIBLE / FONT_SIZE, room.height * LEGIBLE / FONT_SIZE);
    let slide = picture.room.map_or(SLIDE, in_points);
    // A slide can be shrunk a little more. What overflows a pane is out of sight.
    let if_too_small = if picture.room.is_some() { 0.2 } else { 0.6 };
    let legibility = |page: Size| {
        let points = FONT_SIZE * (slide.width / page.width).min(slide.height / page.height);
        if points < LEGIBLE { if_too_small * points } else { LEGIBLE + 0.3 * (points.min(AMPLE) - LEGIBLE) }
    };
    let mut best: Option<(f64, usize, Layout)> = None;
    let mut consider = |index: usize, layout: Layout, oddness: f64| {
        let breaks = figures[index].rows().count().saturating_sub(figures[0].rows().count()) as f64;
        let size = layout.extent.size();
        let merit = legibility(page(size)) / (oddness * (1.0 + 0.012 * breaks));
        if best.as_ref().is_none_or(|(most, ..)| merit > *most) {
            best = Some((merit, index, layout));
        }
        size
    };
    let (across, mut fits) = (Plan { flow: Flow::Across, row_length: None, is_tight: false }, false);
    for (index, figure) in figures.iter().enumerate() {
        for (grid, tangle) in &grids {
            let mut attempt = |plan, oddness: f64| {
                let size = consider(index, arrange(figure, grid, plan, measure, budget)?, tangle * oddness);
                fits |= picture.room.is_none() || legibility(page(size)) >= LEGIBLE;
                Ok::<_, Diagnostic>(size)
            };
            let strip = attempt(across, 1.0)?;
            attempt(Plan { flow: Flow::Down, ..across }, 1.12)?;
            // About this many rows would give the strip the shape of a slide.
            let rows = (strip.width / (strip.height + 30.0) * slide.height / slide.width).sqrt() as usize;
            for rows in (rows..=rows + 1 + usize::from(picture.room.is_some())).filter(|&rows| rows > 1) {
                let levels = grid.layers.len().div_ceil(2 * rows).max(2);
                // Many lines that turn a corner together are hard to follow.
                let turning = grid.layers.iter().skip(2 * levels - 1).step_by(2 * levels).map(Vec::len).max();
                attempt(
                    Plan { row_length: Some(levels), ..across },
                    1.25 + 0.08 * turning.unwrap_or(0) as f64,
                )?;
            }
        }
    }
    // What overflows its room is tried again, squeezed.
    let stem_grids =
        Stem::of(&figures[0]).filter(|_| !fits).map(|stem| self::grids(&stem.rest, budget)).transpose()?;
    for (index, figure) in figures.iter().enumerate().filter(|_| !fits) {
        for ((grid, tangle), flow) in grids.iter().flat_map(|grid| [(grid, Flow::Across), (grid, Flow::Down)])
        {
            let plan = Plan { flow, is_tight: true, ..across };
            consider(index, arrange(figure, grid, plan, measure, budget)?, 1.3 * tangle);
        }
        let Some(stem) = Stem::of(figure) else { continue };
        for (grid, tangle) in
            stem_grids.iter().flatten().filter(|(grid, _)| grid.layers[0] == [stem.rest.root])
        {
            for (is_tight, oddness) in [(false, 1.1), (true, 1.4)] {
                let rest = arrange(&stem.rest, grid, Plan { is_tight, ..across }, measure, budget)?;
                consider(index, stem.put_back(figure, rest, measure), oddness * tangle);
            }
        }
    }
    let (_, index, layout) = best.expect("some layout is always tried");
    Ok((figures.swap_remove(index), layout))
}

/// The grids that are worth trying, each with how hard it is to follow: 1 if not at all.
fn grids(figure: &Figure, budget: &Budget) -> Result<Vec<(Grid, f64)>> {
    let mut choices =
        [Rule::AfterAll, Rule::AfterFirst, Rule::Nearest].map(|rule| levels(figure, rule)).to_vec();
    choices.sort_by_key(|levels| Grid::size(figure, levels));
    choices.dedup();
    let least = Grid::size(figure, &choices[0]);
    if least > MOST_SPOTS {
        return Err(Diagnostic::limit("this graph is too large to lay out").help(
            "leave out `all` to draw a part of it, or draw it to a `.dot` file, which needs no layout",
        ));
    }
    choices.retain(|levels| Grid::size(figure, levels) <= LARGE.max(least));
    let pairs: foldhash::HashSet<_> = figure.strokes.iter().map(|stroke| (stroke.from, stroke.to)).collect();
    let grid = |levels: Vec<usize>| {
        let mut grid = Grid::new(figure, &levels);
        let crossings = untangle(&mut grid, budget)?;
        let against =
            pairs.iter().filter(|&&(from, to)| levels[to] < levels[from] && !pairs.contains(&(to, from)));
        let detours = grid.spots.len() - least;
        Ok((
            grid,
            1.0 + 0.25 * crossings as f64 + 0.06 * (against.count() as f64).sqrt() + 0.004 * detours as f64,
        ))
    };
    choices.into_iter().map(grid).collect()
}
