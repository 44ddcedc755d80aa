//! The library's values as JSON, in the shapes that `web/page/protocol.ts` declares.

use fhml::{Line, Picture, Piece, Problem, Reply, Scene, Session, View};
use serde_json::{Value, json};

/// The page is given no more of one answer to show than this.
const MOST_LINES: usize = 1500;
const MOST_BYTES: usize = 200_000;

const VIEWS: [(&str, View); 4] =
    [("model", View::Model), ("game", View::Game), ("strategy", View::Strategy), ("why", View::Why)];

pub fn view(wanted: &str) -> View {
    VIEWS.iter().find(|(name, _)| *name == wanted).map_or(View::Model, |(_, view)| *view)
}

/// The place of `byte` as JavaScript counts.
pub fn offset(text: &str, byte: usize) -> usize {
    text.char_indices()
        .take_while(|(start, _)| *start < byte)
        .map(|(_, character)| character.len_utf16())
        .sum()
}

pub fn pieces(pieces: &[Piece]) -> Value {
    let piece = |piece: &Piece| {
        Value::from_iter([piece.meaning(), piece.text()].into_iter().chain(piece.statement()))
    };
    pieces.iter().filter(|piece| !piece.text().is_empty()).map(piece).collect()
}

pub fn problems<'a>(problems: impl IntoIterator<Item = &'a Problem>, text: &str) -> Value {
    let problem = |Problem { bytes, message, is_error, .. }: &Problem| {
        let (from, to) = (offset(text, bytes.start), offset(text, bytes.end));
        json!({ "from": from, "to": to, "isError": is_error, "message": message })
    };
    problems.into_iter().map(problem).collect()
}

fn line(line: &Line) -> Value {
    json!({ "pieces": pieces(line.pieces()), "branch": line.branch() })
}

/// The reply with its problems in `text`, which is called `name`, and all its text if it had to be cut.
pub fn reply(reply: &Reply, name: &str, text: &str) -> (Value, Option<String>) {
    let mut bytes = 0;
    let fits = |line: &&Line| {
        bytes += line.pieces().iter().map(|piece| piece.text().len()).sum::<usize>();
        bytes <= MOST_BYTES
    };
    let all = reply.complaints().iter().chain(reply.lines());
    let lines = Vec::from_iter(all.clone().take(MOST_LINES).take_while(fits).map(line));
    let whole = (lines.len() < all.count()).then(|| reply.to_string());
    let json = json!({
        "lines": lines,
        "isCue": reply.json().is_empty() && reply.complaints().is_empty(),
        "isError": reply.is_error(),
        "isTurn": reply.is_turn(),
        "toEdit": reply.to_edit(),
        "problems": problems(reply.problems().iter().filter(|problem| problem.source == name), text),
    });
    (json, whole)
}

pub fn status(session: &Session) -> Value {
    json!({
        "prompt": session.prompt(),
        "stepping": session.stepping(),
        "offers": session.offers(),
        "isInLesson": session.is_in_lesson(),
    })
}

pub fn scene(Scene { pictures, formula, caption, frame, frames, drawn, .. }: &Scene) -> Value {
    let picture = |Picture { title, svg, lights, .. }: &Picture| json!({ "title": title, "svg": svg, "lights": lights });
    json!({
        "pictures": Value::from_iter(pictures.iter().map(picture)),
        "formula": pieces(formula),
        "caption": pieces(caption),
        "frame": frame,
        "frames": frames,
        "drawn": VIEWS.iter().find(|(_, view)| Some(*view) == *drawn).map(|(name, _)| name),
    })
}
