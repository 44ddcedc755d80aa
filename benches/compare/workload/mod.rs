//! Families of models, each with a property that holds, so that no tool can stop early.

mod models;
pub mod pairs;
mod processes;
mod properties;
pub mod silent;
pub mod systems;

use std::fmt;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::Result;
use crate::product::Question;
use crate::report::grouped;
use models::Fra;
use properties::Notation;
pub use properties::{MCRL2_NO_DEADLOCK, NO_DEADLOCK};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Family {
    /// A stack of locally fresh names.
    Stack,
    /// A stack of globally fresh names.
    Vault,
    /// Session slots that each start with a globally fresh name, are used, and stop.
    Pool,
    /// The same pool, with a property of alternation depth 3.
    Fair,
    /// A queue of distinct names that shift from register to register.
    Queue,
    /// A ring of states without names, with random chords.
    Mesh,
    /// A π-process: a chain of cells that each hold one name.
    Buffer,
    /// A π-process: dining philosophers, of whom one is left-handed.
    Philosophers,
}

impl Family {
    pub fn of(self, size: u32) -> Workload {
        Workload { family: self, size }
    }

    /// The last size whose files stay within some hundreds of megabytes.
    pub fn largest(self) -> u32 {
        match self {
            Self::Stack | Self::Vault | Self::Queue => 5_000,
            Self::Pool | Self::Fair => 17,
            Self::Mesh => 10_000_000,
            Self::Buffer | Self::Philosophers => 12,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Workload {
    pub family: Family,
    pub size: u32,
}

impl fmt::Display for Workload {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {}", self.family_name(), grouped(self.size.into()))
    }
}

impl Workload {
    fn family_name(self) -> String {
        format!("{:?}", self.family).to_lowercase()
    }

    fn file_name(self, ending: &str) -> String {
        format!("{}-{}.{ending}", self.family_name(), self.size)
    }

    pub fn file(self, folder: &Path, ending: &str) -> PathBuf {
        folder.join(self.file_name(ending))
    }

    fn fra(self) -> Option<Fra> {
        match self.family {
            Family::Stack => Some(Fra::stack(self.size, models::Access::LocallyFresh)),
            Family::Vault => Some(Fra::stack(self.size, models::Access::GloballyFresh)),
            Family::Pool | Family::Fair => Some(Fra::pool(self.size)),
            Family::Queue | Family::Mesh | Family::Buffer | Family::Philosophers => None,
        }
    }

    fn create(
        self,
        folder: &Path,
        ending: &str,
        fill: impl FnOnce(&mut BufWriter<File>) -> std::io::Result<()>,
    ) -> Result<()> {
        let mut file = BufWriter::new(File::create(self.file(folder, ending))?);
        fill(&mut file)?;
        Ok(file.flush()?)
    }

    /// Writes a script that defines the model and checks nothing.
    pub fn write_for_fhml(self, folder: &Path) -> Result<Question> {
        if self.family == Family::Mesh {
            self.create(folder, "aut", |out| models::write_mesh(self.size, out))?;
        }
        self.create(folder, "fhml", |out| match (self.fra(), self.family) {
            (Some(fra), _) => fra.write_fhml(out),
            (None, Family::Queue) => models::write_queue(self.size, out),
            (None, Family::Buffer) => processes::write_buffer(self.size, out),
            (None, Family::Philosophers) => processes::write_philosophers(self.size, out),
            (None, _) => writeln!(out, "load \"{}\" as m", self.file_name("aut")),
        })?;
        Ok(Question::holding(self.file(folder, "fhml"), &Notation::Fhml.property(self.family)))
    }

    /// Writes the same problem for each peer that can state it. A mesh's `.aut` file is shared with fhml.
    pub fn write_for_peers(self, folder: &Path) -> Result<()> {
        let write = |ending, text: String| fs::write(self.file(folder, ending), text + "\n");
        if let Some(fra) = self.fra() {
            self.create(folder, "xml", |out| fra.write_xml(out))?;
            write("fla", Notation::RamC.property(self.family))?;
        }
        match self.family {
            Family::Stack => write("mcrl2", models::mcrl2_stack(self.size))?,
            Family::Queue => write("mcrl2", models::mcrl2_queue(self.size))?,
            Family::Mesh => write("acts", "act a, b, c;".to_owned())?,
            Family::Philosophers => {
                self.create(folder, "aut", |out| processes::write_philosophers_graph(self.size, out))?;
                write("acts", "act out;".to_owned())?;
            }
            Family::Vault | Family::Pool | Family::Fair | Family::Buffer => return Ok(()),
        }
        Ok(write("mcf", Notation::Mcrl2.property(self.family))?)
    }

    /// Writes every tool's files, with the check at the end of fhml's script.
    pub fn write_all(self, folder: &Path) -> Result<()> {
        let formula = self.write_for_fhml(folder)?.formula;
        writeln!(File::options().append(true).open(self.file(folder, "fhml"))?, "check m |= {formula}")?;
        self.write_for_peers(folder)
    }
}
