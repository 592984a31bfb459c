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
fn a_certificate_with_a_control_character_in_a_name_is_not_drawn() {
    let folder = Folder::new();
    let certificate: String = derive("λname. name", "-f json");
    folder.write("a.json", certificate.replace("\"name\"", r#""a\u001b[2J""#));
    let run = folder.typeproof(&["derive", "a.json"]);
    assert_eq!(run.assert_fails(1, "rejected at name 0").out, "");
}

#[test]
fn no_character_of_a_string_can_move_the_cursor_or_turn_the_text() {
    for format in crate::FORMATS {
        let figure: String = derive("\"a\u{1b}[2J\u{202e}\"", &format!("-f {format}"));
        assert!(figure.contains("2J"), "{format}");
        assert!(!figure.contains(['\u{1b}', '\u{202e}']), "{format}");
    }
}
