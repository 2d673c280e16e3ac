//! The only module that calls the parser of the embedded Graphviz.

mod cost;
mod parse;

pub(crate) use parse::{Attributes, DotFile, DotGraph, parse};
