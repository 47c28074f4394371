//! Sentences for the stages from a grammar to a grammar.

use crate::{
    engine::{
        grammar::{Rule, ebnf::Operator, sets::SetKind},
        symbols::VarId,
        transform::{
            History, Stage,
            ledger::Step,
            reason::{GrammarReason as Why, Reason, Subject, Uses},
        },
    },
    report::{
        line::{Line, Role, counted},
        spell::{self, Speller},
    },
};

/// How many nonterminals of an order a sentence lists.
const MOST_ORDERED: usize = 12;

fn set_name(kind: SetKind) -> &'static str {
    match kind {
        SetKind::Nullable => "nullable",
        SetKind::Generating => "generating",
        SetKind::Reachable => "reachable",
    }
}

/// The members that have joined a set up to a step.
fn members(stage: &Stage, index: usize, kind: SetKind) -> impl Iterator<Item = VarId> {
    stage.steps[..=index].iter().filter_map(move |step| {
        let Reason::Grammar(Why::Joins { set, var, .. }) = step.reason else { return None };
        (set == kind).then_some(var)
    })
}

/// Why a nonterminal joins a set. Only the start symbol does so without a rule.
fn why_it_joins(set: SetKind, rule: Option<&Rule>, speller: Speller<'_>) -> Line {
    let Some(rule) = rule else { return "it is the start symbol".into() };
    let has_vars = rule.vars().next().is_some();
    let rule = speller.rule(rule);
    match set {
        SetKind::Nullable if has_vars => say!("the whole right side of {} can vanish", rule),
        SetKind::Nullable => say!("it has the rule {}", rule),
        SetKind::Generating if has_vars => say!("each nonterminal on the right of {} derives a word", rule),
        SetKind::Generating => say!("{} gives a word at once", rule),
        SetKind::Reachable => say!("{} leads to it", rule),
    }
}

/// The first rule that a step adds or removes.
fn first_changed<'a>(stage: &'a Stage, step: &Step) -> Option<&'a Rule> {
    let History::Rules(entries) = &stage.history else { return None };
    step.changed.first().map(|&entry| &entries[entry].item)
}

/// Why no word needs the ε-rule of `var` any more.
fn without_empty_rule(uses: &Uses, var: Line, speller: Speller<'_>) -> Line {
    let alone = uses.alone_in.as_ref().map(|rule| {
        if uses.is_covered {
            say!("in {} it stands alone, and {} → ε stays", speller.rule(rule), speller.var(rule.head))
        } else {
            say!("leaving it out of {} would just give another ε-rule", speller.rule(rule))
        }
    });
    match (uses.in_longer, alone) {
        (true, None) => say!("each longer right side with {} has a variant without it", var),
        (true, Some(alone)) => say!("each longer right side with {} has a variant without it; {}", var, alone),
        (false, Some(alone)) => say!("{} never stands beside another symbol; {}", var, alone),
        (false, None) => say!("no other nonterminal leads to {}, so no word needs it", var),
    }
}

