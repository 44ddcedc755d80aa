//! Statements and comments, shown as if someone were typing and talking.

pub use super::highlight::highlighted;
use super::screen::Screen;
use super::text::Style;
use crate::words::count;

/// Of a longer statement, only the start is shown.
const MOST_LINES: usize = 40;

/// Adds the lines of `text`, highlighted, the first after `lead` and the others after `indent`.
pub fn code(screen: &mut Screen, lead: &str, indent: &str, text: &str) {
    let mut line = vec![(Style::Strong, lead)];
    for piece in highlighted(text) {
        if piece.1 == "\n" {
            screen.line(std::mem::replace(&mut line, vec![(Style::Code, indent)]));
        } else {
            line.push(piece);
        }
    }
    screen.line(line);
}

/// A statement after its prompt.
pub fn typed(screen: &mut Screen, prompt: &str, text: &str) {
    let shown = text.match_indices('\n').nth(MOST_LINES - 1).map_or(text, |(end, _)| &text[..end]);
    let respelled = |line: &str| {
        let code = line.trim_start();
        format!("{}{}", &line[..line.len() - code.len()], screen.formula(code))
    };
    let lines = Vec::from_iter(shown.lines().map(respelled));
    code(screen, &format!("{prompt}> "), "", &lines.join("\n"));
    if shown.len() < text.len() {
        let left_out = text[shown.len()..].matches('\n').count();
        screen.line([(Style::Faint, format!("  ... and {}", count(left_out, "more line")))]);
    }
}

/// Comments without their marks, as paragraphs that fit the screen. Indented lines and lists stay as they are.
pub fn narration(screen: &mut Screen, comments: &[impl AsRef<str>]) {
    let mut paragraph: Vec<&str> = Vec::new();
    let flush = |screen: &mut Screen, paragraph: &mut Vec<&str>| {
        if !paragraph.is_empty() {
            screen.prose(std::mem::take(paragraph).join(" "));
        }
    };
    for comment in comments {
        let text = comment.as_ref().trim_start_matches(['/', '#']);
        let text = text.strip_prefix(' ').unwrap_or(text);
        if text.is_empty() || text.starts_with([' ', '\t', '-', '*']) {
            flush(screen, &mut paragraph);
            screen.line([(Style::Plain, text)]);
        } else {
            paragraph.push(text);
        }
    }
    flush(screen, &mut paragraph);
}
