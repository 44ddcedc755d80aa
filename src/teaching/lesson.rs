//! The lessons' scripts, cut into pages.
//!
//! A lesson is an ordinary script whose first line is its title, and whose comments are its text. A page ends
//! at `// ---`, or at a statement that is left to the student: an `answer`, or one marked `// your turn`.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::diagnostic::{Result, Source};
use crate::syntax::lexer::Lexer;
use crate::syntax::{Command, Reader, Statement, Token, comments};

const SCRIPTS: [&str; 11] = [
    include_str!("../../sessions/lessons/1-modalities.fhml"),
    include_str!("../../sessions/lessons/2-names.fhml"),
    include_str!("../../sessions/lessons/3-freshness.fhml"),
    include_str!("../../sessions/lessons/4-fresh-quantifier.fhml"),
    include_str!("../../sessions/lessons/5-fixpoints.fhml"),
    include_str!("../../sessions/lessons/6-parameters.fhml"),
    include_str!("../../sessions/lessons/7-alternation.fhml"),
    include_str!("../../sessions/lessons/8-finite-game.fhml"),
    include_str!("../../sessions/lessons/9-comparing.fhml"),
    include_str!("../../sessions/lessons/10-systems.fhml"),
    include_str!("../../sessions/lessons/11-fairness.fhml"),
];

pub const LESSONS: usize = SCRIPTS.len();

/// What a lesson's models and exercises are called instead.
pub type Renaming = BTreeMap<Rc<str>, String>;

pub struct Lesson {
    /// The models that are defined before the first page, and not shown.
    pub unseen: Vec<Statement>,
    pub pages: Vec<Script>,
}

/// The part of a lesson's script for one page.
#[derive(Default)]
pub struct Script {
    pub parts: Vec<Part>,
    /// What the student is to type.
    pub task: Option<Statement>,
}

pub enum Part {
    /// Lines of comment, with their marks.
    Paragraph(Vec<String>),
    Statement(Box<Statement>),
}

/// The title of a lesson. They are numbered from 1.
pub fn title(number: usize) -> &'static str {
    SCRIPTS[number - 1].lines().next().unwrap_or_default().trim_start_matches("// ")
}

impl Lesson {
    pub fn read(number: usize, renaming: &Renaming) -> Result<Self> {
        let script = crate::import::with_plain_line_ends(SCRIPTS[number - 1].to_owned());
        let source = Source::new(&format!("lesson {number}"), renamed(&script, renaming));
        let mut pages = vec![Script::default()];
        for statement in Reader::new(&source) {
            let statement = statement?;
            add_comments(&mut pages, &comments::before(&statement.place));
            let is_marked = comments::trailing(&statement.place) == Some("// your turn");
            let page = pages.last_mut().expect("there is always a page");
            if is_marked || matches!(statement.command, Command::Answer { .. }) {
                page.task = Some(statement);
                pages.push(Script::default());
            } else {
                page.parts.push(Part::Statement(Box::new(statement)));
            }
        }
        add_comments(&mut pages, &comments::closing(&source));
        Ok(Self { unseen: pages.remove(0).statements().cloned().collect(), pages })
    }

    /// How often the reader turns a page before this one. The response to a task is numbered with the task.
    pub fn turns_before(&self, page: usize) -> usize {
        self.pages[..page].iter().filter(|page| page.task.is_none()).count()
    }

    /// The statements that come before a page, without those left to the student.
    pub fn statements_before(&self, page: usize) -> impl Iterator<Item = &Statement> {
        self.unseen.iter().chain(self.pages[..page].iter().flat_map(Script::statements))
    }
}

impl Script {
    fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.parts.iter().filter_map(|part| if let Part::Statement(it) = part { Some(&**it) } else { None })
    }
}

fn add_comments(pages: &mut Vec<Script>, lines: &[&str]) {
    for (index, lines) in lines.split(|line| *line == "// ---").enumerate() {
        if index > 0 {
            pages.push(Script::default());
        }
        let paragraphs = lines.split(|line| matches!(*line, "" | "//")).filter(|lines| !lines.is_empty());
        let parts = paragraphs.map(|lines| Part::Paragraph(lines.iter().map(ToString::to_string).collect()));
        pages.last_mut().expect("there is always a page").parts.extend(parts);
    }
}

/// Renames words in the statements of `code`, and between backticks in its comments and quoted texts.
fn renamed(code: &str, renaming: &Renaming) -> String {
    let (mut result, mut end) = (String::new(), 0);
    for (token, span) in Lexer::new(code) {
        let written = &code[span.range()];
        result.push_str(&code[end..span.start as usize]);
        match token {
            Token::Word(word) => result.push_str(renaming.get(word).map_or(written, String::as_str)),
            Token::Comment | Token::Quoted(_) if written.contains('`') => {
                let piece = |(index, piece): (usize, &str)| match index % 2 {
                    0 => piece.to_owned(),
                    _ => renamed(piece, renaming),
                };
                result.push_str(&Vec::from_iter(written.split('`').enumerate().map(piece)).join("`"));
            }
            _ => result.push_str(written),
        }
        end = span.end as usize;
    }
    result + &code[end..]
}
