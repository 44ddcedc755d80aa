//! The tags that a model's labels use and, for a model whose labels have data, how its file spells each label.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::step::{Origin, Tag};
use crate::name::Name;
use crate::ordered::OrderedMap;

/// The tag of a step that nobody outside can see.
pub const SILENT: &str = "tau";

/// Whether a label is silent. A `tau` with names is an ordinary label.
pub fn is_silent(tag: &str, arity: usize) -> bool {
    tag == SILENT && arity == 0
}

#[derive(Debug, Default)]
pub struct Alphabet {
    /// Each tag by its key, with the numbers of names that it comes with.
    tags: OrderedMap<Rc<str>, BTreeSet<usize>>,
    /// A file may spell one label in two ways, such as `a|b` and `b|a`, which a whole label in quotes tells
    /// apart. The later spelling has a tag with a key of its own, and this gives the tag whose text it shares.
    respelt: OrderedMap<Tag, Tag>,
    labels: OrderedMap<Rc<str>, WholeLabel>,
    /// The tags that `hiding` has taken out.
    pub hidden: BTreeSet<Rc<str>>,
}

/// What a label such as `put(v1, 2)` stands for.
#[derive(Debug)]
pub struct WholeLabel {
    pub tag: Tag,
    /// All are constants.
    pub names: Box<[Origin]>,
}

impl WholeLabel {
    pub fn constants(&self, constants: &[Name]) -> Vec<Name> {
        self.names.iter().filter_map(|origin| origin.name(constants, &[], &[])).cloned().collect()
    }
}

impl Alphabet {
    pub fn insert(&mut self, text: &str, arity: usize) -> Tag {
        let index = self
            .tags
            .get_index_of(text)
            .unwrap_or_else(|| self.tags.insert_full(text.into(), BTreeSet::new()).0);
        self.tags[index].insert(arity);
        Tag(index as u32)
    }

    /// The tag for the `number`th further spelling of a label that has `tag`.
    pub(super) fn insert_respelling(&mut self, tag: Tag, number: usize, arity: usize) -> Tag {
        let respelling = self.insert(&format!("{}\n{number}", self.key(tag)), arity);
        self.respelt.insert(respelling, tag);
        respelling
    }

    pub(super) fn insert_label(&mut self, text: Rc<str>, label: WholeLabel) {
        self.labels.insert(text, label);
    }

    pub fn find(&self, key: &str) -> Option<Tag> {
        self.tags.get_index_of(key).map(|index| Tag(index as u32))
    }

    /// What [`Self::find`] finds the tag by. Except for a respelling, that is its text.
    pub fn key(&self, tag: Tag) -> &str {
        self.tags.get_index(tag.0 as usize).map_or("", |(text, _)| text)
    }

    pub fn text(&self, tag: Tag) -> &str {
        self.key(*self.respelt.get(&tag).unwrap_or(&tag))
    }

    pub fn respellings(&self, text: &str) -> impl Iterator<Item = Tag> {
        let tag = self.find(text);
        self.respelt.iter().filter(move |(_, first)| Some(**first) == tag).map(|(&respelling, _)| respelling)
    }

    pub fn arities(&self, tag: Tag) -> &BTreeSet<usize> {
        &self.tags[tag.0 as usize]
    }

    /// Whether some steps with `tag` are silent.
    pub fn may_be_silent(&self, tag: Tag) -> bool {
        self.arities(tag).iter().any(|&arity| is_silent(self.text(tag), arity))
    }

    pub fn tags(&self) -> impl Iterator<Item = Tag> + use<> {
        (0..self.tags.len() as u32).map(Tag)
    }

    /// Whether its labels come from a file, and some have data or several actions.
    pub fn has_data(&self) -> bool {
        !self.labels.is_empty()
    }

    pub fn whole_label(&self, text: &str) -> Option<&WholeLabel> {
        self.labels.get(text)
    }

    pub fn whole_labels(&self) -> impl Iterator<Item = (&str, &WholeLabel)> {
        self.labels.iter().map(|(text, label)| (&**text, label))
    }

    #[inline]
    pub(super) fn numbered_label(&self, number: u32) -> Option<(&str, &WholeLabel)> {
        self.labels.get_index(number as usize).map(|(text, label)| (&**text, label))
    }
}
