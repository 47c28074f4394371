//! The front end for automata that are written move by move: with δ, with arrows, or as edges.

mod forms;
mod habits;
mod scanner;
mod shape;
pub(super) mod tree;

use lalrpop_util::lalrpop_mod;

pub(super) use self::{forms::Habits, shape::spell_out};
use self::{
    forms::{Finder, MoveForm, MoveStart, is_sign},
    scanner::MoveScanner,
    tree::{Label, Statement, Targets, Token},
};
use super::{
    automaton::{self, Leftover},
    definition::{self, DefinedModel},
    diagnostic::Diagnostic,
    directives::Directives,
    lexer::{Atom, AtomLine, Source, has_arrow, span_of},
    notes::{Abort, Notes},
    problem::AutomatonProblem,
    prose,
    reading::{Class, Reading},
    runs::is_capital_name,
    tokens::{self, Spanned, Unexpected},
};

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    syntax,
    "/notation/moves/syntax.rs"
);

pub(super) fn has_move(source: &Source, line: &[Atom], habits: Habits) -> bool {
    Finder { source, habits }.first_move(line).is_some()
}

pub(super) fn read(
    source: &Source,
    mut lines: Vec<AtomLine>,
    habits: Habits,
    notes: &mut Notes,
) -> Result<Reading, Abort> {
    let finder = Finder { source, habits };
    let directives = Directives::extract(source, &mut lines, notes);
    let symbol_marks = symbol_marks(&lines);
    let is_content = |piece: &[Atom]| finder.first_move(piece).is_some();
    let definition = definition::extract(source, &mut lines, DefinedModel::Automaton, is_content, notes)?;
    let lines = join_continued(lines);
    let mut reader = Reader { finder, symbol_marks, statements: Vec::new(), skipped: Vec::new(), notes };
    for line in &lines {
        reader.line(line)?;
    }
    let Reader { statements, skipped, .. } = reader;
    let raw = spell_out(source, &statements, automaton::declares_stack(source, &definition), notes)?;
    automaton::refuse_moves_in_prose(source, &skipped, &raw, notes);
    automaton::assemble(source, &raw, &definition, directives, notes)
}

/// The labels in a cell of a table.
pub(super) fn labels(source: &Source, atoms: &[Atom], notes: &mut Notes) -> Result<Vec<Label>, Diagnostic> {
    let mut scanner = MoveScanner::new(Finder { source, habits: Habits::default() }, atoms, "");
    scanner.labels(atoms.len());
    colour(&scanner.tokens, notes);
    let parsed = syntax::LabelsParser::new().parse(tokens::stream(&scanner.tokens));
    parsed.map_err(|_| Diagnostic::error(span_of(atoms), AutomatonProblem::LabelParts))
}

/// The targets in a cell of a table, such as `{(q, AZ), (r, ε)}`.
pub(super) fn targets(source: &Source, atoms: &[Atom], notes: &mut Notes) -> Result<Targets, Diagnostic> {
    let mut scanner = MoveScanner::new(Finder { source, habits: Habits::default() }, atoms, "");
    scanner.targets();
    colour(&scanner.tokens, notes);
    let parsed = syntax::TargetsParser::new().parse(tokens::stream(&scanner.tokens));
    parsed
        .ok()
        .filter(|_| scanner.at == atoms.len())
        .ok_or_else(|| Diagnostic::error(span_of(atoms), AutomatonProblem::UnmatchedBrackets))
}

fn colour(tokens: &[Spanned<Token>], notes: &mut Notes) {
    for Spanned { token, span } in tokens {
        if !matches!(token, Token::Piece(_) | Token::State(_)) && !span.is_empty() {
            notes.colour(span.clone(), Class::Syntax);
        }
    }
}

/// Joins the lines over which one set of targets runs.
fn join_continued(lines: Vec<AtomLine>) -> Vec<AtomLine> {
    let mut joined: Vec<AtomLine> = Vec::new();
    let mut is_in_set = false;
    for line in lines {
        let starts_target = line[0].is_one_of("({}") && !line.iter().any(|&atom| is_sign(atom));
        let awaits_targets = joined.last().and_then(|last| last.last()).is_some_and(|last| last.is('='));
        let adds_target = matches!(line[..], [joint, open, ..] if (joint.is_bar() || joint.is('∪')) && open.is('('));
        let opens_set = line.windows(2).any(|pair| is_sign(pair[0]) && pair[1].is('{'));
        let closes_set = line.iter().any(|atom| atom.is('}'));
        match joined.last_mut() {
            Some(last) if starts_target && (is_in_set || awaits_targets) || adds_target => last.extend(line),
            _ => {
                joined.push(line);
                is_in_set = opens_set;
            }
        }
        is_in_set &= !closes_set;
    }
    joined
}

