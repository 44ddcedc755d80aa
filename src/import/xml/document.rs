//! XML as a flat tree with places. Names match in any letter case and any namespace; values are trimmed.

use crate::diagnostic::{Diagnostic, Result, Span};
use crate::import::scan::{cited, expected};
use crate::syntax::Word;
use crate::words::nearest;

pub struct Document<'s> {
    pub(super) text: &'s str,
    /// In the order of the text: each element is followed by its attributes, then by what it contains.
    pub(super) entries: Vec<XmlNode>,
    /// The values of all the entries, with their escapes resolved.
    pub(super) values: String,
}

pub(super) struct XmlNode {
    pub(super) name: Span,
    pub(super) span: Span,
    /// A range of [`Document::values`].
    pub(super) value: Span,
    pub(super) value_span: Span,
    /// The index after the last entry inside this one.
    pub(super) end: u32,
    pub(super) is_attribute: bool,
}

impl Document<'_> {
    pub fn root(&self) -> Element<'_> {
        Element { document: self, index: 0 }
    }
}

/// An element or an attribute.
#[derive(Clone, Copy)]
pub struct Element<'d> {
    document: &'d Document<'d>,
    index: u32,
}

impl<'d> Element<'d> {
    fn entry(self) -> &'d XmlNode {
        &self.document.entries[self.index as usize]
    }

    pub fn name(self) -> &'d str {
        &self.document.text[self.entry().name.range()]
    }

    pub fn is(self, name: &str) -> bool {
        self.name().eq_ignore_ascii_case(name)
    }

    pub fn span(self) -> Span {
        self.entry().span
    }

    pub fn value_span(self) -> Span {
        self.entry().value_span
    }

    pub fn error(self, message: String) -> Diagnostic {
        Diagnostic::new(message).at(self.span())
    }

    fn parts(self) -> impl Iterator<Item = Self> {
        let inside = move |index| (index < self.entry().end).then_some(Self { index, ..self });
        std::iter::successors(inside(self.index + 1), move |part| inside(part.entry().end))
    }

    fn children(self) -> impl Iterator<Item = Self> {
        self.parts().filter(|part| !part.entry().is_attribute)
    }

    fn text(self) -> &'d str {
        &self.document.values[self.entry().value.range()]
    }

    /// The value of an attribute, or the text of an element that holds nothing else.
    pub fn value(self) -> Result<&'d str> {
        match self.children().next() {
            Some(child) => Err(child.misplaced(self).help(format!("`<{}>` holds only text", self.name()))),
            None => Ok(self.text()),
        }
    }

    /// A value that is not empty.
    pub fn word(self) -> Result<Word> {
        match self.value()? {
            "" => Err(self.error(format!("this {} is empty", cited(self.name())))),
            value => Ok(Word::new(value, self.value_span())),
        }
    }

    fn single(self, name: &str, is_attribute: bool) -> Result<Option<Self>> {
        let mut found =
            self.parts().filter(|part| part.entry().is_attribute == is_attribute && part.is(name));
        match (found.next(), found.next()) {
            (_, Some(second)) => {
                Err(second.error(format!("this `<{}>` already has its `{name}`", self.name())))
            }
            (first, None) => Ok(first),
        }
    }

    pub fn optional(self, name: &str) -> Result<Option<Self>> {
        self.single(name, false)
    }

    pub fn required(self, name: &str) -> Result<Self> {
        self.optional(name)?.ok_or_else(|| self.error(format!("this `<{}>` has no `<{name}>`", self.name())))
    }

    pub fn optional_attribute(self, name: &str) -> Result<Option<Self>> {
        self.single(name, true)
    }

    pub fn attribute(self, name: &str) -> Result<Self> {
        self.optional_attribute(name)?
            .ok_or_else(|| self.error(format!("this `<{}>` has no `{name}=\"...\"`", self.name())))
    }

    /// The children, which must all be called `item`.
    pub fn list(self, item: &str) -> Result<impl Iterator<Item = Self> + use<'d>> {
        self.only(&[item])?;
        Ok(self.children())
    }

    /// The items of the child `name`; none if it is left out.
    pub fn optional_list(self, name: &str, item: &str) -> Result<impl Iterator<Item = Self> + use<'d>> {
        Ok(self.optional(name)?.map(|list| list.list(item)).transpose()?.into_iter().flatten())
    }

    /// Refuses any content but the `known` elements, since to pass over it could change the model.
    pub fn only(self, known: &[&str]) -> Result<()> {
        if !self.text().is_empty() {
            return Err(expected(
                &format!("an element such as `<{}>`", known[0]),
                self.text(),
                self.value_span(),
            ));
        }
        match self.children().find(|child| !known.iter().any(|name| child.is(name))) {
            Some(child) => Err(child.misplaced(self).suggest(child.name(), known, "elements that do")),
            None => Ok(()),
        }
    }

    /// Lets unknown elements be, unless they look like one of the `known`.
    pub fn refuse_misspellings(self, known: &[&str]) -> Result<()> {
        for child in self.children().filter(|child| !known.iter().any(|name| child.is(name))) {
            if let Some(near) = nearest(child.name(), known) {
                return Err(child.misplaced(self).help(format!("did you mean `{near}`?")));
            }
        }
        Ok(())
    }

    fn misplaced(self, parent: Self) -> Diagnostic {
        Diagnostic::new(format!("{} does not belong in `<{}>`", cited(self.name()), parent.name()))
            .at(self.entry().name)
    }
}
