import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

export function launch() {
  return chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-quic"] });
}

/** Starts the program, and opens its page once the first picture is there. */
export async function open(browser, flags = [], viewport = { width: 1440, height: 860 }) {
  const program = spawn(process.env.FRINGEHOP, ["preview", "--live", "--no-open", ...flags], { stdio: ["ignore", "pipe", "ignore"] });
  process.on("exit", () => program.kill());
  const [address] = await once(createInterface(program.stdout), "line");
  const page = await browser.newPage({ viewport });
  const [requests, errors] = [[], []];
  page.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(address);
  await page.waitForFunction(() => document.getElementById("pattern").naturalWidth > 0);
  const close = () => page.close().then(() => program.kill());
  return { page, address, requests, errors, close };
}
