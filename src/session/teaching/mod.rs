//! The commands of lessons and exercises, and marking.

mod exercises;
mod marking;
mod progress;
mod tutorial;
