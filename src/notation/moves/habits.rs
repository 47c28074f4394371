//! Decides, from a whole text, whether it writes its moves in a form that a single line could not show.

use rustc_hash::FxHashSet;

use super::forms::{Finder, Habits, indexed_state_length};
use crate::notation::lexer::{Atom, AtomLine, Source, has_arrow};

impl Habits {
    pub(in crate::notation) fn has_rows(self) -> bool {
        self.has_rows
    }

    /// Finds the habits of a text. `has_header` says whether a line names the start state or the final states.
    pub(in crate::notation) fn from_lines(source: &Source, lines: &[AtomLine], has_header: bool) -> Self {
        let names_delta =
            lines.iter().take(20).any(|line| !has_arrow(line) && line.iter().any(|&atom| source.word(atom) == "δ"));
        let finder = Finder { source, habits: Self { has_header, names_delta, ..Self::default() } };
        // `%symbols` without a header starts a grammar as keller prints it, whatever its rules look like.
        let is_symbols_line =
            |line: &AtomLine| line[0].is('%') && line.get(1).is_some_and(|&name| source.word(name) == "symbols");
        if !has_header && lines.first().is_some_and(is_symbols_line) {
            return Self::default();
        }
        let is_state_name = |atom: Atom| {
            let name = source.word(atom);
            indexed_state_length(&name).is_some() && name.starts_with(['q', 'z', 's', 'p'])
        };
        let sample = &lines[..lines.len().min(2000)];
        let open: Vec<&[Atom]> =
            sample.iter().filter(|line| finder.first_move(line).is_none()).map(Vec::as_slice).collect();
        // A label may stand before any of these forms.
        let unlabelled = |line: &'_ [Atom]| finder.ends_of_label(line).first().map_or(0, |&end| end);
        let arrows: Vec<&[Atom]> = open
            .iter()
            .map(|line| &line[unlabelled(line)..])
            .filter(|line| line.iter().take(5).any(|atom| atom.is_arrow()) && !line[0].is_arrow())
            .collect();

        let are_edges = !arrows.is_empty() && arrows.iter().all(|line| finder.edge_joint(line).is_some());
        let has_edges = are_edges && {
            let sources: FxHashSet<_> = arrows.iter().map(|line| source.text(line[0])).collect();
            let is_connected = arrows.iter().any(|line| sources.contains(&source.text(line[2])));
            // `call -> name : type` is a rule.
            let is_written_as_rule = |line: &&[Atom]| line[3].spaced && line[4].spaced;
            let has_other_moves = open.len() < sample.len();
            has_header
                || has_other_moves
                || arrows.iter().any(|line| has_arrow(&line[4..]))
                || arrows.iter().all(|line| is_state_name(line[0]) && is_state_name(line[2]))
                || arrows.len() > 1 && is_connected && !arrows.iter().any(is_written_as_rule)
        };
        let compact = arrows.iter().filter(|line| finder.is_compact(line)).count();

        let rows: Vec<Vec<&[Atom]>> = open.iter().filter_map(|line| finder.row(line)).collect();
        let sources: FxHashSet<_> = rows.iter().map(|fields| source.text(fields[0][0])).collect();
        let leads_to_state = |fields: &&Vec<&[Atom]>| {
            let is_state = |field: &&[Atom]| match field {
                [atom] => is_state_name(*atom) || sources.contains(&source.text(*atom)),
                _ => false,
            };
            fields[fields.len() / 2 + 1..].iter().any(is_state)
        };
        let true_rows = rows.iter().filter(leads_to_state).count();
        let has_other_forms = open.len() < sample.len() || !arrows.is_empty();
        Self {
            has_edges,
            is_compact: 2 * compact > arrows.len(),
            has_rows: !has_other_forms && 2 * true_rows > rows.len() && (true_rows > 1 || has_header),
            has_header,
            names_delta,
        }
    }
}
