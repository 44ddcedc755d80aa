//! Text that is marked up by meaning, for a front end to show in its own way.

use std::fmt;

use crate::player::Player;
use crate::render::{self, Screen, Style};

/// A line of an answer, laid out for a font of one width. It displays without its markup.
#[derive(Clone, Debug)]
pub struct Line {
    pieces: Vec<Piece>,
    branch: Option<(usize, Option<usize>)>,
}

/// A run of text with one meaning.
#[derive(Clone, Debug)]
pub struct Piece {
    pub(crate) style: Style,
    text: String,
    statement: Option<String>,
}

impl Line {
    pub(crate) fn all_of(screen: &Screen) -> Vec<Self> {
        let piece = |piece: &render::Piece| Piece {
            statement: piece.runs.as_deref().map(str::to_owned),
            ..Piece::new(piece.style, &piece.text)
        };
        let line = |line: render::ScreenLine| Self {
            pieces: line.text.pieces().iter().map(piece).collect(),
            branch: line.branch.map(|branch| (branch.number, branch.parent)),
        };
        screen.lines().map(line).collect()
    }

    /// Its pieces, from left to right.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// In a tree such as a proof, the number of the line's node and that of the node's parent.
    pub fn branch(&self) -> Option<(usize, Option<usize>)> {
        self.branch
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces.iter().try_for_each(|piece| f.write_str(&piece.text))
    }
}

impl Piece {
    pub(crate) fn new(style: Style, text: &str) -> Self {
        Self { style, text: text.to_owned(), statement: None }
    }

    /// The text itself.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What the text is: `plain`, `strong`, `faint`, `formula`, `state`, `code`, `keyword`, `comment`, `name`,
    /// `command`, `defender`, `attacker`, `mark`, `error` or `warning`. A later release may have more.
    pub fn meaning(&self) -> &'static str {
        match self.style {
            Style::Plain => "plain",
            Style::Strong => "strong",
            Style::Faint => "faint",
            Style::Formula => "formula",
            Style::State => "state",
            Style::Code | Style::Side(_) => "code",
            Style::Keyword => "keyword",
            Style::Comment => "comment",
            Style::Name => "name",
            Style::Command => "command",
            Style::Player(player) => Player::keyword(player),
            Style::Mark => "mark",
            Style::Error => "error",
            Style::Warning => "warning",
        }
    }

    /// The statement that choosing this piece stands for, as with a move in a menu.
    pub fn statement(&self) -> Option<&str> {
        self.statement.as_deref()
    }
}
