//! Gives each bubble, line and label its place, in layers, after Sugiyama, Tagawa and Toda.
//!
//! Bubbles and labels lie in bands, one for each layer. Lines go straight through a band and bend only in the
//! empty gaps between bands, so they cross no text. The steps, each of which uses only those before it:
//!
//! 1. [`levels`] says how far along the flow each bubble is;
//! 2. [`grid`] gives each line a spot in every layer that it passes, and [`ordering`] untangles the layers;
//! 3. [`spacing`] spreads each layer out, [`route`] draws the lines, and [`rows`] folds a long picture;
//! 4. [`arrange`] does all that in one way, [`stem`] may save a level, and [`choose`] keeps the way that reads best;
//! 5. [`shelves`] does so for each agent of a system in a pane, and wraps them into rows.

mod arrange;
mod choose;
mod flow;
mod grid;
mod levels;
mod ordering;
mod route;
mod rows;
mod shelves;
mod spacing;
mod stem;

pub use arrange::{Label, Layout};
pub use shelves::fitted;
