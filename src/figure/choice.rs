//! How much of a figure is drawn: the whole if it can be printed, and else the largest part that can.

use super::job::{Choice, LARGEST_PART, MOST_STATES, MOST_STATES_ON_DEMAND};
use super::layout::geometry::{Point, point};
use super::layout::{self, Bounds, Guide, Layout, POINTS_PER_CM, Pinned, Request};
use super::{DrawnFigure, Figure, FigureJob, Node, Shape};
use crate::error::{Diagnostic, Hint, hint, listed};
use crate::model::{Pins, Positions};

/// SVG and TikZ show at most this many arrows whole.
const MOST_ARROWS: usize = 110;
/// Up to so many states and arrows, a reader would rather follow crossings than miss a state.
const SMALL: (usize, usize) = (31, 62);
/// A whole figure may fill the 550 pt page of LaTeX's `article`, less its caption.
const WHOLE: Bounds = Bounds { height: 470.0, legend_lines: 16, crossings: 2, least_font: 7.0, patience: 480 };
/// A part is there to be read at a glance.
const PART: Bounds = Bounds { height: 310.0, legend_lines: 8, crossings: 3, least_font: 8.0, patience: 64 };
/// The sizes of part that are tried in turn. Below the first of `SMALL_PARTS`, states count for more than their sets.
const PARTS: [usize; 4] = [LARGEST_PART, 16, 12, 9];
const SMALL_PARTS: [usize; 5] = [7, 5, 3, 2, 1];
/// The widest set that is printed, in points. A wider one is named and left out.
const PRINTED_SET: f64 = 620.0;

impl FigureJob {
    pub(crate) fn draw(&self) -> &DrawnFigure {
        self.result.get_or_init(|| DrawnFigure { dot: self.dot(), ..Chooser::new(self, &self.pins).draw() })
    }

    /// As it would be drawn with these pins added to the model's, but without its DOT.
    pub(crate) fn draw_with(&self, moved: &Positions) -> DrawnFigure {
        let mut pins = self.pins.clone();
        pins.states.extend(moved.clone().into_iter().filter(|(name, _)| self.drawn.find(name).is_some()));
        Chooser::new(self, &pins).draw()
    }
}

