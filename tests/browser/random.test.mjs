// Random edits, undos, redos and reloads. After each, the controls, the picture, the commands and
// the downloads must agree with each other, and with a history that the test keeps by itself.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { checkZip, inFolder, launch, linked, open, redLevels, settled } from "./support.mjs";

const STEPS = 60;
const TEXTS = {
  fringes: ["12", "8, 10", "400", "6..8", "x", ""],
  palette: ["rgb3", "red,blue,white", "nocolour", ""],
  size: ["96x64", "120x50", "0x0"],
  step: ["4", "16", "0", ""],
  period: ["8", "12.5, 16", "1", ""],
  steps: ["3", "5", ""],
  gap: ["1", "40", ""],
  sequence: ["0120", "rgbx", "rgbrbgrg", ""],
  name: ["a", "a/b", ""],
};
const CHOICES = { kind: ["stripes", "gray", "phase", "solid"], orientation: ["vertical", "horizontal", "a list…"], format: ["png", "bmp"], projector: ["dlp2000"] };
const COLORS = ["#102030", "#ff0000", "#0000ff", "#c0a080"];

const browser = await launch();
after(() => browser.close());

function dice(seed) {
  return (items) => {
    seed = (seed * 48271) % 2147483647;
    return items[seed % items.length];
  };
}

/** All that the design's controls show, without what only follows from the view. */
function controls(page) {
  return page.evaluate(() => ({
    count: document.getElementById("patterns").length,
    chosen: document.getElementById("patterns").selectedIndex,
    pack: document.getElementById("pack").checked,
    values: Object.fromEntries([...document.querySelectorAll(".field")].map((row) => [row.children[1].name, row.querySelector("input:not([type])")?.value])),
  }));
}

