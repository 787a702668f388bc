//! The server of `preview --live`, without a browser. tests/browser drives its page.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use base64::prelude::{BASE64_STANDARD, Engine};
use fringehop::Recipe;
use serde_json::{Value as Json, json};

use crate::support::Sandbox;

struct Live {
    program: Child,
    host: String,
    token: String,
}

impl Live {
    fn start(sandbox: &Sandbox, flags: &str) -> Self {
        let mut command = sandbox.command(&format!("preview --live --no-open {flags}"));
        let mut program = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address =
            BufReader::new(program.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (port, token) =
            address.strip_prefix("http://127.0.0.1:").unwrap().split_once('/').unwrap();
        Self { program, host: format!("127.0.0.1:{port}"), token: token.to_owned() }
    }

    /// The status and the body.
    fn send(&self, line: &str, headers: &str) -> (u16, Vec<u8>) {
        let (mut stream, mut answer) = (TcpStream::connect(&self.host).unwrap(), Vec::new());
        stream
            .write_all(
                format!("{line} HTTP/1.1\r\nConnection: close\r\n{headers}\r\n\r\n").as_bytes(),
            )
            .unwrap();
        // A server that stops reading may reset the connection after its answer.
        let _ = stream.read_to_end(&mut answer);
        let Some(end) = answer.windows(4).position(|bytes| bytes == b"\r\n\r\n") else {
            return (0, answer);
        };
        (String::from_utf8_lossy(&answer[9..12]).parse().unwrap(), answer.split_off(end + 4))
    }

    fn get(&self, name: &str) -> (u16, Vec<u8>) {
        self.send(&format!("GET /{}{name}", self.token), &format!("Host: {}", self.host))
    }

    fn json(&self, name: &str) -> Json {
        serde_json::from_slice(&self.get(name).1).unwrap()
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        let _ = self.program.kill().and_then(|()| self.program.wait());
    }
}

#[test]
fn only_the_token_and_the_own_host_are_let_in() {
    let sandbox = Sandbox::new();
    let [live, other] = [(); 2].map(|()| Live::start(&sandbox, ""));
    let (own, page) = (format!("Host: {}", live.host), format!("GET /{}", live.token));
    assert_eq!(live.get("").0, 200);
    for line in ["GET /".to_owned(), "GET /form".to_owned(), format!("GET /{}", other.token)] {
        assert_eq!(live.send(&line, &own).0, 403);
    }
    assert_eq!(live.send(&page, "Host: example.test").0, 403);
    assert_eq!(live.send(&page.replace("GET", "PUT"), &own).0, 405);
    assert_eq!(live.send(&page, &format!("{own}\r\nContent-Length: 2\r\n\r\nab")).0, 413);
    assert_ne!(live.get(&format!("summary?sequence={}", "01".repeat(5000))).0, 200);
    assert_eq!(live.get("../Cargo.toml").0, 404);
    let port = live.host.split_once(':').unwrap().1;
    sandbox.exits(1, &format!("preview --live --no-open --port {port}"), &["choose another port"]);
}

#[test]
fn a_request_reaches_no_file_and_no_long_work() {
    let sandbox = Sandbox::new();
    sandbox.ok("render --fringes 12");
    let live = Live::start(&sandbox, "");
    for (query, cause) in [
        ("from=pattern.png", "unknown option"),
        ("sequence-file=pattern.png", "unknown option"),
        ("size=16384x16384", "too large"),
        ("order=10&fringes=9", "too long"),
        ("kind=phase&steps=100000&frame=0", "too many"),
    ] {
        assert!(
            live.json(&format!("download?{query}"))["error"].as_str().unwrap().contains(cause),
            "{query}"
        );
    }
    assert_eq!(sandbox.names("."), ["pattern.png"]);
}

#[test]
fn the_form_has_every_option_and_the_download_is_what_is_shown() {
    let sandbox = Sandbox::new();
    sandbox.ok("render --fringes 48 --gap 2");
    let live = Live::start(&sandbox, "--from pattern.png --order 3");
    let form = live.json("form");
    let options = form["options"].as_array().unwrap();
    assert_eq!(options.len(), Recipe::option_names().count());
    let set = options
        .iter()
        .filter(|option| option["value"] != "")
        .map(|option| format!("{}={}", option["name"], option["value"]));
    assert_eq!(set.collect::<Vec<_>>().join(" ").replace('"', ""), "order=3 fringes=48 gap=2");

    for query in [
        "codes=4",
        "sequence=0120&codes=7",
        "sequence=rgb&palette=rgb7",
        "sequence=0120",
        "palette=rgb7&codes=7",
        "kind=phase&projector=xga&bit-depth=16",
    ] {
        let summary = live.json(&format!("summary?{query}"));
        let command = summary["command"].as_str().unwrap().replace("fringehop ", "");
        sandbox.ok(&command);
        assert!(
            live.get(&format!("download?{query}")).1 == sandbox.read("pattern.png"),
            "{command}"
        );
        let picture = summary["picture"].as_str().unwrap().strip_prefix("data:image/png;base64,");
        let png = BASE64_STANDARD.decode(picture.unwrap()).unwrap();
        assert!(png == live.get(&format!("pattern.png?{query}")).1, "{command}");
        sandbox.write("shown.png", png);
        assert!(sandbox.image("shown.png") == sandbox.image("pattern.png"), "{command}");
        let [red, green, blue] = sandbox.image("pattern.png")[(700, 5)].0;
        assert_eq!(
            live.json(&format!("pixel/700,5?{query}"))["color"],
            format!("#{red:02x}{green:02x}{blue:02x}")
        );
    }
}

#[test]
fn the_limit_on_work_covers_a_whole_set() {
    let sandbox = Sandbox::new();
    sandbox.write("curve.csv", "0,0\n255,1");
    let live = Live::start(&sandbox, "");
    for (query, cause) in [
        ("p&offset=1..99999&seed=1..99999", "frames or more"),
        (&"p&kind=gray&".repeat(6), "frames or more"),
        ("p&method=optimized&seed=1..17", "17 searches"),
        ("order=8&fringes=9&p&p&seed=1", "too long"),
        ("p&p&size=16384x16384", "too large"),
    ] {
        let problem = live.json(&format!("set/frames.zip?{query}"));
        assert!(problem["error"].as_str().unwrap().contains(cause), "{query}: {problem}");
        assert_eq!(problem["batch"]["command"][0], "fringehop batch set.toml");
    }
    for (query, cause) in [
        ("projector=8k&p&kind=gray", "too many and too large"),
        ("p&from=curve.csv", "reads none"),
        ("sequence-file=curve.csv&p", "reads none"),
        ("p&response=curve.csv", "reads none"),
        ("p&name=a%22%0Afrom=%22curve.csv", "not safe in a file name"),
        ("", "no pattern"),
    ] {
        let problem = live.json(&format!("set/frames.zip?{query}"));
        assert!(problem["error"].as_str().unwrap().contains(cause), "{query}: {problem}");
    }
}

#[test]
fn the_addresses_of_one_recipe_give_its_series() {
    let live = Live::start(&Sandbox::new(), "");
    let query = "kind=gray&size=64x48";
    let strip = image::load_from_memory(&live.get(&format!("strip.png?{query}")).1).unwrap();
    assert_eq!((strip.width(), strip.height()), (96, 26 * 54));
    assert!(live.get(&format!("patterns.zip?{query}")).1.starts_with(b"PK"));
    assert!(live.get("photo.png?fringes=40").1.starts_with(b"\x89PNG"));
}

#[test]
fn the_addresses_of_a_set_give_what_batch_and_render_write() {
    let sandbox = Sandbox::new();
    let live = Live::start(&sandbox, "");
    let query = "size=64x48&p&fringes=8&p&kind=phase&period=8%7C16&format=bmp";
    let view = live.json(&format!("set/1/5/view/640x480/pixels?{query}"));
    assert_eq!((&view["counts"], &view["file"]), (&json!([1, 8]), &json!(6)));
    assert_eq!(view["files"][6]["label"], "period 16, shift1of4");

    let set_file = live.get(&format!("set/set.toml?{query}")).1;
    assert_eq!(view["batch"]["setFile"].as_str().unwrap().as_bytes(), set_file);
    sandbox.write("set.toml", set_file);
    sandbox.ok("batch set.toml -o frames");
    let written = format!("frames/{}", view["files"][6]["name"].as_str().unwrap());
    assert!(live.get(&format!("set/1/5/file?{query}")).1 == sandbox.read(&written));
    let [level, ..] = sandbox.image(&written)[(3, 0)].0;
    let pixel = live.json(&format!("set/1/5/pixel/3/0?{query}"));
    assert_eq!(pixel["color"], format!("#{level:02x}{level:02x}{level:02x}"));

    let zip = live.get(&format!("set/frames.zip?{query}")).1;
    let holds = |name: &String| zip.windows(name.len()).any(|bytes| bytes == name.as_bytes());
    assert!(sandbox.names("frames").iter().all(holds));
    let strip = image::load_from_memory(&live.get(&format!("set/thumbnails/32x24?{query}")).1);
    assert_eq!(strip.unwrap().height(), 9 * 24);
    let photo = live.json("set/0/0/photo/400?p&fringes=60");
    assert!(photo["verdict"].as_str().unwrap().starts_with('9'), "{photo}");
}

#[test]
fn a_refusal_says_where_it_lies_and_sends_only_valid_sets_to_batch() {
    let live = Live::start(&Sandbox::new(), "");
    let problem = live.json("set/frames.zip?bit-depth=1&p&kind=gray&p&kind=phase");
    assert_eq!((&problem["key"], &problem["forPattern"]), (&json!("bit-depth"), &json!(1)));
    assert!(problem["error"].as_str().unwrap().starts_with("“bit-depth” 1 "), "{problem}");

    let problem = live.json("set/frames.zip?p&order=9");
    assert!(problem["error"].as_str().unwrap().contains("do not fit"), "{problem}");
    assert!(problem["batch"].is_null());
}
