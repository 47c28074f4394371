//! Paints a drawing in a terminal's characters, one row at a time.
//!
//! What is marked gets heavy or dashed lines as well as a colour. Arrows never join, so a cross always means that
//! both go straight on.

use super::{
    labels,
    marked::{MarkedArrow, MarkedDrawing},
};
use crate::{
    engine::layout::{
        LabelPlace, START_ARROW_WIDTH,
        geometry::{Area, Heading, Interval, Point},
    },
    report::line::{Line, Mark, Role},
};

/// The signs for one kind of line.
struct Pen {
    level: char,
    upright: char,
    /// Upper left, upper right, lower left and lower right.
    corners: [char; 4],
    /// For a border, where a light and where a heavy arrow leaves it, each in the order of [`Heading::ALL`].
    ports: [[char; 4]; 2],
}

const LIGHT: Pen = Pen {
    level: '─',
    upright: '│',
    corners: ['╭', '╮', '╰', '╯'],
    ports: [['├', '┬', '┤', '┴'], ['┝', '┰', '┥', '┸']],
};
const HEAVY: Pen = Pen {
    level: '━',
    upright: '┃',
    corners: ['┏', '┓', '┗', '┛'],
    ports: [['┠', '┯', '┨', '┷'], ['┣', '┳', '┫', '┻']],
};
const DOUBLE: Pen = Pen {
    level: '═', upright: '║', corners: ['╔', '╗', '╚', '╝'], ports: [['╟', '╤', '╢', '╧']; 2]
};
const DASHED: Pen = Pen { level: '╌', upright: '╎', ..LIGHT };

// A bend is a dot or an apostrophe, so that two bends above each other do not look joined.
const ASCII_LIGHT: Pen = Pen { level: '-', upright: '|', corners: ['.', '.', '\'', '\''], ports: [['+'; 4]; 2] };
// A star would be taken for Kleene's, so heavy lines are doubled.
const ASCII_DOUBLE: Pen = Pen { level: '=', upright: '#', corners: ['#'; 4], ..ASCII_LIGHT };
const ASCII_DASHED: Pen = Pen { level: '~', upright: ':', ..ASCII_LIGHT };

/// In the order of [`Heading::ALL`].
const HEADS: [char; 4] = ['▶', '▼', '◀', '▲'];
const ASCII_HEADS: [char; 4] = ['>', 'v', '<', '^'];

#[derive(Clone, Copy, PartialEq, Eq)]
struct Glyph {
    sign: char,
    mark: Mark,
}

struct TextInRow {
    x: i32,
    line: Line,
}

struct RowPainter<'a> {
    marked: &'a MarkedDrawing,
    y: i32,
    glyphs: Vec<Glyph>,
    /// These cover the glyphs.
    texts: Vec<TextInRow>,
}

fn is_heavy(mark: Mark) -> bool {
    matches!(mark, Mark::Current | Mark::Added)
}

impl MarkedDrawing {
    pub(crate) fn rows(&self) -> impl Iterator<Item = Line> {
        (0..self.drawing.layout.size.height).map(|y| self.row(y))
    }

    /// A row that is as wide as the drawing.
    pub(crate) fn row(&self, y: i32) -> Line {
        let glyphs = vec![Glyph { sign: ' ', mark: Mark::None }; self.drawing.layout.size.width as usize];
        let mut painter = RowPainter { marked: self, y, glyphs, texts: Vec::new() };
        for state in (0..self.states.len()).filter(|&state| self.states[state] != Mark::Hidden) {
            painter.state(state);
        }
        let shown = || (0..self.arrows.len()).filter(|&arrow| self.arrows[arrow].mark != Mark::Hidden);
        for arrow in shown() {
            painter.level_parts(arrow);
        }
        for arrow in shown() {
            painter.upright_parts(arrow);
            painter.ends(arrow);
            painter.label(arrow);
        }
        painter.into_line()
    }

