//! The state of each kind of view, as format version 1 stores it.

use crate::{
    engine::{
        decide::game::GameLanguage,
        symbols::{Id, MoveId},
    },
    store::{
        lesson::{self, Lesson},
        scene::Scene,
    },
    views::{
        base::declaration::Dependency,
        branches::BranchesState,
        exercise::ExerciseState,
        parser::tracing::TraceState,
        practice::{Help, game::GameState, languages::WriteGrammarState, moves::FindRunState, quiz::QuizState},
        run::RunState,
        state::ViewState,
        topic::Topic,
        trees::TreeState,
    },
};

fn opened(view: &str, route: &str) -> Scene {
    let text = format!("version = 1\n[[scene]]\nmodel = 'S -> a'\nview = '{view}'\nroute = {{ {route} }}");
    Lesson::parse(&text, None).unwrap().scenes.remove(0)
}

#[test]
fn a_route_means_to_each_view_what_it_meant_in_the_first_release() {
    let moves = vec![MoveId::new(4), MoveId::new(5)];
    let answer = Some(String::from("a^5"));
    let help = Help::Hint;
    let game = GameState { language: GameLanguage::Primes, word: answer.clone(), times: Some(4), help };
    let cases: [(&str, ViewState); 11] = [
        ("cyk", ().into()),
        ("tree", TreeState { rank: 2 }.into()),
        ("rightmost", TreeState { rank: 2 }.into()),
        ("run", RunState { opening: moves.clone() }.into()),
        ("branches-gnf", BranchesState { toggled: vec![4, 5] }.into()),
        ("lalr1", TraceState { choices: vec![4, 5] }.into()),
        ("descent", TraceState { choices: vec![4, 5] }.into()),
        ("practice-cyk", QuizState { question: 2, answer, help }.into()),
        ("practice-run", FindRunState { moves, help }.into()),
        ("practice-grammar", WriteGrammarState { task: 2, help }.into()),
        ("game", game.into()),
    ];
    for (view, state) in cases {
        let scene = opened(view, "variant = 2, path = [4, 5], answer = 'a^5', help = 1");
        assert_eq!(scene.views[0].place.state, state, "{view}");
    }
    // That release stored only the seed of an exercise.
    let unanswered = ExerciseState { seed: 2, ..ExerciseState::default() };
    assert_eq!(opened("exercise-cnf", "variant = 2, path = [], help = 0").views[0].place.state, unanswered.into());
}

#[test]
fn the_state_of_every_view_is_stored_whole() {
    let folder = tempfile::tempdir().unwrap();
    let is_plain = |topic: &Topic| !topic.depends_on(Dependency::Files) && !topic.depends_on(Dependency::SecondModel);
    for topic in Topic::all().filter(is_plain) {
        let routes = ["variant = 1", "variant = 3, path = [1], answer = 'x', help = 2"];
        let scenes = routes.map(|route| opened(topic.id(), route));
        let first = topic.first_place().state;
        let heeds_route = scenes.iter().any(|scene| scene.views[0].place.state != first);
        assert!(heeds_route || first == ViewState::Stateless(()), "{topic:?} ignores its route");
        let path = folder.path().join(topic.id());
        for scene in &scenes {
            lesson::append(&path, scene).unwrap();
        }
        assert_eq!(Lesson::find(path.to_str().unwrap()).unwrap().scenes, scenes);
    }
}
