//! Random systems, with a meaning of their own: as a written-out product, and as steps on real names.

use fastrand::Rng;

use crate::oracle::one_of;

/// How many names each state of an agent holds.
const HELD: [usize; 3] = [0, 1, 1];
pub const SHARED: [&str; 2] = ["g", "h"];
pub const CONSTANTS: [&str; 2] = ["'a", "'b"];
/// Each tag with its number of names. The last three are messages.
pub const TAGS: [(&str, usize); 5] = [("a", 1), ("b", 0), ("w", 2), ("m", 1), ("n", 0)];
/// A sender gives each name of these, or makes it fresh.
pub const HIDDEN: [&str; 2] = ["m", "n"];

/// A term is `u`, which the source holds, `x0` or `x1`, which the label binds, a shared variable or a constant.
pub struct AgentRule {
    pub source: usize,
    pub tag: &'static str,
    /// `!`, `?` or nothing.
    pub end: &'static str,
    /// At each place a binder or a term.
    pub label: Vec<&'static str>,
    pub guard: Option<(&'static str, bool, &'static str)>,
    pub update: Option<(&'static str, &'static str)>,
    pub target: usize,
    pub keeps: Option<&'static str>,
}

pub struct RandomSystem {
    pub agents: Vec<Vec<AgentRule>>,
}

/// An agent, and its rule.
pub type Party<'a> = (usize, &'a AgentRule);

pub fn is_binder(argument: &str) -> bool {
    ["any", "new", "fresh"].contains(&argument)
}

fn applied(head: impl ToString, items: impl IntoIterator<Item = impl ToString>) -> String {
    let items = Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", ");
    head.to_string() + &if items.is_empty() { items } else { format!("({items})") }
}

impl AgentRule {
    fn random(rng: &mut Rng, source: usize, agent: usize) -> Self {
        let (tag, arity) = one_of(rng, &[0, 0, 1, 2, 3, 3, 3, 4].map(|index| TAGS[index]));
        let sends = (agent == 0) == (rng.u8(..5) > 0);
        let end = if ["a", "b"].contains(&tag) { "" } else { ["?", "!"][usize::from(sends)] };
        let mut known = [&["u", "u"][..2 * HELD[source]], &SHARED, &CONSTANTS[..1]].concat();
        let binders: &[_] = match end {
            "!" if HIDDEN.contains(&tag) => &["fresh"],
            "?" => &["any", "any", "any", "any", "new", "fresh"],
            _ => &["any", "new", "fresh"],
        };
        let label =
            Vec::from_iter((0..arity).map(|place| match rng.u8(..4) < if end == "?" { 3 } else { 2 } {
                true => {
                    known.extend([["x0", "x1"][place]; 3]);
                    one_of(rng, binders)
                }
                false => one_of(rng, &known),
            }));
        let guard = (rng.u8(..3) == 0).then(|| (one_of(rng, &known), rng.bool(), one_of(rng, &known)));
        // The two ends of a message never assign the same variable.
        let update = (rng.u8(..4) == 0).then(|| (SHARED[usize::from(end == "?")], one_of(rng, &known)));
        let target = rng.usize(..HELD.len());
        Self {
            source,
            tag,
            end,
            label,
            guard,
            update,
            target,
            keeps: (HELD[target] > 0).then(|| one_of(rng, &known)),
        }
    }

    pub fn text(&self) -> String {
        let argument = |(place, it): (usize, &&str)| {
            if is_binder(it) { format!("{it} x{place}") } else { it.to_string() }
        };
        let label = applied(format!("{}{}", self.tag, self.end), self.label.iter().enumerate().map(argument));
        let guard = self
            .guard
            .map(|(left, equal, right)| format!(" when {left} {} {right}", ["!=", "="][usize::from(equal)]));
        let update = self.update.map(|(variable, value)| format!(" do {variable} := {value}"));
        let (source, target) = (state(self.source, "u"), applied(format!("s{}", self.target), self.keeps));
        format!("{source} -- {label}{}{} --> {target}", guard.unwrap_or_default(), update.unwrap_or_default())
    }
}

