import assert from "node:assert/strict";
import { execFileSync, execSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { launch, open } from "./support.mjs";

const browser = await launch();
after(() => browser.close());

function withPage(name, flags, check, viewport) {
  test(name, async () => {
    const opened = await open(browser, flags, viewport);
    try {
      await check(opened.page);
      assert.deepEqual(opened.errors, []);
      const own = new URL(opened.address).origin;
      assert.deepEqual(opened.requests.filter((url) => !url.startsWith("data:") && !url.startsWith(own)), []);
    } finally {
      await opened.close();
    }
  });
}

const shows = (page, id, text) => page.locator(`#${id}`).filter({ hasText: text }).waitFor();
const names = (page) => page.$$eval("form [name]", (all) => all.map((control) => control.name));

withPage("the controls follow the kind, and a reload keeps the choices", ["--fringes", "80"], async (page) => {
  assert.equal(await page.inputValue("[name=fringes]"), "80");
  assert.ok((await names(page)).includes("gap") && !(await names(page)).includes("period"));
  await page.selectOption("[name=kind]", "phase");
  assert.ok((await names(page)).includes("period") && !(await names(page)).includes("gap"));
  await page.fill("[name=period]", "48");
  await shows(page, "command", "--kind phase --period 48");
  await page.reload();
  await shows(page, "command", "--kind phase --period 48");
  assert.equal(await page.inputValue("[name=period]"), "48");
});

for (const flags of ["--palette red,#00ff00,00f --order 4 --gap 2", "--kind gray --step 8", "--split-channels", "--sequence 0120"]) {
  withPage(`the download is the file of the command for ${flags}`, flags.split(" "), async (page) => {
    const folder = mkdtempSync(join(tmpdir(), "fringehop-"));
    execSync((await page.textContent("#command")).replace("fringehop", `"${process.env.FRINGEHOP}" -q`), { cwd: folder });
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name: "Download" }).click()]);
    assert.ok(readFileSync(await download.path()).equals(readFileSync(join(folder, download.suggestedFilename()))));
    rmSync(folder, { recursive: true });
  });
}

withPage("a bad value gets its message as text, and the picture stays", [], async (page) => {
  const picture = await page.getAttribute("#pattern", "src");
  await page.fill("[name=palette]", "<img src=x onerror=alert(1)>");
  await shows(page, "error-palette", "<img");
  assert.equal(await page.getAttribute("[name=palette]", "aria-invalid"), "true");
  assert.equal(await page.locator("form img").count(), 0);
  assert.equal(await page.getAttribute("#pattern", "src"), picture);
  await page.fill("[name=palette]", "rgb6");
  await shows(page, "summary", "H(6,3)");
  assert.equal(await page.textContent("#error-palette"), "");
});

withPage("the pointer and the keys tell each stripe, at a zoom that never smooths", ["--fringes", "64"], async (page) => {
  const codes = execFileSync(process.env.FRINGEHOP, ["sequence", "--fringes", "64"]).toString().split(" ");
  const colour = (index) => ["blue", "green", "cyan", "red", "magenta", "yellow", "white"][Number(codes[index])];
  const box = await page.locator("#pattern").boundingBox();
  await page.mouse.move(box.x + (box.width * 10.5) / 64, box.y + 20);
  await shows(page, "readout", `Stripe 10, ${colour(10)}, from 300 to 329`);

  await page.focus("#stage");
  for (let press = 0; press < 6; press++) await page.keyboard.press("+");
  await page.keyboard.press("Shift+ArrowRight");
  await shows(page, "readout", `Stripe 32, ${colour(32)}`);
  assert.equal((await page.locator("#pattern").boundingBox()).width, 32 * 1920);
  // Wherever the edges fall, a screenshot of them holds only the palette's levels.
  await page.evaluate(() => (document.getElementById("marker").hidden = true));
  const stage = await page.locator("#stage").boundingBox();
  const shot = await page.screenshot({ clip: { x: stage.x + 10, y: stage.y + 20, width: stage.width - 40, height: 4 } });
  const levels = await page.evaluate(async (bytes) => {
    const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const canvas = new OffscreenCanvas(image.width, 1).getContext("2d");
    canvas.drawImage(image, 0, 0);
    return [...new Set(canvas.getImageData(0, 0, image.width, 1).data)].sort();
  }, [...shot]);
  assert.deepEqual(levels, [0, 255]);

  await page.focus("[name=fringes]");
  await page.keyboard.press("ArrowUp");
  await shows(page, "command", "--fringes 65");
});

withPage("a simulated photo comes with the share that decodes", ["--fringes", "120"], async (page) => {
  await page.getByRole("button", { name: "Simulate a photo" }).click();
  await shows(page, "verdict", "% of the lit pixels decode");
  assert.ok(parseFloat(await page.textContent("#verdict")) > 90 && (await page.isVisible("#photo")));
});

withPage("a narrow window needs no sideways scrolling", ["--order", "4"], async (page) => {
  await shows(page, "warnings", "blur together");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
}, { width: 340, height: 640 });

for (const flags of ["--kind gray --step 64 --projector xga", "--kind phase --frame 2 --wave dithered --size 90x40", "--split-channels"]) {
  withPage(`the ZIP holds the files of the series' command for ${flags}`, flags.split(" "), async (page) => {
    const folder = mkdtempSync(join(tmpdir(), "fringehop-"));
    const command = (await page.textContent("#series-command")).replace("fringehop", `"${process.env.FRINGEHOP}" -q`);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#zip")]);
    execSync(`mkdir own && cd own && ${command} && python3 -m zipfile -e "${await download.path()}" ../zip && diff -r . ../zip`, { cwd: folder });
    await page.waitForFunction(() => document.getElementById("strip").style.getPropertyValue("--thumbnails"));
    rmSync(folder, { recursive: true });
  });
}

withPage("sliders, swatches and thumbnails change the recipe, and undo takes each back", [], async (page) => {
  assert.ok(!(await page.isVisible("[name=gap]")));
  await page.getByLabel("fringes slider").fill("100");
  await shows(page, "command", "--fringes 100");
  await page.getByLabel("Colour 0").fill("#123456");
  await shows(page, "command", "123456");
  await page.selectOption("[name=kind]", "gray");
  await page.getByTitle("Frame 3", { exact: true }).click();
  await shows(page, "command", "--frame 3");
  for (let press = 0; press < 3; press++) await page.click("#undo");
  await shows(page, "command", /^fringehop render --fringes 100$/);
  await page.click("#reset");
  await shows(page, "command", /^fringehop render$/);
});

withPage("a PNG gives its recipe, and any other file a message", [], async (page) => {
  const png = execFileSync(process.env.FRINGEHOP, "render -q --projector dlp4500 --fringes 90 -o -".split(" "));
  const give = (name, buffer) => page.setInputFiles("#file", { name, mimeType: "image/png", buffer });
  await give("old.png", png);
  await shows(page, "command", "--fringes 90 --projector dlp4500");
  await page.check("#wall");
  const { width, height } = await page.locator("#pattern").boundingBox();
  assert.ok(Math.abs(width / height - 1.6) < 0.01);

  await give("<b>.png", Buffer.from("no image"));
  await shows(page, "problem", "“<b>.png”: it is no PNG");
  await give("cut.png", png.subarray(0, png.indexOf("fringehop") + 30));
  await shows(page, "problem", "not valid JSON");
  await give("bare.png", png.subarray(0, 33));
  await shows(page, "problem", "no plain recipe");
});
