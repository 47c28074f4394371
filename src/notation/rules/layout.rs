//! Finds where each rule starts and ends: continued lines, several rules a line, closing marks, titles and wrappers.

use super::{labels, remarks};
use crate::notation::{
    diagnostic::Fix,
    lexer::{Atom, AtomKind, AtomLine, Source, compounds, has_arrow, span_of},
    notes::Notes,
    problem::GrammarProblem,
    prose,
    runs::is_capital_name,
};

/// The number of atoms in `(p, X, q)`.
const TRIPLE: usize = 7;

fn starts_with_triple(atoms: &[Atom]) -> bool {
    atoms[0].is('(') && compounds::candidate(atoms).is_some_and(|name| name.length == TRIPLE)
}

/// Whether the nonterminals are triples in round brackets. A PDA's move starts like such a rule, but ends in a pair.
pub(in crate::notation) fn has_triples(lines: &[AtomLine]) -> bool {
    let is_rule_of_triple =
        |line: &AtomLine| starts_with_triple(line) && line.get(TRIPLE).is_some_and(|next| next.is_arrow());
    let derives_triple = |line: &AtomLine| match line.iter().position(|atom| atom.is_arrow()) {
        Some(1) => (2..line.len()).any(|at| starts_with_triple(&line[at..])),
        Some(arrow) if is_rule_of_triple(line) => (arrow + 2..line.len()).any(|at| starts_with_triple(&line[at..])),
        _ => false,
    };
    let lists_tuples = |line: &AtomLine| line.windows(2).any(|pair| pair[0].is(')') && pair[1].is(','));
    lines.iter().any(is_rule_of_triple)
        && lines.iter().take(200).any(|line| derives_triple(line) && (!lists_tuples(line) || line[1].is_arrow()))
}

/// The number of atoms in a `:`, `=` or `:=` at the start of `atoms`.
fn weak_arrow(atoms: &[Atom]) -> Option<usize> {
    match atoms {
        [colon, equals, ..] if colon.is(':') && equals.is('=') && !equals.spaced => Some(2),
        [mark, ..] if mark.is(':') || mark.is('=') => Some(1),
        _ => None,
    }
}

/// One list of atoms for each rule. `in_braces` says whether the definition had the rules in a set.
pub(super) fn rules(source: &Source, mut lines: Vec<AtomLine>, in_braces: bool, notes: &mut Notes) -> Vec<AtomLine> {
    if has_triples(&lines) {
        compounds::join_where(&mut lines, |_, atoms| atoms[0].is('(') && atoms.len() == TRIPLE);
    }
    let in_set = in_braces || unwrap_set(&mut lines);
    for line in &mut lines {
        labels::strip(source, line, notes);
    }
    drop_titles(source, &mut lines, notes);
    remarks::drop_comments_after_closers(&mut lines, notes);
    remarks::settle(source, &mut lines, notes);
    let are_closed = are_closed(&lines);
    let mut rules: Vec<AtomLine> = Vec::new();
    for mut line in lines {
        mark_arrows(source, &mut line, rules.last());
        let ends_sentence = line.last().is_some_and(|last| last.is('.') && !last.spaced) && is_sentence(source, &line);
        match rules.last_mut() {
            Some(rule) if continues(rule, &line) => rule.append(&mut line),
            Some(rule)
                if are_closed && starts_inside_rule(&line) && !rule[rule.len() - 1].is_closer() && !ends_sentence =>
            {
                rule.append(&mut line)
            }
            Some(_) if is_sentence(source, &line) => skip(source, &line, notes),
            _ => rules.push(line),
        }
    }
    let mut parts: Vec<RuleAtoms> = rules.iter().flat_map(|rule| split(rule)).collect();
    drop_closers(source, &mut parts, in_set, notes);
    parts.into_iter().map(|part| part.atoms).collect()
}

/// Whether the text ends its rules with a mark, as yacc and Grammophone do, so that a rule may run over several lines.
fn are_closed(lines: &[AtomLine]) -> bool {
    let is_closer_of_rule = |line: &AtomLine| {
        let last = line[line.len() - 1];
        last.is_one_of(";.") && (last.spaced || last.is(';') || has_arrow(line))
    };
    let ends_rule = |index: usize| {
        lines.get(index + 1).is_none_or(|next| !starts_inside_rule(next) || weak_arrow(&next[1..]).is_some())
    };
    lines.iter().any(is_closer_of_rule)
        && (0..lines.len())
            .filter(|&index| ends_rule(index))
            .all(|index| lines[index].last().is_some_and(|last| last.is_closer()))
}

/// Whether a line has no arrow, or a closing mark before its first one.
fn starts_inside_rule(line: &[Atom]) -> bool {
    line.iter().find(|atom| atom.is_arrow() || atom.is_one_of(";.")).is_none_or(|first| !first.is_arrow())
}