struct Chooser<'a> {
    job: &'a FigureJob,
    pins: &'a Pins,
    pin_scale: Option<f64>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Chooser<'a> {
    fn new(job: &'a FigureJob, pins: &'a Pins) -> Self {
        Self { job, pins, pin_scale: Some(1.0), warnings: Vec::new() }
    }

    fn draw(mut self) -> DrawnFigure {
        let (job, style) = (self.job, self.job.style);
        let is_pinned_whole = job.drawn.nodes.len() > MOST_STATES && self.pins.states.len() > LARGEST_PART;
        let is_pinned_whole = is_pinned_whole || job.grows && !self.pins.is_empty();
        let unpinned = (!is_pinned_whole || self.wholes().is_empty()).then(|| self.unpinned());
        let (Choice { figure, is_bare, .. }, layout) = self.with_pins(unpinned);
        let mut warn = |message: String, hint: Hint| self.warnings.push(Diagnostic::new(message).hint(hint));
        if style.everything && !figure.is_whole() && !job.is_chosen {
            let message =
                format!("{} is too large to draw whole: the most is {MOST_STATES_ON_DEMAND} states", figure.name);
            warn(message, "its DOT file holds more, for Graphviz's sfdp".into());
        }
        for (size, most, word) in [(layout.size.0, Some(style.width), "wide"), (layout.size.1, style.height, "high")] {
            if most.is_some_and(|most| size > most) && !job.grows {
                warn(
                    format!("{} is {size:.0}pt {word}, more than asked", figure.name),
                    hint!(Only " draws fewer states"),
                );
            }
        }
        if !layout.is_clean {
            let hint = if self.pins.is_empty() {
                hint!("allow a greater " Width)
            } else {
                "pin its states further apart".into()
            };
            warn(format!("in {}, some lines or labels overlap", figure.name), hint);
        }
        // What G leaves out is the key to its short names, and no set.
        let is_bare = is_bare && figure.shape != Shape::Round;
        DrawnFigure { figure, layout, is_bare, pin_scale: self.pin_scale, dot: String::new(), warnings: self.warnings }
    }

    fn guide(&self, figure: &Figure) -> Guide {
        let Some((job, is_twin)) = &self.job.guide else { return Guide::None };
        let DrawnFigure { figure: theirs, layout, .. } = job.draw();
        let centres = layout.centres();
        let centre = |node: &Node| Some(centres[theirs.nodes.iter().position(|other| other.shadow == node.shadow)?]);
        match figure.nodes.iter().map(centre).collect::<Option<Vec<Point>>>() {
            Some(centres) if *is_twin => Guide::Twin(centres),
            Some(centres) if theirs.is_whole() && figure.is_whole() => Guide::Shadow(centres),
            _ => Guide::None,
        }
    }

    fn choice(&self, figure: Figure, is_bare: bool, bounds: Bounds) -> Choice {
        let style = self.job.style;
        // A part leaves room on a page for text, but may have all of a height that is asked for, up to a whole's.
        let height =
            style.height.map_or(bounds.height, |asked| if figure.is_whole() { asked } else { asked.min(WHOLE.height) });
        let (guide, bounds) = (self.guide(&figure), Bounds { height, ..bounds });
        Choice {
            figure,
            request: Request { width: style.width, bounds, guide, insist: false, any_size: false },
            is_bare,
        }
    }

    /// The whole with its sets if they can be printed, and by names alone if it has any. None if it is not all at hand.
    fn wholes(&self) -> Vec<Choice> {
        let whole = self.job.drawn.part(usize::MAX);
        if !(whole.is_whole() || self.job.is_chosen) || whole.nodes.len() > MOST_STATES_ON_DEMAND + 1 {
            return Vec::new();
        }
        let (states, arrows, is_g) = (whole.nodes.len(), whole.edges.len(), whole.shape == Shape::Round);
        let is_small = states <= SMALL.0 && arrows <= SMALL.1 || self.job.is_chosen;
        let bounds = Bounds {
            // Many states in the smallest type cannot be read either.
            least_font: if is_g || is_small { WHOLE.least_font } else { PART.least_font },
            // With more crossings than this, the whole is harder to read than a part. G is worth more.
            crossings: WHOLE.crossings + if is_small { 3 * arrows / 4 } else { arrows / if is_g { 3 } else { 7 } },
            patience: if is_g || is_small { WHOLE.patience } else { WHOLE.patience / 2 },
            ..WHOLE
        };
        let bare = whole.bare().map(|bare| self.choice(bare, true, bounds));
        let has_room = self.job.style.everything || whole.sets_fit(PRINTED_SET);
        has_room.then(|| self.choice(whole, false, bounds)).into_iter().chain(bare).collect()
    }

    /// The parts of `figure` with these numbers of states, largest first. A dense one loses some arrows.
    fn parts(&self, figure: &Figure, sizes: &[usize], is_bare: bool) -> Vec<Choice> {
        let on_path = figure.on_path();
        let (least, is_large) = (sizes[sizes.len() - 1], sizes[0] > SMALL_PARTS[0]);
        let with_witness = (is_large && on_path > least).then_some(&on_path);
        let mut sizes: Vec<usize> = sizes.iter().chain(with_witness).map(|&size| figure.fitting(size)).collect();
        // A grid may have no rectangle near a size.
        sizes.retain(|&size| !is_large || size > SMALL_PARTS[0] || size == figure.nodes.len());
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        sizes.dedup();
        let mut parts = Vec::new();
        for size in sizes.into_iter().filter(|&size| size > 0) {
            let (part, most_arrows) = (figure.part(size), 3 * size / 2 + 2);
            let is_sparse = part.edges.iter().filter(|edge| edge.from != edge.to).count() <= most_arrows;
            // The witness is worth more room than its surroundings.
            let bounds = if size <= on_path {
                Bounds { crossings: PART.crossings, patience: PART.patience, ..WHOLE }
            } else {
                PART
            };
            let thinned = (size <= PARTS[2].max(on_path))
                .then(|| part.thinned(size + 3))
                .filter(|thin| thin.edges.len() < part.edges.len());
            let choices = is_sparse.then_some(part).into_iter().chain(thinned);
            parts.extend(
                choices
                    .filter(|part| is_bare || part.sets_fit(PRINTED_SET))
                    .map(|part| self.choice(part, is_bare, bounds)),
            );
        }
        // A twin shows no more than its guide, so that the two can be compared.
        let has_twin = figure.nodes.iter().any(|node| node.cell.is_some()) && self.job.guide.is_some();
        parts.retain(|part| !has_twin || matches!(part.request.guide, Guide::Twin(_)));
        parts
    }

    fn unpinned(&self) -> (Choice, Layout) {
        self.job.unpinned.get_or_init(|| self.choose()).clone()
    }

    fn choose(&self) -> (Choice, Layout) {
        let (job, brief) = (self.job, &self.job.brief);
        let laid_out = |choice: Choice| layout::lay_out(&choice.figure, &choice.request).map(|layout| (choice, layout));
        let insisted = |mut choice: Choice| {
            (choice.request.insist, choice.request.any_size) = (true, job.style.everything);
            laid_out(choice)
        };
        let is_printable =
            |choice: &Choice| choice.figure.nodes.len() <= MOST_STATES + 1 && choice.figure.edges.len() <= MOST_ARROWS;
        let whole = match job.style.everything {
            true => self.wholes().into_iter().find_map(insisted),
            false => self.wholes().into_iter().filter(is_printable).find_map(laid_out),
        };
        let whole = whole.or_else(|| self.wholes().pop().filter(|_| job.is_chosen).and_then(insisted));
        let bare = brief.bare();
        // Part of a key would only repeat the report's table, which has the rest too.
        let with_sets = (bare.is_none() || brief.shape != Shape::Round).then_some((brief, false));
        let kinds: Vec<_> = with_sets.into_iter().chain(bare.as_ref().map(|bare| (bare, true))).collect();
        let least = || {
            let (figure, is_bare) = kinds[kinds.len() - 1];
            insisted(self.choice(figure.part(1), is_bare, PART)).expect("one state is insisted on")
        };
        let tiers =
            [&PARTS[..], &SMALL_PARTS].into_iter().flat_map(|sizes| kinds.iter().map(move |kind| (sizes, kind)));
        let parts = tiers.flat_map(|(sizes, &(figure, is_bare))| self.parts(figure, sizes, is_bare));
        whole.or_else(|| parts.into_iter().find_map(laid_out)).unwrap_or_else(least)
    }

    fn pins_of(&mut self, figure: &Figure) -> Pinned {
        let mut pinned =
            Pinned { states: vec![None; figure.nodes.len()], arrows: vec![Default::default(); figure.edges.len()] };
        let mut unused = Vec::new();
        for (name, &(x, y)) in &self.pins.states {
            match figure.find(name) {
                Some(node) => pinned.states[node] = Some(point(x, y) * POINTS_PER_CM),
                None => unused.push(name),
            }
        }
        for (name, &pin) in &self.pins.arrows {
            match figure.find_edge(name) {
                Some(edge) => pinned.arrows[edge] = pin,
                None => unused.push(name),
            }
            let is_loop = figure.find_edge(name).map(|edge| figure.edges[edge].from == figure.edges[edge].to);
            if is_loop.is_some_and(|is_loop| if is_loop { pin.bend.is_some() } else { pin.side.is_some() }) {
                let fault = Diagnostic::new(format!("a pin of `{name}` in {} does nothing", figure.name));
                self.warnings.push(fault.hint("`loop` is for a loop, and `bend` for an arrow between two states"));
            }
        }
        if let Some(first) = unused.first() {
            let has = if figure.is_whole() { "have" } else { "show" };
            let fault =
                Diagnostic::new(format!("`layout` pins what {} does not {has}: {}", figure.name, listed(&unused, 8)));
            self.warnings.push(match first.contains("->") {
                true => fault.hint("an arrow is named by its two states, as \"0 -> 1\""),
                false => fault.suggest(first, "state", figure.nodes.iter().map(|node| &node.key)),
            });
        }
        pinned
    }

    /// Pins on states that a part lacks ask for the whole.
    fn with_pins(&mut self, unpinned: Option<(Choice, Layout)>) -> (Choice, Layout) {
        let job = self.job;
        let shows_all = |choice: &Choice| {
            self.pins.states.keys().all(|name| choice.figure.find(name).is_some() || job.drawn.find(name).is_none())
        };
        let whole =
            unpinned.as_ref().is_none_or(|own| !shows_all(&own.0)).then(|| self.wholes().into_iter().next()).flatten();
        let (mut choice, base, spare) = match (whole, unpinned) {
            (Some(whole), spare) => (whole, None, spare),
            (None, own) => {
                let (choice, layout) = own.unwrap_or_else(|| self.unpinned());
                if self.pins.is_empty() {
                    return (choice, layout);
                }
                (choice, Some(layout), None)
            }
        };
        let (pins, name) = (self.pins_of(&choice.figure), &choice.figure.name);
        choice.request.any_size = job.style.everything || job.grows;
        choice.request.bounds.height = job.style.height.unwrap_or(WHOLE.height);
        let layout = layout::pinned(&choice.figure, &choice.request, &pins, base.as_ref());
        if layout.size.0 > job.style.width && !choice.request.any_size {
            let message = format!("the pins of {name} do not fit the width, and are set aside");
            self.warnings.push(Diagnostic::new(message).hint(hint!(Everything " keeps them, whatever the width")));
            self.pin_scale = None;
            return base.map(|base| (choice, base)).or(spare).unwrap_or_else(|| self.unpinned());
        }
        let is_moved = |(pin, centre): (&Option<Point>, Point)| pin.is_some_and(|pin| (pin - centre).length() > 0.5);
        if let Some((Some(pin), centre)) = pins.states.iter().zip(layout.centres()).find(|&state| is_moved(state)) {
            self.pin_scale = Some(centre.length() / pin.length());
            self.warnings
                .push(Diagnostic::new(format!("the pins of {name} are drawn closer together, to fit the page")));
        }
        (choice, layout)
    }
}
