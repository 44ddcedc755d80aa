//! The Aldebaran format of CADP and mCRL2: a header, then a transition on each line.

use super::scan::Piece;
use crate::diagnostic::Diagnostic;
use crate::limits::MAX_TAGS;
use crate::model::{Alphabet, Lts, LtsBuilder, Tag};
use crate::words::{count, grouped};

const QUOTES: &[char] = &['"', '“', '”', '„'];

pub fn read(text: &str) -> Result<Lts, Diagnostic> {
    let mut lines = Piece::new(text, 0).fields('\n').filter(|line| !line.text.is_empty());
    let header = lines.next().unwrap_or(Piece::new("", 0));
    let [initial, promised, states] =
        header.split_at(header.text.find('(').unwrap_or(0)).1.triple().ok_or_else(|| {
            header.instead_of("`des (initial state, number of transitions, number of states)`")
        })?;
    let (transitions, states) = (number(promised)?, number(states)?);
    let initial = state(initial, states)?;

    let (mut builder, mut tags) = (LtsBuilder::default(), Tags::default());
    for line in lines {
        let [source, label, target] =
            line.triple().ok_or_else(|| line.instead_of("a transition such as `(0, \"label\", 1)`"))?;
        builder.add(state(source, states)?, tags.find(label)?, state(target, states)?, line.span());
    }
    let found = builder.transition_count();
    if found as u64 != transitions {
        let message = format!(
            "the header promises {}, but the file has {}",
            count(transitions, "transition"),
            grouped(found)
        );
        return Err(Diagnostic::new(message)
            .at(promised.span())
            .help(format!("if the file is complete, with one transition on each line, write {found} here")));
    }
    Ok(builder.finish(initial, states, tags.alphabet))
}

impl Piece<'_> {
    /// The parts of `(a, b, c)`, of which the middle one may have commas of its own.
    fn triple(self) -> Option<[Self; 3]> {
        let inside = self.enclosed(&['('], &[')'])?;
        // The numbers are too short for a general search to pay.
        let is_comma = |byte| byte == b',';
        let (first, rest) = inside.split_at(inside.text.bytes().position(is_comma)?);
        let rest = rest.split_at(1).1;
        let (middle, last) = rest.split_at(rest.text.bytes().rposition(is_comma)?);
        Some([first.trimmed(), middle.trimmed(), last.split_at(1).1.trimmed()])
    }
}

fn number(digits: Piece<'_>) -> Result<u64, Diagnostic> {
    digits.text.parse().map_err(|_| {
        if digits.text.contains('/') && digits.text.contains(char::is_whitespace) {
            Diagnostic::new("this file is probabilistic: here is a distribution over states")
                .at(digits.span())
                .help("the logic has no probabilities; only Aldebaran files with one target for each transition can be read")
        } else {
            digits.instead_of("a whole number below 2^64")
        }
    })
}

#[inline]
fn state(digits: Piece<'_>, states: u64) -> Result<u32, Diagnostic> {
    let number = number(digits)?;
    if number >= states {
        return Err(Diagnostic::new(format!("there is no state {number}"))
            .at(digits.span())
            .help(format!("the header declares {}, numbered from 0", count(states, "state"))));
    }
    number.try_into().map_err(|_| {
        Diagnostic::limit(format!("this state's number is above {}, which is the limit", grouped(u32::MAX)))
            .at(digits.span())
    })
}

#[derive(Default)]
struct Tags<'s> {
    alphabet: Alphabet,
    written: foldhash::HashMap<&'s str, Tag>,
}

impl<'s> Tags<'s> {
    fn find(&mut self, label: Piece<'s>) -> Result<Tag, Diagnostic> {
        if let Some(&tag) = self.written.get(label.text) {
            return Ok(tag);
        }
        if self.written.len() == MAX_TAGS {
            let message =
                format!("this file has more than {} different labels, which is the limit", grouped(MAX_TAGS));
            return Err(Diagnostic::limit(message).at(label.span()));
        }
        let text = match label.enclosed(QUOTES, QUOTES) {
            Some(inside) => inside,
            None if label.text.is_empty() || label.text.contains(QUOTES) => {
                return Err(label.instead_of("a label, with a quote mark at both ends or none at all"));
            }
            None => label,
        };
        let tag = self.alphabet.insert(&text.word().text, 0);
        self.written.insert(label.text, tag);
        Ok(tag)
    }
}
