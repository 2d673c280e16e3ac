//! An estimate of the memory that parsing a DOT text takes. A short text can ask for a great deal:
//! `{a b …} -> {c d …}` makes every edge between two lists, each with its attributes.

use foldhash::{HashMap, HashSet};
use graphviz_pure_parser::TokenKind;

/// The parser holds all tokens, a tree of statements, and then the graph.
const BYTES_PER_TOKEN: usize = 170;
const BYTES_PER_OBJECT: usize = 1000;
/// For the key or the value of one attribute of one object, besides its text.
const BYTES_PER_TEXT: usize = 64;

/// The statement being read at one level of braces.
#[derive(Default)]
struct Level {
    /// Names met at this level and within it.
    names: usize,
    /// Nodes in the latest operand, and in the one before the latest arrow.
    operand: usize,
    before_arrow: usize,
    /// The edges that the statement has made.
    edges: usize,
    joined: bool,
}

/// The attributes that every new node, or every new edge, is given.
#[derive(Default)]
struct Defaults {
    /// The largest value that each key has had, since the end of a subgraph brings earlier ones back.
    largest: HashMap<String, usize>,
    bytes: usize,
}

impl Defaults {
    fn set(&mut self, key: String, value: &str) {
        let bytes = key.len() + value.len() + 2 * BYTES_PER_TEXT;
        let largest = self.largest.entry(key).or_default();
        self.bytes += bytes.saturating_sub(*largest);
        *largest = bytes.max(*largest);
    }
}

#[derive(Clone, Copy)]
enum Object {
    Node,
    Edge,
}

#[derive(Default)]
pub(super) struct Cost {
    pub bytes: usize,
    outer: Vec<Level>,
    level: Level,
    nodes: HashSet<String>,
    defaults: [Defaults; 2],
    setting_defaults: Option<Object>,
    in_attributes: bool,
    /// The key of the default being set, with its value so far: `+` joins several texts into one.
    default: Option<(String, String)>,
    continues_value: bool,
    after_subgraph_word: bool,
    /// Subgraphs met by name. Naming one again brings all its nodes along.
    subgraphs: HashSet<String>,
    reopened: bool,
}

impl Cost {
    pub(super) fn depth(&self) -> usize {
        self.outer.len()
    }

    pub(super) fn count(&mut self, token: &TokenKind) {
        self.spend(1, BYTES_PER_TOKEN);
        let names_subgraph = std::mem::replace(&mut self.after_subgraph_word, *token == TokenKind::Subgraph);
        let is_value =
            std::mem::replace(&mut self.continues_value, matches!(token, TokenKind::Equals | TokenKind::Plus));
        match token {
            TokenKind::LBracket => self.in_attributes = true,
            TokenKind::RBracket => {
                self.in_attributes = false;
                self.finish_default();
            }
            TokenKind::Ident(text) | TokenKind::Quoted(text) | TokenKind::Html(text) => {
                self.spend(3, text.len());
                if self.in_attributes {
                    self.attribute(text, is_value);
                } else if names_subgraph {
                    self.reopened = !self.subgraphs.insert(text.clone());
                } else {
                    self.node(text);
                }
            }
            _ if self.in_attributes => {}
            TokenKind::Node => self.setting_defaults = Some(Object::Node),
            TokenKind::Edge => self.setting_defaults = Some(Object::Edge),
            TokenKind::Comma | TokenKind::Colon | TokenKind::Plus => self.level.joined = true,
            TokenKind::Arrow | TokenKind::DashDash => {
                self.level.before_arrow = std::mem::take(&mut self.level.operand);
                self.level.joined = true;
            }
            TokenKind::LBrace => {
                self.spend(1, BYTES_PER_OBJECT + self.defaults.iter().map(|kind| kind.bytes).sum::<usize>());
                let names = if std::mem::take(&mut self.reopened) { self.nodes.len() } else { 0 };
                self.outer.push(std::mem::replace(&mut self.level, Level { names, ..Level::default() }));
            }
            TokenKind::RBrace => {
                let inner = std::mem::replace(&mut self.level, self.outer.pop().unwrap_or_default());
                self.setting_defaults = None;
                self.operand(inner.names.min(self.nodes.len()));
            }
            _ => {}
        }
    }

    fn attribute(&mut self, text: &str, is_value: bool) {
        match (self.setting_defaults, &mut self.default) {
            (None, _) => {
                let objects = if self.level.edges > 0 { self.level.edges } else { self.level.operand.max(1) };
                self.spend(objects, text.len() + BYTES_PER_TEXT);
            }
            (Some(_), Some((_, value))) if is_value => value.push_str(text),
            (Some(_), _) => {
                self.finish_default();
                self.default = Some((text.into(), String::new()));
            }
        }
    }

    fn finish_default(&mut self) {
        if let Some(((key, value), object)) = self.default.take().zip(self.setting_defaults) {
            self.defaults[object as usize].set(key, &value);
        }
    }

    fn node(&mut self, name: &str) {
        self.setting_defaults = None;
        if !self.nodes.contains(name) {
            self.nodes.insert(name.into());
            self.make(1, Object::Node);
        }
        self.operand(1);
    }

    fn operand(&mut self, nodes: usize) {
        let level = &mut self.level;
        if !std::mem::take(&mut level.joined) {
            *level = Level { names: level.names, ..Level::default() };
        }
        level.names += nodes;
        level.operand += nodes;
        let edges = nodes.saturating_mul(level.before_arrow);
        level.edges = level.edges.saturating_add(edges);
        self.make(edges, Object::Edge);
    }

    fn make(&mut self, count: usize, object: Object) {
        self.spend(count, BYTES_PER_OBJECT + self.defaults[object as usize].bytes);
    }

    fn spend(&mut self, objects: usize, bytes_each: usize) {
        self.bytes = self.bytes.saturating_add(objects.saturating_mul(bytes_each));
    }
}
