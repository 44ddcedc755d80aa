//! Small pieces of English shared by all messages.

/// `text` in quotes, with no control character left in it.
pub fn quoted(text: &str) -> String {
    let mut result = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => result.extend(['\\', character]),
            _ if character.is_control() => result += &format!("\\u{{{:x}}}", u32::from(character)),
            _ => result.push(character),
        }
    }
    result + "\""
}

/// `1234567` as `1,234,567`.
pub fn grouped(number: impl TryInto<u64>) -> String {
    let digits = number.try_into().unwrap_or(u64::MAX).to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 step`, `2 steps`.
pub fn count(number: impl TryInto<u64>, noun: &str) -> String {
    let number = number.try_into().unwrap_or(u64::MAX);
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// `1st`, `12th`, `22nd`.
pub fn ordinal(number: usize) -> String {
    let ending = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    grouped(number) + ending
}

/// The items with `separator` between them.
pub fn joined(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// `a, b or c`, for the conjunction `or`. A long list is cut short.
pub fn listed(items: impl IntoIterator<Item = impl ToString>, conjunction: &str) -> String {
    const SHOWN: usize = 8;
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.len() > SHOWN {
        let rest = items.drain(SHOWN - 1..).count();
        items.push(format!("{} more", grouped(rest)));
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// `head(a, b)`, or just `head` without arguments.
pub fn applied(head: impl ToString, arguments: impl IntoIterator<Item = impl ToString>) -> String {
    let (head, arguments) = (head.to_string(), joined(arguments, ", "));
    if arguments.is_empty() { head } else { format!("{head}({arguments})") }
}

/// `text`, cut to `most` characters with `...` at the end.
pub fn shortened(text: &str, most: usize) -> String {
    if text.chars().nth(most).is_none() {
        return text.to_owned();
    }
    text.chars().take(most.saturating_sub(3)).chain("...".chars()).collect()
}

/// A piece of a formula or a state, short enough to stand in a sentence.
pub fn brief(text: &str) -> String {
    shortened(text, 48)
}

/// `stem`, or else `stem` with the first number from `first` on, that is not taken.
pub fn unused(stem: &str, first: usize, is_taken: impl Fn(&str) -> bool) -> String {
    let mut spellings =
        [stem.to_owned()].into_iter().chain((first..).map(|number| format!("{stem}{number}")));
    spellings.find(|spelling| !is_taken(spelling)).expect("there are always more numbers")
}

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<S: AsRef<str>>(word: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    let word = word.to_lowercase();
    let length = word.chars().count();
    if length > 200 {
        return None;
    }
    candidates
        .into_iter()
        .filter(|candidate| candidate.as_ref().len() <= 4 * length + 8)
        .map(|candidate| {
            let spelling = candidate.as_ref();
            (strsim::osa_distance(&word, &spelling.to_lowercase()), spelling.to_owned(), candidate)
        })
        .filter(|(distance, ..)| *distance <= length.div_ceil(3) && *distance < length)
        .min_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)))
        .map(|(.., candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_lists_read_as_english() {
        assert_eq!(count(1_234_567u64, "move"), "1,234,567 moves");
        assert_eq!(count(1u64, "move"), "1 move");
        assert_eq!([1, 12, 22, 103].map(ordinal), ["1st", "12th", "22nd", "103rd"]);
        assert_eq!(listed(["a", "b", "c"], "or"), "a, b or c");
        assert_eq!(listed(1..=20, "and"), "1, 2, 3, 4, 5, 6, 7 and 13 more");
    }

    #[test]
    fn only_near_spellings_are_suggested() {
        assert_eq!(nearest("chekc", ["check", "show"]), Some("check"));
        assert_eq!(nearest("PUSH", ["pop", "push"]), Some("push"));
        assert_eq!(nearest("n", ["m"]), None);
        assert_eq!(nearest("banana", ["check", "show"]), None);
    }
}
