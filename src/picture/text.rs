//! Makes any text fit for a label: visible, and of a bounded size.

use graphlay::Size;
use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

/// Pictures are set in a typewriter font, whose widths are known without the font at hand.
pub const FONT_SIZE: f64 = 14.0;
pub const COLUMN: f64 = 0.605 * FONT_SIZE;
pub const LINE: f64 = 18.0;
/// Marks a row that goes on from the one above.
const INDENT: &str = "  ";
/// A line that needs more rows than this ends in `…`.
const MOST_ROWS: usize = 6;

/// The width of a row in a format, in columns.
pub type Measure = fn(&str) -> f64;

pub fn size(rows: &[String], measure: Measure) -> Size {
    let columns = rows.iter().map(|row| measure(row)).fold(0.0, f64::max);
    Size::new(columns * COLUMN, rows.len() as f64 * LINE)
}

/// The lines as rows of at most `width` columns.
pub fn fitted<'a>(lines: impl IntoIterator<Item = &'a String>, width: usize) -> Vec<String> {
    lines.into_iter().flat_map(|line| wrapped(line, width)).filter(|row| !row.is_empty()).collect()
}

fn wrapped(line: &str, width: usize) -> Vec<String> {
    let visible: Vec<char> = line.nfc().flat_map(visible).take(2 * MOST_ROWS * width).collect();
    let mut rest = &visible[..];
    let mut rows = Vec::new();
    while !rest.is_empty() && rows.len() < MOST_ROWS {
        let indent = if rows.is_empty() { "" } else { INDENT };
        let (row, after) = rest.split_at(row_length(rest, width - indent.len()));
        rest = &after[after.iter().take_while(|&&c| c == ' ').count()..];
        let mut row: String = indent.chars().chain(row.iter().copied()).collect();
        if rows.len() + 1 == MOST_ROWS && !rest.is_empty() {
            row.pop();
            row.push('…');
        }
        rows.push(row.trim_end().to_owned());
    }
    rows
}

/// How many characters go on the next row: up to an operator, a space or punctuation, where one is near the end.
fn row_length(text: &[char], width: usize) -> usize {
    let mut used = 0;
    let overflows = |c: &char| {
        used += c.width().unwrap_or(1).max(1);
        used > width
    };
    let Some(most) = text.iter().position(overflows) else { return text.len() };
    let last_of = |breaks: &str| (most / 2..most).rfind(|&at| breaks.contains(text[at]));
    let between_operands = (most / 3..most).rfind(|&at| "|+&".contains(text[at]) && text[at + 1] == ' ');
    between_operands.or_else(|| last_of(" ")).or_else(|| last_of(",.|+)")).map_or(most, |at| at + 1)
}

/// Spells out what XML forbids, and what would break the row or turn it round.
fn visible(c: char) -> Vec<char> {
    let is_hidden = c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        || matches!(c, '\u{feff}' | '\u{fdd0}'..='\u{fdef}')
        || u32::from(c) & 0xfffe == 0xfffe;
    if is_hidden { c.escape_default().collect() } else { vec![c] }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_lines_wrap_at_spaces_and_end_in_an_ellipsis() {
        assert_eq!(wrapped("one two three four", 10), ["one two", "  three", "  four"]);
        assert_eq!(
            wrapped(&"x".repeat(100_000), 6),
            ["xxxxxx", "  xxxx", "  xxxx", "  xxxx", "  xxxx", "  xxx…"]
        );
        assert_eq!(wrapped("P(a) | Q(a, b)", 12), ["P(a) |", "  Q(a, b)"]);
        assert_eq!(wrapped("名前名前", 6), ["名前名", "  前"]);
    }

    #[test]
    fn control_characters_are_spelt_out() {
        assert_eq!(wrapped("a\n\0\u{202e}\u{ffff}", 40), [r"a\n\u{0}\u{202e}\u{ffff}"]);
    }
}
