//! A proof of equality in words that a student can follow.

use serde::Serialize;

use super::{
    description,
    induction::induction,
    line::{Line, Role, counted},
    look::Look,
    printable::Block,
    spell::{self, BRIEF, ORDINALS, Speller},
    write::text,
};
use crate::engine::{
    bounded::blocks::Blocks,
    budget::{Budget, Outcome, optional},
    decide::{
        describe,
        proof::{
            ModelPair, PowerDifference,
            certificate::{EqualityProof, ExponentProof, InductionStyle},
            joint::{JointGrammar, without_sets},
        },
        regularity::{RegularClaim, RegularGround, common_alphabet},
    },
    model::Model,
    symbols::{Id, Name, RuleId, VarId},
};

/// The most states of a DFA that a proof lists, and the most names that it pairs.
const MOST_LISTED: usize = 20;
/// The work for putting a language into a short form.
const WORK_FOR_DESCRIPTION: u64 = 5_000_000;

#[derive(Clone)]
pub(crate) struct ProofText {
    /// The name of the method in JSON.
    method: &'static str,
    /// Completes "The languages are equal: …".
    pub(crate) summary: &'static str,
    pub(crate) blocks: Vec<Block<'static>>,
}

#[derive(Serialize)]
pub(crate) struct ProofJson {
    method: &'static str,
    proof: String,
}

impl ProofText {
    pub(crate) fn new(proof: &EqualityProof, pair: ModelPair<'_>, budget: &Budget) -> Outcome<Self> {
        let text = |method, summary, blocks| Self { method, summary, blocks };
        Ok(match proof {
            EqualityProof::SameRules(classes) => text(
                "same-rules",
                "they have the same rules, up to names and useless rules",
                same_rules(classes, pair, budget)?,
            ),
            EqualityProof::Regular(claims) => text(
                "regular",
                "both are regular, and their DFAs accept the same words",
                regular(claims, pair, budget)?,
            ),
            EqualityProof::Exponents(proof) => {
                text("exponents", "both are bounded, and allow the same exponents", exponents(proof, pair, budget)?)
            }
            EqualityProof::Induction(proof) => {
                let needs_derivatives = proof.directions.iter().any(|own| own.found_by == InductionStyle::Derivatives);
                let method = if needs_derivatives { "derivatives" } else { "substitution" };
                text(
                    method,
                    "each includes the other, by induction on the length of a word",
                    induction(proof, pair, budget)?,
                )
            }
            EqualityProof::SameSet => {
                text("same-set", "they are the same set, up to the names of variables", Vec::new())
            }
            EqualityProof::OfGrammars(proof) => {
                let grammars = without_sets(pair, budget)?.expect("the proof is about these grammars");
                let of_grammars = Self::new(proof, grammars, budget)?;
                Self { blocks: [grammars_of_sets(pair, grammars), of_grammars.blocks].concat(), ..of_grammars }
            }
            EqualityProof::Finite => text("finite", "both are finite, and all their words agree", Vec::new()),
        })
    }

    pub(crate) fn json(&self) -> ProofJson {
        let mut lines = vec![format!("The languages are equal: {}.", self.summary)];
        // Text and code have no limit that could end this.
        let _ = text::lay_out(&self.blocks, Look::default(), usize::MAX, &Budget::default(), &mut |line| {
            lines.push(line.to_string())
        });
        ProofJson { method: self.method, proof: lines.join("\n") }
    }
}

fn grammars_of_sets(pair: ModelPair<'_>, grammars: ModelPair<'_>) -> Vec<Block<'static>> {
    let mut blocks = Vec::new();
    for ((language, translated), ordinal) in pair.into_iter().zip(grammars).zip(ORDINALS) {
        let (Model::Set(set), Model::Grammar(grammar)) = (&language.model, &translated.model) else { continue };
        blocks.push(Block::Text(say!(
            "The {} is {}. The usual construction for such a set gives this grammar:",
            ordinal,
            spell::language_set(set)
        )));
        let speller = Speller::new(grammar);
        let rules_of = |ids: &Vec<RuleId>| {
            let bodies = ids.iter().map(|&id| speller.body(grammar.rule(id)));
            Some(say!(
                "  {} → {}",
                speller.var(grammar.rule(*ids.first()?).head),
                Line::join_some(bodies, " | ", MOST_LISTED)
            ))
        };
        let mut lines: Vec<Line> = grammar.by_head().iter().filter_map(rules_of).take(MOST_LISTED + 1).collect();
        if let Some(last) = lines.get_mut(MOST_LISTED) {
            *last = "  …".into();
        }
        blocks.push(Block::Code(lines));
    }
    blocks
}

