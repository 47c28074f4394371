//! The labels and words that people put before a rule: `R:`, `r₁ =`, `a)`, `Bsp.`, `where`.

use crate::notation::{
    lexer::{Atom, AtomLine, Source, span_of},
    notes::Notes,
    prose,
};

/// Whether the line has a rule with an arrow, perhaps after a label or a brace.
pub(in crate::notation) fn has_rule(source: &Source, line: &[Atom]) -> bool {
    let Some(head) = line.iter().position(|atom| atom.is_arrow()).and_then(|arrow| arrow.checked_sub(1)) else {
        return false;
    };
    line[head].is_name()
        && !line[0].is_bar()
        && (head == 0 || line[head - 1].is_one_of("{,") || ends_label(source, line, head))
}

/// Whether the atoms before `head` are a label.
fn ends_label(source: &Source, line: &[Atom], head: usize) -> bool {
    let label = &line[..head];
    let last = line[head - 1];
    // `(a)S -> …` may be meant as a left side of several symbols.
    let is_set_off = last.is(':') || (last.is_one_of("=)]") || last.is('.') && !last.spaced) && line[head].spaced;
    let is_joint = last.is_closer() && head == 1 || prose::is_conjunction(source, last);
    (is_set_off || is_joint) && !label.iter().any(|atom| atom.is_bar())
}

/// `=>` and `::=` may be terminals in a rule such as `F = x => y`, so what stands before them is no label.
fn is_true_arrow(source: &Source, line: &[Atom], arrow: usize) -> bool {
    let is_in_weak_rule = line.get(1).is_some_and(|sign| sign.is_one_of(":="))
        && matches!(&*source.text(line[arrow]), "=>" | "::=" | "⇒");
    line[arrow].is_arrow() && !is_in_weak_rule
}

/// Takes the label off each rule of the line.
pub(super) fn strip(source: &Source, line: &mut AtomLine, notes: &mut Notes) {
    let mut kept = AtomLine::with_capacity(line.len());
    let mut has_arrow = false;
    for (at, &atom) in line.iter().enumerate() {
        let is_head =
            at + 1 < line.len() && line[at + 1].is_arrow() && atom.is_name() && is_true_arrow(source, line, at + 1);
        if is_head && at > 0 {
            let length = if has_arrow {
                later_label(source, &kept)
            } else if ends_label(source, line, at) {
                at
            } else {
                0
            };
            if length > 0 {
                notes.skip(span_of(&kept[kept.len() - length..]));
                kept.truncate(kept.len() - length);
            }
        }
        has_arrow |= atom.is_arrow();
        kept.push(atom);
    }
    *line = kept;
}

/// The number of atoms at the end of `before` that label the next rule of the same line.
fn later_label(source: &Source, before: &[Atom]) -> usize {
    match before {
        [.., joint, name, sign] if joint.is_one_of(",;") && name.is_name() && sign.is_one_of(":=") => 2,
        [.., joint, open, _, close] if joint.is_one_of(",;") && open.is('(') && close.is(')') => 3,
        [.., joint, word] if joint.is_one_of(",;") && prose::is_conjunction(source, *word) => 1,
        _ => 0,
    }
}
