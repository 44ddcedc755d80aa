//! Replies and their problems, as the page shows them.

use serde_json::{Value, json};

use crate::api::markup::{Line, Piece};
use crate::api::problem::Problem;
use crate::api::reply::Reply;
use crate::api::scene;
use crate::render::{Style, Text};

/// The page is given no more of one answer to show than this.
const MOST_LINES: usize = 1500;
const MOST_BYTES: usize = 200_000;

/// Wherever a text names one of these, as a lesson or a script's comment does, it is a button.
const BUTTONS: [&str; 3] = ["why", "play attacker", "play defender"];
/// An answer that leaves something out names this flag. A page has no flags, so it offers the file.
const JSON_FLAG: &str = "`--json`";

/// The place of `byte` as JavaScript counts.
pub fn offset(text: &str, byte: usize) -> usize {
    text.char_indices()
        .take_while(|(start, _)| *start < byte)
        .map(|(_, character)| character.len_utf16())
        .sum()
}

fn piece(piece: &Piece) -> Value {
    Value::from_iter([piece.meaning(), piece.text()].into_iter().chain(piece.statement()))
}

/// Each is its meaning, its text and any statement that it runs.
pub fn pieces(pieces: &[Piece]) -> Value {
    pieces.iter().filter(|piece| !piece.text().is_empty()).map(piece).collect()
}

pub(super) fn text(text: &Text) -> Value {
    pieces(&scene::pieces(text))
}

/// At their places in `text`.
pub fn problems<'a>(problems: impl IntoIterator<Item = &'a Problem>, text: &str) -> Value {
    let problem = |Problem { bytes, message, is_error, .. }: &Problem| {
        let (from, to) = (offset(text, bytes.start), offset(text, bytes.end));
        json!({ "from": from, "to": to, "isError": is_error, "message": message })
    };
    problems.into_iter().map(problem).collect()
}

fn line(line: &Line, reply: &Reply) -> Value {
    let shown = |it: &Piece| match it.text().trim_matches('`') {
        _ if it.style != Style::Command || it.statement().is_some() || reply.is_help => piece(it),
        named if BUTTONS.contains(&named) && !reply.is_error() => json!([it.meaning(), it.text(), named]),
        _ if it.text() == JSON_FLAG => json!(["json", "this file"]),
        _ => piece(it),
    };
    let pieces = Value::from_iter(line.pieces().iter().filter(|it| !it.text().is_empty()).map(shown));
    json!({ "pieces": pieces, "branch": line.branch() })
}

/// The reply with its problems in `text`, which is called `name`, and all its text if it had to be cut.
pub fn reply(reply: &Reply, name: &str, text: &str) -> (Value, Option<String>) {
    let mut bytes = 0;
    let fits = |line: &&Line| {
        bytes += line.pieces().iter().map(|piece| piece.text().len()).sum::<usize>();
        bytes <= MOST_BYTES
    };
    let all = reply.complaints().iter().chain(reply.lines());
    let lines = Vec::from_iter(all.clone().take(MOST_LINES).take_while(fits).map(|it| line(it, reply)));
    let whole = (lines.len() < all.count()).then(|| reply.to_string());
    let names_json = reply.lines().iter().flat_map(Line::pieces).any(|piece| piece.text() == JSON_FLAG);
    let json = json!({
        "lines": lines,
        "json": names_json.then(|| reply.json()),
        "isCue": reply.json().is_empty() && reply.complaints().is_empty(),
        "isDefinition": reply.is_definition && reply.complaints().is_empty(),
        "isError": reply.is_error(),
        "isTurn": reply.is_turn(),
        "topic": reply.topic,
        "toEdit": reply.to_edit(),
        "unrepaired": reply.unrepaired,
        "problems": problems(reply.problems().iter().filter(|problem| problem.source == name), text),
    });
    (json, whole)
}
