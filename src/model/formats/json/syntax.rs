//! JSON values with their places, read as people type them, and checked for shape.

use jsonc_parser::ast::{ObjectProp, Value};
use jsonc_parser::common::Ranged;
use jsonc_parser::errors::ParseErrorKind;
use jsonc_parser::{CollectOptions, ParseOptions};

use crate::error::{Diagnostic, Error, Hint, Result};
use crate::model::names;
use crate::model::source::Source;

const MOST_FAULTS: usize = 10;
const BACKSLASH_HINT: &str = r#"JSON needs each backslash twice: write "\\beta" for \beta"#;

pub(super) fn parse(source: &Source) -> Result<Value<'_>> {
    // Comments and trailing commas only: a missing comma is more likely a slip than a style.
    let options = ParseOptions {
        allow_comments: true,
        allow_trailing_commas: true,
        allow_loose_object_property_names: false,
        allow_missing_commas: false,
        allow_single_quoted_strings: false,
        allow_hexadecimal_numbers: false,
        allow_unary_plus_numbers: false,
        allow_bare_decimal_point_numbers: false,
        allow_non_finite_numbers: false,
        allow_extended_string_escapes: false,
    };
    let parsed = jsonc_parser::parse_to_ast(&source.text, &CollectOptions::default(), &options).map_err(|error| {
        let at = error.range().start;
        let hint = match error.kind() {
            ParseErrorKind::String(_)
                if source.text.get(at..error.range().end).is_some_and(|text| text.contains('\\')) =>
            {
                BACKSLASH_HINT.into()
            }
            ParseErrorKind::NestingDepthExceeded => "a model nests only a few levels deep".into(),
            _ => "look here or just before for a missing comma, bracket or straight double quote".to_owned(),
        };
        source.fault(at, format!("not valid JSON: {}", error.kind().to_string().to_lowercase())).hint(hint)
    })?;
    parsed.value.ok_or_else(|| source.fault(0, "the file holds only comments").into())
}

/// A value, and the source that it stands in.
#[derive(Clone, Copy)]
pub(super) struct Json<'a> {
    pub source: &'a Source,
    pub value: &'a Value<'a>,
}

/// An object whose keys are ours, so that letter case does not matter.
pub(super) struct Fields<'a> {
    pub object: Json<'a>,
    fields: Vec<(&'static str, Json<'a>)>,
}

/// A member of an object whose keys are the user's names.
pub(super) struct Entry<'a> {
    pub key: String,
    pub key_at: usize,
    pub value: Json<'a>,
}

impl<'a> Json<'a> {
    pub(super) fn at(self) -> usize {
        self.value.start()
    }

    pub(super) fn place(self, fault: Diagnostic) -> Diagnostic {
        self.source.place(self.at(), fault)
    }

    pub(super) fn fault(self, message: impl Into<String>, hint: impl Into<Hint>) -> Diagnostic {
        self.source.fault(self.at(), message).hint(hint)
    }

    pub(super) fn expected(self, what: &str, example: &str) -> Diagnostic {
        self.fault(format!("expected {what}"), format!("write it like {example}"))
    }

    fn child(self, value: &'a Value<'a>) -> Self {
        Self { value, ..self }
    }

    pub(super) fn is_null(self) -> bool {
        matches!(self.value, Value::NullKeyword(_))
    }

    pub(super) fn is_object(self) -> bool {
        matches!(self.value, Value::Object(_))
    }

    pub(super) fn array(self) -> Option<impl ExactSizeIterator<Item = Self>> {
        Some(self.value.as_array()?.elements.iter().map(move |value| self.child(value)))
    }

    /// The elements of an array, or else the value itself.
    pub(super) fn one_or_many(self) -> Vec<Self> {
        self.array().map_or_else(|| vec![self], Iterator::collect)
    }

    pub(super) fn number<N: std::str::FromStr>(self) -> Option<N> {
        self.name().ok()?.trim().parse().ok()
    }

    pub(super) fn flag(self) -> Result<bool, Diagnostic> {
        self.value.as_boolean_lit().map(|flag| flag.value).ok_or_else(|| self.expected("true or false", "true"))
    }

