//! `proof`, as text and as JSON.

use serde_json::{Value, json};

use super::run::agents;
use super::screen::{Branch, Screen, width};
use super::text::{Style, Text, text};
use super::{ending, narration, pointers, steps};
use crate::explain::{Act, Cause, DeadEnd, ProofLine, ProofView, Support};
use crate::words::count;

/// Deeper splits than this lose their outer rails, to leave room for the claims.
const MOST_RAILS: usize = 8;

pub fn show(screen: &mut Screen, proof: &ProofView) {
    let (winner, loser) = (proof.winner, proof.winner.opponent());
    screen.prose(text!(
        "{}'s proof. Each claim follows from those below it: one for {}'s choice, one for each of {}'s.",
        winner,
        winner,
        loser
    ));
    if let (Some(repeat), Some(first)) = (proof.repeated_by, proof.lines.first()) {
        screen.prose(text!("Claim {} is claim {} again, up to renaming.", repeat, first.number));
    }
    if !proof.bindings.is_empty() {
        screen.prose(text!("Here {}.", narration::bindings(&proof.bindings)));
    }
    screen.gap();
    if let Some(lineup) = &proof.lineup {
        agents::members(screen, "At first  ", lineup);
        agents::restrictions(lineup).into_iter().for_each(|it| screen.aside("", it));
        screen.gap();
    }
    let digits = proof.lines.iter().map(|line| line.number.to_string().len()).max().unwrap_or(1);
    for line in &proof.lines {
        screen.branch(Branch { number: line.number, parent: line.parent }, |screen| {
            claim(screen, line, digits, proof.lineup.is_some())
        });
    }
    if let Some(folded) = proof.lines.iter().find(|line| is_folded(line)) {
        screen.gap();
        let legend = text!("[+] marks a folded branch: {} opens the first.", Text::command(&opening(folded)));
        screen.aside("", legend);
    }
}

fn is_folded(line: &ProofLine) -> bool {
    matches!(line.closure, Support::Folded | Support::LaterCases(_))
}

/// The statement that opens a folded line.
fn opening(line: &ProofLine) -> String {
    format!("proof at {}", line.number)
}

/// The move that leads to a claim, and the note on it. A part of a junction shows in the claim itself.
fn via(line: &ProofLine) -> (Text, Text) {
    let shown = line.via.as_ref().filter(|act| !matches!(act, Act::Part { .. }));
    shown.map(|act| (narration::edge_label(act), narration::note(act))).unwrap_or_default()
}

/// Why a claim needs nothing below it, where the claim itself does not show that.
fn reason(line: &ProofLine) -> Option<Text> {
    match &line.closure {
        Support::End(DeadEnd { cause: Cause::Literal, .. }) => None,
        Support::End(dead_end) => Some(ending::dead_end(dead_end)),
        Support::Repeat(first, Some(fixpoint)) => {
            Some(text!("back to {}: {}", *first, ending::endless_in_brief(fixpoint)))
        }
        _ => None,
    }
}

fn rails(screen: &Screen, line: &ProofLine, is_first_row: bool) -> String {
    let last = line.rails.len().saturating_sub(1);
    let rail = |(index, &continues): (usize, &bool)| match (
        is_first_row && line.starts_case && index == last,
        continues,
    ) {
        (true, true) => screen.symbol("├ ", "+ "),
        (true, false) => screen.symbol("└ ", "\\ "),
        (false, true) => screen.symbol("│ ", "| "),
        (false, false) => "  ",
    };
    line.rails.iter().enumerate().skip(line.rails.len().saturating_sub(MOST_RAILS)).map(rail).collect()
}

/// If the model `has_agents`, a step says what it changes, and the claim does not repeat the state.
fn claim(screen: &mut Screen, line: &ProofLine, digits: usize, has_agents: bool) {
    let lead = format!("{:>digits$}  {}", line.number, rails(screen, line, true));
    let room = screen.look.width.saturating_sub(width(&lead));
    let mut lead = Text::styled(Style::Faint, lead);
    let later_lead = Text::styled(Style::Faint, format!("{:digits$}  {}", "", rails(screen, line, false)));
    let fold = Text::styled(Style::Mark, "[+]").running(&opening(line));
    let beside = match line.closure {
        Support::LaterCases(cases) => {
            return screen
                .line(lead + text!("{} {}", fold, count(cases, "more case")).in_style(Style::Faint));
        }
        Support::Folded => text!("  {}", fold),
        Support::Repeat(first, None) => text!("  as {}", first).in_style(Style::Mark),
        _ => Text::default(),
    };
    let ((label, note), is_step) = (via(line), matches!(line.via, Some(Act::Step(_))));
    let arrow = Text::code(screen.symbol("→ ", "-> "));
    let mut step = if is_step { label.clone() + Text::code(" ") + &arrow } else { Text::default() };
    let sentence = if let Some(Act::Step(taken)) = &line.via { steps::sentence(taken) } else { None };
    if let Some(sentence) = sentence {
        step = Text::default();
        for row in screen.spelled(narration::with_note(sentence, note)).wrapped(room) {
            screen.line(std::mem::replace(&mut lead, later_lead.clone()) + row);
        }
    } else if !note.is_empty() || step.width() > room / 3 {
        let heading = match note.is_empty() {
            true => std::mem::take(&mut step),
            false => {
                step = is_step.then_some(arrow).into();
                narration::with_note(label, note)
            }
        };
        screen.line(std::mem::replace(&mut lead, later_lead.clone()) + screen.cut(heading, room));
    }
    let sign =
        if line.claim.holds { screen.symbol(" ⊨ ", " |= ") } else { screen.symbol(" ⊭ ", " |/= ") };
    let state = match has_agents {
        true => Text::code(sign.trim_start()),
        false => screen.cut(Text::state(&line.claim.state), room / 2) + Text::code(sign),
    };
    let claim = step + state + screen.spelled(Text::formula(&line.claim.formula));
    let claim = screen.cut(claim, room.saturating_sub(beside.width()));
    match reason(line).map(|reason| reason.in_style(Style::Mark)) {
        Some(reason) if claim.width() + 3 + reason.width() <= room => {
            screen.line(lead + claim + "   " + reason)
        }
        reason => {
            screen.line(lead + claim + beside);
            for row in reason.iter().flat_map(|reason| reason.wrapped(room.saturating_sub(2))) {
                screen.line(text!("{}  {}", &later_lead, row));
            }
        }
    }
}

pub fn json(proof: &ProofView) -> Value {
    let claim = |line: &ProofLine| {
        let (label, note) = via(line);
        let step = if let Some(Act::Step(step)) = &line.via { Some(step) } else { None };
        json!({
            "number": line.number,
            "parent": line.parent,
            "via": label.to_string(),
            "state": line.claim.state,
            "holds": line.claim.holds,
            "formula": line.claim.formula,
            "folded": is_folded(line),
            "same_as": if let Support::Repeat(first, _) = line.closure { Some(first) } else { None },
            "location": line.location.0,
            "focus": pointers::focus(&line.focus),
            "statement": is_folded(line).then(|| opening(line)),
            "step": step.map(pointers::step),
            "changes": step.map(|step| steps::changes_json(&step.changes)),
            "note": note.to_string(),
            "reason": reason(line).map(Value::from),
            "more_cases": if let Support::LaterCases(cases) = line.closure { Some(cases) } else { None },
        })
    };
    json!({
        "verdict": proof.winner.verdict(),
        "claims": Value::from_iter(proof.lines.iter().map(claim)),
        "variables": pointers::variables(&proof.bindings),
        "repeated_by": proof.repeated_by,
    })
}
