//! From a file and the user's overrides to a validated model.

use std::path::{Path, PathBuf};

use super::agent::Origin;
use super::choice::{PropertyChoice, SecretChoice};
use super::formats::{self, Draft, Format, ReadOptions, Selection};
use super::language::{self, SecretLanguage};
use super::plant::Plant;
use super::source::{Source, read_text};
use super::{Model, slips, spec};
use crate::automaton::Budget;
use crate::error::{Diagnostic, Result, Setting, counted, hint, listed};
use crate::question::{Knowledge, Moment, Notion, Order, Regions, Secret};

/// What the command line sets in place of the file, as typed.
#[derive(Clone, Default)]
pub(crate) struct Overrides {
    /// What each agent sees, where that is to change.
    pub agents: Vec<Option<String>>,
    pub initial: Option<String>,
    pub order: Option<u8>,
    pub moment: Option<Moment>,
    pub notion: Option<Notion>,
    pub knowledge: Option<SecretOption>,
}

/// What there is to know, as the command line says it.
#[derive(Clone)]
pub(crate) enum SecretOption {
    State,
    Secret(String),
    FileSecret,
    Language(PathBuf),
    Regions(String),
    Components(Vec<String>),
}

impl Overrides {
    pub(crate) fn any(&self) -> bool {
        let has_property =
            self.order.is_some() || self.moment.is_some() || self.notion.is_some() || self.knowledge.is_some();
        has_property || self.agents.iter().chain([&self.initial]).flatten().next().is_some()
    }
}

fn in_setting(setting: Setting) -> impl Fn(Diagnostic) -> Diagnostic {
    move |fault| fault.in_setting(setting)
}

