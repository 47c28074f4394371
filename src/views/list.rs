//! The list of all views. What is listed here has a command in the explorer, all formats, and a place in lessons.

use std::sync::LazyLock;

use super::{
    ambiguity,
    base::declaration::{BuildView, Declaration, Profile},
    branches, compare, cyk, diagram, dyck, elimination, exercise, facts, grades, log,
    parser::{automaton, building, descent, table, tracing},
    practice::{cells, game, languages, moves, stages},
    pump, run, run_triples, set_reading, set_values, sets_run, slide,
    state::{Erased, OwnState, ViewState},
    target, test_list, transitions, trees, words,
};
use crate::engine::{
    exercise::ExerciseKind,
    grammar::tree::Order,
    parse::Method,
    transform::kinds::{Construction, PdaKind},
};

/// A declaration with its state type erased.
pub(super) struct ListedView {
    pub(super) profile: Profile,
    pub(super) first_state: ViewState,
    pub(super) build: BuildView<ViewState>,
}

fn listed<S: OwnState>(Declaration { profile, build }: Declaration<S>) -> ListedView {
    ListedView {
        profile,
        first_state: S::default().into(),
        build: Box::new(move |input, state| Ok(Box::new(Erased(build(input, &S::from_any(state))?)))),
    }
}

/// In the order of the explorer's list of commands.
pub(super) static VIEWS: LazyLock<Vec<ListedView>> = LazyLock::new(|| {
    let mut views = vec![
        listed(cyk::declare()),
        listed(trees::declare()),
        listed(trees::declare_derivation(Order::Leftmost)),
        listed(trees::declare_derivation(Order::Rightmost)),
        listed(trees::declare_traced_back()),
        listed(facts::declare()),
        listed(words::declare()),
        listed(test_list::declare()),
        listed(pump::declare()),
        listed(transitions::declare()),
    ];
    views.extend(PdaKind::ALL.map(diagram::declare).map(listed));
    views.extend(Construction::ALL.iter().copied().map(log::declare).map(listed));
    views.push(listed(elimination::declare()));
    views.push(listed(dyck::declare_steps()));
    views.push(listed(dyck::declare()));
    views.extend(PdaKind::ALL.map(run::declare).map(listed));
    views.push(listed(sets_run::declare()));
    views.push(listed(run_triples::declare()));
    views.extend(PdaKind::ALL.map(branches::declare).map(listed));
    views.extend(Method::ALL.map(tracing::declare).map(listed));
    views.extend([
        listed(building::declare_sets()),
        listed(descent::declare()),
        listed(compare::declare()),
        listed(target::declare()),
        listed(ambiguity::declare()),
        listed(set_reading::declare()),
        listed(set_values::declare()),
        listed(grades::declare()),
        listed(cells::declare()),
        listed(stages::declare()),
        listed(moves::declare()),
        listed(languages::declare()),
        listed(game::declare()),
        listed(slide::declare()),
    ]);
    views.extend(ExerciseKind::ALL.map(exercise::declare).map(listed));
    for method in Method::ALL {
        views.push(listed(building::declare(method)));
        views.push(listed(table::declare(method)));
        if method.is_lr() {
            views.push(listed(automaton::declare_diagram(method)));
            views.push(listed(automaton::declare_item_sets(method)));
        }
    }
    views
});
