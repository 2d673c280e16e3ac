//! How a user's names are set: as symbols where they read as such, and otherwise as typed.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::FixedState;

use super::{Atom, Math, characters, formula, metrics, symbols};
use crate::model::comma_items;

/// A name wider than this, in ems, may break across lines.
const UNBROKEN_EMS: f64 = 11.0;
/// A name longer than this loses its middle.
const MOST_CHARACTERS: usize = 100;
const LONGEST_TUPLE: usize = 300;

/// A Latin or Greek letter, typed as itself or as its TeX command.
fn letter(text: &str) -> Option<(char, &str)> {
    let (c, rest) = match text.strip_prefix('\\') {
        Some(command) => {
            let length = command.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(command.len());
            (symbols::of_command(&command[..length])?, &command[length..])
        }
        None => text.chars().next().map(|c| (c, &text[c.len_utf8()..]))?,
    };
    symbols::is_letter(c).then_some((c, rest))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn script(text: &str) -> Option<Math> {
    let piece = |text: &str| match letter(text) {
        Some((c, "")) => Some(Math::letter(c)),
        _ => (!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric())).then(|| Math::upright(text)),
    };
    match text.strip_prefix('{').and_then(|inner| inner.strip_suffix('}')) {
        Some(inner) => Some(Math::list(inner.split(',').map(piece).collect::<Option<Vec<_>>>()?)),
        None => piece(text),
    }
}

/// One letter with scripts: `q0`, `q_0`, `r1_2`, `q0'`, `\lambda_1`, `Y_2^inv`.
fn symbol(name: &str) -> Option<Math> {
    let (base, rest) = letter(name)?;
    let primes = rest.matches('\'').count();
    let rest = Some(rest.trim_matches('\'')).filter(|_| primes <= 3)?;
    let (below, above) = match rest.split_once('^') {
        Some((below, above)) if primes == 0 => (below, script(above)?),
        _ => (rest, Math(vec![Atom::Sign('′'); primes])),
    };
    let below = match below.strip_prefix('_') {
        Some(text) => script(text)?,
        None if below.is_empty() => Math::default(),
        None if below.split('_').all(is_digits) => Math::list(below.split('_').map(Math::upright)),
        None => return None,
    };
    let base = Math::letter(base);
    Some(if below.is_empty() && above.is_empty() { base } else { base.scripts(below, above) })
}

fn is_word(name: &str) -> bool {
    let is_letter = |c: char| c.is_alphabetic() && (characters::is_latin(c) || metrics::is_cyrillic(c));
    name.starts_with(is_letter)
        && !name.contains("  ")
        && name.chars().all(|c| is_letter(c) || c.is_ascii_digit() || "_-. ".contains(c))
}

/// The text in pieces that each fit a line, cut after punctuation where there is some.
fn seamed(text: &str, face: fn(String) -> Atom) -> Math {
    let ems = |text: &str| metrics::width(&Math(vec![face(text.into())]), 10.0) / 10.0;
    if ems(text) <= UNBROKEN_EMS {
        return Math(vec![face(text.into())]);
    }
    let mut pieces = vec![String::new()];
    for c in text.chars() {
        let last = pieces.len() - 1;
        let limit = match pieces[last].chars().next_back() {
            Some(',') if c != ' ' => 0.0,
            _ if ",)]}".contains(c) => 1.0,
            Some('(' | '[' | '{') => 1.0,
            Some(before) if !before.is_alphanumeric() => 0.3,
            _ => 0.75,
        };
        if ems(&pieces[last]) >= limit * UNBROKEN_EMS {
            pieces.push(c.into());
        } else {
            pieces[last].push(c);
        }
    }
    Math::joined(pieces.into_iter().map(|piece| Math(vec![face(piece)])), &Math::seam())
}

fn literal(name: &str) -> Math {
    let count = name.chars().count();
    if count <= MOST_CHARACTERS {
        return seamed(name, Atom::Literal);
    }
    let part = |skip, take| seamed(&name.chars().skip(skip).take(take).collect::<String>(), Atom::Literal);
    part(0, 40).then(Math::sign('…')).then(Math::seam()).then(part(count - 20, 20))
}

fn simple(name: &str) -> Option<Math> {
    let is_number = name.splitn(2, '.').all(is_digits);
    let short = |math: &Math| metrics::width(math, 10.0) <= 10.0 * UNBROKEN_EMS;
    let mathematics = if is_number { Some(Math::upright(name)) } else { symbol(name) };
    mathematics.filter(short).or_else(|| is_word(name).then(|| seamed(name, Atom::Word)))
}

