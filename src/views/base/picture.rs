//! What a pane shows of a view at one step.

use std::ops::Range;

use super::{
    click::{BodyClicks, ClickSpan, Clicks, Pointed},
    run_marks::{RunMarks, WhichAutomaton},
};
use crate::{
    engine::{
        layout::geometry::{Area, Dimensions},
        parse::{Method, Row, lookahead::Ahead},
    },
    report::{
        diagram::{atlas::Surroundings, drawing::Drawing, marked::MarkedDrawing},
        figure::Figure,
        grid::{Grid, Spot},
        line::{Line, Mark},
        look::Look,
    },
};

/// The cell of its table that a parser looks at.
#[derive(Clone, Copy)]
pub(crate) struct TableCell {
    pub(crate) method: Method,
    pub(crate) row: Row,
    /// `None` if the parser looks at no cell, or the next symbol of the input is no terminal of the grammar.
    pub(crate) ahead: Option<Ahead>,
}

/// What a pane knows when it asks for a picture.
#[derive(Clone, Copy)]
pub(crate) struct PaneContext<'a> {
    /// The step to show, which is never past the view's last one.
    pub(crate) step: usize,
    /// Which of several things at this step the user has selected.
    pub(crate) choice: Option<usize>,
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) look: Look,
    /// The result of `View::prospects` at this step, once it is known.
    pub(crate) prospects: Option<&'a [bool]>,
    /// The [`Picture::cell`] of the stepper, while the stepper has the focus.
    pub(crate) linked: Option<TableCell>,
    /// Where the stepper is, whichever pane has the focus. Only a view that is declared to show the run gets it.
    pub(crate) running: Option<&'a RunMarks>,
    /// The answer that the user is typing in place, with the cursor.
    pub(crate) typed: Option<&'a Line>,
    /// Whether pane 2 is in sight and would show a [`Picture::normal_form`].
    pub(crate) can_hand_on_rules: bool,
}

impl<'a> PaneContext<'a> {
    /// A pane in which nothing is selected, and which knows nothing of the other panes.
    pub(crate) fn plain(step: usize, width: usize, height: usize, look: Look) -> Self {
        Self {
            step,
            choice: None,
            width,
            height,
            look,
            prospects: None,
            linked: None,
            running: None,
            typed: None,
            can_hand_on_rules: false,
        }
    }

    /// Where the stepper is, if it runs this automaton.
    pub(crate) fn run_of(self, automaton: WhichAutomaton) -> Option<&'a RunMarks> {
        self.running.filter(|running| running.automaton == automaton)
    }

    /// The room that is left beside so many columns, and between so many rows of text.
    pub(crate) fn room(self, columns: usize, rows: usize) -> Dimensions {
        Dimensions { width: self.width.saturating_sub(columns) as i32, height: self.height.saturating_sub(rows) as i32 }
    }

    /// A line that must not wrap.
    pub(crate) fn one_row(self, line: Line) -> Line {
        self.look.apply(line).clipped(self.width, self.look.ellipsis())
    }
}

/// Draws the given columns of one row.
type Painter<'a> = Box<dyn Fn(usize, Range<usize>) -> Line + 'a>;

/// The part of a picture that scrolls. Only what is visible gets made.
pub(crate) enum Body<'a> {
    /// Without a `width`, only the rows in sight are measured.
    Rows {
        count: usize,
        width: Option<usize>,
        row: Painter<'a>,
    },
    Grid(Grid<'a>),
}

impl<'a> Body<'a> {
    pub(crate) fn rows(count: usize, look: Look, row: impl Fn(usize) -> Line + 'a) -> Self {
        Self::Rows { count, width: None, row: Box::new(move |index, columns| look.apply(row(index)).window(columns)) }
    }

    pub(crate) fn lines(lines: Vec<Line>, look: Look) -> Self {
        Self::rows(lines.len(), look, move |index| lines[index].clone())
    }

    /// `mark` gets the index of a node of the figure, and says how to highlight that node.
    pub(crate) fn figure(figure: &'a Figure, mark: impl Fn(usize) -> Mark + 'a) -> Self {
        Self::Rows {
            count: figure.height(),
            width: Some(figure.width),
            row: Box::new(move |row, columns| figure.row(row, columns, &mark)),
        }
    }

    pub(crate) fn height(&self) -> usize {
        match self {
            Self::Rows { count, .. } => *count,
            Self::Grid(grid) => grid.rows,
        }
    }
}

