//! Gathers all that one figure may show, so that it can be laid out on any thread.

use std::sync::{Arc, OnceLock};

use super::choice::{Chooser, LARGEST_PART, MOST_STATES, MOST_STATES_ON_DEMAND};
use super::illustrator::Scope;
use super::{DrawnFigure, Figure, Illustrator, Shape, Style, dot};
use crate::error::{Diagnostic, Result};
use crate::model::{Pins, parse_names};
use crate::opacity::Construction;

/// DOT is whole up to the first size, or for G and on demand the second, and eight times as many
/// transitions. Beyond that it is cut to the third, which `dot` can lay out.
const MOST_DOT_STATES: u64 = 5_000;
const MOST_DOT_STATES_ON_DEMAND: u64 = 50_000;
const CUT_DOT_STATES: usize = 60;
/// The widest set, in points: that the HTML report unfolds, and that DOT holds in a figure of up
/// to `FEW_DOT_STATES` states and in a larger one. A wider one is named and left out.
const UNFOLDED_SET: f64 = 6_000.0;
const DOT_SETS: [f64; 2] = [3_000.0, 400.0];
const FEW_DOT_STATES: u64 = 200;

pub(crate) struct FigureJob {
    /// All that is drawn if there is room.
    pub(super) drawn: Figure,
    /// The states that parts are taken from.
    pub(super) brief: Figure,
    /// What its DOT has.
    listed: Figure,
    /// Whether the user chose the states.
    pub(super) is_chosen: bool,
    pub(super) pins: Pins,
    pub(super) style: Style,
    /// The figure that this one should resemble, and whether that has the same states.
    pub(super) guide: Option<(Arc<FigureJob>, bool)>,
    result: OnceLock<DrawnFigure>,
}

impl Illustrator<'_> {
    /// It is made once, since it may be another's guide.
    pub(crate) fn job(&mut self, construction: Construction) -> Arc<FigureJob> {
        if let Some(known) = self.jobs.iter().find(|known| known.0 == construction) {
            return known.1.clone();
        }
        let job = Arc::new(self.new_job(construction));
        self.jobs.push((construction, job.clone()));
        job
    }

    fn pins(&self, construction: Construction) -> Pins {
        let layout = &self.model.presentation.layout;
        let of_g = layout.get(Construction::G.name()).filter(|_| construction == Construction::GInv);
        let mut states = of_g.map(|pins| pins.states.clone()).unwrap_or_default();
        // A wrong name there is G's to tell of.
        states.retain(|name, _| self.model.plant.states.contains(name));
        layout.get(construction.name()).cloned().unwrap_or(Pins { states, ..Pins::default() })
    }

    pub(crate) fn new_job(&mut self, construction: Construction) -> FigureJob {
        let (pins, extent) = (self.pins(construction), self.study.build(construction));
        let fits = |most: u64| extent.limit.is_none() && extent.states <= most && extent.transitions <= 8 * most;
        let (everything, is_plant) =
            (self.style.everything, matches!(construction, Construction::G | Construction::GInv));
        let room = if everything { f64::MAX } else { UNFOLDED_SET };
        let brief = self.figure(construction, Scope { states: LARGEST_PART, room: UNFOLDED_SET });
        let drawn = match (everything || !pins.is_empty()) && fits(MOST_STATES_ON_DEMAND as u64) {
            true => self.figure(construction, Scope { states: MOST_STATES_ON_DEMAND, room }),
            false if extent.limit.is_none() && extent.states <= MOST_STATES as u64 => {
                self.figure(construction, Scope { states: MOST_STATES, room })
            }
            false => brief.clone(),
        };
        let listed = match fits(if everything || is_plant { MOST_DOT_STATES_ON_DEMAND } else { MOST_DOT_STATES }) {
            true if everything && extent.states <= MOST_STATES_ON_DEMAND as u64 => Scope { states: usize::MAX, room },
            true => Scope { states: usize::MAX, room: DOT_SETS[usize::from(extent.states > FEW_DOT_STATES)] },
            false => Scope { states: CUT_DOT_STATES, room: DOT_SETS[1] },
        };
        // Programs read DOT, so it keeps the sets' names, which pins use too.
        let sets_are_short = std::mem::take(&mut self.naming.sets_are_short);
        let listed = self.figure(construction, listed);
        self.naming.sets_are_short = sets_are_short;
        let is_g_drawn = self.model.plant.states.len() <= if everything { MOST_STATES_ON_DEMAND } else { MOST_STATES };
        let guide = match construction {
            Construction::GInv if is_g_drawn => Some((Construction::G, true)),
            Construction::Cc | Construction::CcInv if is_g_drawn => Some((Construction::G, false)),
            Construction::CompositionEstimates => Some((Construction::Composition, true)),
            _ => None,
        };
        let guide = guide.map(|(other, is_twin)| (self.job(other), is_twin));
        FigureJob { listed, drawn, brief, is_chosen: false, pins, style: self.style, guide, result: OnceLock::new() }
    }

    /// The states in the list `names`, which are looked for among as many as DOT would have.
    pub(crate) fn job_of_chosen(&mut self, construction: Construction, names: &str) -> Result<FigureJob> {
        let is_plant = matches!(construction, Construction::G | Construction::GInv);
        let states = if is_plant { usize::MAX } else { MOST_DOT_STATES as usize };
        let figure = self.figure(construction, Scope { states, room: DOT_SETS[0] });
        FigureJob::of_figure(figure, self.style).pinned(self.pins(construction)).only(names)
    }
}

