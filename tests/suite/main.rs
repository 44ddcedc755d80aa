//! The integration tests, in one binary so that they are linked once.

mod formats;
mod mutation;
mod oracle;
mod processes;
mod support;
mod verdicts;
