//! The words under a front end's picture: the formula with a part marked, and what the frame shows.

use super::ascii::spelled;
use super::highlight::refined;
use super::screen::{Look, Screen, printable};
use super::tables::stages;
use super::text::{Style, Text, text};
use super::{narration, steps};
use crate::diagnostic::{Diagnostic, Fault};
use crate::explain::Focus;
use crate::outcome::{Frame, Moment, Spot};
use crate::words::grouped;

/// Of a longer formula, this many tokens are shown on each side of where the focus starts.
const TOKENS_AROUND: usize = 300;
const CAPTION_COLUMNS: usize = 400;

pub fn formula(frame: &Frame, look: Look) -> Text {
    let Some(Focus { definition, span, is_nested, .. }) = &frame.focus else { return Text::default() };
    let tokens = spelled(&definition.source.text, definition.tokens().into_iter(), look.ascii);
    let middle = tokens.partition_point(|token| token.span.start < span.start);
    let shown = middle.saturating_sub(TOKENS_AROUND)..tokens.len().min(middle + TOKENS_AROUND);
    let ellipsis = |is_cut: bool| if is_cut { " ... " } else { "" };

    let head = definition.opening().filter(|_| *is_nested).map_or(String::new(), |opening| opening + " ");
    let [mut before, mut part, mut after] = [head + ellipsis(shown.start > 0), String::new(), String::new()];
    for token in &tokens[shown.clone()] {
        let space = if token.follows_space { " " } else { "" };
        if token.span.start < span.start || matches!(frame.moment, Moment::Verdict(_)) {
            before.extend([space, &token.text]);
        } else if token.span.end <= span.end {
            if part.is_empty() { &mut before } else { &mut part }.push_str(space);
            part += &token.text;
        } else {
            after.extend([space, &token.text]);
        }
    }
    after += ellipsis(shown.end < tokens.len());
    let [before, part, after] = [before, part, after].map(|text| printable(&text));
    let whole = Text::formula(before) + Text::styled(Style::Mark, part) + Text::formula(after);
    whole.pieces().iter().map(refined).collect()
}

pub fn caption(Frame { spots, moment, .. }: &Frame, look: Look) -> Text {
    let screen = Screen::new(look);
    let arrow = screen.symbol("→", "->");
    let spot = |Spot { state, step, .. }: &Spot| {
        if let Some(sentence) = step.as_ref().and_then(steps::sentence) {
            return sentence;
        }
        let step = step.as_ref().map(|step| text!("{} {} ", narration::label(&step.label), arrow));
        Text::from(step) + Text::state(&state.text)
    };
    let faint = |text: String| Text::styled(Style::Faint, text);
    let spots = Text::joined(spots.iter().map(spot), "  |  ");
    let caption = match *moment {
        Moment::Definition => Text::default(),
        Moment::Verdict(winner) => Text::verdict(winner),
        Moment::Play(ref bindings) => spots + "   " + narration::bindings(bindings),
        Moment::Run { steps: 0, .. } => faint("start  ".to_owned()) + spots,
        Moment::Run { steps, length, is_in_loop } => {
            let place = if is_in_loop { ", in the loop" } else { "" };
            faint(format!("step {} of {}{place}  ", grouped(steps), grouped(length))) + spots
        }
        Moment::Stage(ref stages, stage) => stages::caption(&screen, stages, stage),
        Moment::Ending(winner) => Text::styled(Style::Player(winner), format!("{winner} wins  ")) + spots,
    };
    screen.cut(screen.spelled(caption), CAPTION_COLUMNS).pieces().iter().map(refined).collect()
}

pub fn no_picture(error: &Diagnostic, look: Look) -> Text {
    let reason = match error.fault {
        Fault::Interrupted => "it would take too long; `draw` writes one however long it takes".to_owned(),
        _ => error.to_string(),
    };
    Screen::new(look).spelled(format!("No picture: {reason}.")).in_style(Style::Faint)
}
