//! The pages of the lessons and their table of contents, as text and as JSON.

use serde_json::{Value, json};

use super::text::Text;
use super::{Look, Screen, Style, transcript};
use crate::outcome::{Block, Chapter, Ending, Outcome, Page};
use crate::player::Player;
use crate::words::joined;

/// A page that the user asked for.
pub fn page(screen: &mut Screen, page: &Page) {
    screen.line([
        (Style::Strong, format!("Lesson {}: {}", page.lesson, page.title)),
        (Style::Faint, format!("   page {} of {}", page.number, page.pages)),
    ]);
    response(screen, page);
}

/// A page that follows what the student has done.
pub fn response(screen: &mut Screen, page: &Page) {
    let mut follows_command = false;
    for block in &page.blocks {
        if !follows_command || matches!(block, Block::Paragraph(_)) {
            screen.gap();
        }
        follows_command = matches!(block, Block::Ran(..));
        match block {
            // Such a paragraph is about symbols that this screen cannot show.
            Block::Paragraph(lines) if screen.look.ascii && lines.iter().any(|line| !line.is_ascii()) => {}
            Block::Paragraph(lines) => transcript::narration(screen, lines),
            Block::Ran(input, report) => {
                if !matches!(report.outcome, Outcome::Posed(_)) {
                    transcript::typed(screen, "fhml", input);
                }
                let look = Look { is_interactive: false, timing: false, ..screen.look };
                screen.append(super::report(report, look));
            }
        }
    }
    ending(screen, page);
}

fn ending(screen: &mut Screen, page: &Page) {
    let go_on = if screen.look.is_interactive { "Press Enter" } else { "Type `tutorial`" };
    let finished = format!("That was lesson {}.", page.lesson);
    let text = match &page.ending {
        Ending::Answer => return,
        Ending::More => format!("{go_on} to go on."),
        Ending::Command(command) => format!("Your turn: type `{command}`."),
        Ending::Finished(Some((next, title))) => format!("{finished} {go_on} for lesson {next}: {title}."),
        Ending::Finished(None) => format!("{finished} You have finished the course."),
    };
    screen.gap();
    screen.paragraph(screen.symbol("» ", "> "), &text);
}

pub fn contents(screen: &mut Screen, chapters: &[Chapter]) {
    let row = |chapter: &Chapter| {
        let status = match chapter {
            Chapter { is_finished: true, .. } => (Style::Player(Player::Defender), "done"),
            Chapter { is_next: true, .. } => (Style::Strong, "next"),
            _ => (Style::Plain, ""),
        };
        let number = chapter.number.to_string();
        vec![Text::styled(Style::Strong, number), status.into(), chapter.title.into()]
    };
    screen.table("  ", chapters.iter().map(row));
    screen.gap();
    screen.prose(&match chapters.iter().find(|chapter| chapter.is_next) {
        Some(next) => format!("`tutorial` goes on with lesson {}, and `tutorial N` starts any.", next.number),
        None => "You have finished the course. `tutorial N` takes a lesson again.".to_owned(),
    });
}

pub fn page_json(page: &Page) -> Value {
    let block = |block: &Block| match block {
        Block::Paragraph(lines) => {
            json!({ "text": joined(lines.iter().map(|line| line.trim_start_matches("// ")), "\n") })
        }
        Block::Ran(input, report) => json!({ "input": input, "result": super::json::report(report, false) }),
    };
    let waits_for = match &page.ending {
        Ending::More | Ending::Finished(Some(_)) => Some("tutorial"),
        Ending::Answer => Some("answer"),
        Ending::Command(command) => Some(command.as_str()),
        Ending::Finished(None) => None,
    };
    json!({
        "number": page.lesson,
        "title": page.title,
        "page": page.number,
        "pages": page.pages,
        "content": Value::from_iter(page.blocks.iter().map(block)),
        "waits_for": waits_for,
        "finished": matches!(page.ending, Ending::Finished(_)),
    })
}

pub fn contents_json(chapters: &[Chapter]) -> Value {
    let chapter = |Chapter { number, title, is_finished, .. }: &Chapter| json!({ "number": number, "title": title, "finished": is_finished });
    json!({ "lessons": Value::from_iter(chapters.iter().map(chapter)) })
}
