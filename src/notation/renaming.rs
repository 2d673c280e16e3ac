//! The symbols that stand in place of the letters of our formulas.

use super::{Atom, Math, formula, typeset};

/// A symbol as a user types it: as a name, or in the TeX that `formula` reads. Anything else stays text.
pub(crate) fn symbol(typed: &str) -> Math {
    let bare = typed.strip_prefix('$').and_then(|inner| inner.strip_suffix('$')).unwrap_or(typed);
    let name = typeset(bare);
    let is_literal = name.0.iter().any(|atom| matches!(atom, Atom::Literal(_)));
    is_literal.then(|| formula(bare)).flatten().filter(|math| !math.is_empty()).unwrap_or(name)
}

#[derive(Clone, Default)]
pub(crate) struct Renaming {
    /// One of our letters, perhaps with a subscript, and what stands for it.
    symbols: Vec<(Math, Math)>,
}

impl Renaming {
    /// From our symbols in TeX, and the model's.
    pub(crate) fn new<'a>(symbols: impl IntoIterator<Item = (&'a str, Math)>) -> Self {
        Self { symbols: symbols.into_iter().filter_map(|(ours, theirs)| Some((formula(ours)?, theirs))).collect() }
    }

    /// With more, which count where these have nothing to say.
    pub(crate) fn and(mut self, more: Self) -> Self {
        self.symbols.extend(more.symbols);
        self
    }

    pub(crate) fn theirs(&self) -> impl Iterator<Item = &Math> {
        self.symbols.iter().map(|entry| &entry.1)
    }

    /// One of our own fixed formulas, in the model's symbols.
    pub(crate) fn formula(&self, tex: &str) -> Math {
        formula(tex).map_or_else(|| Math::upright(tex), |math| self.apply(&math))
    }

    pub(crate) fn apply(&self, math: &Math) -> Math {
        let find = |ours: Math| self.symbols.iter().find(|entry| entry.0 == ours).map(|entry| entry.1.clone());
        let (mut done, mut atoms) = (Math::default(), math.0.iter().peekable());
        while let Some(atom) = atoms.next() {
            let base =
                if let Atom::Arrow(label) = atom { Math::arrow(self.apply(label)) } else { Math(vec![atom.clone()]) };
            let (below, above) = match atoms.next_if(|next| matches!(next, Atom::Scripts(..))) {
                Some(Atom::Scripts(below, above)) => (below.clone(), above.clone()),
                _ => Default::default(),
            };
            let (base, below) = match find(base.clone().scripts(below.clone(), Math::default())) {
                Some(theirs) => (theirs, Math::default()),
                None => (find(base.clone()).unwrap_or(base), self.apply(&below)),
            };
            done = done.then(base.with_more_scripts(below, self.apply(&above)));
        }
        done
    }
}
