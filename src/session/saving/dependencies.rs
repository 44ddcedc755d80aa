//! Which recorded statements build on which, so that a part of a session can stand alone.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::diagnostic::Source;
use crate::session::commands::{Role, row};
use crate::session::record::{Defined, Item, Record, Script};
use crate::syntax::lexer::Lexer;
use crate::syntax::{Ask, Command, Keyword, Reader, Statement, Token, Word};

/// Statements are known by their number among the record's items.
#[derive(Default)]
pub struct Dependencies<'a> {
    items: Vec<&'a Item>,
    /// For each item, the definitions that it mentions.
    mentioned: Vec<Vec<usize>>,
    /// For each item, the query, the move or the posing of an exercise that it goes on from.
    followed: Vec<Vec<usize>>,
    /// The statements that give a name its present meanings, each with the kind of thing that it defines.
    in_force: foldhash::HashMap<Rc<str>, Vec<(Keyword, usize)>>,
    last_query: Option<usize>,
    last_posed: Option<usize>,
    /// The start of the current play, and then each of the user's moves with the replies to it.
    play: Vec<Vec<usize>>,
    undone: Vec<Vec<usize>>,
    /// The questions, moves and settings that have not been taken back.
    standing: BTreeSet<usize>,
}

impl<'a> Dependencies<'a> {
    pub fn of(record: &'a Record) -> Self {
        let mut this = Self { items: record.items(0).collect(), ..Self::default() };
        let mut sorts = foldhash::HashMap::default();
        for (index, item) in record.items(0).enumerate() {
            this.mentioned.push(Vec::new());
            this.followed.push(Vec::new());
            let Item::Statement(script, defined) = item else { continue };
            if let Some(statement) = parsed(script) {
                this.mentioned[index] = this.definitions_in(statement.place.text(), defined);
                // A query takes its sorts as they are then, also for a formula that was defined before.
                if row(statement.keyword).role.sets_query(&statement.command) {
                    this.mentioned[index].extend(sorts.values());
                }
                match &statement.command {
                    Command::Formula { .. } => {
                        this.mentioned[index].retain(|it| !sorts.values().any(|sort| sort == it))
                    }
                    Command::About(Ask::Why, _) => {
                        let taken =
                            Vec::from_iter(defined.iter().flat_map(|it| this.names_passed_over(&it.name)));
                        this.mentioned[index].extend(taken);
                    }
                    Command::Sort { name, .. } => _ = sorts.insert(Rc::clone(&name.text), index),
                    Command::Forget(names) => names.iter().for_each(|name| _ = sorts.remove(&name.text)),
                    _ => {}
                }
                this.follow(index, &statement);
            }
            for Defined { kind, name } in defined {
                let meanings = this.in_force.entry(Rc::clone(name)).or_default();
                meanings.retain(|(other, _)| other != kind);
                meanings.push((*kind, index));
            }
        }
        this
    }

    fn definitions_in(&self, text: &str, defined: &[Defined]) -> Vec<usize> {
        let mut words = Vec::from_iter(Lexer::new(text).skip(1).filter_map(|(token, span)| match token {
            Token::Word(word) | Token::Number(word) => Some(Word::bare(word, span)),
            Token::Quoted(raw) => Some(Word::unescaped(raw, span)),
            _ => None,
        }));
        // The name that is being defined is no use of what it meant before.
        if words.first().is_some_and(|first| defined.iter().any(|it| it.name == first.text)) {
            words.remove(0);
        }
        words
            .iter()
            .filter_map(|word| self.in_force.get(&word.text))
            .flatten()
            .map(|&(_, index)| index)
            .collect()
    }

    /// A formula is called `difference3` only while `difference` and `difference2` are taken.
    fn names_passed_over(&self, name: &str) -> Vec<usize> {
        let stem = name.trim_end_matches(|digit: char| digit.is_ascii_digit());
        let numbered = (2..name[stem.len()..].parse().unwrap_or(0)).map(|number| format!("{stem}{number}"));
        let earlier = [stem.to_owned()].into_iter().chain(numbered).filter(|earlier| earlier != name);
        earlier.filter_map(|it| self.in_force.get(it.as_str())).flatten().map(|&(_, index)| index).collect()
    }

