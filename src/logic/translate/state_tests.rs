//! `@…` and `by p`, whose words only a model can give a meaning. Without one they get any, and nothing is decided.

use super::context::Context;
use super::translator::Translator;
use crate::diagnostic::{Place, Result, Span};
use crate::logic::action::{Action, Pattern};
use crate::logic::nnf::{Kind, Probe};
use crate::logic::signature::Signature;
use crate::syntax::{StateTest, Word};

impl Translator<'_> {
    pub fn state_test(&mut self, test: &StateTest, span: Span, context: Context<'_>) -> Kind {
        let mut variable = |word| self.ask(span, context, |model| model.shared_variable(word));
        let (probe, passes) = match test {
            StateTest::Same { left, right, equal } => (Probe::Same(variable(left), variable(right)), *equal),
            StateTest::Has { variable: word, value, equal } => {
                (Probe::Has { variable: variable(word), slot: self.slot(value, context) }, *equal)
            }
            StateTest::In { agent, state, names } => {
                let arity = names.as_ref().map(Vec::len);
                let (agent, state) =
                    self.ask(span, context, |model| model.agent_state(agent.as_ref(), state, arity));
                let given = names.iter().flatten().enumerate();
                let names =
                    given.filter_map(|(index, term)| Some((index, self.slot(term.as_ref()?, context))));
                (Probe::In { agent, state, names: names.collect() }, true)
            }
        };
        Kind::State { probe, passes: passes != context.negated }
    }

    pub fn steps_by(&mut self, agent: &Word, span: Span, context: Context<'_>) -> Action {
        let tags = self.ask(span, context, |model| model.tags_by(agent)).into_iter();
        let tags = tags.map(|key| Some(self.nnf.tags.insert_full(key).0 as u32));
        Action::Any(tags.map(|tag| Action::Is(Pattern { tag, names: None })).collect())
    }

    fn ask<T: Default>(
        &mut self,
        span: Span,
        context: Context<'_>,
        question: impl FnOnce(&dyn Signature) -> Result<T>,
    ) -> T {
        let place = Place::new(&context.definition.source, span);
        let answer = self.model.map(question).transpose().unwrap_or_else(|error| {
            self.error.get_or_insert(error.during(&place));
            None
        });
        self.nnf.reads_the_model.get_or_insert(place);
        answer.unwrap_or_default()
    }
}
