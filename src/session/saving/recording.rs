//! What a statement that has run leaves in the record.

use std::rc::Rc;

use super::noting::{Bearings, of_move};
use crate::diagnostic::Place;
use crate::outcome::{Entry, Outcome, Results};
use crate::player::Player;
use crate::render::recorded_states;
use crate::session::commands::{Saved, row};
use crate::session::footprint::{Defined, Footprint};
use crate::session::record::{Item, Script};
use crate::session::settings::Settings;
use crate::session::workspace::Workspace;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Ask, Command, Keyword, Query, Statement, Token, comments, label, quoted, saved};
use crate::teaching::conceal;

impl Workspace {
    /// Takes the settings that a front end starts with. A replay will need the limits that they raise.
    pub fn start_with(&mut self, settings: Settings) {
        let (given, usual) = (settings.limits, Settings::default().limits);
        for (name, given, usual) in [
            ("max-positions", given.max_positions, usual.max_positions),
            ("max-process-states", given.max_process_states, usual.max_process_states),
        ] {
            if given > usual {
                let script = Script::Rewritten(format!("set {name} {given}"));
                self.record.add_statement(script, Footprint::new(Keyword::Set, Vec::new()));
            }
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
    pub fn add_to_record(
        &mut self,
        statement: &Statement,
        outcome: &Outcome,
        results: &Results,
        before: &Bearings,
    ) {
        let Statement { command, keyword, place } = statement;
        let (saved, defined) = (row(*keyword).saved, std::mem::take(&mut self.just_defined));
        let mut moves = if let Outcome::Played(view) = outcome { &view.script[..] } else { &[] }.iter();
        let rewritten = |text: &str| Script::Rewritten(comments::with_trailing(text, place));
        let script = match (command, outcome, saved) {
            (Command::Load { path, .. }, Outcome::Defined(entries), _) => {
                self.record.add_comments([&*format!("// Loaded from {}.", quoted(&path.text))]);
                self.record.add_comments(comments::trailing(place));
                return self.record.extend(entries.iter().map(loaded));
            }
            // The new definition and its check have been recorded, so a replay needs no search.
            (_, Outcome::Repaired(_), _) => return self.record.add_comments(comments::trailing(place)),
            (Command::Assert { query, .. }, ..) if outcome.is_failure() => rewritten(&as_check(query, place)),
            // A later solver may tell another run, so the steps follow as moves.
            (Command::About(Ask::SimulateFrom(_), _), ..) => rewritten("simulate from 0"),
            // The name that was free now may not be the first free one where the record is replayed.
            (Command::Example { name: None, .. } | Command::Separate { name: None, .. }, ..)
                if !defined.is_empty() =>
            {
                rewritten(&format!("{} as {}", place.text(), label(&defined[0].name)))
            }
            (_, Outcome::ExerciseDefined(standing), _) => {
                rewritten(&conceal::saved_text(statement, &standing.exercise))
            }
            (.., Saved::AsTyped | Saved::WithVerdict | Saved::WithStates | Saved::WithResult) => {
                Script::Typed(place.clone())
            }
            (.., Saved::AsMoves) if moves.len() > 0 => rewritten(moves.next().map_or("", |first| first)),
            _ => return self.record.add_comments(comments::trailing(place)),
        };
        let text = if let Script::Rewritten(text) = &script { text } else { place.text() };
        let mut footprint = of_move(text);
        if saved != Saved::AsMoves {
            footprint = self.footprint(statement, text, defined);
            self.complete(&mut footprint, command, outcome, before);
        }
        let record = &mut self.record;
        record.add_statement(script, footprint);
        record.extend(results.verdict.map(|verdict| Item::Result(verdict.into())));
        record.extend(results.states.iter().map(|state| Item::Result(state.to_string().into())));
        moves.for_each(|made| record.add_statement(Script::Rewritten(made.clone()), of_move(made)));
        record.extend(results.ending.map(|ending| Item::Result(ending.into())));
    }

    /// Keeps a statement of a saved session, with its results, without running it.
    pub fn keep_unrun(&mut self, statement: &Statement) {
        let place = &statement.place;
        let footprint = self.footprint(statement, place.text(), Vec::new());
        self.record.add_statement(Script::Typed(place.clone()), footprint);
        self.record.extend(saved::results_after(place).map(|result| Item::Result(result.to_owned().into())));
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
    let defined = Defined::of(entry);
    Item::Statement(script, Footprint::new(defined.kind, vec![defined]))
}

/// An assertion that failed is kept as a check, because a later `why` or `play` is about its query.
pub fn as_check(query: &Query, place: &Place) -> String {
    let text = &place.source.text;
    let subject = match query {
        Query::Check(query) => query.subject.span,
        Query::Compare(it) => return format!("check {}", it.title(text)),
    };
    let turnstile = Lexer::starting_at(text, subject.end as usize)
        .find(|(token, _)| matches!(token, Token::Satisfies | Token::Violates))
        .map_or(subject, |(_, span)| span);
    let formula = &text[turnstile.end as usize..place.span.end as usize];
    format!("check {} |={formula}", place.source.slice(subject))
}
