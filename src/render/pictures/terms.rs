//! Captions for states that are long terms. These mostly begin alike, so each shows only what is its own.

use std::collections::BTreeSet;

use crate::picture::Line;
use crate::render::folding::without_postfixes;

/// In characters. If no state is longer, all are shown whole.
const LONGEST_TERM: usize = 84;
/// A longer part is cut after a prefix.
const LONGEST_PART: usize = 24;

/// The lines of each state, and a sentence for the picture's key if they leave something out.
pub fn captions(states: &[&str], is_whole: bool) -> (Vec<Vec<Line>>, Option<Line>) {
    let key = "Restrictions and relabellings are left out. A first line of … stands for parts that are as in the first state.";
    let bare = Vec::from_iter(states.iter().map(|state| without_postfixes(state)));
    let bare = Vec::from_iter(bare.iter().map(String::as_str));
    let are_apart = BTreeSet::from_iter(&bare).len() == BTreeSet::from_iter(states).len();
    let is_long = states.iter().any(|state| state.chars().count() > LONGEST_TERM);
    match Some(if are_apart { &bare } else { states }).filter(|_| is_long && !is_whole).and_then(contrasted) {
        Some(all) => {
            let lines = |parts: &Vec<String>| parts.iter().map(|part| Line::math(part)).collect();
            (all.iter().map(lines).collect(), Some(Line::prose(key)))
        }
        None => (states.iter().map(|state| vec![Line::math(state)]).collect(), None),
    }
}

/// A line for each part that the first state lacks, or for every part if that does not tell two states apart.
fn contrasted(states: &[&str]) -> Option<Vec<Vec<String>>> {
    let split = Vec::from_iter(states.iter().map(|state| parts(state)));
    if split.iter().all(|parts| parts.len() == 1) {
        return None;
    }
    let own = Vec::from_iter(split.iter().map(|parts| {
        let mut first = split[0].clone();
        let is_own =
            |part: &&str| first.iter().position(|it| it == part).map(|at| first.remove(at)).is_none();
        Vec::from_iter(parts.iter().copied().filter(is_own))
    }));
    let all = BTreeSet::from_iter(split.iter().flatten().copied());
    let lines = |(parts, its_own): (&Vec<&str>, &Vec<&str>)| {
        let is_told =
            split.iter().zip(&own).all(|(other, others_own)| others_own != its_own || other == parts);
        let is_brief = is_told && (1..parts.len()).contains(&its_own.len());
        let shown = if is_brief { its_own } else { parts }.iter().map(|part| abridged(part, &all));
        let lines = is_brief.then(|| "…".to_owned()).into_iter().chain(shown).enumerate();
        lines.map(|(index, part)| if index == 0 { part } else { format!("| {part}") }).collect()
    };
    Some(split.iter().zip(&own).map(lines).collect())
}

/// The operands of the outermost `|`, inside any restriction.
fn parts(state: &str) -> Vec<&str> {
    let restricted = state.strip_prefix('$').and_then(|rest| rest.split_once(". ")).map(|(_, body)| body);
    let body = restricted.map_or(state, |body| {
        body.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(body)
    });
    let (mut parts, mut start, mut depth, mut is_quoted) = (Vec::new(), 0, 0, false);
    for (at, character) in body.char_indices() {
        match character {
            '"' if !body[..at].ends_with('\\') => is_quoted = !is_quoted,
            '(' if !is_quoted => depth += 1,
            ')' if !is_quoted => depth -= 1,
            '|' if !is_quoted && depth == 0 => {
                parts.push(body[std::mem::replace(&mut start, at + 1)..at].trim())
            }
            _ => {}
        }
    }
    parts.push(body[start..].trim());
    parts
}

/// As few of the prefixes of `part` as tell it from `all` the others.
fn abridged(part: &str, all: &BTreeSet<&str>) -> String {
    let mut starts = part.match_indices(". ").map(|(at, _)| &part[..at + 2]);
    let start = starts.find(|&start| all.range(start..).take_while(|it| it.starts_with(start)).count() == 1);
    start.filter(|_| part.chars().count() > LONGEST_PART).map_or(part.to_owned(), |start| format!("{start}…"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_state_shows_what_is_its_own() {
        let idle = ["Idle(left, right)"; 4].join(" | ");
        let states = [
            format!("$m. ({idle} | Cell(m))"),
            format!("$m. ({idle} | m<a>. m<b>. m<c>. m<d>. Cell(m))"),
            format!("$m. ({idle} | m<a>. m<c>. m<c>. (tau. 0 | Cell(m)))"),
            "Idle(left, right)".to_owned(),
        ];
        let captions = contrasted(&states.each_ref().map(|state| &**state)).unwrap();
        assert_eq!(captions[0].len(), 5);
        assert_eq!(captions[1..3], [["…", "| m<a>. m<b>. …"], ["…", "| m<a>. m<c>. …"]]);
        assert_eq!(captions[3], ["Idle(left, right)"]);
    }
}
