//! Builds a [`Document`] without recursion. A DTD is passed over: nothing is opened, and nothing expands.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::errors::{Error, IllFormedError};
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use super::document::{Document, XmlNode};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::import::scan::{Scanned, cited, is_blank};
use crate::limits::{MAX_NESTING, MAX_XML_NODES};
use crate::words::grouped;

/// An element whose end tag is still to come.
struct Open {
    index: usize,
    text: String,
    text_span: Option<Span>,
}

struct Builder<'s> {
    document: Document<'s>,
    open: Vec<Open>,
}

impl<'s> Document<'s> {
    pub fn parse(text: &'s str) -> Result<Self> {
        let document = Self { text, entries: Vec::new(), values: String::new() };
        let mut builder = Builder { document, open: Vec::new() };
        let mut rest = Scanned::new(text, 0).trimmed();
        let mut reader = Reader::from_str(rest.text);
        let config = reader.config_mut();
        (config.check_end_names, config.allow_unmatched_ends) = (false, true);
        loop {
            let before = reader.buffer_position();
            let event = reader.read_event().map_err(|error| malformed(&error, rest))?;
            let piece;
            (piece, rest) = rest.split_at((reader.buffer_position() - before) as usize);
            match event {
                Event::Start(_) => builder.start(piece)?,
                Event::Empty(_) => builder.start(piece).map(|()| builder.close(piece))?,
                Event::End(_) => builder.end(piece)?,
                Event::Text(_) => builder.text(piece.text, piece)?,
                Event::CData(data) => builder.text(&data, piece)?,
                Event::GeneralRef(_) => builder.text(&resolved(piece)?, piece)?,
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) => {}
                Event::Eof => return builder.finish(rest),
            }
        }
    }
}

impl<'s> Builder<'s> {
    fn add(&mut self, name: Scanned<'_>, span: Span, is_attribute: bool) -> Result<usize> {
        let index = self.document.entries.len();
        if index == MAX_XML_NODES {
            let limit = grouped(MAX_XML_NODES);
            let message =
                format!("this file has more than {limit} elements and attributes, which is the limit");
            return Err(Diagnostic::limit(message).at(span));
        }
        let (name, end) = (without_namespace(name).span(), index as u32 + 1);
        self.document.entries.push(XmlNode {
            name,
            span,
            value: Span::default(),
            value_span: span,
            end,
            is_attribute,
        });
        Ok(index)
    }

    fn set_value(&mut self, index: usize, value: &str, span: Span) {
        let Document { entries, values, .. } = &mut self.document;
        let start = values.len();
        values.push_str(value.trim_matches(is_blank));
        (entries[index].value, entries[index].value_span) = (Span::new(start, values.len()), span);
    }

    fn start(&mut self, tag: Scanned<'_>) -> Result<()> {
        if self.open.is_empty() && !self.document.entries.is_empty() {
            return Err(tag.instead_of("the end of the file").help("a file holds one model"));
        }
        if self.open.len() == MAX_NESTING as usize {
            let message =
                format!("this XML nests more than {} levels deep, which is the limit", grouped(MAX_NESTING));
            return Err(Diagnostic::limit(message).at(tag.span()));
        }
        let (name, rest) = name_and_rest(tag);
        if name.text.is_empty() {
            return Err(stray('<', "&lt;", tag));
        }
        let index = self.add(name, tag.span(), false)?;
        self.open.push(Open { index, text: String::new(), text_span: None });
        for attribute in attributes(rest) {
            let (name, value) = attribute?;
            if !name.text.starts_with("xmlns") {
                let index = self.add(name, name.span().to(value.span()), true)?;
                self.set_value(index, &resolved(value)?, value.span());
            }
        }
        Ok(())
    }

    fn end(&mut self, tag: Scanned<'_>) -> Result<()> {
        let Some(open) = self.open.last() else { return Err(tag.instead_of("the end of the file")) };
        let wanted = &self.document.text[self.document.entries[open.index].name.range()];
        if !without_namespace(name_and_rest(tag).0).text.eq_ignore_ascii_case(wanted) {
            return Err(tag.instead_of(&cited(&format!("</{wanted}>"))));
        }
        self.close(tag);
        Ok(())
    }

    fn close(&mut self, tag: Scanned<'_>) {
        let Some(Open { index, text, text_span }) = self.open.pop() else { return };
        let end = self.document.entries.len() as u32;
        let entry = &mut self.document.entries[index];
        (entry.span, entry.end) = (entry.span.to(tag.span()), end);
        let span = text_span.unwrap_or(entry.span);
        self.set_value(index, &text, span);
    }

