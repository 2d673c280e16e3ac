//! bygone as its users meet it: through the library's public API and the command.

mod arguments;
mod bad_input;
mod cases;
mod certificates;
mod commands;
mod definition;
mod documentation;
mod figures;
mod formats;
mod geometry;
mod latex;
mod libfaudes;
mod limits;
mod manuscripts;
mod memory;
mod misreads;
mod notation;
mod pages;
mod paper;
mod peers;
mod race;
mod regeneration;
mod reports;
mod sentences;
mod snapshots;
mod support;
