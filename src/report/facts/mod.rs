//! The facts that templates are given, with a module for each section of the report.
//! `docs/templates.md` lists them.

mod conclusion;
mod constructions;
mod estimates;
mod formulas;
mod model;
mod property;
mod runs;
mod step;
mod verdict;

use std::collections::BTreeMap;

use serde::Serialize;

use self::constructions::{Drawn, Size, Tally};
use super::comparison::comparison_table;
use super::description;
use super::findings::Findings;
use super::inline::Inline;
use super::sizes::sizes_table;
use super::table::Table;
use crate::error::Result;
use crate::figure::Picture;
use crate::notation::tex;
use crate::opacity::{Method, compare};

/// Each figure by its file's name.
pub(super) type Pictures = BTreeMap<String, Picture>;

#[derive(Serialize)]
pub(super) struct Facts {
    version: &'static str,
    id: String,
    title: Inline,
    pub plain_title: String,
    description: Option<Inline>,
    overridden: bool,
    set_named_g: bool,
    opaque: bool,
    witness: Option<verdict::Witness>,
    plant: model::Plant,
    agents: Vec<model::Agent>,
    components: Vec<model::Component>,
    property: property::Property,
    sizes: BTreeMap<String, Size>,
    constructions: Vec<Size>,
    complete: bool,
    figures: BTreeMap<String, Drawn>,
    outcomes: Option<Tally>,
    step: Option<step::Step>,
    breach: Option<runs::Run>,
    why: Option<conclusion::Why>,
    method: &'static str,
    cross_checked: bool,
    tables: Tables,
}

#[derive(Serialize)]
struct Tables {
    agents: model::Listing,
    components: Option<model::Listing>,
    estimates: Option<estimates::Estimates>,
    sizes: Table,
    comparison: Option<Table>,
}

/// A name as a template can spell it.
fn key(name: &str) -> String {
    name.replace('-', "_")
}

impl Facts {
    /// `id` names the model in LaTeX labels and macros.
    pub(super) fn gather(findings: &mut Findings<'_>, id: &str, pictures: &Pictures) -> Result<Self> {
        let step = step::step(findings)?;
        let estimates = estimates::table(&mut findings.scene);
        let extents = findings.extents();
        let (scene, model, settings) = (&findings.scene, findings.scene.model, &findings.settings);
        let title = model.presentation.name.as_deref().unwrap_or(id);
        let sizes: Vec<Size> = extents.iter().map(|(construction, extent)| Size::of(*construction, extent)).collect();
        let comparison = (settings.with_comparison || model.presentation.compare)
            .then(|| comparison_table(&[(id, model, compare(model, settings.method, &settings.budget))]));
        Ok(Self {
            version: env!("CARGO_PKG_VERSION"),
            id: tex::key(id),
            title: Inline::text(title),
            plain_title: title.into(),
            description: model.presentation.description.as_deref().map(description::printed),
            overridden: model.overridden,
            set_named_g: scene.naming.has_set_named('G'),
            opaque: findings.violation.is_none(),
            witness: verdict::witness(findings),
            plant: model::plant(scene),
            agents: model::agents(scene),
            components: model::components(model, pictures),
            property: property::property(scene),
            sizes: sizes.iter().map(|size| (key(size.name), size.clone())).collect(),
            constructions: sizes,
            complete: extents.iter().all(|entry| entry.1.limit.is_none()),
            figures: pictures.iter().map(|(name, picture)| (key(name), Drawn::of(name, picture))).collect(),
            outcomes: constructions::tally(scene),
            step,
            breach: conclusion::breach(findings),
            why: conclusion::why(findings),
            method: if settings.method == Method::Paper { "paper" } else { "fast" },
            cross_checked: findings.cross_checked,
            tables: Tables {
                agents: model::agents_table(scene),
                components: model::components_table(scene),
                estimates,
                sizes: sizes_table(&[(String::new(), extents)]),
                comparison,
            },
        })
    }
}
