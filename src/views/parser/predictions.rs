//! The lookahead sets by which an LL(1) parser predicts a rule. Each step gives the set of one rule.

use super::wording::{MOST_AHEADS_IN_SENTENCE, Wording};
use crate::{
    engine::symbols::{Id, RuleId},
    report::{
        grid::{Grid, Spot},
        line::{Line, Mark},
    },
    views::base::picture::{Body, Picture},
};

/// The sentence for the step of a rule.
pub(super) fn why(wording: &Wording, id: RuleId) -> Line {
    let parser = &wording.parser;
    let speller = wording.speller();
    let rule = parser.grammar.rule(id);
    let formula = if rule.body.is_empty() {
        say!("FOLLOW({}), as its right side is empty", speller.var(rule.head))
    } else if parser.sets.vanishes(&rule.body) {
        say!("FIRST({}) and, as that can vanish, FOLLOW({})", speller.body(rule), speller.var(rule.head))
    } else {
        say!("FIRST({})", speller.body(rule))
    };
    let set = &parser.predictions[id.index()];
    if set.is_empty() {
        return say!("{} is never chosen: its lookahead set is empty. That set is {}.", wording.rule(id), formula);
    }
    let aheads = wording.aheads(set, MOST_AHEADS_IN_SENTENCE);
    say!("{} is chosen before {}: that is {}.", wording.rule(id), aheads, formula)
}

/// A row for each rule. If there is a `current` rule, its set is marked and the later sets are hidden.
pub(super) fn grid(wording: &Wording, current: Option<RuleId>, most: usize) -> Grid<'_> {
    let parser = &wording.parser;
    Grid::records(&["", "rule", "lookahead set"], parser.grammar.rules.len(), move |row, column| {
        let rule = RuleId::new(row);
        match column {
            0 => say!("{}", row + 1),
            1 => wording.speller().at_most(most).rule_at(rule),
            _ => wording
                .aheads(&parser.predictions[row], most)
                .marked_if(current == Some(rule), Mark::Current)
                .marked_if(current.is_some_and(|current| rule > current), Mark::Hidden),
        }
    })
}

/// The sets up to that of a rule.
pub(super) fn picture(wording: &Wording, rule: RuleId, most: usize) -> Picture<'_> {
    Picture {
        focus: Some(Spot::new(rule.index() + 1, 2)),
        rule: wording.edited_rule(rule),
        ..Picture::new(Body::Grid(grid(wording, Some(rule), most)))
    }
}
