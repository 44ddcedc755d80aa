//! One definition of a CCS block as a [`Model`].

use std::any::Any;
use std::rc::Rc;

use indexmap::IndexSet;

use super::cast::CcsCast;
use super::definitions::resolve;
use super::program::{CcsProgram, ListedStep};
use super::terms::{CcsAction, LabelId};
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::limits::Budget;
use crate::model::{
    Alphabet, Arrow, Cast, Location, Locations, Model, Orbit, Origin, Presentation, State, Step, StepSink,
    Summary, Traits, written_names,
};
use crate::name::Name;
use crate::syntax::ccs::lexer::process_name;
use crate::syntax::ccs::{CcsItem, CcsPart, CcsParts, parse_program};
use crate::syntax::{Notation, StateTerm, Word};
use crate::words::{count, grouped};

/// So many agents copied count as one state against the limit, so that growth in size meets it too.
const WORK_PER_STATE: usize = 200;

#[derive(Clone)]
pub struct Ccs {
    program: Rc<CcsProgram>,
    definition: usize,
    initial: State,
    hidden: Rc<[LabelId]>,
}

impl Ccs {
    /// Each process of a block, by its name. It may use those that `earlier` finds.
    pub fn block(
        items: &[CcsItem],
        source: &Rc<Source>,
        earlier: impl Fn(&str) -> Option<Rc<dyn Model>>,
        budget: &Budget,
    ) -> Result<Vec<(Word, Self)>> {
        let earlier = |name: &str| {
            let model = (earlier(name)? as Rc<dyn Any>).downcast::<Self>().ok()?;
            Some((Rc::clone(&model.program.definitions), model.definition))
        };
        let program = Rc::new(CcsProgram::new(resolve(items, source, &earlier)?, budget)?);
        let names = items
            .iter()
            .filter_map(|item| if let CcsItem::Process { name, .. } = item { Some(name) } else { None });
        let process = |(definition, name): (usize, &Word)| {
            let initial = program.state(&call(name), budget).map_err(|error| error.at(name.span))?;
            Ok((
                name.clone(),
                Self { program: Rc::clone(&program), definition, initial, hidden: Rc::new([]) },
            ))
        };
        names.enumerate().map(process).collect()
    }

    fn name(&self) -> &str {
        self.program.name(self.definition)
    }

    /// Charges the work on a state to the limit on process states, if that applies.
    fn pay(&self, orbit: Orbit, work: usize, budget: &Budget) -> Result<()> {
        let (may_grow, program) =
            (self.program.may_grow[self.definition], Rc::as_ptr(&self.program) as usize);
        if !may_grow && !budget.limits.bounds_finite_processes || budget.has_paid_for(program, orbit.0) {
            return Ok(());
        }
        if budget.spend_process_states(1 + if may_grow { work / WORK_PER_STATE } else { 0 } as u64) {
            budget.record_payment(program, orbit.0);
            return Ok(());
        }
        let (name, most) = (self.name(), grouped(budget.limits.max_process_states));
        let agents = self.program.rules.borrow().terms.agent_count(self.program.term(orbit));
        let mut help = "raise the limit with `set max-process-states N`".to_owned();
        if may_grow {
            let agents = count(agents, "agent");
            help = format!(
                "a definition calls itself inside a `|`, and there are {agents} by now; bound that, or {help}"
            );
        }
        Err(Diagnostic::limit(format!("no answer within the limit of {most} states of `{name}`")).help(help))
    }

    /// The steps of a state, with what this model hides made silent.
    fn listed(&self, orbit: Orbit, budget: &Budget) -> Result<impl Iterator<Item = ListedStep>> {
        let steps = self.program.steps(orbit, |work| self.pay(orbit, work, budget), budget)?;
        Ok((0..steps.len()).map(move |index| {
            let is_hidden = steps[index].action.label().is_some_and(|label| self.hidden.contains(&label));
            if is_hidden { ListedStep { action: CcsAction::Tau, ..steps[index] } } else { steps[index] }
        }))
    }
}

fn call(name: &Word) -> CcsParts {
    CcsParts(vec![(CcsPart::Call(name.clone()), name.span)])
}

