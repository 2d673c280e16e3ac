//! A fragment of LaTeX with its figures in it, for archives and journals that follow no folders.

use std::collections::BTreeMap;

/// How `markup.tex.tera` reads a figure, up to the file's name.
const INPUT: &str = r"\input{\bygonefolder ";

/// `fragment` with each file that it reads from `files` in place, and without the lines that find their folder.
pub(super) fn flattened(fragment: &str, files: &BTreeMap<String, String>) -> String {
    let mut pieces = fragment.split(INPUT);
    let mut flat = pieces.next().unwrap_or_default().to_owned();
    let mut reads_more = false;
    for piece in pieces {
        match piece.split_once('}').and_then(|(name, rest)| Some((files.get(name)?, rest))) {
            Some((contents, rest)) => flat.extend(["%\n", contents, rest]),
            None => {
                flat.extend([INPUT, piece]);
                reads_more = true;
            }
        }
    }
    let finds_folder = |line: &str| {
        [r"\providecommand\CurrentFilePath", r"\edef\bygonefolder", r"\ifx\bygonefolder"]
            .iter()
            .any(|start| line.starts_with(start))
    };
    let lines = || flat.split_inclusive('\n').skip_while(|line| line.starts_with('%'));
    reads_more |= lines().any(|line| line.contains(r"\bygonefolder") && !finds_folder(line));
    let heading = "% Made by bygone, with its figures in it. It needs preamble.tex, and no other file.\n";
    std::iter::once(heading).chain(lines().filter(|line| reads_more || !finds_folder(line))).collect()
}
