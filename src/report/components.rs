//! The figures of a plant's components.

use super::Settings;
use crate::error::Result;
use crate::figure::{FigureJob, Illustrator, Style};
use crate::model::{Model, Presentation};
use crate::opacity::{Construction, Problem, Study};
use crate::question::Question;

pub(super) fn component_name(index: usize) -> String {
    format!("component-{}", index + 1)
}

pub(super) fn component_job(model: &Model, index: usize, settings: &Settings) -> Result<FigureJob> {
    let alone = component(model, index);
    let study = Study::new(Problem::new(&alone, &settings.budget));
    // The key is to G's states, so a component keeps its own names.
    let style = Style { short_names: Some(false), ..settings.style };
    let job = settings.job(&mut Illustrator::new(&alone, study, &[Construction::G], style), Construction::G)?;
    Ok(job.renamed(&component_name(index)))
}

/// One component as a model of its own, so that it is drawn as G is.
fn component(model: &Model, index: usize) -> Model {
    let plant = model.components[index].clone();
    let pins = model
        .presentation
        .layout
        .get(&component_name(index))
        .map(|pins| (Construction::G.name().to_owned(), pins.clone()));
    Model {
        agents: vec![model.agents[0].within(&model.plant, &plant)],
        plant,
        components: Vec::new(),
        plant_files: Vec::new(),
        initial_origin: model.initial_origin,
        question: Question::OF_STATE,
        language: None,
        presentation: Presentation {
            tex: model.presentation.tex.clone(),
            layout: pins.into_iter().collect(),
            ..Presentation::default()
        },
        overridden: false,
        warnings: Vec::new(),
    }
}
