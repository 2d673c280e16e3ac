//! Chooses a shape for each arrow and a place for each label, given where the states are.
//! Each arrow in turn takes its best choice against the others, for a few rounds.

use super::geometry::{Curve, Outline, Point, Rect};
use super::shapes::{self, Form, Spot};
use crate::figure::Figure;

/// The cost of anything that makes a figure unfit to print.
pub(super) const FAULT: f64 = 1000.0;
const CROSSING: f64 = 12.0;
const ROUNDS: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct Arrow {
    pub from: usize,
    pub to: usize,
    /// The figure's edge that it draws; a stub has none.
    pub edge: Option<usize>,
    pub form: Form,
    pub curve: Curve,
    pub label: Option<Spot>,
}

impl Arrow {
    /// With the control points, which TikZ counts in a picture's size.
    pub(crate) fn bounds(&self) -> Rect {
        let label = self.label.map(|spot| spot.rect.grown(shapes::LABEL_GAP));
        Rect::spanning([Rect::around(self.curve.controls).grown(1.0)].into_iter().chain(label))
    }
}

/// An arrow still to be drawn.
struct Task {
    from: usize,
    to: usize,
    edge: Option<(usize, Point)>,
    forms: Vec<(Form, f64)>,
}

pub(super) struct Routing {
    pub arrows: Vec<Arrow>,
    pub cost: f64,
    pub crossings: usize,
    pub is_clean: bool,
}

fn tasks(figure: &Figure, states: &[Outline], labels: &[Point]) -> Vec<Task> {
    let distance = |from: usize, to: usize| (states[to].rect.centre - states[from].rect.centre).length();
    let mut tasks = Vec::new();
    for (index, edge) in figure.edges.iter().enumerate() {
        let (from, to) = (edge.from, edge.to);
        let two_way = figure.has_edge(to, from);
        let forms = if from == to { shapes::loops(states[from]) } else { shapes::between(distance(from, to), two_way) };
        tasks.push(Task { from, to, edge: Some((index, labels[index])), forms });
    }
    // Short arrows have the least choice, and loops and stubs the most.
    tasks.sort_by_key(|task| (task.from == task.to, distance(task.from, task.to) as u64));
    for (index, node) in figure.nodes.iter().enumerate() {
        for inward in [(node.initial, true), (node.continues, false)]
            .into_iter()
            .filter_map(|(wanted, inward)| wanted.then_some(inward))
        {
            tasks.push(Task { from: index, to: index, edge: None, forms: shapes::stubs(states[index], inward) });
        }
    }
    tasks
}

fn curve_against_curve(ours: &Curve, theirs: &Curve) -> f64 {
    if !ours.bounds.grown(6.0).overlaps(theirs.bounds) {
        return 0.0;
    }
    let runs_along =
        |a: &Curve, b: &Curve| [0.3, 0.5, 0.7].iter().filter(|&&t| b.distance_to(a.at(t)) < 2.5).count() >= 2;
    if runs_along(ours, theirs) || runs_along(theirs, ours) {
        return FAULT;
    }
    let mut cost = CROSSING * ours.crossings(theirs) as f64;
    for (a, b) in [(0, 0), (0, 3), (3, 0), (3, 3)] {
        // Tails may share a point, but a head must be seen to be one arrow's.
        let apart = (ours.controls[a] - theirs.controls[b]).length();
        cost += (5.5 - apart).max(0.0) * if a + b == 0 { 1.0 } else { 5.0 };
    }
    cost
}

fn curve_against_label(curve: &Curve, label: Rect) -> f64 {
    if !curve.meets(label.grown(4.0)) {
        return 0.0;
    }
    // An arrow close by makes it unclear whose label this is. Heads are wider than lines.
    let head = Rect { centre: curve.controls[3] - curve.heading(1.0) * 3.0, half: Point::default() };
    if curve.meets(label.grown(1.2)) || head.overlaps(label.grown(2.5)) { FAULT } else { 7.0 }
}

struct Router<'a> {
    states: &'a [Outline],
    width: f64,
    arrows: Vec<Option<(Arrow, Rect)>>,
}

