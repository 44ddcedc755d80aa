//! What `why` says of a run of agents is so.

use std::collections::BTreeSet;

use fastrand::Rng;
use fhml::Session;
use serde_json::Value;

use super::random::{AgentRule, Concrete, HIDDEN, Party, RandomSystem, is_binder};
use crate::oracle::{Tally, one_of, seeds};
use crate::support::json_in;

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no text"))
}

fn party<'a>(system: &'a RandomSystem, agent: &Value, rule: &Value) -> Party<'a> {
    let agent: usize = text(agent)[1..].parse().unwrap();
    (
        agent,
        system.agents[agent].iter().find(|it| it.text() == rule["text"]).expect("the rule is that agent's"),
    )
}

/// Takes the steps of `why` by the agents and rules that it names. Gives the last state, and the labels with no step
/// hidden.
fn replay(system: &RandomSystem, why: &Value) -> (Concrete, Vec<(&'static str, Vec<String>)>) {
    let (mut at, mut trace) = (Concrete::first(system), Vec::<(_, Vec<String>)>::new());
    let mut shown = at.members();
    for row in list(&why["rows"]).filter(|row| row["step"].is_object()) {
        let movers = list(&row["step"]["agents"]).zip(list(&row["rules"]));
        let parties = Vec::from_iter(movers.map(|(agent, rule)| party(system, agent, rule)));
        let is_same = |others: &Vec<Party<'_>>| {
            others
                .iter()
                .map(|(agent, rule)| (agent, rule.text()))
                .eq(parties.iter().map(|(it, rule)| (it, rule.text())))
        };
        assert!(system.parties(&at.states).iter().any(is_same), "{row}");
        let mut message =
            text(&row["step"]["message"]).split(['(', ')', ',', ' ']).filter(|it| !it.is_empty());
        assert_eq!(message.next(), Some(parties[0].1.tag));
        let label = Vec::from_iter(message.map(str::to_owned));
        for (agent, rule) in parties.iter().filter(|_| row["step"]["label"] != "tau") {
            for (term, public) in rule.label.iter().zip(&label).filter(|(term, _)| !is_binder(term)) {
                let private = at.value(*agent, term, &label);
                let names = at.names.iter_mut().chain(trace.iter_mut().flat_map(|(_, names)| names));
                names
                    .filter(|name| **name == private && !name.starts_with('\''))
                    .for_each(|it| it.clone_from(public));
            }
        }
        assert!(!at.is_guess(&parties, &label), "{row}");
        at = at.after(&parties, &label).unwrap_or_else(|| panic!("these rules do not give {row}"));
        trace.push((parties[0].1.tag, label));
        for change in list(&row["changes"]) {
            shown.iter_mut().find(|(name, _)| *name == change["of"]).unwrap().1 =
                text(&change["to"]).to_owned();
        }
        assert_eq!(shown, at.members(), "{row}");
    }
    (at, trace)
}

/// Gives `test` random systems, each in a session, with or without hidden steps and reductions.
fn each_system(stream: u64, count: u64, mut test: impl FnMut(&RandomSystem, &mut Session, &str, &mut Rng)) {
    for seed in seeds(stream, count) {
        let (rng, mut session) = (&mut Rng::with_seed(seed), Session::new());
        let system = RandomSystem::new(rng);
        let script = system.text("m", 0..system.agents.len());
        println!("// seed {seed}\n{script}");
        let is_reduced = seed % 3 > 0 || system.agents.len() > 2;
        json_in(&mut session, &format!("set reductions {}\n{script}", if is_reduced { "on" } else { "off" }));
        let subject =
            if seed % 2 == 0 { format!("m hiding {{{}}}", HIDDEN.join(", ")) } else { "m".to_owned() };
        test(&system, &mut session, &subject, rng);
    }
}

