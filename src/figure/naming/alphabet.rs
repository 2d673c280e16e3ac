//! Events or labels, and the words made of them.

use crate::automaton::{Expression, LabelId};
use crate::model::Model;
use crate::notation::{Math, NameSet};

/// A longer word loses its end.
const MOST_LETTERS: usize = 200;

/// Symbols that are written one after another in words.
pub(super) struct Alphabet {
    pub symbols: Vec<Math>,
    separator: Math,
}

impl Alphabet {
    pub(super) fn new<'a>(names: impl IntoIterator<Item = &'a String> + Clone, model: &Model) -> Self {
        let symbols: Vec<Math> = NameSet::new(names.clone(), &model.presentation.tex).iter().collect();
        let separator = if symbols.iter().all(Math::is_symbol) {
            Math::default()
        } else if names.into_iter().any(|name| name.contains(' ')) {
            Math::sign(',')
        } else {
            Math::space()
        };
        Self { symbols, separator }
    }

    pub(super) fn word(&self, symbols: impl ExactSizeIterator<Item = usize>) -> Math {
        let word = Math::abridged(symbols.map(|symbol| self.symbols[symbol].clone()), MOST_LETTERS);
        // Even a word without spaces must be able to break across lines.
        let pieces = word.chunks(12).map(|piece| Math::joined(piece.iter().cloned(), &self.separator));
        let word = Math::joined(pieces, &if self.separator.is_empty() { Math::seam() } else { self.separator.clone() });
        if word.is_empty() { Math::epsilon() } else { word }
    }

    /// With + between choices, and a star for any number of times.
    pub(super) fn expression(&self, expression: &Expression<LabelId>) -> Math {
        let bracketed = |inner| Math::tuple([self.expression(inner)]);
        match expression {
            Expression::Letter(label) => self.symbols[label.index()].clone(),
            Expression::Sequence(parts) if parts.is_empty() => Math::epsilon(),
            Expression::Sequence(parts) => {
                let part =
                    |part| if matches!(part, &Expression::Choice(_)) { bracketed(part) } else { self.expression(part) };
                Math::joined(parts.iter().map(part), &self.separator)
            }
            Expression::Choice(options) => {
                Math::joined(options.iter().map(|option| self.expression(option)), &Math::sign('+'))
            }
            Expression::Repeated(inner) => {
                let base = Some(self.expression(inner)).filter(|base| !base.has_superscript());
                let base =
                    base.filter(|_| matches!(**inner, Expression::Letter(_))).unwrap_or_else(|| bracketed(inner));
                base.with_more_scripts(Math::default(), Math::sign('∗'))
            }
        }
    }
}
