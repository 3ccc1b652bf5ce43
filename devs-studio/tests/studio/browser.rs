//! Headless Chromium, driven through its DevTools protocol with a real mouse and keyboard.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;
use tungstenite::WebSocket;

/// Longer than anything takes on a slow machine. It only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

/// One browser at a time is all that a small machine can run.
static TURN: Mutex<()> = Mutex::new(());

pub struct Browser {
    process: Child,
    socket: WebSocket<TcpStream>,
    session: Option<String>,
    calls: u64,
    _profile: TempDir,
    _turn: MutexGuard<'static, ()>,
}

fn chromium() -> Option<PathBuf> {
    let on_path = || {
        let directories: Vec<_> = std::env::split_paths(&std::env::var_os("PATH")?).collect();
        let names = ["chromium", "chromium-browser", "google-chrome"];
        names
            .iter()
            .flat_map(|name| directories.iter().map(move |directory| directory.join(name)))
            .find(|path| path.is_file())
    };
    std::env::var_os("CHROMIUM").map(Into::into).or_else(on_path)
}

impl Browser {
    /// `None`, with a notice, if the machine has no Chromium and need not have one.
    pub fn start() -> Option<Self> {
        let Some(program) = chromium() else {
            assert!(std::env::var("DEVS_REQUIRE_TOOLS").as_deref() != Ok("1"), "Chromium is not installed");
            // The harness hides what `eprintln!` writes.
            let notice = b"notice: a browser test is skipped; install Chromium, or name it in CHROMIUM\n";
            std::io::stderr().write_all(notice).unwrap();
            return None;
        };
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let profile = tempfile::tempdir().unwrap();
        let mut command = Command::new(program);
        command.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]);
        command.args(["--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage"]);
        command.args(["--remote-debugging-port=0", "--window-size=1400,2000"]);
        command.arg(format!("--user-data-dir={}", profile.path().display()));
        // Chromium's sandbox refuses to run as root.
        #[cfg(unix)]
        command.args(
            (std::os::unix::fs::MetadataExt::uid(&profile.path().metadata().unwrap()) == 0).then_some("--no-sandbox"),
        );
        let mut process = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();

        let mut log = BufReader::new(process.stderr.take().unwrap()).lines().map_while(Result::ok);
        let url = log
            .find_map(|line| Some(line.strip_prefix("DevTools listening on ")?.to_owned()))
            .expect("Chromium starts");
        std::thread::spawn(move || log.count());
        let stream = TcpStream::connect(url.split('/').nth(2).unwrap()).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.set_nodelay(true).unwrap();
        let socket = tungstenite::client(url, stream).unwrap().0;

        let mut browser = Self { process, socket, session: None, calls: 0, _profile: profile, _turn: turn };
        let target = browser.call("Target.createTarget", &json!({ "url": "about:blank" }));
        let session =
            browser.call("Target.attachToTarget", &json!({ "targetId": target["targetId"], "flatten": true }));
        browser.session = session["sessionId"].as_str().map(Into::into);
        for domain in ["Runtime", "Log", "Page"] {
            browser.call(&format!("{domain}.enable"), &json!({}));
        }
        Some(browser)
    }

    /// The next message. An uncaught exception, or an attempt to load anything, fails the test.
    fn receive(&mut self) -> Value {
        let message: Value = serde_json::from_str(self.socket.read().unwrap().to_text().unwrap()).unwrap();
        let failed = message["method"] == "Runtime.exceptionThrown" || message["params"]["entry"]["level"] == "error";
        assert!(!failed && message["error"].is_null(), "{message:#}");
        message
    }

    fn send(&mut self, method: &str, params: &Value) {
        self.calls += 1;
        let mut request = json!({ "id": self.calls, "method": method, "params": params });
        if let Some(session) = &self.session {
            request["sessionId"] = session.as_str().into();
        }
        self.socket.send(request.to_string().into()).unwrap();
    }

    fn call(&mut self, method: &str, params: &Value) -> Value {
        self.send(method, params);
        loop {
            let mut message = self.receive();
            if message["id"] == self.calls {
                return message["result"].take();
            }
        }
    }

    pub fn open(&mut self, page: &Path) {
        self.send("Page.navigate", &json!({ "url": format!("file://{}", page.display()) }));
        while self.receive()["params"]["frame"]["url"].as_str().is_none_or(|url| !url.starts_with("file:")) {}
        self.wait_for("document.body?.dataset.ready");
    }

    pub fn eval(&mut self, script: &str) -> Value {
        let mut reply = self
            .call("Runtime.evaluate", &json!({ "expression": script, "returnByValue": true, "awaitPromise": true }));
        assert!(reply["exceptionDetails"].is_null(), "{script}: {reply:#}");
        reply["result"]["value"].take()
    }

    pub fn wait_for(&mut self, condition: &str) {
        self.eval(&format!(
            "new Promise(done => {{ const poll = () => ({condition}) ? done() : setTimeout(poll, 10); poll() }})"
        ));
    }

    /// `expression` of each element `e` that `selector` finds.
    pub fn each(&mut self, selector: &str, expression: &str) -> Value {
        self.eval(&format!("[...document.querySelectorAll({selector:?})].map(e => {expression})"))
    }

    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        serde_json::from_value(self.each(selector, "e.textContent")).unwrap()
    }

    /// Scrolls to an element, and gives its left, top, width and height.
    pub fn frame(&mut self, selector: &str) -> [f64; 4] {
        let script =
            "(e.scrollIntoView({block: 'center'}), (r => [r.x, r.y, r.width, r.height])(e.getBoundingClientRect()))";
        serde_json::from_value(self.each(selector, script)[0].take())
            .unwrap_or_else(|_| panic!("there is no {selector}"))
    }

    /// Presses the mouse at one point of the window, and releases it at another.
    pub fn drag(&mut self, from: (f64, f64), to: (f64, f64)) {
        for (kind, (x, y)) in [("mousePressed", from), ("mouseMoved", to), ("mouseReleased", to)] {
            let event = json!({ "type": kind, "x": x, "y": y, "button": "left", "buttons": 1, "clickCount": 1 });
            self.call("Input.dispatchMouseEvent", &event);
        }
    }

    pub fn click_at(&mut self, selector: &str, x: f64, y: f64) {
        let [left, top, ..] = self.frame(selector);
        self.drag((left + x, top + y), (left + x, top + y));
    }

    pub fn click(&mut self, selector: &str) {
        let [.., width, height] = self.frame(selector);
        self.click_at(selector, width / 2.0, height / 2.0);
    }

    pub fn press(&mut self, key: &str) {
        for kind in ["keyDown", "keyUp"] {
            self.call("Input.dispatchKeyEvent", &json!({ "type": kind, "key": key }));
        }
    }

    /// Gives a field or a menu a value, as the end of an edit does.
    pub fn set(&mut self, selector: &str, value: &str) {
        let edit = "['input', 'change'].map(type => e.dispatchEvent(new Event(type, {bubbles: true})))";
        assert_ne!(self.each(selector, &format!("(e.value = {value:?}, {edit})")), json!([]), "there is no {selector}");
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Closing lets Chromium end its own children, which a kill would leave behind.
        let close = json!({ "id": 0, "method": "Browser.close" }).to_string();
        if self.socket.send(close.into()).is_err() {
            let _ = self.process.kill();
        }
        let _ = self.process.wait();
    }
}