/** The keys and values that the set file has for the chosen pattern, and its defaults. */
function inSetFile(text, chosen) {
  const tables = text.split("[[pattern]]");
  const lines = `${tables[0]}${tables[chosen + 1]}`.split("\n").filter(Boolean);
  return Object.fromEntries(lines.map((line) => line.replace(/["[\]]/g, "").split(" = ")));
}

function swatchColors(page) {
  return page.$$eval(".field:has([name=palette]) .swatches input", (all) => all.map(({ value }) => value));
}

/** By their ids, since a reload closes the folds, and a field with a message then moves before its fold. */
function messagesAtFields(page) {
  return page.$$eval(".error", (all) => Object.fromEntries(all.map(({ id, textContent }) => [id, textContent])));
}

async function hasFramesToLookAt(page) {
  await settled(page);
  return (await page.isVisible("#strip")) && !(await page.textContent("#problem"));
}

async function checkAgreement(page) {
  const { chosen, values } = await controls(page);
  if (/^#/.test(values.palette)) assert.equal((await swatchColors(page)).join(), values.palette);
  if (await page.textContent("#problem")) {
    assert.equal(await page.locator("a[href]").count(), 0);
    assert.equal(await page.textContent("#command"), "");
    return false;
  }
  const typed = Object.fromEntries(Object.entries(values).filter(([, text]) => text));
  assert.deepEqual(inSetFile(await page.textContent("#set-file"), chosen), typed);
  if (await page.isChecked("#pack")) return true;
  const download = await linked(page, "download");
  assert.ok(inFolder({}, await page.textContent("#command"), (read) => read(`pattern.${values.format || "png"}`)).equals(download));
  if (values.projector) return true;
  // These small frames are only enlarged, so the picture has the file's own pixels.
  const picture = Buffer.from((await page.getAttribute("#pattern", "src")).split(",")[1], "base64");
  const pixels = await redLevels(page, picture);
  assert.deepEqual(pixels, await redLevels(page, download));
  const name = await page.getAttribute("#strip [aria-selected=true]", "title");
  const inSet = inFolder({ "set.toml": await page.textContent("#set-file") }, await page.textContent("#series-command"), (read) => read(`frames/${name}`));
  assert.deepEqual(pixels, await redLevels(page, inSet));
  return true;
}

/** Makes one random change of the design. Gives false if there was none to make. */
async function randomEdit(page, pick) {
  const { count, chosen, values } = await controls(page);
  const action = pick(["type", "type", "type", "choose", "choose", "swatch", "swatch", "slide", "tick", "add", "remove", "later", "earlier"]);
  await page.$$eval("form details", (folds) => folds.forEach((fold) => (fold.open = true)));
  if (action === "type") {
    const key = pick(Object.keys(TEXTS).filter((key) => key in values));
    await page.fill(`[name=${key}]`, pick(TEXTS[key].filter((text) => text !== values[key])));
    await page.keyboard.press("Tab");
  } else if (action === "choose") {
    const key = pick(Object.keys(CHOICES).filter((key) => key in values));
    const shown = await page.inputValue(`[name=${key}]`);
    if (CHOICES[key].every((choice) => choice === shown)) return false;
    await page.selectOption(`[name=${key}]`, pick(CHOICES[key].filter((choice) => choice !== shown)));
  } else if (action === "swatch") {
    await page.waitForFunction(() => !document.querySelector(".swatches input:disabled"));
    const colors = await swatchColors(page);
    if (colors.length === 0) return false;
    const index = pick([...colors.keys()]);
    colors[index] = pick(COLORS.filter((color) => color !== colors[index]));
    await page.locator(".field:has([name=palette])").getByLabel(`Colour ${index}`).fill(colors[index]);
    assert.deepEqual(await swatchColors(page), colors);
    // Only a valid sequence of letters may change with the colours, and then to numbers.
    assert.equal((await controls(page)).values.sequence, values.sequence === "rgbrbgrg" ? await page.inputValue("[name=sequence]") : values.sequence);
  } else if (action === "slide") {
    const key = ["fringes", "step", "steps"].find((key) => /^\d+$/.test(values[key]));
    if (!key) return false;
    await page.getByLabel(`${key} slider`, { exact: true }).fill(values[key] === "9" ? "10" : "9");
  } else if (action === "tick") {
    await page.click(pick(["no-inverses", "reverse-shifts", "split-channels"].filter((key) => key in values).map((key) => `[name=${key}]`).concat("#pack")));
  } else {
    if (!{ add: count < 3, remove: count > 1, later: chosen < count - 1, earlier: chosen > 0 }[action]) return false;
    await page.click(`#${action}`);
  }
  return true;
}

for (const seed of [20251, 777]) {
  test(`the page agrees with itself after each random step, with seed ${seed}`, async () => {
    const pick = dice(seed);
    const { page, errors, close } = await open(browser, ["--size", "96x64", "--fringes", "12"]);
    try {
      const past = [];
      let future = [];
      let valid = 0;
      // Only a settled page may steer the steps, or they would depend on its speed and not just the seed.
      let isRefused = false;
      for (let step = 0; step < STEPS; step++) {
        const before = await controls(page);
        // Without a way back, one refused value would spoil all later steps.
        const mending = isRefused ? Array(9).fill("undo") : [];
        const action = pick([...mending, "edit", "edit", "edit", "edit", "undo", "undo", "redo", "look", "reload"]);
        let expected;
        if (action === "edit" && (await randomEdit(page, pick))) {
          past.push(before);
          future = [];
        } else if (action === "undo" || action === "redo") {
          const [from, to] = action === "undo" ? [past, future] : [future, past];
          expected = from.length > 0 ? from.pop() : before;
          if (expected !== before) to.push(before);
          await page.click(`#${action}`, { force: true });
        } else if (action === "look" && (await hasFramesToLookAt(page))) {
          const setFile = await page.textContent("#set-file");
          await page.press("#strip", pick(["End", "ArrowRight", "Home"]));
          await settled(page);
          assert.equal(await page.textContent("#set-file"), setFile);
        } else if (action === "reload") {
          await settled(page);
          const messages = await messagesAtFields(page);
          await page.reload();
          await settled(page);
          assert.deepEqual(await messagesAtFields(page), messages);
          expected = before;
        }
        if (expected) assert.deepEqual(await controls(page), expected, `step ${step}: ${action}`);
        // Some steps follow each other before the program has answered.
        if (pick([true, false, false])) continue;
        await settled(page);
        isRefused = !(await checkAgreement(page));
        if (!isRefused && ++valid % 4 === 0) await checkZip(page);
      }
      assert.ok(valid >= 8, `only ${valid} states were valid`);
      assert.deepEqual(errors, []);
    } finally {
      await close();
    }
  });
}