    /// A string on one line, or the spelling of a number.
    pub(super) fn name(self) -> Result<&'a str, Diagnostic> {
        match self.value {
            Value::NumberLit(number) => Ok(number.value),
            Value::StringLit(text) => one_line(&text.value).map_err(|fault| self.place(fault)),
            _ => Err(self.expected("a name", "\"q0\" or 0")),
        }
    }

    /// A string that may hold line breaks and tabs.
    pub(super) fn prose(self) -> Result<&'a str, Diagnostic> {
        let text = self.value.as_string_lit().ok_or_else(|| self.expected("text", "\"Some words.\""))?;
        for line in text.value.split(['\n', '\r', '\t']) {
            one_line(line).map_err(|fault| self.place(fault))?;
        }
        Ok(&text.value)
    }

    pub(super) fn entries(self, example: &str) -> Result<Vec<Entry<'a>>, Diagnostic> {
        let object = self.value.as_object().ok_or_else(|| self.expected("an object", example))?;
        let mut seen = foldhash::HashSet::default();
        let entry = |property: &'a ObjectProp<'a>| {
            let key_at = property.name.start();
            let key = one_line(property.name.as_str()).map_err(|fault| self.source.place(key_at, fault))?;
            let key = names::normal(key).into_owned();
            if !seen.insert(key.clone()) {
                return Err(given_twice(self.source, key_at, &key));
            }
            Ok(Entry { key, key_at, value: self.child(&property.value) })
        };
        object.properties.iter().map(entry).collect()
    }

    pub(super) fn fields(self, known: &[&'static str], example: &str) -> Result<Fields<'a>> {
        let mut fields: Vec<(&str, Self)> = Vec::new();
        each(self.entries(example)?, |Entry { key, key_at, value }| {
            let Some(&ours) = known.iter().find(|ours| **ours == key || plain(ours) == plain(&key)) else {
                return Err(self.source.fault(key_at, format!("unknown key `{key}`")).suggest(&key, "key", known));
            };
            if fields.iter().any(|field| field.0 == ours) {
                return Err(given_twice(self.source, key_at, ours));
            }
            fields.push((ours, value));
            Ok(())
        })?;
        Ok(Fields { object: self, fields })
    }
}

impl<'a> Fields<'a> {
    /// The value of `key`; `null` counts as absent.
    pub(super) fn get(&self, key: &str) -> Option<Json<'a>> {
        self.fields.iter().find(|field| field.0 == key).map(|field| field.1).filter(|value| !value.is_null())
    }

    pub(super) fn require(&self, key: &str, example: &str) -> Result<Json<'a>, Diagnostic> {
        self.get(key).ok_or_else(|| {
            self.object.fault(format!("the key `{key}` is missing"), format!("add \"{key}\": {example}"))
        })
    }
}

/// One of our own keys, without what may vary in its spelling.
pub(super) fn plain(key: &str) -> String {
    key.to_lowercase().replace(['_', '-', ' '], "")
}

fn given_twice(source: &Source, at: usize, key: &str) -> Diagnostic {
    source.fault(at, format!("the key `{key}` is given twice")).hint("keep one of them")
}

/// Refuses control characters, which nearly always come from TeX typed with one backslash.
fn one_line(text: &str) -> Result<&str, Diagnostic> {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return Ok(text);
    }
    let Some((at, control)) = text.char_indices().find(|(_, c)| c.is_control()) else { return Ok(text) };
    let escapes = [('\u{8}', 'b'), ('\u{c}', 'f'), ('\n', 'n'), ('\r', 'r'), ('\t', 't')];
    let Some((_, letter)) = escapes.iter().find(|escape| escape.0 == control) else {
        let message = format!("this text holds the control character U+{:04X}", u32::from(control));
        return Err(Diagnostic::new(message).hint("take the character out"));
    };
    let rest: String = text[at + 1..].chars().take_while(char::is_ascii_alphabetic).collect();
    Err(Diagnostic::new(format!("JSON reads `\\{letter}` as a control character"))
        .hint(format!("JSON needs each backslash twice: write \"\\\\{letter}{rest}\" for \\{letter}{rest}")))
}

/// Visits every item, so that one run reports several faults.
pub(super) fn each<T>(
    items: impl IntoIterator<Item = T>,
    visit: impl FnMut(T) -> Result<(), Diagnostic>,
) -> Result<()> {
    let faults: Vec<_> = items.into_iter().map(visit).filter_map(Result::err).take(MOST_FAULTS).collect();
    if faults.is_empty() { Ok(()) } else { Err(Error::several(faults)) }
}