/// Whether a line among the rules is prose, rather than a rule that lacks its arrow.
fn is_sentence(source: &Source, line: &[Atom]) -> bool {
    if line.iter().any(|atom| atom.is_arrow() || atom.is_bar()) {
        return false;
    }
    let starts_with_head = is_capital_name(&source.text(line[0])) || line[0].kind == AtomKind::Bracketed;
    let words = prose::count_words(source, line);
    let is_heading = words > 0 && line[line.len() - 1].is(':');
    !starts_with_head && (words > 2 || is_heading)
}

fn skip(source: &Source, line: &[Atom], notes: &mut Notes) {
    let span = span_of(line);
    notes.skip(span.clone());
    if !line.iter().all(|&atom| prose::is_conjunction(source, atom) || atom.is_one_of(":,")) {
        let problem = GrammarProblem::SkippedTitle(source.slice(span.clone()).into());
        notes.warn_with_fix(span.clone(), problem, Fix::commenting_from(span.start));
    }
}

/// Takes off `P = {` and its `}`, and returns whether the rules were in such a set.
fn unwrap_set(lines: &mut Vec<AtomLine>) -> bool {
    let opening = |line: &AtomLine| match &line[..] {
        [brace, ..] if brace.is('{') => Some(1),
        [name, equals, brace, ..] if name.is_name() && weak_arrow(&[*equals]).is_some() && brace.is('{') => Some(3),
        _ => None,
    };
    let Some(first_rule) = lines.iter().position(|line| has_arrow(line)) else { return false };
    // The set opens on the line of the first rule, or on the line above it.
    let mut near_first_rule = (0..=first_rule).rev().take(2);
    let opened = near_first_rule.find_map(|index| opening(&lines[index]).map(|length| (index, length)));
    let Some((first, length)) = opened else { return false };
    let last = lines.len() - 1;
    let end = lines[last].len() - usize::from(lines[last].last().is_some_and(|last| last.is_closer()));
    let is_other_set = first < first_rule && lines[first].iter().any(|atom| atom.is('}'));
    if is_other_set || end == 0 || !lines[last][end - 1].is('}') {
        return false;
    }
    lines[last].truncate(end - 1);
    lines[first].drain(..length);
    lines.retain(|line| !line.is_empty());
    true
}

/// Skips the lines above the first rule that are prose, or the rest of a grammar's definition such as `N = {S, A}`.
fn drop_titles(source: &Source, lines: &mut Vec<AtomLine>, notes: &mut Notes) {
    let strong = lines.iter().any(|line| has_arrow(line));
    let is_rule = |index: usize| match &lines[index][..] {
        line if has_arrow(line) || line.iter().any(|atom| atom.kind == AtomKind::Bar) => true,
        [name] if name.is_name() => {
            lines.get(index + 1).is_some_and(|next| next[0].kind == AtomKind::Arrow || weak_arrow(next).is_some())
        }
        [name, rest @ ..] if name.is_name() && weak_arrow(rest).is_some() => {
            let defines_set = rest.get(1).is_none_or(|open| open.is('(') || open.is('{'));
            !strong && rest.len() > 1 || is_capital_name(&source.text(*name)) && !defines_set
        }
        _ => false,
    };
    let Some(first_rule) = (0..lines.len()).take(20).position(is_rule) else { return };
    let is_prose = |line: &AtomLine| {
        let words = line.iter().filter(|atom| atom.kind == AtomKind::Word).map(|&atom| source.text(atom));
        let long_words = words.filter(|word| word.len() > 2 && word.chars().skip(1).all(char::is_lowercase)).count();
        !is_capital_name(&source.text(line[0])) || long_words > 1 || weak_arrow(&line[1..]).is_some()
    };
    let titles = lines[..first_rule].iter().take_while(|line| is_prose(line)).count();
    for title in lines.drain(..titles) {
        skip(source, &title, notes);
    }
}

/// Makes arrows of `:` and `=` where a rule needs one, and terminals of `=>` and `::=` inside another arrow's rule.
fn mark_arrows(source: &Source, line: &mut AtomLine, previous: Option<&AtomLine>) {
    let awaits_arrow = previous.is_some_and(|rule| rule.len() == 1);
    // After a last bar, `<a> == <b>` is the next alternative of a rule that has a true arrow.
    let has_true_arrow =
        |rule: &AtomLine| rule.get(1).is_some_and(|&arrow| !matches!(&*source.text(arrow), ":" | "=" | ":="));
    let is_alternative = !is_capital_name(&source.text(line[0]))
        && previous.is_some_and(|rule| rule[rule.len() - 1].is_bar() && has_true_arrow(rule));
    let own = if line[0].kind == AtomKind::Bar || is_alternative {
        None
    } else {
        let earliest = if awaits_arrow { 0 } else { 1 };
        (earliest..2).find(|&at| at <= line.len() && weak_arrow(&line[at..]).is_some())
    };
    // Where the line has a `:`, `=` or `:=` that is the arrow of its first rule.
    let own = own.filter(|&at| {
        line[..at].iter().all(|atom| atom.is_name()) && line.get(at + 1).is_none_or(|next| next.kind != AtomKind::Arrow)
    });
    let spelling = own.map(|at| line[at].kind);
    let mut marked = AtomLine::with_capacity(line.len());
    let mut at = 0;
    let mut first_arrow = match previous {
        Some(rule) if line[0].is_bar() => rule.iter().take(3).find(|atom| atom.is_arrow()).copied(),
        _ => None,
    };
    while at < line.len() {
        let mut atom = line[at];
        let after_rule = at >= 2 && line[at - 2].is(';') && line[at - 1].is_name() && Some(atom.kind) == spelling;
        if (own == Some(at) || after_rule)
            && let Some(length) = weak_arrow(&line[at..])
        {
            at += length - 1;
            atom = atom.joined(line[at], AtomKind::Arrow);
        }
        if atom.kind == AtomKind::Arrow {
            let first = *first_arrow.get_or_insert(atom);
            let text = source.text(atom);
            if matches!(&*text, "=>" | "::=" | "⇒") && text != source.text(first) {
                atom.kind = AtomKind::Mark('=');
            }
        }
        marked.push(atom);
        at += 1;
    }
    *line = marked;
}