fn same_rules(classes: &[VarId], pair: ModelPair<'_>, budget: &Budget) -> Outcome<Vec<Block<'static>>> {
    let joint = JointGrammar::of_useful_rules(pair, budget)?;
    if joint.grammar.rules.is_empty() {
        return Ok(vec![Block::Text("Neither has a useful rule, so both languages are empty.".into())]);
    }
    let mut renamings = Vec::new();
    for var in joint.grammar.vars.ids() {
        let first = classes[var.index()];
        let [name, first_name] = [var, first].map(|var| Line::styled(joint.own_name(var), Role::Var));
        if first != var && (name != first_name || joint.side(var) == joint.side(first)) {
            let side = |var: VarId| ORDINALS[joint.side(var).unwrap_or(0)];
            renamings.push(say!("{} of the {} as {} of the {}", name, side(var), first_name, side(first)));
        }
    }
    let renamings = Line::join_some(renamings, ", ", MOST_LISTED);
    let text = say!("Read {}. Then both have the same rules, so each tree of one is a tree of the other.", renamings);
    Ok(Vec::from_iter((!renamings.is_empty()).then_some(Block::Text(text))))
}

fn regular(claims: &[RegularClaim; 2], pair: ModelPair<'_>, budget: &Budget) -> Outcome<Vec<Block<'static>>> {
    let mut blocks = Vec::new();
    for (claim, ordinal) in claims.iter().zip(ORDINALS) {
        let why = match claim.ground {
            RegularGround::Form => continue,
            RegularGround::LeftLinear => "is left-linear, so it is a finite automaton read backwards",
            RegularGround::NotSelfEmbedding => {
                "is not self-embedding: no nonterminal derives itself with letters on both sides, so it needs no stack"
            }
            RegularGround::Equations => {
                "has a DFA for each nonterminal that accepts just what the rules of that nonterminal make of these DFAs. \
                 By induction on the length of a word, each is the language of its nonterminal"
            }
        };
        blocks.push(Block::Text(say!("The grammar of the {} {}.", ordinal, why)));
    }
    if claims[0].dfa.next.len() > MOST_LISTED {
        blocks.push(Block::Text("No word leads one DFA to a final state and the other to one that is not.".into()));
        return Ok(blocks);
    }
    let alphabet = common_alphabet(&pair);
    let dfa = claims[0].dfa.clone().minimal(budget)?;
    let fa = dfa.to_fa(&alphabet);
    let expressions = optional(describe::expressions(&dfa, &alphabet, &budget.part(WORK_FOR_DESCRIPTION)))?;
    let expression = description::shortest(expressions.unwrap_or_default());
    let language = expression.map(|own| say!(", whose language is {}", description::bare(&own)));
    blocks.push(Block::Text(say!("Both have this minimal DFA of {}{}:", counted(fa.states.len(), "state"), language)));
    let mut rows = Vec::new();
    for (state, leaving) in fa.states.ids().zip(fa.leaving()) {
        let name = |state| Line::styled(fa.states.name(state), Role::State);
        let arrows =
            leaving.iter().map(|own| say!("{} → {}", spell::word(&alphabet.spell(&own.read), BRIEF), name(own.to)));
        let start = if state == fa.start { "→" } else { " " };
        let end = if fa.finals.contains(&state) { "*" } else { " " };
        rows.push(say!("{}{}{}  {}", start, end, name(state), Line::join_some(arrows, ", ", MOST_LISTED)));
    }
    blocks.push(Block::Code(rows));
    Ok(blocks)
}

/// `a`, or `(ab)`: a word as the base of a power.
fn base(word: &[Name]) -> Line {
    if word.len() == 1 { spell::word(word, BRIEF) } else { say!("({})", spell::word(word, BRIEF)) }
}

fn starred(blocks: &Blocks) -> Line {
    Line::join(blocks.words.iter().map(|word| say!("{}*", base(word))), "")
}

/// `a²⁰⁰¹b²⁰⁰¹`.
pub(crate) fn powers(difference: &PowerDifference) -> Line {
    let factors = difference.blocks.words.iter().zip(&difference.exponents).filter(|(_, times)| **times > 0);
    Line::join(factors.map(|(word, &times)| say!("{}{}", base(word), spell::exponent(times as usize))), "")
}

fn exponents(proof: &ExponentProof, pair: ModelPair<'_>, budget: &Budget) -> Outcome<Vec<Block<'static>>> {
    let within = match proof.blocks.words.len() {
        0 => "Neither has a word with a letter.".into(),
        1 => say!("All words of both lie within {}, so a word is known by its length.", starred(&proof.blocks)),
        _ => say!("All words of both lie within {}, so a word is known by its exponents.", starred(&proof.blocks)),
    };
    let mut blocks = vec![Block::Text(within)];
    let budget = budget.part(WORK_FOR_DESCRIPTION);
    for ((language, claim), ordinal) in pair.into_iter().zip(&proof.claims).zip(ORDINALS) {
        if let Model::Set(set) = &language.model {
            blocks.push(Block::Text(say!("The {} is {}.", ordinal, spell::language_set(set))));
            continue;
        }
        let counted = optional(describe::generated_set(&proof.blocks, claim, &budget))?.flatten();
        if let Some(set) = description::shortest(Vec::from_iter(counted)) {
            let text = "Adding up the letters that the grammar of the {} gives, with a variable for each way to pump, yields {}.";
            blocks.push(Block::Text(say!(text, ordinal, description::bare(&set))));
        }
    }
    blocks.push(Block::Text(
        "Such linear conditions can be compared outright, by automata that read the exponents in binary. \
         Both give the same minimal automaton, so they allow the same exponents."
            .into(),
    ));
    Ok(blocks)
}