fn state(state: usize, held: &str) -> String {
    applied(format!("s{state}"), &[held][..HELD[state]])
}

impl RandomSystem {
    pub fn new(rng: &mut Rng) -> Self {
        let agents = 0..if rng.u8(..4) == 0 { 3 } else { 2 };
        let rules = |agent| {
            (0..rng.usize(3..=6))
                .map(|index| AgentRule::random(rng, [0, 1, 0, 2][index % 4], agent))
                .collect()
        };
        Self { agents: agents.map(rules).collect() }
    }

    /// Its definition, with the agents `p0`, `p1`, … in this `order`.
    pub fn text(&self, name: &str, order: impl Iterator<Item = usize>) -> String {
        let agents = order.map(|agent| {
            let rules = Vec::from_iter(self.agents[agent].iter().map(AgentRule::text)).join("\n    ");
            format!("  agent p{agent} {{\n    initial s0; state s1(u); state s2(u)\n    {rules}\n  }}\n")
        });
        format!("system {name} {{\n  var g = 'a, h = 'b\n{}}}\n", String::from_iter(agents))
    }

    pub fn rules_at(&self, states: &[usize]) -> Vec<Party<'_>> {
        let all = self
            .agents
            .iter()
            .enumerate()
            .flat_map(|(agent, rules)| rules.iter().map(move |rule| (agent, rule)));
        all.filter(|(agent, rule)| rule.source == states[*agent]).collect()
    }

    /// Each rule that moves alone, and each sender with each receiver.
    pub fn parties(&self, states: &[usize]) -> Vec<Vec<Party<'_>>> {
        let (rules, mut parties) = (self.rules_at(states), Vec::new());
        for &(agent, rule) in &rules {
            parties.extend(rule.end.is_empty().then(|| vec![(agent, rule)]));
            let meets = |(other, its): &&Party<'_>| {
                *other != agent && (rule.end, its.end, its.tag) == ("!", "?", rule.tag)
            };
            parties.extend(rules.iter().filter(meets).map(|&receiver| vec![(agent, rule), receiver]));
        }
        parties
    }

    /// The product as an `automaton`. Its labels bind every place, and its guards say what the rules demand there.
    pub fn product(&self, name: &str) -> String {
        let count = self.agents.len();
        let state = |states: &[usize], held: &[String], shared: &[String]| {
            let held = held.iter().zip(states).filter(|(_, state)| HELD[**state] > 0).map(|(name, _)| name);
            applied(
                format!("s{}", String::from_iter(states.iter().map(usize::to_string))),
                held.chain(shared),
            )
        };
        let (held, shared) =
            (Vec::from_iter((0..count).map(|it| format!("u{it}"))), SHARED.map(str::to_owned));
        let first = state(&vec![0; count], &held, &CONSTANTS.map(str::to_owned));
        let mut text = format!("automaton {name} {{\n  constants {{'a, 'b}}\n  initial {first}\n");
        for number in 0..HELD.len().pow(count as u32) {
            let states = Vec::from_iter((0..count as u32).map(|it| number / HELD.len().pow(it) % HELD.len()));
            for parties in self.parties(&states) {
                let (mut next, mut kept, mut assigned) = (states.clone(), held.clone(), shared.clone());
                let (mut binders, mut guard) = (vec!["any"; parties[0].1.label.len()], "true".to_owned());
                for &(agent, rule) in &parties {
                    let term = |term: &str| if term == "u" { held[agent].clone() } else { term.to_owned() };
                    for (place, &argument) in rule.label.iter().enumerate() {
                        match argument {
                            "any" => {}
                            "new" if binders[place] == "fresh" => {}
                            "new" | "fresh" => binders[place] = argument,
                            _ => guard += &format!(" && x{place} = {}", term(argument)),
                        }
                    }
                    if let Some((left, equal, right)) = rule.guard {
                        guard += &format!(
                            " && {}({} = {})",
                            if equal { "" } else { "!" },
                            term(left),
                            term(right)
                        );
                    }
                    if let Some((variable, value)) = rule.update {
                        assigned[usize::from(variable == "h")] = term(value);
                    }
                    (next[agent], kept[agent]) = (rule.target, term(rule.keeps.unwrap_or_default()));
                }
                let label =
                    applied(parties[0].1.tag, (0..).zip(binders).map(|(place, it)| format!("{it} x{place}")));
                let (source, target) = (state(&states, &held, &shared), state(&next, &kept, &assigned));
                text += &format!("  {source} -- {label} when {guard} --> {target}\n");
            }
        }
        text + "}\n"
    }
}

