//! The questions of the exercises whose answers are sets: of states, or of lookaheads.

use std::collections::BTreeSet;

use super::set_quiz::{SetCandidate, SetQuestion, SetQuiz};
use crate::{
    engine::{
        budget::Outcome,
        parse::{
            Method,
            lookahead::{Ahead, AheadSet},
        },
        regular::Fa,
        symbols::{Id, StateId},
        transform::minimize::{MarkedPairs, next_states},
    },
    notation::write,
    report::{
        line::{Line, Role, counted},
        spell::{self, BRIEF, WHOLE},
        write::text,
    },
    views::{base::input::ViewInput, parser::conflicts::Conflicts, transitions},
};

fn state(fa: &Fa, state: StateId) -> Line {
    spell::name(fa.states.name(state), Role::State)
}

fn transition_table(input: ViewInput<'_>) -> Outcome<Vec<Line>> {
    let mut lines = Vec::new();
    let view = transitions::build(input)?;
    text::lay_out(&view.blocks(input.budget)?, input.look, usize::MAX, input.budget, &mut |line| lines.push(line))?;
    Ok(lines)
}

/// For each set that can be reached and each letter, the next set.
pub(in crate::views) fn subsets(input: ViewInput<'_>) -> Outcome<SetQuiz> {
    let nfa = input.cached.recognizer.nfa(input.budget)?;
    let spelled = |subset: &BTreeSet<StateId>| spell::set(subset.iter().map(|&member| state(nfa, member)), WHOLE);
    let candidates = |subset: &BTreeSet<StateId>| -> Vec<SetCandidate> {
        nfa.states
            .ids()
            .map(|id| SetCandidate { name: state(nfa, id), is_member: subset.contains(&id), why_not: None })
            .collect()
    };
    let closing = nfa
        .transitions
        .iter()
        .any(|transition| transition.read.is_empty())
        .then_some(" Then follow the ε-transitions.");
    let reached = nfa.reachable_subsets();
    let mut questions = vec![SetQuestion {
        label: "start".into(),
        question: "Which set of states does the DFA start in?".into(),
        candidates: candidates(&reached[0]),
        hint: say!("Take the start state.{}", closing),
    }];
    for from in reached.iter().filter(|subset| !subset.is_empty()) {
        for letter in nfa.alphabet.ids() {
            let read = spell::letter(nfa.alphabet.name(letter));
            questions.push(SetQuestion {
                label: say!("δ({}, {})", spelled(from), read),
                question: say!("To which set of states does {} lead from {}?", read, spelled(from)),
                candidates: candidates(&nfa.next_subset(from, letter)),
                hint: say!("In the column of {}, unite the rows of {}.{}", read, spelled(from), closing),
            });
        }
    }
    let finals = Line::list(reached.iter().filter(|subset| !subset.is_disjoint(&nfa.finals)).map(spelled), "and");
    let conclusion = say!("No set is new, so the DFA has {}. Final are {}.", counted(reached.len(), "state"), finals);
    Ok(SetQuiz { given: transition_table(input)?, questions, conclusion })
}

/// For the first state of each class, the whole class. The model has to be a complete DFA.
pub(in crate::views) fn equivalent_states(input: ViewInput<'_>) -> Outcome<SetQuiz> {
    let dfa = input.cached.recognizer.nfa(input.budget)?;
    let pairs = MarkedPairs::new(dfa, &next_states(dfa), input.budget)?;
    let is_first_of_class =
        |&own: &StateId| dfa.states.ids().take(own.index()).all(|other| pairs.find(own, other).is_some());
    let mut questions = Vec::new();
    for own in dfa.states.ids().filter(is_first_of_class) {
        let candidate = |other: StateId| {
            let word = pairs.find(own, other).map(|mark| spell::word(&dfa.alphabet.spell(&pairs.word(mark)), BRIEF));
            let why_not = word.map(|word| {
                say!("{} leads just one of {} and {} to a final state", word, state(dfa, own), state(dfa, other))
            });
            SetCandidate { name: state(dfa, other), is_member: why_not.is_none(), why_not }
        };
        questions.push(SetQuestion {
            label: say!("class of {}", state(dfa, own)),
            question: say!("Which states does no word tell apart from {}? Name {} too.", state(dfa, own), state(dfa, own)),
            candidates: dfa.states.ids().map(candidate).collect(),
            hint: "Part the final states from the others. Then part two states whenever a letter leads them to parted ones.".into(),
        });
    }
    let conclusion = say!("Each class is a state, so the minimal DFA has {}.", counted(questions.len(), "state"));
    Ok(SetQuiz { given: transition_table(input)?, questions, conclusion })
}

pub(in crate::views) fn first_and_follow(input: ViewInput<'_>) -> Outcome<SetQuiz> {
    let conflicts = Conflicts::new(input, Method::Ll1)?;
    let wording = &conflicts.wording;
    let parser = &wording.parser;
    let end = wording.ahead(Ahead::End);
    // In a FIRST set, the place of the end is that of ε.
    let candidates = |set: &AheadSet, last: &Line| -> Vec<SetCandidate> {
        let name = |ahead: Ahead| if ahead == Ahead::End { last.clone() } else { wording.ahead(ahead) };
        let all = parser.grammar.terminals.ids().map(Ahead::Letter).chain([Ahead::End]);
        all.map(|ahead| SetCandidate { name: name(ahead), is_member: set.contains(ahead), why_not: None }).collect()
    };
    let vars = parser.grammar.nonterminals();
    let mut questions = Vec::new();
    for &var in &vars {
        let name = wording.speller().var(var);
        questions.push(SetQuestion {
            label: say!("FIRST({})", name),
            question: say!("What is FIRST({})? Add eps if {} can vanish.", name, name),
            candidates: candidates(parser.sets.first(var), &"ε".into()),
            hint: say!(
                "Take what each right side of {} can start with. Look past a nonterminal that can vanish.",
                name
            ),
        });
    }
    for &var in &vars {
        let name = wording.speller().var(var);
        questions.push(SetQuestion {
            label: say!("FOLLOW({})", name),
            question: say!("What is FOLLOW({})? The end of the input is {}.", name, end),
            candidates: candidates(parser.sets.follow(var), &end),
            hint: say!(
                "Wherever {} stands, take FIRST of the rest. If that can vanish, add FOLLOW of the left side.",
                name
            ),
        });
    }
    let given = write::model(input.cached.model(), input.look.style()).lines().map(Line::verbatim).collect();
    Ok(SetQuiz { given, questions, conclusion: conflicts.ll1_verdict() })
}
