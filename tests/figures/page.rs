//! The HTML page, driven in Chromium through chromedriver with real keys and a real pointer.

use crate::common::Folder;
use crate::{AWKWARD, PAIR, PROGRAM, derive};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

const LEFT: &str = "\u{e012}";
const RIGHT: &str = "\u{e014}";
const ESCAPE: &str = "\u{e00c}";

struct Browser {
    driver: Child,
    port: u16,
    session: String,
    folder: Folder,
}

impl Browser {
    fn start() -> Self {
        let mut command = Command::new("chromedriver");
        let mut driver = command
            .arg("--port=0")
            .stdout(Stdio::piped())
            .spawn()
            .expect("chromedriver is on the PATH");
        let mut lines = BufReader::new(driver.stdout.as_mut().unwrap())
            .lines()
            .map(Result::unwrap);
        let port = lines.find_map(|line| {
            line.split_once("successfully on port ")?
                .1
                .trim_end_matches('.')
                .parse()
                .ok()
        });
        let mut browser = Self {
            driver,
            port: port.unwrap(),
            session: String::new(),
            folder: Folder::new(),
        };
        let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
            --disable-component-update --disable-sync --disable-dev-shm-usage --window-size=1200,900";
        let mut flags: Vec<String> = flags.split(' ').map(String::from).collect();
        flags.push(format!(
            "--user-data-dir={}",
            browser.folder.path().join("profile").display()
        ));
        // Chromium does not start as root with its sandbox.
        flags.extend(
            (browser.folder.run("id", &["-u"]).assert_success() == "0\n")
                .then(|| "--no-sandbox".into()),
        );
        let session = browser.post("", json!({ "capabilities": { "alwaysMatch": { "goog:chromeOptions": { "args": flags } } } }));
        browser.session = format!("/{}", session["sessionId"].as_str().unwrap());
        browser
    }

    fn request(&self, method: &str, path: &str, body: &Value) -> std::io::Result<Value> {
        let (mut stream, body) = (
            TcpStream::connect(("127.0.0.1", self.port))?,
            body.to_string(),
        );
        let head = format!(
            "{method} /session{}{path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {}",
            self.session,
            body.len()
        );
        stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes())?;
        let mut reader = BufReader::new(stream);
        let headers = (&mut reader)
            .lines()
            .map_while(Result::ok)
            .take_while(|line| !line.is_empty());
        let lengths: Vec<u64> = headers
            .filter_map(|line| {
                line.to_lowercase()
                    .strip_prefix("content-length:")?
                    .trim()
                    .parse()
                    .ok()
            })
            .collect();
        Ok(serde_json::from_reader::<_, Value>(reader.take(lengths[0]))?["value"].take())
    }

    fn post(&self, path: &str, body: Value) -> Value {
        let value = self.request("POST", path, &body).unwrap();
        assert!(value.get("error").is_none(), "{path}: {value}");
        value
    }

    fn open(&self, page: &str) {
        self.post(
            "/url",
            json!({ "url": format!("file://{}", self.folder.write("a.html", page).display()) }),
        );
    }

    fn eval(&self, expression: &str) -> Value {
        self.post(
            "/execute/sync",
            json!({ "script": format!("return {expression}"), "args": [] }),
        )
    }

    /// The text of each element that matches and can be seen.
    fn seen(&self, selector: &str) -> Vec<String> {
        let all = format!("[...document.querySelectorAll('{selector}')]");
        serde_json::from_value(self.eval(&format!("{all}.filter(e => e.checkVisibility({{visibilityProperty: true}})).map(e => e.textContent)"))).unwrap()
    }

    fn press(&self, key: &str) {
        let actions =
            json!([{ "type": "keyDown", "value": key }, { "type": "keyUp", "value": key }]);
        self.post(
            "/actions",
            json!({ "actions": [{ "type": "key", "id": "keys", "actions": actions }] }),
        );
    }

    /// Moves the pointer to the first element that matches and has this text, and perhaps clicks.
    fn point(&self, selector: &str, text: &str, click: bool) {
        let element = self.eval(&format!(
            "[...document.querySelectorAll('{selector}')].find(e => e.textContent === '{text}')"
        ));
        let mut actions = vec![
            json!({ "type": "pointerMove", "origin": element, "x": 0, "y": 0, "duration": 0 }),
        ];
        actions.extend(
            ["pointerDown", "pointerUp"]
                .iter()
                .filter(|_| click)
                .map(|kind| json!({ "type": kind, "button": 0 })),
        );
        self.post(
            "/actions",
            json!({ "actions": [{ "type": "pointer", "id": "mouse", "actions": actions }] }),
        );
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.request("DELETE", "", &json!({}));
        let _ = self.driver.kill().and_then(|()| self.driver.wait());
    }
}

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

    browser.point("main .rule", "Gen", false);
    assert!(browser.seen("#tip")[0].contains("∉ ftv(Γ)"));
    browser.point("main .tyvar", "α", false);
    assert_eq!(browser.seen(".same"), browser.seen("main .tyvar"));
    assert!(browser.seen("#tip").is_empty());
    browser.point("main .judgement .name", "Γ1", false);
    assert!(browser.seen("#tip")[0].starts_with("Γ1 = f : "));

    browser.point("main .rule", "Gen", true);
    assert_eq!(steps(), 11);
    browser.point("main .rule", "Let", true);
    assert_eq!(steps(), 1, "the lifted pieces fold with their step");
    browser.point("nav button", "Show all", true);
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
    assert_eq!(browser.eval("[...document.querySelectorAll('section')].filter(s => s.scrollWidth > s.clientWidth).length"), 0);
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
        let features = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        browser.post(
            "/goog/cdp/execute",
            json!({ "cmd": "Emulation.setEmulatedMedia", "params": features }),
        );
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
