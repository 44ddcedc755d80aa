//! What `draw` shows of a model or a game: the part that fits a slide, as data. `render` adds the words.

mod agents;
mod coverage;
mod folding;
mod game;
mod model;
mod positions;
mod subformulas;
mod survey;

pub use agents::{AgentsDiagram, agents};
pub use coverage::{Coverage, Cut, Options, Unit};
pub use game::{GameDiagram, game};
pub use model::{ModelDiagram, model, model_around};
pub use positions::{Deed, DrawnPosition, History, Way};
pub use subformulas::Glossary;
pub use survey::Surveyed;
