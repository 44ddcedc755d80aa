//! The colours that a terminal gives to the meanings of marked-up text.

use colored::Colorize;

use crate::api::Line;
use crate::player::Player;
use crate::render::Style;

pub fn painted(style: Style, text: &str) -> String {
    // Whether to colour is decided for each stream, not by the library from standard output alone.
    colored::control::set_override(true);
    let styled = match style {
        Style::Plain | Style::Formula | Style::State | Style::Code | Style::Side(_) => {
            return text.to_owned();
        }
        _ if text.trim().is_empty() => return text.to_owned(),
        Style::Strong | Style::Keyword => text.bold(),
        Style::Faint | Style::Comment => text.dimmed(),
        Style::Name => text.green(),
        Style::Command => text.cyan(),
        // Blue and yellow, unlike red and green, differ for nearly everyone.
        Style::Player(Player::Defender) => text.bright_blue().bold(),
        Style::Player(Player::Attacker) | Style::Warning => text.yellow().bold(),
        Style::Mark => text.magenta().bold(),
        Style::Error => text.red().bold(),
    };
    styled.to_string()
}

/// The lines, without their line ends.
pub fn lines(lines: &[Line], is_colored: bool) -> impl Iterator<Item = String> {
    lines.iter().map(move |line| match is_colored {
        true => line.pieces().iter().map(|piece| painted(piece.style, piece.text())).collect(),
        false => line.to_string(),
    })
}
