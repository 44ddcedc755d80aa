//! Words for what `why` notes beside a state.

use super::ending;
use super::narration::{self, quoted};
use super::text::{Text, text};
use crate::explain::Note;
use crate::model::RegisterName;

pub fn note(note: &Note) -> Text {
    match note {
        Note::Chose(None, act) => narration::act(act, false),
        Note::Chose(Some(player), act) => text!("{} {}", *player, narration::act(act, false)),
        Note::PassedUp { formula, dead_end: Some(dead_end) } => {
            text!("{} is {}", quoted(formula), ending::dead_end(dead_end))
        }
        Note::PassedUp { formula, dead_end: None } => text!("{} is false here", quoted(formula)),
        Note::Remark(remark) => narration::remark(remark),
        Note::Forgot { name, register: Some(RegisterName::Numbered(number)) } => {
            text!("register {} forgets {}", number.to_string(), name)
        }
        Note::Forgot { name, .. } => text!("{} is no longer held", name),
    }
}
