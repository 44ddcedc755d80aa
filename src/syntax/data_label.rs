//! Labels with data, as mCRL2 and CADP write them: `put(v1, 2)`, `PUT !v1 !2`, and the multi-action `a(1)|b`.

use crate::name::Name;
use crate::words::{applied, joined};

/// One action of a label.
#[derive(Clone, Debug, PartialEq)]
pub struct DataAction<'s> {
    pub text: &'s str,
    pub tag: &'s str,
    pub names: Vec<Name>,
}

/// The actions of `label`, in the order written. `None` for any other text, which is then just a tag.
pub fn data_actions(label: &str) -> Option<Vec<DataAction<'_>>> {
    let regular =
        split_outside_brackets(label, b'|').and_then(|parts| parts.into_iter().map(action).collect());
    regular.or_else(|| irregular_multi_action(label))
}

/// mCRL2 splits any label at each `|` outside round brackets, so `coin?|beep!` has two actions, which are just tags.
fn irregular_multi_action(label: &str) -> Option<Vec<DataAction<'_>>> {
    let mut depth = 0;
    let parts = label.split(|character| {
        depth += i64::from(character == '(') - i64::from(character == ')');
        character == '|' && depth == 0
    });
    let parts = parts.map(str::trim).filter(|text| !text.is_empty());
    let actions = Vec::from_iter(
        parts.map(|text| action(text).unwrap_or(DataAction { text, tag: text, names: Vec::new() })),
    );
    (actions.len() > 1).then_some(actions)
}

/// Whether `label` ends in the time of its step, as `ring @ 7` does.
pub fn is_timed(label: &str) -> bool {
    let is_time = |time: &str| time.starts_with(|first| matches!(first, '0'..='9' | '-' | '('));
    label.contains('@')
        && split_outside_brackets(label, b'@').is_some_and(|parts| match parts[..] {
            [actions, time] => data_actions(actions).is_some() && (is_time(time) || label.contains(" @ ")),
            _ => false,
        })
}

fn action(text: &str) -> Option<DataAction<'_>> {
    let is_in_tag = |character: char| character.is_alphanumeric() || matches!(character, '_' | '\'');
    let (tag, rest) = text.split_at(text.find(|character| !is_in_tag(character)).unwrap_or(text.len()));
    let arguments = match rest.trim_start().as_bytes().first() {
        _ if tag.is_empty() => return None,
        None => Vec::new(),
        Some(b'!') => split_outside_brackets(&rest.trim_start()[1..], b'!')?,
        Some(b'(') => match rest.trim_start()[1..].strip_suffix(')')?.trim() {
            "" => Vec::new(),
            inside => split_outside_brackets(inside, b',')?,
        },
        Some(_) => return None,
    };
    let names = arguments.into_iter().map(|argument| (!argument.is_empty()).then(|| name(argument)));
    Some(DataAction { text, tag, names: names.collect::<Option<_>>()? })
}

/// The trimmed pieces between the separators. `None` if the brackets or the quote marks do not pair.
fn split_outside_brackets(text: &str, separator: u8) -> Option<Vec<&str>> {
    let (mut pieces, mut start, mut depth, mut is_quoted) = (Vec::new(), 0, 0usize, false);
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.checked_sub(1)?,
            _ if byte == separator && depth == 0 => {
                pieces.push(text[std::mem::replace(&mut start, index + 1)..index].trim())
            }
            _ => {}
        }
    }
    pieces.push(text[start..].trim());
    (depth == 0 && !is_quoted).then_some(pieces)
}

/// An argument as one name, however it is spaced: a space follows each comma, and parts two words.
fn name(argument: &str) -> Name {
    let (mut text, mut is_quoted, mut had_space) = (String::new(), false, false);
    for character in argument.chars() {
        if character.is_whitespace() && !is_quoted {
            had_space = true;
            continue;
        }
        let parts_words = had_space && character.is_alphanumeric() && text.ends_with(char::is_alphanumeric);
        if parts_words || text.ends_with(',') && !is_quoted {
            text.push(' ');
        }
        text.push(character);
        (is_quoted, had_space) = (is_quoted != (character == '"'), false);
    }
    Name::new(&text)
}

/// The one tag of a multi-action, from the tag of each action and the number of its names: `a(_)|b`.
/// The actions are sorted by those two, and the names of the label are theirs in that order.
pub fn multi_action_tag<'s>(actions: impl Iterator<Item = (&'s str, usize)>) -> String {
    joined(actions.map(|(tag, arity)| applied(tag, std::iter::repeat_n("_", arity))), "|")
}

/// The tag and the number of names of each action of a step that has `tag` and `arity` names.
pub fn actions_of_tag(tag: &str, arity: usize) -> Vec<(&str, usize)> {
    let actions = data_actions(tag).unwrap_or_default();
    let shapes = Vec::from_iter(actions.iter().map(|action| (action.tag, action.names.len())));
    let fits = shapes.len() > 1 && shapes.iter().map(|(_, arity)| arity).sum::<usize>() == arity;
    if fits { shapes } else { vec![(tag, arity)] }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(label: &str) -> Option<String> {
        let spelt = |action: &DataAction<'_>| {
            format!("{}/{}", action.tag, joined(action.names.iter().map(Name::text), "/"))
        };
        Some(joined(data_actions(label)?.iter().map(spelt), " & "))
    }

    #[test]
    fn both_spellings_give_a_tag_and_names() {
        for (label, wanted) in [
            ("put(v1,2)", "put/v1/2"),
            ("PUT !v1 !2", "PUT/v1/2"),
            ("f( pair( 1,2 ) , [d1] )|b", "f/pair(1, 2)/[d1] & b/"),
            ("G !CONS (A, NIL) !\"a,  !b\"", "G/CONS(A, NIL)/\"a,  !b\""),
            ("coin?||put(1)", "coin?/ & put/1"),
            ("s({x: Nat | x > 1})", "s/{x:Nat|x>1}"),
        ] {
            assert_eq!(parts(label).as_deref(), Some(wanted));
        }
    }

    #[test]
    fn any_other_text_is_just_a_tag() {
        for label in ["two words", "go!", "a(", "a(1)(2)", "a(1,)", "a|", "(1)", "a(1) @ 2", ""] {
            assert_eq!(parts(label), None, "{label}");
        }
    }
}
