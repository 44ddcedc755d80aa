//! What the program does with its arguments.

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use super::arguments::{Arguments, Errand};
use super::console::{Console, typed};
use crate::api::{Flow, Halt};
use crate::syntax::{Relation, Strength};

/// Runs the `fhml` program on the process's own arguments and standard streams.
pub fn main() -> ExitCode {
    crate::limits::with_deep_stack(|| ExitCode::from(run(&Arguments::of_process())))
}

fn run(arguments: &Arguments) -> u8 {
    let Arguments { files, commands, task, flags, .. } = arguments;
    #[cfg(windows)]
    // An old console that refuses shows no colours, and is otherwise as good.
    let _ = colored::control::set_virtual_terminal(true);
    let mut console = Console::new(flags.settings(), flags.json);
    let is_bare = files.is_empty() && commands.is_empty() && task.is_none();
    let stays = arguments.interactive || is_bare;
    let steps = matches!(task, Some(Errand::Replay { step: true, .. }));
    let has_person = (stays || steps) && !flags.json && io::stdin().is_terminal();
    if has_person {
        console.attend();
    }
    if has_person && stays {
        console.welcome(is_bare);
    }
    console.session.core.is_attended = !flags.json && io::stdin().is_terminal();
    let flow = run_inputs(&mut console, arguments);
    if flow != Flow::Break(Halt::Quit) {
        if has_person && (stays || console.is_interrupted()) || console.wants_prompt {
            return console.converse();
        }
        if stays {
            _ = console.run_pipe();
        }
    }
    // The process is about to end, and freeing a large game piece by piece can take a tenth of its time.
    std::mem::forget(console.session);
    console.output.code
}

fn run_inputs(console: &mut Console, arguments: &Arguments) -> Flow {
    arguments.files.iter().try_for_each(|file| console.run_file(file))?;
    arguments.commands.iter().try_for_each(|commands| console.run_source(&typed("-e", commands)))?;
    match &arguments.task {
        Some(Errand::Check { model, formula, hiding }) => console.check(model, formula, hiding),
        Some(Errand::Compare { first, second, weak, simulated, by, hiding }) => {
            let strength = if *weak { Strength::Weak } else { Strength::Strong };
            let relation = if *simulated { Relation::Simulation } else { Relation::Bisimilarity };
            let relation = by.iter().fold(relation(strength), |relation, means| relation.by(means));
            console.compare(first, second.as_ref(), relation, hiding)
        }
        Some(Errand::Replay { file, step }) => console.replay(file, *step),
        Some(Errand::Mark(marking)) => console.mark(marking),
        Some(Errand::Handout(handing_out)) => console.hand_out(handing_out),
        None => Flow::Continue(()),
    }
}
