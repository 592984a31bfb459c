//! A program's names and strings stay text.

use crate::common::Folder;
use crate::{AWKWARD, derive};

#[test]
fn latex_spells_out_its_special_characters() {
    let latex = derive(r#"λa_b. "\\end{x}$%é""#, "-f latex");
    assert!(latex.contains(r"\tpvar{a\tpunderscore b}"));
    let string = r"\symbol{34}\symbol{92}\symbol{92}end\symbol{123}x\symbol{125}\symbol{36}\%\'{e}\symbol{34}";
    assert!(latex.contains(string), "{latex}");
}

#[test]
fn latex_has_a_fallback_for_each_character_of_another_script() {
    let latex = derive(AWKWARD, "-f latex");
    let bare = latex
        .split(r"\tpchar{")
        .flat_map(|part| part.chars().skip(1));
    assert_eq!(bare.filter(|c| !c.is_ascii()).collect::<String>(), "");
    assert!(latex.contains(r"\tpchar{名}{\tpcode{540D}}"));
}

#[test]
fn typst_keeps_a_string_inside_a_string() {
    assert!(derive(r##""$#x\"""##, "-f typst").contains(r##"tpstring("\"$#x\\\"\"")"##));
}

#[test]
fn html_keeps_a_string_out_of_the_markup() {
    let page = derive(r#""</script><b>&amp;""#, "-f html");
    assert!(page.contains("&quot;&lt;/script&gt;&lt;b&gt;&amp;amp;&quot;"));
    assert_eq!(page.matches("</script>").count(), 1);
}

#[test]
fn a_template_tag_in_a_string_is_not_run() {
    assert!(derive(r#""<< 1 + 1 >>""#, "").contains("<< 1 + 1 >>"));
}

#[test]
fn no_control_character_of_a_certificate_reaches_a_figure() {
    let folder = Folder::new();
    folder.write(
        "a.json",
        derive("λname. name", "-f json").replace("\"name\"", r#""a\u001b[2J\u202e""#),
    );
    for format in crate::FORMATS {
        let run = folder.typeproof(&["derive", "a.json", "-f", format]);
        assert!(
            !run.out.contains(['\u{1b}', '\u{202e}']) && (run.code != 0 || run.out.contains("2J")),
            "{run:?}"
        );
    }
}
