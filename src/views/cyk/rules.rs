//! The rules of the normal form beside its table: a line for each nonterminal.

use super::filled::FilledTable;
use crate::{
    engine::symbols::{RuleId, VarId},
    report::{
        line::{Line, Mark, Role, counted},
        look::Look,
        spell,
    },
    views::base::picture::{ListedRules, around},
};

/// So many nonterminals are listed, around the first one with a marked rule.
const MOST_LINES: usize = 60;
const MOST_BODIES: usize = 12;
const WIDEST_HEAD: usize = 10;

/// The `marked` rules stand out, and so do their lines.
pub(in crate::views) fn listed(cyk: &FilledTable, marked: &[RuleId], look: Look) -> ListedRules {
    let cnf = &cyk.table.cnf;
    let speller = cyk.speller();
    let first_marked =
        marked.first().and_then(|&rule| cnf.heads().iter().position(|&var| var == cnf.grammar.rule(rule).head));
    let shown = around(first_marked.unwrap_or(0), cnf.heads().len(), MOST_LINES);
    let heads = &cnf.heads()[shown.clone()];
    let head_width = heads.iter().map(|&var| look.apply(speller.var(var)).width()).max().unwrap_or(0).min(WIDEST_HEAD);
    let line = |&var: &VarId| {
        let rules = cnf.rules_of(var);
        let body = |id: &RuleId| speller.body(cnf.grammar.rule(*id)).marked_if(marked.contains(id), Mark::Source);
        let bodies = Line::join_some(rules.iter().map(body), " | ", MOST_BODIES);
        let pointer = if marked.iter().any(|&id| cnf.grammar.rule(id).head == var) { "▸" } else { " " };
        let meaning = cyk.meaning(var).map(|meaning| say!("   {}", meaning).marked(Mark::Dimmed));
        let head = look.apply(speller.var(var)).padded(head_width);
        look.apply(say!("{} {} {} {}{}", pointer, head, spell::arrow(), bodies, meaning))
    };
    let mut lines: Vec<Line> = heads.iter().map(line).collect();
    if shown.len() < cnf.heads().len() {
        lines.push(look.apply(say!("  … of {}", counted(cnf.heads().len(), "nonterminal")).toned(Role::Faint)));
    }
    ListedRules { lines, focus: first_marked.map_or(0, |first| first - shown.start) }
}

/// The lines as the side of a picture, next to a table that leaves them `width` columns.
pub(in crate::views) fn as_side(lines: Vec<Line>, width: usize) -> Vec<Line> {
    lines.into_iter().map(|line| say!(" {}", line).padded(width.saturating_sub(1))).collect()
}
