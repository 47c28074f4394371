//! Finds where a move starts in a line, and in which form it is written.

use crate::notation::{
    lexer::{Atom, AtomKind, Source, has_arrow, span_of},
    prose, runs,
};

/// How many atoms are searched for the end of a bracket or a label. The bound keeps a long line linear.
pub(super) const REACH: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MoveForm {
    /// `δ(p, a) = q`.
    Delta,
    /// `((p, a, X), (q, Y))`.
    Pair,
    /// `(p, a) -> q`, `(q, Y) ∈ δ(…)` or `(p, a, q)`.
    Bracketed,
    /// `p, a -> q`.
    Plain,
    /// `p -> q: a`.
    Edge,
    /// `p --a--> q`.
    LabelledArrow,
    /// `z₀a# -> z₀A#`.
    Compact,
    /// `p, a, q` or `p a q`.
    Row,
}

/// Where a move starts among some atoms, and how it is written.
#[derive(Clone, Copy)]
pub(super) struct MoveStart {
    pub(super) at: usize,
    pub(super) form: MoveForm,
}

/// The forms of moves that a text uses, among those that one line cannot prove because a rule or a sentence may look
/// the same. The whole text decides.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::notation) struct Habits {
    pub(super) has_edges: bool,
    pub(super) is_compact: bool,
    pub(super) has_rows: bool,
    /// Whether the text has a header such as `start: p`.
    pub(super) has_header: bool,
    /// Whether δ stands in some line without an arrow, as it does in a tuple.
    pub(super) names_delta: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Finder<'a> {
    pub(super) source: &'a Source<'a>,
    pub(super) habits: Habits,
}

/// Which tuple of a move a bracket opens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TupleSide {
    Source,
    Target,
    /// The second tuple of a pair, which one more bracket follows.
    PairTarget,
}

pub(super) fn is_dash(atom: Atom) -> bool {
    atom.is_one_of("-–—−─")
}

/// Whether the atom is a sign that stands between a source and its targets.
pub(super) fn is_sign(atom: Atom) -> bool {
    atom.is_arrow() || atom.is_one_of("=∋≔⊢")
}

/// The place of the bracket that closes the tuple which `atoms` starts. Other brackets in it are symbols.
pub(super) fn tuple_end(atoms: &[Atom], side: TupleSide) -> Option<usize> {
    let mut commas = 0;
    for at in 1..atoms.len() {
        commas += usize::from(atoms[at].is(','));
        if is_sign(atoms[at]) && atoms[at - 1].is(')') && at > 2 {
            return Some(at - 1);
        }
        if !atoms[at].is(')') {
            continue;
        }
        let Some(&next) = atoms.get(at + 1) else { return Some(at) };
        let is_whole_field = atoms[at - 1].is(',');
        let closes = match next.kind {
            AtomKind::Mark(')') => {
                side == TupleSide::PairTarget && !atoms.get(at + 2).is_some_and(|third| third.is(')'))
            }
            // In `(q, ), A)` the first bracket is what the move reads.
            AtomKind::Mark(',') => !(is_whole_field && side == TupleSide::Source && commas == 1),
            AtomKind::Mark('}' | ';' | '.' | '∈' | '∪' | ':') | AtomKind::Bar => true,
            _ => next.spaced && !is_whole_field && !is_sign(next),
        };
        if closes {
            return Some(at);
        }
    }
    None
}

/// The length of the state at the start of a side without commas: a small letter and its index.
pub(super) fn indexed_state_length(text: &str) -> Option<usize> {
    let letter = text.chars().next().filter(|c| c.is_lowercase())?.len_utf8();
    let digit = usize::from(text[letter..].starts_with(|c: char| c.is_ascii_digit()));
    let length = letter + digit + runs::decoration(&text[letter + digit..], runs::PlainDigits::Excluded);
    (length > letter).then_some(length)
}