fn continues(rule: &[Atom], line: &[Atom]) -> bool {
    let last = rule[rule.len() - 1];
    match line[0].kind {
        AtomKind::Bar => true,
        AtomKind::Arrow => rule.len() == 1,
        AtomKind::Mark(';') if line.len() == 1 => true,
        _ => !has_arrow(line) && last.kind == AtomKind::Bar,
    }
}

struct RuleAtoms {
    atoms: AtomLine,
    /// Whether [`split`] has cut the next rule off this one, which has then lost its closing mark already.
    is_cut: bool,
}

/// Cuts at each closing mark or wide gap before `name ->`.
fn split(atoms: &[Atom]) -> Vec<RuleAtoms> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut has_arrow = false;
    for (at, window) in atoms.windows(3).enumerate() {
        let [before, head, arrow] = [window[0], window[1], window[2]];
        let is_marked = before.is_one_of(";,") || before.is('.') && head.spaced;
        let is_apart = head.is_far && !before.is_arrow() && !before.is_bar();
        if has_arrow && head.is_name() && arrow.is_arrow() && (is_marked || is_apart) {
            let end = if is_marked { at } else { at + 1 };
            parts.push(RuleAtoms { atoms: atoms[start..end].to_vec(), is_cut: true });
            start = at + 1;
            has_arrow = false;
        }
        has_arrow |= head.is_arrow();
    }
    parts.push(RuleAtoms { atoms: atoms[start..].to_vec(), is_cut: false });
    parts
}

/// A `;`, `,` or `.` at the end of a line is punctuation if it closes every rule, and otherwise a terminal.
fn drop_closers(source: &Source, rules: &mut [RuleAtoms], in_set: bool, notes: &mut Notes) {
    let closer = |rule: &RuleAtoms| rule.atoms.last().copied().filter(|last| last.is_closer());
    let ends: Vec<usize> = (0..rules.len()).filter(|&index| !rules[index].is_cut).collect();
    let Some((&last, others)) = ends.split_last() else { return };
    let Some(first) = closer(&rules[ends[0]]) else { return };
    let all_but_last = others.iter().all(|&index| closer(&rules[index]).is_some());
    let listed = in_set || others.iter().all(|&index| closer(&rules[index]).is_some_and(|mark| mark.is(',')));
    let ends_alternative = |rule: &RuleAtoms| {
        rule.atoms.windows(2).any(|pair| pair[0].kind == first.kind && pair[1].kind == AtomKind::Bar)
    };
    let mark = source.text(first);
    if !all_but_last || rules.iter().any(ends_alternative) {
        return;
    }
    if !listed && closer(&rules[last]).is_none() {
        // A mark that touches its symbol gets a warning of its own later.
        if first.spaced {
            let fix = Fix::inserting(
                format!("end the last rule with {mark} too"),
                span_of(&rules[last].atoms).end,
                &format!(" {mark}"),
            );
            notes.warn_with_fix(first.span(), GrammarProblem::LastRuleNotClosed(mark.into()), fix);
        }
        return;
    }
    let is_yacc = rules[0].atoms.get(1).is_some_and(|&arrow| source.text(arrow) == ":");
    let has_mark_inside =
        |rule: &RuleAtoms| rule.atoms[..rule.atoms.len() - 1].iter().any(|atom| atom.kind == first.kind);
    let is_terminal_too = rules.iter().any(has_mark_inside);
    let is_lone_long_rule = rules.len() == 1 && rules[0].atoms.len() > 3;
    if is_terminal_too || is_lone_long_rule && !is_yacc && !in_set {
        notes.warn(first.span(), GrammarProblem::TerminalAsCloser(mark.into()));
    }
    for index in ends {
        rules[index].atoms.pop_if(|atom| atom.is_closer());
    }
}
