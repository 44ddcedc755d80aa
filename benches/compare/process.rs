//! The wall time and peak memory of a whole process.
//!
//! A child's peak memory starts from its parent's, so each program is started by a launcher: a new and
//! still small copy of this one, which measures its only child.

use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::Result;

/// The first argument that makes this program a launcher.
pub const LAUNCH: &str = "launch";
/// A run that takes longer than this is taken to hang.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Run {
    pub seconds: f64,
    pub peak_bytes: f64,
    pub output: String,
}

/// Runs `command` to its end. Any exit code but 0 is an error.
pub fn measure(command: &Command) -> Result<Run> {
    measure_within(command, PATIENCE)
}

pub fn measure_within(command: &Command, limit: Duration) -> Result<Run> {
    let mut launcher = Command::new(std::env::current_exe()?);
    launcher.arg(LAUNCH).arg(limit.as_secs().to_string());
    launcher.arg(command.get_program()).args(command.get_args());
    if let Some(folder) = command.get_current_dir() {
        launcher.current_dir(folder);
    }
    let ended = launcher.stdin(Stdio::null()).output()?;
    let output = String::from_utf8_lossy(&ended.stdout).into_owned();
    let errors = String::from_utf8_lossy(&ended.stderr);
    if !ended.status.success() {
        let mut last_words: Vec<_> =
            [&*output, &*errors].iter().flat_map(|text| text.lines().rev().take(2)).collect();
        last_words.retain(|line| !line.is_empty());
        return Err(format!("{}: {}", command.get_program().display(), last_words.join("; ")).into());
    }
    let figures = errors.lines().last().and_then(|line| line.split_once(' '));
    let (seconds, peak_bytes) = figures.ok_or("the launcher gave no figures")?;
    Ok(Run { seconds: seconds.parse()?, peak_bytes: peak_bytes.parse()?, output })
}

/// The launcher: runs a program, then adds its time and peak memory to standard error.
pub fn launch(arguments: &[String]) -> Result<()> {
    let [limit, program, arguments @ ..] = arguments else { return Err("nothing to launch".into()) };
    let limit = Duration::from_secs(limit.parse()?);
    let (tell_child, hear_child) = mpsc::channel();
    let (tell_ready, hear_ready) = mpsc::channel();
    thread::spawn(move || {
        tell_ready.send(()).ok();
        thread::sleep(limit);
        hear_child.recv().map(|child| kill(child, Signal::SIGKILL))
    });
    // The watchdog's own start must not be timed.
    hear_ready.recv()?;

    let started = Instant::now();
    let mut child = Command::new(program).args(arguments).spawn()?;
    tell_child.send(Pid::from_raw(child.id().try_into()?))?;
    let status = child.wait()?;
    let elapsed = started.elapsed();
    if !status.success() {
        return Err(format!("{status} after {elapsed:.1?} of the {limit:?} allowed").into());
    }
    let unit = if cfg!(target_vendor = "apple") { 1 } else { 1024 };
    eprintln!("\n{} {}", elapsed.as_secs_f64(), getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss() * unit);
    Ok(())
}

/// The results of 21 runs, or of as many as start within `time`, but at least one.
pub fn repeat<T>(time: Duration, mut run: impl FnMut() -> Result<T>) -> Result<Vec<T>> {
    let started = Instant::now();
    let mut results = vec![run()?];
    while results.len() < 21 && started.elapsed() < time {
        results.push(run()?);
    }
    Ok(results)
}

pub fn median(figures: impl IntoIterator<Item = f64>) -> f64 {
    let mut figures: Vec<f64> = figures.into_iter().collect();
    figures.sort_by(f64::total_cmp);
    (figures[(figures.len() - 1) / 2] + figures[figures.len() / 2]) / 2.0
}