    fn follow(&mut self, index: usize, Statement { command, keyword, .. }: &Statement) {
        let role = row(*keyword).role;
        let last_move = self.play.last().and_then(|turn| turn.last()).copied();
        let is_unnamed_answer = matches!(command, Command::Answer { exercise: None, .. });
        self.followed[index] = Vec::from_iter(
            (self.last_query.filter(|_| command.reads_query()).into_iter())
                .chain(last_move.filter(|_| role.reads_play()))
                .chain(self.last_posed.filter(|_| is_unnamed_answer)),
        );
        // A proof's claims are numbered as they are shown, so `proof at` goes on from the last `proof`.
        if role.sets_query(command) || *keyword == Keyword::Proof {
            self.last_query = Some(index);
        }
        if command.is_answer_by_play() {
            (self.play, self.undone) = (vec![vec![index]], Vec::new());
        }
        match command {
            Command::Undo(times) => {
                let kept = self.play.len().saturating_sub(times.unwrap_or(1)).max(1).min(self.play.len());
                self.undone.extend(self.play.drain(kept..).rev());
                self.undone.iter().flatten().for_each(|made| _ = self.standing.remove(made));
            }
            Command::Redo => {
                self.play.extend(self.undone.pop());
                self.standing.extend(self.play.last().into_iter().flatten());
            }
            Command::Reply(..) => self.play.last_mut().into_iter().for_each(|turn| turn.push(index)),
            Command::Move(..) => {
                self.play.push(vec![index]);
                self.undone.clear();
            }
            Command::About(Ask::Play(_), _) | Command::Simulate(_) => {
                (self.play, self.undone) = (vec![vec![index]], Vec::new())
            }
            Command::Stop => (self.play, self.undone) = Default::default(),
            Command::PoseExercise(Some(_)) | Command::Answer { exercise: Some(_), .. } => {
                self.last_posed = Some(index)
            }
            Command::Forget(names) => {
                names.iter().filter_map(|name| self.in_force.get_mut(&name.text).map(forget)).for_each(drop)
            }
            _ => {}
        }
        let is_wrong = matches!(self.items.get(index + 1), Some(Item::Result(result)) if result == "wrong");
        let is_worth_keeping = match command {
            Command::Undo(_) | Command::Redo => false,
            Command::Set(words) => words.len() > 1,
            _ => !role.defines() && !matches!(role, Role::Looks | Role::Watches) && !is_wrong,
        };
        self.standing.extend(is_worth_keeping.then_some(index));
    }

    fn definitions(&self) -> impl Iterator<Item = usize> {
        self.in_force.values().flatten().map(|&(_, index)| index)
    }

