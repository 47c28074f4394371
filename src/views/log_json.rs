//! The JSON of `keller convert`.

use serde::Serialize;

use crate::{
    engine::budget::{Budget, Limit, Outcome},
    report::{json::JsonList, line::Line, model_json::ModelJson},
};

/// So many bytes of steps count as one entry against [`Limit::Output`].
pub(super) const BYTES_PER_ENTRY: usize = 12;

#[derive(Serialize)]
pub(super) struct LogJson {
    pub(super) result: ModelJson,
    /// The field is left out unless the steps were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) stages: Option<Vec<StageJson>>,
}

#[derive(Serialize)]
pub(super) struct StageJson {
    pub(super) name: &'static str,
    pub(super) steps: JsonList,
    pub(super) result: ModelJson,
}

#[derive(Serialize)]
pub(super) struct StepJson {
    pub(super) text: Line,
    pub(super) changes: Vec<Line>,
}

/// The steps of one stage. `bytes` adds up the size of all stages so far.
pub(super) fn steps(steps: impl Iterator<Item = StepJson>, bytes: &mut usize, budget: &Budget) -> Outcome<JsonList> {
    let mut list = JsonList::new();
    for step in steps {
        let size = list.push(&step);
        *bytes += size;
        budget.allow(Limit::Output, *bytes / BYTES_PER_ENTRY)?;
        budget.pass(size)?;
    }
    Ok(list)
}
