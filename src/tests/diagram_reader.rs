//! Reads a state diagram back from its characters alone, as a person would. It panics at whatever a person could
//! misread: a line that ends nowhere or runs into something, and a label that is near no arrow or near two.

use std::collections::{BTreeMap, BTreeSet};

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct SeenGraph {
    pub(crate) states: BTreeSet<String>,
    pub(crate) start: String,
    pub(crate) finals: BTreeSet<String>,
    /// The source, the label and the target of each edge.
    pub(crate) edges: BTreeSet<[String; 3]>,
}

/// A column and a row.
type Square = [i32; 2];

const RIGHT: Square = [1, 0];
const LEFT: Square = [-1, 0];
const DOWN: Square = [0, 1];
const UP: Square = [0, -1];

struct SeenState {
    name: String,
    upper_left: Square,
    lower_right: Square,
}

struct SeenArrow {
    from: usize,
    to: usize,
    level: Vec<Square>,
    upright: Vec<Square>,
    /// The rows of each block of text that belongs to it.
    labels: Vec<Vec<String>>,
}

struct CharacterSheet<'a> {
    text: &'a str,
    signs: BTreeMap<Square, char>,
    /// The signs that nothing has explained yet.
    unread: BTreeSet<Square>,
    states: Vec<SeenState>,
}

fn moved([x, y]: Square, [right, down]: Square) -> Square {
    [x + right, y + down]
}

/// `has_stack` says whether labels stand below each other, or in a list.
pub(crate) fn read(text: &str, has_stack: bool) -> SeenGraph {
    let mut signs = BTreeMap::new();
    for (y, row) in (0..).zip(text.lines()) {
        signs.extend((0..).zip(row.chars()).filter(|(_, sign)| *sign != ' ').map(|(x, sign)| ([x, y], sign)));
    }
    let mut sheet = CharacterSheet { text, unread: signs.keys().copied().collect(), signs, states: Vec::new() };
    let mut graph = SeenGraph::default();
    sheet.find_states(&mut graph);
    let mut arrows = sheet.follow_arrows();
    graph.start = sheet.find_start();
    sheet.give_out_labels(&mut arrows);
    for arrow in arrows {
        let [rows] = &arrow.labels[..] else { panic!("an arrow has the labels {:?}:\n{text}", arrow.labels) };
        let whole = rows.join(if has_stack { "┊" } else { " " });
        for label in whole.split(if has_stack { "┊" } else { ", " }).map(str::trim).filter(|label| !label.is_empty())
        {
            let label = if label == "','" { "," } else { label };
            let [from, to] = [arrow.from, arrow.to].map(|state| sheet.states[state].name.clone());
            assert!(graph.edges.insert([from, label.into(), to]), "{label} is there twice:\n{text}");
        }
    }
    graph
}

