//! Finds every x: of the upright lines, the boxes and the labels.
//!
//! A *post* is what moves as one: a column of seats with its ports, or a single line of a channel. Posts keep their
//! order, and each stands as far left as the distances to earlier ones allow. A label needs a stretch of its arrow that
//! nothing crosses, and pushes the posts at the ends of that stretch apart.

use super::{
    ArrowId, LabelPlace, Outline, OutlineArrow, START_ARROW_WIDTH,
    geometry::{Dimensions, Heading, Interval},
    lattice::{Arms, Knot, Zone},
    seating::Seating,
    wiring::{Wire, Wiring},
};
use crate::engine::symbols::{Id, StateId, numbered};

const NARROWEST_BOX: i32 = 7;

/// The border and one space, on each side of the text in a box.
const BOX_MARGIN: i32 = 2;

/// The distance between neighbouring lines. It leaves one blank column.
const PITCH: i32 = 2;

/// The ports of a column are this far apart if its boxes are wide enough.
const WIDE_PITCH: i32 = 4;

/// The distance from a line to the next column of seats. It leaves room for the head of an arrow.
const BEFORE_SEATS: i32 = 3;
const BETWEEN_SEATS: i32 = 5;
const WIDEST_LOOP: i32 = 6;

/// The blank columns between a label and anything upright that it does not belong to.
pub(super) const LABEL_CLEARANCE: i32 = 2;

pub(super) struct ColumnPlan {
    pub(super) width: i32,
    /// For each position of an upright line that is in use, its x.
    pub(super) lines: Vec<i32>,
    /// For each state.
    pub(super) boxes: Vec<Interval>,
    /// For each arrow.
    pub(super) labels: Vec<LabelColumns>,
}

#[derive(Clone, Copy)]
pub(super) struct LabelColumns {
    pub(super) columns: Interval,
    pub(super) place: LabelPlace,
    /// For a routed arrow, the index of the corner after which the label comes.
    pub(super) after_corner: usize,
}

/// A place that moves with a post.
#[derive(Clone, Copy, Default)]
struct Anchor {
    post: usize,
    offset: i32,
}

/// A least distance between two anchors on different posts.
#[derive(Clone, Copy)]
struct Strut {
    left: Anchor,
    right: Anchor,
    length: i32,
}

/// A level part of an arrow that nothing crosses, as the host of its label.
#[derive(Clone, Copy)]
struct Stretch {
    /// The first and the last column that the label may take.
    first: Anchor,
    last: Anchor,
    place: LabelPlace,
    after_corner: usize,
}

struct ColumnPlanner<'a> {
    outline: &'a Outline,
    seating: &'a Seating,
    wiring: &'a Wiring,
    /// For each position of an upright line that is in use.
    lines: Vec<Anchor>,
    /// For each column of seats.
    column_posts: Vec<usize>,
    /// For each post, the offsets that it takes.
    extents: Vec<Interval>,
    /// For each state, the offsets of its box.
    boxes: Vec<Interval>,
    struts: Vec<Strut>,
}

/// The columns of a loop in a box.
pub(super) fn loop_columns(of_box: Interval) -> Interval {
    let inset = BOX_MARGIN.max((of_box.length() - WIDEST_LOOP) / 2);
    of_box.widened(-inset)
}

/// A box with an even width of text has an even width itself, so that the text is centred.
fn box_width(text: Dimensions) -> i32 {
    (text.width + 2 * BOX_MARGIN).max(NARROWEST_BOX + (text.width + 1) % 2)
}

/// One blank column parts a label from its upright arrow at `x`.
fn beside(x: i32, side: Heading, label: Dimensions) -> Interval {
    let first = if side == Heading::Left { x - 1 - label.width } else { x + 2 };
    Interval::starting_at(first, label.width)
}

