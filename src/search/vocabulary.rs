//! The labels and names that guessed models are made of: the formulas' own, and a few that they do not mention.

use std::rc::Rc;

use indexmap::IndexSet;

use super::dice::Dice;
use crate::logic::{Action, Kind, Nnf, Pattern};
use crate::name::Name;

/// How many names there are beside those of the formulas.
const SPARE_NAMES: usize = 4;

#[derive(Default)]
pub struct Vocabulary {
    pub tags: IndexSet<Rc<str>>,
    /// The tag that stands for all that the formulas do not mention.
    pub other_tag: usize,
    /// The formulas' names come first, and then the spare ones.
    pub names: IndexSet<Name>,
    pub written_names: usize,
    /// Whether a formula can tell one name from another at all.
    pub names_matter: bool,
    /// The tags, each with a number of names, that a formula or a model at hand has.
    pub usual: IndexSet<(usize, usize)>,
    /// Those that only `_`, `!` or a tag without names can match.
    pub unusual: IndexSet<(usize, usize)>,
}

/// The patterns in `action`, whether it matches or excludes them.
pub fn patterns(action: &Action) -> Vec<&Pattern> {
    match action {
        Action::Is(pattern) => vec![pattern],
        Action::Equal(..) | Action::Exists(_) => Vec::new(),
        Action::Not(inner) => patterns(inner),
        Action::Any(parts) => parts.iter().flat_map(patterns).collect(),
    }
}

impl Vocabulary {
    pub fn new<'a>(formulas: impl IntoIterator<Item = &'a Nnf>) -> Self {
        let mut vocabulary = Self::default();
        let (mut bare_tags, mut bare_arities) = (IndexSet::new(), IndexSet::new());
        for nnf in formulas {
            vocabulary.names.extend(nnf.names.iter().cloned());
            vocabulary.tags.extend(nnf.tags.iter().cloned());
            vocabulary.names_matter |= nnf.slot_count() > 0;
            for node in &nnf.nodes {
                let Kind::Modal { action, .. } = &node.kind else { continue };
                for Pattern { tag, names, .. } in patterns(action) {
                    match (tag.map(|tag| &nnf.tags[tag as usize]), names.as_ref().map(Vec::len)) {
                        (Some(tag), Some(arity)) => _ = vocabulary.add_label(tag, arity),
                        (Some(tag), None) => bare_tags.extend(vocabulary.tags.get_index_of(tag)),
                        (None, arity) => bare_arities.extend(arity),
                    }
                }
            }
        }
        vocabulary.written_names = vocabulary.names.len();
        let spare = (0..).map(Name::generated).filter(|name| !vocabulary.names.contains(name));
        vocabulary.names.extend(Vec::from_iter(spare.take(SPARE_NAMES)));
        vocabulary.complete(&bare_tags, &bare_arities);
        vocabulary
    }

    /// Adds a label for each way in which a step can match some patterns and miss the others.
    fn complete(&mut self, bare_tags: &IndexSet<usize>, bare_arities: &IndexSet<usize>) {
        /// Beyond this, each tag with each number of names would be too many to guess from.
        const MOST_ARITIES: usize = 8;
        let stem = if self.tags.is_empty() { "step" } else { "other" };
        let spellings =
            (1..).map(|number| if number == 1 { stem.to_owned() } else { format!("{stem}{number}") });
        let unused = spellings.map(Rc::from).find(|tag| !self.tags.contains(tag));
        self.tags.extend(unused);
        let other = self.tags.len() - 1;
        self.other_tag = other;
        for tag in 0..=other {
            let is_unmentioned =
                |arity: &usize| !self.usual.contains(&(tag, *arity)) && !bare_arities.contains(arity);
            let unmentioned = (0..).find(is_unmentioned).unwrap_or_default();
            let is_plain =
                unmentioned == 0 && !self.usual.contains(&(tag, 1)) && !self.usual.contains(&(tag, 2));
            let is_usual = other == 0 || bare_tags.contains(&tag);
            let labels = if is_usual && is_plain { &mut self.usual } else { &mut self.unusual };
            labels.insert((tag, unmentioned));
            let labels = if is_usual || tag == other { &mut self.usual } else { &mut self.unusual };
            labels.extend(bare_arities.iter().take(MOST_ARITIES).map(|&arity| (tag, arity)));
        }
    }

    /// Makes a label a usual one, and gives its tag's number.
    pub fn add_label(&mut self, tag: &str, arity: usize) -> usize {
        let tag = self.tags.get_index_of(tag).unwrap_or_else(|| self.tags.insert_full(tag.into()).0);
        self.usual.insert((tag, arity));
        tag
    }

    pub fn add_name(&mut self, name: &Name) -> usize {
        self.names.insert_full(name.clone()).0
    }

    /// A tag and a number of names.
    pub fn label(&self, dice: &mut Dice) -> (usize, usize) {
        let is_usual = self.unusual.is_empty() || !self.usual.is_empty() && !dice.one_in(5);
        let labels = if is_usual { &self.usual } else { &self.unusual };
        labels[dice.below(labels.len())]
    }

    /// A number of names for `tag`.
    pub fn arity(&self, tag: usize, dice: &mut Dice) -> usize {
        let of = |labels: &IndexSet<(usize, usize)>| {
            Vec::from_iter(labels.iter().filter(|label| label.0 == tag).map(|label| label.1))
        };
        let mut arities = of(&self.usual);
        if arities.is_empty() || dice.one_in(5) {
            arities.extend(of(&self.unusual));
        }
        dice.pick(&arities)
    }

    /// Mostly a name of the formulas, if they have any.
    pub fn name(&self, dice: &mut Dice) -> usize {
        let is_written = self.written_names > 0 && !dice.one_in(4);
        dice.below(if is_written { self.written_names } else { self.names.len() })
    }

    /// The numbers of the names that no formula mentions.
    pub fn spare_names(&self) -> std::ops::Range<usize> {
        self.written_names..self.written_names + SPARE_NAMES
    }
}
