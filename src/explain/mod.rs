//! Views of a solved game in the user's own terms, as data: `why`, proofs, strategies and the verdicts of states.
//! It uses `game` and what lies below that.
//!
//! All of them walk the played game and ask the solved one for advice, so none sees a vertex's number.
//!
//! For a failing `[_* . lost] false`, `why` lets Attacker take the advised step until the play reaches `false`. What it
//! gives is those steps and the place of that `false` in the user's text. `render` finds the words.

mod act;
pub mod condition;
mod conjuncts;
mod dead_end;
pub mod drawing;
mod ending;
mod exercising;
mod export;
mod game_trail;
mod idle;
mod names;
mod notes;
mod openings;
mod part;
mod proof;
mod proof_view;
mod properties;
mod readings;
mod run;
mod sample_data;
mod stages;
mod states;
mod steps;
mod strategy;
mod trail;
mod warnings;
mod why;

pub use act::{Act, PartRole, Question, Subject};
pub use conjuncts::FailingConjunct;
pub use dead_end::{Cause, DeadEnd, TestedName};
pub use ending::{Ending, Endless, Finish, Negation};
pub use export::write_pgsolver;
pub use game_trail::{arrival, is_decision};
pub use idle::IdleBox;
pub use names::{Binding, ChosenName, Standing, bindings, in_scope};
pub use notes::Note;
pub use part::Focus;
pub use proof::Proof;
pub use proof_view::{ProofLine, ProofView, Support};
pub use properties::{Meeting, PropertyStory, Starved, Starving};
pub use readings::Sighting;
pub use run::{Deadlock, Impasse, Lineup, Narrator, Row, RunBuilder, ShownRun};
pub use sample_data::{plainest, unseen_names};
pub use stages::{FixpointName, Repetition, Stage, Stages, stages};
pub use states::{States, states};
pub use steps::{Acted, Change, Label, OpenLabel, OpenName, ShownState, ShownStep, tagged};
pub use strategy::{Instruction, NameRole, RuleGroup, Section, Strategy, StrategyRule, strategy};
pub use trail::{Arrival, Tail, Trail, Turn};
pub use warnings::{untested_conclusions, vocabulary_warnings};
pub use why::{Why, whole_why, why};
