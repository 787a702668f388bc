import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { checkZip, give, inFolder, isInView, linked, pageTests, redLevels, settled, shows } from "./support.mjs";

const withPage = pageTests();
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
    await settled(page);
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name: "Download" }).click()]);
    const written = inFolder({}, await page.textContent("#command"), (read) => read(download.suggestedFilename()));
    assert.ok(readFileSync(await download.path()).equals(written));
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
  await settled(page);
  assert.equal((await page.locator("#pattern").boundingBox()).width, 32 * 1920);
  const marker = await page.locator("#marker").boundingBox();
  assert.ok(Math.abs(marker.x + 16 - (box.x + (box.width * 10.5) / 64)) < 2, "the point keeps its place");
  await page.keyboard.press("Shift+ArrowRight");
  await shows(page, "readout", `Stripe 11, ${colour(11)}`);
  await page.mouse.down();
  await page.mouse.move(box.x + (box.width * 10.5) / 64 + 100, box.y + 20);
  await page.mouse.up();
  assert.equal((await page.locator("#marker").boundingBox()).x, marker.x + 100);
  // Wherever the edges fall, a screenshot of them holds only the palette's levels.
  await page.evaluate(() => (document.getElementById("marker").hidden = true));
  const stage = await page.locator("#stage").boundingBox();
  const shot = await page.screenshot({ clip: { x: stage.x + 10, y: stage.y + 20, width: stage.width - 40, height: 4 } });
  assert.ok((await redLevels(page, shot)).every((level) => level === 0 || level === 255));

  await page.focus("[name=fringes]");
  await page.keyboard.press("ArrowUp");
  await shows(page, "command", "--fringes 65");
});

withPage("a simulated photo comes with the share that decodes", ["--fringes", "120"], async (page) => {
  await page.getByRole("button", { name: "Simulate a photo" }).click();
  await shows(page, "verdict", "% of the lit pixels decode");
  assert.ok(parseFloat(await page.textContent("#verdict")) > 90 && (await page.isVisible("#photo")));
});

withPage("a tint, a camera and an object's colour give what the program gives", ["--fringes", "80"], async (page) => {
  await page.click("#more summary");
  await page.fill("[name=tint]", "60%,100%,80%");
  await shows(page, "command", "--tint");
  const command = await page.textContent("#command");
  assert.ok(inFolder({}, command, (read) => read("pattern.png")).equals(await linked(page, "download")));
  await page.fill("#camera", "640x480");
  await page.fill("#object-color", "#cc1010");
  await page.click("#simulate");
  await shows(page, "verdict", "% of the lit pixels decode");
  const score = `${command} && fringehop simulate --from pattern.png --camera 640x480 --object-color '#cc1010' --score --json > score.json`;
  const [{ right }] = JSON.parse(inFolder({}, score, (read) => read("score.json")));
  assert.ok(Math.abs(parseFloat(await page.textContent("#verdict")) - right) < 0.06, String(right));
});

withPage("a narrow window needs no sideways scrolling", ["--order", "4"], async (page) => {
  await shows(page, "warnings", "blur together");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
}, { viewport: { width: 340, height: 640 } });

for (const flags of ["--kind gray --step 64 --projector xga", "--kind phase --frame 2 --wave dithered --size 90x40", "--split-channels", "--kind grid"]) {
  withPage(`the ZIP holds the files of the set's command for ${flags}`, flags.split(" "), async (page) => {
    await settled(page);
    await checkZip(page);
  });
}

withPage("sliders and swatches change the design, thumbnails do not, and each step goes both ways", [], async (page) => {
  assert.ok(!(await page.isVisible("[name=gap]")));
  await page.getByLabel("fringes slider").fill("100");
  await shows(page, "command", "--fringes 100");
  await page.getByLabel("Colour 0").fill("#123456");
  await shows(page, "command", "123456");
  await page.selectOption("[name=kind]", "gray");
  await page.getByTitle("040_gray_row-bit1.png").click();
  await shows(page, "command", "--frame 40");
  await page.fill("[name=step]", "512");
  await shows(page, "command", "--step 512 --frame 9");
  assert.doesNotMatch(await page.textContent("#set-file"), /frame/);
  for (let press = 0; press < 3; press++) await page.click("#undo");
  await shows(page, "command", /^fringehop render --fringes 100$/);
  await page.click("#redo");
  await shows(page, "command", "123456");
  await page.click("#reset");
  await shows(page, "command", /^fringehop render$/);
});

