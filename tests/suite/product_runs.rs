//! Small random systems with their products written out, and searches for runs in them that use no fixpoint formula.

use std::collections::BTreeSet;

use fastrand::Rng;

pub const AGENTS: [&str; 3] = ["p", "q", "r"];
const TAGS: [&str; 4] = ["a", "b", "c", "tau"];
const STATES: usize = 3;

pub type States = BTreeSet<usize>;

/// Its label is its tag and, unless it is silent, its number.
pub struct Rule {
    pub agent: usize,
    pub tag: &'static str,
    from: usize,
    to: usize,
    /// The value that the shared bit must have, and the one that it gets.
    needs: Option<usize>,
    sets: Option<usize>,
}

/// A state of the product is a number: the shared bit, and then a digit for each agent.
pub struct System {
    pub agents: usize,
    pub rules: Vec<Rule>,
}

/// A single step's pattern or a test of the state: its text, and the rules or the states that it matches.
pub struct Pattern {
    pub text: String,
    pub matches: States,
}

fn weight(agent: usize) -> usize {
    2 * STATES.pow(agent as u32)
}

impl System {
    pub fn random(rng: &mut Rng, has_silent_steps: bool) -> Self {
        let agents = rng.usize(2..=3);
        let rule = |index: usize| Rule {
            agent: index % agents,
            tag: TAGS[rng.usize(..3 + usize::from(has_silent_steps))],
            from: index / agents % STATES,
            to: rng.usize(..STATES),
            needs: (rng.u8(..3) == 0).then(|| rng.usize(..2)),
            sets: (rng.u8(..3) == 0).then(|| rng.usize(..2)),
        };
        Self { agents, rules: (0..agents * (STATES + 1)).map(rule).collect() }
    }

    pub fn script(&self) -> String {
        let mut text = "system m {\n  var bit = 0\n".to_owned();
        for (agent, name) in AGENTS[..self.agents].iter().enumerate() {
            text += &format!("  agent {name} {{\n    initial s0\n");
            for (number, rule) in self.rules.iter().enumerate().filter(|(_, rule)| rule.agent == agent) {
                let names = if rule.tag == "tau" { String::new() } else { format!("({number})") };
                let guard = rule.needs.map_or(String::new(), |bit| format!(" when bit = {bit}"));
                let update = rule.sets.map_or(String::new(), |bit| format!(" do bit := {bit}"));
                text +=
                    &format!("    s{} -- {}{names}{guard}{update} --> s{}\n", rule.from, rule.tag, rule.to);
            }
            text += "  }\n";
        }
        text + "}\n"
    }

    pub fn states(&self) -> States {
        (0..weight(self.agents)).collect()
    }

    /// Each rule that can fire, with the state that it leads to.
    pub fn steps(&self, state: usize) -> Vec<(usize, usize)> {
        let step = |(number, rule): (usize, &Rule)| {
            let unit = weight(rule.agent);
            let can_fire =
                state / unit % STATES == rule.from && rule.needs.is_none_or(|bit| bit == state % 2);
            can_fire.then(|| {
                (
                    number,
                    state - rule.from * unit + rule.to * unit - state % 2 + rule.sets.unwrap_or(state % 2),
                )
            })
        };
        self.rules.iter().enumerate().filter_map(step).collect()
    }

    /// `x` is the number of the first rule.
    pub fn step_pattern(&self, rng: &mut Rng) -> Pattern {
        let rules = |test: &dyn Fn(usize, &Rule) -> bool| {
            (0..self.rules.len()).filter(|&number| test(number, &self.rules[number])).collect()
        };
        let (tag, agent, one) =
            (TAGS[rng.usize(..3)], rng.usize(..self.agents), rng.usize(..self.rules.len()));
        let (text, matches) = match rng.u8(..8) {
            0 | 1 => (tag.to_owned(), rules(&|_, rule| rule.tag == tag)),
            2 | 3 => (format!("by {}", AGENTS[agent]), rules(&|_, rule| rule.agent == agent)),
            4 => (format!("!{tag}"), rules(&|_, rule| rule.tag != tag)),
            5 => ("_(x)".to_owned(), rules(&|number, rule| number == 0 && rule.tag != "tau")),
            _ => (format!("_({one})"), rules(&|number, rule| number == one && rule.tag != "tau")),
        };
        Pattern { text, matches }
    }

