//! The table of the constructions' sizes.

use super::inline::Inline;
use super::table::{Cell, Table};
use crate::opacity::{Construction, Extent};

/// A count with its thousands set off.
pub(super) fn grouped(count: u64) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    if digits.len() <= 4 { digits } else { groups.join(",") }
}

/// The states and the transitions in words that are true of a construction cut short too.
pub(super) fn counts(construction: Construction, extent: &Extent) -> [String; 2] {
    [extent.states, extent.transitions].map(|count| match extent.limit {
        None => grouped(count),
        Some(_) if construction.is_product() || extent.states <= 1 || count == 0 => "unknown".into(),
        Some(_) => format!("at least {}", grouped(count)),
    })
}

/// One row for each construction; with several models, each row names its model.
pub(crate) fn sizes_table(models: &[(&str, &[(Construction, Extent)])]) -> Table {
    let skipped = usize::from(models.len() == 1);
    let mut rows = Vec::new();
    for &(model, extents) in models {
        for (construction, extent) in extents {
            let cells = [model.to_owned(), construction.to_string()].into_iter().chain(counts(*construction, extent));
            rows.push(cells.skip(skipped).map(|text| Cell::from(Inline::Text(text))).collect());
        }
    }
    let header = ["model", "construction", "states", "transitions"].into_iter().skip(skipped).map(Inline::text);
    Table::new("sizes", header, rows).numeric([2 - skipped, 3 - skipped])
}