impl Draft {
    fn secret(
        &self,
        knowledge: &SecretOption,
        options: &ReadOptions,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<SecretChoice> {
        let plant = &self.plant;
        Ok(match knowledge {
            SecretOption::State => Knowledge::State.into(),
            SecretOption::FileSecret => SecretChoice::OfFile,
            SecretOption::Secret(text) => Knowledge::Secret(Secret::of_states(
                spec::parse_states(text, plant).map_err(in_setting(Setting::Secret))?,
            ))
            .into(),
            SecretOption::Regions(text) => {
                let regions = spec::parse_regions(text, plant).and_then(|lists| Regions::of_lists(plant, &lists));
                Knowledge::Regions(regions.map_err(in_setting(Setting::Regions))?.into()).into()
            }
            SecretOption::Components(names) => {
                let regions = Regions::of_components(plant, &self.components, names);
                Knowledge::Regions(regions.map_err(in_setting(Setting::Components))?.into()).into()
            }
            SecretOption::Language(path) => {
                options.announce(path);
                let source = read_text(path, options.budget.limits().max_input_mib, warnings)?;
                let options = ReadOptions { format: None, selection: Selection::Only, ..options.clone() };
                SecretChoice::Language(formats::read_plants(&source, path, &options, warnings)?.remove(0).into())
            }
        })
    }

    /// Makes the plant its product with the secret language, if there is one.
    fn watch_language(
        &mut self,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Option<Box<SecretLanguage>>> {
        let Some(SecretChoice::Language(automaton)) = self.property.secret.clone() else { return Ok(None) };
        let language::Watched { product, watcher, secret } =
            language::watched(&self.plant, &automaton, budget, warnings)?;
        let plant = std::mem::replace(&mut self.plant, product);
        let own = Plant { name: Some(plant.name.clone().unwrap_or_else(|| "plant".into())), ..plant.clone() };
        let components = std::mem::replace(&mut self.components, vec![own, watcher]);
        self.property.secret = Some(Knowledge::Secret(Secret::of_language(secret)).into());
        // What was pinned of the plant now belongs to the first factor.
        let layout = &mut self.presentation.layout;
        let is_of_plant = |pins: &super::Pins| pins.states.keys().all(|name| plant.states.contains(name));
        if let Some(pins) = layout.get("g").filter(|pins| is_of_plant(pins)).cloned() {
            layout.retain(|name, _| name != "g" && !name.starts_with("component-"));
            layout.insert("component-1".into(), pins);
        }
        Ok(Some(SecretLanguage { automaton: *automaton, plant, components }.into()))
    }

    fn apply(&mut self, overrides: &Overrides, options: &ReadOptions, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        if let Some(text) = &overrides.initial {
            let initial = spec::parse_states(text, &self.plant).map_err(in_setting(Setting::Initial))?;
            self.plant.set_initial(initial);
            self.initial_origin = Origin::CommandLine;
        }
        for (index, text) in overrides.agents.iter().enumerate() {
            let Some(text) = text else { continue };
            let agent = spec::parse_agent(text, &self.plant).map_err(in_setting(Setting::Agent(index + 1)))?;
            if index + 1 >= self.agents.len() {
                // It is written in the labels of the agent that gives way.
                self.presentation.observation = None;
            }
            match self.agents.get_mut(index) {
                Some(old) => *old = agent.named(old.name.take()),
                None => self.agents.push(agent),
            }
        }
        let secret =
            overrides.knowledge.as_ref().map(|knowledge| self.secret(knowledge, options, warnings)).transpose()?;
        let order = overrides.order.map(|order| Order::new(order.into())).transpose()?;
        let flags = PropertyChoice { order, moment: overrides.moment, named: None, secret };
        let flags = overrides
            .notion
            .map_or(Ok(flags.clone()), |notion| flags.naming(notion))
            .map_err(in_setting(Setting::Notion))?;
        self.property = flags.or(std::mem::take(&mut self.property));
        Ok(())
    }
}

impl Model {
    pub(crate) fn load(path: &Path, options: &ReadOptions, overrides: &Overrides) -> Result<Self> {
        let mut warnings = Vec::new();
        let source = read_text(path, options.budget.limits().max_input_mib, &mut warnings)?;
        Self::from_source(&source, path, options, overrides, warnings)
    }

    pub(crate) fn of_text(json: &str) -> Result<Self> {
        let options = ReadOptions { format: Some(Format::Json), ..ReadOptions::default() };
        Self::from_source(&Source::new("<text>", json), Path::new(""), &options, &Overrides::default(), Vec::new())
    }

    /// `path` gives the extension, and the folder that a model's plant files are found from.
    pub(crate) fn from_source(
        source: &Source,
        path: &Path,
        options: &ReadOptions,
        overrides: &Overrides,
        mut warnings: Vec<Diagnostic>,
    ) -> Result<Self> {
        let mut draft =
            formats::read_model(source, path, options, &mut warnings).map_err(|error| error.in_file(&source.name))?;
        let here = |fault: Diagnostic| fault.in_file(&source.name);
        draft.apply(overrides, options, &mut warnings).map_err(|error| error.in_file(&source.name))?;
        if draft.plant.automaton.initial().is_empty() {
            let fault = match (draft.plant.states.is_empty(), draft.initial_at) {
                (_, Some(at)) => source
                    .fault(at, "there is no initial state")
                    .hint(hint!("name one, as in \"initial\": [\"0\"], or use " Initial)),
                (true, None) => Diagnostic::new("the automaton has no states, and so no initial state"),
                (false, None) => {
                    Diagnostic::new("there is no initial state").hint(hint!("name one or more with " Initial))
                }
            };
            return Err(here(fault).into());
        }
        let language =
            draft.watch_language(&options.budget, &mut warnings).map_err(|error| error.in_file(&source.name))?;
        let Draft { plant, components, plant_files, initial_origin, agents, property, mut presentation, .. } = draft;
        let parts = components.iter().zip(1..).map(|(part, number)| (format!("component-{number}"), part));
        for (figure, drawn) in parts.chain([("g".to_owned(), &plant)]) {
            if let Some(pins) = drawn.pins() {
                presentation.layout.entry(figure).or_insert(pins);
            }
        }
        let question = property.settle(&plant, agents.len()).map_err(here)?;
        let mut model = Self {
            plant,
            components,
            plant_files,
            initial_origin,
            agents,
            question,
            language,
            presentation,
            overridden: overrides.any(),
            warnings,
        };
        model.warn_of_oddities(&options.declared);
        if model.question.order() == 1 && overrides.agents.iter().skip(1).any(Option::is_some) {
            let unused = Diagnostic::new("order 1 asks about the first agent alone, so this one plays no part");
            model.warnings.push(unused.in_setting(Setting::Agent(2)));
        }
        model.warnings = model.warnings.into_iter().map(here).collect();
        Ok(model)
    }

    fn warn_of_oddities(&mut self, declared: &[String]) {
        let (mut unreachable, strays) =
            (self.plant.automaton.unreachable(), slips::stray_states(&self.plant, declared));
        self.warnings.extend(self.slips(declared, &strays));
        // A slip may be what cuts states off, and then nobody should be reassured.
        unreachable.retain(|_| strays.is_empty());
        let unreachable = self.state_names(&unreachable);
        if !unreachable.is_empty() {
            let message = format!("{}: {}", counted(unreachable.len(), "unreachable state"), listed(&unreachable, 8));
            self.warnings.push(Diagnostic::new(message).hint(
                "the verdict is that of G without them; if they should be reached, look for a missing transition",
            ));
        }
        if self.question.secret().is_some_and(<[_]>::is_empty) {
            self.warnings.push(Diagnostic::new(match self.language {
                Some(_) => "no word of G is in the secret language, so there is nothing to reveal",
                None => "the secret is empty, so there is nothing to reveal",
            }));
        }
    }
}
