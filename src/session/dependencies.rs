//! Which recorded statements build on which, so that a part of a session can stand alone.
//!
//! A statement builds on the last one before it that defined a name which it uses, or set what it reads. All
//! of that is in their footprints, so nothing here knows a command's syntax.

use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::commands::{Role, row};
use super::footprint::{Context, Defined, Footprint, Turn};
use super::record::{Item, Record, Script};
use crate::syntax::{Keyword, label};
use crate::words::joined;

/// Statements are known by their number among the record's items.
#[derive(Default)]
pub struct Dependencies<'a> {
    items: Vec<&'a Item>,
    /// For each item, the definitions that it uses, and the choice of the exercise that it answers.
    used: Vec<Vec<usize>>,
    /// For each item, the query or the move that it goes on from.
    followed: Vec<Vec<usize>>,
    /// The statement that gives each name its present meaning.
    in_force: HashMap<&'a Defined, usize>,
    last_set: HashMap<Context, usize>,
    /// The start of the current play, and then each of the user's moves with the replies to it.
    play: Vec<Vec<usize>>,
    undone: Vec<Vec<usize>>,
    /// What has been asked at a position that was reached by `undo`.
    while_undone: Vec<usize>,
    /// The questions, moves and settings that have not been taken back.
    standing: BTreeSet<usize>,
}

impl<'a> Dependencies<'a> {
    pub fn of(record: &'a Record) -> Self {
        let blank = vec![Vec::new(); record.length()];
        let mut this = Self {
            items: record.items(0).collect(),
            used: blank.clone(),
            followed: blank,
            ..Self::default()
        };
        record.statements(0).for_each(|(index, _, footprint)| this.add(index, footprint));
        this
    }

    fn add(&mut self, index: usize, footprint: &'a Footprint) {
        self.used[index] = footprint.used.iter().filter_map(|it| self.definer(it)).collect();
        for context in &footprint.reads {
            match context {
                Context::Query => self.followed[index].extend(self.last_set.get(context)),
                Context::Play => self.followed[index].extend(self.play.last().and_then(|turn| turn.last())),
                Context::Exercise => self.used[index].extend(self.last_set.get(context)),
            }
        }
        self.last_set.extend(footprint.sets.iter().map(|&context| (context, index)));
        self.in_force.extend(footprint.defined.iter().map(|defined| (defined, index)));
        footprint.forgotten().iter().for_each(|it| _ = self.in_force.remove(it));
        let role = row(footprint.keyword).role;
        if !role.defines() && !matches!(role, Role::Looks | Role::Watches) && !footprint.is_dead_end {
            self.standing.insert(index);
        }
        match footprint.turn {
            Some(turn) => self.take(turn, index),
            None if role.reads_play() && !self.undone.is_empty() => self.while_undone.push(index),
            None => {}
        }
    }

    fn take(&mut self, turn: Turn, index: usize) {
        match turn {
            Turn::Start => self.play = vec![vec![index]],
            Turn::Move => self.play.push(vec![index]),
            Turn::Reply => self.play.last_mut().into_iter().for_each(|turn| turn.push(index)),
            Turn::Stop => self.play.clear(),
            Turn::Undo(times) => {
                let kept = self.play.len().saturating_sub(times).max(1).min(self.play.len());
                self.undone.extend(self.play.drain(kept..).rev());
                self.undone.iter().flatten().chain([&index]).for_each(|made| _ = self.standing.remove(made));
                return;
            }
            Turn::Redo => {
                self.play.extend(self.undone.pop());
                self.standing.extend(self.play.last().into_iter().flatten());
                self.while_undone.drain(..).chain([index]).for_each(|asked| _ = self.standing.remove(&asked));
                return;
            }
        }
        (self.undone, self.while_undone) = Default::default();
    }

    /// The statement that has given this name its present meaning.
    pub fn definer(&self, defined: &Defined) -> Option<usize> {
        self.in_force.get(defined).copied()
    }

    pub fn followed(&self, index: usize) -> &[usize] {
        &self.followed[index]
    }

    pub fn used(&self, index: usize) -> &[usize] {
        &self.used[index]
    }

    /// `index` must be that of a statement.
    pub fn statement(&self, index: usize) -> (&'a Script, &'a Footprint) {
        let Item::Statement(script, footprint) = self.items[index] else {
            unreachable!("it is no statement")
        };
        (script, footprint)
    }