pub(crate) struct Picture<'a> {
    /// The text that follows the pane's title, such as `cell 3/10`.
    pub(crate) progress: String,
    /// Paragraphs above and below the body.
    pub(crate) above: Vec<Line>,
    pub(crate) below: Vec<Line>,
    /// The rows that `above` and `below` take at least, so that the body does not jump from step to step.
    pub(crate) rows_above: usize,
    pub(crate) rows_below: usize,
    pub(crate) body: Body<'a>,
    /// Lines that stand to the right of the body.
    pub(crate) side: Vec<Line>,
    /// The spot of the body that must be in sight.
    pub(crate) focus: Option<Spot>,
    /// How many rows after the focus belong to it, and are shown too if there is room.
    pub(crate) extent: usize,
    /// How many columns on each side of the focus belong to it.
    pub(crate) breadth: usize,
    /// The rule, move or transition of the user's text that this step is about.
    pub(crate) rule: Option<usize>,
    /// The part of the word that this step is about.
    pub(crate) letters: Option<Range<usize>>,
    /// The cell of a parser's table that this step uses. Other panes get it as [`PaneContext::linked`].
    pub(crate) cell: Option<TableCell>,
    pub(crate) clicks: Clicks<'a>,
    /// The rules of a normal form that have no room here. Pane 2 shows them in place of the steps to that form.
    pub(crate) normal_form: Option<ListedRules>,
}

/// Rules in lines, of which one has to be in sight.
pub(crate) struct ListedRules {
    pub(crate) lines: Vec<Line>,
    pub(crate) focus: usize,
}

impl<'a> Picture<'a> {
    pub(crate) fn new(body: Body<'a>) -> Self {
        Self {
            progress: String::new(),
            above: Vec::new(),
            below: Vec::new(),
            rows_above: 0,
            rows_below: 0,
            body,
            side: Vec::new(),
            focus: None,
            extent: 0,
            breadth: 0,
            rule: None,
            letters: None,
            cell: None,
            clicks: Clicks::default(),
            normal_form: None,
        }
    }
}

impl Picture<'_> {
    /// A drawing that keeps a state in sight, and as much of an edge and of its loop as there is room for.
    pub(crate) fn of_drawing(marked: MarkedDrawing, around: Surroundings, room: Dimensions) -> Self {
        let drawing = marked.drawing.clone();
        let Dimensions { width, height } = drawing.layout.size;
        let row = move |y: usize, columns: Range<usize>| marked.row(y as i32).window(columns);
        let mut picture =
            Self::new(Body::Rows { count: height as usize, width: Some(width as usize), row: Box::new(row) });
        let clicked = drawing.clone();
        picture.clicks.body = BodyClicks::Spans(Box::new(move |row, _| spans_in_drawing(&clicked, row as i32)));
        let Some(mut area) = drawing.state_box(around.centre) else { return picture };
        let of_edge = around.edge.and_then(|edge| drawing.edge_areas(edge)).into_iter().flatten();
        for other in of_edge.chain(drawing.loop_label_area(around.centre)) {
            let both = area.hull(other);
            if both.columns.length() <= room.width && both.rows.length() <= room.height {
                area = both;
            }
        }
        picture.focus = Some(Spot::new(area.rows.first as usize, area.columns.middle() as usize));
        picture.extent = area.rows.length() as usize - 1;
        picture.breadth = area.columns.length() as usize / 2;
        picture
    }
}

/// The states and the labels in one row of a drawing.
fn spans_in_drawing(drawing: &Drawing, row: i32) -> Vec<ClickSpan> {
    let span = |Area { columns, rows }: Area, pointed: Pointed| {
        let columns = columns.first as usize..(columns.last + 1) as usize;
        (rows.first..=rows.last).contains(&row).then_some(ClickSpan { columns, pointed })
    };
    let mut spans = Vec::new();
    for (state, &area) in drawing.diagram.states.iter().zip(&drawing.layout.boxes) {
        spans.extend(span(area, Pointed::State(state.id)));
    }
    for (index, arrow) in drawing.layout.arrows.iter().enumerate() {
        spans.extend(drawing.edge_labelled_in(index, row).and_then(|edge| span(arrow.label, Pointed::Edge(edge))));
    }
    spans
}

/// At most `most` of `count` indices, around the selected one.
pub(crate) fn around(selected: usize, count: usize, most: usize) -> Range<usize> {
    let start = selected.saturating_sub(most / 2).min(count.saturating_sub(most));
    start..count.min(start + most)
}

/// Where a table is shown. A pane has less room than a printed page, and marks the current step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ShownIn {
    Pane,
    Print,
}