    fn text(&mut self, text: &str, written: Scanned<'_>) -> Result<()> {
        let visible = written.trimmed();
        match self.open.last_mut() {
            None if visible.text.is_empty() => {}
            None => return Err(visible.instead_of("nothing outside the outermost element")),
            Some(open) if visible.text.is_empty() => open.text.extend(open.text_span.map(|_| text)),
            Some(open) => {
                open.text.push_str(text);
                open.text_span = Some(open.text_span.unwrap_or(visible.span()).to(visible.span()));
            }
        }
        Ok(())
    }

    fn finish(self, end: Scanned<'_>) -> Result<Document<'s>> {
        match self.open.last() {
            Some(&Open { index, .. }) => {
                let XmlNode { name, span, .. } = self.document.entries[index];
                let name = cited(&self.document.text[name.range()]);
                Err(Diagnostic::new(format!("this {name} is never closed"))
                    .at(span)
                    .help("the file ends too soon; it may have been cut short"))
            }
            None if self.document.entries.is_empty() => Err(end.instead_of("an XML element")),
            None => Ok(self.document),
        }
    }
}

/// The name in a start or end tag, and its attributes.
fn name_and_rest(tag: Scanned<'_>) -> (Scanned<'_>, Scanned<'_>) {
    let inside = tag.split_at(if tag.text.starts_with("</") { 2 } else { 1 }).1;
    let inside = inside.split_at(inside.text.trim_end_matches(['>', '/']).len()).0;
    inside.split_at(inside.text.find(is_blank).unwrap_or(inside.text.len()))
}

fn without_namespace(name: Scanned<'_>) -> Scanned<'_> {
    name.split_at(name.text.bytes().position(|byte| byte == b':').map_or(0, |colon| colon + 1)).1
}

/// Each `name="value"`. The library's reader gives no places, and takes no curly quotes or no-break spaces.
pub fn attributes(text: Scanned<'_>) -> impl Iterator<Item = Result<(Scanned<'_>, Scanned<'_>)>> {
    let mut rest = Some(text.trimmed());
    std::iter::from_fn(move || {
        let text = rest.take().filter(|rest| !rest.text.is_empty())?;
        let found = attribute(text).ok_or_else(|| {
            text.instead_of("an attribute such as `name=\"value\"`").help("in a value, `<` is written `&lt;`")
        });
        Some(found.map(|(name, value, after)| {
            rest = Some(after.trimmed());
            (name, value)
        }))
    })
}

fn attribute(text: Scanned<'_>) -> Option<(Scanned<'_>, Scanned<'_>, Scanned<'_>)> {
    let (name, rest) =
        text.split('=').filter(|(name, _)| !name.text.is_empty() && !name.text.contains(is_blank))?;
    let opening = rest.text.chars().next()?;
    let closing: &[char] = match opening {
        '"' => &['"'],
        '\'' => &['\''],
        '“' | '”' | '„' => &['“', '”'],
        '‘' | '’' => &['‘', '’'],
        _ => return None,
    };
    let rest = rest.split_at(opening.len_utf8()).1;
    let (value, rest) = rest.split_at(rest.text.find(closing)?);
    Some((name, value, rest.split_at(rest.text.chars().next()?.len_utf8()).1))
}

fn resolved(written: Scanned<'_>) -> Result<Cow<'_, str>> {
    unescape(written.text).map_err(|_| {
        Diagnostic::new(format!("{} has an escape that is not one of XML's own", cited(written.text)))
            .at(written.span())
            .help(
                "entities that a DTD defines are never expanded: write the text itself, and `&amp;` for `&`",
            )
    })
}

/// `rest` starts with a character that has to be escaped.
fn stray(character: char, escape: &str, rest: Scanned<'_>) -> Diagnostic {
    Diagnostic::new(format!("in XML, a `{character}` in text is written `{escape}`"))
        .at(rest.first_character().span())
}

fn malformed(error: &Error, rest: Scanned<'_>) -> Diagnostic {
    let reason = match error {
        Error::IllFormed(IllFormedError::UnclosedReference) => return stray('&', "&amp;", rest),
        Error::IllFormed(reason) => reason.to_string(),
        Error::Syntax(reason) => reason.to_string(),
        _ => error.to_string(),
    };
    Diagnostic::new(format!("this is not well-formed XML: {reason}")).at(rest.first_character().span())
}
