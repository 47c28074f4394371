//! A proof by induction, as numbered claims with their cases.

use super::{
    line::{Line, Role},
    printable::Block,
    spell::{ORDINALS, Speller},
};
use crate::engine::{
    budget::{Budget, Outcome},
    decide::proof::{
        ModelPair,
        certificate::{InductionProof, LemmaId, Rewrite, RewriteGround, SententialForm, spliced},
        joint::JointGrammar,
    },
    grammar::Symbol,
    symbols::{Id, OrderedSet, VarId},
};

/// How many symbols of a form are shown.
const LONGEST_FORM: usize = 60;

struct InductionWriter<'a> {
    proof: &'a InductionProof,
    joint: &'a JointGrammar,
    /// The lemmas that have been cited, in the order of their numbers.
    cited: OrderedSet<LemmaId>,
    /// The choices that have been mentioned.
    choices: OrderedSet<VarId>,
}

pub(super) fn induction(proof: &InductionProof, pair: ModelPair<'_>, budget: &Budget) -> Outcome<Vec<Block<'static>>> {
    let mut joint = JointGrammar::of_proper(pair, budget)?;
    for forms in &proof.choices {
        joint.add_choice(forms);
    }
    // The search has made choices that the proof does not use. A first draft shows which are left to be numbered.
    let mut draft = InductionWriter::new(proof, &joint);
    draft.blocks(false);
    let used = draft.choices;
    joint.renumber_choices(&used);
    Ok(InductionWriter::new(proof, &joint).blocks(pair[0].proper(budget)?.has_empty_word))
}

impl<'a> InductionWriter<'a> {
    fn new(proof: &'a InductionProof, joint: &'a JointGrammar) -> Self {
        Self { proof, joint, cited: OrderedSet::default(), choices: OrderedSet::default() }
    }

    fn blocks(&mut self, has_empty_word: bool) -> Vec<Block<'static>> {
        let Self { proof, joint, .. } = *self;
        let mut claims = Vec::new();
        let mut conclusions = Vec::new();
        for side in 0..2 {
            let done = self.cited.len();
            conclusions.push(self.chain(vec![Symbol::Var(joint.starts[side])], &proof.directions[side].chain));
            let mut next = done;
            while let Some(&id) = self.cited.get_index(next) {
                next += 1;
                claims.extend(self.claim(next, id));
            }
        }

        let empty_word = if has_empty_word { "Both have ε" } else { "Neither has ε" };
        let mut blocks =
            vec![Block::Text(say!("{}. All other words come from these rules, of which none gives ε:", empty_word))];
        let mut rules = Vec::new();
        for (side, ordinal) in ORDINALS.into_iter().enumerate() {
            rules.push(Line::faint(&format!("the {ordinal}")));
            rules.extend(
                joint.grammar.vars.ids().filter(|&var| joint.side(var) == Some(side)).filter_map(|var| self.rules(var)),
            );
        }
        if !self.choices.is_empty() {
            rules.push(Line::faint("abbreviations"));
        }
        let mut next = 0;
        while let Some(&choice) = self.choices.get_index(next) {
            next += 1;
            rules.extend(self.rules(choice));
        }
        blocks.push(Block::Code(rules));
        blocks.push(Block::Text(
        "α ⊆ β says that β derives each word that α derives, and α ⇐ β that rules lead from β to α. A case may cite any \
         claim for a part of its word, even its own, as that part is shorter. No claims cite each other in a circle for \
         the whole word."
            .into(),
    ));
        blocks.extend(claims);
        blocks.push(Block::Text(say!("So {} and {}.", conclusions[0], conclusions[1])));
        blocks
    }

    fn form(&mut self, form: &[Symbol]) -> Line {
        self.choices
            .extend(form.iter().filter_map(|symbol| symbol.var()).filter(|&var| self.joint.side(var).is_none()));
        Speller::new(&self.joint.grammar).at_most(LONGEST_FORM).symbols(form.iter().copied())
    }

    fn bodies(&self, var: VarId) -> Vec<SententialForm> {
        self.joint.grammar.rules.iter().filter(|rule| rule.head == var).map(|rule| rule.body.to_vec()).collect()
    }

    /// `None` for a nonterminal that has lost all its rules.
    fn rules(&mut self, var: VarId) -> Option<Line> {
        let bodies: Vec<Line> = self.bodies(var).iter().map(|body| self.form(body)).collect();
        let head = self.form(&[Symbol::Var(var)]);
        (!bodies.is_empty()).then(|| say!("  {} → {}", head, Line::join(bodies, Line::styled(" | ", Role::Syntax))))
    }

    fn claim(&mut self, number: usize, id: LemmaId) -> [Block<'static>; 2] {
        let lemma = &self.proof.lemmas[id.index()];
        let unfolded = lemma.form[lemma.unfolded];
        let has_twin = lemma.form.iter().filter(|&&symbol| symbol == unfolded).count() > 1;
        let place = has_twin.then(|| say!(" in place {}", lemma.unfolded + 1));
        let label = format!("({number})");
        let heading = say!(
            "{} {} ⊆ {}, by the rules of {}{}:",
            label,
            self.form(&lemma.form),
            self.form(&lemma.within),
            self.form(&[unfolded]),
            place
        );
        let bodies = unfolded.var().map(|var| self.bodies(var)).unwrap_or_default();
        let case = |(body, chain): (&SententialForm, &Vec<Rewrite>)| {
            say!("  {}", self.chain(spliced(&lemma.form, lemma.unfolded, 1, body), chain))
        };
        [Block::Heading(heading), Block::Code(bodies.iter().zip(&lemma.cases).map(case).collect())]
    }

    /// `aSb ⊆ aTb by (1) ⇐ T`. Rules in a row become one step, and so do claims about single nonterminals.
    fn chain(&mut self, mut form: SententialForm, chain: &[Rewrite]) -> Line {
        let mut line = self.form(&form);
        if chain.is_empty() {
            line.add(Line::faint(" is that form itself"));
        }
        let proof = self.proof;
        let is_rule = |rewrite: &Rewrite| matches!(rewrite.by, RewriteGround::Rule(_));
        let is_substitution = |rewrite: &Rewrite| match rewrite.by {
            RewriteGround::Lemma(id) => proof.lemmas[id.index()].form.len() == 1,
            RewriteGround::Rule(_) => false,
        };
        for run in chain
            .chunk_by(|one, other| is_rule(one) && is_rule(other) || is_substitution(one) && is_substitution(other))
        {
            let mut numbers = OrderedSet::default();
            for Rewrite { at, by } in run {
                form = match by {
                    RewriteGround::Rule(rule) => spliced(&form, *at, rule.body.len(), &[Symbol::Var(rule.head)]),
                    RewriteGround::Lemma(id) => {
                        numbers.insert(self.cited.insert_full(*id).0 + 1);
                        let lemma = &self.proof.lemmas[id.index()];
                        spliced(&form, *at, lemma.form.len(), &lemma.within)
                    }
                };
            }
            let cited: Vec<String> = numbers.iter().map(|number| format!("({number})")).collect();
            if cited.is_empty() {
                line.add(say!("  ⇐  {}", self.form(&form)));
            } else {
                line.add(say!("  ⊆  {} {}", self.form(&form), Line::faint(&format!("by {}", cited.join(", ")))));
            }
        }
        line
    }
}
