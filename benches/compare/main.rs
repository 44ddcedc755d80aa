//! Times fhml beside its peers, checks that their verdicts agree, and prints Markdown tables.
//!
//! `cargo bench -- --help` lists the options.

mod oink;
mod peers;
mod process;
mod product;
mod report;
mod sections;
mod workload;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

use sections::{Bench, Section};
use workload::{Family, Workload};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Times fhml beside its peers. Peers and files that are not given are skipped.
///
/// Exits with 1 if verdicts differ or a run fails. A missed target is only reported.
#[derive(Parser)]
#[command(bin_name = "cargo bench --")]
struct Options {
    /// RAM-C's folder, with Oink in its `oink_bin`
    #[arg(long, value_name = "DIR", value_parser = existing)]
    ram_c: Option<PathBuf>,
    /// RABiT's folder, with `rabit.py` and `examples`
    #[arg(long, value_name = "DIR", value_parser = existing)]
    rabit: Option<PathBuf>,
    /// The Python for RAM-C and RABiT, 3.12 or later [default: python3]
    #[arg(long, value_name = "FILE", value_parser = existing)]
    python: Option<PathBuf>,
    /// The folder of mCRL2's programs
    #[arg(long, value_name = "DIR", value_parser = existing)]
    mcrl2: Option<PathBuf>,
    /// Spin's program; its verifiers are compiled with `gcc`
    #[arg(long, value_name = "FILE", value_parser = existing)]
    spin: Option<PathBuf>,
    /// A program that runs CAAL's verifier on a project, and prints `holds` or `fails` for each property
    #[arg(long, value_name = "FILE", value_parser = existing)]
    caal: Option<PathBuf>,
    /// CAAL's example of the prisoners, as a .caal file
    #[arg(long, value_name = "FILE", value_parser = existing)]
    prisoners: Option<PathBuf>,
    /// Oink's program
    #[arg(long, value_name = "FILE", value_parser = existing)]
    oink: Option<PathBuf>,
    /// The program of fhml's release 1c3a577
    #[arg(long, value_name = "FILE", value_parser = existing)]
    baseline: Option<PathBuf>,
    /// The state space of mCRL2's example `onebit`, as an .aut file
    #[arg(long, value_name = "FILE", value_parser = existing)]
    onebit: Option<PathBuf>,
    /// RALib's fifo7.xml
    #[arg(long, value_name = "FILE", value_parser = existing)]
    fifo7: Option<PathBuf>,
    /// RABiT's CPT_50
    #[arg(long, value_name = "FILE", value_parser = existing)]
    cpt50: Option<PathBuf>,
    /// Run just these sections
    #[arg(long, value_name = "SECTION", num_args = 1..)]
    only: Vec<Section>,
    /// Try everything on small sizes, for which the targets are not meant
    #[arg(long)]
    quick: bool,
    /// Just write one workload for each tool: stack, vault, pool, fair, queue, mesh, buffer or philosophers
    #[arg(long, num_args = 3, value_names = ["FAMILY", "SIZE", "DIR"], action = clap::ArgAction::Set)]
    write: Option<Vec<String>>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

/// Programs run in other folders, so their paths must be absolute.
fn existing(path: &str) -> std::io::Result<PathBuf> {
    std::fs::metadata(path)?;
    std::path::absolute(path)
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let outcome = match arguments.split_first() {
        Some((role, rest)) if role == process::LAUNCH => process::launch(rest),
        _ if arguments.iter().any(|argument| argument == "--bench") => run(Options::parse()),
        // `cargo test --all-targets` starts benchmarks too, without that flag.
        _ => Ok(()),
    };
    if let Err(error) = outcome {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(options: Options) -> Result<()> {
    match options.write.as_deref() {
        Some([family, size, folder]) => write(family, size, Path::new(folder)),
        _ => Bench::new(options)?.run(),
    }
}

fn write(family: &str, size: &str, folder: &Path) -> Result<()> {
    let family = Family::from_str(family, true)
        .map_err(|_| format!("`{family}` is no family; `--help` lists them"))?;
    let sizes = 1..=family.largest();
    let size = (size.parse().ok().filter(|size| sizes.contains(size)))
        .ok_or_else(|| format!("the size must be a number from 1 to {}", sizes.end()))?;
    std::fs::create_dir_all(folder)?;
    Workload { family, size }.write_all(folder)
}
