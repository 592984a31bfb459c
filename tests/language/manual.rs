//! Runs the `console` blocks of the README and of docs/, each page in a folder of its own.
//!
//! After `$ COMMAND` comes what it prints, results and then diagnostics. A line `...` stands for
//! any lines. `$ cat NAME` writes that file, if no command has.

use crate::common::{Folder, project};
use std::path::PathBuf;

fn pages() -> Vec<PathBuf> {
    let mut pages = vec![project("README.md"), project("derivations/README.md")];
    for folder in ["docs", "docs/guides"] {
        for entry in std::fs::read_dir(project(folder)).unwrap() {
            pages.push(entry.unwrap().path());
        }
    }
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages
}

/// Each command of a page, with the lines that the page shows after it.
fn commands(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut commands: Vec<(&str, Vec<&str>)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|line| *line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => commands.push((command, Vec::new())),
                None => commands.last_mut().unwrap().1.push(line),
            }
        }
    }
    commands
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        (["...", rest @ ..], _) => (0..=printed.len()).any(|i| matches(rest, &printed[i..])),
        ([a, shown @ ..], [b, printed @ ..]) => {
            a.trim_end() == b.trim_end() && matches(shown, printed)
        }
        _ => shown
            .iter()
            .chain(printed)
            .all(|line| line.trim().is_empty()),
    }
}

#[test]
#[cfg(unix)]
fn each_command_prints_what_the_manual_shows() {
    let (mut count, mut wrong) = (0, String::new());
    for path in pages() {
        let (folder, page) = (Folder::new(), std::fs::read_to_string(&path).unwrap());
        for (command, shown) in commands(&page) {
            if let Some(name) = command
                .strip_prefix("cat ")
                .filter(|name| !name.contains(' '))
                && !folder.path().join(name).exists()
            {
                folder.write(name, shown.join("\n") + "\n");
            }
            let run = folder.shell(command);
            let printed = run.out + &run.err;
            if !matches(&shown, &printed.lines().collect::<Vec<_>>()) {
                wrong += &format!("{}: $ {command}\n{printed}\n", path.display());
            }
            count += 1;
        }
    }
    assert!(count > 0 && wrong.is_empty(), "{wrong}");
}

#[test]
fn each_link_leads_to_a_file() {
    for path in pages() {
        let page = std::fs::read_to_string(&path).unwrap();
        let prose: String = page.split('`').step_by(2).collect();
        for after in prose.split("](").skip(1) {
            let target = after.split([')', '#']).next().unwrap();
            let exists = target.contains("://") || path.parent().unwrap().join(target).exists();
            assert!(exists, "{} links to {target}", path.display());
        }
    }
}
