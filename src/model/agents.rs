//! What an explanation needs of a model that is made of agents. No verdict depends on any of this.
//!
//! A verdict rests on [`Model`](super::Model), which may sort agents anew in each state and drop those that are
//! stuck. A run is told on a [`Cast`], in which each agent keeps its name and nothing is dropped. A cast follows
//! the run step by step, so who moved is worked out only for runs that are shown.
//!
//! In `new c. (Client(c) | Server(c))`, the verdict sees one `tau`. The cast says that `Client` sent `c<'a>` to
//! `Server`, by which two prefixes, and what each has become.

use std::rc::Rc;

use super::step::Transition;
use crate::diagnostic::{Place, Result};
use crate::limits::Budget;
use crate::name::Name;
use crate::words::joined;

/// The agents of a model at one moment of a run.
pub trait Cast {
    /// Each agent so far, finished or not, and then each shared variable. A name stays for the whole run.
    fn members(&self) -> Vec<Member>;

    /// The private names that members hold, as their states spell them. A spelling stays for the whole run.
    fn private_names(&self) -> Vec<String>;

    /// The private names that the last step made public, as they were spelt before it.
    fn revealed(&self) -> &[Rc<str>] {
        &[]
    }

    /// Who takes `transition`, which starts at the state that this cast is in.
    fn follow(&self, transition: &Transition, budget: &Budget) -> Result<Followed>;

    /// Each rule or prefix that an agent is at, and that gives no step now.
    fn waits(&self, budget: &Budget) -> Result<Vec<Wait>>;
}

#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub name: Rc<str>,
    /// `trying('a)`, a sequential term without the restrictions around it, or a variable's value.
    pub state: String,
    pub status: Status,
}

/// The state of a system that has these `members`, as it is written after `at`: `(p.full('a), turn = '0)`.
pub fn system_state(members: &[Member]) -> String {
    let member = |Member { name, state, status }: &Member| match status {
        Status::Variable => format!("{name} = {state}"),
        Status::Active | Status::Finished => format!("{name}.{state}"),
    };
    format!("({})", joined(members.iter().map(member), ", "))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Active,
    /// It is `0`, or its state has no rule.
    Finished,
    Variable,
}

/// One step, as the agents took it.
pub struct Followed {
    /// The one that moved, or the sender and then the receiver.
    pub movers: Vec<Rc<str>>,
    /// What happened, also where the label is `tau`: `send('a)`, `f0<a>`.
    pub message: String,
    /// The rule of each mover, in their order, and then any others that give the same step.
    pub rules: Vec<Place>,
    pub next: Rc<dyn Cast>,
}

/// A step that a modality or a challenge asks for. What is missing here matches anything.
#[derive(Clone)]
pub struct WantedStep {
    pub tag: Option<Rc<str>>,
    pub names: Option<Vec<Option<Name>>>,
}

/// A rule or prefix that an agent cannot take now.
#[derive(Clone)]
pub struct Wait {
    pub agent: Rc<str>,
    /// The tag that its step would have, if it were not hidden.
    pub tag: Rc<str>,
    /// As written, with the names that the agent holds: `deliver!('a)`, `f1(x)`, `enter(0)`.
    pub action: String,
    pub rule: Place,
    pub hindrance: Hindrance,
    /// The other agents that could end the wait: those that can come to the message's other end, or assign a
    /// variable of the guard.
    pub awaited: Vec<Rc<str>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Hindrance {
    /// The guard as written, and the value of each variable in it.
    Guard {
        text: String,
        values: Vec<(Rc<str>, String)>,
    },
    /// Nobody is ready to receive on this channel or tag.
    NoReceiver(String),
    NoSender(String),
    /// This agent is at the other end, by this action, but the two do not agree on the names.
    Mismatch {
        partner: Rc<str>,
        action: String,
    },
}
