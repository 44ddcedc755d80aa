//! An error or a warning, with its place underlined.

use super::screen::{printable, width, wrapped};
use super::{Look, Screen, Style};
use crate::diagnostic::{Diagnostic, Fault, Place};
use crate::words::shortened;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// A message may quote the user's text, which may be of any length.
const LONGEST_MESSAGE: usize = 1000;

pub fn diagnostic(diagnostic: &Diagnostic, severity: Severity, look: Look) -> Screen {
    let mut screen = Screen::new(look);
    if diagnostic.fault == Fault::Interrupted {
        screen.prose(&diagnostic.message);
        return screen;
    }
    let (style, heading) = match severity {
        Severity::Error => (Style::Error, "error: "),
        Severity::Warning => (Style::Warning, "warning: "),
    };
    let message = printable(&shortened(&diagnostic.message, LONGEST_MESSAGE));
    // Only a person's screen is wrapped: a log is searched by line.
    let room =
        if look.is_interactive { look.width.saturating_sub(heading.len()).max(20) } else { usize::MAX };
    for (index, line) in wrapped(&message, room).into_iter().enumerate() {
        let lead = if index == 0 { heading.to_owned() } else { " ".repeat(heading.len()) };
        screen.line([(style, lead), (Style::Plain, line)]);
    }
    let margin = diagnostic.place().map_or(1, |place| excerpt(&mut screen, &place, style));
    if let Some(help) = &diagnostic.help {
        let (lead, help) = (format!("{:margin$} = help: ", ""), shortened(help, LONGEST_MESSAGE));
        if look.is_interactive {
            screen.paragraph(&lead, &help);
        } else {
            screen.line([(Style::Faint, lead), (Style::Plain, help)]);
        }
    }
    screen
}

/// Shows the place's line, or the part of a long one around it. Returns the width of the margin.
fn excerpt(screen: &mut Screen, place: &Place, style: Style) -> usize {
    let number = place.line().to_string();
    let margin = number.len();
    let room = screen.look.width.saturating_sub(margin + 3).max(40);
    let (before, inside, after) = place.line_parts();
    let head = |text: &str| printable(&text.chars().take(room + 1).collect::<String>());
    let tail: String = before.chars().rev().take(room + 1).collect();
    let (mut before, inside, after) =
        (printable(&tail.chars().rev().collect::<String>()), head(inside), head(after));
    if width(&before) + width(&inside).min(room / 2) + width(&after).min(8) > room {
        let reversed: String = before.chars().rev().collect();
        before = screen.clipped(&reversed, room / 3).chars().rev().collect();
    }
    let line = screen.clipped(&format!("{before}{inside}{after}"), room);
    let carets = width(&inside).min(room.saturating_sub(width(&before))).max(1);
    let position = format!("{}:{number}:{}", place.source.name, place.column());
    screen.line([(Style::Faint, format!("{:margin$}--> {position}", ""))]);
    screen.line([(Style::Faint, format!("{number} | ")), (Style::Code, line)]);
    screen.line([
        (Style::Faint, format!("{:margin$} | {}", "", " ".repeat(width(&before)))),
        (style, "^".repeat(carets)),
    ]);
    margin
}
