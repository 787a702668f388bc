// The page in one file, in the engines of Firefox and of Safari. With SHOTS, it saves a picture of each there.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import puppeteer from "puppeteer-core";
import { copyOfFile, inFolder } from "./support.mjs";

/** Runs in the page. It designs a set, simulates it, and gives what the two downloads save. */
async function use() {
  const byId = (id) => document.getElementById(id);
  const until = async (holds) => {
    while (!holds()) await new Promise((resolve) => setTimeout(resolve, 20));
  };
  const settled = () => until(() => document.body.ariaBusy === "false");
  const set = (name, value, event) => Object.assign(document.querySelector(`[name=${name}]`), { value }).dispatchEvent(new Event(event, { bubbles: true }));
  const saved = [];
  const address = URL.createObjectURL;
  URL.createObjectURL = (blob) => (saved.push(blob), address(blob));
  // A dialog that asks where to save would stop the test.
  HTMLAnchorElement.prototype.click = () => {};
  const take = async (id) => {
    const count = saved.length;
    byId(id).dispatchEvent(new Event("click", { cancelable: true }));
    await until(() => saved.length > count);
    return [...new Uint8Array(await saved[count].arrayBuffer())];
  };

  await settled();
  const dropped = new DataTransfer();
  dropped.items.add(new File(["projector = 'xga'\n[[pattern]]\n[[pattern]]\nkind = 'phase'"], "set.toml"));
  Object.assign(byId("file"), { files: dropped.files }).dispatchEvent(new Event("change"));
  await until(() => byId("summary").textContent.includes("1024x768"));
  set("fringes", "64", "input");
  await settled();
  const [png, zip] = [await take("download"), await take("zip")];
  byId("simulate").click();
  await until(() => byId("verdict").textContent.includes("%"));
  document.querySelector("main").scrollTo(0, 0);
  const [command, setFile, verdict] = ["command", "set-file", "verdict"].map((id) => byId(id).textContent);
  return { png, zip, command, setFile, verdict };
}

function check(engine, { png, zip, command, setFile, verdict }, screenshot) {
  if (process.env.SHOTS) writeFileSync(`${process.env.SHOTS}/${engine}.png`, Buffer.from(screenshot, "base64"));
  assert.equal(command, "fringehop render --fringes 64 --projector xga");
  assert.ok(inFolder({}, command, (read) => read("pattern.png")).equals(Buffer.from(png)));
  inFolder({ "set.toml": setFile, "page.zip": Buffer.from(zip) }, "fringehop batch set.toml -o frames && python3 -m zipfile -e page.zip zip && diff -r frames zip");
  assert.ok(parseFloat(verdict) > 90, verdict);
}

function found(...names) {
  const path = execFileSync("sh", ["-c", `${names.map((name) => `command -v ${name}`).join(" || ")} || true`]).toString().trim();
  assert.ok(path || !process.env.FRINGEHOP_NEEDS_ENGINES, `${names[0]} is missing`);
  return path;
}

const firefox = found("firefox-esr", "firefox");
test("the file works in Firefox", { skip: !firefox, timeout: 180_000 }, async () => {
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: firefox, defaultViewport: { width: 1440, height: 860 } });
  try {
    const page = await browser.newPage();
    await page.goto(copyOfFile());
    check("firefox", await page.evaluate(use), await page.screenshot({ encoding: "base64" }));
  } finally {
    await browser.close();
  }
});

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

const webKit = found("WebKitWebDriver");
test("the file works in WebKit", { skip: !webKit, timeout: 180_000 }, async () => {
  const port = await freePort();
  const driver = spawn("xvfb-run", ["-a", "-s", "-screen 0 1440x960x24", webKit, `--port=${port}`], { stdio: "ignore", detached: true });
  const call = async (path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, body && { method: "POST", body: JSON.stringify(body) });
    const { value } = await response.json();
    assert.ok(response.ok, JSON.stringify(value));
    return value;
  };
  try {
    for (let tries = 0; tries < 300 && !(await call("status").catch(() => false)); tries++) await sleep(100);
    const { sessionId } = await call("session", { capabilities: { alwaysMatch: { timeouts: { script: 150_000 } } } });
    const session = `session/${sessionId}`;
    await call(`${session}/window/rect`, { width: 1440, height: 900 });
    await call(`${session}/url`, { url: copyOfFile() });
    const result = await call(`${session}/execute/async`, { script: `(${use})().then(arguments[0])`, args: [] });
    check("webkit", result, await call(`${session}/screenshot`));
  } finally {
    process.kill(-driver.pid);
  }
});