#[test]
fn the_agents_and_rules_named_give_each_step_and_a_run_with_hidden_steps_is_a_run() {
    let (mut has_run, mut has_private) = (Tally::default(), Tally::default());
    each_system(240, 150, |system, session, subject, rng| {
        let path = [(); 4].map(|()| one_of(rng, &["_", "_", "!b", "!a", "by p1", "by p0"])).join(" . ");
        let why = json_in(session, &format!("why {subject} |= [{path}] false"));
        has_run.count(why["verdict"] == "fails");
        if why["verdict"] == "fails" {
            let (_, trace) = replay(system, &why);
            assert_eq!(trace.len(), 4);
            let steps = trace.iter().map(|(tag, names)| format!("{tag}({})", names.join(", ")));
            let steps = Vec::from_iter(steps).join(" . ").replace("private", "'private");
            assert_eq!(
                json_in(session, &format!("check m |= <{steps}> true"))["verdict"],
                "holds",
                "{steps}"
            );
            has_private.count(list(&why["private_names"]).count() > 0);
            let last = text(&list(&why["rows"]).last().unwrap()["state"]).to_owned();
            assert_eq!(json_in(session, &format!("simulate {subject} at {last}"))["game"]["state"], last);
        }
    });
    has_run.assert_percent("has such a run", 30..=90);
    has_private.assert_percent("has a private name", 5..=50);
}

/// The other agents that can come to a rule that `helps`.
fn helpers(
    system: &RandomSystem,
    at: &Concrete,
    agent: usize,
    helps: impl Fn(&AgentRule) -> bool,
) -> Vec<String> {
    let can_help = |&other: &usize| {
        let (rules, mut reached) = (&system.agents[other], BTreeSet::from([at.states[other]]));
        for rule in rules.iter().cycle().take(3 * rules.len()) {
            reached.extend(reached.contains(&rule.source).then_some(rule.target));
        }
        other != agent && rules.iter().any(|rule| reached.contains(&rule.source) && helps(rule))
    };
    (0..at.states.len()).filter(can_help).map(|other| format!("p{other}")).collect()
}

#[test]
fn what_an_agent_is_said_to_wait_for_is_so() {
    let (mut is_stuck, mut is_by_guard) = (Tally::default(), Tally::default());
    each_system(241, 150, |system, session, subject, _| {
        let why = json_in(session, &format!("why {subject} |= [_*] <_> true"));
        is_stuck.count(why["verdict"] == "fails");
        if why["verdict"] == "holds" {
            return;
        }
        let (at, _) = replay(system, &why);
        for parties in system.parties(&at.states) {
            assert!(at.labels(&parties).iter().all(|label| at.is_guess(&parties, label)), "{why}");
        }
        let mut listed = BTreeSet::new();
        for wait in list(&why["stuck"]).flat_map(|stuck| list(&stuck["waits"])) {
            let (agent, rule) = party(system, &wait["agent"], &wait["rule"]);
            listed.insert((agent, rule.text()));
            let by_guard = rule.end.is_empty() || at.labels(&[(agent, rule)]).is_empty();
            is_by_guard.count(by_guard);
            assert_eq!(text(&wait["text"]).contains("needs"), by_guard, "{wait}");
            let clashes = |(own, other): (&&str, &&str)| {
                let is_given = !is_binder(own) && !own.starts_with('x');
                is_given && other.starts_with('\'') && at.value(agent, own, &[]) != *other
            };
            let can_agree = |other: &AgentRule| !rule.label.iter().zip(&other.label).any(clashes);
            let awaited = helpers(system, &at, agent, |other| match (other.update, rule.guard) {
                _ if !by_guard => other.tag == rule.tag && other.end != rule.end && can_agree(other),
                (Some((variable, _)), Some((left, _, right))) => [left, right].contains(&variable),
                _ => false,
            });
            assert_eq!(Vec::from_iter(list(&wait["awaited"]).map(text)), awaited, "{wait}");
        }
        let waiting = system.rules_at(&at.states).into_iter().map(|(agent, rule)| (agent, rule.text()));
        assert_eq!(listed, BTreeSet::from_iter(waiting), "{why}");
    });
    is_stuck.assert_percent("gets stuck", 30..=90);
    is_by_guard.assert_percent("waits at a guard", 5..=60);
}
