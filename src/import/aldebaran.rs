//! The Aldebaran format of CADP and mCRL2: a header, then a transition on each line.
//!
//! The files can be very large. A line as tools write it is read as bytes, and each distinct label is looked at
//! once. Any other line goes the slow way, which also finds the errors.

use std::hash::BuildHasher;
use std::ops::Range;

use super::file::no_room;
use super::plain_triple::plain_triple;
use super::scan::Scanned;
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::MAX_TAGS;
use crate::memory::has_room_for;
use crate::model::{Lts, LtsBuilder};
use crate::syntax::{data_actions, is_timed};
use crate::words::{count, grouped};

const QUOTES: &[char] = &['"', '“', '”', '„'];
const RECENT: usize = 256;
const SHORTEST_LINE: usize = "(0,a,0)".len();
/// What reading takes, with the sorting, and how many transitions are too few to ask for room.
const BYTES_PER_TRANSITION: u64 = 40;
const FEW_TRANSITIONS: u64 = 1 << 16;

pub fn read(text: &str) -> Result<Lts> {
    let header =
        Scanned::new(text, 0).fields('\n').find(|line| !line.text.is_empty()).unwrap_or(Scanned::new("", 0));
    let [initial, promised, states] =
        header.split_at(header.text.find('(').unwrap_or(0)).1.triple().ok_or_else(|| {
            header.instead_of("`des (initial state, number of transitions, number of states)`")
        })?;
    let (transitions, states) = (number(promised)?, number(states)?);
    let initial = state(initial, states)?;

    let expected = transitions.min((text.len() / SHORTEST_LINE) as u64);
    if expected > FEW_TRANSITIONS && !has_room_for(BYTES_PER_TRANSITION * expected) {
        return Err(no_room("this model").at(promised.span()));
    }
    let builder = LtsBuilder::with_capacity(expected as usize);
    let mut reader = TransitionReader { builder, states, labels: <_>::default(), recent: [(0, 0); RECENT] };
    reader.lines(text, header.span().end as usize)?;
    let found = reader.builder.transition_count();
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
    Ok(reader.builder.finish(initial, states))
}

struct TransitionReader<'s> {
    builder: LtsBuilder,
    states: u64,
    /// The number of each label, by all that is between the two commas.
    labels: foldhash::HashMap<&'s [u8], u32>,
    /// Short labels, each packed into one number, which is quicker to compare. A label has one place here.
    recent: [(u128, u32); RECENT],
}

impl<'s> TransitionReader<'s> {
    fn lines(&mut self, text: &'s str, mut start: usize) -> Result<()> {
        let (bytes, first) = (text.as_bytes(), start);
        for end in memchr::memchr_iter(b'\n', &bytes[first..]).map(|index| first + index).chain([text.len()])
        {
            if self.plain_line(bytes, start..end).is_none() {
                self.any_line(Scanned::new(&text[start..end], start).trimmed())?;
            }
            start = end + 1;
        }
        Ok(())
    }

    #[inline]
    fn plain_line(&mut self, bytes: &[u8], line: Range<usize>) -> Option<()> {
        let (source, label, target) = plain_triple(bytes, line.clone())?;
        let label = self.known_label(&bytes[label.start..], label.len());
        let label = label.filter(|_| u64::from(source.max(target)) < self.states)?;
        self.builder.add(source, label, target, line.start as u32);
        Some(())
    }

    /// The number of the label that is the first `length` bytes of `rest`, if it has one yet.
    #[inline]
    fn known_label(&mut self, rest: &[u8], length: usize) -> Option<u32> {
        let Some(&window) = rest.first_chunk().filter(|_| length < size_of::<u128>()) else {
            return self.labels.get(&rest[..length]).copied();
        };
        // A bit above the last byte tells the lengths apart.
        let end = 1 << (8 * length);
        let packed = u128::from_le_bytes(window) & (end - 1) | end;
        let recent = &mut self.recent[self.labels.hasher().hash_one(packed) as usize % RECENT];
        if recent.0 != packed {
            *recent = (packed, *self.labels.get(&rest[..length])?);
        }
        Some(recent.1)
    }

    fn any_line(&mut self, line: Scanned<'s>) -> Result<()> {
        if line.text.is_empty() {
            return Ok(());
        }
        let [source, label, target] = line
            .untrimmed_triple()
            .ok_or_else(|| line.instead_of("a transition such as `(0, \"label\", 1)`"))?;
        let source = state(source.trimmed(), self.states)?;
        let label = self.label(label)?;
        self.builder.add(source, label, state(target.trimmed(), self.states)?, line.span().start);
        Ok(())
    }

    fn label(&mut self, written: Scanned<'s>) -> Result<u32> {
        if let Some(&number) = self.labels.get(written.text.as_bytes()) {
            return Ok(number);
        }
        let label = written.trimmed();
        if self.labels.len() == MAX_TAGS {
            return Err(Diagnostic::too_many("this file", MAX_TAGS, "different labels").at(label.span()));
        }
        let text = match label.enclosed(QUOTES, QUOTES) {
            Some(inside) => inside,
            None if label.text.is_empty()
                || label.text.contains(QUOTES) && data_actions(label.text).is_none() =>
            {
                return Err(label.instead_of("a label, with a quote mark at both ends or none at all"));
            }
            None => label,
        };
        if is_timed(text.text) {
            return Err(Diagnostic::new(
                "this file is timed: here is a step with the time at which it happens",
            )
            .at(label.span())
            .help("the logic has no time; mCRL2's `lpsuntime` takes it out of a linear process"));
        }
        let number = self.builder.label(&text.word())?;
        self.labels.insert(written.text.as_bytes(), number);
        Ok(number)
    }
}

impl Scanned<'_> {
    /// The parts of `(a, b, c)`, of which the middle one may have commas of its own.
    fn untrimmed_triple(self) -> Option<[Self; 3]> {
        let inside = self.enclosed(&['('], &[')'])?;
        let (first, rest) = inside.split_at(inside.text.find(',')?);
        let rest = rest.split_at(1).1;
        let (middle, last) = rest.split_at(rest.text.rfind(',')?);
        Some([first, middle, last.split_at(1).1])
    }

    fn triple(self) -> Option<[Self; 3]> {
        self.untrimmed_triple().map(|parts| parts.map(Self::trimmed))
    }
}

fn number(digits: Scanned<'_>) -> Result<u64> {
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

fn state(digits: Scanned<'_>, states: u64) -> Result<u32> {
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
