//! The tree of configurations, opened on demand.

use std::{ops::Range, sync::Arc};

use serde::Serialize;

use super::{
    base::{
        click::{BodyClicks, Clicks},
        declaration::{Declaration, Dependency, Slot, Takes},
        input::ViewInput,
        picture::{Body, PaneContext, Picture},
        place::{Direction, Nav, Place},
        run_marks::RunMarks,
        view::{BoxedView, KeyHint, View},
    },
    configurations::{ConfigurationJson, Narrator},
    run::id_for,
};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome},
        pda::run::{Computation, Configuration},
        symbols::MoveId,
        transform::kinds::{Construction, PdaKind},
    },
    report::{
        figure::{Figure, FigureItem},
        grid::Spot,
        json::{Json, JsonList},
        line::{Line, Mark, Role, counted},
        look::Look,
        printable::{Block, Printable},
        spell::BRIEF,
        titles,
    },
};

const ID: &str = "branches";

/// What one node counts against [`Limit::Steps`].
const STEPS_PER_NODE: usize = 10;
/// The work of making a node, apart from finding its moves.
const WORK_PER_NODE: usize = 16;
/// The further work for each of a node's ancestors, among which a loop is looked for.
const WORK_PER_ANCESTOR: usize = 8;
/// How many levels of indentation a printed row has at most.
const MOST_INDENTED: usize = 60;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct BranchesState {
    /// The numbers of the nodes that the user has opened or closed, in that order.
    pub(crate) toggled: Vec<usize>,
}

pub(super) fn declare(kind: PdaKind) -> Declaration<BranchesState> {
    let declare = |label: &str| {
        Declaration::new(
            id_for(ID, kind),
            label,
            Slot::Stepper,
            Takes::AnyModel,
            move |input, state: &BranchesState| build(input, kind, 1, &state.toggled),
        )
        .depends_on(Dependency::Word)
        .next_kind(id_for(ID, Direction::Forward.neighbour(&PdaKind::ALL, kind)))
    };
    if kind == PdaKind::TopDown {
        declare("Tree of configurations").key('b')
    } else {
        declare(&format!("Tree of configurations: {}", titles::construction(Construction::Pda(kind)).long))
    }
}

/// What a configuration and the path to it show, without a look at what follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fate {
    Accepts,
    Stuck,
    /// The last moves, as many as this, can be repeated for ever.
    Loops(usize),
    Open,
}

/// How a node is reached.
#[derive(Clone, Copy)]
struct BranchEdge {
    parent: usize,
    by: MoveId,
}

struct BranchNode {
    at: Configuration,
    /// `None` at the root.
    from: Option<BranchEdge>,
    depth: usize,
    fate: Fate,
    /// The children are made when the node is first opened.
    children: Option<Range<usize>>,
    is_open: bool,
}

/// A node that is in sight.
struct BranchRow {
    node: usize,
    /// Whether some run through the node accepts.
    can_accept: bool,
}

struct BranchesView {
    computation: Computation,
    narrator: Narrator,
    nodes: Vec<BranchNode>,
    /// The rows are in preorder. Each is one step of the view.
    rows: Vec<BranchRow>,
    look: Look,
}

/// Opens the first `depth` levels, and then opens or closes each node of `toggled`. Nodes are numbered as they are
/// made, so the numbers of a shorter list stay valid.
pub(crate) fn build(
    input: ViewInput<'_>,
    kind: PdaKind,
    depth: usize,
    toggled: &[usize],
) -> Outcome<BoxedView<BranchesState>> {
    let budget = input.budget;
    let runner = input.cached.runner(kind, budget)?;
    budget.allow(Limit::WordLength, input.word.len())?;
    let computation = Computation::new(runner.machine.clone(), input.word);
    let mut tree = BranchesView {
        computation,
        narrator: Narrator::new(input, runner),
        nodes: Vec::new(),
        rows: Vec::new(),
        look: input.look,
    };
    tree.add(tree.computation.start, None, budget)?;
    tree.open_levels(depth, budget)?;
    for &node in toggled {
        tree.toggle(node, budget)?;
    }
    tree.rows = tree.rows_in_sight(budget)?;
    Ok(Box::new(tree))
}