withPage("a PNG gives its recipe, and any other file a message", [], async (page) => {
  const png = execFileSync(process.env.FRINGEHOP, "render -q --projector dlp4500 --fringes 90 -o -".split(" "));
  await give(page, "old.png", png);
  await shows(page, "command", "--fringes 90 --projector dlp4500");
  await page.check("#wall");
  await settled(page);
  const { width, height } = await page.locator("#pattern").boundingBox();
  assert.ok(Math.abs(width / height - 1.6) < 0.01);

  await give(page, "<b>.png", Buffer.from("no image"));
  await shows(page, "problem", "“<b>.png”: this page opens only");
  await give(page, "cut.png", png.subarray(0, png.indexOf("fringehop") + 30));
  await shows(page, "problem", "not valid JSON");
  await give(page, "bare.png", png.subarray(0, 33));
  await shows(page, "problem", "no plain recipe");
});

for (const deviceScaleFactor of [1, 1.5]) {
  withPage(`fine lines are an even grey on a screen of ${deviceScaleFactor}`, "--kind lines --spacing 2 --projector xga".split(" "), async (page) => {
    await page.waitForFunction(() => document.getElementById("strip").style.getPropertyValue("--thumbnails"));
    assert.ok(await page.isVisible("#faded"));
    for (const part of ["#pattern", "#file-1 div"]) {
      const { x, y, width, height } = await page.locator(part).boundingBox();
      const shot = await page.screenshot({ clip: { x: x + width / 4, y: y + height / 2, width: width / 2, height: 2 } });
      assert.ok((await redLevels(page, shot)).every((level) => Math.abs(level - 127.5) < 3), part);
    }
  }, { deviceScaleFactor });
}

withPage("every row counts on the wall", "--kind lines --spacing 2 --orientation horizontal --projector dlp4500".split(" "), async (page) => {
  await page.check("#wall");
  await page.selectOption("#zoom", "1");
  await settled(page);
  const { x, y } = await page.locator("#stage").boundingBox();
  const levels = await redLevels(page, await page.screenshot({ clip: { x: x + 50, y: y + 50, width: 1, height: 20 } }));
  assert.ok(levels.slice(1).every((level, row) => Math.abs(level - levels[row]) === 255));
});

withPage("nothing can be taken while a value is refused, also after a reload", [], async (page) => {
  await page.locator("[name=fringes]").pressSequentially("400");
  for (let visit = 0; visit < 2; visit++) {
    await shows(page, "error-fringes", "400");
    assert.equal(await page.locator("a[href]").count(), 0);
    assert.equal(await page.textContent("#command"), "");
    for (const id of ["copy", "copy-series", "copy-set", "simulate"]) assert.equal(await page.getAttribute(`#${id}`, "aria-disabled"), "true");
    await page.reload();
  }
  await page.click("#undo");
  await shows(page, "command", /^fringehop render$/);
});

withPage("a swatch recolours a sequence of letters", ["--sequence", "rgbrbg"], async (page) => {
  await page.getByLabel("Colour 3").fill("#804020");
  await shows(page, "command", /804020.*--sequence 310301/);
});

withPage("messages and photos come into view in a small window", [], async (page) => {
  await page.click("#more summary");
  await page.fill("[name=gap]", "4");
  await page.click("#more summary");
  await page.fill("[name=size]", "900x100");
  await shows(page, "error-gap", "gap");
  await shows(page, "problem", "“gap” 4 leaves no lit pixel");
  assert.ok((await isInView(page, "problem")) && (await isInView(page, "option-size")) && (await page.isVisible("#error-gap")));
  await page.click("#reset");
  await page.click("#simulate");
  await page.locator("#photo").waitFor();
  assert.ok(await isInView(page, "verdict"));
}, { viewport: { width: 420, height: 700 } });

withPage("the fields show the values in use, and a touch reads a stripe", ["--size", "640x480"], async (page) => {
  await page.selectOption("[name=projector]", { label: "xga (1024x768)" });
  await page.fill("[name=palette]", "rgb6");
  await shows(page, "summary", "1024x768, 150");
  assert.equal(await page.getAttribute("[name=size]", "placeholder"), "1024x768");
  assert.equal(await page.inputValue("[aria-label='fringes slider']"), "150");
  await page.tap("#pattern");
  await shows(page, "readout", /Stripe 7[45]/);
}, { hasTouch: true });

withPage("the strip is one stop for the Tab key", ["--kind", "gray"], async (page) => {
  await page.focus("#zoom");
  for (const key of ["Tab", "ArrowRight", "ArrowRight", "Tab", "Tab"]) await page.keyboard.press(key);
  await shows(page, "command", "--frame 2");
  assert.equal(await page.evaluate(() => document.activeElement.id), "download");
  const planes = await page.$$eval("[name=planes] option:not([hidden])", (all) => all.map(({ text }) => text));
  assert.equal(planes.filter((text) => text.includes("both")).length, 1);
  await page.selectOption("[name=kind]", "speckle");
  await page.locator("#simulate").waitFor({ state: "hidden" });
});

