//! Decides whether the statements are those of a PDA, and spells each of them out as single moves.

use rustc_hash::FxHashSet;

use super::tree::{Label, Statement, StatementShape, Targets, Tuple};
use crate::notation::{
    automaton::{RawAutomaton, RawMove},
    diagnostic::{Diagnostic, Span},
    lexer::{Field, Source},
    notes::{Abort, Notes},
    problem::AutomatonProblem,
};

/// The left side of one or more moves.
struct Left {
    from: Field,
    reads: Vec<Field>,
    /// This list is never empty: a finite automaton's transition pops one empty field.
    pops: Vec<Field>,
}

struct Right {
    to: Field,
    push: Field,
}

fn span_of(tuple: &Tuple) -> Span {
    let mut fields = tuple.iter().flatten().map(|field| field.span.clone());
    let first = fields.next().unwrap_or_default();
    first.start..fields.next_back().unwrap_or(first).end
}

/// The fields of a tuple without the empty one that a closing comma leaves. That one stays if fewer than `needed`
/// fields would be left.
fn without_closing_comma(tuple: &Tuple, needed: usize) -> &[Vec<Field>] {
    match tuple.split_last() {
        Some((last, others)) if others.len() >= needed && last.iter().all(Field::is_empty) => others,
        _ => tuple,
    }
}

/// Whether the statements are those of a PDA. The first statement that shows the kind of automaton decides.
fn has_stack(source: &Source, statements: &[Statement]) -> bool {
    let mut states = FxHashSet::default();
    for statement in statements.iter().take(1000) {
        if let StatementShape::Mapping { sources, .. } = &statement.shape {
            states.insert(source.name(&sources[0][0][0]));
        }
    }
    let shows = |statement: &Statement| match &statement.shape {
        StatementShape::Mapping { sources, .. } if sources[0].len() < 3 => Some(false),
        StatementShape::Mapping { sources, targets } => {
            let target = without_closing_comma(targets.tuples.first()?, 2);
            let is_set_of_states =
                targets.is_set && target.iter().all(|choice| states.contains(&source.name(&choice[0])));
            // `p, a, Z -> q` is a move that lacks its push rather than a transition on a and Z.
            let looks_like_stack =
                |field: &Field| source.name(field).starts_with(|c: char| c.is_uppercase() || "#$⊥".contains(c));
            let has_pop = looks_like_stack(&sources[0][2][0]) && !looks_like_stack(&sources[0][1][0]);
            (has_pop || target.len() > 1 && !is_set_of_states).then_some(true)
        }
        StatementShape::Edge { labels, .. } => labels.iter().any(|label| label.push.is_some()).then_some(true),
        StatementShape::Row(tuple) => Some(tuple.len() > 4),
    };
    statements.iter().find_map(shows).unwrap_or(false)
}

/// Turns the statements into single moves. `declares_stack` says whether the definition has shown a PDA already.
pub(in crate::notation) fn spell_out(
    source: &Source,
    statements: &[Statement],
    declares_stack: bool,
    notes: &mut Notes,
) -> Result<RawAutomaton, Abort> {
    let mut speller = MoveSpeller {
        raw: RawAutomaton { has_stack: declares_stack || has_stack(source, statements), ..RawAutomaton::default() },
        push_comes_before_state: push_comes_before_state(source, statements),
        notes,
    };
    for statement in statements {
        match speller.add(statement) {
            Err(Abort::Error(error)) if !error.problem.is_limit() => speller.notes.report(error),
            other => other?,
        }
    }
    Ok(speller.raw)
}

/// Whether rows of five are `(p, a, X, Y, q)` rather than `(p, a, X, q, Y)`.
fn push_comes_before_state(source: &Source, statements: &[Statement]) -> bool {
    let rows = statements.iter().take(1000).filter_map(|statement| match &statement.shape {
        StatementShape::Row(tuple) if tuple.len() == 5 => Some(tuple),
        _ => None,
    });
    let states: FxHashSet<_> = rows.clone().map(|row| source.name(&row[0][0])).collect();
    let states_at = |place: usize| rows.clone().filter(|row| states.contains(&source.name(&row[place][0]))).count();
    states_at(4) > states_at(3)
}

struct MoveSpeller<'a, 'b> {
    raw: RawAutomaton,
    push_comes_before_state: bool,
    notes: &'a mut Notes<'b>,
}

impl MoveSpeller<'_, '_> {
    fn add(&mut self, Statement { shape, span }: &Statement) -> Result<(), Abort> {
        match shape {
            StatementShape::Mapping { sources, targets } => {
                let rights = self.rights(targets)?;
                for source in sources {
                    let has_one_target = targets.is_set || rights.len() <= 1;
                    if !self.raw.has_stack && source.len() > 2 && !has_one_target {
                        return Err(Diagnostic::error(span_of(source), AutomatonProblem::TransitionParts).into());
                    }
                    let left = self.left(&source[0], &source[1..], span_of(source))?;
                    self.combine(&left, &rights, span)?;
                }
            }
            StatementShape::Edge { from, labels, targets } => {
                for label in labels {
                    self.add_label(from, label, targets, span)?;
                }
            }
            StatementShape::Row(tuple) => {
                let (left, mut right) = match (without_closing_comma(tuple, 3), self.raw.has_stack) {
                    (parts @ [_, _, _], false) => (&parts[..2], parts[2..].to_vec()),
                    (_, true) if tuple.len() == 5 => (&tuple[..3], tuple[3..].to_vec()),
                    _ => return Err(Diagnostic::error(span.clone(), AutomatonProblem::NoArrow).into()),
                };
                if self.push_comes_before_state {
                    right.reverse();
                }
                let rights = self.rights(&Targets { tuples: vec![right], is_set: false })?;
                let left = self.left(&left[0], &left[1..], span.clone())?;
                self.combine(&left, &rights, span)?;
            }
        }
        Ok(())
    }