impl ColumnPlan {
    pub(super) fn new(outline: &Outline, seating: &Seating, wiring: &Wiring) -> Self {
        let mut planner = ColumnPlanner::new(outline, seating, wiring);
        planner.measure_tiles();
        planner.keep_posts_apart();
        let hosts = planner.choose_hosts();
        let posts = planner.solve();
        let labels = numbered(&hosts).map(|(id, host)| planner.label(id, host.as_ref(), &posts)).collect();
        let placed = |state: StateId| planner.boxes[state.index()].shifted(posts[planner.post_of(state)]);
        let last = posts.len() - 1;
        Self {
            width: posts[last] + planner.extents[last].last + 1,
            lines: planner.lines.iter().map(|line| posts[line.post] + line.offset).collect(),
            boxes: outline.state_ids().map(placed).collect(),
            labels,
        }
    }
}

impl<'a> ColumnPlanner<'a> {
    /// Makes the posts, and spreads the ports of each column about its middle.
    fn new(outline: &'a Outline, seating: &'a Seating, wiring: &'a Wiring) -> Self {
        let uprights = &wiring.lattice.uprights;
        let mut is_used = vec![false; uprights.len()];
        for wire in &wiring.wires {
            match wire {
                Wire::Loop(_) => {}
                Wire::Plumb { x, .. } => is_used[*x] = true,
                Wire::Routed(corners) => {
                    for pair in corners.windows(2).filter(|pair| pair[0].x == pair[1].x) {
                        is_used[pair[0].x] = true;
                    }
                }
            }
        }
        let positions: Vec<usize> = (0..uprights.len()).collect();
        let mut lines = vec![Anchor::default(); uprights.len()];
        let mut column_posts = Vec::new();
        let mut extents = Vec::new();
        for zone in positions.chunk_by(|&one, &next| uprights.zone(one) == uprights.zone(next)) {
            let used: Vec<usize> = zone.iter().copied().filter(|&x| is_used[x]).collect();
            let Zone::Seats(column) = uprights.zone(zone[0]) else {
                for x in used {
                    lines[x] = Anchor { post: extents.len(), offset: 0 };
                    extents.push(Interval::default());
                }
                continue;
            };
            let seated = outline.state_ids().filter(|&state| seating.seat(state).column == column);
            let narrowest = seated.map(|state| box_width(outline.states[state.index()])).min().unwrap_or(0);
            let gaps = (used.len() as i32 - 1).max(0);
            let pitch = if WIDE_PITCH * gaps + 2 * BOX_MARGIN < narrowest { WIDE_PITCH } else { PITCH };
            for (index, x) in (0..).zip(used) {
                lines[x] = Anchor { post: extents.len(), offset: pitch * index - pitch * gaps / 2 };
            }
            column_posts.push(extents.len());
            extents.push(Interval::around(0, pitch * gaps + 1));
        }
        let boxes: Vec<Interval> = outline.states.iter().map(|&text| Interval::around(0, box_width(text))).collect();
        Self { outline, seating, wiring, lines, column_posts, extents, boxes, struts: Vec::new() }
    }

    fn post_of(&self, state: StateId) -> usize {
        self.column_posts[self.seating.seat(state).column as usize]
    }

    /// Widens each box to its ports, and each post to all that moves with it.
    fn measure_tiles(&mut self) {
        for (arrow, wire) in self.outline.arrows.iter().zip(&self.wiring.wires) {
            match wire {
                Wire::Loop(_) => {}
                Wire::Plumb { x, label_side } => {
                    self.make_port(arrow.from, *x);
                    self.make_port(arrow.to, *x);
                    let Anchor { post, offset } = self.lines[*x];
                    self.extents[post] = self.extents[post].hull(beside(offset, *label_side, arrow.label).widened(1));
                }
                Wire::Routed(corners) => {
                    if let [start, second, ..] = corners[..]
                        && start.x == second.x
                    {
                        self.make_port(arrow.from, start.x);
                    }
                    if let [.., before, end] = corners[..]
                        && before.x == end.x
                    {
                        self.make_port(arrow.to, end.x);
                    }
                }
            }
        }
        // A tile is a box with the start arrow and the label of its loop.
        let mut tiles = self.boxes.clone();
        if self.outline.is_root_start {
            tiles[self.outline.root.index()].first -= START_ARROW_WIDTH;
        }
        for arrow in self.outline.arrows.iter().filter(|arrow| arrow.is_loop()) {
            let state = arrow.from.index();
            tiles[state] = tiles[state].hull(self.loop_label(arrow).widened(1));
        }
        for state in self.outline.state_ids() {
            let post = self.post_of(state);
            self.extents[post] = self.extents[post].hull(tiles[state.index()]);
        }
    }

