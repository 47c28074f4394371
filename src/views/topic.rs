//! The handle by which panes, commands and lessons name a view, whether it has been built or not.

use std::fmt;

use super::{
    base::{
        declaration::{Dependency, Profile, Slot},
        input::ViewInput,
        place::Place,
    },
    compare, cyk, diagram,
    list::{ListedView, VIEWS},
    run, set_reading, set_values, sets_run, slide,
    state::{AnyView, ViewState},
    target, test_list, transitions, words,
};
use crate::engine::{budget::Outcome, model::ModelKind, transform::kinds::Construction};

/// One entry of the list of views.
#[derive(Clone, Copy)]
pub(crate) struct Topic(&'static ListedView);

impl PartialEq for Topic {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Topic {}

impl fmt::Debug for Topic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.id())
    }
}

impl Topic {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        VIEWS.iter().map(Self)
    }

    pub(crate) fn named(id: &str) -> Option<Self> {
        Self::all().find(|topic| topic.id() == id)
    }

    /// For an id that comes from a declaration rather than from the user.
    pub(crate) fn declared(id: &str) -> Self {
        Self::named(id).expect("a view that another one names is in the list")
    }

    /// What a pane shows of a kind of model until something else is asked for.
    pub(crate) fn fitting(kind: ModelKind, slot: Slot) -> Self {
        let [steps, table, stepper] = match kind {
            ModelKind::Grammar => [Construction::Cnf.id(), cyk::ID, run::ID],
            ModelKind::Pda => [diagram::ID, words::ID, run::ID],
            ModelKind::Fa => [diagram::ID, transitions::ID, sets_run::ID],
            ModelKind::Set => [set_reading::ID, words::ID, set_values::ID],
            ModelKind::Regex => [Construction::Nfa.id(), transitions::ID, sets_run::ID],
        };
        Self::declared(match slot {
            Slot::Log => steps,
            Slot::Table => table,
            Slot::Stepper => stepper,
        })
    }

    /// What a pane shows before there is a model. Format version 1 gives a scene these too, whatever its model.
    pub(crate) fn first_in(slot: Slot) -> Self {
        Self::fitting(ModelKind::Grammar, slot)
    }

    pub(crate) fn construction(construction: Construction) -> Self {
        Self::declared(construction.id())
    }

    pub(crate) fn tests() -> Self {
        Self::declared(test_list::ID)
    }

    pub(crate) fn target() -> Self {
        Self::declared(target::ID)
    }

    pub(crate) fn slide() -> Self {
        Self::declared(slide::ID)
    }

    pub(crate) fn comparison() -> Self {
        Self::declared(compare::ID)
    }

    pub(crate) fn profile(self) -> &'static Profile {
        &self.0.profile
    }

    pub(crate) fn id(self) -> &'static str {
        &self.profile().id
    }

    pub(crate) fn slot(self) -> Slot {
        self.profile().slot
    }

    pub(crate) fn depends_on(self, dependency: Dependency) -> bool {
        self.profile().dependencies.contains(&dependency)
    }

    pub(crate) fn companions(self) -> impl Iterator<Item = Self> {
        self.profile().companions.iter().map(|id| Self::declared(id))
    }

    pub(crate) fn next_kind(self) -> Option<Self> {
        self.profile().next_kind.as_deref().map(Self::declared)
    }

    pub(crate) fn first_place(self) -> Place<ViewState> {
        Place { step: self.profile().first_step, choice: None, state: self.0.first_state.clone() }
    }

    pub(crate) fn build(self, input: ViewInput<'_>, state: &ViewState) -> Outcome<Box<AnyView>> {
        self.profile().takes.check(input.cached.model())?;
        (self.0.build)(input, state)
    }
}
