//! `strategy`: the winner's choices as a table of rules. It uses `condition`, `game` and what lies below that.
//!
//! The plays that the solver's strategy allows are walked class by class, and a decision table turns the choices
//! made in them into rules.

mod instruction;
mod plays;
mod rules;
mod sample;
mod table;

pub use instruction::{Instruction, NameRole};
pub use rules::{RuleGroup, StrategyRule};
pub use table::{Section, Strategy, strategy};