    fn make_port(&mut self, state: StateId, x: usize) {
        let port = Interval::around(self.lines[x].offset, 1).widened(1);
        self.boxes[state.index()] = self.boxes[state.index()].hull(port);
    }

    fn loop_label(&self, arrow: &OutlineArrow) -> Interval {
        Interval::around(self.boxes[arrow.from.index()].middle(), arrow.label.width)
    }

    fn keep_posts_apart(&mut self) {
        for post in 1..self.extents.len() {
            let length = match (self.column_posts.contains(&(post - 1)), self.column_posts.contains(&post)) {
                (true, true) => BETWEEN_SEATS,
                (false, true) => BEFORE_SEATS,
                (_, false) => PITCH,
            };
            let left = Anchor { post: post - 1, offset: self.extents[post - 1].last };
            self.struts.push(Strut { left, right: Anchor { post, offset: self.extents[post].first }, length });
        }
    }

    /// The x of each post.
    fn solve(&mut self) -> Vec<i32> {
        self.struts.sort_by_key(|strut| strut.right.post);
        let mut posts = vec![-self.extents[0].first; self.extents.len()];
        for Strut { left, right, length } in &self.struts {
            posts[right.post] = posts[right.post].max(posts[left.post] + left.offset + length - right.offset);
        }
        posts
    }

    /// For each routed arrow, the stretch that gets its label: the first with enough room, or else the longest.
    fn choose_hosts(&mut self) -> Vec<Option<Stretch>> {
        let stretches: Vec<Vec<Stretch>> = numbered(&self.outline.arrows).map(|(id, _)| self.stretches(id)).collect();
        // The arrows without a choice come first, since the others may fit into the room that those make.
        let mut order: Vec<usize> = (0..stretches.len()).collect();
        order.sort_by_key(|&index| stretches[index].len());
        let mut hosts = vec![None; stretches.len()];
        let mut posts = self.solve();
        for index in order {
            let width = self.outline.arrows[index].label.width;
            let lack = |stretch: &&Stretch| (width - room(stretch, &posts).length()).max(0);
            let Some(host) = stretches[index].iter().min_by_key(lack) else { continue };
            self.struts.push(Strut { left: host.first, right: host.last, length: width - 1 });
            if lack(&host) > 0 {
                posts = self.solve();
            }
            hosts[index] = Some(*host);
        }
        hosts
    }

    /// The stretches of an arrow that can be widened, from its start to its end.
    fn stretches(&self, id: ArrowId) -> Vec<Stretch> {
        let Wire::Routed(corners) = &self.wiring.wires[id.index()] else { return Vec::new() };
        let arrow = &self.outline.arrows[id.index()];
        let mut stretches = Vec::new();
        for (after_corner, pair) in corners.windows(2).enumerate().filter(|(_, pair)| pair[0].y == pair[1].y) {
            let place = self.label_place(arrow, corners, after_corner);
            let is_rightward = pair[0].x < pair[1].x;
            let [left, right] =
                if is_rightward { [after_corner, after_corner + 1] } else { [after_corner + 1, after_corner] };
            let y = pair[0].y;
            let crossed = (corners[left].x + 1..corners[right].x).filter(|&x| self.is_crossed(arrow, Knot { x, y }));
            let mut stops = vec![self.stop(arrow, corners, left, Heading::Right)];
            stops.extend(crossed.map(|x| self.lines[x]));
            stops.push(self.stop(arrow, corners, right, Heading::Left));
            let mut own = Vec::new();
            for ends in stops.windows(2).filter(|ends| ends[0].post < ends[1].post) {
                let first = Anchor { offset: ends[0].offset + LABEL_CLEARANCE + 1, ..ends[0] };
                let last = Anchor { offset: ends[1].offset - LABEL_CLEARANCE - 1, ..ends[1] };
                own.push(Stretch { first, last, place, after_corner });
            }
            if !is_rightward {
                own.reverse();
            }
            stretches.extend(own);
        }
        stretches
    }