/// Which of the marks `.` and `;` are symbols in this text. A mark is one if it stands alone between commas or before
/// an arrow in some move, or after `stack:`.
fn symbol_marks(lines: &[AtomLine]) -> String {
    let is_symbol = |mark: &char| {
        let is_field = |three: &[Atom]| {
            three[0].is(',') && three[1].is(*mark) && (three[2].is_one_of(",)") || three[2].is_arrow())
        };
        let is_bottom = |line: &AtomLine| matches!(line[..], [_, colon, only] if colon.is(':') && only.is(*mark));
        lines.iter().any(|line| line.windows(3).any(is_field) || is_bottom(line))
    };
    ['.', ';'].into_iter().filter(is_symbol).collect()
}

struct Reader<'a, 'b> {
    finder: Finder<'a>,
    symbol_marks: String,
    statements: Vec<Statement>,
    /// The lines of prose.
    skipped: Vec<AtomLine>,
    notes: &'a mut Notes<'b>,
}

impl Reader<'_, '_> {
    fn line(&mut self, line: &[Atom]) -> Result<(), Abort> {
        self.notes.pass(line.len())?;
        let source = self.finder.source;
        // The grammar that a PDA is made from may stand above it.
        let is_rule = matches!(line, [head, arrow, ..] if arrow.is_arrow() && is_capital_name(&source.word(*head)));
        let is_signature = line.iter().any(|atom| atom.is('×')) && !line.iter().any(|atom| atom.is(','));
        let is_sentence =
            || is_signature || (is_rule || prose::count_words(source, line) > 1) && self.statements.is_empty();
        let MoveStart { at: start, mut form } = match self.finder.first_move(line) {
            Some(found) => found,
            // The line is meant as a move, and the parser can say what is wrong with it.
            None if has_arrow(line) && !is_sentence() => MoveStart { at: 0, form: MoveForm::Plain },
            None => {
                let is_prose = is_signature || self.statements.is_empty();
                let leftover = if is_prose { Leftover::Prose } else { Leftover::PerhapsMove };
                automaton::skip_line(source, line, leftover, self.notes);
                self.skipped.push(line.to_vec());
                return Ok(());
            }
        };
        self.remark(&line[..start]);
        let mut rest = &line[start..];
        loop {
            let mut scanner = MoveScanner::new(self.finder, rest, &self.symbol_marks);
            scanner.statement(form);
            let MoveScanner { tokens, at, .. } = scanner;
            self.notes.pass(at)?;
            self.notes.allow(self.statements.len(), "moves", span_of(rest))?;
            colour(&tokens, self.notes);
            match syntax::StatementParser::new().parse(tokens::stream(&tokens)) {
                Ok(statement) if !self.is_in_words(&rest[..at]) => self.statements.push(statement),
                Ok(_) => self.notes.error(span_of(rest), AutomatonProblem::MoveInWords),
                Err(error) => {
                    self.refuse(rest, &Unexpected::new(error, &tokens), &tokens);
                    return Ok(());
                }
            }
            let Some(next) = self.next_move(&rest[at..]) else { return Ok(()) };
            rest = &rest[at + next.at..];
            form = next.form;
        }
    }

    /// Whether two words of prose follow each other inside a move. States and symbols may be words, but not two in a row.
    fn is_in_words(&self, atoms: &[Atom]) -> bool {
        let is_filler = |atom: Atom| matches!(&*self.finder.source.word(atom), "to" | "in" | "on" | "zu" | "nach");
        let is_verb = |atom: Atom| {
            matches!(&*self.finder.source.word(atom), "move" | "go" | "stay" | "goes" | "moves" | "gehe" | "bleibe")
        };
        atoms.windows(2).any(|pair| is_verb(pair[0]) && is_filler(pair[1]))
    }

