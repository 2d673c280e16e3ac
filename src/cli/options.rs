//! Flags that several commands share, and what they come to.

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::console::Console;
use crate::automaton::{Budget, Deadline, Limits};
use crate::error::{Result, Setting};
use crate::figure::{Style, Width, parse_height, parse_width};
use crate::model::{
    Agent, Commas, Format, Model, Overrides, ReadOptions, RepairOptions, SecretOption, Selection, parse_names,
    parse_word,
};
use crate::opacity::Method;
use crate::question::{Moment, Notion, Observation};

pub(super) fn positive(text: &str) -> Result<usize, String> {
    text.replace(['_', ','], "")
        .parse()
        .ok()
        .filter(|&number| number > 0)
        .ok_or_else(|| "give a whole number, 1 or more".into())
}

fn timeout(text: &str) -> Result<Deadline, String> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0 && seconds.is_finite());
    let allowed = seconds.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    allowed.map(Deadline::after).ok_or_else(|| "give a number of seconds above 0, such as 30 or 0.5".into())
}

fn delay(text: &str) -> Result<Moment, String> {
    match text {
        "inf" | "any" => Ok(Moment::Any),
        _ => text.parse().map(Moment::Within).map_err(|_| "give a whole number of labels, or `inf`".into()),
    }
}

#[derive(Args)]
pub(super) struct ModelOptions {
    /// The file's format [default: by extension, then by content]
    #[arg(long, value_name = "FORMAT", ignore_case = true, help_heading = "Model")]
    from: Option<Format>,
    #[command(flatten)]
    flags: ModelFlags,
}

impl Deref for ModelOptions {
    type Target = ModelFlags;

    fn deref(&self) -> &ModelFlags {
        &self.flags
    }
}

impl ModelOptions {
    pub(super) fn reading(&self, console: &Console) -> ReadOptions {
        self.flags.reading_as(self.from, console)
    }

    /// Reads a model, and prints its warnings.
    pub(super) fn load(&self, path: &Path, console: &Console) -> Result<Model> {
        self.flags.load_as(path, self.from, console)
    }
}

/// All but `--from`, which `find` has for another use.
#[derive(Args)]
pub(super) struct ModelFlags {
    /// What the first agent sees, as in b=α,c=α,d; quote a name that holds , or =
    #[arg(long, value_name = "SPEC", allow_hyphen_values = true, help_heading = "Model")]
    a1: Option<String>,
    /// What the second agent sees
    #[arg(long, value_name = "SPEC", allow_hyphen_values = true, help_heading = "Model")]
    a2: Option<String>,
    /// The initial states, in place of the file's
    #[arg(long, value_name = "STATES", allow_negative_numbers = true, help_heading = "Model")]
    initial: Option<String>,
    /// Take this automaton of a file that holds several; repeat it to compose some
    #[arg(long, value_name = "NAME", help_heading = "Model")]
    automaton: Vec<String>,
    /// Compose all the automata of the file
    #[arg(long, conflicts_with = "automaton", help_heading = "Model")]
    all_automata: bool,
    /// What a comma in a DOT label means [default: split, with a warning]
    #[arg(long, help_heading = "Model")]
    commas: Option<Commas>,
    /// Read this event as the empty move, which nobody sees; repeat it for several
    #[arg(long, value_name = "EVENT", help_heading = "Model")]
    empty_move: Vec<String>,
    /// This name is meant as it is, so do not warn of it; repeat it for several
    #[arg(long, value_name = "NAME", help_heading = "Model")]
    declare: Vec<String>,

    /// The notion by name, such as current-state, 2-step, strong-infinite-step or order-2-bygone-state
    #[arg(long, value_name = "NAME", help_heading = "Property")]
    notion: Option<Notion>,
    /// 1 asks what the first agent knows; 2, what the second knows of that [default: the number of agents]
    #[arg(long, value_parser = clap::value_parser!(u8).range(1..=2), help_heading = "Property")]
    order: Option<u8>,
    /// Count only moments at most K labels ago; 0 is current-state opacity, and inf the default
    #[arg(long, value_name = "K", value_parser = delay, allow_negative_numbers = true, help_heading = "Property")]
    delay: Option<Moment>,
    /// Count only the start, before any event
    #[arg(long, conflicts_with = "delay", help_heading = "Property")]
    initial_state: bool,
    /// To know is to be sure of being within these states, not to know the exact state; (stuck,*,*) is a pattern
    #[arg(long, value_name = "STATES", allow_negative_numbers = true, group = "secrets", help_heading = "Property")]
    secret: Option<String>,
    /// Use the secret that a VEiP file holds
    #[arg(long, group = "secrets", help_heading = "Property")]
    file_secret: bool,
    /// The secret is the marked words of this automaton
    #[arg(long, value_name = "FILE", group = "secrets", help_heading = "Property")]
    secret_language: Option<PathBuf>,
    /// To know is to know the region, as in '{a,b},{c,d}'; a state in none is one of its own
    #[arg(long, value_name = "SETS", group = "secrets", help_heading = "Property")]
    regions: Option<String>,
    /// To know is to know the state of this component, by name or number; repeat it for several
    #[arg(long, value_name = "NAME", group = "secrets", help_heading = "Property")]
    component: Vec<String>,
    /// Set aside the secret or the regions of the model's `property`
    #[arg(long, group = "secrets", help_heading = "Property")]
    no_secret: bool,

