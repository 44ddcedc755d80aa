//! The tags that a model's labels use.

use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

/// An index into an [`Alphabet`]. A label without a tag has the tag `""`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tag(pub u32);

/// Each tag, with the numbers of names that it comes with.
#[derive(Debug, Default)]
pub struct Alphabet(IndexMap<Rc<str>, BTreeSet<usize>, RandomState>);

impl Alphabet {
    pub fn insert(&mut self, text: &str, arity: usize) -> Tag {
        let index =
            self.0.get_index_of(text).unwrap_or_else(|| self.0.insert_full(text.into(), BTreeSet::new()).0);
        self.0[index].insert(arity);
        Tag(index as u32)
    }

    pub fn find(&self, text: &str) -> Option<Tag> {
        self.0.get_index_of(text).map(|index| Tag(index as u32))
    }

    pub fn text(&self, tag: Tag) -> &str {
        self.0.get_index(tag.0 as usize).map_or("", |(text, _)| text)
    }

    pub fn arities(&self, tag: Tag) -> &BTreeSet<usize> {
        &self.0[tag.0 as usize]
    }

    pub fn tags(&self) -> impl Iterator<Item = Tag> + use<> {
        (0..self.0.len() as u32).map(Tag)
    }
}