    /// `wanted`, and all that they build on.
    pub fn closure(&self, wanted: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(wanted));
        while let Some(index) = pending.pop() {
            if found.insert(index) {
                pending.extend(self.used[index].iter().chain(&self.followed[index]));
            }
        }
        found
    }

    /// The definitions in force, and each question about those once, with their comments and results.
    pub fn tidy(&self) -> Vec<Item> {
        let (mut questions, mut asked) = (BTreeSet::new(), HashMap::default());
        // Each question stands for the first that was the same, and built on the same.
        let mut first_like = Vec::from_iter(0..self.items.len());
        for &index in &self.standing {
            let (script, footprint) = self.statement(index);
            let is_in_force = |used| self.definer(used).is_some_and(|definer| definer <= index);
            // A right answer counts even if a formula that it used has since been changed.
            if (footprint.keyword == Keyword::Answer || footprint.used.iter().all(is_in_force))
                && self.followed[index].iter().all(|earlier| questions.contains(earlier))
            {
                let followed =
                    Vec::from_iter(self.followed[index].iter().map(|&earlier| first_like[earlier]));
                // It is the last setting, and the last answer, that counts.
                if !matches!(footprint.keyword, Keyword::Set | Keyword::Answer) {
                    first_like[index] = *asked.entry((script.text(), followed)).or_insert(index);
                }
                questions.insert(index);
            }
        }
        questions.retain(|&index| first_like[index] == index);
        self.standing_alone(&self.closure(self.in_force.values().copied().chain(questions)))
    }

    /// `statements` with their comments and results. What they define is forgotten where the user forgot it.
    fn standing_alone(&self, statements: &BTreeSet<usize>) -> Vec<Item> {
        let (mut kept, mut comments, mut is_kept) = (Vec::new(), Vec::new(), false);
        let mut defined = HashSet::default();
        for (index, &item) in self.items.iter().enumerate() {
            match item {
                Item::Comment(_) => comments.push(item.clone()),
                Item::Result(_) => kept.extend(is_kept.then(|| item.clone())),
                Item::Statement(_, footprint) => {
                    is_kept = statements.contains(&index);
                    kept.extend(comments.drain(..).chain([item.clone()]).filter(|_| is_kept));
                    defined.extend(footprint.defined.iter().filter(|_| is_kept));
                    let forgotten = footprint.forgotten().iter().filter(|it| defined.remove(it));
                    kept.extend(
                        forgetting(forgotten)
                            .map(|text| Item::Statement(Script::Rewritten(text), footprint.clone())),
                    );
                }
            }
        }
        kept.into_iter().chain(comments).collect()
    }

    /// The statements that bring back the last query, the play and the definitions of `changed`, in a session
    /// whose other definitions are as they were.
    pub fn restoring(&self, changed: &[Rc<str>]) -> Vec<&'a Script> {
        let changed = self.in_force.iter().filter(|(it, _)| changed.contains(&it.name));
        let mut pending = Vec::from_iter(self.play.iter().flatten().chain(self.last_set.values()).copied());
        pending.extend(changed.map(|(_, index)| index));
        let mut found = BTreeSet::new();
        while let Some(index) = pending.pop() {
            if found.insert(index) {
                let (_, footprint) = self.statement(index);
                let is_intact = |used: &usize| {
                    let defined = &self.statement(*used).1.defined;
                    !defined.is_empty() && defined.iter().all(|it| self.definer(it) == Some(*used))
                };
                pending
                    .extend(self.used[index].iter().filter(|it| !is_intact(it)).chain(&self.followed[index]));
                // An older meaning that something was built on must give way to the present one again.
                pending.extend(footprint.defined.iter().filter_map(|it| self.definer(it)));
            }
        }
        found.into_iter().map(|index| self.statement(index).0).collect()
    }

    /// The names defined here that `later`, which goes on from this record, has redefined or forgotten.
    pub fn changed_in(&self, later: &Record) -> Vec<Rc<str>> {
        let changed =
            later.statements(self.items.len()).flat_map(|(.., it)| it.defined.iter().chain(it.forgotten()));
        let names = changed.filter(|it| self.in_force.contains_key(it)).map(|it| Rc::clone(&it.name));
        BTreeSet::from_iter(names).into_iter().collect()
    }
}

/// The statement that forgets these, if there are any.
pub fn forgetting<'a>(definitions: impl Iterator<Item = &'a Defined>) -> Option<String> {
    let names = BTreeSet::from_iter(definitions.map(|it| label(&it.name)));
    (!names.is_empty()).then(|| format!("forget {}", joined(names, ", ")))
}
