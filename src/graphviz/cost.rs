//! An upper estimate of the memory that parsing a DOT text takes. A short text can ask for a
//! great deal: `{a b …} -> {c d …}` makes every edge between two lists, each with its attributes.

use graphviz_pure_parser::TokenKind;

const BYTES_PER_OBJECT: usize = 1500;
const BYTES_PER_ATTRIBUTE: usize = 48;

/// The statement being read at one level of braces.
#[derive(Default)]
struct Level {
    /// Names met at this level and within it.
    names: usize,
    /// Nodes in the latest operand, and in the one before the latest arrow.
    operand: usize,
    before_arrow: usize,
    /// Nodes or edges that the statement's attribute list applies to.
    objects: usize,
    joined: bool,
}

#[derive(Default)]
pub(super) struct Cost {
    pub bytes: usize,
    outer: Vec<Level>,
    level: Level,
    names: usize,
    default_bytes: usize,
    in_attributes: bool,
    setting_defaults: bool,
    after_subgraph_word: bool,
    /// Subgraphs met by name. Naming one again brings all its nodes along.
    subgraphs: foldhash::HashSet<String>,
    reopened: bool,
}

impl Cost {
    pub(super) fn depth(&self) -> usize {
        self.outer.len()
    }

    pub(super) fn count(&mut self, token: &TokenKind) {
        let names_subgraph = std::mem::replace(&mut self.after_subgraph_word, *token == TokenKind::Subgraph);
        match token {
            TokenKind::LBracket => self.in_attributes = true,
            TokenKind::RBracket => self.in_attributes = false,
            TokenKind::Ident(text) | TokenKind::Quoted(text) | TokenKind::Html(text) => {
                if self.in_attributes {
                    self.attribute(text.len() + BYTES_PER_ATTRIBUTE);
                } else if names_subgraph {
                    self.reopened = !self.subgraphs.insert(text.clone());
                } else {
                    self.names += 1;
                    self.setting_defaults = false;
                    self.operand(1);
                }
            }
            _ if self.in_attributes => {}
            TokenKind::Node | TokenKind::Edge => self.setting_defaults = true,
            TokenKind::Comma | TokenKind::Colon | TokenKind::Plus => self.level.joined = true,
            TokenKind::Arrow | TokenKind::DashDash => {
                self.level.before_arrow = std::mem::take(&mut self.level.operand);
                self.level.joined = true;
            }
            TokenKind::LBrace => {
                let names = if std::mem::take(&mut self.reopened) { self.names } else { 0 };
                self.outer.push(std::mem::replace(&mut self.level, Level { names, ..Level::default() }));
            }
            TokenKind::RBrace => {
                let inner = std::mem::replace(&mut self.level, self.outer.pop().unwrap_or_default());
                self.operand(inner.names.min(self.names));
            }
            _ => {}
        }
    }

    fn attribute(&mut self, bytes: usize) {
        if self.setting_defaults {
            self.default_bytes += bytes;
        } else {
            self.spend(self.level.objects.max(1), bytes);
        }
    }

    fn operand(&mut self, nodes: usize) {
        let level = &mut self.level;
        if !std::mem::take(&mut level.joined) {
            *level = Level { names: level.names, ..Level::default() };
        }
        level.names += nodes;
        level.operand += nodes;
        let made = nodes.saturating_mul(level.before_arrow.max(1));
        level.objects = level.objects.saturating_add(made);
        self.spend(made, BYTES_PER_OBJECT + self.default_bytes);
    }

    fn spend(&mut self, objects: usize, bytes_each: usize) {
        self.bytes = self.bytes.saturating_add(objects.saturating_mul(bytes_each));
    }
}
