//! A drawn frame as a picture, and several frames as an animation.

use std::fmt::Write;

use indexmap::IndexSet;
use quick_xml::escape::escape;
use ratatui::{
    buffer::{Buffer, Cell},
    style::{Color, Modifier},
};

const CELL: (usize, usize) = (9, 18);
const BACKGROUND: &str = "#1b1d23";

fn colour(cell: &Cell) -> &'static str {
    match cell.fg {
        Color::Red => "#f07178",
        Color::Green => "#98c379",
        Color::Blue => "#61afef",
        Color::Magenta => "#d38aea",
        Color::Cyan => "#56c8d8",
        _ if cell.modifier.contains(Modifier::DIM) => "#7d8494",
        _ => "#dcdfe4",
    }
}

/// The box-drawing characters that have an arm of one kind to the left, to the right, up and down.
struct LineKind {
    width: usize,
    signs: [&'static str; 4],
}

const DOUBLE_WIDTH: usize = 4;

const LINE_KINDS: [LineKind; 3] = [
    LineKind {
        width: 1, signs: ["─┐╮┘╯┤┬┴┼┰┸┨╢╂", "─┌╭└╰├┬┴┼┰┸┠╟╂", "│└╰┘╯├┤┴┼┝┥┷╧┿", "│┌╭┐╮├┤┬┼┝┥┯╤┿"]
    },
    LineKind {
        width: 2, signs: ["━┓┛┥┯┷┳┻┫┿╋", "━┏┗┝┯┷┳┻┣┿╋", "┃┗┛┸┠┨┻┣┫╂╋", "┃┏┓┰┠┨┳┣┫╂╋"]
    },
    LineKind {
        width: DOUBLE_WIDTH, signs: ["═╗╝╤╧", "═╔╚╤╧", "║╚╝╟╢", "║╔╗╟╢"]
    },
];

/// Drawn as lines, box-drawing characters join in any font. Any other symbol gives an empty text.
fn lines(symbol: &str, x: usize, y: usize, length: usize, ink: &str) -> String {
    let ends = [format!("H{x}"), format!("H{}", x + length), format!("V{y}"), format!("V{}", y + CELL.1)];
    let mut svg = String::new();
    for LineKind { width, signs } in LINE_KINDS {
        let arms = ends.iter().zip(signs).filter(|(_, signs)| signs.contains(symbol));
        let path: String = arms.map(|(end, _)| format!("M{}.5 {}.5{end}", x + 4, y + 9)).collect();
        if path.is_empty() {
            continue;
        }
        let _ = write!(svg, "<path d=\"{path}\" stroke=\"{ink}\" stroke-width=\"{width}\"/>");
        if width == DOUBLE_WIDTH {
            let _ = write!(svg, "<path d=\"{path}\" stroke=\"{BACKGROUND}\" stroke-width=\"2\"/>");
        }
    }
    svg
}

/// The columns of pixels that a frame takes, with its margins.
fn width_of(frame: &Buffer) -> usize {
    usize::from(frame.area.width) * CELL.0 + 16
}

/// The start of the file, up to the background.
fn opening(frame: &Buffer) -> String {
    let width = width_of(frame);
    let height = usize::from(frame.area.height) * CELL.1 + 16;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"-8 -8 {width} {height}\" xml:space=\"preserve\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"14.95\">\n\
         <rect x=\"-8\" y=\"-8\" width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{BACKGROUND}\"/>\n"
    )
}

/// One row of cells, whose upper edge is at `y`.
fn row(cells: &[Cell], y: usize) -> String {
    let mut svg = String::new();
    let is_run = |one: &Cell, next: &Cell| {
        one.style() == next.style()
            && (one.symbol().is_ascii() && next.symbol().is_ascii() || "─━".contains(one.symbol()) && one == next)
    };
    let mut x = 0;

    for run in cells.chunk_by(is_run) {
        let text = run.iter().map(Cell::symbol).collect::<String>();
        let has = |modifier| run[0].modifier.contains(modifier);
        let length = run.len() * CELL.0;
        let mut ink = colour(&run[0]);
        if has(Modifier::REVERSED) {
            let _ = write!(svg, "<rect x=\"{x}\" y=\"{y}\" width=\"{length}\" height=\"{}\" fill=\"{ink}\"/>", CELL.1);
            ink = BACKGROUND;
        }
        if has(Modifier::UNDERLINED) {
            let _ = write!(svg, "<path d=\"M{x} {}.5h{length}\" stroke=\"{ink}\"/>", y + 16);
        }
        let lines = lines(run[0].symbol(), x, y, length, ink);
        if !lines.is_empty() {
            svg += &lines;
        } else if !text.trim().is_empty() {
            let start = x + CELL.0 * (text.len() - text.trim_start().len());
            let shown = text.trim();
            let weight = if has(Modifier::BOLD) { " font-weight=\"bold\"" } else { "" };
            let room = CELL.0 * shown.chars().count();
            let _ = write!(
                svg,
                "<text x=\"{start}\" y=\"{}\" textLength=\"{room}\" fill=\"{ink}\"{weight}>{}</text>",
                y + 14,
                escape(shown)
            );
        }
        x += length;
    }
    svg
}

pub(super) fn picture(frame: &Buffer) -> String {
    let rows = frame.content.chunks(frame.area.width.into()).enumerate();
    let rows: String = rows.map(|(index, cells)| row(cells, index * CELL.1) + "\n").collect();
    format!("{}{rows}</svg>\n", opening(frame))
}

/// A frame of an animation, and for how long it stays.
pub(super) struct Still {
    pub(super) frame: Buffer,
    pub(super) milliseconds: usize,
}

/// The frames lie side by side on a strip, which jumps from one to the next. Equal rows are written only once. A viewer
/// that shows no motion gets the last frame.
pub(super) fn animation(stills: &[Still]) -> String {
    let width = width_of(&stills[0].frame);
    let total: usize = stills.iter().map(|still| still.milliseconds).sum();
    let mut rows = IndexSet::new();
    let mut strip = String::new();
    let mut jumps = String::new();
    let mut elapsed = 0;
    for (index, Still { frame, milliseconds }) in stills.iter().enumerate() {
        let x = index * width;
        let _ = write!(jumps, "{:.2}%{{transform:translateX(-{x}px)}}", 100.0 * elapsed as f64 / total as f64);
        elapsed += milliseconds;
        for (line, cells) in frame.content.chunks(frame.area.width.into()).enumerate() {
            let (id, _) = rows.insert_full(row(cells, 0));
            let _ = write!(strip, "<use href=\"#r{id}\" x=\"{x}\" y=\"{}\"/>", line * CELL.1);
        }
        strip.push('\n');
    }
    let last = (stills.len() - 1) * width;
    let rows: String = rows.iter().enumerate().map(|(id, row)| format!("<g id=\"r{id}\">{row}</g>\n")).collect();
    format!(
        "{}<style>@keyframes play{{{jumps}}}\n\
         #strip{{transform:translateX(-{last}px);animation:play {total}ms step-end infinite}}\n\
         @media (prefers-reduced-motion){{#strip{{animation:none}}}}</style>\n\
         <defs>\n{rows}</defs>\n<g id=\"strip\" transform=\"translate(-{last})\">\n{strip}</g>\n</svg>\n",
        opening(&stills[0].frame)
    )
}
