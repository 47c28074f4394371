//! Names in brackets that are known only by their use: the state `{p, q}` of a subset construction, the state `(p, q)`
//! of a product, and the nonterminal `(p, X, q)`.

use rustc_hash::FxHashSet;

use super::{Atom, AtomKind, AtomLine, Source};

/// The most atoms between the brackets of one name.
const LONGEST: usize = 130;

/// A list of names in brackets, taken as one name.
pub(in crate::notation) struct CompoundName {
    pub(in crate::notation) atom: Atom,
    /// The number of atoms that `atom` replaces, with the brackets and commas.
    pub(in crate::notation) length: usize,
}

/// The list of names in brackets at the start of `atoms`. Only its use can tell whether it is meant as one name.
pub(in crate::notation) fn candidate(atoms: &[Atom]) -> Option<CompoundName> {
    let closing = match atoms.first()?.kind {
        AtomKind::Mark('{') => '}',
        AtomKind::Mark('(') => ')',
        AtomKind::Mark('[') => ']',
        _ => return None,
    };
    for at in (1..atoms.len().min(LONGEST)).step_by(2) {
        if atoms[at].kind != AtomKind::Word && !atoms[at].is_one_of("#$⊥") {
            return None;
        }
        match *atoms.get(at + 1)? {
            close if close.is(closing) => {
                return Some(CompoundName { atom: atoms[0].joined(close, AtomKind::Compound), length: at + 2 });
            }
            comma if comma.is(',') => {}
            _ => return None,
        }
    }
    None
}

/// Makes one atom of each list in brackets that is written like one of `names`.
pub(in crate::notation) fn join(source: &Source, lines: &mut [AtomLine], names: &[Atom]) {
    let key = |name: Atom| (source.slice(name.span()).chars().next(), source.text(name).into_owned());
    let keys: FxHashSet<_> = names.iter().map(|&name| key(name)).collect();
    if !keys.is_empty() {
        join_where(lines, |name, _| keys.contains(&key(name)));
    }
}

/// Makes one atom of each list in brackets that `is_name` accepts. It is given the joined atom and the separate ones.
pub(in crate::notation) fn join_where(lines: &mut [AtomLine], is_name: impl Fn(Atom, &[Atom]) -> bool) {
    for line in lines {
        let mut joined = AtomLine::with_capacity(line.len());
        let mut at = 0;
        while at < line.len() {
            if let Some(CompoundName { atom, length }) = candidate(&line[at..])
                && is_name(atom, &line[at..at + length])
            {
                joined.push(atom);
                at += length;
            } else {
                joined.push(line[at]);
                at += 1;
            }
        }
        *line = joined;
    }
}
