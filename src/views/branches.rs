//! The tree of configurations, opened on demand.

use std::{ops::Range, sync::Arc};

use serde::Serialize;

use super::{
    base::{
        declaration::{Declaration, Dependency, Slot, Takes, after},
        input::ViewInput,
        picture::{Body, PaneContext, Picture},
        place::{Nav, Place},
        view::{BoxedView, KeyHint, View},
    },
    configurations::{ConfigurationJson, Narrator},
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

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct BranchesState {
    /// The numbers of the nodes that the user has opened or closed, in that order.
    pub(crate) toggled: Vec<usize>,
}

/// The kind that is shown unless another is asked for has the plain name.
fn id(kind: PdaKind) -> String {
    if kind == PdaKind::TopDown { ID.into() } else { format!("{ID}-{}", kind.id()) }
}

pub(super) fn declare(kind: PdaKind) -> Declaration<BranchesState> {
    let declare = |label: &str| {
        Declaration::new(id(kind), label, Slot::Stepper, Takes::AnyModel, move |input, state: &BranchesState| {
            build(input, kind, 1, &state.toggled)
        })
        .depends_on(Dependency::Word)
        .next_kind(id(after(&PdaKind::ALL, kind)))
    };
    if kind == PdaKind::TopDown {
        declare("Tree of configurations").key('b')
    } else {
        declare(&format!("Tree of configurations: {}", titles::construction(Construction::Pda(kind)).long))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fate {
    Accepts,
    Stuck,
    /// It repeats the configuration so many moves above it.
    Loops(usize),
    Open,
}

struct BranchNode {
    at: Configuration,
    /// The parent, and the move from there.
    from: Option<(usize, MoveId)>,
    depth: usize,
    fate: Fate,
    /// Made when it is first opened.
    children: Option<Range<usize>>,
    is_open: bool,
}

struct BranchesView {
    computation: Computation,
    narrator: Narrator,
    nodes: Vec<BranchNode>,
    /// The nodes in sight, in preorder, and whether a run through each accepts.
    rows: Vec<(usize, bool)>,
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
    let (runner, budget) = (input.cached.runner(kind, input.budget)?, input.budget);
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
    let mut next = 0;
    while tree.nodes.get(next).is_some_and(|node| node.depth < depth) {
        if tree.nodes[next].fate != Fate::Stuck {
            tree.toggle(next, budget)?;
        }
        next += 1;
    }
    toggled.iter().try_for_each(|&node| tree.toggle(node, budget))?;

    let (mut shown, mut pending) = (Vec::new(), vec![0]);
    while let Some(node) = pending.pop() {
        shown.push(node);
        pending
            .extend(tree.nodes[node].children.clone().filter(|_| tree.nodes[node].is_open).unwrap_or_default().rev());
    }
    let origins: Vec<Configuration> = shown.iter().map(|&node| tree.nodes[node].at).collect();
    budget.allow(Limit::Chart, origins.iter().map(|at| at.height).sum())?;
    tree.rows = shown.into_iter().zip(tree.computation.chart(&origins, budget)?.accepting_origins()).collect();
    Ok(Box::new(tree))
}

impl BranchesView {
    fn ancestors(&self, node: usize) -> impl Iterator<Item = &BranchNode> {
        std::iter::successors(self.nodes.get(node), |node| Some(&self.nodes[node.from?.0]))
    }

    fn add(&mut self, at: Configuration, from: Option<(usize, MoveId)>, budget: &Budget) -> Outcome<()> {
        budget.allow(Limit::Steps, 10 * self.nodes.len())?;
        let depth = from.map_or(0, |(parent, _)| self.nodes[parent].depth + 1);
        budget.spend(16 + 8 * depth + self.computation.moves_work(at))?;
        self.nodes.push(BranchNode { at, from, depth, fate: Fate::Open, children: None, is_open: false });
        let index = self.nodes.len() - 1;
        let mut path: Vec<&BranchNode> = self.ancestors(index).collect();
        path.reverse();
        let (configurations, moves): (Vec<_>, Vec<_>) =
            (path.iter().map(|node| node.at).collect(), path.iter().filter_map(|node| Some(node.from?.1)).collect());
        self.nodes[index].fate = match self.computation.loop_start(&configurations, &moves) {
            _ if self.computation.is_accepting(at) => Fate::Accepts,
            _ if self.computation.possible_moves(at).is_empty() => Fate::Stuck,
            Some(start) => Fate::Loops(depth - start),
            None => Fate::Open,
        };
        Ok(())
    }

    fn toggle(&mut self, index: usize, budget: &Budget) -> Outcome<()> {
        let Some(node) = self.nodes.get_mut(index) else { return Ok(()) };
        node.is_open = !node.is_open;
        if node.children.is_none() {
            let (at, first) = (node.at, self.nodes.len());
            for id in self.computation.possible_moves(at) {
                let next = self.computation.apply(at, id, budget)?;
                self.add(next, Some((index, id)), budget)?;
            }
            self.nodes[index].children = Some(first..self.nodes.len());
        }
        Ok(())
    }

    /// A row's name in JSON, and its label.
    fn status(&self, row: usize) -> (&'static str, Line) {
        match (self.nodes[self.rows[row].0].fate, self.rows[row].1) {
            (Fate::Accepts, _) => ("accepts", Line::styled("✓ accepts", Role::Good)),
            (Fate::Stuck, _) => ("stuck", Line::styled("✗ stuck", Role::Bad)),
            (Fate::Loops(_), true) => ("loops", say!("↻ loops, {}", Line::styled("✓ can accept", Role::Good))),
            (Fate::Loops(_), false) => ("loops", say!("↻ loops, {}", Line::faint("dead end"))),
            (Fate::Open, true) => ("can-accept", Line::styled("✓ can accept", Role::Good)),
            (Fate::Open, false) => ("dead-end", Line::faint("dead end")),
        }
    }

    /// Levels above `top` take no room, so that a deep branch stays in sight.
    fn line(&self, row: usize, top: usize, most: usize, is_current: bool) -> Line {
        let node = &self.nodes[self.rows[row].0];
        let is_last = |node: &BranchNode| {
            node.from.is_none_or(|(parent, _)| {
                self.nodes[parent].children.as_ref().is_some_and(|all| std::ptr::eq(&self.nodes[all.end - 1], node))
            })
        };
        let mut guides: Vec<&str> = (self.ancestors(self.rows[row].0).take(node.depth.saturating_sub(top)).enumerate())
            .map(|(up, node)| [["├ ", "└ "], ["│ ", "  "]][usize::from(up > 0)][usize::from(is_last(node))])
            .collect();
        guides.reverse();
        let handle = if node.fate == Fate::Stuck {
            "·"
        } else if node.is_open {
            "▾"
        } else {
            "▸"
        };
        let configuration =
            self.narrator.configuration(&self.computation, node.at, most).marked_if(is_current, Mark::Current);
        say!("{}{} {}  {}", Line::faint(&guides.concat()), handle, configuration, self.status(row).1)
    }

    fn parent_rows(&self) -> Vec<Option<usize>> {
        let mut row_of = vec![0; self.nodes.len()];
        self.rows.iter().enumerate().for_each(|(row, &(node, _))| row_of[node] = row);
        self.rows.iter().map(|&(node, _)| self.nodes[node].from.map(|(parent, _)| row_of[parent])).collect()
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
        let label = |row: usize| {
            say!(
                "{} {}",
                self.narrator.configuration(&self.computation, self.nodes[self.rows[row].0].at, BRIEF),
                self.status(row).1
            )
        };
        let figure = Figure::new(
            self.parent_rows().into_iter().enumerate().map(|(row, parent)| FigureItem {
                label: label(row),
                parent,
                origin: row,
            }),
            self.look,
        );
        let top = |row: usize| self.nodes[self.rows[row].0].depth.saturating_sub(60);
        Ok(vec![Block::Outline(
            (0..self.rows.len()).map(|row| self.line(row, top(row), BRIEF, false)).collect(),
            Arc::new(figure),
        )])
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        budget.allow(Limit::Output, self.rows.len().saturating_mul(self.narrator.tape.len()) / 4)?;
        let branches = self.parent_rows().into_iter().enumerate().map(|(row, parent)| BranchJson {
            configuration: self.narrator.json(&self.computation, self.nodes[self.rows[row].0].at),
            parent,
            status: self.status(row).0,
            can_accept: self.rows[row].1,
        });
        Ok(Json::new(&BranchesJson { accepted: self.is_yes(), configurations: branches.collect() }))
    }

    fn is_yes(&self) -> bool {
        self.rows[0].1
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
        let (step, node, narrator) = (pane.step, &self.nodes[self.rows[pane.step].0], &self.narrator);
        let (top, most) = (node.depth.saturating_sub(pane.width / 8), (pane.width / 7).max(3));
        let why = match node.fate {
            Fate::Accepts => narrator.acceptance(),
            Fate::Stuck => narrator.stuck(&self.computation, node.at),
            Fate::Loops(1) => "↻ The last move reads nothing and can be repeated for ever.".into(),
            Fate::Loops(moves) => {
                say!("↻ The last {} read nothing and can be repeated for ever.", counted(moves, "move"))
            }
            Fate::Open if self.rows[step].1 => "Some run from here accepts.".into(),
            Fate::Open => "No run from here accepts, however long it is.".into(),
        };
        let by =
            node.from.map_or(Line::faint("the start"), |(_, id)| say!("{} {}", Line::faint("by"), narrator.step(id)));
        Picture {
            progress: format!("depth {}", node.depth),
            below: vec![by, why],
            rows_below: 3,
            focus: Some(Spot::new(step, 0)),
            rule: node.from.and_then(|(_, id)| narrator.edited_rule(id)),
            letters: Some(0..node.at.position),
            ..Picture::new(Body::rows(self.rows.len(), pane.look, move |row| self.line(row, top, most, row == step)))
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Forward, "close/open"), KeyHint::new(Nav::Up, "choose")]
    }

    fn navigate(&self, place: &mut Place<BranchesState>, nav: Nav) -> bool {
        let (index, last) = (self.rows[place.step].0, self.last_step());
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
