//! Makes an agent's own text from a pattern's, by putting arguments in the place of parameters.

use std::rc::Rc;

use indexmap::IndexSet;

use crate::diagnostic::{Diagnostic, Result};
use crate::syntax::{Argument, AutomatonItem, Guard, GuardKind, Rule, StateTerm, Term, Word};

/// What the words of an agent can stand for, besides its rules' own variables.
pub struct Surroundings<'a> {
    pub agent: &'a Word,
    pub arguments: foldhash::HashMap<&'a Rc<str>, &'a Term>,
    pub shared: &'a IndexSet<Rc<str>>,
    /// The first value of each shared variable.
    pub values: &'a [Word],
}

impl Surroundings<'_> {
    /// `item` with no parameter left. Each word keeps its place in the pattern.
    pub fn copy(&self, item: &AutomatonItem) -> Result<AutomatonItem> {
        let mut item = item.clone();
        match &mut item {
            AutomatonItem::Initial(state) => self.put_first_values(state),
            AutomatonItem::State(state) => self.check_source(state)?,
            AutomatonItem::Rule(rule) => self.put_in_rule(rule)?,
            AutomatonItem::Constants(_) => {}
            AutomatonItem::AldebaranLabels => {
                return Err(Diagnostic::new("an agent cannot have Aldebaran labels")
                    .at(self.agent.span)
                    .help("leave out `labels aldebaran`, and write each label as `tag('a, 'b)`"));
            }
        }
        Ok(item)
    }

    fn put(&self, term: &mut Term) {
        if let Term::Variable(Word { text, span }) = term
            && let Some(argument) = self.arguments.get(text)
        {
            let word = Word { text: Rc::clone(&argument.word().text), span: *span };
            *term = if argument.name().is_some() { Term::Name(word) } else { Term::Variable(word) };
        }
    }

    /// In a pattern with no copy a parameter has no first value, so it gets the empty name.
    fn put_first_values(&self, state: &mut StateTerm) {
        for term in &mut state.arguments {
            self.put(term);
            if let Term::Variable(word) = term
                && let Some(index) = self.shared.get_index_of(&word.text)
            {
                *term = Term::Name(self.values.get(index).cloned().unwrap_or(Word::new("", word.span)));
            }
        }
    }

    fn put_in_rule(&self, rule: &mut Rule) -> Result<()> {
        self.check_source(&rule.source)?;
        for argument in &mut rule.arguments {
            match argument {
                Argument::Just(term) => self.put(term),
                Argument::Bind(_, variable) => variable.iter().try_for_each(|it| self.check_own(it))?,
            }
        }
        rule.guard.iter_mut().for_each(|guard| self.put_in_guard(guard));
        for update in &mut rule.updates {
            let mut variable = Term::Variable(update.variable.clone());
            self.put(&mut variable);
            if variable.name().is_some() {
                let (parameter, agent) = (&update.variable.text, &self.agent.text);
                let message =
                    format!("`{parameter}` cannot be assigned, since in `{agent}` it is the name {variable}");
                return Err(Diagnostic::new(message)
                    .at(update.variable.span)
                    .help(format!("declare a shared variable with `var`, and give that to `{agent}`")));
            }
            update.variable = variable.word().clone();
            self.put(&mut update.value);
        }
        rule.target.arguments.iter_mut().for_each(|term| self.put(term));
        Ok(())
    }

    fn put_in_guard(&self, guard: &mut Guard) {
        match &mut *guard.kind {
            GuardKind::Truth(_) => {}
            GuardKind::Compare { left, right, .. } => [left, right].into_iter().for_each(|it| self.put(it)),
            GuardKind::Not(inner) => self.put_in_guard(inner),
            GuardKind::And(parts) | GuardKind::Or(parts) => {
                parts.iter_mut().for_each(|it| self.put_in_guard(it))
            }
        }
    }

    fn check_source(&self, state: &StateTerm) -> Result<()> {
        let mut variables = state.arguments.iter().filter(|term| term.name().is_none());
        variables.try_for_each(|term| self.check_own(term.word()))
    }

    /// A rule's own variable may hide nothing, since its reader would take it for a test.
    fn check_own(&self, variable: &Word) -> Result<()> {
        let text = &variable.text;
        let kind = match (self.arguments.contains_key(text), self.shared.contains(text)) {
            (true, _) => "a parameter",
            (_, true) => "a shared variable",
            _ => return Ok(()),
        };
        Err(Diagnostic::new(format!("`{text}` is {kind}, so a rule cannot have a variable of that name"))
            .at(variable.span)
            .help(format!("choose another variable; to compare the two, add `when x = {text}`")))
    }
}