/// A state with real names. A private one has no quote mark.
#[derive(Clone)]
pub struct Concrete {
    pub states: Vec<usize>,
    /// What each agent holds, or else nothing; and then the shared variables.
    pub names: Vec<String>,
}

impl Concrete {
    pub fn first(system: &RandomSystem) -> Self {
        let states = vec![0; system.agents.len()];
        Self { names: states.iter().map(|_| "").chain(CONSTANTS).map(str::to_owned).collect(), states }
    }

    /// Each agent's state and each variable's value, by its name.
    pub fn members(&self) -> Vec<(String, String)> {
        let agents = self
            .states
            .iter()
            .enumerate()
            .map(|(agent, &at)| (format!("p{agent}"), state(at, &self.names[agent])));
        agents
            .chain(SHARED.map(str::to_owned).into_iter().zip(self.names[self.states.len()..].to_vec()))
            .collect()
    }

    pub fn value(&self, agent: usize, term: &str, label: &[String]) -> String {
        match term {
            "u" => self.names[agent].clone(),
            "g" | "h" => self.names[self.states.len() + usize::from(term == "h")].clone(),
            "x0" | "x1" => label[usize::from(term == "x1")].clone(),
            constant => constant.to_owned(),
        }
    }

    /// Where `parties` lead with the names of `label`, if they accept them. The history is not looked at.
    pub fn after(&self, parties: &[Party<'_>], label: &[String]) -> Option<Self> {
        let mut next = self.clone();
        for &(agent, rule) in parties {
            let value = |term| self.value(agent, term, label);
            let accepts = |(place, name): (usize, &String)| match rule.label[place] {
                "any" => true,
                "new" | "fresh" => {
                    !(self.names.contains(name)
                        || CONSTANTS.contains(&&**name)
                        || label[..place].contains(name))
                }
                term => value(term) == *name,
            };
            let passes = rule.guard.is_none_or(|(left, equal, right)| (value(left) == value(right)) == equal);
            if !(rule.source == self.states[agent] && passes && label.iter().enumerate().all(accepts)) {
                return None;
            }
            if let Some((variable, term)) = rule.update {
                next.names[self.states.len() + usize::from(variable == "h")] = value(term);
            }
            (next.states[agent], next.names[agent]) = (rule.target, value(rule.keeps.unwrap_or_default()));
        }
        Some(next)
    }

    /// The labels that `parties` accept, up to the choice of new names.
    pub fn labels(&self, parties: &[Party<'_>]) -> Vec<Vec<String>> {
        let names = self.names.iter().map(String::as_str).chain(CONSTANTS).chain(["'new1", "'new2"]);
        let names = Vec::from_iter(names.filter(|name| !name.is_empty()).map(str::to_owned));
        let longer = |labels: Vec<Vec<String>>, _| {
            labels
                .iter()
                .flat_map(|label| names.iter().map(|name| [&label[..], std::slice::from_ref(name)].concat()))
                .collect()
        };
        let mut labels = parties[0].1.label.iter().fold(vec![Vec::new()], longer);
        labels.retain(|label| self.after(parties, label).is_some());
        labels
    }

    /// Whether `label` has a private name that none of `parties` gives.
    pub fn is_guess(&self, parties: &[Party<'_>], label: &[String]) -> bool {
        let is_given = |place: usize| parties.iter().any(|(_, rule)| !is_binder(rule.label[place]));
        label
            .iter()
            .enumerate()
            .any(|(place, it)| !it.starts_with('\'') && self.names.contains(it) && !is_given(place))
    }
}
