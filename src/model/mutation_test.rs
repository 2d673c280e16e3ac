//! Damaged files must end in a model or an error, never in a panic or a hang.

use std::path::Path;

use crate::model::{Model, ReadOptions, Source};

const SNIPPETS: [&str; 16] = [
    "\"",
    "<",
    ">",
    "</",
    "{",
    "}",
    "[",
    "\\",
    "\t",
    "\n",
    "%",
    "#",
    "&#x",
    "é",
    "99999999999999999999",
    "<Consecutive> 1 4000000000 </Consecutive>",
];

fn mutate(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let at = random.usize(0..=bytes.len());
    let end = (at + random.usize(0..30)).min(bytes.len());
    match random.u8(0..5) {
        0 => drop(bytes.drain(at..end)),
        1 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
        2 => drop(bytes.splice(at..at, SNIPPETS[random.usize(0..SNIPPETS.len())].bytes())),
        3 => drop(bytes.splice(at..end.min(at + 1), [random.u8(..)])),
        _ => bytes.truncate(bytes.len() - random.usize(0..=bytes.len()) / 8),
    }
}

#[test]
fn no_mutation_of_any_format_panics() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/formats");
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let original = std::fs::read(&path).unwrap();
        let (mut read, mut refused) = (0, 0);
        for seed in 0..4000 {
            let (mut random, mut bytes) = (fastrand::Rng::with_seed(seed), original.clone());
            (0..random.usize(1..4)).for_each(|_| mutate(&mut bytes, &mut random));
            let model = Source::decode("mutant".into(), &bytes, &mut Vec::new())
                .and_then(|source| Model::from_source(&source, &path, &ReadOptions::default(), None, Vec::new()));
            match model {
                Ok(model) => {
                    assert_eq!(
                        Model::from_json(&model.to_json()).unwrap().to_json(),
                        model.to_json(),
                        "{path:?}, seed {seed}"
                    );
                    read += 1;
                }
                Err(error) => {
                    assert!(error.to_string().starts_with("mutant:"), "{path:?}, seed {seed}: {error}");
                    refused += 1;
                }
            }
        }
        assert!(read > 0 && refused > 0, "{path:?}: {read} read, {refused} refused");
    }
}
