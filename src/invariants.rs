//! What holds for any bytes that the loader is given. The property tests and the fuzzer in `tests/fuzz` both check it.

use std::collections::BTreeSet;

use crate::{
    engine::{
        budget::{Budget, Limits},
        model::Model,
    },
    notation::{
        diagnostic::Span,
        loader::{Analysis, Loader},
        write,
    },
    report::{json::Json, look::Look, model_json::ModelJson},
    store::encoding::{self, Decoded},
};

/// A model without the order of its sets. An expression counts by its alphabet and its printed form.
pub(crate) fn essence(model: &Model) -> BTreeSet<String> {
    let json = serde_json::from_str::<serde_json::Value>(&Json::new(&ModelJson::new(model)).into_text(false)).unwrap();
    let parts = json.as_object().unwrap().iter().flat_map(|(key, value)| match value.as_array() {
        Some(members) if key != "stack" => members.iter().map(|member| format!("{key} {member}")).collect(),
        _ => vec![format!("{key} {value}")],
    });
    parts.collect()
}

fn analyse(text: &str, limits: Limits) -> Analysis {
    let budget = Budget::new(limits, Default::default());
    Loader { wants_colours: true, ..Loader::default() }.load(text, &budget).expect("nobody cancels it")
}

/// Panics unless each span lies in the text, each fix changes it, and a model prints as text that reads as the same
/// one. Returns the name of the front end that has read it.
pub fn check(bytes: &[u8]) -> Option<String> {
    let Decoded { text, .. } = encoding::decode(bytes);
    // A guest's limits keep a short text such as `9999999 * "a"` from making a large model.
    let analysis = analyse(&text, Limits::GUEST);
    let is_in_text = |span: &Span| text.get(span.clone()).is_some();
    for diagnostic in analysis.diagnostics() {
        assert!(is_in_text(&diagnostic.span), "{text:?} has {diagnostic:?}");
        if let Some(fix) = &diagnostic.fix {
            assert!(fix.edits.iter().all(|edit| is_in_text(&edit.span)), "{text:?} has {fix:?}");
            assert_ne!(fix.apply(&text), text, "{fix:?}");
        }
    }
    if let Ok(loaded) = &analysis.result {
        assert!(loaded.reading.spans.iter().all(is_in_text), "{text:?} has {:?}", loaded.reading.spans);
        let printed = write::model(&loaded.reading.model, Look::default().style());
        let again = match analyse(&printed, Limits::STANDARD).result {
            Ok(again) => again.reading.model,
            Err(errors) => panic!("{text:?} prints as {printed:?}: {:?}", errors.first()),
        };
        assert_eq!(essence(&again), essence(&loaded.reading.model), "{text:?} prints as {printed:?}");
    }
    analysis.front_end.map(|front_end| format!("{front_end:?}").to_lowercase())
}