    pub fn state_test(&self, rng: &mut Rng) -> Pattern {
        let (agent, local, bit) = (rng.usize(..self.agents), rng.usize(..STATES), rng.usize(..2));
        let (is_there, there) =
            (|state| state / weight(agent) % STATES == local, format!("@{}.s{local}", AGENTS[agent]));
        let (text, test): (_, &dyn Fn(usize) -> bool) = match rng.u8(..4) {
            0 => (format!("@bit = {bit}"), &|state| state % 2 == bit),
            1 => (format!("!{there} || @bit != x"), &|state| !is_there(state) || state % 2 != 0),
            2 => (format!("{there} && @bit = {bit}"), &|state| is_there(state) && state % 2 == bit),
            _ => (there, &is_there),
        };
        Pattern { text, matches: self.states().into_iter().filter(|&state| test(state)).collect() }
    }

    /// The states that `rules` lead to from `start` in any number of steps, without leaving `inside`.
    pub fn reached(&self, start: usize, inside: &States, rules: &States) -> States {
        let (mut reached, mut pending) = (States::new(), vec![start]);
        while let Some(state) = pending.pop() {
            if inside.contains(&state) && reached.insert(state) {
                pending.extend(
                    self.steps(state).into_iter().filter(|(rule, _)| rules.contains(rule)).map(|(_, to)| to),
                );
            }
        }
        reached
    }

    pub fn all_rules(&self) -> States {
        (0..self.rules.len()).collect()
    }

    pub fn is_possible(&self, pattern: &Pattern, state: usize) -> bool {
        self.steps(state).iter().any(|(rule, _)| pattern.matches.contains(rule))
    }

    /// Whether a run that goes round all of `states` and `taken` for ever is unfair to the assumption.
    pub fn is_unfair(&self, (pattern, is_strong): &(Pattern, bool), states: &States, taken: &States) -> bool {
        let possible = states.iter().filter(|&&state| self.is_possible(pattern, state)).count();
        pattern.matches.is_disjoint(taken) && possible >= if *is_strong { 1 } else { states.len() }
    }

    /// Whether there is a complete run from `start` that is fair, stays `inside`, and takes only `rules`.
    pub fn has_run(
        &self,
        start: usize,
        inside: &States,
        rules: &States,
        assumed: &[(Pattern, bool)],
    ) -> bool {
        let reached = self.reached(start, inside, rules);
        reached.iter().any(|&state| self.steps(state).is_empty()) || self.has_loop(&reached, rules, assumed)
    }

    /// Tries each strongly connected component. If one is unfair, so is each loop in it through a state to blame.
    fn has_loop(&self, inside: &States, rules: &States, assumed: &[(Pattern, bool)]) -> bool {
        let mut left = inside.clone();
        while let Some(&first) = left.first() {
            let mut component = self.reached(first, inside, rules);
            component.retain(|&state| self.reached(state, inside, rules).contains(&first));
            left = &left - &component;
            let steps = component.iter().flat_map(|&state| self.steps(state));
            let taken = States::from_iter(
                steps.filter(|(rule, to)| rules.contains(rule) && component.contains(to)).map(|it| it.0),
            );
            let Some((pattern, _)) = assumed.iter().find(|it| self.is_unfair(it, &component, &taken)) else {
                if taken.is_empty() { continue } else { return true }
            };
            component.retain(|&state| !self.is_possible(pattern, state));
            if self.has_loop(&component, rules, assumed) {
                return true;
            }
        }
        false
    }
}