impl Finder<'_> {
    /// Whether these atoms start with δ itself, rather than with some name, and a bracket.
    pub(super) fn is_delta(self, atoms: &[Atom]) -> bool {
        let [name, open, ..] = atoms else { return false };
        let is_delta =
            |text: &str| text.starts_with(['δ', 'Δ', 'ẟ']) && text.len() < 12 || text.eq_ignore_ascii_case("delta");
        open.is('(') && (name.is('∂') || is_delta(&self.source.word(*name)))
    }

    /// The form of the move that `atoms` starts with, if a bracket or δ shows it.
    pub(super) fn bracketed_form(self, atoms: &[Atom]) -> Option<MoveForm> {
        let near = &atoms[..atoms.len().min(REACH)];
        // What follows a tuple that starts at `open`, if it has a comma.
        let after_tuple = |open: usize| {
            let end = open + tuple_end(&near[open..], TupleSide::Source)?;
            let comma = near[open..end].iter().position(|atom| atom.is(','))?;
            let has_one_state = near[open..open + comma].iter().skip(2).all(|atom| !atom.spaced);
            let is_tuple = has_one_state && !prose::has_sentence(self.source, &near[open..end]);
            is_tuple.then(|| near.get(end + 1).copied())
        };
        match near {
            _ if self.is_delta(near) => Some(MoveForm::Delta),
            [name, open, ..]
                if name.kind == AtomKind::Word && open.is('(') && (!open.spaced || self.source.text(*name) == "d") =>
            {
                (name.span().len() < 8 && after_tuple(1)?.is_some_and(is_sign)).then_some(MoveForm::Delta)
            }
            [outer, inner, state, ..] if outer.is('(') && inner.is('(') && !state.is_one_of("({") => {
                after_tuple(1)?.is_some_and(|next| next.is(',')).then_some(MoveForm::Pair)
            }
            [open, state, ..] if open.is('(') && !state.is('{') => match after_tuple(0)? {
                // A step of a run has three parts on both sides, and a move only two on its right.
                Some(next) if next.is('⊢') && near.iter().filter(|atom| atom.is(',')).count() != 3 => None,
                Some(next) if is_sign(next) || next.is('∈') => Some(MoveForm::Bracketed),
                _ => self.habits.has_rows.then_some(MoveForm::Bracketed),
            },
            _ => None,
        }
    }

    pub(super) fn form(self, atoms: &[Atom]) -> Option<MoveForm> {
        if let Some(form) = self.bracketed_form(atoms) {
            Some(form)
        } else if is_labelled_arrow(atoms) {
            Some(MoveForm::LabelledArrow)
        } else if self.habits.has_edges && self.edge_joint(atoms).is_some() {
            Some(MoveForm::Edge)
        } else if is_plain(atoms) {
            Some(MoveForm::Plain)
        } else if self.habits.is_compact && self.is_compact(atoms) {
            Some(MoveForm::Compact)
        } else {
            (self.habits.has_rows && self.row(atoms).is_some()).then_some(MoveForm::Row)
        }
    }

    /// The first move of a line. It may stand after a label or some words.
    pub(super) fn first_move(self, line: &[Atom]) -> Option<MoveStart> {
        for at in [0].into_iter().chain(self.ends_of_label(line)) {
            // After a label, three words in a row are more likely a rule such as `sum : term plus sum`.
            if let Some(form) = self.form(&line[at..])
                && (form != MoveForm::Row || at == 0)
            {
                return Some(MoveStart { at, form });
            }
        }
        self.move_in_sentence(line)
    }

    /// The first move with δ or with brackets that stands after some words. A move inside a bracket of the sentence is
    /// only mentioned, and does not count.
    fn move_in_sentence(self, line: &[Atom]) -> Option<MoveStart> {
        let mut depth = 0_usize;
        for (at, atom) in line.iter().enumerate().take_while(|(_, atom)| !atom.is_arrow()) {
            let near = &line[at..line.len().min(at + REACH)];
            let is_delta = self.is_delta(near);
            let opens_relation = at == 3 && line[2].is('{') && matches!(&*self.source.word(line[0]), "Δ" | "δ");
            if depth == 0 && (is_delta || atom.is('(') && (atom.spaced || opens_relation)) {
                let open = usize::from(is_delta);
                let close = tuple_end(&near[open..], TupleSide::Source).map(|end| open + end);
                let has_sign = close.and_then(|close| near.get(close + 1)).is_some_and(|&sign| is_sign(sign));
                // `δ(state, input, top) = …` explains the notation.
                let is_legend = close.is_some_and(|close| prose::count_words(self.source, &near[open..close]) > 1);
                if let Some(form) = self.bracketed_form(near)
                    && (form == MoveForm::Pair || has_sign && !is_legend)
                {
                    return Some(MoveStart { at, form });
                }
            }
            if atom.is('(') {
                depth += 1;
            } else if atom.is(')') {
                depth = depth.saturating_sub(1);
            }
        }
        None
    }

    /// The places after what could be a label: `T1:`, `Step 2:`, `a)`, `[3]`, `r₁ =`, or one word before a bracket.
    pub(super) fn ends_of_label(self, line: &[Atom]) -> Vec<usize> {
        let label = line.iter().take(16).take_while(|atom| !atom.is_arrow() && !atom.is(','));
        let mut ends: Vec<usize> =
            (1..).zip(label).filter(|(_, atom)| atom.is_one_of(":)].")).map(|(end, _)| end).collect();
        match line {
            [name, next, ..] if name.is_name() && next.is('(') && next.spaced => ends.push(1),
            [name, sign, next, ..] if name.is_name() && sign.is('=') && next.is('(') => ends.push(2),
            [first, ..] if first.is_closer() || prose::is_conjunction(self.source, *first) => ends.push(1),
            _ => {}
        }
        ends
    }

    /// For `p -> q: a` and its kin, the place of what joins the edge to its labels.
    pub(super) fn edge_joint(self, atoms: &[Atom]) -> Option<usize> {
        let is_state = |atom: &Atom| atom.is_name() || atom.kind == AtomKind::Quoted;
        let [from, arrow, to, joint, _, ..] = atoms else { return None };
        let is_word = matches!(&*self.source.word(*joint), "on" | "with" | "bei" | "mit" | "via");
        let is_joint = joint.is(':') || joint.is_one_of("([") && joint.spaced || is_word;
        (is_state(from) && arrow.is_arrow() && is_state(to) && is_joint).then_some(3)
    }

    pub(super) fn is_compact(self, atoms: &[Atom]) -> bool {
        let Some(arrow) = atoms.iter().take(REACH).position(|atom| atom.is_arrow()).filter(|&arrow| arrow > 0) else {
            return false;
        };
        let Some(&to) = atoms.get(arrow + 1) else { return false };
        let from = self.source.word(atoms[0]);
        let to = self.source.word(to);
        let is_indexed = indexed_state_length(&from).is_some_and(|length| length < from.len() || arrow > 1)
            && indexed_state_length(&to).is_some()
            && from.chars().next() == to.chars().next();
        // `zλS → zaSb` has one state. Without δ or a header nearby, it is a rule that is not context-free.
        let left = self.source.slice(span_of(&atoms[..arrow]));
        let is_glued = left.starts_with(char::is_lowercase)
            && left.chars().count() == 3
            && from.chars().next() == to.chars().next();
        let is_worded = arrow == 3 && self.source.word(atoms[1]) == "on";
        let is_spaced = arrow > 1 && arrow < 6 && atoms[1].spaced && !from.is_empty() && !to.is_empty();
        is_indexed
            || is_worded
            || is_glued && (self.habits.has_header || self.habits.names_delta)
            || is_spaced && self.habits.has_header
    }

    /// The fields of `p, a, q`, `p a X q Y` or `(p, a, q)`, if there are three or five of them.
    pub(super) fn row(self, atoms: &[Atom]) -> Option<Vec<&[Atom]>> {
        let is_bracketed = atoms.first()?.is('(');
        let near = &atoms[..atoms.len().min(REACH)];
        let inside = if is_bracketed { &near[1..tuple_end(near, TupleSide::Source)?] } else { near };
        let fields: Vec<&[Atom]> = if inside.iter().any(|atom| atom.is(',')) {
            inside.split(|atom| atom.is_one_of(",;")).collect()
        } else {
            inside.chunk_by(|_, next| !next.spaced).collect()
        };
        let is_simple = |field: &&[Atom]| {
            field.len() < 5 && !field.iter().any(|atom| atom.is_one_of(":={") || atom.is_arrow() || atom.is_bar())
        };
        let starts_with_state = matches!(fields.first()?, [state] if state.is_name());
        (matches!(fields.len(), 3 | 5) && starts_with_state && fields.iter().all(is_simple)).then_some(fields)
    }
}

/// Whether the atoms start like `p, a -> q`: with one name and a comma, and an arrow later on.
fn is_plain(atoms: &[Atom]) -> bool {
    let Some(comma) = atoms.iter().take(16).position(|atom| atom.is(',')) else { return false };
    let state = &atoms[..comma];
    let is_state = !state.is_empty()
        && state.iter().skip(1).all(|atom| !atom.spaced)
        && !state.iter().any(|atom| atom.is_one_of(":=({") || atom.is_arrow() || atom.is_bar());
    is_state && has_arrow(&atoms[comma..])
}

fn is_labelled_arrow(atoms: &[Atom]) -> bool {
    let [from, after @ ..] = atoms else { return false };
    let [dash, rest @ ..] = &after[prose::annotation_length(after)..] else { return false };
    let label = rest.iter().take(REACH).skip_while(|atom| is_dash(**atom)).position(|atom| atom.is_arrow());
    (from.is_name() || from.kind == AtomKind::Quoted)
        && is_dash(*dash)
        && label.is_some_and(|length| (1..40).contains(&length))
}