withPage("each ready set gives the files of batch", ["--size", "320x200"], async (page) => {
  for (const name of await page.$$eval("#example option:enabled", (all) => all.map(({ value }) => value))) {
    await page.selectOption("#example", name);
    // No ready set has a size, so that goes once the set has arrived.
    await page.waitForFunction(() => !document.querySelector("[name=size]").value);
    await page.fill("[name=size]", "320x200");
    await shows(page, "summary", "320x200");
    await settled(page);
    await checkZip(page, execFileSync(process.env.FRINGEHOP, ["batch", `--example=${name}`, "--size", "320x200"]));
  }
});

const ODD_NAME = "a'b&amp;$(x) ü";
const SETS = {
  "usual.toml": `size = [64, 48]\n[[Pattern]]\nname = ["${ODD_NAME}", "b"]\nfringes = ["8..9", 12]\npalette = ["rgb6", "red,green,blue"]\n[[pattern]]\nkind = "Grey"\nformat = "bmp"\n[[pattern]]\nkind = "solid"\ncolor = [1, 2, 3]\nsplit-channels = true`,
  "named.csv": "size;kind;period;file\r\n64x48;phase;8,5;waves/{frame}\r\n64x48;gray;;p_{number:02}_{label}.bmp\r\n",
};
for (const [name, content] of Object.entries(SETS)) {
  withPage(`${name} and its manifest give that set again`, [], async (page) => {
    const manifest = inFolder({ [name]: content }, `fringehop batch ${name} -o frames`, (read) => read("frames/manifest.json"));
    for (const [dropped, bytes] of [[name, Buffer.from(`\ufeff${content}`, "utf16le")], ["manifest.json", manifest]]) {
      await page.click("#reset");
      await shows(page, "summary", "1920x1080");
      await give(page, dropped, bytes);
      await shows(page, "summary", "64x48");
      await checkZip(page);
      inFolder({ [name]: content, "page.zip": await linked(page, "zip") }, `fringehop batch ${name} -o own && python3 -m zipfile -e page.zip zip && diff -r own zip`);
    }
  });
}

withPage("every kind of frame is the program's file", ["--size", "320x200"], async (page) => {
  for (const kind of await page.$$eval("[name=kind] option:enabled", (all) => all.map(({ value }) => value).slice(0, -1))) {
    await page.selectOption("[name=kind]", kind);
    await settled(page);
    assert.ok(inFolder({}, await page.textContent("#command"), (read) => read("pattern.png")).equals(await linked(page, "download")), kind);
  }
});

for (const folder of readdirSync("../goldens").filter((name) => name.startsWith("v1"))) {
  withPage(`the goldens of ${folder} are the program's files`, [], async (page) => {
    const manifest = readFileSync(`../goldens/${folder}/frames/manifest.json`);
    await give(page, "manifest.json", manifest);
    await shows(page, "zip", `Get ${JSON.parse(manifest).frames.length} files`);
    await settled(page);
    await checkZip(page);
    // The program refuses a file whose pixels are not those of its entry in the stored manifest.
    const files = { "page.zip": await linked(page, "zip"), "stored.json": manifest };
    inFolder(files, "python3 -m zipfile -e page.zip zip && cp stored.json zip/manifest.json && fringehop inspect zip");
  });
}

withPage("a number that 32 bits cannot hold gets one message in both forms", [], async (page) => {
  await page.fill("[name=fringes]", "5000000000");
  await shows(page, "error-fringes", "“fringes” '5000000000' is too large");
  await page.fill("[name=fringes]", "4294967295");
  await shows(page, "error-fringes", "4294967295 fringes");
});

withPage("packed images name their planes", "--kind gray --bit-depth 1".split(" "), async (page) => {
  await page.click("#files summary");
  await page.check("#pack");
  await page.selectOption("[name=format]", "bmp");
  await shows(page, "set-file", "bmp");
  await shows(page, "file-1", "planes 0–21: row-bit9 to black");
  await checkZip(page);
});

withPage("a set that names a file, or is too large, gets a message", [], async (page) => {
  await give(page, "a.toml", "[[pattern]]\nfrom = 'pattern.png'");
  await shows(page, "problem", /line 2.*reads none/);
  await give(page, "<i>.toml", "[[pattern]]\nname = '<img src=x>'");
  await shows(page, "problem", "<img src=x>");
  await give(page, "large.toml", "[[pattern]]\noffset = '1..90000'");
  await shows(page, "problem", /90000 frames.*fringehop batch set.toml -o frames/);
  assert.match(String(await linked(page, "download-set")), /offset = "1..90000"/);
  assert.equal(await page.getAttribute("#zip", "href"), null);
});
