//! The script of a handout: the sheet without its secrets, and with more cases.

use std::path::PathBuf;
use std::rc::Rc;

use super::discretion::Discretion;
use super::secrets::Secrets;
use crate::diagnostic::{Diagnostic, Result, Source};
use crate::outcome::Handout;
use crate::session::dependencies::Dependencies;
use crate::session::footprint::{Defined, Footprint};
use crate::session::record::{self, Item, Script};
use crate::session::run::Run;
use crate::session::state::Session;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Command, ExerciseItem, Keyword, Reader, Statement, Token};
use crate::teaching::{Case, Task, conceal};

pub const HEADING: &str = "// fhml handout";
const PREFACE: &str = "\
// `exercise` lists the exercises, and `submit` writes your answers to one file, which you hand in.
// A formula is tried here on the listed cases. When it is marked, it may be tried on many more.";

/// The copy, as far as it has been made.
pub struct StudentsCopy<'a> {
    sheet: &'a Session,
    secrets: Secrets,
    lines: Vec<String>,
    dependencies: Dependencies<'a>,
    models: Vec<Rc<str>>,
    left_out: usize,
}

impl<'a> StudentsCopy<'a> {
    pub fn of(sheet: &'a Session, file: PathBuf, run: &mut Run<'_>) -> Result<(String, Handout)> {
        let (workspace, secrets) = (&sheet.workspace, Secrets::of(&sheet.workspace));
        for Defined { name, .. } in secrets.definitions.intersection(&secrets.needed) {
            let warning =
                Diagnostic::new(format!("`{name}` gives a solution away, but an exercise needs it"));
            run.warnings.push(warning.help("it is in the handout"));
        }
        let dependencies = Dependencies::of(&workspace.record);
        let mut copy =
            Self { sheet, secrets, dependencies, lines: Vec::new(), models: Vec::new(), left_out: 0 };
        for (index, item) in workspace.record.items(0).enumerate() {
            match item {
                Item::Comment(comment) => copy.lines.push(comment.clone()),
                Item::Statement(script, footprint) => copy.add(index, script, footprint, run)?,
                Item::Result(_) => {}
            }
        }
        copy.drop_telling_comments(0, None);
        let mut script = format!("{HEADING}\n{PREFACE}\n\n");
        record::write(&Vec::from_iter(copy.lines.into_iter().map(Item::Comment)), &mut script);
        let (exercises, extra_cases) = (workspace.exercises.all.len(), copy.models.len());
        Ok((script, Handout { file, is_page: false, exercises, extra_cases, left_out: copy.left_out }))
    }

    fn tells(&self, comments: &[&str], task: Option<&Task>) -> bool {
        Discretion { secrets: &self.secrets, exercises: &self.sheet.workspace.exercises }
            .tells(comments, task)
    }

    /// Leaves out each paragraph of comments, from line `first` on, that tells an answer.
    fn drop_telling_comments(&mut self, first: usize, task: Option<&Task>) {
        let lines = self.lines.split_off(first);
        let has_words = |line: &String| is_comment(line) && !line.trim_matches(['/', '#', ' ']).is_empty();
        for paragraph in lines.chunk_by(|line, next| has_words(line) && has_words(next)) {
            if has_words(&paragraph[0])
                && self.tells(&Vec::from_iter(paragraph.iter().map(String::as_str)), task)
            {
                self.left_out += 1;
            } else {
                self.lines.extend_from_slice(paragraph);
            }
        }
    }

    /// Adds a statement, without the comments in it that tell an answer.
    fn push(&mut self, text: &str, task: Option<&Task>) {
        let (mut kept, mut end) = (String::new(), 0);
        // Whatever is noted inside a question is for its author.
        let is_question = matches!(task, Some(Task::Verdict(..) | Task::States(..) | Task::Game(..)));
        for (token, span) in Lexer::new(text) {
            if token == Token::Comment && (is_question || self.tells(&[&text[span.range()]], task)) {
                kept += text[end..span.start as usize].trim_end_matches(' ');
                (end, self.left_out) = (span.end as usize, self.left_out + 1);
            }
        }
        self.lines.push(kept + &text[end..]);
    }

    /// Where the comments start that are straight above the next statement.
    fn start_of_comments(&self) -> usize {
        self.lines.iter().rposition(|line| !is_comment(line)).map_or(0, |index| index + 1)
    }

    fn add(&mut self, index: usize, script: &Script, footprint: &Footprint, run: &Run<'_>) -> Result<()> {
        let is_in_force = |it: &Defined| self.dependencies.definer(it) == Some(index);
        if let [exercise @ Defined { kind: Keyword::Exercise, name }] = &footprint.defined[..] {
            let read = Reader::new(&Source::new("the sheet", script.text()))
                .next()
                .filter(|_| is_in_force(exercise));
            return read.map_or(Ok(()), |statement| self.add_exercise(&statement?, name, run));
        }
        let is_withheld = |it: &Defined| self.secrets.is_withheld(it);
        if !self.secrets.statements.contains(&index) && !footprint.defined.iter().any(is_withheld) {
            self.push(&script.text(), None);
            return Ok(());
        }
        self.lines.truncate(self.start_of_comments());
        self.left_out += 1;
        // One block may define a solution and a question's model.
        let is_wanted = |it: &Defined| is_in_force(it) && !is_withheld(it);
        let others =
            self.sheet.workspace.entries().into_iter().filter(|entry| is_wanted(&Defined::of(entry)));
        let others = indexmap::IndexSet::<_>::from_iter(others.map(|entry| entry.script()));
        self.lines.extend(others);
        Ok(())
    }

    fn add_exercise(&mut self, statement: &Statement, name: &Rc<str>, run: &Run<'_>) -> Result<()> {
        let workspace = &self.sheet.workspace;
        let Command::Exercise { items, .. } = &statement.command else { return Ok(()) };
        let exercise = &workspace.exercises.all[name].exercise;
        self.drop_telling_comments(self.start_of_comments(), Some(&exercise.task));
        let mut numbered = (1..).map(|number| Rc::from(format!("{name}_{number}")));
        let mut free_name = || {
            let is_free =
                |name: &Rc<str>| !workspace.models.contains_key(name) && !self.models.contains(name);
            numbered.find(is_free).expect("there are always more names")
        };
        let extra: Vec<Case> = match exercise.specification() {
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
        self.push(&conceal::with_items(&text, cases), Some(&exercise.task));
        self.models.extend(extra.into_iter().map(|case| case.name));
        Ok(())
    }
}

fn is_comment(line: &str) -> bool {
    matches!(Lexer::new(line).next(), Some((Token::Comment, _)))
}
