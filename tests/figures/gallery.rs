//! derivations/ holds what the commands in its README give. TYPEPROOF_UPDATE=1 rewrites it.

use crate::common::{Folder, project};
use std::collections::BTreeSet;
use std::path::PathBuf;

fn file(name: &str) -> PathBuf {
    project("derivations").join(name)
}

fn is_updating() -> bool {
    std::env::var_os("TYPEPROOF_UPDATE").is_some()
}

/// A line `typeproof derive INPUT FLAGS -o OUTPUT` of the gallery's README.
struct Command {
    input: String,
    flags: String,
    output: String,
}

impl Command {
    fn parse(line: &str) -> Option<Self> {
        let (arguments, output) = line.strip_prefix("typeproof derive ")?.split_once(" -o ")?;
        let (input, flags) = arguments.split_once(' ').unwrap_or((arguments, ""));
        Some(Self {
            input: input.into(),
            flags: flags.into(),
            output: output.into(),
        })
    }

    /// Runs it with another output, in a folder that holds only its input.
    fn run(&self, output: &str) -> Folder {
        let folder = Folder::new();
        folder.write(&self.input, std::fs::read(file(&self.input)).unwrap());
        let run = folder.shell(&format!(
            "typeproof derive {} {} -o {output}",
            self.input, self.flags
        ));
        // The figures that are no proofs are those with no certificate, once the gallery is whole.
        let has_type: bool = file(&self.input).with_extension("json").exists();
        if !(is_updating() && run.code == 0) {
            assert_eq!(run.code, if has_type { 0 } else { 1 }, "{run:?}");
        }
        folder
    }
}

fn commands() -> Vec<Command> {
    let readme = std::fs::read_to_string(file("README.md")).unwrap();
    readme.lines().filter_map(Command::parse).collect()
}

#[test]
fn the_gallery_is_current() {
    let mut expected = BTreeSet::from(["README.md".to_owned()]);
    for command in commands() {
        let output: &str = &command.output;
        let fresh: String = command.run(output).read(output);
        if is_updating() {
            std::fs::write(file(output), &fresh).unwrap();
        }
        let kept: String = std::fs::read_to_string(file(output)).unwrap();
        assert!(
            kept == fresh,
            "{output} is out of date: see derivations/README.md"
        );
        expected.extend([
            output.replace(".tex", ".png"),
            command.input,
            command.output,
        ]);
    }
    if !is_updating() {
        assert_eq!(
            BTreeSet::from_iter(crate::file_names("derivations")),
            expected
        );
    }
}

/// In pixels, from the header.
fn png_height(png: &[u8]) -> u32 {
    u32::from_be_bytes(png[20..24].try_into().unwrap())
}

/// Another TeX or poppler gives other bytes, so only the heights are compared.
#[test]
#[ignore = "needs TeX and poppler"]
fn the_pictures_in_the_gallery_have_the_size_of_their_figures() {
    for command in commands().iter().filter(|it| it.output.ends_with(".tex")) {
        let folder: Folder = command.run("a.pdf");
        folder
            .shell("pdftoppm -png -r 130 -singlefile a.pdf a")
            .assert_success();
        let fresh: Vec<u8> = std::fs::read(folder.path().join("a.png")).unwrap();
        let picture: PathBuf = file(&command.output).with_extension("png");
        if is_updating() {
            std::fs::write(&picture, &fresh).unwrap();
        }
        let kept: Vec<u8> = std::fs::read(&picture).unwrap();
        assert!(
            png_height(&kept).abs_diff(png_height(&fresh)) < 10,
            "{}",
            picture.display()
        );
    }
}
