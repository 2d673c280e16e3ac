//! DOT text to plain nodes and edges.

use foldhash::HashMap;
use graphviz_pure_core::{AttrMap, Graph, GraphKind, GraphvizError, diag};
use graphviz_pure_parser::{GlobalAttrs, Lexer, TokenKind};

use super::cost::Cost;

const MOST_NESTING: usize = 64;

pub(crate) struct DotFile {
    pub graphs: Vec<DotGraph>,
    /// The line on which each name or attribute value is first written.
    pub first_line: HashMap<String, usize>,
}

pub(crate) struct DotGraph(Graph);

#[derive(Clone, Copy)]
pub(crate) struct Attributes<'a>(&'a AttrMap);

pub(crate) struct SyntaxError {
    pub message: String,
    pub line: usize,
    /// Whether a greater limit would help.
    pub needs_memory: bool,
}

impl<'a> Attributes<'a> {
    pub(crate) fn get(self, key: &str) -> Option<&'a str> {
        self.0.get(key).map(String::as_str)
    }

    pub(crate) fn is_html(self, key: &str) -> bool {
        self.0.is_html(key)
    }
}

impl DotGraph {
    pub(crate) fn name(&self) -> Option<&str> {
        (!self.0.is_anonymous()).then_some(&self.0.name)
    }

    pub(crate) fn is_directed(&self) -> bool {
        self.0.kind == GraphKind::Directed
    }

    pub(crate) fn is_strict(&self) -> bool {
        self.0.strict
    }

    pub(crate) fn attributes(&self) -> Attributes<'_> {
        Attributes(&self.0.graph_attrs)
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = (&str, Attributes<'_>)> {
        self.0.nodes.iter().map(|node| (node.name.as_str(), Attributes(&node.attrs)))
    }

    /// Each edge, with its ends as positions in `nodes`.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (usize, usize, Attributes<'_>)> {
        self.0.edges.iter().map(|edge| (edge.tail.0 as usize, edge.head.0 as usize, Attributes(&edge.attrs)))
    }
}

fn syntax_error(error: &GraphvizError) -> SyntaxError {
    let cause = error.message().lines().next().unwrap_or_default().trim();
    SyntaxError {
        message: format!("not valid DOT: {cause}"),
        line: error.line().unwrap_or(1) as usize,
        needs_memory: false,
    }
}

/// Parses every graph in `text`, unless that could take more than `most_bytes` of memory.
pub(crate) fn parse(text: &str, most_bytes: usize) -> Result<DotFile, SyntaxError> {
    let parse_all = || {
        let first_line = survey(text, most_bytes)?;
        let graphs = graphviz_pure_parser::parse_dot_all(text, &GlobalAttrs::default());
        let graphs = graphs.map_err(|error| syntax_error(&error))?;
        Ok(DotFile { graphs: graphs.into_iter().map(DotGraph).collect(), first_line })
    };
    diag::capture(parse_all).0
}

fn survey(text: &str, most_bytes: usize) -> Result<HashMap<String, usize>, SyntaxError> {
    let mut first_line = HashMap::default();
    let mut cost = Cost::default();
    let (mut lexer, mut ended_on) = (Lexer::new(text), None);
    loop {
        let token = lexer.next_token().map_err(|error| syntax_error(&error))?;
        cost.count(&token.kind);
        let refuse = |message| Err(SyntaxError { message, line: token.line, needs_memory: false });
        // The parser would skip the rest of that line without a word.
        if ended_on == Some(token.line) && !matches!(token.kind, TokenKind::Semi | TokenKind::Eof) {
            return refuse("text follows the graph's closing brace on its line: is there one `}` too many?".into());
        }
        if token.kind == TokenKind::RBrace && cost.depth() == 0 {
            ended_on = Some(token.line);
        }
        if cost.depth() > MOST_NESTING {
            return refuse(format!("subgraphs are nested more than {MOST_NESTING} deep"));
        }
        if cost.bytes > most_bytes {
            let message = "the graph has too many nodes and edges to read within the memory limit".into();
            return refuse(message).map_err(|error| SyntaxError { needs_memory: true, ..error });
        }
        match token.kind {
            TokenKind::Eof => return Ok(first_line),
            TokenKind::Ident(value) | TokenKind::Quoted(value) | TokenKind::Html(value) => {
                first_line.entry(value).or_insert(token.line);
            }
            _ => {}
        }
    }
}