    /// The most states of a construction or the search [default: 1000000; 100000 for what is only drawn or stored]
    #[arg(long, value_name = "N", value_parser = positive, help_heading = "Limits")]
    max_states: Option<usize>,
    /// The most memory for them all [default: 640; 128 for what is only drawn or stored]
    #[arg(long, value_name = "MIB", value_parser = positive, help_heading = "Limits")]
    max_memory: Option<usize>,
    /// The largest input file [default: 32]
    #[arg(long, value_name = "MIB", value_parser = positive, help_heading = "Limits")]
    max_input: Option<usize>,
    /// Give up after this long [default: never]
    #[arg(long, value_name = "SECONDS", value_parser = timeout, allow_negative_numbers = true, help_heading = "Limits")]
    timeout: Option<Deadline>,
}

impl ModelFlags {
    fn budget_or(&self, defaults: Limits, console: &Console) -> Budget {
        let limits = Limits {
            max_states: self.max_states.unwrap_or(defaults.max_states),
            max_memory_mib: self.max_memory.unwrap_or(defaults.max_memory_mib),
            max_input_mib: self.max_input.unwrap_or(defaults.max_input_mib),
        };
        console.watching(Budget::new(limits).until(self.timeout))
    }

    pub(super) fn budget(&self, console: &Console) -> Budget {
        self.budget_or(Limits::default(), console)
    }

    pub(super) fn shown_budget(&self, console: &Console) -> Budget {
        self.budget_or(Limits::for_showing(), console)
    }

    fn reading_as(&self, format: Option<Format>, console: &Console) -> ReadOptions {
        let selection = match (self.all_automata, self.automaton.is_empty()) {
            (true, _) => Selection::All,
            (_, true) => Selection::Only,
            _ => Selection::Named(self.automaton.clone()),
        };
        ReadOptions {
            format,
            selection,
            commas: self.commas,
            empty_moves: self.empty_move.clone(),
            declared: self.declare.clone(),
            budget: self.budget(console),
            on_file: None,
        }
    }

    pub(super) fn overrides(&self) -> Overrides {
        Overrides {
            agents: vec![self.a1.clone(), self.a2.clone()],
            initial: self.initial.clone(),
            order: self.order,
            moment: self.delay.or(self.initial_state.then_some(Moment::Initial)),
            notion: self.notion,
            knowledge: [
                self.secret.clone().map(SecretOption::Secret),
                self.file_secret.then_some(SecretOption::FileSecret),
                self.secret_language.clone().map(SecretOption::Language),
                self.regions.clone().map(SecretOption::Regions),
                (!self.component.is_empty()).then(|| SecretOption::Components(self.component.clone())),
                self.no_secret.then_some(SecretOption::State),
            ]
            .into_iter()
            .flatten()
            .next(),
        }
    }

    pub(super) fn load_as(&self, path: &Path, format: Option<Format>, console: &Console) -> Result<Model> {
        let model = Model::load(path, &self.reading_as(format, console), &self.overrides())?;
        console.warn(&model.warnings);
        Ok(model)
    }
}

#[derive(Args, Default, PartialEq)]
pub(super) struct RepairFlags {
    /// The agent whose sensors change [default: 1]
    #[arg(long, value_parser = clap::value_parser!(u8).range(1..=2), help_heading = "Repair")]
    agent: Option<u8>,
    /// Only hide events, and give none another label
    #[arg(long, help_heading = "Repair")]
    hide_only: bool,
    /// Leave these events as they are
    #[arg(long, value_name = "EVENTS", help_heading = "Repair")]
    keep: Vec<String>,
    /// This notion must fail afterwards, as order-1-bygone-state does if the first agent still gets to know
    #[arg(long, value_name = "NOTION", help_heading = "Repair")]
    still_fails: Option<Notion>,
    /// Give up past this many changes
    #[arg(long, value_name = "N", help_heading = "Repair")]
    max_changes: Option<usize>,
}

