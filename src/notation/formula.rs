//! The little TeX in which our own formulas are written, in code and in templates.

use super::{Atom, Math, symbols};

/// How deep scripts may nest.
const DEEPEST: usize = 3;
/// Each accent's command, with Unicode's combining mark for it.
const ACCENTS: [(&str, char); 3] = [("hat", '\u{302}'), ("tilde", '\u{303}'), ("bar", '\u{304}')];
/// Unicode's script capitals, for `\mathcal`. They are not in one run.
const CALLIGRAPHIC: &str = "𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵";

/// Reads letters, digits, signs, their commands, scripts, and the usual faces and accents.
pub(crate) fn formula(tex: &str) -> Option<Math> {
    let mut rest = tex;
    sequence(&mut rest, 0).filter(|_| rest.is_empty())
}

/// Up to the end, or a closing brace.
fn sequence(rest: &mut &str, depth: usize) -> Option<Math> {
    let mut atoms = Vec::new();
    loop {
        *rest = rest.trim_start();
        let Some(c) = rest.chars().next().filter(|&c| c != '}') else { return Some(Math(atoms)) };
        if let Some(label) = rest.strip_prefix(r"\xrightarrow") {
            *rest = label;
            atoms.push(Atom::Arrow(script(rest, depth + 1)?));
            continue;
        }
        if c != '_' && c != '^' {
            atoms.push(atom(rest)?);
            continue;
        }
        *rest = &rest[1..];
        let script = script(rest, depth + 1)?;
        if !matches!(atoms.last()?, Atom::Scripts(..)) {
            atoms.push(Atom::Scripts(Math::default(), Math::default()));
        }
        let Some(Atom::Scripts(below, above)) = atoms.last_mut() else { return None };
        *(if c == '_' { below } else { above }) = script;
    }
}

fn script(rest: &mut &str, depth: usize) -> Option<Math> {
    let Some(group) = rest.strip_prefix('{') else { return Some(Math(vec![atom(rest)?])) };
    *rest = group;
    let script = (depth <= DEEPEST).then(|| sequence(rest, depth))??;
    *rest = rest.strip_prefix('}')?;
    Some(script)
}

/// A command with a word of letters and digits as its argument.
fn styled(command: &str, word: &str) -> Option<Atom> {
    let kept = |elsewhere: Atom| Atom::Tex(format!("\\{command}{{{word}}}"), Math(vec![elsewhere]));
    let letter = word.chars().next().filter(|c| word.len() == 1 && c.is_ascii_alphabetic());
    let capital = || CALLIGRAPHIC.chars().nth(usize::from(u8::try_from(letter?).ok()?.checked_sub(b'A')?));
    match command {
        _ if word.is_empty() || !word.chars().all(|c| c.is_ascii_alphanumeric()) => None,
        "mathrm" | "operatorname" | "text" | "textrm" => Some(Atom::Upright(word.into())),
        "mathit" => Some(Atom::Word(word.into())),
        "mathsf" | "mathbf" => Some(kept(Atom::Upright(word.into()))),
        "mathcal" => Some(kept(Atom::Sign(capital()?))),
        _ => Some(kept(Atom::Word([letter?, ACCENTS.iter().find(|accent| accent.0 == command)?.1].iter().collect()))),
    }
}

fn atom(rest: &mut &str) -> Option<Atom> {
    let mut c = rest.chars().next()?;
    *rest = &rest[c.len_utf8()..];
    if c == '\\' {
        let (command, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len()));
        if let Some((word, after)) = after.strip_prefix('{').and_then(|group| group.split_once('}'))
            && let Some(atom) = styled(command, word)
        {
            *rest = after;
            return Some(atom);
        }
        c = match command {
            "" => after.chars().next().filter(|c| "{}#".contains(*c))?,
            _ => symbols::of_command(command)?,
        };
        *rest = &rest[command.len().max(1)..];
    } else if "{}#".contains(c) {
        return None;
    }
    match c {
        _ if symbols::is_letter(c) => Some(Atom::Letter(c)),
        _ if c.is_ascii_digit() => Some(Atom::Upright(c.into())),
        '-' => Some(Atom::Sign('−')),
        _ if "(){},=<>|+#/".contains(c) || symbols::command(c).is_some() => Some(Atom::Sign(c)),
        _ => None,
    }
}
