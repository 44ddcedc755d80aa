//! `repair`: what it offers, and how often that undoes a slip.

mod commands;
mod measure;
mod slips;