    fn refuse(&mut self, atoms: &[Atom], Unexpected { span, token }: &Unexpected<Token>, tokens: &[Spanned<Token>]) {
        let has_sign =
            tokens.iter().any(|own| matches!(own.token, Token::Gives | Token::In | Token::Edge | Token::ArrowHead));
        let words = prose::count_words(self.finder.source, atoms);
        let problem = match token {
            // A sentence about δ(q, a) is no move.
            _ if !has_sign && words > 1 => {
                return automaton::skip_line(self.finder.source, atoms, Leftover::Prose, self.notes);
            }
            _ if words > 2 => AutomatonProblem::MoveInWords,
            _ if !has_sign && tokens[0].token != Token::Open => AutomatonProblem::NoArrow,
            Some(Token::Gives | Token::Replace) if !matches!(tokens[0].token, Token::Open | Token::Delta) => {
                AutomatonProblem::SecondArrow
            }
            Some(Token::Comma) if tokens[0].token != Token::Open && tokens[0].token != Token::Delta => {
                AutomatonProblem::LabelParts
            }
            _ => AutomatonProblem::UnmatchedBrackets,
        };
        self.notes.error(span.clone(), problem);
    }

    /// Passes over what follows a move, and finds the next one on the line.
    fn next_move(&mut self, rest: &[Atom]) -> Option<MoveStart> {
        let source = self.finder.source;
        let is_joint = |atom: &&Atom| atom.is_closer() || prose::is_conjunction(source, **atom);
        let is_of_delta =
            matches!(rest, [member, delta, ..] if member.is('∈') && source.word(*delta).starts_with(['δ', 'Δ']));
        let membership = if is_of_delta { 2 } else { 0 };
        let start = membership + rest[membership..].iter().take_while(is_joint).count();
        let after = &rest[start..];
        let is_commented = prose::opens_remark(after) && self.finder.bracketed_form(after).is_none();
        if !is_commented && let Some(MoveStart { at: label_length, form }) = self.finder.first_move(after) {
            // Words and commas before an arrow are more likely a remark than a move, unless a semicolon announces one.
            let is_announced = rest[..start].iter().any(|atom| atom.is(';'));
            if form != MoveForm::Plain || is_announced {
                self.remark(&after[..label_length]);
                return Some(MoveStart { at: start + label_length, form });
            }
        }
        let is_wordless = prose::count_words(source, after) == 0;
        match after {
            [] => {}
            [only] if only.is_one_of("}") || only.is_bar() => {}
            [colon, ..] if colon.is(':') && !is_wordless => self.remark(after),
            _ if binds_variable(source, after) => self.remark(after),
            [first, ..]
                if !is_commented
                    && !first.is_bar()
                    && (is_wordless || !first.spaced)
                    && after.iter().any(|atom| atom.is_name()) =>
            {
                self.notes.error(span_of(after), AutomatonProblem::AfterMove(source.slice(span_of(after)).into()));
            }
            _ => self.remark(after),
        }
        None
    }

    /// Skips a label or a remark, unless it makes the move stand for many.
    fn remark(&mut self, atoms: &[Atom]) {
        if atoms.is_empty() {
            return;
        }
        let source = self.finder.source;
        self.notes.skip(span_of(atoms));
        let is_quantifier = |pair: &[Atom]| {
            matches!(&*source.word(pair[0]).to_lowercase(), "for" | "für")
                && matches!(&*source.word(pair[1]), "all" | "any" | "every" | "alle" | "jedes")
        };
        let is_some_state = |pair: &[Atom]| pair[0].is('∈') && matches!(&*source.word(pair[1]), "Q" | "Z");
        let span = span_of(atoms);
        let excerpt = source.slice(span.clone());
        if binds_variable(source, atoms) {
            self.notes.error(span, AutomatonProblem::Schema(excerpt.into()));
        } else if atoms.windows(2).any(is_quantifier) || atoms.windows(2).any(is_some_state) {
            // "Push A for every a" and "with q0 ∈ Q" are only remarks.
            self.notes.warn(span, AutomatonProblem::PerhapsSchema(excerpt.into()));
        }
    }
}

/// Whether the atoms beside a move give a symbol of it several values, as `∀X`, `x ∈ Σ` and `x = a, b` do.
fn binds_variable(source: &Source, atoms: &[Atom]) -> bool {
    let is_membership =
        |pair: &[Atom]| pair[0].is('∈') && (pair[1].is_one_of("{∑") || matches!(&*source.word(pair[1]), "Σ" | "Γ"));
    let is_list_of_values = match atoms {
        [.., equals, one, comma, other] => equals.is('=') && one.is_name() && comma.is(',') && other.is_name(),
        _ => false,
    };
    is_list_of_values || atoms.iter().any(|atom| atom.is('∀')) || atoms.windows(2).any(is_membership)
}