    fn pen(&self, mark: Mark) -> &'static Pen {
        match (self.drawing.look.ascii, mark) {
            (false, _) if is_heavy(mark) => &HEAVY,
            (true, _) if is_heavy(mark) => &ASCII_DOUBLE,
            (false, Mark::Removed) => &DASHED,
            (true, Mark::Removed) => &ASCII_DASHED,
            (false, _) => &LIGHT,
            (true, _) => &ASCII_LIGHT,
        }
    }

    /// A final state stays doubled whatever its mark, and in ASCII no other is. So a sign before the name shows it too.
    fn border_pen(&self, state: usize) -> &'static Pen {
        let mark = self.states[state];
        match (self.drawing.look.ascii, self.is_final[state]) {
            (false, true) => &DOUBLE,
            (true, true) => &ASCII_DOUBLE,
            (true, false) if is_heavy(mark) => &ASCII_LIGHT,
            (_, false) => self.pen(mark),
        }
    }

    fn head(&self, heading: Heading) -> char {
        let heads = if self.drawing.look.ascii { ASCII_HEADS } else { HEADS };
        heads[heading as usize]
    }
}

impl RowPainter<'_> {
    fn put(&mut self, Point { x, y }: Point, sign: char, mark: Mark) {
        if y == self.y {
            self.glyphs[x as usize] = Glyph { sign, mark };
        }
    }

    fn fill(&mut self, columns: Interval, y: i32, sign: char, mark: Mark) {
        if y == self.y {
            self.glyphs[columns.first as usize..=columns.last as usize].fill(Glyph { sign, mark });
        }
    }

    fn state(&mut self, state: usize) {
        let drawing = &self.marked.drawing;
        let Area { columns, rows } = drawing.layout.boxes[state];
        if !rows.contains(self.y) {
            return;
        }
        let mark = self.marked.states[state];
        let pen = self.marked.border_pen(state);
        let [upper_left, upper_right, lower_left, lower_right] = pen.corners;
        let [left, right] = if self.y == rows.first {
            [upper_left, upper_right]
        } else if self.y == rows.last {
            [lower_left, lower_right]
        } else {
            [pen.upright; 2]
        };
        if self.y == rows.first || self.y == rows.last {
            self.fill(columns, self.y, pen.level, mark);
        } else {
            self.content(state, (self.y - rows.first - 1) as usize);
        }
        self.put(Point { x: columns.first, y: self.y }, left, mark);
        self.put(Point { x: columns.last, y: self.y }, right, mark);
        if drawing.diagram.start == Some(state) {
            let shaft = Interval { first: columns.first - START_ARROW_WIDTH, last: columns.first - 1 };
            self.fill(shaft, rows.middle(), self.marked.pen(Mark::None).level, Mark::None);
            self.put(Point { x: shaft.last, y: rows.middle() }, self.marked.head(Heading::Right), Mark::None);
        }
    }

    /// One line of what is in a box.
    fn content(&mut self, state: usize, index: usize) {
        let drawing = &self.marked.drawing;
        let columns = drawing.layout.boxes[state].columns;
        let lines = &drawing.contents[state];
        let x = columns.first + (columns.length() - labels::widest(lines) as i32) / 2;
        let mark = if index == 0 { self.marked.states[state] } else { Mark::None };
        let sign = match mark {
            Mark::Current if drawing.look.ascii => '>',
            Mark::Current => '▸',
            Mark::Added => '+',
            Mark::None | Mark::Cursor | Mark::Source | Mark::Removed | Mark::Dimmed | Mark::Hidden => ' ',
        };
        self.put(Point { x: x - 1, y: self.y }, sign, mark);
        self.texts.push(TextInRow { x, line: lines[index].clone().marked(mark) });
    }

    fn level_parts(&mut self, arrow: usize) {
        let mark = self.marked.arrows[arrow].mark;
        for pair in self.marked.drawing.layout.arrows[arrow].points.windows(2) {
            let between = Interval::between(pair[0].x, pair[1].x);
            if between.length() > 2 {
                let inside = Interval { first: between.first + 1, last: between.last - 1 };
                self.fill(inside, pair[0].y, self.marked.pen(mark).level, mark);
            }
        }
    }

    /// With the bends.
    fn upright_parts(&mut self, arrow: usize) {
        let mark = self.marked.arrows[arrow].mark;
        let pen = self.marked.pen(mark);
        let points = &self.marked.drawing.layout.arrows[arrow].points;
        for pair in points.windows(2) {
            let Interval { first, last } = Interval::between(pair[0].y, pair[1].y);
            if first < self.y && self.y < last {
                self.upright_or_cross(pair[0].x, mark);
            }
        }
        for bend in points.windows(3) {
            let arms = [bend[1].heading_to(bend[0]), bend[1].heading_to(bend[2])];
            let corner = 2 * usize::from(arms.contains(&Heading::Up)) + usize::from(arms.contains(&Heading::Left));
            self.put(bend[1], pen.corners[corner], mark);
        }
    }

    fn upright_or_cross(&mut self, x: i32, mark: Mark) {
        let level = self.glyphs[x as usize];
        let upright = self.marked.pen(mark).upright;
        let sign = match (level.sign, upright) {
            (' ', _) => upright,
            _ if self.marked.drawing.look.ascii => '+',
            ('━', '┃') => '╋',
            ('━', _) => '┿',
            (_, '┃') => '╂',
            _ => '┼',
        };
        let mark = if mark == Mark::None { level.mark } else { mark };
        self.put(Point { x, y: self.y }, sign, mark);
    }

    /// A head from above or below stands in the border itself, which saves a row.
    fn ends(&mut self, arrow: usize) {
        let drawing = &self.marked.drawing;
        let mark = self.marked.arrows[arrow].mark;
        let source = drawing.diagram.edges[drawing.arrows[arrow].edges[0]].from;
        let points = &drawing.layout.arrows[arrow].points;
        let ports = self.marked.border_pen(source).ports[usize::from(is_heavy(mark))];
        self.put(points[0], ports[points[0].heading_to(points[1]) as usize], self.marked.states[source]);
        if let [.., before, end] = points[..] {
            let heading = before.heading_to(end);
            let tip = if heading.is_level() { end.next(heading.opposite()) } else { end };
            self.put(tip, self.marked.head(heading), mark);
        }
    }

    fn label(&mut self, arrow: usize) {
        let MarkedArrow { lines, area, .. } = &self.marked.arrows[arrow];
        if !area.rows.contains(self.y) {
            return;
        }
        let line = &lines[(self.y - area.rows.first) as usize];
        self.texts.push(match self.marked.drawing.layout.arrows[arrow].label_place {
            LabelPlace::Inline => TextInRow { x: area.columns.first - 1, line: say!(" {} ", line) },
            LabelPlace::Beside(_) => TextInRow { x: area.columns.first, line: line.clone() },
        });
    }

    fn into_line(mut self) -> Line {
        self.texts.sort_by_key(|text| text.x);
        let mut line = Line::default();
        let mut at = 0;
        for TextInRow { x, line: text } in &self.texts {
            add_glyphs(&mut line, &self.glyphs[at..*x as usize]);
            line.add(text);
            at = *x as usize + text.width();
        }
        add_glyphs(&mut line, &self.glyphs[at..]);
        line
    }
}

fn add_glyphs(line: &mut Line, glyphs: &[Glyph]) {
    for run in glyphs.chunk_by(|one, next| one.mark == next.mark) {
        let text: String = run.iter().map(|glyph| glyph.sign).collect();
        // Lines in reverse video or underlined would be hard to follow.
        match run[0].mark {
            Mark::Current => line.push(&text, Role::Syntax, Mark::None),
            Mark::Source => line.push(&text, Role::Prose, Mark::None),
            mark => line.push(&text, Role::Prose, mark),
        }
    }
}
