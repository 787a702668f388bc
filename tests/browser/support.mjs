import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const programs = [];
process.on("exit", () => programs.forEach((program) => program.kill()));

export function launch() {
  return chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-quic"] });
}

/** With FORM=file, the tests open the page that is one file. Else they open the served one. */
export const isFile = process.env.FORM === "file";

/** The address of a copy of the file, alone in a folder. */
export function copyOfFile() {
  const folder = mkdtempSync(join(tmpdir(), "fringehop-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  copyFileSync(process.env.FRINGEHOP_PAGE, join(folder, "fringehop.html"));
  return pathToFileURL(join(folder, "fringehop.html")).href;
}

export async function serve(flags) {
  const program = spawn(process.env.FRINGEHOP, ["preview", "--live", "--no-open", ...flags], { stdio: ["ignore", "pipe", "ignore"] });
  programs.push(program);
  const [address] = await once(createInterface(program.stdout), "line");
  return { program, address };
}

/** The file takes no flags, so it finds their design where a reload would have left it. */
function startFrom(page, flags) {
  const design = { defaults: {}, patterns: [{}], pack: false };
  for (const [, key, value = "true"] of flags.join(" ").matchAll(/--(\S+)(?: (?!--)(\S+))?/g)) {
    (["size", "projector"].includes(key) ? design.defaults : design.patterns[0])[key] = value;
  }
  // Chromium may lose a file's storage if a script touches it before the document has loaded.
  const answerWhileEmpty = (stored) => {
    const { getItem } = Storage.prototype;
    Storage.prototype.getItem = function (key) {
      return getItem.call(this, key) ?? stored;
    };
  };
  return page.addInitScript(answerWhileEmpty, JSON.stringify({ design }));
}

let file;

/** Opens the page with the design of some flags, once the first picture is there. */
export async function open(browser, flags = [], options = {}) {
  const { program, address } = isFile ? { address: (file ??= copyOfFile()) } : await serve(flags);
  const page = await browser.newPage({ viewport: { width: 1440, height: 860 }, offline: isFile, ...options });
  page.setDefaultTimeout(60_000);
  if (isFile) await startFrom(page, flags);
  const requests = [];
  const errors = [];
  page.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => errors.push(error));
  page.on("console", (message) => message.text().includes("Content Security Policy") && errors.push(message.text()));
  await page.goto(address);
  await page.waitForFunction(() => document.getElementById("pattern").naturalWidth > 0);
  const close = () => page.close().then(() => program?.kill());
  return { page, program, address, requests, errors, close };
}

/** Gives a function that defines a test on a page of its own, which may ask for nothing but its own files. */
export function pageTests() {
  const browser = launch();
  after(async () => (await browser).close());
  return (name, flags, check, options) =>
    test(name, async () => {
      const opened = await open(await browser, flags, options);
      try {
        await check(opened.page, opened.program);
        assert.deepEqual(opened.errors, []);
        assert.deepEqual(opened.requests.filter((url) => !/^(data|blob):/.test(url) && !url.startsWith(opened.address)), []);
      } finally {
        await opened.close();
      }
    });
}

export const shows = (page, id, text) => page.locator(`#${id}`).filter({ hasText: text }).waitFor();
export const give = (page, name, content) => page.setInputFiles("#file", { name, mimeType: "text/plain", buffer: Buffer.from(content) });

/** Whether the middle of an element is in the window, with nothing on top of it. */
export function isInView(page, id) {
  return page.$eval(`#${id}`, (element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
  });
}

/** Waits until the page shows the program's answer to its present state. */
export function settled(page) {
  return page.waitForFunction(() => document.body.ariaBusy === "false" && document.getElementById("pattern").complete);
}

/** The red levels of a PNG, row by row. */
export function redLevels(page, png) {
  return page.evaluate(async (base64) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]));
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
    canvas.drawImage(image, 0, 0);
    return [...canvas.getImageData(0, 0, image.width, image.height).data.filter((_, index) => index % 4 === 0)];
  }, png.toString("base64"));
}

/** Runs a command of the page in a new folder, and gives what `read` takes from there. */
export function inFolder(files, command, read) {
  const folder = mkdtempSync(join(tmpdir(), "fringehop-"));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    execSync(command.replaceAll(/(^|&& )fringehop/g, `$1"${process.env.FRINGEHOP}" -q`), { cwd: folder, stdio: "pipe" });
    return read?.((name) => readFileSync(join(folder, name)));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The bytes that a click on one of the page's links saves. */
export async function linked(page, id) {
  // Chromium drops any download after the tenth within a second.
  await page.waitForTimeout(120);
  const [download] = await Promise.all([page.waitForEvent("download"), page.locator(`#${id}[href]`).dispatchEvent("click")]);
  return readFileSync(await download.path());
}

/** Fails unless the ZIP holds exactly what the page's command writes from a set file. */
export async function checkZip(page, setFile) {
  const files = { "set.toml": setFile ?? (await page.textContent("#set-file")), "page.zip": await linked(page, "zip") };
  inFolder(files, `${await page.textContent("#series-command")} && python3 -m zipfile -e page.zip zip && diff -r frames zip`);
}
