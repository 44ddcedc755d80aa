//! A formula as the user wrote it, with one part underlined.

use super::ascii::{Spelled, spelled};
use super::narration::quoted;
use super::screen::{Screen, printable, width};
use super::text::{Style, Text, text};
use crate::explain::Focus;

const MOST_LINES: usize = 5;
const INDENT: &str = "  ";
/// A line may break after so many tokens without a space.
const LONGEST_RUN: usize = 16;

/// A line of the formula, and the columns of it that are underlined.
#[derive(Default)]
struct FormulaLine {
    text: String,
    marked: Option<(usize, usize)>,
}

fn tokens(screen: &Screen, focus: &Focus) -> Vec<Spelled> {
    let definition = &focus.definition;
    let mut tokens = spelled(&definition.source.text, definition.tokens().into_iter(), screen.look.ascii);
    tokens.iter_mut().for_each(|token| token.text = printable(&token.text));
    tokens
}

fn lines(screen: &Screen, focus: &Focus) -> Vec<FormulaLine> {
    let room = screen.look.width - 2 * INDENT.len();
    let head = focus.definition.opening().filter(|_| focus.is_nested);
    let head = head.map(|head| screen.clipped(&printable(&head), room)).unwrap_or_default();
    let (mut lines, mut column) = (Vec::new(), width(&head));
    let mut line = FormulaLine { text: head, marked: None };
    let mut tokens = tokens(screen, focus);
    tokens.iter_mut().take(1).for_each(|first| first.follows_space = true);
    for run in tokens.chunk_by(|_, next| !next.follows_space).flat_map(|word| word.chunks(LONGEST_RUN)) {
        let length: usize =
            run.iter().map(|token| usize::from(token.follows_space) + width(&token.text)).sum();
        if column > 0 && column + length > room {
            lines.push(std::mem::take(&mut line));
            column = 0;
        }
        for token in run {
            let space = if token.follows_space && column > 0 { " " } else { "" };
            let (text, start) = (screen.clipped(&token.text, room), column + space.len());
            column = start + width(&text);
            line.text.extend([space, &text]);
            if focus.span.start <= token.span.start && token.span.end <= focus.span.end {
                line.marked = Some((line.marked.map_or(start, |(start, _)| start), column));
            }
        }
    }
    lines.push(line);
    lines
}

/// Shows the formula, or the lines of a long one where the focus starts, with `caption` after the underline.
pub fn show(screen: &mut Screen, focus: &Focus, caption: impl Into<Text>) {
    let lines = lines(screen, focus);
    let first_marked = lines.iter().position(|line| line.marked.is_some()).unwrap_or(0);
    let start = first_marked.saturating_sub(1).min(lines.len().saturating_sub(MOST_LINES));
    let shown = &lines[start..lines.len().min(start + MOST_LINES)];
    let last_marked = shown.iter().rposition(|line| line.marked.is_some());
    let ellipsis = Text::styled(Style::Faint, format!("{INDENT}{}", screen.symbol("…", "...")));
    let mut caption = Some(screen.spelled(caption)).filter(|caption| !caption.is_empty());
    if start > 0 {
        screen.line(&ellipsis);
    }
    for (index, line) in shown.iter().enumerate() {
        screen.line(Text::from(INDENT) + Text::formula(&line.text));
        let Some((from, to)) = line.marked else { continue };
        let fits = |caption: &mut Text| {
            last_marked == Some(index) && INDENT.len() + to + 1 + caption.width() <= screen.look.width
        };
        let beside = caption.take_if(fits).map(|caption| Text::from(" ") + caption);
        let underline = Text::styled(Style::Mark, "^".repeat(to - from));
        screen.line(Text::from(" ".repeat(INDENT.len() + from)) + underline + beside);
    }
    if start + shown.len() < lines.len() {
        screen.line(ellipsis);
    }
    if let Some(caption) = caption {
        // Under the underline if there is room, and else as near to it as there is.
        let from = last_marked.and_then(|index| shown[index].marked).map_or(0, |(from, _)| from);
        let margin =
            (INDENT.len() + from).min(screen.look.width.saturating_sub(caption.width())).max(INDENT.len());
        screen.paragraph(&" ".repeat(margin), caption);
    }
    if !focus.passed.is_empty() {
        let passed = focus.passed.iter().map(|(parameter, text)| text!("{} is {}", parameter, quoted(text)));
        screen.aside(INDENT, text!("where {}", Text::listed(passed, "and")));
    }
}
