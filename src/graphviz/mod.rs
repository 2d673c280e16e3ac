//! The only module that calls the embedded Graphviz, whose output may change between versions.

mod cost;
mod layout;
mod parse;

pub(crate) use layout::{Direction, Sketch, centres};
pub(crate) use parse::{Attributes, DotFile, DotGraph, parse};