    /// `wanted`, and all that they build on.
    fn closure(&self, wanted: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(wanted));
        while let Some(index) = pending.pop() {
            if found.insert(index) {
                pending.extend(self.mentioned[index].iter().chain(&self.followed[index]));
            }
        }
        found
    }

    /// The definitions in force, and each question about those once, with their comments and results.
    pub fn tidy(&self) -> Vec<&'a Item> {
        let definitions = BTreeSet::from_iter(self.definitions());
        let (mut questions, mut asked) = (BTreeSet::new(), foldhash::HashMap::default());
        // Each question stands for the first that was the same, and went on from the same.
        let mut first_like = Vec::from_iter(0..self.items.len());
        for &index in &self.standing {
            let Item::Statement(script, _) = self.items[index] else { continue };
            let is_live = |earlier: &usize| questions.contains(earlier) || self.posed_only(*earlier);
            // A right answer counts even if a formula that it used has since been changed.
            let is_answer = Keyword::starting(&script.text()) == Some(Keyword::Answer);
            if (is_answer || self.mentioned[index].iter().all(|it| definitions.contains(it)))
                && self.followed[index].iter().all(is_live)
            {
                let followed =
                    Vec::from_iter(self.followed[index].iter().map(|&earlier| first_like[earlier]));
                let is_setting = Keyword::starting(&script.text()) == Some(Keyword::Set);
                if !is_setting {
                    first_like[index] = *asked.entry((script.text(), followed)).or_insert(index);
                }
                questions.insert(index);
            }
        }
        questions.retain(|&index| first_like[index] == index);
        self.with_comments_and_results(&self.closure(definitions.into_iter().chain(questions)))
    }

    /// Whether the statement only chose an exercise, whatever else came of it.
    fn posed_only(&self, index: usize) -> bool {
        matches!(self.items[index], Item::Statement(script, _) if Keyword::starting(&script.text()) == Some(Keyword::Exercise))
    }

    fn with_comments_and_results(&self, statements: &BTreeSet<usize>) -> Vec<&'a Item> {
        let (mut kept, mut comments, mut is_kept) = (Vec::new(), Vec::new(), false);
        for (index, &item) in self.items.iter().enumerate() {
            match item {
                Item::Comment(_) => comments.push(item),
                Item::Result(_) => kept.extend(is_kept.then_some(item)),
                Item::Statement(..) => {
                    is_kept = statements.contains(&index);
                    kept.extend(comments.drain(..).chain([item]).filter(|_| is_kept));
                }
            }
        }
        kept.into_iter().chain(comments).collect()
    }

    /// The statements that bring back the last query, the play and the definitions of `changed`, in a session
    /// whose other definitions are as they were.
    pub fn restoring(&self, changed: &[Rc<str>]) -> Vec<&'a Script> {
        let meanings =
            |name: &Rc<str>| self.in_force.get(name).into_iter().flatten().map(|&(_, index)| index);
        let mut intact = BTreeSet::from_iter(self.definitions());
        let mut pending =
            Vec::from_iter(self.play.iter().flatten().copied().chain(self.last_query).chain(self.last_posed));
        pending.extend(changed.iter().flat_map(meanings));
        pending.iter().for_each(|index| _ = intact.remove(index));
        let mut found = BTreeSet::new();
        while let Some(index) = pending.pop() {
            if let (Item::Statement(_, defined), true) = (self.items[index], found.insert(index)) {
                pending.extend(
                    self.mentioned[index]
                        .iter()
                        .filter(|it| !intact.contains(it))
                        .chain(&self.followed[index]),
                );
                // An older meaning that something was built on must give way to the present one again.
                pending.extend(defined.iter().flat_map(|it| meanings(&it.name)));
            }
        }
        let script = |index: usize| {
            if let Item::Statement(script, _) = self.items[index] { Some(script) } else { None }
        };
        found.into_iter().filter_map(script).collect()
    }

    /// The names defined here that `later`, which goes on from this record, has redefined or forgotten.
    pub fn changed_in(&self, later: &Record) -> Vec<Rc<str>> {
        let mut names = BTreeSet::new();
        for item in later.items(self.items.len()) {
            let Item::Statement(script, defined) = item else { continue };
            names.extend(defined.iter().map(|it| Rc::clone(&it.name)));
            if let Some(Statement { command: Command::Forget(forgotten), .. }) = parsed(script) {
                names.extend(forgotten.into_iter().map(|name| name.text));
            }
        }
        names.into_iter().filter(|name| self.in_force.get(name).is_some_and(|it| !it.is_empty())).collect()
    }
}

/// `forget` is of models, formulas and sorts.
fn forget(meanings: &mut Vec<(Keyword, usize)>) {
    meanings.retain(|(kind, _)| !matches!(kind, Keyword::Automaton | Keyword::Formula | Keyword::Sort));
}

/// `None` for a model, which builds on nothing and may be huge.
fn parsed(script: &Script) -> Option<Statement> {
    let text = if let Script::Loaded(..) = script { return None } else { script.text() };
    if Keyword::starting(&text).is_some_and(|it| row(it).role == Role::WritesModel) {
        return None;
    }
    Reader::new(&Source::new("", text)).next()?.ok()
}
