//! The screen for `proof`.

use super::screen::{Branch, Screen, width};
use super::text::{Style, Text, text};
use crate::explain::{Closure, ProofLine, ProofView};
use crate::words::count;

/// Deeper splits than this lose their outer rails, to leave room for the claims.
const MOST_RAILS: usize = 8;

pub fn show(screen: &mut Screen, proof: &ProofView) {
    let (winner, loser) = (proof.winner, proof.winner.opponent());
    screen.prose(&format!("{winner}'s proof. Each claim follows from those below it: one for {winner}'s choice, one for each of {loser}'s."));
    if let (Some(repeat), Some(first)) = (proof.repeated_by, proof.lines.first()) {
        screen.prose(&format!("Claim {repeat} is claim {} again, up to renaming.", first.number));
    }
    if !proof.bindings.is_empty() {
        screen.prose(&format!("Here {}.", proof.bindings));
    }
    screen.gap();
    let digits = proof.lines.iter().map(|line| line.number.to_string().len()).max().unwrap_or(1);
    for line in &proof.lines {
        screen.branch(Branch { number: line.number, parent: line.parent }, |screen| {
            claim(screen, line, digits)
        });
    }
    if let Some(folded) =
        proof.lines.iter().find(|line| matches!(line.closure, Closure::Folded | Closure::LaterCases(_)))
    {
        screen.gap();
        screen.paragraph(
            "",
            Style::Faint,
            text!(
                "[+] marks a folded branch: {} opens the first.",
                Text::command(&format!("proof at {}", folded.number))
            ),
        );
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

fn claim(screen: &mut Screen, line: &ProofLine, digits: usize) {
    let mut lead = format!("{:>digits$}  {}", line.number, rails(screen, line, true));
    let later_lead = format!("{:digits$}  {}", "", rails(screen, line, false));
    let room = screen.look.width.saturating_sub(width(&lead));
    let (beside, below) = match &line.closure {
        Closure::Below => (String::new(), None),
        Closure::Folded => ("  [+]".to_owned(), None),
        Closure::LaterCases(cases) => {
            return screen
                .line([(Style::Faint, lead), (Style::Faint, format!("[+] {}", count(*cases, "more case")))]);
        }
        Closure::End(reason) if reason.starts_with("the play reaches") => (String::new(), None),
        Closure::End(reason) => (String::new(), Some(reason.clone())),
        Closure::Repeat(first, None) => (format!("  as {first}"), None),
        Closure::Repeat(first, Some(reason)) => (String::new(), Some(format!("back to {first}: {reason}"))),
    };
    let mut via =
        if line.is_step { format!("{} {} ", line.via, screen.symbol("→", "->")) } else { line.via.clone() };
    if !line.is_step && !via.is_empty() || !line.note.is_empty() || width(&via) > room / 3 {
        let heading =
            if line.note.is_empty() { via.clone() } else { format!("{} ({})", line.via, line.note) };
        screen.line([
            (Style::Faint, std::mem::replace(&mut lead, later_lead.clone())),
            (Style::Plain, screen.clipped(&heading, room)),
        ]);
        via = if line.is_step && !line.note.is_empty() {
            format!("{} ", screen.symbol("→", "->"))
        } else {
            String::new()
        };
    }
    let sign = if line.claim.holds { screen.symbol("⊨", "|=") } else { screen.symbol("⊭", "|/=") };
    let text = format!(
        "{via}{} {sign} {}",
        screen.clipped(&line.claim.state, room / 2),
        screen.formula(&line.claim.formula)
    );
    let text = screen.clipped(&text, room.saturating_sub(beside.len()));
    match below {
        Some(reason) if width(&text) + 3 + width(&reason) <= room => {
            screen.line([(Style::Faint, lead), (Style::Code, text), (Style::Mark, format!("   {reason}"))])
        }
        _ => {
            screen.line([(Style::Faint, lead), (Style::Code, text), (Style::Mark, beside)]);
            for row in below.iter().flat_map(|reason| super::screen::wrapped(reason, room.saturating_sub(2)))
            {
                screen.line([(Style::Faint, later_lead.clone()), (Style::Mark, format!("  {row}"))]);
            }
        }
    }
}
