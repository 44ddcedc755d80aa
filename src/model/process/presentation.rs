//! A process's states and steps, in the user's words.

use std::rc::Rc;

use super::compile;
use super::details::{Detail, Details, Unfolded};
use super::model::Process;
use super::print::{self, Naming};
use super::steps::Steps;
use crate::diagnostic::{Diagnostic, Span};
use crate::host::Isolated;
use crate::limits::{Budget, Limits};
use crate::model::{
    Arrow, Freshness, Holder, Location, Locations, Model, Orbit, Origin, Presentation, Remark, State, Step,
    written_names,
};
use crate::syntax::StateTerm;
use crate::words::{applied, count, joined};

impl Process {
    fn unfolded(&self, orbit: Orbit) -> Unfolded {
        Unfolded::new(&mut self.expander.borrow_mut().normaliser, orbit)
    }

    fn details(&self, orbit: Orbit, budget: &Budget) -> Result<Details, Diagnostic> {
        let mut steps = Steps::default();
        self.expand(orbit, budget, &mut steps)?;
        self.unfolded(orbit).details(&self.program, &steps, self.tags, budget)
    }

    fn text(&self, orbit: Orbit, registers: impl IntoIterator<Item = impl ToString>) -> String {
        let Unfolded { threads, parts, privates } = self.unfolded(orbit);
        Naming::new(&self.program, registers, &privates).state(&threads, &parts)
    }

    /// `in(x1, x2•)`, and how the names of the source become those of the target unless they stay put.
    fn arrow_label(&self, step: &Step, held: usize, channel: &str) -> String {
        let name = |origin: Origin| match origin {
            Origin::Constant(index) => self.constants()[index as usize].to_string(),
            Origin::Register(index) => generic_name(index as usize),
            Origin::New(_) => generic_name(held),
        };
        let mark = |origin: Origin| match origin {
            Origin::New(index) if step.new[index as usize] == Freshness::Local => "•",
            Origin::New(_) => "⊛",
            _ => "",
        };
        let label = applied(
            self.alphabet().text(step.tag),
            step.label.iter().map(|&origin| name(origin) + mark(origin)),
        ) + channel;
        let moves =
            step.registers.iter().enumerate().map(|(index, &origin)| (generic_name(index), name(origin)));
        let moves =
            joined(moves.filter(|(to, from)| to != from).map(|(to, from)| format!("{to} := {from}")), ", ");
        if moves.is_empty() { label } else { format!("{label}; {moves}") }
    }
}

fn generic_name(register: usize) -> String {
    format!("x{}", register + 1)
}

impl Presentation for Process {
    fn state(&self, written: &StateTerm) -> Result<State, Diagnostic> {
        let found = self.program.definitions.get_index_of(&*written.location.text);
        let definition =
            found.ok_or_else(|| compile::unknown_definition(&self.program, &written.location))?;
        self.call(definition as u32, &written_names(written, self.program.parameters[definition].len())?)
    }

    fn describe(&self, state: &State) -> String {
        self.text(state.orbit, state.registers.iter())
    }

    fn remark(&self, state: &State, step: &Step) -> Option<Remark> {
        let mut remarked = self.remarked.borrow_mut();
        if remarked.as_ref().is_none_or(|(orbit, _)| *orbit != state.orbit) {
            // The caller has a step, so the steps of this state have been paid for.
            let limits = Limits { max_process_states: u64::MAX, ..Limits::default() };
            *remarked =
                Some((state.orbit, self.details(state.orbit, &Budget::new(limits, Rc::new(Isolated))).ok()?));
        }
        let (_, Details { steps, privates }) = remarked.as_ref()?;
        let naming = Naming::new(&self.program, state.registers.iter(), privates);
        match *steps.get(&Step { rule: 0, ..step.clone() })? {
            Detail::Nothing => None,
            Detail::Communication { channel, name } => {
                Some(Remark::Communication { channel: naming.name(channel), passed: naming.name(name) })
            }
            Detail::Revealed(private) => Some(Remark::Revealed { private: naming.name(private) }),
        }
    }

    fn holders(&self, location: Location) -> Vec<Holder> {
        let registers = 0..self.register_count(Orbit(location.0));
        registers.map(|register| Holder::Variable(generic_name(register).into())).collect()
    }

    fn rule_span(&self, rule: u32) -> Option<Span> {
        Some(self.program.subterm(rule).span)
    }

    fn location(&self, orbit: Orbit) -> Location {
        Location(orbit.0)
    }

    fn locations(&self) -> Locations {
        Locations::Terms
    }

    fn location_name(&self, location: Location) -> String {
        self.location_caption(location)
    }

    fn location_caption(&self, location: Location) -> String {
        let orbit = Orbit(location.0);
        self.text(orbit, (0..self.register_count(orbit)).map(generic_name))
    }

    fn arrows(&self, location: Location, budget: &Budget) -> Result<Vec<Arrow>, Diagnostic> {
        let orbit = Orbit(location.0);
        let (held, details) = (self.register_count(orbit), self.details(orbit, budget)?);
        let naming = Naming::new(&self.program, (0..held).map(generic_name), &details.privates);
        let arrows = details.steps.iter().map(|(step, detail)| {
            let channel = match *detail {
                Detail::Communication { channel, .. } => format!(" on {}", naming.name(channel)),
                _ => String::new(),
            };
            Arrow {
                label: self.arrow_label(step, held, &channel),
                tag: step.tag,
                target: self.location(step.target),
                written_at: None,
            }
        });
        Ok(arrows.collect())
    }

    fn summary(&self) -> String {
        format!("process with {}", count(self.program.definitions.len(), "definition"))
    }

    fn script(&self, name: &str) -> String {
        print::script(&self.program, name)
    }
}