impl Model for Ccs {
    fn constants(&self) -> &[Name] {
        &self.program.constants
    }

    fn alphabet(&self) -> &Alphabet {
        &self.program.alphabet
    }

    fn traits(&self) -> Traits {
        Traits { register_index: Some(0), has_locally_fresh: false, has_globally_fresh: false }
    }

    fn initial(&self) -> State {
        self.initial.clone()
    }

    fn register_count(&self, _: Orbit) -> usize {
        0
    }

    fn steps(&self, orbit: Orbit, budget: &Budget, sink: &mut StepSink<'_>) -> Result<()> {
        let mut step = Step::default();
        self.listed(orbit, budget)?.try_for_each(|ListedStep { action, target }| {
            (step.tag, step.target) = (CcsProgram::tag(action), target);
            step.label.clear();
            step.label.extend(if let CcsAction::Output(label) = action {
                Some(Origin::Constant(label))
            } else {
                None
            });
            sink(&step)
        })
    }

    fn hiding(self: Rc<Self>, tags: &[Word], warnings: &mut Vec<Diagnostic>) -> Result<Rc<dyn Model>> {
        let labels = &self.program.labels;
        let find = |tag: &Word| {
            let found = labels.get_index_of(&tag.text);
            let warning =
                || Diagnostic::new(format!("`{}` has no action `{}` to hide", self.name(), tag.text));
            warnings.extend(
                found.is_none().then(|| warning().at(tag.span).suggest(&tag.text, labels, "actions")),
            );
            found.map(|label| label as LabelId)
        };
        let hidden = tags.iter().filter_map(find).chain(self.hidden.iter().copied()).collect();
        Ok(Rc::new(Self { hidden, ..Self::clone(&self) }))
    }
}

impl Presentation for Ccs {
    fn cast(&self, start: &State) -> Option<Rc<dyn Cast>> {
        let (program, hidden) = (Rc::clone(&self.program), Rc::clone(&self.hidden));
        Some(Rc::new(CcsCast::new(program, hidden, self.definition, start.orbit)))
    }

    fn notation(&self) -> Notation {
        Notation::Textbook
    }

    /// A process's name, or any term in quotes.
    fn state(&self, written: &StateTerm) -> Result<State> {
        written_names(written, 0)?;
        let Word { text, span } = &written.location;
        let term = match &parse_program(&format!("P = {text}")).as_deref() {
            Ok([CcsItem::Process { body, .. }]) if !self.program.definitions.contains_key(text) => {
                body.clone()
            }
            _ => call(&written.location),
        };
        self.program.state(&term, &Budget::default()).map_err(|error| error.at(*span))
    }

    fn describe(&self, state: &State) -> String {
        self.location_name(self.location(state.orbit))
    }

    fn source(&self) -> Option<&Rc<Source>> {
        Some(&self.program.definitions[self.definition].place.source)
    }

    /// A prefix may be written in several places, and only a cast knows which is meant.
    fn rule_span(&self, _: u32) -> Option<Span> {
        None
    }

    fn locations(&self) -> Locations {
        Locations::Terms
    }

    fn location_name(&self, Location(orbit): Location) -> String {
        let is_initial = orbit == self.initial.orbit.0;
        if is_initial {
            process_name(self.name())
        } else {
            self.program.text(self.program.term(Orbit(orbit)))
        }
    }

    fn arrows(&self, location: Location, budget: &Budget) -> Result<Vec<Arrow>> {
        let arrow = |ListedStep { action, target }| Arrow {
            label: self.program.action_text(action),
            tag: CcsProgram::tag(action),
            target: self.location(target),
            written_at: None,
        };
        let steps = IndexSet::<_>::from_iter(self.listed(Orbit(location.0), budget)?);
        Ok(steps.into_iter().map(arrow).collect())
    }

    fn summary(&self) -> Summary {
        let initial = self.program.term(self.initial.orbit);
        Summary::Ccs { agents: self.program.rules.borrow().terms.agent_count(initial) }
    }

    fn script(&self, name: &str) -> String {
        self.program.script(self.definition, name)
    }
}
