//! Precedence settles conflicts as bison does, and changes nothing else.

use std::sync::Arc;

use super::oracle;
use crate::{
    engine::{
        budget::Budget,
        decide::{
            ambiguity::{Ambiguity, ambiguity},
            reach::Reach,
        },
        parse::{
            Method, Parser,
            conflicts::Tally,
            trace::{Trace, TraceEnd},
        },
        symbols::Id,
    },
    notation::write,
    report::look::Look,
};

const OPERATORS: &str = "%token n\n%nonassoc '<'\n%left '+'\n%right '^'\n%precedence NEG\n%%\n\
                         e : e '<' e | e '+' e | e '^' e | '+' e %prec NEG | n ;";

fn parser(text: &str) -> Arc<Parser> {
    Arc::new(Parser::as_declared(Method::Lalr1, &oracle::grammar(text), &Budget::default()).unwrap())
}

/// The numbers of the rules by which the word is reduced; `None` if it is rejected.
fn reductions(text: &str, word: &str) -> Option<Vec<usize>> {
    let trace = Trace::new(&parser(text), &oracle::word(word), &[], &Budget::default()).unwrap();
    (trace.end == TraceEnd::Accepted).then(|| trace.rules().map(|rule| rule.index() + 1).collect())
}

#[test]
fn each_declaration_groups_its_operator_in_its_own_way_and_survives_printing() {
    let printed = write::model(&oracle::model(OPERATORS), Look::default().style());
    for text in [OPERATORS, &printed] {
        assert_eq!(reductions(text, "n+n+n"), Some(vec![5, 5, 2, 5, 2]));
        assert_eq!(reductions(text, "n^n^n"), Some(vec![5, 5, 5, 3, 3]));
        assert_eq!(reductions(text, "n+n^n<n"), Some(vec![5, 5, 5, 3, 2, 5, 1]));
        assert_eq!(reductions(text, "+n^n"), Some(vec![5, 4, 5, 3]));
        assert_eq!(reductions(text, "n<n<n"), None);
    }
}

#[test]
fn the_language_and_its_ambiguity_stay() {
    assert_eq!(crate::Language::parse(OPERATORS).unwrap().accepts("n<n<n"), Ok(true));
    let found = ambiguity(&oracle::grammar(OPERATORS), Reach::Length(5), &Budget::default());
    assert!(matches!(found, Ok(Ambiguity::Ambiguous(_))), "{found:?}");
}

#[test]
fn a_conflict_that_stays_open_is_searched_around_those_that_are_settled() {
    let text = "%right '+'\n%%\ns : 'i' s | 'i' s 'e' s | t ;\nt : t '+' t | 'n' ;";
    assert_eq!(reductions(text, "in+n+nen").map(|rules| rules[..5].to_vec()), Some(vec![5, 5, 5, 4, 4]));
}

/// The figures are those of bison 3.8, less its state for the end marker.
#[test]
fn states_and_conflicts_are_counted_as_bison_counts_them() {
    for (text, states, shift_reduce, reduce_reduce) in [
        ("%precedence '+'\n%%\ne : e '+' e | 'n' ;", 5, 1, 0),
        // The rule has the precedence of its last terminal, which has none.
        ("%left '?'\n%%\ne : e '?' e ':' e | 'n' ;", 7, 1, 0),
        ("%left '+'\n%no-default-prec\n%%\ne : e '+' e | 'n' ;", 5, 1, 0),
        // One cell has a shift and three reductions.
        ("%%\ns : a 'x' | b 'x' | c 'x' | 'x' ;\na : ;\nb : ;\nc : ;", 9, 1, 2),
        // The shift loses, and was the only way into two states.
        ("%left 'x'\n%%\ns : a 'x' | 'x' 'y' ;\na : %prec 'x' ;", 4, 0, 0),
        // A rule that derives nothing makes no states.
        ("%%\ns : 'x' | 'y' loop ;\nloop : loop 'y' ;", 3, 0, 0),
        // The action is a rule that competes with the shift.
        ("%%\ns : 'x' { f(); } 'y' | 'x' 'y' 'z' ;", 7, 1, 0),
    ] {
        let parser = parser(text);
        let (_, Tally { shift_reduce: shifts, reduce_reduce: reductions, .. }) =
            parser.conflicts(&Budget::default()).unwrap();
        assert_eq!((parser.rows().len(), shifts, reductions), (states, shift_reduce, reduce_reduce), "{text}");
    }
}