impl RepairFlags {
    pub(super) fn are_given(&self) -> bool {
        *self != Self::default()
    }

    /// The model's own options, with these in their place.
    pub(super) fn over(&self, model: &Model) -> Result<RepairOptions> {
        let (own, mut keep) = (model.presentation.repair.clone().unwrap_or_default(), Vec::new());
        for list in &self.keep {
            let names = parse_names(list, |name| model.plant.events.contains(name));
            let known = |names: Vec<String>| {
                names.iter().try_for_each(|name| model.plant.event(name).map(drop)).map(|()| names)
            };
            keep.extend(names.and_then(known).map_err(|fault| fault.in_setting(Setting::Keep))?);
        }
        Ok(RepairOptions {
            agent: self.agent.map_or(own.agent, usize::from),
            hide_only: self.hide_only || own.hide_only,
            keep: if self.keep.is_empty() { own.keep } else { keep },
            still_fails: self.still_fails.or(own.still_fails),
            max_changes: self.max_changes.or(own.max_changes),
        })
    }
}

#[derive(Args)]
pub(super) struct WordOptions {
    /// The labels seen up to the moment, with commas or spaces between; "" is none
    #[arg(long, value_name = "WORD", allow_negative_numbers = true)]
    alpha: Option<String>,
    /// The labels seen after the moment
    #[arg(long, value_name = "WORD", allow_negative_numbers = true)]
    beta: Option<String>,
}

impl WordOptions {
    /// `None` if neither word was given.
    pub(super) fn observation(&self, agent: &Agent) -> Result<Option<Observation>> {
        let word = |flag: Setting, text: &Option<String>| {
            parse_word(text.as_deref().unwrap_or_default(), agent).map_err(|fault| fault.in_setting(flag))
        };
        let seen = Observation { alpha: word(Setting::Alpha, &self.alpha)?, beta: word(Setting::Beta, &self.beta)? };
        Ok((self.alpha.is_some() || self.beta.is_some()).then_some(seen))
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// Forward, backward and decoys against each other
    Fast,
    /// The paper's observers and their composition
    Paper,
    /// The forward search alone
    Forward,
    /// The backward search alone
    Backward,
    /// The decoys, and the search that they prune, alone
    Decoys,
}

#[derive(Args)]
pub(super) struct MethodOption {
    /// How to reach the verdict
    #[arg(long, default_value = "fast")]
    method: MethodName,
}

impl MethodOption {
    pub(super) fn get(&self) -> Method {
        match self.method {
            MethodName::Fast => Method::Fast,
            MethodName::Paper => Method::Paper,
            MethodName::Forward => Method::Forward,
            MethodName::Backward => Method::Backward,
            MethodName::Decoys => Method::Decoys,
        }
    }
}

#[derive(Args)]
pub(super) struct StyleOptions {
    /// The greatest width: page, column, slide, or a length such as 8.5cm
    #[arg(long, default_value = "page", value_parser = parse_width, help_heading = "Figures")]
    width: Width,
    /// The greatest height, such as 6cm [default: a page's, or a slide's]
    #[arg(long, value_name = "LENGTH", value_parser = parse_height, help_heading = "Figures")]
    height: Option<f64>,
    /// Draw every state, however large the figure gets
    #[arg(long, help_heading = "Figures")]
    all: bool,
    /// Draw the observers' state ∅
    #[arg(long, help_heading = "Figures")]
    empty_set: bool,
    /// Write sets out in place of their letters
    #[arg(long, help_heading = "Figures")]
    spell_sets: bool,
    /// Do not emphasise the witness or the violating states
    #[arg(long, help_heading = "Figures")]
    no_emphasis: bool,
    /// Leave out the legend of letters
    #[arg(long, help_heading = "Figures")]
    no_legend: bool,
    /// Number the states if their names are long or composite, as a report does
    #[arg(long, help_heading = "Figures")]
    short_names: bool,
    /// Keep the states' own names, however long, as a single figure does
    #[arg(long, conflicts_with = "short_names", help_heading = "Figures")]
    full_names: bool,
}

impl StyleOptions {
    pub(super) fn get(&self) -> Style {
        Style {
            width: self.width.0,
            height: self.height.or(self.width.1),
            everything: self.all,
            empty_set: self.empty_set,
            spell_sets: self.spell_sets,
            emphasis: !self.no_emphasis,
            legend: !self.no_legend,
            short_names: (self.short_names || self.full_names).then_some(self.short_names),
        }
    }
}