impl Router<'_> {
    fn others(&self, near: Rect) -> impl Iterator<Item = &Arrow> {
        self.arrows.iter().flatten().filter(move |other| other.1.overlaps(near)).map(|other| &other.0)
    }

    fn curve_cost(&self, task: &Task, curve: &Curve) -> f64 {
        let mut cost = if curve.length() < 9.0 { FAULT } else { 0.0 };
        for (index, &state) in self.states.iter().enumerate() {
            if index == task.from || index == task.to {
                cost += f64::from(curve.touches(state, -1.5)) * FAULT;
            } else if curve.touches(state, 6.0) {
                cost += if curve.touches(state, 2.5) { FAULT } else { 5.0 };
            }
        }
        let against = |other: &Arrow| {
            curve_against_curve(curve, &other.curve)
                + other.label.map_or(0.0, |spot| curve_against_label(curve, spot.rect))
        };
        cost + self.others(curve.bounds.grown(6.0)).map(against).sum::<f64>()
    }

    fn label_cost(&self, task: &Task, label: Rect) -> f64 {
        let on_state = self.states.iter().any(|state| state.rect.overlaps(label.grown(1.0)));
        // Beside a state that is not its own, a label seems to belong to that state.
        let strangers = self.states.iter().enumerate().filter(|(index, _)| *index != task.from && *index != task.to);
        let beside = strangers.filter(|(_, state)| state.rect.overlaps(label.grown(5.0))).count() as f64;
        let against = |other: &Arrow| {
            let near = |margin| other.label.is_some_and(|spot| spot.rect.overlaps(label.grown(margin)));
            curve_against_label(&other.curve, label) + if near(1.5) { FAULT } else { 6.0 * f64::from(near(6.0)) }
        };
        f64::from(on_state) * FAULT + 6.0 * beside + self.others(label.grown(7.0)).map(against).sum::<f64>()
    }

    /// The best arrow for a task that is not among `self.arrows`, and its cost.
    fn best(&self, task: &Task) -> (Arrow, f64) {
        let rest = Rect::spanning(
            self.states.iter().map(|state| state.rect).chain(self.arrows.iter().flatten().map(|other| other.1)),
        );
        let overhang = |arrow: &Arrow| {
            let width = 2.0 * Rect::spanning([rest, arrow.bounds()]).half.x;
            let added = width - 2.0 * rest.half.x;
            0.01 * added + if width > self.width && added > 0.01 { 100.0 + added } else { 0.0 }
        };
        let mut best: Option<(Arrow, f64)> = None;
        let beats = |best: &Option<(Arrow, f64)>, cost: f64| best.as_ref().is_none_or(|best| cost < best.1);
        for &(form, form_cost) in &task.forms {
            if !beats(&best, form_cost) {
                break;
            }
            let curve = form.curve(self.states[task.from], self.states[task.to]);
            let cost = form_cost + self.curve_cost(task, &curve);
            if !beats(&best, cost) {
                continue;
            }
            let mut spots: Vec<(Option<Spot>, f64)> = match task.edge {
                Some((_, size)) => {
                    shapes::spots(form, &curve, size).into_iter().map(|(spot, cost)| (Some(spot), cost)).collect()
                }
                None => vec![(None, 0.0)],
            };
            if let (Some((_, size)), true) = (task.edge, spots.is_empty()) {
                spots.push((
                    Some(Spot { along: 0.5, side: (0, 0), rect: Rect { centre: curve.at(0.5), half: size * 0.5 } }),
                    FAULT,
                ));
            }
            let mut arrow =
                Arrow { from: task.from, to: task.to, edge: task.edge.map(|edge| edge.0), form, curve, label: None };
            for (spot, spot_cost) in spots {
                if !beats(&best, cost + spot_cost) {
                    break;
                }
                arrow.label = spot;
                let total =
                    cost + spot_cost + spot.map_or(0.0, |spot| self.label_cost(task, spot.rect)) + overhang(&arrow);
                if beats(&best, total) {
                    best = Some((arrow.clone(), total));
                }
            }
        }
        best.expect("every task has at least one form, and every form one spot")
    }
}

/// `width` is the room for states, arrows and labels together.
pub(super) fn route(figure: &Figure, states: &[Outline], labels: &[Point], width: f64) -> Routing {
    let tasks = tasks(figure, states, labels);
    let mut router = Router { states, width, arrows: vec![None; tasks.len()] };
    let mut costs = vec![0.0; tasks.len()];
    for round in 0..ROUNDS {
        let mut changed = false;
        for (index, task) in tasks.iter().enumerate() {
            let before = router.arrows[index].take();
            let (arrow, cost) = router.best(task);
            let place = |arrow: &Arrow| (arrow.form, arrow.label.map(|spot| spot.rect.centre));
            changed |= before.is_none_or(|before| place(&before.0) != place(&arrow));
            let bounds = arrow.bounds();
            (router.arrows[index], costs[index]) = (Some((arrow, bounds)), cost);
        }
        // A clash is seen at least by whichever of its two arrows was placed later.
        let faults = costs.iter().filter(|&&cost| cost >= FAULT).count();
        if !changed || round > 0 && (faults > 4 + tasks.len() / 8 || faults == 0 && round > 1) {
            break;
        }
    }
    let arrows: Vec<Arrow> = router.arrows.into_iter().flatten().map(|placed| placed.0).collect();
    let crossed = |(index, ours): (usize, &Arrow)| {
        arrows[..index]
            .iter()
            .filter(|theirs| {
                ours.curve.bounds.grown(1.0).overlaps(theirs.curve.bounds) && ours.curve.crossings(&theirs.curve) > 0
            })
            .count()
    };
    let crowded = (0..states.len()).any(|a| (0..a).any(|b| states[a].rect.grown(2.0).overlaps(states[b].rect)));
    Routing {
        crossings: arrows.iter().enumerate().map(crossed).sum(),
        is_clean: !crowded && costs.iter().all(|&cost| cost < FAULT),
        cost: costs.iter().sum::<f64>() + f64::from(crowded) * FAULT,
        arrows,
    }
}
