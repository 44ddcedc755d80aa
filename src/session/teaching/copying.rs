//! The script of a handout: the sheet without its secrets, and with more cases.

use std::path::PathBuf;
use std::rc::Rc;

use super::questions::words_of;
use super::secrets::Secrets;
use crate::diagnostic::{Diagnostic, Source};
use crate::outcome::Handout;
use crate::session::commands::{Role, row};
use crate::session::record::{self, Defined, Item};
use crate::session::run::Run;
use crate::session::state::Session;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Command, ExerciseItem, Keyword, Reader, Statement, Token};
use crate::teaching::{Case, conceal};

pub const HEADING: &str = "// fhml handout";
const PREFACE: &str = "\
// `exercise` lists the exercises, and `submit` writes your answers to one file, which you hand in.
// A formula is tried here on the listed cases. When it is marked, it may be tried on many more.";

/// The copy, as far as it has been made.
pub struct StudentsCopy<'a> {
    sheet: &'a Session,
    secrets: Secrets,
    lines: Vec<String>,
    /// Whether the last query, or the play, has been left out.
    has_gap: bool,
    models: Vec<Rc<str>>,
    left_out: usize,
}

impl<'a> StudentsCopy<'a> {
    pub fn of(sheet: &'a Session, file: PathBuf, run: &mut Run<'_>) -> Result<(String, Handout), Diagnostic> {
        let (workspace, secrets) = (&sheet.workspace, Secrets::of(&sheet.workspace));
        for name in
            secrets.formulas.iter().chain(&secrets.models).filter(|name| secrets.needed.contains(*name))
        {
            let warning =
                Diagnostic::new(format!("`{name}` gives a solution away, but an exercise needs it"));
            run.warnings.push(warning.help("it is in the handout"));
        }
        let mut copy =
            Self { sheet, secrets, lines: Vec::new(), has_gap: false, models: Vec::new(), left_out: 0 };
        let items = Vec::from_iter(workspace.record.items(0));
        for (index, item) in items.iter().enumerate() {
            match item {
                Item::Comment(comment) => copy.lines.push(comment.clone()),
                Item::Statement(script, defined) => {
                    let is_again =
                        |later: &&Item| matches!(later, Item::Statement(_, again) if again == defined);
                    copy.add(&script.text(), defined, || !items[index + 1..].iter().any(is_again), run)?;
                }
                Item::Result(_) => {}
            }
        }
        let mut script = format!("{HEADING}\n{PREFACE}\n\n");
        let lines =
            Vec::from_iter(std::mem::take(&mut copy.lines).iter().filter_map(|line| copy.discreet(line)));
        record::write(&Vec::from_iter(lines.into_iter().map(Item::Comment)), &mut script);
        let (exercises, extra_cases) = (workspace.exercises.all.len(), copy.models.len());
        Ok((script, Handout { file, is_page: false, exercises, extra_cases, left_out: copy.left_out }))
    }

    /// `text` without the comments that spell out a solution. `None` if it was only such a comment.
    fn discreet(&mut self, text: &str) -> Option<String> {
        let (mut kept, mut end) = (String::new(), 0);
        for (token, span) in Lexer::new(text) {
            if token == Token::Comment && self.secrets.is_told_by(&text[span.range()]) {
                kept += text[end..span.start as usize].trim_end_matches(' ');
                (end, self.left_out) = (span.end as usize, self.left_out + 1);
            }
        }
        Some(kept + &text[end..]).filter(|kept| end == 0 || !kept.is_empty())
    }

    /// Where the comments start that are straight above the next statement.
    fn start_of_comments(&self) -> usize {
        self.lines.iter().rposition(|line| !line.starts_with("//")).map_or(0, |index| index + 1)
    }

    fn add(
        &mut self,
        text: &str,
        defined: &[Defined],
        is_in_force: impl Fn() -> bool,
        run: &Run<'_>,
    ) -> Result<(), Diagnostic> {
        let statement = || Reader::new(&Source::new("the sheet", text)).next().transpose();
        let is_secret = match defined.first().filter(|_| Keyword::starting(text).is_some_and(defines)) {
            Some(Defined { kind: Keyword::Exercise, name }) => {
                return statement()?
                    .map_or(Ok(()), |it| self.add_exercise(&it, is_in_force().then_some(name), run));
            }
            Some(Defined { kind, name }) => {
                let secrets =
                    if *kind == Keyword::Formula { &self.secrets.formulas } else { &self.secrets.models };
                secrets.contains(name) && !self.secrets.needed.contains(name)
            }
            None => statement()?.is_some_and(|statement| self.gives_away(&statement)),
        };
        if is_secret {
            self.lines.truncate(self.start_of_comments());
            self.left_out += 1;
        } else {
            self.lines.push(text.to_owned());
        }
        Ok(())
    }

    /// Whether a statement that defines nothing is an answer, is about a solution, or goes on from such a one.
    fn gives_away(&mut self, Statement { command, keyword, place }: &Statement) -> bool {
        let (role, text) = (row(*keyword).role, place.text());
        let is_secret = *keyword == Keyword::Answer
            || *keyword != Keyword::Exercise
                && (self.secrets.is_used_by(text) || self.secrets.is_told_by(text))
            || role.sets_query(command)
                && words_of(text).any(|word| self.secrets.in_question.contains(&word))
            || self.has_gap && (command.reads_query() || role.reads_play());
        if role.sets_query(command) || role == Role::Simulates {
            self.has_gap = is_secret;
        }
        is_secret
    }

    /// `name` is that of the exercise, unless the sheet sets it again later.
    fn add_exercise(
        &mut self,
        statement: &Statement,
        name: Option<&Rc<str>>,
        run: &Run<'_>,
    ) -> Result<(), Diagnostic> {
        let workspace = &self.sheet.workspace;
        let (Some(name), Command::Exercise { items, .. }) = (name, &statement.command) else { return Ok(()) };
        let mut numbered = (1..).map(|number| Rc::from(format!("{name}_{number}")));
        let mut free_name = || {
            let is_free =
                |name: &Rc<str>| !workspace.models.contains_key(name) && !self.models.contains(name);
            numbered.find(is_free).expect("there are always more names")
        };
        let extra: Vec<Case> = match workspace.exercises.all[name].exercise.specification() {
            Some(specification) => specification.extra_cases(&mut free_name, &run.budget)?,
            None => Vec::new(),
        };
        let tells = |item: &ExerciseItem| matches!(item, ExerciseItem::Hint { text, .. } if self.secrets.is_told_by(&text.text));
        let text = conceal::without_items(statement, |item| conceal::is_solution(item) || tells(item));
        self.left_out += items.iter().filter(|item| tells(&item.value)).count();
        let at = self.start_of_comments();
        let models =
            extra.iter().flat_map(|case| [String::new(), case.named.model.script(&case.name), String::new()]);
        self.lines.splice(at..at, models);
        let cases = extra.iter().map(|case| format!("{} on {}", case.wanted.verdict(), case.title));
        self.lines.push(conceal::with_items(&text, cases));
        self.models.extend(extra.into_iter().map(|case| case.name));
        Ok(())
    }
}

fn defines(keyword: Keyword) -> bool {
    row(keyword).role.defines()
}