impl BranchesView {
    /// The node itself, then its parent, and so on.
    fn path_to_root(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), move |&index| self.nodes[index].from.map(|edge| edge.parent))
    }

    fn add(&mut self, at: Configuration, from: Option<BranchEdge>, budget: &Budget) -> Outcome<()> {
        budget.allow(Limit::Steps, STEPS_PER_NODE * self.nodes.len())?;
        let depth = from.map_or(0, |edge| self.nodes[edge.parent].depth + 1);
        budget.spend(WORK_PER_NODE + WORK_PER_ANCESTOR * depth + self.computation.moves_work(at))?;
        let index = self.nodes.len();
        self.nodes.push(BranchNode { at, from, depth, fate: Fate::Open, children: None, is_open: false });
        self.nodes[index].fate = self.find_fate(index);
        Ok(())
    }

    fn find_fate(&self, index: usize) -> Fate {
        let node = &self.nodes[index];
        if self.computation.is_accepting(node.at) {
            return Fate::Accepts;
        }
        if self.computation.possible_moves(node.at).is_empty() {
            return Fate::Stuck;
        }
        let mut path: Vec<&BranchNode> = self.path_to_root(index).map(|index| &self.nodes[index]).collect();
        path.reverse();
        let configurations: Vec<Configuration> = path.iter().map(|node| node.at).collect();
        let moves: Vec<MoveId> = path.iter().filter_map(|node| node.from).map(|edge| edge.by).collect();
        match self.computation.loop_start(&configurations, &moves) {
            Some(start) => Fate::Loops(node.depth - start),
            None => Fate::Open,
        }
    }

    /// Opens the nodes above `depth`. Children are appended to the list of nodes, so this goes level by level.
    fn open_levels(&mut self, depth: usize, budget: &Budget) -> Outcome<()> {
        let mut next = 0;
        while self.nodes.get(next).is_some_and(|node| node.depth < depth) {
            if self.nodes[next].fate != Fate::Stuck {
                self.toggle(next, budget)?;
            }
            next += 1;
        }
        Ok(())
    }

    fn toggle(&mut self, index: usize, budget: &Budget) -> Outcome<()> {
        let Some(node) = self.nodes.get_mut(index) else { return Ok(()) };
        node.is_open = !node.is_open;
        if node.children.is_none() {
            let at = node.at;
            let first_child = self.nodes.len();
            for id in self.computation.possible_moves(at) {
                let next = self.computation.apply(at, id, budget)?;
                self.add(next, Some(BranchEdge { parent: index, by: id }), budget)?;
            }
            self.nodes[index].children = Some(first_child..self.nodes.len());
        }
        Ok(())
    }

    fn rows_in_sight(&self, budget: &Budget) -> Outcome<Vec<BranchRow>> {
        let mut shown: Vec<usize> = Vec::new();
        let mut pending = vec![0_usize];
        while let Some(index) = pending.pop() {
            shown.push(index);
            let node = &self.nodes[index];
            if node.is_open
                && let Some(children) = node.children.clone()
            {
                pending.extend(children.rev());
            }
        }
        let starts: Vec<Configuration> = shown.iter().map(|&index| self.nodes[index].at).collect();
        // The chart copies the stack of each origin.
        budget.allow(Limit::Chart, starts.iter().map(|at| at.height).sum())?;
        let accepting = self.computation.search(&starts, budget)?.accepting_starts();
        Ok(shown.into_iter().zip(accepting).map(|(node, can_accept)| BranchRow { node, can_accept }).collect())
    }

    fn node_in(&self, row: usize) -> &BranchNode {
        &self.nodes[self.rows[row].node]
    }

    /// For each row, the row of its parent.
    fn parent_rows(&self) -> Vec<Option<usize>> {
        let mut row_of = vec![0; self.nodes.len()];
        for (row, shown) in self.rows.iter().enumerate() {
            row_of[shown.node] = row;
        }
        (0..self.rows.len()).map(|row| self.node_in(row).from.map(|edge| row_of[edge.parent])).collect()
    }

    /// The name of a row's status in JSON.
    fn status_id(&self, row: usize) -> &'static str {
        match self.node_in(row).fate {
            Fate::Accepts => "accepts",
            Fate::Stuck => "stuck",
            Fate::Loops(_) => "loops",
            Fate::Open if self.rows[row].can_accept => "can-accept",
            Fate::Open => "dead-end",
        }
    }

    fn status_label(&self, row: usize) -> Line {
        let prospect = || {
            if self.rows[row].can_accept { Line::styled("✓ can accept", Role::Good) } else { Line::faint("dead end") }
        };
        match self.node_in(row).fate {
            Fate::Accepts => Line::styled("✓ accepts", Role::Good),
            Fate::Stuck => Line::styled("✗ stuck", Role::Bad),
            Fate::Loops(_) => say!("↻ loops, {}", prospect()),
            Fate::Open => prospect(),
        }
    }

    fn explain_status(&self, row: usize) -> Line {
        let node = self.node_in(row);
        match node.fate {
            Fate::Accepts => self.narrator.acceptance(),
            Fate::Stuck => self.narrator.stuck(&self.computation, node.at),
            Fate::Loops(1) => "↻ The last move reads nothing and can be repeated for ever.".into(),
            Fate::Loops(moves) => {
                say!("↻ The last {} read nothing and can be repeated for ever.", counted(moves, "move"))
            }
            Fate::Open if self.rows[row].can_accept => "Some run from here accepts.".into(),
            Fate::Open => "No run from here accepts, however long it is.".into(),
        }
    }

    fn is_last_child(&self, index: usize) -> bool {
        let Some(edge) = self.nodes[index].from else { return true };
        self.nodes[edge.parent].children.as_ref().is_some_and(|children| children.end == index + 1)
    }

    /// The lines of the tree to the left of a node. Levels down to `top` take no room, so that a deep branch stays in
    /// sight.
    fn guides(&self, index: usize, top: usize) -> String {
        let levels = self.nodes[index].depth.saturating_sub(top);
        let mut guides: Vec<&str> = Vec::new();
        for on_path in self.path_to_root(index).take(levels) {
            let is_last = self.is_last_child(on_path);
            if on_path == index {
                guides.push(if is_last { "└ " } else { "├ " });
            } else {
                guides.push(if is_last { "  " } else { "│ " });
            }
        }
        guides.reverse();
        guides.concat()
    }

    /// A row of the outline, indented from level `top` on, with at most `most` symbols of input and of stack.
    fn line(&self, row: usize, top: usize, most: usize, current_row: Option<usize>) -> Line {
        let node = self.node_in(row);
        let guides = Line::faint(&self.guides(self.rows[row].node, top));
        let handle = if node.fate == Fate::Stuck {
            "·"
        } else if node.is_open {
            "▾"
        } else {
            "▸"
        };
        let configuration = self.narrator.configuration(&self.computation, node.at, most);
        let configuration = configuration.marked_if(Some(row) == current_row, Mark::Current);
        say!("{}{} {}  {}", guides, handle, configuration, self.status_label(row))
    }

    fn figure(&self) -> Figure {
        let items = self.parent_rows().into_iter().enumerate().map(|(row, parent)| {
            let configuration = self.narrator.configuration(&self.computation, self.node_in(row).at, BRIEF);
            FigureItem { label: say!("{} {}", configuration, self.status_label(row)), parent, origin: row }
        });
        Figure::new(items, self.look)
    }
}