impl CharacterSheet<'_> {
    fn sign(&self, square: Square) -> char {
        self.signs.get(&square).copied().unwrap_or(' ')
    }

    /// The first square after `from` that has none of these signs.
    fn run_along(&self, from: Square, way: Square, signs: &str) -> Square {
        let mut at = moved(from, way);
        while signs.contains(self.sign(at)) {
            at = moved(at, way);
        }
        at
    }

    /// Marks some squares of one row as read, and returns their text.
    fn take_row(&mut self, first: i32, last: i32, y: i32) -> String {
        for x in first..=last {
            self.unread.remove(&[x, y]);
        }
        (first..=last).map(|x| self.sign([x, y])).collect::<String>().trim().into()
    }

    /// A state is a closed frame.
    fn find_states(&mut self, graph: &mut SeenGraph) {
        for (corner, sign) in self.signs.clone().into_iter().filter(|(_, sign)| "╭╔".contains(*sign)) {
            let upper_right = self.run_along(corner, RIGHT, "─┴▼═╧");
            let lower_right = self.run_along(upper_right, DOWN, "│├║╟");
            let lower_left = self.run_along(corner, DOWN, "│┤║╢");
            let corners = String::from_iter([upper_right, lower_left, lower_right].map(|square| self.sign(square)));
            if !["╮╰╯", "╗╚╝"].contains(&&*corners) || self.run_along(lower_left, RIGHT, "─┬▲═╤") != lower_right
            {
                continue;
            }
            for y in corner[1]..=lower_right[1] {
                self.take_row(corner[0], lower_right[0], y);
            }
            let name = self.take_row(corner[0] + 1, lower_right[0] - 1, corner[1] + 1);
            assert!(graph.states.insert(name.clone()), "{name} is there twice:\n{}", self.text);
            if sign == '╔' {
                graph.finals.insert(name.clone());
            }
            self.states.push(SeenState { name, upper_left: corner, lower_right });
        }
    }

    fn state_at(&self, [x, y]: Square) -> Option<usize> {
        let has = |state: &SeenState| {
            (state.upper_left[0]..=state.lower_right[0]).contains(&x)
                && (state.upper_left[1]..=state.lower_right[1]).contains(&y)
        };
        self.states.iter().position(has)
    }

    fn follow_arrows(&mut self) -> Vec<SeenArrow> {
        let mut arrows = Vec::new();
        for (square, sign) in self.signs.clone() {
            let ports = [("├╟", RIGHT), ("┤╢", LEFT), ("┬╤", DOWN), ("┴╧", UP)];
            if let Some((_, way)) = ports.into_iter().find(|(signs, _)| signs.contains(sign)) {
                arrows.push(self.follow(square, way));
            }
        }
        let heads = self.signs.values().filter(|sign| "▶◀▲▼".contains(**sign)).count();
        assert_eq!(heads, arrows.len() + 1, "each head but that of the start ends one arrow:\n{}", self.text);
        arrows
    }

    fn follow(&mut self, port: Square, mut way: Square) -> SeenArrow {
        let text = self.text;
        let from = self.state_at(port).unwrap_or_else(|| panic!("the port at {port:?} is in no state:\n{text}"));
        let mut arrow = SeenArrow { from, to: from, level: Vec::new(), upright: Vec::new(), labels: Vec::new() };
        let mut at = port;
        loop {
            at = moved(at, way);
            let is_level = way[1] == 0;
            match (self.sign(at), way) {
                ('▶', RIGHT) | ('◀', LEFT) | ('▼', DOWN) | ('▲', UP) => {
                    self.unread.remove(&at);
                    let tip = if is_level { moved(at, way) } else { at };
                    arrow.to =
                        self.state_at(tip).unwrap_or_else(|| panic!("the head at {at:?} points at no state:\n{text}"));
                    return arrow;
                }
                // Of the two arrows that cross here, the upright one accounts for the sign.
                ('┼', RIGHT | LEFT) => continue,
                (' ', RIGHT | LEFT) => {
                    let blank = at;
                    while !"─▶◀╭╮╰╯┼".contains(self.sign(moved(at, way))) {
                        at = moved(at, way);
                        assert!((at[0] - blank[0]).abs() < 200, "the line at {blank:?} ends nowhere:\n{text}");
                    }
                    arrow.labels.push(vec![self.take_row(blank[0].min(at[0]), blank[0].max(at[0]), at[1])]);
                    continue;
                }
                ('─', RIGHT | LEFT) => arrow.level.push(at),
                ('│' | '┼', UP | DOWN) => arrow.upright.push(at),
                ('╭', UP) | ('╰', DOWN) => way = RIGHT,
                ('╮', UP) | ('╯', DOWN) => way = LEFT,
                ('╭', LEFT) | ('╮', RIGHT) => way = DOWN,
                ('╰', LEFT) | ('╯', RIGHT) => way = UP,
                (sign, _) => panic!("a line runs into {sign:?} at {at:?}:\n{text}"),
            }
            assert!(self.unread.remove(&at), "{at:?} belongs to a state or to another arrow:\n{text}");
        }
    }

    fn find_start(&mut self) -> String {
        let heads: Vec<Square> = self.unread.iter().copied().filter(|&square| self.sign(square) == '▶').collect();
        let [[x, y]] = heads[..] else { panic!("there is no single start:\n{}", self.text) };
        assert_eq!(self.take_row(x - 2, x, y), "──▶", "{}", self.text);
        let start = &self.states[self.state_at([x + 1, y]).unwrap()];
        assert!(
            self.states.iter().all(|other| other.lower_right[0] > start.upper_left[0]),
            "a state is left of the start:\n{}",
            self.text
        );
        start.name.clone()
    }

    /// All text that is near some text is one block with it.
    fn take_block(&mut self, first: Square) -> Vec<Square> {
        let mut block = vec![first];
        let mut next = 0;
        while let Some(&square) = block.get(next) {
            let near = (-4..=4).flat_map(|right| (-1..=1).map(move |down| moved(square, [right, down])));
            block.extend(near.filter(|other| self.unread.remove(other)));
            next += 1;
        }
        block
    }

    /// A block belongs to an arrow if it stands right above or below a level part, or one space beside an upright one.
    fn give_out_labels(&mut self, arrows: &mut [SeenArrow]) {
        let text = self.text;
        while let Some(first) = self.unread.pop_first() {
            let block = self.take_block(first);
            let [left, top] = [0, 1].map(|axis| block.iter().map(|square| square[axis]).min().unwrap());
            let [right, bottom] = [0, 1].map(|axis| block.iter().map(|square| square[axis]).max().unwrap());
            let is_near = |arrow: &&mut SeenArrow| {
                arrow.level.iter().any(|&[x, y]| (left..=right).contains(&x) && (top - 1..=bottom + 1).contains(&y))
                    || arrow
                        .upright
                        .iter()
                        .any(|&[x, y]| (left - 2..=right + 2).contains(&x) && (top..=bottom).contains(&y))
            };
            let mut owners: Vec<&mut SeenArrow> = arrows.iter_mut().filter(is_near).collect();
            assert_eq!(owners.len(), 1, "the arrows near the label at {first:?}:\n{text}");
            owners[0].labels.push((top..=bottom).map(|y| self.take_row(left, right, y)).collect());
        }
    }
}