    /// Arms also meet inside the arrow's own states, where nothing is drawn.
    fn is_crossed(&self, arrow: &OutlineArrow, knot: Knot) -> bool {
        let lattice = &self.wiring.lattice;
        let ends = [arrow.from, arrow.to].map(|state| Some(self.seating.seat(state)));
        lattice.arms(knot) == Arms::CROSSING && !ends.contains(&lattice.seat(knot))
    }

    /// Where the room for a label ends at a corner. `inwards` is the way from there into the stretch.
    fn stop(&self, arrow: &OutlineArrow, corners: &[Knot], corner: usize, inwards: Heading) -> Anchor {
        let is_head = corner + 1 == corners.len();
        if corner > 0 && !is_head {
            return self.lines[corners[corner].x];
        }
        let state = if is_head { arrow.to } else { arrow.from };
        // A label of one row passes below that of a loop. One in the arrow leaves room for the head.
        let mut extent = self.boxes[state.index()];
        if arrow.label.height > 1
            && let Some(own_loop) = self.outline.arrows.iter().find(|other| other.is_loop() && other.from == state)
        {
            extent = extent.hull(self.loop_label(own_loop).widened(LABEL_CLEARANCE));
        }
        if is_head && !self.outline.lifts_labels {
            extent = extent.widened(1);
        }
        Anchor { post: self.post_of(state), offset: if inwards == Heading::Right { extent.last } else { extent.first } }
    }

    fn label_place(&self, arrow: &OutlineArrow, corners: &[Knot], after_corner: usize) -> LabelPlace {
        let y = corners[after_corner].y;
        let is_among_seats = matches!(self.wiring.lattice.levels.zone(y), Zone::Seats(_));
        if arrow.label.height == 1 && !(is_among_seats && self.outline.lifts_labels) {
            return LabelPlace::Inline;
        }
        let is_hanging = !is_among_seats && corners[after_corner - 1].y < y && corners[after_corner + 2].y < y;
        LabelPlace::Beside(if is_hanging { Heading::Down } else { Heading::Up })
    }

    fn label(&self, id: ArrowId, host: Option<&Stretch>, posts: &[i32]) -> LabelColumns {
        let arrow = &self.outline.arrows[id.index()];
        let own_post = posts[self.post_of(arrow.from)];
        let unrouted = |offsets: Interval, side: Heading| LabelColumns {
            columns: offsets.shifted(own_post),
            place: LabelPlace::Beside(side),
            after_corner: 0,
        };
        match self.wiring.wires[id.index()] {
            Wire::Loop(side) => unrouted(self.loop_label(arrow), side),
            Wire::Plumb { x, label_side } => {
                unrouted(beside(self.lines[x].offset, label_side, arrow.label), label_side)
            }
            Wire::Routed(_) => {
                let host = host.expect("a routed arrow leaves its column, so it has a stretch between two posts");
                let room = room(host, posts);
                let columns =
                    Interval::starting_at(room.first + (room.length() - arrow.label.width) / 2, arrow.label.width);
                LabelColumns { columns, place: host.place, after_corner: host.after_corner }
            }
        }
    }
}

fn room(Stretch { first, last, .. }: &Stretch, posts: &[i32]) -> Interval {
    Interval { first: posts[first.post] + first.offset, last: posts[last.post] + last.offset }
}
