//! One change to a statement's text, and the helper with which each kind of statement lists its own.

use std::rc::Rc;

use crate::diagnostic::Span;

/// No place is given more alternatives than this, however many states and names there are.
pub const MOST_CHOICES: usize = 24;
const MOST_AMENDMENTS: usize = 200_000;

/// What kind of change it is. The slighter ones come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remedy {
    /// Another kind of freshness, or an operator for its opposite.
    Turned,
    /// What the text visibly lacks: a stray variable's binder, a restricted label's other end, a lock's release.
    Completed,
    /// Another variable or name.
    Renamed,
    Swapped,
    Retargeted,
    /// Another tag, action or source.
    Relabelled,
    /// A guard, an assignment, a prefix or the like.
    PartDropped,
    PartAdded,
    RuleDropped,
    RuleAdded,
}

impl Remedy {
    /// How much it counts against an offer, where the loss of all behaviour counts 50.
    pub fn weight(self) -> usize {
        match self {
            Self::Turned | Self::Completed => 0,
            Self::Renamed | Self::Swapped => 12,
            Self::Retargeted | Self::PartDropped => 16,
            Self::PartAdded => 22,
            Self::RuleAdded => 26,
            Self::Relabelled | Self::RuleDropped => 30,
        }
    }
}

#[derive(Clone)]
pub struct Amendment {
    pub remedy: Remedy,
    /// The rule, definition or formula that it changes. Where a rule is added, it is empty.
    pub site: Span,
    /// Each stretch of the site that gives way to a text, from left to right.
    splices: Vec<(Span, String)>,
}

/// What the counterexample and the query say about where to look.
#[derive(Default)]
pub struct Clues {
    /// The rules and prefixes that the counterexample takes, or that nearly gave a step at its end.
    pub suspects: Vec<Span>,
    /// The states, of the model or its agents, in which it ends.
    pub last_states: Vec<String>,
    /// The tags that the query asks for, each with a number of names.
    pub labels: Vec<(Rc<str>, usize)>,
    /// The names that the query speaks of, as they are written.
    pub names: Vec<String>,
    /// The step patterns that a run could be assumed to be fair to.
    pub agents: Vec<String>,
    pub tags: Vec<String>,
    /// The model to change, and the one on the right of a comparison, which is to stay as it is.
    pub model: Rc<str>,
    pub other: Option<Rc<str>>,
}

impl Amendment {
    /// The stretch `span` of `text`, which has the site in it, after the change.
    pub fn applied(&self, text: &str, span: Span) -> String {
        let (mut changed, mut done) = (String::new(), span.start as usize);
        for (old, new) in &self.splices {
            changed.extend([&text[done..old.start as usize], new]);
            done = old.end as usize;
        }
        changed + &text[done..span.end as usize]
    }
}

impl Clues {
    pub fn suspects(&self, site: Span) -> bool {
        self.suspects.iter().any(|suspect| site.start < suspect.end && suspect.start < site.end)
    }
}

pub struct Amender<'a> {
    pub text: &'a str,
    pub clues: &'a Clues,
    /// That of the amendments that are being listed.
    pub site: Span,
    pub found: Vec<Amendment>,
}

pub fn before(span: Span) -> Span {
    Span { end: span.start, ..span }
}

pub fn after(span: Span) -> Span {
    Span { start: span.end, ..span }
}

pub fn between(first: Span, second: Span) -> Span {
    Span { start: first.end, end: second.start }
}