#[derive(Serialize)]
struct BranchesJson {
    accepted: bool,
    configurations: JsonList,
}

#[derive(Serialize)]
struct BranchJson<'a> {
    #[serde(flatten)]
    configuration: ConfigurationJson<'a>,
    parent: Option<usize>,
    status: &'static str,
    can_accept: bool,
}

impl Printable for BranchesView {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let outline = (0..self.rows.len()).map(|row| {
            let top = self.node_in(row).depth.saturating_sub(MOST_INDENTED);
            self.line(row, top, BRIEF, None)
        });
        Ok(vec![Block::Outline(outline.collect(), Arc::new(self.figure()))])
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        budget.allow(Limit::Output, self.rows.len().saturating_mul(self.narrator.tape.len()) / 4)?;
        let branches = self.parent_rows().into_iter().enumerate().map(|(row, parent)| BranchJson {
            configuration: self.narrator.json(&self.computation, self.node_in(row).at),
            parent,
            status: self.status_id(row),
            can_accept: self.rows[row].can_accept,
        });
        Ok(Json::new(&BranchesJson { accepted: self.is_yes(), configurations: branches.collect() }))
    }

    fn is_yes(&self) -> bool {
        self.rows[0].can_accept
    }
}

impl View for BranchesView {
    type State = BranchesState;

    fn title(&self) -> String {
        format!("{} · branches", self.narrator.title())
    }

    fn last_step(&self) -> usize {
        self.rows.len() - 1
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let step = pane.step;
        let node = self.node_in(step);
        let top = node.depth.saturating_sub(pane.width / 8);
        let most_symbols = (pane.width / 7).max(3);
        let reached_by = match node.from {
            Some(edge) => say!("{} {}", Line::faint("by"), self.narrator.step(edge.by)),
            None => Line::faint("the start"),
        };
        let body = Body::rows(self.rows.len(), pane.look, move |row| self.line(row, top, most_symbols, Some(step)));
        Picture {
            progress: format!("depth {}", node.depth),
            below: vec![reached_by, self.explain_status(step)],
            rows_below: 3,
            focus: Some(Spot::new(step, 0)),
            clicks: Clicks::in_body(BodyClicks::Steps),
            rule: node.from.and_then(|edge| self.narrator.edited_rule(edge.by)),
            letters: Some(0..node.at.position),
            ..Picture::new(body)
        }
    }

    fn run_marks(&self, step: usize, _choice: Option<usize>) -> Option<RunMarks> {
        let node = self.node_in(step);
        Some(self.narrator.marks(&self.computation, node.at, node.from.map(|edge| edge.by)))
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Forward, "close/open"), KeyHint::new(Nav::Up, "choose")]
    }

    fn navigate(&self, place: &mut Place<BranchesState>, nav: Nav) -> bool {
        let last = self.last_step();
        let index = self.rows[place.step].node;
        let node = &self.nodes[index];
        match nav {
            Nav::Up => place.go_to(place.step.saturating_sub(1)),
            Nav::Forward if !node.is_open && node.fate != Fate::Stuck => place.state.toggled.push(index),
            Nav::Down | Nav::Forward => place.go_to(last.min(place.step + 1)),
            Nav::Select => place.state.toggled.push(index),
            Nav::Back if node.is_open => place.state.toggled.push(index),
            Nav::Back => place.go_to(self.parent_rows()[place.step].unwrap_or(0)),
            _ => return place.walk(nav, last),
        }
        true
    }
}
