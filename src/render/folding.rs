//! A long term, without the text that the agent has yet to come to.
//!
//! `a(x). x<b>. P + c<d>. Q` is shown as `a(x). … + c<d>. …`. All that the agent can do next is kept. The rest stands
//! in the user's text, and a step changes nothing in it but the names that it receives.

/// The characters of `term` that are outside all brackets and quotes, outermost brackets included.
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

/// A term of CCS without its restrictions and relabellings, which are the same in most of its states.
pub fn without_postfixes(term: &str) -> String {
    let (mut text, mut rest) = (String::new(), term);
    while let Some(start) = rest.find(['[', '\\']) {
        let end = rest[start..].find([']', '}']).map_or(rest.len(), |length| start + length + 1);
        let is_postfix = rest[start..].starts_with("\\ {") || rest[start..end].contains('/');
        text += if is_postfix { rest[..start].trim_end() } else { &rest[..end] };
        rest = &rest[end..];
    }
    text += rest;
    let is_bracketed = text != term && text.starts_with('(') && outermost(&text).count() == 2;
    if is_bracketed { text[1..text.len() - 1].to_owned() } else { text }
}

/// The state of an automaton has no prefixes, and so stays whole.
pub fn folded(term: &str, ellipsis: &str) -> String {
    let ends = outermost(term).filter(|(_, character)| "+|".contains(*character)).map(|(at, _)| at);
    let (mut text, mut start) = (String::new(), 0);
    for end in ends.chain([term.len()]) {
        let (part, operator) = (&term[start..end], term.get(end..=end).unwrap_or_default());
        text += &(part.replacen(part.trim(), &folded_part(part.trim(), ellipsis), 1) + operator);
        start = end + 1;
    }
    text
}

/// Of a term that is no sum and no composition.
fn folded_part(term: &str, ellipsis: &str) -> String {
    let mut start = 0;
    for (dot, _) in outermost(term).filter(|(_, character)| *character == '.') {
        // A restriction is no action.
        if !term[start..dot].rsplit(']').next().is_some_and(|last| last.trim_start().starts_with('$')) {
            let space = if term[dot + 1..].starts_with(' ') { " " } else { "" };
            return if term[dot + 1..].trim() == "0" {
                term.to_owned()
            } else {
                [&term[..=dot], space, ellipsis].concat()
            };
        }
        start = dot + 1;
    }
    match outermost(term).filter(|(_, character)| *character == '(').last() {
        Some((at, _)) if term.ends_with(')') && (at == 0 || term[..at].ends_with(' ')) => {
            [&term[..=at], &folded(&term[at + 1..term.len() - 1], ellipsis), ")"].concat()
        }
        _ => term.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::folded;

    #[test]
    fn every_action_that_can_come_next_is_kept() {
        for (term, short) in [
            ("a(x). (b<x>. P + c<x>. Q)", "a(x). …"),
            ("a(x). P + [a = b] $n. b<n>. Q | R(a)", "a(x). … + [a = b] $n. b<n>. … | R(a)"),
            ("[a = b] (a(x). P + b<a>. 0)", "[a = b] (a(x). … + b<a>. 0)"),
            ("$n. a<n>. P", "$n. a<n>. …"),
            ("coin.'coffee.CM", "coin.…"),
            ("full('\"a. b\", 'c)", "full('\"a. b\", 'c)"),
        ] {
            assert_eq!(folded(term, "…"), short);
        }
    }
}
