//! A round's constructions, and the figures that the page asks of them.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::figure::{DrawnFigure, DrawnState, FigureFormat, FigureJob, PictureFormat, Place, Style, parse_width};
use crate::model::{Model, Pins, Positions};
use crate::opacity::{Construction, Violation};
use crate::report::{Findings, Settings, Subject};

/// A figure as the page has it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Sheet {
    name: String,
    /// As `--width` takes it.
    width: String,
    everything: bool,
    /// Those not yet saved; or in unfolding, where the states stand that are shown already.
    #[serde(default)]
    pins: Positions,
    /// The states to show, in place of the usual part; and one whose successors are to be added.
    shown: Option<Vec<Place>>,
    opened: Option<Place>,
}

/// A figure that needs the desk no more, so that laying it out keeps nobody waiting.
pub(super) enum Handout {
    /// With the states that it shows, if it is unfolded.
    Job(Arc<FigureJob>, Positions, Option<Vec<Place>>),
    Drawn(Box<DrawnFigure>),
}

pub(super) struct Desk<'a> {
    pub findings: Findings<'a>,
    /// As the flags gave it.
    style: Style,
    jobs: BTreeMap<&'static str, Arc<FigureJob>>,
}

impl<'a> Desk<'a> {
    /// `verdict` is `None` if a limit left it open.
    pub(super) fn new(model: &'a Model, settings: &Settings, verdict: Option<Option<Violation>>) -> Self {
        let covered = || Construction::covered(&model.question);
        let findings = verdict.and_then(|violation| Findings::build(model, settings, violation, covered()).ok());
        let findings = findings.unwrap_or_else(|| Findings::undecided(model, settings, covered()));
        Self { findings, style: settings.style, jobs: BTreeMap::new() }
    }

    pub(super) fn construction(&self, name: &str) -> Result<Construction> {
        let found = self.findings.covered.iter().copied().find(|construction| construction.name() == name);
        found.ok_or_else(|| Error::input(format!("this property has no construction `{name}`")))
    }

    fn resize(&mut self, sheet: &Sheet) -> Result<()> {
        let width = parse_width(&sheet.width).map_err(Error::input)?;
        let style =
            Style { width: width.0, height: width.1.or(self.style.height), everything: sheet.everything, ..self.style };
        if style != self.findings.illustrator.style {
            self.findings.restyle(style);
            self.jobs.clear();
        }
        Ok(())
    }

    pub(super) fn hand_out(&mut self, sheet: Sheet) -> Result<Handout> {
        self.resize(&sheet)?;
        let unknown = || Error::input(format!("this model has no figure `{}`", sheet.name));
        let subject = Subject::named(&sheet.name).ok_or_else(unknown)?;
        let pins = Pins::checked(sheet.pins)?;
        if let Some(shown) = sheet.shown.filter(|shown| !shown.is_empty()) {
            let (construction, illustrator) = (self.construction(&sheet.name)?, &mut self.findings.illustrator);
            let opened = sheet.opened.map(|opened| illustrator.unfold(construction, &shown, opened)).transpose()?;
            let (job, shown) = illustrator.job_at(construction, &opened.unwrap_or(shown))?;
            return Ok(Handout::Job(job.into(), pins, Some(shown)));
        }
        if !subject.has_own_states() {
            return Ok(Handout::Drawn(self.findings.illustration(subject)?.into()));
        }
        let job = match self.jobs.get(subject.name()) {
            Some(job) => job.clone(),
            None => self.findings.job_of(subject)?.ok_or_else(unknown)?,
        };
        self.jobs.insert(subject.name(), job.clone());
        Ok(Handout::Job(job, pins, None))
    }
}

impl Handout {
    fn draw(&self) -> DrawnFigure {
        match self {
            Self::Job(job, pins, _) => job.draw_with(pins),
            Self::Drawn(drawn) => (**drawn).clone(),
        }
    }

    pub(super) fn picture(&self) -> Value {
        let drawn = self.draw();
        let state = |state: DrawnState| {
            let mut entry = json!(state);
            // Pins may be drawn closer together than they are, and a move must not make that permanent.
            if let (Self::Job(job, moved, None), Some(scale)) = (self, drawn.pin_scale) {
                let (name, unscaled) = (job.pin_name(&state.key), |cm: f64| (cm / scale * 100.0).round() / 100.0);
                let at =
                    moved.get(name).copied().or(job.pin(name)).unwrap_or((unscaled(state.at.0), unscaled(state.at.1)));
                entry["pin"] = json!({"name": name, "at": at});
            }
            entry
        };
        json!({
            "svg": drawn.render(FigureFormat::Svg),
            "tikz": drawn.render(FigureFormat::Tikz),
            "corner": drawn.top_left(),
            "scale": drawn.pin_scale,
            "size": drawn.size(),
            "states": drawn.states().into_iter().map(state).collect::<Vec<_>>(),
            "shown": if let Self::Job(_, _, shown) = self { shown.as_ref() } else { None },
            "part": drawn.part_note(),
            "warnings": drawn.warnings.iter().map(|warning| &warning.message).collect::<Vec<_>>(),
        })
    }

    pub(super) fn file(&self, format: PictureFormat) -> Result<Vec<u8>> {
        match (self, format) {
            (Self::Job(job, ..), PictureFormat::Dot) => Ok(job.dot().into()),
            _ => Ok(self.draw().file(format)?.bytes),
        }
    }
}
