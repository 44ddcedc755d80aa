//! `fhml mark`, for one student or a class, and `fhml handout`.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use clap::Args;

use super::console::Console;
use super::papers::{feedback_names, papers};
use crate::api::Flow;
use crate::diagnostic::{Diagnostic, Fault, Result, Source};
use crate::host::FileKind;
use crate::limits::Limits;
use crate::render::{Look, Screen, class, json, marks};
use crate::syntax::{Command, Reader, quoted};
use crate::teaching::{Cohort, Exercise, Marks, Paper};
use crate::words::count;

/// What one answer of a class may take, unless a flag or the sheet says otherwise. Size ends nearly all long
/// work, so that marks do not depend on the machine.
const CLASS_TIMEOUT: Duration = Duration::from_secs(60);
const CLASS_POSITIONS: u64 = 2_000_000;
/// Feedback starts so, and only such a file is replaced by it.
const FEEDBACK_HEADING: &[u8] = b"Feedback on ";

#[derive(Args)]
pub struct Marking {
    /// A script that defines exercises
    sheet: PathBuf,
    /// Files written by `submit`, files of `answer` statements, saved sessions, or folders of them
    #[arg(required = true)]
    answers: Vec<PathBuf>,
    /// Print the points as CSV, a row for each file
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Write each student's feedback into this folder
    #[arg(long, value_name = "FOLDER")]
    feedback: Option<PathBuf>,
}

#[derive(Args)]
pub struct HandingOut {
    /// A script that defines exercises
    sheet: PathBuf,
    /// The file to write
    copy: PathBuf,
    /// Write a page, made from this built `fhml.html`
    #[arg(long, value_name = "FILE")]
    page: Option<PathBuf>,
    /// Overwrite a file that is not a handout
    #[arg(long)]
    force: bool,
}

impl Console {
    pub fn hand_out(&mut self, HandingOut { sheet, copy, page, force }: &HandingOut) -> Flow {
        let files = [sheet, copy].into_iter().chain(page).map(|file| quoted(&file.to_string_lossy()));
        let words = Vec::from_iter(files.chain(force.then(|| "force".to_owned())));
        self.run_source(&Source::new("<command line>", format!("handout {}", words.join(" "))))
    }

    pub fn mark(&mut self, marking: &Marking) -> Flow {
        self.try_marking(marking).map_or_else(|error| self.fail("mark", &error), Flow::Continue)
    }

    fn try_marking(&mut self, marking: &Marking) -> Result<()> {
        let exercises = self.run_sheet(&marking.sheet)?;
        let host = Rc::clone(&self.session.core.host);
        let is_folder = |path: &Path| host.find(path).is_some_and(|entry| entry.kind == FileKind::Folder);
        let papers = match &marking.answers[..] {
            [file] if !is_folder(file) && !marking.csv => {
                let marks = self.session.core.mark(file)?;
                self.show_marks(&marks);
                vec![Paper { file: file.display().to_string(), marks, refusal: None }]
            }
            _ => {
                let class = self.mark_class(exercises, marking)?;
                self.show_class(&class, marking.csv);
                class.papers
            }
        };
        let is_all_right = papers.iter().all(|paper| paper.marks.is_all_right());
        self.output.code = self.output.code.max(u8::from(!is_all_right));
        marking.feedback.as_ref().map_or(Ok(()), |folder| self.write_feedback(folder, &papers, marking.csv))
    }

    fn run_sheet(&mut self, sheet: &Path) -> Result<Vec<Rc<Exercise>>> {
        for statement in Reader::new(&self.read(sheet)?) {
            let statement = statement?;
            if matches!(statement.command, Command::Quit) {
                break;
            }
            self.session.core.run(&statement, &mut |_, _| {})?;
        }
        self.session.core.start_marking()
    }

    fn show_marks(&mut self, marks: &Marks) {
        if self.output.json {
            return self.output.write([json::line(&marks::json(marks))]);
        }
        self.warn(&marks.remarks);
        self.say(|screen| marks::show(screen, marks));
    }

    fn mark_class(&mut self, exercises: Vec<Rc<Exercise>>, marking: &Marking) -> Result<Cohort> {
        let session = &mut self.session.core;
        let own = [&marking.sheet].into_iter().chain(&marking.feedback);
        let files = papers(&*session.host, &marking.answers, own)?;
        let limits = &mut session.workspace.settings.limits;
        limits.timeout.get_or_insert(CLASS_TIMEOUT);
        if limits.max_positions == Limits::default().max_positions {
            limits.max_positions = CLASS_POSITIONS;
        }
        let mut papers = Vec::new();
        for file in &files {
            self.output.meter.count(papers.len(), files.len());
            let marked = match session.host.find(file) {
                Some(entry) if entry.kind == FileKind::Stream => {
                    Err(Diagnostic::new("this is a device or a pipe, which may never end"))
                }
                _ => session.mark(file),
            };
            let (marks, refusal) = match marked {
                Ok(marks) => (marks, None),
                Err(error) if error.fault == Fault::Interrupted => return Err(error),
                Err(error) => (Marks::unanswered(exercises.iter().cloned()), Some(error)),
            };
            papers.push(Paper { file: file.display().to_string(), marks, refusal });
        }
        Ok(Cohort { exercises, papers })
    }

    fn show_class(&mut self, class: &Cohort, as_csv: bool) {
        if self.output.json {
            return self.output.write(class::json(class).iter().map(json::line));
        }
        self.warn(&class::problems(class));
        if as_csv {
            self.output.write(class::csv(class))
        } else {
            self.say(|screen| class::show(screen, class))
        }
    }

    fn write_feedback(&mut self, folder: &Path, papers: &[Paper], is_quiet: bool) -> Result<()> {
        let failed = |path: &Path, error: std::io::Error| {
            Diagnostic::new(format!("cannot write `{}`: {}", path.display(), error.kind()))
        };
        let (host, settings) = (&self.session.core.host, &self.session.core.workspace.settings);
        let names = feedback_names(&Vec::from_iter(papers.iter().map(|paper| Path::new(&paper.file))));
        let files = Vec::from_iter(names.iter().map(|name| folder.join(name)));
        let is_other =
            |file: &&PathBuf| std::fs::read(file).is_ok_and(|old| !old.starts_with(FEEDBACK_HEADING));
        if let Some(file) = files.iter().find(is_other) {
            return Err(Diagnostic::new(format!("`{}` exists, and is not feedback", file.display()))
                .help("no feedback was written; give it a folder of its own"));
        }
        std::fs::create_dir_all(folder).map_err(|error| failed(folder, error))?;
        for (paper, file) in papers.iter().zip(&files) {
            let mut screen =
                Screen::new(Look { width: 100, is_interactive: false, ..self.session.wanted.look(settings) });
            marks::feedback(&mut screen, paper);
            host.write(file, &mut |out| out.write_all(screen.text().as_bytes()))
                .map_err(|error| failed(file, error))?;
        }
        if !is_quiet && !self.output.json {
            let wrote = format!("wrote {} of feedback in {}", count(files.len(), "file"), folder.display());
            self.say(|screen| screen.line(wrote));
        }
        Ok(())
    }
}
