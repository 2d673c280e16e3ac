//! Stress majorization: places whose distances are near those in the graph. It finds a figure's
//! overall shape, which moving one state at a time on a board does not.

use super::super::dice::Dice;
use super::super::geometry::{Point, Rect, point};
use super::super::skeleton::Skeleton;

const ROUNDS: usize = 40;

/// The number of links to each state. One that cannot be reached is a little beyond the farthest.
fn distances(skeleton: &Skeleton, from: usize) -> Vec<f64> {
    let (mut steps, mut queue) = (vec![None; skeleton.order.len()], std::collections::VecDeque::from([(from, 0.0)]));
    steps[from] = Some(0.0);
    let mut farthest = 0.0;
    while let Some((node, far)) = queue.pop_front() {
        farthest = far;
        for other in skeleton.neighbours(node) {
            if steps[other].is_none() {
                steps[other] = Some(far + 1.0);
                queue.push_back((other, far + 1.0));
            }
        }
    }
    steps.into_iter().map(|far| far.unwrap_or(farthest + 1.0)).collect()
}

/// Turned so that most links lie along the axes, lying or standing, with the first state at the top left.
fn squared_up(skeleton: &Skeleton, spots: &[Point], is_lying: bool) -> Vec<Point> {
    let fourfold =
        skeleton.links.iter().map(|link| Point::towards(4.0 * (spots[link.to] - spots[link.from]).degrees()));
    let tilt = fourfold.fold(Point::default(), |sum, next| sum + next).degrees() / 4.0;
    let turned: Vec<Point> = spots.iter().map(|spot| spot.turned(-tilt)).collect();
    let frame = Rect::around(turned.iter().copied());
    let first = turned[skeleton.order[0]] - frame.centre;
    let flip = |at: f64, first: f64| if first > 0.0 { -at } else { at };
    let flipped = turned.iter().map(|spot| point(flip(spot.x, first.x), flip(spot.y, first.y)));
    flipped.map(|spot| if (frame.half.x >= frame.half.y) == is_lying { spot } else { point(spot.y, spot.x) }).collect()
}

pub(super) fn relaxed(skeleton: &Skeleton, is_lying: bool, dice: &mut Dice) -> Vec<Point> {
    let count = skeleton.order.len();
    let apart: Vec<Vec<f64>> = (0..count).map(|from| distances(skeleton, from)).collect();
    // Four states that are far from each other give two first axes.
    let mut poles = vec![dice.below(count)];
    for _ in 0..4 {
        let nearest = |node: usize| {
            poles.iter().skip(usize::from(poles.len() > 1)).map(|&pole| apart[pole][node]).fold(f64::MAX, f64::min)
        };
        poles.extend((0..count).max_by(|&a, &b| nearest(a).total_cmp(&nearest(b))));
    }
    let mut start = |node: usize| {
        let [x, y] = [1, 3]
            .map(|at| (apart[poles[at]][node] - apart[poles[at + 1]][node]) / 2.0 + dice.below(100) as f64 / 500.0);
        point(x, y)
    };
    let mut spots: Vec<Point> = (0..count).map(&mut start).collect();
    for _ in 0..ROUNDS {
        for node in 0..count {
            let (mut sum, mut total) = (Point::default(), 0.0);
            for (other, &far) in apart[node].iter().enumerate().filter(|entry| entry.0 != node) {
                sum = sum + (spots[other] + (spots[node] - spots[other]).unit() * far) * (1.0 / (far * far));
                total += 1.0 / (far * far);
            }
            spots[node] = sum * (1.0 / total.max(1e-9));
        }
    }
    squared_up(skeleton, &spots, is_lying)
}
