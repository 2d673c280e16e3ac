//! The little TeX in which our own formulas are written, in code and in templates.

use super::{Atom, Math, symbols};

/// Reads letters, digits, signs, their commands, `\mathrm{…}`, and scripts one level deep.
pub(crate) fn formula(tex: &str) -> Option<Math> {
    let mut rest = tex;
    let mut atoms = Vec::new();
    while let Some(c) = rest.trim_start().chars().next() {
        rest = rest.trim_start();
        if c != '_' && c != '^' {
            atoms.push(atom(&mut rest)?);
            continue;
        }
        rest = &rest[1..];
        let script = script(&mut rest)?;
        if !matches!(atoms.last()?, Atom::Scripts(..)) {
            atoms.push(Atom::Scripts(Math::default(), Math::default()));
        }
        let Some(Atom::Scripts(below, above)) = atoms.last_mut() else { return None };
        *(if c == '_' { below } else { above }) = script;
    }
    Some(Math(atoms))
}

fn script(rest: &mut &str) -> Option<Math> {
    let Some(group) = rest.strip_prefix('{') else { return Some(Math(vec![atom(rest)?])) };
    *rest = group;
    let mut atoms = Vec::new();
    while !rest.starts_with('}') {
        atoms.push(atom(rest)?);
    }
    *rest = &rest[1..];
    Some(Math(atoms))
}

fn atom(rest: &mut &str) -> Option<Atom> {
    let mut c = rest.chars().next()?;
    *rest = &rest[c.len_utf8()..];
    if let Some(group) = rest.strip_prefix("mathrm{").filter(|_| c == '\\') {
        let (word, after) = group.split_once('}')?;
        *rest = after;
        return word.chars().all(|c| c.is_ascii_alphanumeric()).then(|| Atom::Upright(word.into()));
    }
    if c == '\\' {
        let length = rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len());
        c = if length == 0 {
            rest.chars().next().filter(|c| "{}".contains(*c))?
        } else {
            symbols::of_command(&rest[..length])?
        };
        *rest = &rest[length.max(1)..];
    } else if "{}".contains(c) {
        return None;
    }
    match c {
        _ if symbols::is_letter(c) => Some(Atom::Letter(c)),
        _ if c.is_ascii_digit() => Some(Atom::Upright(c.into())),
        _ if "(){},=<>|".contains(c) || symbols::command(c).is_some() => Some(Atom::Sign(c)),
        _ => None,
    }
}