impl FigureJob {
    /// For a figure that is already whole in memory.
    pub(crate) fn of_figure(figure: Figure, style: Style) -> Self {
        let most = if figure.nodes.len() as u64 > MOST_DOT_STATES { CUT_DOT_STATES } else { usize::MAX };
        let (listed, drawn, (pins, result)) = (figure.part(most), figure.clone(), Default::default());
        Self { listed, drawn, brief: figure, is_chosen: false, pins, style, guide: None, result }
    }

    pub(super) fn pinned(self, pins: Pins) -> Self {
        Self { pins, ..self }
    }

    /// With only the states in the list `names`.
    pub(crate) fn only(mut self, names: &str) -> Result<Self> {
        let all = &self.drawn;
        let find = |name: &String| {
            all.find(name).ok_or_else(|| {
                let among =
                    if all.is_whole() { String::new() } else { format!(" among its first {}", all.nodes.len()) };
                let fault = Diagnostic::new(format!("{} has no state `{name}`{among}", all.name));
                fault.suggest(name, "state", all.nodes.iter().map(|node| &node.key))
            })
        };
        let chosen =
            parse_names(names, |name| all.find(name).is_some()).and_then(|names| names.iter().map(find).collect());
        let chosen: std::collections::BTreeSet<usize> = chosen.map_err(|fault| fault.in_flag("--only"))?;
        if !(1..=MOST_STATES_ON_DEMAND).contains(&chosen.len()) {
            return Err(Diagnostic::new(format!("name from 1 to {MOST_STATES_ON_DEMAND} states"))
                .in_flag("--only")
                .into());
        }
        let figure = all.selection(chosen.into_iter().collect());
        self.pins.states.retain(|name, _| figure.find(name).is_some());
        self.pins.arrows.retain(|name, _| figure.find_edge(name).is_some());
        Ok(Self { listed: figure.clone(), drawn: figure.clone(), brief: figure, is_chosen: true, ..self })
    }

    pub(crate) fn renamed(mut self, name: &str) -> Self {
        for figure in [&mut self.drawn, &mut self.brief, &mut self.listed] {
            figure.name = name.into();
        }
        self
    }

    pub(crate) fn dot(&self) -> String {
        dot::write(&self.listed.part(usize::MAX))
    }

    pub(crate) fn draw(&self) -> &DrawnFigure {
        self.result.get_or_init(|| {
            let mut drawn = Chooser::new(self).draw();
            // What G leaves out is the key to its short names, and no set.
            drawn.is_bare &= drawn.figure.shape != Shape::Round;
            DrawnFigure { dot: self.dot(), ..drawn }
        })
    }
}
