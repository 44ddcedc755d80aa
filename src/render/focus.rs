//! A formula as the user wrote it, with one part underlined.

use super::screen::{printable, width};
use super::{Screen, Style};
use crate::explain::Focus;
use crate::syntax::lexer::{Lexer, is_word_character};

const MOST_LINES: usize = 5;
const INDENT: &str = "  ";

/// A line of the formula, and the columns of it that are underlined.
#[derive(Default)]
struct Line {
    text: String,
    marked: Option<(usize, usize)>,
}

/// The formula's tokens in runs without a space, each token with whether it is in focus.
fn words(screen: &Screen, focus: &Focus) -> Vec<Vec<(String, bool)>> {
    let definition = &focus.definition;
    let (source, body) = (&definition.source, definition.body.span);
    let head = definition
        .head()
        .filter(|_| focus.is_nested)
        .map(|head| vec![(printable(&format!("{head} =")), false)]);
    let (mut words, mut end): (Vec<Vec<(String, bool)>>, _) = (head.into_iter().collect(), None);
    for (token, span) in Lexer::starting_at(&source.text[..body.end as usize], body.start as usize) {
        if token.is_layout() {
            continue;
        }
        let piece = (
            printable(&screen.formula(source.slice(span))),
            focus.span.start <= span.start && span.end <= focus.span.end,
        );
        // `μX` needs no space, but `mu X` does.
        let merges = |(last, _): &(String, bool)| {
            screen.look.ascii && last.ends_with(is_word_character) && piece.0.starts_with(is_word_character)
        };
        match words.last_mut() {
            Some(word) if end == Some(span.start) && word.len() < 16 && !word.last().is_some_and(merges) => {
                word.push(piece)
            }
            _ => words.push(vec![piece]),
        }
        end = Some(span.end);
    }
    words
}

fn lines(screen: &Screen, focus: &Focus) -> Vec<Line> {
    let room = screen.look.width - 2 * INDENT.len();
    let (mut lines, mut line, mut column) = (Vec::new(), Line::default(), 0);
    for word in words(screen, focus) {
        if column > 0 && column + 1 + word.iter().map(|(text, _)| width(text)).sum::<usize>() > room {
            lines.push(std::mem::take(&mut line));
            column = 0;
        }
        for (index, (text, is_marked)) in word.into_iter().enumerate() {
            let (space, text) =
                (if index == 0 && column > 0 { " " } else { "" }, screen.clipped(&text, room));
            let start = column + space.len();
            column = start + width(&text);
            line.text.extend([space, &text]);
            if is_marked {
                line.marked = Some((line.marked.map_or(start, |(start, _)| start), column));
            }
        }
    }
    lines.push(line);
    lines
}

/// Shows the formula, or the lines of a long one where the focus starts, with `caption` after the underline.
pub fn show(screen: &mut Screen, focus: &Focus, caption: &str) {
    let lines = lines(screen, focus);
    let first_marked = lines.iter().position(|line| line.marked.is_some()).unwrap_or(0);
    let start = first_marked.saturating_sub(1).min(lines.len().saturating_sub(MOST_LINES));
    let shown = &lines[start..lines.len().min(start + MOST_LINES)];
    let last_marked = shown.iter().rposition(|line| line.marked.is_some());
    let ellipsis = [(Style::Faint, format!("{INDENT}{}", screen.symbol("…", "...")))];
    let mut caption = Some(caption).filter(|caption| !caption.is_empty());
    if start > 0 {
        screen.line(ellipsis.clone());
    }
    for (index, line) in shown.iter().enumerate() {
        screen.line([(Style::Code, format!("{INDENT}{}", line.text))]);
        let Some((from, to)) = line.marked else { continue };
        let fits = |caption: &mut &str| {
            last_marked == Some(index) && INDENT.len() + to + 1 + width(caption) <= screen.look.width
        };
        let beside = caption.take_if(fits).map_or(String::new(), |caption| format!(" {caption}"));
        screen.line([
            (Style::Mark, format!("{INDENT}{}{}", " ".repeat(from), "^".repeat(to - from))),
            (Style::Plain, beside),
        ]);
    }
    if start + shown.len() < lines.len() {
        screen.line(ellipsis);
    }
    if let Some(caption) = caption {
        // Under the underline if there is room, and else as near to it as there is.
        let from = last_marked.and_then(|index| shown[index].marked).map_or(0, |(from, _)| from);
        let margin =
            (INDENT.len() + from).min(screen.look.width.saturating_sub(width(caption))).max(INDENT.len());
        screen.paragraph(&" ".repeat(margin), Style::Plain, caption);
    }
}