fn tuple(name: &str) -> Option<Math> {
    let parts = comma_items(name.strip_prefix('(')?.strip_suffix(')')?)?;
    let part = |part: &str| Some(part.trim()).filter(|part| !part.is_empty()).map(typeset);
    Some(Math::tuple(parts.into_iter().map(part).collect::<Option<Vec<_>>>()?))
}

/// A name such as `\hat{q}_1`. Only what we can read passes, so no command of the user's reaches LaTeX.
fn simple_tex(name: &str) -> Option<Math> {
    let is_short = |math: &Math| !math.is_empty() && metrics::width(math, 10.0) <= 10.0 * UNBROKEN_EMS;
    let is_tex = name.contains('\\') || name.contains("_{") || name.contains("^{");
    (is_tex && comma_items(name)?.len() == 1).then(|| formula(name))?.filter(is_short)
}

/// One name, on its own.
pub(crate) fn typeset(name: &str) -> Math {
    let length = name.chars().count();
    let whole = (length <= MOST_CHARACTERS).then(|| simple(name).or_else(|| simple_tex(name))).flatten();
    whole.or_else(|| (length <= LONGEST_TUPLE).then(|| tuple(name))?).unwrap_or_else(|| literal(name))
}

/// Names that stand side by side. Those that would look alike, such as `q0` and `q_0`, or like
/// the empty word, are set as typed. Only such exceptions are stored, as there may be a million names.
pub(crate) struct NameSet {
    names: Vec<String>,
    exceptions: HashMap<usize, Math>,
}

impl NameSet {
    pub(crate) fn new<'a>(names: impl IntoIterator<Item = &'a String>, own_tex: &BTreeMap<String, String>) -> Self {
        let names: Vec<String> = names.into_iter().cloned().collect();
        let look = |name: &String| own_tex.get(name).and_then(|tex| formula(tex)).unwrap_or_else(|| typeset(name));
        let print = |math: &Math| FixedState::default().hash_one(math);
        let prints: Vec<u64> = names.iter().map(|name| print(&look(name))).collect();
        let mut uses: HashMap<u64, usize> = HashMap::default();
        prints.iter().for_each(|&print| *uses.entry(print).or_default() += 1);
        let empty = [print(&Math::epsilon()), print(&Math::letter('ϵ'))];
        let exception = |(index, name): (usize, &String)| {
            let clashes = uses[&prints[index]] > 1 || name != "ε" && empty.contains(&prints[index]);
            let math = match clashes {
                true if name.chars().count() > MOST_CHARACTERS => {
                    literal(name).then(Math::tuple([Math::upright(index + 1)]))
                }
                true => literal(name),
                false => own_tex.get(name).map(|_| look(name))?,
            };
            Some((index, own_tex.get(name).map_or(math.clone(), |tex| Math(vec![Atom::Tex(tex.clone(), math)]))))
        };
        Self { exceptions: names.iter().enumerate().filter_map(exception).collect(), names }
    }

    pub(crate) fn get(&self, index: usize) -> Math {
        self.exceptions.get(&index).cloned().unwrap_or_else(|| typeset(&self.names[index]))
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = Math> {
        (0..self.names.len()).map(|index| self.get(index))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::tex;

    #[test]
    fn names_are_set_as_a_mathematician_would() {
        let cases = [
            ("q0", "q_{0}"),
            ("q_0", "q_{0}"),
            ("q10", "q_{10}"),
            ("q_init", r"q_{\mathrm{init}}"),
            ("r1_2", "r_{1,2}"),
            ("q0'", r"q_{0}^{\prime}"),
            ("α", r"\alpha"),
            (r"\alpha", r"\alpha"),
            ("Y_2^inv", r"Y_{2}^{\mathrm{inv}}"),
            ("door_open", r"\mathit{door\_open}"),
            ("(q1,idle)", r"(q_{1},\mathit{idle})"),
            ("((a,b),c[1,2])", r"((a,b),\mbox{\ttfamily c[1,2]})"),
            (r"\hat{q}_1", r"{\hat{q}}_{1}"),
            (r"\input{q}", r"\mbox{\ttfamily \symbol{92}input\symbol{123}q\symbol{125}}"),
            ("50%", r"\mbox{\ttfamily 50\symbol{37}}"),
        ];
        for (name, expected) in cases {
            assert_eq!(tex::math(&typeset(name)), expected, "{name}");
        }
    }

    #[test]
    fn names_that_would_look_alike_stay_apart() {
        let long = "x".repeat(200);
        let names =
            ["q0", "q_0", "α", r"\alpha", r"\varepsilon", "ε", &format!("{long}a{long}"), &format!("{long}b{long}")]
                .map(String::from);
        let set: foldhash::HashSet<String> =
            NameSet::new(&names, &BTreeMap::new()).iter().map(|name| tex::math(&name)).collect();
        assert_eq!(set.len(), names.len());
    }
}
