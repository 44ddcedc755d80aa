//! Prints the items of an automaton or an agent so that they parse back to themselves.

use std::fmt::{self, Display, Formatter};

use super::{AutomatonItem, End, MemberTerm, Rule, Term, Update, label};
use crate::words::{applied, joined};

impl Rule {
    /// The label without its guard: `send!(n, any m)`.
    pub fn action(&self) -> String {
        self.action_with(&self.arguments)
    }

    pub fn action_with(&self, arguments: impl IntoIterator<Item = impl ToString>) -> String {
        match &self.tag {
            Some(tag) => applied(label(&tag.text) + &joined(self.end, ""), arguments),
            None => format!("({})", joined(arguments, ", ")),
        }
    }
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} -- {}", self.source, self.action())?;
        self.guard.iter().try_for_each(|guard| write!(f, " when {guard}"))?;
        if !self.updates.is_empty() {
            write!(f, " do {}", joined(&self.updates, ", "))?;
        }
        write!(f, " --> {}", self.target)
    }
}

impl Display for End {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Sender { "!" } else { "?" })
    }
}

impl Display for Update {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} := {}", self.variable.text, self.value)
    }
}

impl Display for MemberTerm {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Agent(agent, state) => write!(f, "{}.{state}", agent.text),
            Self::Variable(variable, value) => write!(f, "{} = {value}", variable.text),
        }
    }
}

impl Display for AutomatonItem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Initial(state) => write!(f, "initial {state}"),
            Self::State(state) => write!(f, "state {state}"),
            Self::Constants(names) => {
                write!(f, "constants {{{}}}", joined(names.iter().cloned().map(Term::Name), ", "))
            }
            Self::AldebaranLabels => f.write_str("labels aldebaran"),
            Self::Rule(rule) => rule.fmt(f),
        }
    }
}
