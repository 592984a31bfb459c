//! Drives a headless Chromium through chromedriver, which speaks WebDriver over HTTP.

use crate::common::Folder;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

/// WebDriver's codes for keys.
pub const LEFT: &str = "\u{e012}";
pub const RIGHT: &str = "\u{e014}";
pub const ESCAPE: &str = "\u{e00c}";

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run \
    --disable-background-networking --disable-component-update --disable-sync \
    --disable-dev-shm-usage --window-size=1200,900";

pub struct Browser {
    driver: Child,
    port: u16,
    /// The path under which every request is made.
    session: String,
    folder: Folder,
}

impl Browser {
    pub fn start() -> Self {
        let mut driver: Child = Command::new("chromedriver")
            .arg("--port=0")
            .stdout(Stdio::piped())
            .spawn()
            .expect("chromedriver is on the PATH");
        let mut browser = Self {
            port: announced_port(&mut driver),
            driver,
            session: "/session".into(),
            folder: Folder::new(),
        };

        let mut flags: Vec<String> = FLAGS.split(' ').map(String::from).collect();
        let profile = browser.folder.path().join("profile");
        flags.push(format!("--user-data-dir={}", profile.display()));
        // Chromium does not start as root with its sandbox.
        if browser.folder.run("id", &["-u"]).assert_success() == "0\n" {
            flags.push("--no-sandbox".into());
        }
        let wanted = json!({ "alwaysMatch": { "goog:chromeOptions": { "args": flags } } });
        let session: Value = browser.post("", json!({ "capabilities": wanted }));
        browser.session = format!("/session/{}", session["sessionId"].as_str().unwrap());
        browser
    }

    pub fn open(&self, page: &str) {
        let url = format!("file://{}", self.folder.write("a.html", page).display());
        self.post("/url", json!({ "url": url }));
    }

    pub fn eval(&self, expression: &str) -> Value {
        let script = format!("return {expression}");
        self.post("/execute/sync", json!({ "script": script, "args": [] }))
    }

    /// The text of each element that matches and can be seen.
    pub fn seen(&self, selector: &str) -> Vec<String> {
        let visible = "filter(e => e.checkVisibility({visibilityProperty: true}))";
        let texts = format!("{}.{visible}.map(e => e.textContent)", all(selector));
        serde_json::from_value(self.eval(&texts)).unwrap()
    }

    pub fn press(&self, key: &str) {
        let actions =
            json!([{ "type": "keyDown", "value": key }, { "type": "keyUp", "value": key }]);
        self.act("key", actions);
    }

    /// Moves the pointer to the first element that matches and has this text.
    pub fn point_at(&self, selector: &str, text: &str) {
        let element: Value = self.eval(&format!(
            "{}.find(e => e.textContent === '{text}')",
            all(selector)
        ));
        let movement =
            json!({ "type": "pointerMove", "origin": element, "x": 0, "y": 0, "duration": 0 });
        self.act("pointer", json!([movement]));
    }

    pub fn click(&self, selector: &str, text: &str) {
        self.point_at(selector, text);
        let actions = ["pointerDown", "pointerUp"].map(|kind| json!({ "type": kind, "button": 0 }));
        self.act("pointer", json!(actions));
    }

    /// Pretends that the system is set to `light` or to `dark`.
    pub fn prefer_color_scheme(&self, scheme: &str) {
        let features = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        let command = json!({ "cmd": "Emulation.setEmulatedMedia", "params": features });
        self.post("/goog/cdp/execute", command);
    }

    fn act(&self, device: &str, actions: Value) {
        let source = json!({ "type": device, "id": device, "actions": actions });
        self.post("/actions", json!({ "actions": [source] }));
    }

    fn post(&self, path: &str, body: Value) -> Value {
        let value: Value = self.request("POST", path, &body).unwrap();
        assert!(value.get("error").is_none(), "{path}: {value}");
        value
    }

    fn request(&self, method: &str, path: &str, body: &Value) -> std::io::Result<Value> {
        let body: String = body.to_string();
        let request = format!(
            "{method} {}{path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {}\r\n\r\n{body}",
            self.session,
            body.len()
        );
        let mut stream = TcpStream::connect(("127.0.0.1", self.port))?;
        stream.write_all(request.as_bytes())?;

        // The driver keeps the connection open, so only its header says where the answer ends.
        let mut reader = BufReader::new(stream);
        let mut length: u64 = 0;
        for header in reader.by_ref().lines() {
            let header: String = header?.to_lowercase();
            if header.is_empty() {
                break;
            }
            if let Some(number) = header.strip_prefix("content-length:") {
                length = number.trim().parse().unwrap();
            }
        }
        let mut answer: Value = serde_json::from_reader(reader.take(length))?;
        Ok(answer["value"].take())
    }
}

impl Drop for Browser {
    /// Errors are ignored, since a panic here would hide that of a failing test.
    fn drop(&mut self) {
        let _ = self.request("DELETE", "", &json!({}));
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}

/// The free port that a driver says it has taken.
fn announced_port(driver: &mut Child) -> u16 {
    for line in BufReader::new(driver.stdout.as_mut().unwrap()).lines() {
        if let Some((_, port)) = line.unwrap().split_once("successfully on port ") {
            return port.trim_end_matches('.').parse().unwrap();
        }
    }
    panic!("chromedriver ended without taking a port");
}

/// JavaScript for the array of elements that match.
fn all(selector: &str) -> String {
    format!("[...document.querySelectorAll('{selector}')]")
}
