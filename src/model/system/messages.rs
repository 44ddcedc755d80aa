//! Pairs each sender's rule with the receivers' rules that it can meet, and finds the mistakes in that.

use std::rc::Rc;

use indexmap::IndexMap;

use super::agents::Agents;
use super::moves::AgentRule;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::syntax::{End, Rule, label};
use crate::words::{count, nearest};

/// The rules at one end of each tag.
type Ends<'a> = IndexMap<(&'a str, End), Vec<AgentRule>>;

/// The movers of each move: one rule that is no message, or a sender's and a receiver's.
pub fn movers(agents: &mut Agents, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Vec<AgentRule>>> {
    let automata = Vec::from_iter(agents.all.iter().map(|agent| Rc::clone(&agent.automaton)));
    let rules = automata.iter().enumerate().flat_map(|(agent, automaton)| {
        automaton.rules.iter().enumerate().map(move |(rule, it)| (AgentRule { agent, rule }, &it.written))
    });
    let mut ends = Ends::new();
    for (mover, rule) in rules.clone() {
        rule.end.into_iter().for_each(|end| ends.entry((rule.tag_text(), end)).or_default().push(mover));
    }
    let (mut found, mut warned) = (Vec::new(), foldhash::HashSet::<Span>::default());
    for (mover, rule) in rules {
        let Some(end) = rule.end else {
            found.push(vec![mover]);
            continue;
        };
        let others = ends.get(&(rule.tag_text(), end.other())).map_or(&[][..], Vec::as_slice);
        agents.spend(others.len(), rule.span)?;
        let others = others.iter().copied().filter(|other| other.agent != mover.agent);
        let (partners, misfits): (Vec<_>, Vec<_>) =
            others.partition(|other| other.rule(agents).written.arguments.len() == rule.arguments.len());
        match (partners.is_empty(), misfits.first()) {
            (true, Some(&other)) => return Err(different_arities(agents, rule, other)),
            (true, None) if warned.insert(rule.span) => warnings.push(alone(rule, end, &ends)),
            _ => {}
        }
        for receiver in partners.into_iter().filter(|_| end == End::Sender) {
            agents.spend(
                rule.span.range().len() + receiver.rule(agents).written.span.range().len(),
                rule.span,
            )?;
            check_updates(agents, mover, receiver)?;
            found.push(vec![mover, receiver]);
        }
    }
    Ok(found)
}

fn tag_span(rule: &Rule) -> Span {
    rule.tag.as_ref().map_or(rule.span, |tag| tag.span)
}

fn different_arities(agents: &Agents, rule: &Rule, other: AgentRule) -> Diagnostic {
    let (agent, theirs) = (&agents.all[other.agent].name, &other.rule(agents).written);
    let verb = if theirs.end == Some(End::Sender) { "sends" } else { "receives" };
    Diagnostic::new(format!(
        "`{}` has {} here, but `{agent}` {verb} it with {}",
        label(rule.tag_text()),
        count(rule.arguments.len(), "name"),
        theirs.arguments.len()
    ))
    .at(tag_span(rule))
    .help(format!("both ends of a message have the same number of names; the other is `{}`", theirs.action()))
}

fn alone(rule: &Rule, end: End, ends: &Ends<'_>) -> Diagnostic {
    let (tag, verb) = (label(rule.tag_text()), if end == End::Sender { "receives" } else { "sends" });
    let others = ends.keys().filter(|(other, its_end)| *its_end != end && *other != rule.tag_text());
    let unmatched = others.map(|(other, _)| *other).filter(|&other| !ends.contains_key(&(other, end)));
    let help = match nearest(rule.tag_text(), unmatched) {
        Some(near) => format!("did you mean `{}`?", label(near)),
        None => format!(
            "give another agent a rule with `{tag}{}`, or leave out the `{end}` to move alone",
            end.other()
        ),
    };
    Diagnostic::new(format!("no other agent {verb} `{tag}`, so this rule is never taken"))
        .at(tag_span(rule))
        .help(help)
}

fn check_updates(agents: &Agents, sender: AgentRule, receiver: AgentRule) -> Result<()> {
    let [sent, received] = [sender, receiver].map(|mover| &mover.rule(agents).written);
    let assigned = foldhash::HashSet::from_iter(sent.updates.iter().map(|update| &update.variable));
    let Some(both) = received.updates.iter().find(|update| assigned.contains(&update.variable)) else {
        return Ok(());
    };
    let [sender, receiver] = [sender, receiver].map(|mover| &agents.all[mover.agent].name);
    Err(Diagnostic::new(format!(
        "`{sender}` and `{receiver}` would both assign `{}` in the one step `{}`",
        both.variable.text,
        label(sent.tag_text())
    ))
    .at(both.variable.span)
    .help("the two ends of a message move at once, so only one of them may assign a variable"))
}
