//! bygone as its users meet it: through the library's public API and the command.

mod arguments;
mod bad_input;
mod cases;
mod certificates;
mod commands;
mod definition;
mod documentation;
mod figures;
mod finding;
mod formats;
mod geometry;
mod latex;
mod layers;
mod libfaudes;
mod library;
mod limits;
mod manuscripts;
mod memory;
mod misreads;
mod notation;
mod notions;
mod pages;
mod paper;
mod peers;
mod printing;
mod race;
mod regeneration;
mod repairs;
mod reports;
mod sentences;
mod snapshots;
mod structure;
mod support;
#[cfg(feature = "serve")]
mod workbench;
