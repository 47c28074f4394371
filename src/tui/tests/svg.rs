//! A drawn frame as a picture.

use std::fmt::Write;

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

/// Which ways a box-drawing character points: left, right, up and down. Drawn as lines, they join in any font.
fn arms(symbol: &str) -> Option<[bool; 4]> {
    let sets = ["─━┐┓╮┘┛╯┤┬┴┼", "─━┌┏╭└┗╰├┬┴┼", "│┃└┗╰┘┛╯├┤┴┼", "│┃┌┏╭┐┓╮├┤┬┼"].map(|set| set.contains(symbol));
    sets.contains(&true).then_some(sets)
}

pub(super) fn picture(frame: &Buffer) -> String {
    let width = usize::from(frame.area.width) * CELL.0 + 16;
    let height = usize::from(frame.area.height) * CELL.1 + 16;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"-8 -8 {width} {height}\" xml:space=\"preserve\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"14.95\">\n\
         <rect x=\"-8\" y=\"-8\" width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{BACKGROUND}\"/>\n"
    );
    for (row, cells) in frame.content.chunks(frame.area.width.into()).enumerate() {
        let is_run = |one: &Cell, next: &Cell| {
            one.style() == next.style()
                && (one.symbol().is_ascii() && next.symbol().is_ascii() || "─━".contains(one.symbol()) && one == next)
        };
        let mut x = 0;
        let y = row * CELL.1;
        for run in cells.chunk_by(is_run) {
            let text = run.iter().map(Cell::symbol).collect::<String>();
            let has = |modifier| run[0].modifier.contains(modifier);
            let length = run.len() * CELL.0;
            let mut ink = colour(&run[0]);
            if has(Modifier::REVERSED) {
                let _ =
                    write!(svg, "<rect x=\"{x}\" y=\"{y}\" width=\"{length}\" height=\"{}\" fill=\"{ink}\"/>", CELL.1);
                ink = BACKGROUND;
            }
            if has(Modifier::UNDERLINED) {
                let _ = write!(svg, "<path d=\"M{x} {}.5h{length}\" stroke=\"{ink}\"/>", y + 16);
            }
            if let Some(arms) = arms(run[0].symbol()) {
                let ends = [format!("H{x}"), format!("H{}", x + length), format!("V{y}"), format!("V{}", y + CELL.1)];
                let path: String = ends
                    .iter()
                    .zip(arms)
                    .filter(|(_, has)| *has)
                    .map(|(end, _)| format!("M{}.5 {}.5{end}", x + 4, y + 9))
                    .collect();
                let _ = write!(
                    svg,
                    "<path d=\"{path}\" stroke=\"{ink}\" stroke-width=\"{}\"/>",
                    if "━┃┏┓┗┛".contains(run[0].symbol()) { 2 } else { 1 }
                );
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
        svg.push('\n');
    }
    svg + "</svg>\n"
}
