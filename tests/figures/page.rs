//! The HTML page, driven in a browser with real keys and a real pointer.

use crate::browser::{Browser, ESCAPE, LEFT, RIGHT};
use crate::{AWKWARD, PAIR, PROGRAM, derive};

#[test]
fn the_page_refers_to_no_other_file() {
    let page = derive(PAIR, "-f html");
    for sign in ["src=", "href=", "url(", "@import", "://"] {
        assert!(!page.contains(sign), "{sign}");
    }
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn the_page_folds_explains_and_steps() {
    let browser = Browser::start();
    browser.open(&derive(PAIR, "-f html --width 500pt"));
    let steps = || browser.seen("main .rule").len();
    assert_eq!(steps(), 15);

    browser.point_at("main .rule", "Gen");
    assert!(browser.seen("#tip")[0].contains("∉ ftv(Γ)"));
    browser.point_at("main .tyvar", "α");
    assert_eq!(browser.seen(".same"), browser.seen("main .tyvar"));
    assert!(browser.seen("#tip").is_empty());
    browser.point_at("main .judgement .name", "Γ1");
    assert!(browser.seen("#tip")[0].starts_with("Γ1 = f : "));

    browser.click("main .rule", "Gen");
    assert_eq!(steps(), 11);
    browser.click("main .rule", "Let");
    assert_eq!(steps(), 1, "the lifted pieces fold with their step");
    browser.click("nav button", "Show all");
    assert_eq!(steps(), 15);

    for (key, shown) in [(RIGHT, 1), (RIGHT, 2), (RIGHT, 3), (LEFT, 2), (ESCAPE, 15)] {
        browser.press(key);
        assert_eq!(steps(), shown);
    }
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn the_page_is_readable_in_light_and_dark() {
    let browser = Browser::start();
    browser.open(&derive(PROGRAM, "-f html --lang ocaml"));
    let sections = "[...document.querySelectorAll('section')]";
    let too_wide = format!("{sections}.filter(s => s.scrollWidth > s.clientWidth).length");
    assert_eq!(browser.eval(&too_wide), 0);
    browser.open(&derive(AWKWARD, "-f html"));
    assert!(
        browser
            .seen(".string")
            .concat()
            .contains(r"_ % $ # & \\ { } ^ ~ < >")
    );
    let brightness = |selector: &str, property: &str| {
        let colour = format!("getComputedStyle(document.querySelector('{selector}')).{property}");
        browser
            .eval(&format!(
                r"{colour}.match(/\d+/g).reduce((sum, part) => sum + part / 765, 0)"
            ))
            .as_f64()
            .unwrap()
    };
    for (scheme, is_light) in [("light", true), ("dark", false)] {
        browser.prefer_color_scheme(scheme);
        let paper = brightness("body", "backgroundColor");
        assert_eq!(paper > 0.5, is_light);
        for ink in [".judgement", ".rule", ".string"] {
            assert!(
                (brightness(ink, "color") - paper).abs() > 0.5,
                "{ink} in {scheme}"
            );
        }
    }
}
