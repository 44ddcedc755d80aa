//! What a statement that has run leaves in the record.

use std::rc::Rc;

use crate::diagnostic::Place;
use crate::outcome::{Entry, Outcome, Results};
use crate::player::Player;
use crate::render::recorded_states;
use crate::session::commands::{Saved, row};
use crate::session::record::{Defined, Item, Script};
use crate::session::settings::Settings;
use crate::session::workspace::Workspace;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Command, Keyword, Query, Statement, Token, comments, label, quoted};
use crate::teaching::conceal;

impl Workspace {
    /// Takes the settings that a front end starts with. A replay will need the limits that they raise.
    pub fn start_with(&mut self, settings: Settings) {
        let (given, usual) = (settings.limits, Settings::default().limits);
        if given.max_positions > usual.max_positions {
            self.record.add_statement(format!("set max-positions {}", given.max_positions));
        }
        if given.max_process_states > usual.max_process_states {
            self.record.add_statement(format!("set max-process-states {}", given.max_process_states));
        }
        self.settings = settings;
    }

    /// The results of the command that has just given `outcome`.
    pub fn results(&self, keyword: Keyword, outcome: &Outcome) -> Results {
        let last_verdict = || self.last_verdict().map(|it| it.winner.verdict());
        let (verdict, states) = match (row(keyword).saved, outcome) {
            (Saved::WithVerdict, _) => (last_verdict(), Vec::new()),
            (Saved::WithStates, _) => (last_verdict(), recorded_states(outcome)),
            (Saved::WithResult, Outcome::Answered(answered)) => (Some(answered.result()), Vec::new()),
            (Saved::WithResult, Outcome::Example(example)) => (Some(example.result()), Vec::new()),
            // The answer is a play, and has only begun.
            (Saved::WithResult, Outcome::Played(_)) => (None, Vec::new()),
            (Saved::WithResult, _) => unreachable!("`{}` has no word for its result", keyword.text()),
            (Saved::AsTyped | Saved::AsMoves | Saved::AsWhatItRuns | Saved::Never, _) => (None, Vec::new()),
        };
        let winner = if let Outcome::Played(view) = outcome { view.winner() } else { None };
        let ending = winner.map(|winner| match winner {
            Player::Defender => "defender wins",
            Player::Attacker => "attacker wins",
        });
        Results { verdict, ending, states }
    }

    /// Adds what does again all that `statement` has done.
    pub fn add_to_record(&mut self, statement: &Statement, outcome: &Outcome, results: &Results) {
        let Statement { command, keyword, place } = statement;
        let (record, defined) = (&mut self.record, std::mem::take(&mut self.just_defined));
        let mut moves = if let Outcome::Played(view) = outcome { &view.script[..] } else { &[] }.iter();
        match (command, outcome, row(*keyword).saved) {
            (Command::Load { path, .. }, Outcome::Defined(entries), _) => {
                record.add_comments([&*format!("// Loaded from {}.", quoted(&path.text))]);
                record.add_comments(comments::trailing(place));
                record.extend(entries.iter().map(loaded));
            }
            (Command::Assert { query, .. }, ..) if outcome.is_failure() => {
                record.add_statement(as_check(query, place));
            }
            // The name that was free now may not be the first free one where the record is replayed.
            (
                Command::Example { name: None, .. } | Command::Separate { name: None, .. },
                Outcome::Example(example),
                _,
            ) if !defined.is_empty() => {
                let name = example.found.as_ref().map(|(name, _)| label(name)).unwrap_or_default();
                let text = comments::with_trailing(&format!("{} as {name}", place.text()), place);
                record.extend([Item::Statement(Script::Rewritten(text), defined)]);
            }
            (_, Outcome::ExerciseDefined(standing), _) => {
                let text =
                    comments::with_trailing(&conceal::saved_text(statement, &standing.exercise), place);
                record.extend([Item::Statement(Script::Rewritten(text), defined)]);
            }
            (.., Saved::AsTyped | Saved::WithVerdict | Saved::WithStates | Saved::WithResult) => {
                record.extend([Item::Statement(Script::Typed(place.clone()), defined)]);
            }
            (.., Saved::AsMoves) if moves.len() > 0 => {
                record.add_statement(comments::with_trailing(moves.next().map_or("", |first| first), place));
            }
            _ => return record.add_comments(comments::trailing(place)),
        }
        record.extend(results.verdict.map(|verdict| Item::Result(verdict.into())));
        record.extend(results.states.iter().map(|state| Item::Result(state.to_string().into())));
        moves.for_each(|made| record.add_statement(made.clone()));
        record.extend(results.ending.map(|ending| Item::Result(ending.into())));
    }
}

fn loaded(entry: &Entry) -> Item {
    let script = match entry {
        Entry::Model(name, model) => Script::Loaded(Rc::clone(name), Rc::clone(model)),
        Entry::Formula(definition) => Script::Rewritten(format!(
            "formula {} = {}",
            definition.head().unwrap_or_default(),
            definition.loaded_text()
        )),
        Entry::Sort(..) => Script::Rewritten(entry.script()),
    };
    Item::Statement(script, vec![Defined::of(entry)])
}

/// An assertion that failed is kept as a check, because a later `why` or `play` is about its query.
fn as_check(query: &Query, place: &Place) -> String {
    let text = &place.source.text;
    let subject = match query {
        Query::Check(query) => query.subject.span,
        Query::Compare(it) => return comments::with_trailing(&format!("check {}", it.title(text)), place),
    };
    let turnstile = Lexer::starting_at(text, subject.end as usize)
        .find(|(token, _)| matches!(token, Token::Satisfies | Token::Violates))
        .map_or(subject, |(_, span)| span);
    let formula = &text[turnstile.end as usize..place.span.end as usize];
    comments::with_trailing(&format!("check {} |={formula}", place.source.slice(subject)), place)
}