    fn add_label(&mut self, from: &Field, label: &Label, targets: &Targets, span: &Span) -> Result<(), Abort> {
        let (parts, push) = match (&label.push, &label.tuple[..]) {
            (Some(push), parts) => (parts, push.clone()),
            (None, [parts @ .., push]) if self.raw.has_stack && parts.len() == 2 => (parts, push[0].clone()),
            (None, _) if self.raw.has_stack => {
                return Err(Diagnostic::error(span_of(&label.tuple), AutomatonProblem::LabelParts).into());
            }
            (None, parts) => (parts, Field::empty_at(span.end)),
        };
        if self.raw.has_stack && parts.len() < 2 {
            return Err(Diagnostic::error(span_of(&label.tuple), AutomatonProblem::LabelParts).into());
        }
        let left = self.left(std::slice::from_ref(from), parts, span_of(&label.tuple))?;
        let states = targets.tuples.iter().flat_map(|tuple| without_closing_comma(tuple, 1)).flatten();
        let rights: Vec<Right> = states.map(|to| Right { to: to.clone(), push: push.clone() }).collect();
        self.combine(&left, &rights, span)
    }

    /// `parts` are the letters and, in a PDA, then the pop.
    fn left(&self, state: &[Field], parts: &[Vec<Field>], span: Span) -> Result<Left, Diagnostic> {
        let error = |problem: AutomatonProblem| Err(Diagnostic::error(span.clone(), problem));
        let (letters, pops) = match (parts, self.raw.has_stack) {
            ([], false) => return error(AutomatonProblem::TransitionParts),
            (_, false) => (parts, vec![Field::empty_at(span.end)]),
            ([letters @ .., pops], true) if !letters.is_empty() => (letters, pops.clone()),
            (_, true) => return error(AutomatonProblem::NoPop),
        };
        let reads: Vec<Field> = letters.concat();
        // An empty field among several is what a comma or a bar leaves that was meant as a symbol.
        let has_gap = |fields: &[Field]| fields.len() > 1 && fields.iter().any(Field::is_empty);
        if has_gap(&reads) || has_gap(&pops) {
            return error(AutomatonProblem::PunctuationAsSymbol);
        }
        match state {
            [from] => Ok(Left { from: from.clone(), reads, pops }),
            _ => error(AutomatonProblem::SeveralStates),
        }
    }

    fn rights(&mut self, targets: &Targets) -> Result<Vec<Right>, Diagnostic> {
        let mut rights = Vec::new();
        for tuple in &targets.tuples {
            if !self.raw.has_stack {
                let states = without_closing_comma(tuple, 1).iter().flatten();
                rights.extend(states.map(|to| Right { to: to.clone(), push: Field::empty_at(to.span.end) }));
                continue;
            }
            match without_closing_comma(tuple, 2) {
                [state, pushes] if state.len() == 1 && (pushes.len() == 1 || !pushes.iter().any(Field::is_empty)) => {
                    rights.extend(pushes.iter().map(|push| Right { to: state[0].clone(), push: push.clone() }));
                }
                [_] => return Err(Diagnostic::error(span_of(tuple), AutomatonProblem::NoPush)),
                _ => return Err(Diagnostic::error(span_of(tuple), AutomatonProblem::LongTarget)),
            }
        }
        if !self.raw.has_stack && !targets.is_set {
            self.raw.doubtful_targets.extend(rights.iter().skip(1).map(|right| right.to.clone()));
        }
        Ok(rights)
    }

    fn combine(&mut self, Left { from, reads, pops }: &Left, rights: &[Right], span: &Span) -> Result<(), Abort> {
        let count = reads.len().saturating_mul(pops.len()).saturating_mul(rights.len());
        self.notes.allow(self.raw.moves.len().saturating_add(count), "moves", span.clone())?;
        self.notes.pass(count)?;
        self.raw.sources.push(from.clone());
        if rights.is_empty() {
            // `δ(p, b) = ∅` is no move, but it does say that b is a letter.
            self.raw.letters.extend(reads.iter().filter(|read| read.atoms.len() == 1).cloned());
            return Ok(());
        }
        for read in reads {
            for pop in pops {
                for Right { to, push } in rights {
                    self.raw.moves.push(RawMove {
                        from: from.clone(),
                        read: read.clone(),
                        pop: pop.clone(),
                        to: to.clone(),
                        push: push.clone(),
                        span: span.clone(),
                    });
                }
            }
        }
        Ok(())
    }
}
