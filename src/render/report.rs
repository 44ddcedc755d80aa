//! The screen for each kind of outcome.

use super::screen::{Look, Screen};
use super::text::{Style, Text, text};
use super::{
    answers, definitions, example, exercises, help, hint, play, proof, remarks, repairs, replay, stats,
    tables, tutorial, why,
};
use crate::limits::Limits;
use crate::outcome::{Outcome, Report, Verdict};
use crate::player::Player;
use crate::syntax::Keyword;

/// A report without its warnings, which go to another stream.
pub fn report(report: &Report, look: Look) -> Screen {
    let mut screen = Screen::new(look);
    match &report.outcome {
        Outcome::Defined(entries) if look.is_interactive || report.keyword == Keyword::Load => {
            definitions::list(&mut screen, entries)
        }
        Outcome::Listed(entries) if entries.is_empty() => {
            screen.prose("Nothing is defined yet. `help` shows how to begin.")
        }
        Outcome::Listed(entries) => definitions::list(&mut screen, entries),
        Outcome::Forgotten(entries) if look.is_interactive => screen.prose(text!(
            "Forgot {}.",
            Text::listed(entries.iter().map(|entry| Text::code(entry.name())), "and")
        )),
        Outcome::Edit(_) if look.is_interactive => {}
        Outcome::Shown(script) | Outcome::Edit(script) => {
            script.lines().for_each(|line| screen.line([(Style::Code, line)]))
        }
        Outcome::Checked(Verdict { winner, title, .. }) if report.is_unannounced => {
            screen.table("", [vec![Text::verdict(*winner), Text::formula(title)]])
        }
        Outcome::Checked(checked) => verdict(&mut screen, checked),
        Outcome::Compared(compared) => super::comparing::show(&mut screen, compared),
        Outcome::Minimised(made) => super::comparing::minimised::show(&mut screen, made),
        Outcome::Stats(stats) => stats::show(&mut screen, stats),
        Outcome::Explained(explained) => why::show(&mut screen, explained),
        Outcome::Repairs(found) => repairs::show(&mut screen, found),
        Outcome::Repaired(made) => repairs::show_made(&mut screen, made),
        Outcome::Proof(view) => proof::show(&mut screen, view),
        Outcome::Strategy(strategy) => tables::strategy::show(&mut screen, strategy),
        Outcome::Stages(stages) => tables::stages::show(&mut screen, stages),
        Outcome::States(states) => tables::states::show(&mut screen, states),
        Outcome::Played(view) => {
            play::show(&mut screen, view);
            // A lesson that goes on has left the play.
            if report.response.is_none() && report.mark.is_none() {
                play::ways_on(&mut screen, view);
            }
        }
        Outcome::Hint(given) => hint::show(&mut screen, given),
        Outcome::Log(log) => play::log(&mut screen, log),
        Outcome::Remark(remark) => screen.prose(remarks::remark(*remark)),
        Outcome::Wrote { file, written } => remarks::wrote(&mut screen, file, written),
        Outcome::ExerciseDefined(standing) if look.is_interactive => {
            exercises::list(&mut screen, std::slice::from_ref(standing))
        }
        Outcome::Page(page) => tutorial::page(&mut screen, page),
        Outcome::Lessons(chapters) => tutorial::contents(&mut screen, chapters),
        Outcome::Exercises(standings) => exercises::list(&mut screen, standings),
        Outcome::Posed(standing) => exercises::pose(&mut screen, standing),
        Outcome::ExerciseHint(hint) => screen.paragraph("Hint: ", hint),
        Outcome::Answered(answered) => answers::show(&mut screen, answered),
        Outcome::Example(found) => example::show(&mut screen, found),
        Outcome::HandedOut(handout) => exercises::handed_out(&mut screen, handout),
        Outcome::Submitted(submission) => exercises::submitted(&mut screen, submission),
        Outcome::Settings(values, limits) => settings(&mut screen, values, limits),
        Outcome::Cue(cue) => replay::cue(&mut screen, cue),
        Outcome::SteppedBack => replay::stepped_back(&mut screen),
        Outcome::Continued(restored) => replay::continued(&mut screen, restored),
        Outcome::Replayed(replayed) => replay::replayed(&mut screen, replayed),
        Outcome::Resumed(resumed) => replay::resumed(&mut screen, resumed),
        Outcome::Help(topic) => help::show(&mut screen, topic.as_ref()),
        Outcome::Defined(_)
        | Outcome::ExerciseDefined(_)
        | Outcome::Ran(_)
        | Outcome::Forgotten(_)
        | Outcome::Paused
        | Outcome::Quit => {}
    }
    if report.points_to_repair {
        screen.prose(repairs::pointer());
    }
    if look.timing && !screen.is_empty() && !report.is_cue() {
        screen.line([(Style::Faint, stats::milliseconds(report.elapsed))]);
    }
    report.mark.iter().for_each(|mark| answers::show(&mut screen, mark));
    report.response.iter().for_each(|page| tutorial::response(&mut screen, page));
    screen
}

fn settings(screen: &mut Screen, values: &[(&str, String)], limits: &Limits) {
    let row = |(name, value): &(&str, String)| {
        let note = match *name {
            "max-positions" if limits.max_positions == Limits::default().max_positions => Some("(default)"),
            "max-process-states" if limits.bounds_finite_processes => Some("(bounds every process)"),
            "max-process-states" => Some("(default: spares a process known to be finite)"),
            _ => None,
        };
        let cells = [(Style::Plain, (*name).to_owned()), (Style::Strong, value.clone())];
        Vec::from_iter(cells.into_iter().chain(note.map(|note| (Style::Faint, note.to_owned()))))
    };
    screen.table("", values.iter().map(row));
}

fn verdict(screen: &mut Screen, checked: &Verdict) {
    let Verdict { title, winner, asserted, .. } = checked;
    let word = (Style::Player(*winner), winner.verdict().to_owned());
    // A comparison's title leaves out the `!` of `assert a !~ b`.
    let typed = asserted.as_ref().filter(|(holds, _)| checked.is_comparison && !holds);
    let typed = typed.and_then(|(_, place)| place.text().strip_prefix("assert")).map(str::trim_start);
    let title = (Style::Code, screen.formula(typed.unwrap_or(title)));
    match asserted {
        Some((_, place)) if checked.is_failed_assertion() => {
            let subject = if checked.is_comparison { "comparison" } else { "formula" };
            let heading = format!("assertion failed at {}:{}", place.source.name, place.line());
            screen.line([(Style::Error, heading), (Style::Plain, format!(": the {subject} ")), word]);
            screen.table("  ", [vec![title]]);
        }
        Some(_) => screen.table("", [vec![(Style::Faint, "ok".to_owned()), title]]),
        None if screen.look.is_interactive => {
            let side = if *winner == Player::Defender { "attack" } else { "defend" };
            let play =
                checked.has_game.then(|| text!("; {} lets you try to {} it", Text::command("play"), side));
            screen.line([
                word.into(),
                text!("   {} explains it{}", Text::command("why"), play).in_style(Style::Faint),
            ]);
        }
        None => screen.line([word]),
    }
}