impl<'a> Amender<'a> {
    pub fn at(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// Moves on to `site`, unless there are so many amendments by now that only a suspect is worth more.
    pub fn enter(&mut self, site: Span) -> bool {
        self.site = site;
        self.found.len() < MOST_AMENDMENTS / 4 || !self.is_full() && self.clues.suspects(site)
    }

    pub fn is_full(&self) -> bool {
        self.found.len() >= MOST_AMENDMENTS
    }

    pub fn splice(&mut self, remedy: Remedy, mut splices: Vec<(Span, String)>) {
        splices.sort_by_key(|(span, _)| *span);
        let is_change = splices.iter().any(|(span, new)| self.at(*span) != new);
        let are_apart = splices.is_sorted_by(|one, next| one.0.end <= next.0.start);
        if is_change && are_apart && !self.is_full() {
            let (start, end) = (splices[0].0.start, splices[splices.len() - 1].0.end);
            let site = Span { start: start.min(self.site.start), end: end.max(self.site.end) };
            self.found.push(Amendment { remedy, site, splices });
        }
    }

    pub fn replace(&mut self, remedy: Remedy, span: Span, new: impl ToString) {
        self.splice(remedy, vec![(span, new.to_string())]);
    }

    pub fn replace_by_each(&mut self, remedy: Remedy, span: Span, all: impl IntoIterator<Item: ToString>) {
        all.into_iter().take(MOST_CHOICES).for_each(|new| self.replace(remedy, span, new));
    }

    pub fn surround(&mut self, remedy: Remedy, span: Span, opening: &str, closing: &str) {
        self.splice(remedy, vec![(before(span), opening.to_owned()), (after(span), closing.to_owned())]);
    }

    pub fn swap(&mut self, first: Span, second: Span) {
        let splices = vec![(first, self.at(second).to_owned()), (second, self.at(first).to_owned())];
        self.splice(Remedy::Swapped, splices);
    }

    /// Swaps a part of the site with a part of the `other` rule, which then belongs to the site.
    pub fn swap_across(&mut self, first: Span, second: Span, other: Span) {
        let own = self.site;
        self.site = Span { start: own.start.min(other.start), end: own.end.max(other.end) };
        self.swap(first, second);
        self.site = own;
    }

    /// Swaps each two of a short list.
    pub fn swap_each(&mut self, list: &[Span]) {
        for (index, &first) in list.iter().enumerate() {
            list[index + 1..].iter().take(3).for_each(|&second| self.swap(first, second));
        }
    }

    /// Drops one of a list of at least two, with its separator.
    pub fn drop_from(&mut self, remedy: Remedy, list: &[Span], index: usize) {
        let span = match list.get(index + 1) {
            Some(next) => list[index].to(before(*next)),
            None => after(list[index - 1]).to(list[index]),
        };
        self.replace(remedy, span, "");
    }

    /// Drops each of a list in turn. If it has only one, `whole` goes.
    pub fn drop_each(&mut self, remedy: Remedy, list: &[Span], whole: Option<Span>) {
        match list {
            [_] => whole.into_iter().for_each(|whole| self.replace(remedy, whole, "")),
            _ => (0..list.len()).for_each(|index| self.drop_from(remedy, list, index)),
        }
    }

    /// Puts `new` in the place of the first of the spellings `old` that `span` has.
    pub fn respell(&mut self, span: Span, old: &[&str], new: &str) {
        let found = old.iter().filter_map(|old| Some((self.at(span).find(old)?, old.len()))).min();
        if let Some((offset, length)) = found {
            let start = span.start as usize + offset;
            self.replace(Remedy::Turned, Span::new(start, start + length), new);
        }
    }

    /// Turns `=` into `!=` or back, in the `gap` between its two sides.
    pub fn turn_comparison(&mut self, gap: Span, is_equal: bool) {
        match is_equal {
            true => self.respell(gap, &["="], "!="),
            false => self.respell(gap, &["!=", "≠", "#"], "="),
        }
    }

    /// `span` with any brackets around it, which a tree's spans leave out.
    pub fn bracketed(&self, mut span: Span) -> Span {
        while let Some(head) = self.text[..span.start as usize].trim_end().strip_suffix('(')
            && let Some(tail) = self.text[span.end as usize..].trim_start().strip_prefix(')')
        {
            span = Span::new(head.len(), self.text.len() - tail.len());
        }
        span
    }

    /// What is before and after `span` on its lines.
    fn margins(&self, span: Span) -> (&'a str, &'a str) {
        let (head, tail) = (&self.text[..span.start as usize], &self.text[span.end as usize..]);
        (head.rsplit('\n').next().unwrap_or_default(), tail.split('\n').next().unwrap_or_default())
    }

    /// Drops the rule that is the site, and its line if nothing else is on that.
    pub fn drop_rule(&mut self) {
        let (Span { start, end }, (head, tail)) = (self.site, self.margins(self.site));
        let span = match (head.trim(), tail.trim_start().strip_prefix(';')) {
            ("", None) if tail.trim().is_empty() => {
                Span::new(start as usize - head.len(), end as usize + tail.len() + 1)
            }
            (_, Some(rest)) => Span::new(start as usize, end as usize + tail.len() - rest.trim_start().len()),
            _ => self.site,
        };
        self.replace(Remedy::RuleDropped, span, "");
    }

    /// Adds `rule` after the one at `neighbour`, on a line of its own if that has one.
    pub fn add_rule(&mut self, neighbour: Span, rule: &str) {
        let (head, tail) = self.margins(neighbour);
        let has_line = head.trim().is_empty() && (tail.trim().is_empty() || tail.trim().starts_with("//"));
        let end = neighbour.end as usize + if has_line { tail.len() } else { 0 };
        self.site = Span::new(end, end);
        let new = if has_line { format!("\n{head}{rule}") } else { format!("; {rule}") };
        self.replace(Remedy::RuleAdded, self.site, new);
    }
}

/// The lists of `length` of `items`, as far as [`MOST_CHOICES`] allows.
pub fn tuples<T: Clone>(items: &[T], length: usize) -> Vec<Vec<T>> {
    (0..length).fold(vec![Vec::new()], |shorter, _| {
        let longer =
            shorter.iter().flat_map(|start| items.iter().map(|last| [start, &[last.clone()][..]].concat()));
        longer.take(MOST_CHOICES).collect()
    })
}
