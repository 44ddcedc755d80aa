//! The text of an exercise as a student may see it.
//!
//! A saved session must mark answers as the live one did, so it keeps the solution, sealed. That keeps it from a
//! student's eyes, but it is no cipher: only a handout is without it.

use std::ops::Range;

use super::exercise::Exercise;
use crate::diagnostic::Place;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Command, ExerciseItem, Statement, Token};

pub fn is_solution(item: &ExerciseItem) -> bool {
    matches!(item, ExerciseItem::Solution(_) | ExerciseItem::Sealed(_))
}

/// The text of any statement, without a solution.
pub fn public_text(statement: &Statement) -> String {
    without_items(statement, is_solution)
}

/// The text of the statement that has set `exercise`, with its solution sealed.
pub fn saved_text(statement: &Statement, exercise: &Exercise) -> String {
    let seal = exercise.solution().map(|solution| format!("sealed \"{}\"", sealed(&solution.plain)));
    with_items(&public_text(statement), seal)
}

/// The text of `statement`, but for the items of an exercise that are `unwanted`, and their comments.
pub fn without_items(statement: &Statement, unwanted: impl Fn(&ExerciseItem) -> bool) -> String {
    let Statement { command, place, .. } = statement;
    let Command::Exercise { items, .. } = command else { return place.text().to_owned() };
    let (whole, mut text, mut end) = (place.text(), String::new(), 0);
    for item in items.iter().filter(|item| unwanted(&item.value)) {
        let cut = with_surroundings(whole, within(place, item.span.range()));
        text += &whole[end..cut.start.max(end)];
        end = cut.end;
    }
    text + &whole[end..]
}

fn within(place: &Place, range: Range<usize>) -> Range<usize> {
    range.start - place.span.start as usize..range.end - place.span.start as usize
}

/// An item with its `;`, its comment and, if it has its lines to itself, those and the comments just above.
fn with_surroundings(text: &str, item: Range<usize>) -> Range<usize> {
    let mut after = Lexer::starting_at(text, item.end);
    let next = after.find(|(token, _)| !matches!(token, Token::Semicolon | Token::Comment));
    let end = next.map_or(text.len(), |(_, span)| span.start as usize);
    let mut above = text[..item.start].trim_end_matches([' ', '\t']);
    if !above.ends_with('\n') || !matches!(next, Some((Token::Newline, _))) {
        return item.start..end;
    }
    while let Some((earlier, line)) = above[..above.len() - 1].rsplit_once('\n')
        && matches!(Lexer::new(line).next(), Some((Token::Comment, _)))
    {
        above = &above[..=earlier.len()];
    }
    above.len() - 1..end
}

/// `exercise`, which ends in its brace, with more items.
pub fn with_items(exercise: &str, items: impl IntoIterator<Item = String>) -> String {
    let items = String::from_iter(items.into_iter().map(|item| format!("\n  {item}")));
    match exercise.strip_suffix('}') {
        Some(open) if !items.is_empty() => format!("{}{items}\n}}", open.trim_end()),
        _ => exercise.to_owned(),
    }
}

/// Masking twice gives the bytes back. Saved sessions depend on this very mask.
fn masked(bytes: impl Iterator<Item = u8>) -> impl Iterator<Item = u8> {
    let mask = std::iter::successors(Some(0x5a_u8), |last| Some(last.wrapping_mul(37).wrapping_add(101)));
    bytes.zip(mask).map(|(byte, mask)| byte ^ mask)
}

fn sealed(text: &str) -> String {
    masked(text.bytes()).map(|byte| format!("{byte:02x}")).collect()
}

pub fn unsealed(digits: &str) -> Option<String> {
    let byte = |pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
    let bytes: Vec<u8> = digits.as_bytes().chunks(2).map(byte).collect::<Option<_>>()?;
    String::from_utf8(masked(bytes.into_iter()).collect()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::Source;
    use crate::syntax::Reader;

    #[test]
    fn a_solution_goes_with_its_comments_however_it_is_laid_out() {
        for (items, left) in [
            (" solution (<a> true); holds on m ", " holds on m "),
            (" holds on m; solution <a> true ", " holds on m; "),
            ("\n  // why\n  solution <a> // so\n    true // or so\n  holds on m\n", "\n  holds on m\n"),
            (" solution <a> true // or so\n  holds on m\n", " \n  holds on m\n"),
            ("\n  holds on m // kept\n  solution true }", "\n  holds on m // kept\n  "),
        ] {
            let source = Source::new("", format!("exercise e \"?\" {{{items}}}"));
            let statement = Reader::new(&source).next().unwrap().unwrap();
            assert_eq!(public_text(&statement), format!("exercise e \"?\" {{{left}}}"));
        }
    }

    #[test]
    fn the_seal_stays_as_saved_sessions_have_it() {
        assert_eq!(sealed("true"), "2e153da8");
        assert_eq!(unsealed(&sealed("μX. ⟨a⟩X")).unwrap(), "μX. ⟨a⟩X");
        assert_eq!(unsealed("é"), None);
    }
}
