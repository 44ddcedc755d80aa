//! The agents of a process, as they follow a run by the plain rules.
//!
//! Each sequential term of the start is an agent. When one forks, a part that can go on for ever, or can talk to
//! another of the parts, needs a name of its own. The agent goes on as one of those, if it can as the one that
//! comes round again, and the others are new agents. Any other part, such as a message on its way, stays with
//! the agent that made it.

use std::rc::Rc;

use indexmap::IndexSet;

use super::channels::ChannelUses;
use super::fast::FastProcess;
use super::matching::{Matched, matching_step};
use super::print::Naming;
use super::program::Program;
use super::rules::{EarlyLabel, PiAction, PiRules, PiTerm, Sequential};
use super::waits;
use crate::diagnostic::{Place, Result};
use crate::limits::Budget;
use crate::model::{Cast, Followed, Member, Origin, Roster, Status, Transition, Wait};
use crate::words::joined;

/// What an agent is called if it is written in the initial process itself.
const NAMELESS: &str = "Agent";

#[derive(Clone)]
pub struct ProcessCast {
    fast: Rc<FastProcess>,
    uses: Rc<ChannelUses>,
    roster: Roster,
    terms: Vec<PiTerm>,
    /// For each term, its agent.
    agents: Vec<usize>,
    naming: Naming,
    revealed: Vec<Rc<str>>,
}

fn called(program: &Program, definition: u32) -> &str {
    program.definitions.get_index(definition as usize).map_or(NAMELESS, |name| name)
}

impl ProcessCast {
    pub fn new(fast: &Rc<FastProcess>, start: &[PiTerm], mut naming: Naming) -> Self {
        let (program, budget) = (&*fast.program, Budget::default());
        let mut rules = PiRules::new(program, start, &budget);
        let parts = start.iter().flat_map(|term| rules.split(term));
        let (terms, origins): (Vec<_>, Vec<_>) = parts.map(|part| (part.term, part.definition)).unzip();
        naming.learn(program, &terms);
        Self {
            fast: Rc::clone(fast),
            uses: Rc::new(ChannelUses::new(program)),
            roster: Roster::new(&Vec::from_iter(origins.iter().map(|&origin| called(program, origin)))),
            agents: (0..terms.len()).collect(),
            terms,
            naming,
            revealed: Vec::new(),
        }
    }

    /// Adds the `parts` that the term `before` of `agent` has become.
    fn add(&mut self, agent: usize, before: &PiTerm, parts: Vec<Sequential>) {
        let program = &self.fast.program;
        let talks = |place: usize| {
            let mut others = (0..parts.len()).filter(|&other| other != place);
            others.any(|other| self.uses.may_talk(&parts[place].term, &parts[other].term))
        };
        let needs_name =
            |&place: &usize| program.may_recur[parts[place].term.subterm as usize] || talks(place);
        let named = IndexSet::<_>::from_iter((0..parts.len()).filter(needs_name));
        let group = |term: &PiTerm| program.groups[term.subterm as usize];
        let heir = named.iter().find(|&&place| group(&parts[place].term) == group(before)).or(named.first());
        for (place, Sequential { term, definition }) in parts.into_iter().enumerate() {
            let is_new = named.contains(&place) && Some(&place) != heir;
            self.agents.push(if is_new { self.roster.join(called(program, definition)) } else { agent });
            self.terms.push(term);
        }
    }

    /// `c<a>`, `'in('b)` or `tau`. An output that reveals `a` as `'b` is `'c<a as 'b>`.
    fn message(&self, action: &PiAction, label: &EarlyLabel<'_>) -> String {
        match action {
            PiAction::Silent => label.tag.to_owned(),
            PiAction::Input { .. } => format!("{}({})", label.names[0], joined(&label.names[1..], ", ")),
            PiAction::Output { channel, names } => {
                let names = names.iter().enumerate().map(|(place, name)| match label.names.get(1 + place) {
                    Some(public) if name.is_private() => format!("{} as {public}", self.naming.text(name)),
                    _ => self.naming.text(name).to_string(),
                });
                format!("{}<{}>", self.naming.text(channel), joined(names, ", "))
            }
        }
    }
}

impl Cast for ProcessCast {
    fn members(&self) -> Vec<Member> {
        let mut parts = vec![Vec::new(); self.roster.count()];
        self.agents.iter().zip(&self.terms).for_each(|(&agent, term)| parts[agent].push(term.clone()));
        let member = |(agent, terms): (usize, &Vec<PiTerm>)| Member {
            name: self.roster.name(agent),
            state: self.naming.side_by_side(&self.fast.program, terms, false),
            status: if terms.is_empty() { Status::Finished } else { Status::Active },
        };
        parts.iter().enumerate().map(member).collect()
    }

    fn private_names(&self) -> Vec<String> {
        self.naming.privates().map(|text| text.to_string()).collect()
    }

    fn revealed(&self) -> &[Rc<str>] {
        &self.revealed
    }

    fn follow(&self, transition: &Transition, budget: &Budget) -> Result<Followed> {
        let Transition { step, names, target } = transition;
        let program = &*self.fast.program;
        let new = names.iter().zip(&step.label).filter(|(_, origin)| matches!(origin, Origin::New(_)));
        let new = Vec::from_iter(IndexSet::<_>::from_iter(new.map(|(name, _)| name.clone())));
        let label = EarlyLabel { tag: self.fast.alphabet.text(step.tag), names, new: &new };
        let mut rules = PiRules::new(program, &self.terms, budget);
        let Matched { step, after, prefixes } =
            matching_step(&mut rules, &self.terms, &label, &self.fast.terms(&target.state), step.rule)?;

        let mut next = Self { terms: Vec::new(), agents: Vec::new(), ..self.clone() };
        for (place, parts) in after.into_iter().enumerate() {
            next.add(self.agents[place], &self.terms[place], parts);
        }
        let first =
            step.prefixes().next().and_then(|prefix| rules.action(prefix)).unwrap_or(PiAction::Silent);
        next.naming.learn(program, step.prefixes());
        let message = next.message(&first, &label);
        next.revealed = first.fit(&label).iter().flatten().map(|(name, _)| next.naming.text(name)).collect();
        next.naming.learn(program, &next.terms);
        next.naming.keep_only(&next.terms);
        let mut movers =
            Vec::from_iter(step.0.iter().map(|(place, _)| self.roster.name(self.agents[*place])));
        movers.dedup();
        let place = |prefix| Place::new(&self.fast.source, program.subterm(prefix).span);
        Ok(Followed {
            movers,
            message,
            rules: prefixes.into_iter().map(place).collect(),
            next: Rc::new(next),
        })
    }

    fn waits(&self, budget: &Budget) -> Result<Vec<Wait>> {
        let agents = Vec::from_iter(self.agents.iter().map(|&agent| self.roster.name(agent)));
        let rules = PiRules::new(&self.fast.program, &self.terms, budget);
        waits::waits(rules, &self.terms, &agents, self.naming.clone(), &self.uses, &self.fast.source)
    }
}
