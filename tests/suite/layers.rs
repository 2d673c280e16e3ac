//! The source keeps to the layers of `docs/architecture.md`.

use std::collections::{BTreeMap, BTreeSet};

use regex::Regex;

use crate::support::{files_under, project, project_text};

type Route = Vec<String>;

/// Each module's path, with its code less comments and unit tests.
fn modules() -> Vec<(Route, String)> {
    let sources = files_under(&project("src")).into_iter().filter(|path| path.extension().is_some_and(|it| it == "rs"));
    let module = |path: std::path::PathBuf| {
        let text = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        let lines = text.split("#[cfg(test)]\nmod tests").next().unwrap().lines();
        let code: Vec<_> = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
        let path = path.strip_prefix(project("src")).unwrap().with_extension("");
        (
            path.iter().map(|part| part.to_str().unwrap().to_owned()).filter(|part| part != "mod").collect(),
            code.join("\n"),
        )
    };
    let is_in_layer = |(route, _): &(Route, _)| !["lib", "main", "build"].contains(&route[0].as_str());
    sources.map(module).filter(is_in_layer).collect()
}

/// The paths of the tree at the start of `tokens`, such as `a::{b, c::d}`.
fn branches(tokens: &mut &[&str], mut stem: Route) -> Vec<Route> {
    while tokens[0] != "{" {
        stem.push(tokens[0].into());
        let goes_on = tokens[1] == "::";
        *tokens = &tokens[1 + usize::from(goes_on)..];
        if !goes_on {
            return vec![stem];
        }
    }
    let mut routes = Vec::new();
    while tokens[0] != "}" && tokens[1] != "}" {
        *tokens = &tokens[1..];
        routes.extend(branches(tokens, stem.clone()));
        *tokens = &tokens[tokens.iter().position(|token| [",", "}"].contains(token)).unwrap()..];
    }
    *tokens = &tokens[if tokens[0] == "}" { 1 } else { 2 }..];
    routes
}

/// All that `code` names in the crate, from the root. A module names its `children` without a prefix.
fn mentions(module: &Route, code: &str, children: &[&String]) -> Vec<Route> {
    let tokens: Vec<_> = Regex::new(r"\w+|::|\S").unwrap().find_iter(code).map(|token| token.as_str()).collect();
    let is_root =
        |token: &str| ["crate", "super", "self"].contains(&token) || children.iter().any(|name| *name == token);
    let starts = |at: &usize| is_root(tokens[*at]) && tokens[at + 1] == "::" && !["::", "in"].contains(&tokens[at - 1]);
    let resolved = |route: Route| {
        route.into_iter().fold(module.clone(), |mut at, part| {
            match part.as_str() {
                "crate" => at.clear(),
                "super" => at.truncate(at.len() - 1),
                "self" => {}
                _ => at.push(part),
            }
            at
        })
    };
    (1..tokens.len() - 1).filter(starts).flat_map(|at| branches(&mut &tokens[at..], Vec::new())).map(resolved).collect()
}

fn uses() -> BTreeMap<Route, Vec<Route>> {
    let modules = modules();
    let of = |(module, code): &(Route, String)| {
        let children: Vec<_> = modules.iter().filter_map(|other| other.0.strip_prefix(&module[..])?.first()).collect();
        (module.clone(), mentions(module, code, &children))
    };
    modules.iter().map(of).collect()
}

fn is_public(used: &Route) -> bool {
    used[0].starts_with(char::is_uppercase)
}

#[test]
fn a_layer_uses_only_those_above_it() {
    let page = project_text("docs/architecture.md");
    let table = page.lines().skip_while(|line| !line.starts_with("|:")).take_while(|line| !line.is_empty());
    let layers: Vec<_> = table.filter_map(|line| line.split('`').nth(1)).collect();
    let rank =
        |name: &str| layers.iter().position(|layer| *layer == name).unwrap_or_else(|| panic!("{name} has no row"));
    let uses = uses();
    assert!(uses.values().flatten().count() > 1000);
    for (module, used) in uses.iter().flat_map(|(module, all)| all.iter().map(move |used| (module, used))) {
        let may = match module[0].as_str() {
            own if own == used[0] => true,
            "cli" => is_public(used),
            "workbench" => is_public(used) || used[..2] == ["api", "live"],
            own => !is_public(used) && rank(&used[0]) < rank(own),
        };
        assert!(may, "{} uses {}", module.join("::"), used.join("::"));
    }
}

#[test]
fn no_two_modules_of_a_folder_use_each_other() {
    let (uses, mut pairs) = (uses(), BTreeSet::new());
    for (module, all) in &uses {
        for used in all {
            let shared = module.iter().zip(used).take_while(|(ours, theirs)| ours == theirs).count();
            let (folder, Some(from), Some(name)) = (&module[..shared], module.get(shared), used.get(shared)) else {
                continue;
            };
            // The folder may only hand the name on.
            let handed =
                |route: &&Route| route.starts_with(folder) && route.len() == shared + 2 && route[shared + 1] == *name;
            let source = uses.get(folder).and_then(|all| all.iter().find(handed));
            pairs.insert((folder, from, source.map_or(name, |route| &route[shared])));
        }
    }
    assert!(pairs.len() > 300);
    let mutual: Vec<_> = pairs.iter().filter(|&&(folder, a, b)| a < b && pairs.contains(&(folder, b, a))).collect();
    assert!(mutual.is_empty(), "{mutual:?}");
}

#[test]
fn only_the_command_knows_flags_signals_and_the_terminal() {
    let own = Regex::new(r#"["` ]--[a-z][a-z0-9-]+|signal_hook|\be?println!|process::exit"#).unwrap();
    // The released templates quote the commands that check a certificate.
    let modules =
        modules().into_iter().filter(|(module, _)| module[0] != "cli" && *module != ["report", "facts", "strategy"]);
    let found: Vec<_> = modules
        .flat_map(|(module, code)| {
            own.find_iter(&code).map(|it| format!("{module:?}: {}", it.as_str())).collect::<Vec<_>>()
        })
        .collect();
    assert_eq!(found, [""; 0]);
}