pub(super) fn sentence(reason: &Why, stage: &Stage, index: usize, speller: Speller<'_>) -> Line {
    let step = &stage.steps[index];
    let subject = if let Subject::Rule(rule) = &step.subject { Some(rule) } else { None };
    // The subject and its parts, as a sentence cites them.
    let rule = subject.map(|rule| speller.rule(rule));
    let head = subject.map(|rule| speller.var(rule.head));
    let body = subject.map(|rule| speller.body(rule));
    let first = subject.and_then(Rule::first_var).map(|var| speller.var(var));
    let name = |var: &VarId| speller.var(*var);
    match reason {
        Why::ExpandConstruct { placeholder, operator, var } => {
            let (what, derives) = match operator {
                Operator::Choice => ("a choice", "each of its alternatives"),
                Operator::Optional => ("optional", "its content or ε"),
                Operator::Star => ("repeated any number of times", "its content and then itself again, or ε"),
                Operator::Plus => ("repeated once or more", "its content, with or without itself again"),
            };
            say!("{} is {}, so the new {} takes its place and derives {}.", name(placeholder), what, name(var), derives)
        }
        Why::NewStart { old, new } => {
            say!("The new start symbol {} derives {}, and is on no right side.", name(new), name(old))
        }
        Why::NewStartForEmptyWord { old, new } => {
            say!(
                "{} can vanish but is on a right side, so a new start symbol {} keeps ε in the language.",
                name(old),
                name(new)
            )
        }
        Why::Joins { set, var, round } => {
            let why = why_it_joins(*set, subject, speller);
            say!("Round {}: {} is {}, because {}.", round, name(var), set_name(*set), why)
        }
        Why::SetComplete { set, rounds } => {
            say!(
                "Round {} adds nothing, so the {} set is {}.",
                rounds + 1,
                set_name(*set),
                speller.vars(members(stage, index, *set))
            )
        }
        Why::Omit(var) => {
            let variant = first_changed(stage, step).map(|rule| speller.body(rule));
            say!("{} can vanish, so {} also yields {}.", name(var), rule, variant)
        }
        Why::DropEmptyRule(uses) => {
            say!("{} goes: {}.", rule, without_empty_rule(uses, head.unwrap_or_default(), speller))
        }
        Why::DropEmptyWord => say!("{} goes: in this course the result generates L without ε.", rule),
        Why::EmptyRuleInTurn { variants: 0 } => {
            say!("{} goes, and leaving {} out of a right side gives no new rule.", rule, head)
        }
        Why::EmptyRuleInTurn { variants } => say!(
            "{} goes, and each right side with {} may now leave it out, in every combination: {}.",
            rule,
            head,
            counted(*variants, "new rule")
        ),
        Why::UnitRuleInTurn { gained: 0, .. } if head == body => say!("{} goes: it derives nothing new.", rule),
        Why::UnitRuleInTurn { gained: 0, .. } => {
            say!("{} goes: {} has no right side that is new to {}.", rule, body, head)
        }
        Why::UnitRuleInTurn { skips, .. } => {
            let exception = skips.then(|| say!(", except for {} itself and unit rules that have gone before", head));
            say!("{} goes, and {} gets the right sides of {}{}.", rule, head, body, exception)
        }
        Why::TopologicalOrder(vars) => {
            let numbered = vars.iter().zip(1_usize..).map(|(var, number)| say!("{} ({})", name(var), number));
            say!(
                "In the numbering {}, each unit rule leads to a higher number. They go from the highest down.",
                Line::join_some(numbered, ", ", MOST_ORDERED)
            )
        }
        Why::Inherit(var) => {
            say!("{} reaches {} by unit rules, so it takes over {}.", name(var), head, rule)
        }
        Why::DropUnitRule { .. } if head == body => say!("{} goes: it derives nothing new.", rule),
        Why::DropUnitRule { has_given: false } => {
            say!("{} goes: {} has no rules to pass on to {}, unit rules aside.", rule, body, head)
        }
        Why::DropUnitRule { has_given: true } => {
            say!("{} goes: {} now has all that {} could give it.", rule, head, body)
        }
        Why::MergeCycle(vars) if vars.len() == 1 => {
            say!("{} → {} goes: it derives nothing new.", name(&vars[0]), name(&vars[0]))
        }
        Why::MergeCycle(vars) => {
            say!(
                "{} derive each other by unit rules, so they merge into {}.",
                Line::list(vars.iter().map(name), "and"),
                vars.first().map(name)
            )
        }
        Why::RenameMerged(renamed) => say!("After the merge, {} reads {}.", rule, speller.rule(renamed)),
        Why::ReplaceUnitRule => {
            say!("{} gives way to the right sides of {}, which has no unit rules left.", rule, body)
        }
        Why::Useless(SetKind::Reachable, var) => {
            say!("{} goes: no rule that is left leads from the start symbol to {}.", rule, name(var))
        }
        Why::Useless(SetKind::Generating | SetKind::Nullable, var) => {
            say!("{} goes: {} derives no word.", rule, name(var))
        }
        // Shortening by one symbol removes one rule and adds two, so a larger step has shortened the rule all the way.
        Why::Shorten { tail, reused: false } if step.changed.len() > 3 => {
            say!(
                "{} is too long, so the new {} stands for all but its first symbol, and so on to its end.",
                rule,
                name(tail)
            )
        }
        Why::Shorten { tail, reused: false } => {
            say!("{} is too long, so the new {} stands for all but its first symbol.", rule, name(tail))
        }
        Why::Shorten { tail, reused: true } => {
            say!("{} is too long, and {} stands for all but its first symbol already.", rule, name(tail))
        }
        Why::TerminalVar { letter, var, spares_first } => {
            let place = if *spares_first { "comes after the first symbol" } else { "is not alone" };
            say!("{} {} in {}, so the new {} stands for it.", speller.term(*letter), place, rule, name(var))
        }
        Why::ReplaceTerminals { spares_first } => {
            say!(
                "In {}, each terminal{} gives way to the nonterminal that stands for it.",
                rule,
                spares_first.then_some(" after the first symbol")
            )
        }
        Why::Order(vars) if vars.len() == 1 => {
            say!("{} is the only nonterminal, so no rule may start with it.", name(&vars[0]))
        }
        Why::Order(vars) => {
            say!(
                "In the order {}, a rule of one of these may start with one of them only if that comes later.",
                Line::join_some(vars.iter().map(name), " < ", MOST_ORDERED)
            )
        }
        Why::SubstituteEarlier => {
            say!("{} starts with {}, which comes earlier, so its right sides take its place.", rule, first)
        }
        Why::SubstituteFinished => {
            say!("All rules of {} start with a terminal, so they take its place in {}.", first, rule)
        }
        Why::BaseCase(tail) => {
            say!("{} ends the left recursion of {}, so the new {} may follow it.", rule, head, name(tail))
        }
        Why::TurnRecursion(tail) => {
            say!("{} repeats on the left; {} repeats the same part on the right.", rule, name(tail))
        }
        Why::EndRecursion(tail) => say!("{} needs a way to stop repeating, so it derives ε.", name(tail)),
        Why::NoBaseCase => say!("{} goes: no rule ends this recursion, so it derives no word.", rule),
        Why::Factor { head, prefix, count, tail } => {
            let prefix = speller.symbols(prefix.iter().copied());
            say!(
                "{} alternatives of {} start with {}, so the new {} chooses what follows.",
                count,
                name(head),
                prefix,
                name(tail)
            )
        }
        Why::RegularSet { set, var, letter } => {
            let letter = speller.term(*letter);
            say!(
                "{} generates R({},{}): what follows {} when {} derives it at the far left.",
                name(set),
                name(var),
                letter,
                letter,
                name(var)
            )
        }
        Why::LeftCorner { rest, var, corner } => {
            say!(
                "{} generates what is left of {} once {} at its far left is done.",
                name(rest),
                name(var),
                name(corner)
            )
        }
        Why::ExpandByRegularSets => {
            say!("In {}, {} gives way to each of its first letters and the regular set after it.", rule, first)
        }
        Why::DropOldRules { start, has_letters: false } => {
            say!("{} derives no letter at its far left, so the old rules give no word but ε, and go.", name(start))
        }
        Why::DropOldRules { start, has_letters: true } => {
            say!(
                "{} now starts with a letter and its regular set. No new rule leads to an old one, so those go.",
                name(start)
            )
        }
        Why::RenameApart { old, new } => {
            say!("Both models use {}, so that of the second becomes {}.", spell::name(old, Role::Var), name(new))
        }
        Why::CopySecond(var) => say!("The second grammar brings the rules of {}.", name(var)),
        Why::Union { left, right } => say!("The new start symbol chooses between {} and {}.", name(left), name(right)),
        Why::Concat { left, right } => {
            say!("The new start symbol derives a word of {}, and then one of {}.", name(left), name(right))
        }
        Why::Star(old) => say!("The new start symbol derives any number of words of {}, also none.", name(old)),
        Why::Reverse => say!("{} is written backwards, and so is each word that it helps to derive.", rule),
    }
}
