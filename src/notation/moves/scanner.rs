//! Makes tokens of the atoms of one move. Only its place tells whether a bracket or a comma is punctuation or a symbol.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::{
    forms::{Finder, MoveForm, REACH, TupleSide, indexed_state_length, is_dash, is_sign, tuple_end},
    tree::Token,
};
use crate::notation::{
    lexer::{Atom, AtomKind, has_arrow, is_empty_set_letter, span_of},
    prose,
    tokens::Spanned,
};

pub(super) struct MoveScanner<'a> {
    finder: Finder<'a>,
    /// From the start of the move to the end of its line.
    atoms: &'a [Atom],
    /// The marks among `.` and `;` that some move reads or pops, and that therefore close no move.
    symbol_marks: &'a str,
    /// The number of atoms that have been scanned.
    pub(super) at: usize,
    pub(super) tokens: Vec<Spanned<Token>>,
}

impl<'a> MoveScanner<'a> {
    pub(super) fn new(finder: Finder<'a>, atoms: &'a [Atom], symbol_marks: &'a str) -> Self {
        Self { finder, atoms, symbol_marks, at: 0, tokens: Vec::new() }
    }

    fn rest(&self) -> &'a [Atom] {
        &self.atoms[self.at..]
    }

    fn is_at(&self, test: impl Fn(Atom) -> bool) -> bool {
        self.rest().first().is_some_and(|&atom| test(atom))
    }

    fn take(&mut self, token: Token, length: usize) {
        self.tokens.push(Spanned { token, span: span_of(&self.rest()[..length]) });
        self.at += length;
    }

    /// Takes the next atom as `token` if it passes the test.
    fn take_if(&mut self, token: Token, test: impl Fn(Atom) -> bool) -> bool {
        let passes = self.is_at(test);
        if passes {
            self.take(token, 1);
        }
        passes
    }

    fn piece(&mut self) {
        self.take(Token::Piece(self.atoms[self.at]), 1);
    }

    /// Scans one move, and stops before whatever follows it. Where it is malformed, the tokens are such that the parser
    /// says why.
    pub(super) fn statement(&mut self, form: MoveForm) {
        match form {
            MoveForm::Delta => self.delta(),
            MoveForm::Pair => self.pair(),
            MoveForm::Bracketed => self.bracketed(),
            MoveForm::Plain => {
                let arrow = self.atoms.iter().position(|atom| atom.is_arrow()).unwrap_or(self.atoms.len());
                self.parts(arrow, Token::Bar);
                if self.take_if(Token::Gives, Atom::is_arrow) {
                    self.targets();
                }
            }
            MoveForm::Edge => self.edge(),
            MoveForm::LabelledArrow => self.labelled_arrow(),
            MoveForm::Compact => self.compact(),
            MoveForm::Row => self.row(),
        }
    }

    /// Scans fields and commas up to `end`. `bar` is the token that a bar stands for there.
    fn parts(&mut self, end: usize, bar: Token) {
        while self.at < end {
            let atom = self.atoms[self.at];
            if bar == Token::Bar
                && let Some(length) = set_of_letters(&self.atoms[self.at..end])
            {
                let close = self.at + length - 1;
                self.at += 1;
                while self.at < close {
                    if !self.take_if(Token::Bar, |atom| atom.is(',')) {
                        self.piece();
                    }
                }
                self.at += 1;
            } else if atom.is(',') {
                self.take(Token::Comma, 1);
            } else if atom.is_bar() {
                self.take(bar, 1);
            } else if atom.is_arrow() {
                self.take(Token::Gives, 1);
            } else {
                self.piece();
            }
        }
    }

    /// Scans a tuple in round brackets. If the brackets do not close, the tuple runs to the next sign.
    fn tuple(&mut self, side: TupleSide) {
        let close = tuple_end(self.rest(), side).map(|length| self.at + length);
        let sign = || self.at + self.rest().iter().position(|&atom| is_sign(atom)).unwrap_or(self.rest().len());
        let end = close.unwrap_or_else(sign);
        if self.take_if(Token::Open, |atom| atom.is('(')) {
            self.parts(end, Token::Bar);
            self.take_if(Token::Close, |_| close.is_some());
        }
    }

    fn delta(&mut self) {
        loop {
            self.take(Token::Delta, 1);
            self.tuple(TupleSide::Source);
            let is_colon_equals = matches!(self.rest(), [colon, equals, ..] if colon.is(':') && equals.is('='));
            self.at += usize::from(is_colon_equals);
            if !self.take_if(Token::Gives, is_sign) {
                return;
            }
            if !self.finder.is_delta(self.rest()) {
                break;
            }
        }
        let word = self.rest().first().map(|&atom| self.finder.source.word(atom)).unwrap_or_default();
        let is_nothing = is_empty_set_letter(&word) || matches!(&*word, "undefined" | "undefiniert");
        if !self.take_if(Token::Nothing, |atom| is_nothing || atom.is('∅') || is_dash(atom)) {
            self.targets();
        }
    }

    fn pair(&mut self) {
        self.take(Token::Open, 1);
        self.tuple(TupleSide::Source);
        self.take_if(Token::Comma, |atom| atom.is(','));
        if self.is_at(|atom| atom.is('(')) {
            self.tuple(TupleSide::PairTarget);
        } else {
            let length = self.rest().iter().position(|atom| atom.is(')')).unwrap_or(self.rest().len());
            self.parts(self.at + length, Token::Or);
        }
        self.take_if(Token::Close, |atom| atom.is(')'));
    }

    fn bracketed(&mut self) {
        self.tuple(TupleSide::Source);
        if self.take_if(Token::Gives, is_sign) {
            self.targets();
        } else if self.take_if(Token::In, |atom| atom.is('∈')) {
            if self.rest().get(1).is_some_and(|open| open.is('(')) {
                self.take(Token::Delta, 1);
                self.tuple(TupleSide::Source);
            }
        } else {
            // In `(p, a, X; q, Y)` the semicolon parts two fields.
            for own in self.tokens.iter_mut().filter(|own| matches!(own.token, Token::Piece(atom) if atom.is(';'))) {
                own.token = Token::Comma;
            }
        }
    }

    pub(super) fn targets(&mut self) {
        match self.rest() {
            [open, close, ..] if open.is('{') && close.is('}') => self.take(Token::Nothing, 2),
            [open, first, ..] if open.is('{') && first.is('(') => {
                self.take(Token::OpenSet, 1);
                self.tuples();
                let has_closing_comma = matches!(self.rest(), [comma, close, ..] if comma.is(',') && close.is('}'));
                self.at += usize::from(has_closing_comma);
                self.take_if(Token::CloseSet, |atom| atom.is('}'));
            }
            [open, rest @ ..]
                if open.is('{')
                    && let Some(length) = rest.iter().position(|atom| atom.is('}')) =>
            {
                self.take(Token::OpenSet, 1);
                self.parts(self.at + length, Token::Or);
                self.take(Token::CloseSet, 1);
            }
            [open, ..] if open.is('(') => self.tuples(),
            _ => self.parts(self.end_of_bare_text(), Token::Or),
        }
    }

    /// Scans targets such as `(q, A), (r, B)`, and stops before a tuple that starts the next move.
    fn tuples(&mut self) {
        loop {
            self.tuple(TupleSide::Target);
            let [joint, next @ ..] = self.rest() else { return };
            let is_joint =
                joint.is_one_of(",;∪") || joint.is_bar() || matches!(&*self.finder.source.word(*joint), "or" | "oder");
            let near = &next[..next.len().min(REACH)];
            let has_comma =
                tuple_end(near, TupleSide::Target).is_none_or(|end| near[..end].iter().any(|atom| atom.is(',')));
            if !is_joint
                || !next.first().is_some_and(|open| open.is('('))
                || !has_comma
                || self.finder.bracketed_form(next).is_some()
            {
                return;
            }
            self.take(Token::Or, 1);
        }
    }

    /// Where text without brackets ends: at the next move, at a remark, or at the mark that closes the line.
    fn end_of_bare_text(&self) -> usize {
        let source = self.finder.source;
        let rest = self.rest();
        for at in 1..rest.len() {
            let atom = rest[at];
            let after = &rest[at + 1..];
            let near = &after[..after.len().min(REACH)];
            let is_remark =
                !rest[at - 1].is(',') && prose::is_remark(source, &rest[at..]) && (atom.is_far || !atom.is('#'));
            // After the one state of a transition, words can only be a remark.
            let is_after_state = at == 1
                && !self.finder.habits.is_compact
                && atom.spaced
                && (atom.is_one_of("([") || prose::is_word(&source.word(atom)));
            let is_closer =
                atom.is_one_of(".;") && !atom.is_one_of(self.symbol_marks) && !atom.spaced && !rest[at - 1].is(',');
            let ends_sentence = is_closer && after.first().is_none_or(|next| next.spaced);
            let lists_more_states = || near.iter().any(|next| next.is(',')) && prose::count_words(source, near) < 2;
            if self.has_next_move_at(at)
                || is_remark
                || is_after_state && !lists_more_states()
                || ends_sentence
                || atom.is_bar() && after.is_empty()
            {
                return self.at + at;
            }
        }
        self.atoms.len()
    }

    /// Whether another move starts at `self.rest()[at]`, or right after that atom if it joins two moves. `at` is not 0.
    fn has_next_move_at(&self, at: usize) -> bool {
        let finder = self.finder;
        let rest = self.rest();
        let atom = rest[at];
        let after = &rest[at + 1..];
        let near = &after[..after.len().min(REACH)];
        let is_joint = atom.is_closer() || prose::is_conjunction(finder.source, atom) && atom.spaced;
        let next = match near {
            [word, others @ ..] if prose::is_conjunction(finder.source, *word) => others,
            _ => near,
        };
        is_joint && finder.bracketed_form(next).is_some()
            || atom.spaced && finder.is_delta(&rest[at..])
            || atom.is_far && finder.habits.is_compact && finder.is_compact(&rest[at..])
            || atom.is(';') && !rest[at - 1].is(',') && has_arrow(near)
            || atom.is(',')
                && matches!(finder.form(next), Some(MoveForm::Edge | MoveForm::LabelledArrow | MoveForm::Compact))
    }

    fn edge(&mut self) {
        self.piece();
        self.take(Token::Edge, 1);
        self.piece();
        let joint = self.atoms[self.at];
        self.take(Token::Colon, 1);
        if joint.is_one_of("([") {
            let close = self.atoms.iter().rposition(|atom| atom.is_one_of(")]")).filter(|&close| close >= self.at);
            self.labels(close.unwrap_or(self.atoms.len()));
            self.at += usize::from(close.is_some());
        } else {
            let has_filler =
                self.rest().len() > 1 && matches!(&*self.finder.source.word(self.atoms[self.at]), "input" | "reading");
            self.at += usize::from(has_filler);
            self.labels(self.end_of_labels());
        }
    }

    fn end_of_labels(&self) -> usize {
        let rest = self.rest();
        let ends = |at: usize| {
            let is_last = at + 1 == rest.len();
            let starts_edge = rest[at].is_one_of(",;")
                && self.finder.edge_joint(&rest[at + 1..]).is_some_and(|joint| rest[at + 1 + joint].is(':'));
            let follows_symbol = !rest[at - 1].is_one_of(",/") && !rest[at - 1].is_arrow();
            follows_symbol
                && (starts_edge || is_last && rest[at].is_closer() || prose::is_remark(self.finder.source, &rest[at..]))
        };
        self.at + (1..rest.len()).find(|&at| ends(at)).unwrap_or(rest.len())
    }

    /// Scans the labels up to `end`. Books separate pop from push by an arrow, a slash, a semicolon or a bar.
    pub(super) fn labels(&mut self, end: usize) {
        let zone = &self.atoms[self.at..end];
        let has_comma = zone.iter().any(|atom| atom.is(','));
        let inner = zone.get(1..).unwrap_or_default();
        let signs = [AtomKind::Arrow, AtomKind::Mark('/'), AtomKind::Mark(';'), AtomKind::Bar];
        let is_used =
            |sign: &AtomKind| inner.iter().any(|atom| atom.kind == *sign) && (has_comma || *sign != AtomKind::Bar);
        let Some(sign) = signs.into_iter().find(is_used) else { return self.parts(end, Token::Bar) };
        let last_sign = self.at + zone.iter().rposition(|atom| atom.kind == sign).unwrap_or(0);
        // The index of the current label's `Token::Replace`, once the label has one.
        let mut sign_token: Option<usize> = None;
        while self.at < end {
            let atom = self.atoms[self.at];
            let is_joint = atom.is_one_of(",;") || atom.is_bar();
            let follows_piece = matches!(self.tokens.last(), Some(Spanned { token: Token::Piece(_), .. }));
            let ends_label = is_joint && sign_token.is_some();
            if atom.kind == sign && (follows_piece || atom.is_arrow()) && !(ends_label && has_comma) {
                // In `a/X/Y`, only the last slash parts pop from push.
                if let Some(earlier) = sign_token {
                    self.tokens[earlier].token = Token::Comma;
                }
                sign_token = Some(self.tokens.len());
                self.take(Token::Replace, 1);
            } else if ends_label && self.at < last_sign {
                sign_token = None;
                self.take(Token::Or, 1);
            } else if is_joint && (follows_piece || atom.is(',')) {
                self.take(if atom.is_bar() { Token::Bar } else { Token::Comma }, 1);
            } else {
                self.piece();
            }
        }
    }

    fn labelled_arrow(&mut self) {
        self.piece();
        self.at += prose::annotation_length(self.rest());
        self.take(Token::ArrowTail, self.rest().iter().take_while(|atom| is_dash(**atom)).count());
        let Range { start: dashes, end: after_head } = self.arrow_head();
        let label = &self.atoms[self.at..dashes];
        let is_wrapped =
            label.len() > 2 && label[0].is_one_of("([") && label[label.len() - 1].is_one_of(")]") && !label[1].is(',');
        self.at += usize::from(is_wrapped);
        self.labels(dashes - usize::from(is_wrapped));
        self.at = dashes;
        self.take(Token::ArrowHead, after_head - dashes);
        match self.rest() {
            // The target of one arrow may be the source of the next.
            [_, _, ..] if self.finder.form(self.rest()) == Some(MoveForm::LabelledArrow) => {
                self.piece();
                self.at -= 1;
            }
            [nothing, ..] if nothing.is('∅') => self.take(Token::Nothing, 1),
            [state, next, ..] if state.is_name() && next.spaced && !next.is_bar() => self.piece(),
            _ => self.targets(),
        }
    }

    /// The dashes and the arrow that end a label. A PDA's label may have an arrow of its own.
    fn arrow_head(&self) -> Range<usize> {
        let arrows: Vec<usize> =
            (self.at + 1..self.atoms.len().min(self.at + REACH)).filter(|&at| self.atoms[at].is_arrow()).collect();
        let is_long =
            |&at: &usize| is_dash(self.atoms[at - 1]) || self.finder.source.text(self.atoms[at]).starts_with("--");
        let Some(&first) = arrows.first() else { return self.atoms.len()..self.atoms.len() };
        let has_comma = self.atoms[self.at..first].iter().any(|atom| atom.is(','));
        let is_inner =
            has_comma && !is_long(&first) && !self.atoms[self.at..first].iter().any(|atom| atom.is_one_of("/;"));
        let last = arrows[arrows.len() - 1];
        let head = if is_inner { arrows.iter().copied().find(is_long).unwrap_or(last) } else { first };
        let dashes = self.atoms[self.at + 1..head].iter().rev().take_while(|atom| is_dash(**atom)).count();
        head - dashes..head + 1
    }

    fn compact(&mut self) {
        let arrow = self.atoms.iter().position(|atom| atom.is_arrow()).unwrap_or(0);
        let is_spaced = arrow > 1 && self.atoms[1].spaced && self.is_only_state(self.atoms[0]);
        let after_state = self.compact_state(is_spaced);
        // The words in `q0 on input 0 → q1` are no symbols.
        let is_filler =
            |atom: Atom| matches!(&*self.finder.source.word(atom), "on" | "input" | "reading" | "with" | "bei" | "mit");
        let left = after_state.into_iter().chain(self.atoms[1..arrow].iter().copied().filter(|&atom| !is_filler(atom)));
        let mut left: Vec<Atom> = left.collect();
        // In `z₀ aA → z₀ AA` only the state stands apart, and in `q0 ab → q1` a word is read.
        let has_push = self.atoms.get(arrow + 2).is_some_and(|next| !next.is_far && !next.is_closer())
            || !self.is_only_state(self.atoms[arrow + 1]);
        if let Some(&word) = left.first()
            && word.kind == AtomKind::Word
            && (!is_spaced || left.len() == 1 && has_push)
        {
            let letter = self.finder.source.text(word).graphemes(true).next().map_or(0, str::len);
            let (read, pop) = self.split(word, letter);
            left.splice(..1, [read].into_iter().chain(pop));
        }
        self.tokens.extend(left.into_iter().map(|atom| Spanned { token: Token::Piece(atom), span: atom.span() }));
        self.at = arrow;
        self.take(Token::Gives, 1);
        let end = self.end_of_bare_text();
        let pushed = self.compact_state(is_spaced && self.is_only_state(self.atoms[self.at]));
        self.tokens.extend(pushed.map(|atom| Spanned { token: Token::Piece(atom), span: atom.span() }));
        let closes_line = end > self.at && self.atoms[end - 1].is(',');
        self.parts(end - usize::from(closes_line), Token::Or);
    }

    /// Whether nothing but digits follows the state at the start of an atom, so that all of it can be a state.
    fn is_only_state(&self, atom: Atom) -> bool {
        let text = self.finder.source.text(atom);
        indexed_state_length(&text).is_none_or(|length| text[length..].bytes().all(|byte| byte.is_ascii_digit()))
    }

    /// Takes the state at the start of the next atom, and returns the rest of that atom.
    fn compact_state(&mut self, is_whole_atom: bool) -> Option<Atom> {
        let atom = self.atoms[self.at];
        let text = self.finder.source.text(atom);
        let length = indexed_state_length(&text)
            .or(text.chars().next().map(char::len_utf8))
            .filter(|_| !is_whole_atom && atom.kind == AtomKind::Word);
        let (state, rest) = length.map_or((atom, None), |length| self.split(atom, length));
        self.tokens.push(Spanned { token: Token::State(state), span: state.span() });
        self.at += 1;
        rest
    }

    /// The first `length` bytes of a word's text, and the rest if there is any.
    fn split(&self, word: Atom, length: usize) -> (Atom, Option<Atom>) {
        let span = word.span();
        let offset_in_text = self.finder.source.offsets(word);
        let cut = offset_in_text(length);
        if cut >= span.end { (word, None) } else { (word.part(span.start..cut), Some(word.part(cut..span.end))) }
    }

    fn row(&mut self) {
        let fields = self.finder.row(self.atoms).unwrap_or_default();
        for (index, field) in fields.iter().enumerate() {
            if index > 0 {
                let end = self.tokens.last().map_or(0, |last| last.span.end);
                self.tokens.push(Spanned { token: Token::Comma, span: end..end });
            }
            self.tokens.extend(field.iter().map(|&atom| Spanned { token: Token::Piece(atom), span: atom.span() }));
        }
        self.at = self.atoms.len();
    }
}

/// The length of a set such as `{a, b}` at the start of `atoms`.
fn set_of_letters(atoms: &[Atom]) -> Option<usize> {
    if !atoms.first()?.is('{') {
        return None;
    }
    let close = atoms.iter().take(REACH).position(|atom| atom.is('}'))?;
    let is_in_place = |(index, atom): (usize, &Atom)| if index % 2 == 0 { atom.is_name() } else { atom.is(',') };
    (close > 3 && close % 2 == 0 && atoms[1..close].iter().enumerate().all(is_in_place)).then_some(close + 1)
}
