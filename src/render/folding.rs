//! An agent's new term, without the part that it had before.
//!
//! From `a(x). x<b>. c(y). d<y>. P` an agent goes to `'k<b>. c(y). d<y>. P`, which is shown as `'k<b>. …`. What it
//! can do next is always kept, and so is all that has changed.

/// A shorter rest is no longer to read than a mark for it.
const SHORTEST_FOLD: usize = 12;
/// Folding takes time that grows with the square of the length.
const LONGEST_TERM: usize = 4_000;

/// The offsets of the characters of `term` that are outside all brackets and quotes, outermost brackets included.
fn outermost(term: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut is_quoted) = (0usize, false);
    term.char_indices().filter(move |&(_, character)| {
        let before = depth;
        match character {
            '"' => is_quoted ^= true,
            '(' | '[' | '{' if !is_quoted => depth += 1,
            ')' | ']' | '}' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        !is_quoted && before.min(depth) == 0
    })
}

pub fn folded(term: &str, before: &str, ellipsis: &str) -> String {
    if term.len().max(before.len()) > LONGEST_TERM {
        return term.to_owned();
    }
    let fold = |part: &str| folded(part, before, ellipsis);
    let find = |marks: &str| outermost(term).find(|(_, character)| marks.contains(*character));
    let trimmed = term.trim();
    if trimmed.len() < term.len() {
        let (start, end) = (term.len() - term.trim_start().len(), term.trim_end().len());
        return [&term[..start], &fold(trimmed), &term[end.max(start)..]].concat();
    }
    if let Some((at, _)) = find("+|") {
        return [&fold(&term[..at]), &term[at..=at], &fold(&term[at + 1..])].concat();
    }
    if let Some((at, _)) = find(".") {
        let (head, rest) = (&term[..=at], &term[at + 1..]);
        let is_old = !head.starts_with('$') && rest.len() >= SHORTEST_FOLD && before.contains(rest.trim());
        let space = if rest.starts_with(' ') { " " } else { "" };
        return if is_old { [head, space, ellipsis].concat() } else { head.to_owned() + &fold(rest) };
    }
    match outermost(term).filter(|(_, character)| *character == '(').last() {
        Some((at, _)) if term.ends_with(')') && (at == 0 || term[..at].ends_with(' ')) => {
            [&term[..=at], &fold(&term[at + 1..term.len() - 1]), ")"].concat()
        }
        _ => term.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::folded;

    #[test]
    fn only_what_was_there_before_is_folded() {
        let before = "a(x). b<c>. x<b>. (c(y). d<y>. Long(a, b) + e(y). d<y>. Other(a, b))";
        let fold = |term| folded(term, before, "…");
        let choice = "c(y). d<y>. Long(a, b) + e(y). d<y>. Other(a, b)";
        assert_eq!(fold(&before[6..]), "b<c>. …");
        assert_eq!(fold(&before[6..].replace("x<b>", "'k<b>")), "b<c>. 'k<b>. …");
        assert_eq!(folded(choice, before, "…"), "c(y). … + e(y). …");
        assert_eq!(folded(choice, "Call(a)", "…"), choice);
        assert_eq!(folded("full('a)", "empty", "…"), "full('a)");
    }
}
