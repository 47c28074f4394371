//! The rules of the normal form beside its table: a line or a few for each nonterminal.

use std::mem;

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
const MOST_HEADS: usize = 60;
const MOST_BODIES: usize = 24;
/// The rules of a nonterminal go on in another line past this width, so that they fit beside a table.
const WIDEST_LINE: usize = 44;
const WIDEST_HEAD: usize = 10;

/// The `marked` rules stand out, and so do their lines.
pub(in crate::views) fn listed(cyk: &FilledTable, marked: &[RuleId], look: Look) -> ListedRules {
    let cnf = &cyk.table.cnf;
    let speller = cyk.speller();
    let first_marked =
        marked.first().and_then(|&rule| cnf.heads().iter().position(|&var| var == cnf.grammar.rule(rule).head));
    let shown = around(first_marked.unwrap_or(0), cnf.heads().len(), MOST_HEADS);
    let heads = &cnf.heads()[shown.clone()];
    let head_width = heads.iter().map(|&var| look.apply(speller.var(var)).width()).max().unwrap_or(0).min(WIDEST_HEAD);
    let mut listed = ListedRules { lines: Vec::new(), focus: 0 };
    for (index, &var) in shown.clone().zip(heads) {
        if Some(index) == first_marked {
            listed.focus = listed.lines.len();
        }
        listed.lines.extend(lines_of(cyk, var, marked, head_width, look));
    }
    if shown.len() < cnf.heads().len() {
        listed.lines.push(look.apply(say!("  … of {}", counted(cnf.heads().len(), "nonterminal")).toned(Role::Faint)));
    }
    listed
}

fn lines_of(cyk: &FilledTable, var: VarId, marked: &[RuleId], head_width: usize, look: Look) -> Vec<Line> {
    let cnf = &cyk.table.cnf;
    let speller = cyk.speller();
    let rules = cnf.rules_of(var);
    let body = |id: &RuleId| speller.body(cnf.grammar.rule(*id)).marked_if(marked.contains(id), Mark::Source);
    let bodies = rules.iter().take(MOST_BODIES).map(body).chain((rules.len() > MOST_BODIES).then(|| "…".into()));
    let pointer = if marked.iter().any(|&id| cnf.grammar.rule(id).head == var) { "▸" } else { " " };
    let head = look.apply(say!("{} {}", pointer, speller.var(var))).padded(head_width + 2);

    let mut lines = Vec::new();
    let mut line = look.apply(say!("{} {}", head, spell::arrow()));
    for (index, body) in bodies.enumerate() {
        let piece = look.apply(say!("{} {}", (index > 0).then_some(" |"), body));
        if index > 0 && line.width() + piece.width() > WIDEST_LINE {
            lines.push(mem::replace(&mut line, Line::default().padded(head.width())));
        }
        line.add(piece);
    }
    let says_it_itself = matches!(rules, [only] if Some(&*cnf.grammar.rule(*only).body) == cnf.meaning(var));
    line.add(
        cyk.meaning(var)
            .filter(|_| !says_it_itself)
            .map(|meaning| look.apply(say!("   {}", meaning)).marked(Mark::Dimmed)),
    );
    lines.push(line);
    lines
}

/// The lines as the side of a picture, next to a table that leaves them `width` columns.
pub(in crate::views) fn as_side(lines: Vec<Line>, width: usize) -> Vec<Line> {
    lines.into_iter().map(|line| say!(" {}", line).padded(width.saturating_sub(1))).collect()
}
