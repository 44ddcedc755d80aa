//! A process's states and steps, in the user's words.

use std::rc::Rc;

use indexmap::IndexSet;

use super::cast::ProcessCast;
use super::compile;
use super::matching::matching_step;
use super::model::Process;
use super::print::{self, Naming};
use super::program::Kind;
use super::rules::{EarlyLabel, PiAction, PiName, PiRules};
use crate::diagnostic::{Result, Span};
use crate::limits::Budget;
use crate::model::{
    Arrow, Cast, Freshness, Holder, Location, Locations, Model, Orbit, Origin, Presentation, State, Step,
    Subtext, Summary, written_names,
};
use crate::name::Name;
use crate::syntax::StateTerm;
use crate::words::{applied, joined};

impl Process {
    /// The state of `location` that holds `x1`, `x2` and so on.
    fn generic_state(&self, location: Location) -> State {
        let orbit = Orbit(location.0);
        let registers =
            (0..self.register_count(orbit)).map(|register| Name::variable(&generic_name(register)));
        State { orbit, registers: registers.collect() }
    }

    /// What the prefix behind `step` does, or the sender's, and what its names are called in `state`.
    fn cause(&self, state: &State, step: &Step) -> Option<(PiAction, Naming)> {
        let new = Vec::from_iter((0..step.new.len()).map(|index| Name::variable(&format!("new {index}"))));
        let name = |origin: &Origin| origin.name(self.constants(), &state.registers, &new).cloned();
        let names = Vec::from_iter(step.label.iter().filter_map(name));
        let label = EarlyLabel { tag: self.alphabet().text(step.tag), names: &names, new: &new };
        let target =
            State { orbit: step.target, registers: step.registers.iter().filter_map(name).collect() };
        let (terms, budget) = (self.fast.terms(state), Budget::default());
        let mut rules = PiRules::new(self.program(), &terms, &budget);
        let matched = matching_step(&mut rules, &terms, &label, &self.fast.terms(&target), step.rule).ok()?;
        let (prefix, mut naming) = (matched.step.prefixes().next()?, Naming::new(&state.registers));
        naming.learn(self.program(), terms.iter().chain([prefix]));
        Some((rules.action(prefix)?, naming))
    }

    /// `in(x1, x2•)`, and how the names of the source become those of the target unless they stay put.
    fn arrow_label(&self, step: &Step, held: usize, channel: &str) -> String {
        let name = |origin: Origin| match origin {
            Origin::Constant(index) => self.constants()[index as usize].to_string(),
            Origin::Register(index) => generic_name(index as usize),
            Origin::New(index) => generic_name(held + index as usize),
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
    fn spells_private(&self, text: &str) -> bool {
        let program = self.program();
        let spelling = program.spellings.get_index_of(text);
        spelling.is_some_and(|index| program.has(|subterm| subterm.kind == Kind::Restrict(index as u32)))
    }

    fn cast(&self, start: &State) -> Option<Rc<dyn Cast>> {
        let terms =
            self.calls.borrow().get(start).map_or_else(|| self.fast.terms(start), |call| vec![call.clone()]);
        Some(Rc::new(ProcessCast::new(&self.fast, &terms, Naming::new(&start.registers))))
    }

    fn state(&self, written: &StateTerm) -> Result<State> {
        let found = self.program().definitions.get_index_of(&*written.location.text);
        let definition =
            found.ok_or_else(|| compile::unknown_definition(self.program(), &written.location))?;
        self.call(definition as u32, &written_names(written, self.program().parameters[definition].len())?)
    }

    fn describe(&self, state: &State) -> String {
        let (terms, mut naming) = (self.fast.terms(state), Naming::new(&state.registers));
        naming.learn(self.program(), &terms);
        naming.state(self.program(), &terms)
    }

    fn remark(&self, state: &State, step: &Step) -> Option<Subtext> {
        let is_output = matches!(self.program().subterm(step.rule).kind, Kind::Output { .. });
        if !is_output || !step.label.is_empty() && step.new.is_empty() {
            return None;
        }
        let (PiAction::Output { channel, names }, naming) = self.cause(state, step)? else { return None };
        let texts = |names: Vec<_>| joined(names.iter().map(|name| naming.text(name)), ", ").into();
        Some(if step.label.is_empty() {
            Subtext::Communication { channel: naming.text(&channel), passed: texts(names) }
        } else {
            let private = IndexSet::<_>::from_iter(names.into_iter().filter(PiName::is_private));
            Subtext::Revealed { private: texts(Vec::from_iter(private)) }
        })
    }

    fn holders(&self, location: Location) -> Vec<Holder> {
        let registers = 0..self.register_count(Orbit(location.0));
        registers.map(|register| Holder::Variable(generic_name(register).into())).collect()
    }

    fn rule_span(&self, rule: u32) -> Option<Span> {
        Some(self.program().subterm(rule).span)
    }

    fn locations(&self) -> Locations {
        Locations::Terms
    }

    fn location_name(&self, location: Location) -> String {
        self.describe(&self.generic_state(location))
    }

    fn arrows(&self, location: Location, budget: &Budget) -> Result<Vec<Arrow>> {
        let (state, mut arrows) = (self.generic_state(location), Vec::new());
        self.steps(state.orbit, budget, &mut |step| {
            budget.poll()?;
            let channel = match self.remark(&state, step) {
                Some(Subtext::Communication { channel, .. }) => format!(" on {channel}"),
                _ => String::new(),
            };
            let label = self.arrow_label(step, state.registers.len(), &channel);
            arrows.push(Arrow { label, tag: step.tag, target: self.location(step.target), written_at: None });
            Ok(())
        })?;
        Ok(arrows)
    }

    fn summary(&self) -> Summary {
        Summary::Process { definitions: self.program().definitions.len() }
    }

    fn script(&self, name: &str) -> String {
        print::script(self.program(), name)
    }
}
