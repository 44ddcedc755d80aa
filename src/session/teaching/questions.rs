//! The exercises that are about one query: predicting its verdict or its states.

use crate::diagnostic::{Diagnostic, Place, Result};
use crate::explain;
use crate::outcome::Outcome;
use crate::player::Player;
use crate::session::asked::Asked;
use crate::session::run::Run;
use crate::session::settings::Settings;
use crate::session::workspace::Workspace;
use crate::syntax::lexer::on_one_line;
use crate::syntax::{Answer, FormulaKind, Query, Spanned, state_label};
use crate::teaching::{Captured, Given, Mistake, Question, Task};

/// The most states of a process or a system that `predict states` asks about.
const MOST_TERMS: usize = 40;

pub fn question(query: &Spanned<Query>, run: &Run<'_>) -> Question {
    let place = Place::new(&run.place.source, query.span);
    Question { query: query.value.clone(), title: on_one_line(place.text()), place }
}

impl Workspace {
    /// A workspace with an exercise's own definitions. The solver's moves must not depend on a setting.
    pub(super) fn within(&self, Captured { models, formulas }: &Captured) -> Self {
        let settings = Settings { reductions: true, ..self.settings.clone() };
        Self { models: models.clone(), formulas: formulas.clone(), settings, ..Self::default() }
    }

    /// Does `work` as if `question` were the statement that is running.
    pub(super) fn as_statement<T>(
        question: &Question,
        run: &mut Run<'_>,
        work: impl FnOnce(&Query, &mut Run<'_>) -> Result<T>,
    ) -> Result<T> {
        let budget = run.budget.renewed();
        let mut inner = Run { place: &question.place, budget, warnings: Vec::new(), ..*run };
        let result = work(&question.query, &mut inner);
        run.warnings.append(&mut inner.warnings);
        result.and_then(|value| run.budget.poll().map(|()| value))
    }

    /// Makes `question` the last query, and gives its winner.
    pub(super) fn ask(&mut self, question: &Question, run: &mut Run<'_>) -> Result<Player> {
        let outcome = Self::as_statement(question, run, |query, run| self.check(query, None, run))?;
        let Outcome::Checked(verdict) = outcome else { unreachable!("a check gives a verdict") };
        Ok(verdict.winner)
    }

    /// Takes over the last query of an exercise's own workspace. Typed out here, the same query may be about
    /// other definitions, so it must not find that game.
    pub(super) fn adopt_query(&mut self, within: Self) {
        self.last_query = within.last_query.map(|asked| Asked { revision: None, written: None, ..asked });
    }

    pub(super) fn set_verdict(mut self, question: Question, run: &mut Run<'_>) -> Result<Task> {
        let winner = self.ask(&question, run)?;
        Ok(Task::Verdict(question, winner))
    }

    pub(super) fn set_states(mut self, question: Question, run: &mut Run<'_>) -> Result<Task> {
        self.ask(&question, run)?;
        let refused = |message: &str| {
            let help = "ask for one verdict: `predict MODEL at STATE |= FORMULA`";
            Diagnostic::new(message).at(question.place.span).help(help)
        };
        let solved = self
            .last_check()
            .ok_or_else(|| refused("a comparison has one verdict, and not one for each state"))?;
        let game = &mut *solved.game.borrow_mut();
        let (states, mut verdicts) = (explain::states(game, &run.budget)?.states, Vec::new());
        let has_names = game.setup.model.locations().listed().is_some();
        if !has_names && states.len() > MOST_TERMS {
            return Err(refused(&format!(
                "an answer would have to spell out some of {} states",
                states.len()
            )));
        }
        for of_state in states {
            let (state, [case]) = (of_state.state.name.clone(), &of_state.cases[..]) else {
                let state = of_state.state.name;
                return Err(refused(&format!(
                    "at `{state}` the verdict depends on the names, so no list of states is right"
                )));
            };
            verdicts.push((if has_names { state } else { state_label(&state) }, case.result));
        }
        Ok(Task::States(question, verdicts))
    }
}

pub fn judge_verdict(answer: &Answer, winner: Player) -> Result<(Given, Option<Mistake>)> {
    let said = match (answer, answer.word()) {
        (_, Some(word)) => Player::BOTH.into_iter().find(|player| player.verdict() == &*word.text),
        (Answer::Formula(formula), _) => match *formula.kind {
            FormulaKind::Truth(value) => Some(Player::claiming(value)),
            _ => None,
        },
        (Answer::States(_), _) => None,
    };
    let said = said.ok_or_else(|| {
        let error = Diagnostic::new("this exercise asks for a verdict").at(answer.span());
        error.help("write `answer holds` or `answer fails`")
    })?;
    Ok((Given::Verdict(said), (said != winner).then_some(Mistake::Verdict(winner))))
}

pub fn judge_states(answer: &Answer, verdicts: &[(String, Player)]) -> Result<(Given, Option<Mistake>)> {
    let words = match (answer, answer.word()) {
        (Answer::States(states), _) => &states.value[..],
        (_, Some(word)) => std::slice::from_ref(word),
        _ => {
            return Err(Diagnostic::new("this exercise asks for a set of states")
                .at(answer.span())
                .help("list them in braces: `answer {s, t}`, or `answer {}` for none"));
        }
    };
    let known = foldhash::HashSet::from_iter(verdicts.iter().map(|(state, _)| state));
    let said = Vec::from_iter(words.iter().map(|word| state_label(&word.text)));
    if let Some((word, state)) = words.iter().zip(&said).find(|(_, state)| !known.contains(state)) {
        let error = Diagnostic::new(format!("the model reaches no state `{state}`")).at(word.span);
        return Err(error.suggest(state, verdicts.iter().map(|(state, _)| state), "states"));
    }
    let listed = foldhash::HashSet::from_iter(&said);
    let wrong = verdicts.iter().find(|(state, winner)| Player::claiming(listed.contains(state)) != *winner);
    let mistake = wrong.map(|(state, winner)| Mistake::State(state.clone(), *winner));
    Ok((Given::States(said), mistake))
}
