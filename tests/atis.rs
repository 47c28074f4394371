//! The ATIS grammar of nltk_data, with the numbers of trees that are published for its test sentences.

mod common;

use std::{env, fs, path::PathBuf};

use common::Home;

#[test]
#[ignore = "needs KELLER_ATIS, the folder with atis.cfg and atis_sentences.txt"]
fn each_sentence_has_its_published_number_of_trees() {
    let home = Home::new();
    let folder = fs::canonicalize(PathBuf::from(env::var_os("KELLER_ATIS").unwrap())).unwrap();
    let sentences = String::from_utf8_lossy(&fs::read(folder.join("atis_sentences.txt")).unwrap()).into_owned();
    let cases: Vec<(&str, &str)> =
        sentences.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(" : ")).collect();
    assert_eq!(cases.len(), 98);
    for (count, sentence) in cases {
        assert_eq!(
            home.json(&["tree", folder.join("atis.cfg").to_str().unwrap(), sentence])["count"],
            count,
            "{sentence}"
        );
    }
}
