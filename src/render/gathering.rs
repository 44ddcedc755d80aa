//! The moves of a menu that read the same but for a name. They share a line, and each keeps its number.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::narration;
use crate::explain::{Binding, ShownStep, Standing};
use crate::name::Name;
use crate::play::Deed;
use crate::syntax::lexer::is_word_character;

/// So many moves must be like another for them to share its line, and they are looked for among so many.
const LEAST_GATHERED: usize = 3;
const MOST_GATHERED: usize = 400;

/// `text` with the word `new` for each `old`.
fn renamed(text: &str, old: &str, new: &str) -> String {
    let words = text.split_inclusive(|character| character != '\'' && !is_word_character(character));
    let word = |word: &str| match word.strip_prefix(old).filter(|rest| !rest.starts_with(is_word_character)) {
        Some(rest) => [new, rest].concat(),
        None => word.to_owned(),
    };
    words.map(word).collect()
}

/// If `other` is `first` with other names for those that `first` takes anew, what it has in their places.
fn other_names(first: &ShownStep, other: &ShownStep, variables: &[Binding]) -> Option<Vec<Name>> {
    let places = first.label.names.iter().zip(&other.label.names);
    let places = IndexMap::<_, _>::from_iter(
        places.filter(|(name, _)| first.chosen.iter().any(|it| it.name == **name)),
    );
    let is_interesting = |name: &Name| variables.iter().any(|variable| variable.name == *name);
    if first.written_at != other.written_at
        || first.label.tag != other.label.tag
        || places.iter().all(|(old, new)| old == new)
        || places.iter().any(|(old, new)| is_interesting(old) || is_interesting(new))
    {
        return None;
    }
    // All are replaced at once, so that one may take the place of another.
    let blank = |text: String, (index, name): (usize, &&Name)| {
        renamed(&text, &name.to_string(), &format!("'_{index}_"))
    };
    let fill = |text: String, (index, name): (usize, &&Name)| {
        renamed(&text, &format!("'_{index}_"), &name.to_string())
    };
    let blanked = places.keys().enumerate().fold(narration::step(first).to_string(), blank);
    let is_alike = places.values().enumerate().fold(blanked, fill) == narration::step(other).to_string();
    is_alike.then(|| places.into_values().cloned().collect())
}

/// Moves by their places in the menu, each with its names.
type Alike = Vec<(usize, Vec<Name>)>;

/// The moves that get a line, each with those that differ from it only in names that the formula does not hold.
pub fn gathered(menu: &[Deed], variables: &[Binding]) -> Vec<(usize, Alike)> {
    let step = |index: usize| menu[index].step().filter(|_| index < MOST_GATHERED);
    let mut firsts = Vec::from_iter((0..menu.len()).filter_map(|index| Some((index, step(index)?))));
    firsts.sort_by_key(|(_, step)| {
        Reverse(step.chosen.iter().filter(|it| it.standing == Standing::Unseen).count())
    });
    let mut lines = BTreeMap::from_iter((0..menu.len()).map(|index| (index, Vec::new())));
    for (first, own) in firsts.into_iter().filter(|(_, step)| !step.chosen.is_empty()) {
        let free = lines.iter().filter(|(_, others)| others.is_empty()).map(|(&index, _)| index);
        let others = Vec::from_iter(
            free.filter_map(|index| Some((index, other_names(own, step(index)?, variables)?))),
        );
        if others.len() >= LEAST_GATHERED && lines.contains_key(&first) {
            others.iter().for_each(|(index, _)| _ = lines.remove(index));
            lines.insert(first, others);
        }
    }
    lines.into_iter().collect()
}
