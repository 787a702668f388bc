// The four rules of the page's design, which docs/architecture.md names.
import assert from "node:assert/strict";
import { once } from "node:events";
import { checkZip, give, isFile, isInView, linked, pageTests, settled, shows } from "./support.mjs";

const withPage = pageTests();
const swatch = (page, index) => page.locator(".field:has([name=palette])").getByLabel(`Colour ${index}`);

withPage("two swatches can be swapped", [], async (page) => {
  await swatch(page, 0).fill("#ff0000");
  await shows(page, "error-palette", "same colour");
  assert.equal(await swatch(page, 0).inputValue(), "#ff0000");
  await swatch(page, 3).fill("#0000ff");
  await shows(page, "command", "red,green,cyan,blue,");
});

withPage("swatches keep each change while another value is refused", ["--sequence", "rgbrbg"], async (page) => {
  await page.fill("[name=fringes]", "400");
  await shows(page, "error-fringes", "400");
  await page.reload();
  await swatch(page, 0).fill("#123456");
  await swatch(page, 1).fill("#abcdef");
  await page.fill("[name=fringes]", "5");
  await shows(page, "command", /#123456,#abcdef.*--sequence 310301/);
});

withPage("a swatch leaves a sequence with a mistake as it was typed", ["--sequence", "rgbrbg"], async (page) => {
  for (const [typed, color] of [["rgbx", "#808080"], ["rggb", "#909090"]]) {
    await page.fill("[name=sequence]", typed);
    await swatch(page, 6).fill(color);
    await settled(page);
    assert.equal(await page.inputValue("[name=sequence]"), typed);
    assert.notEqual(await page.textContent("#error-sequence"), "");
    assert.equal(await page.locator("a[href]").count(), 0);
  }
});

withPage("what is said of a ready set goes with a change", [], async (page) => {
  await page.selectOption("#example", "opencv");
  await shows(page, "notes", "OpenCV");
  await page.check("[name=no-inverses]");
  assert.doesNotMatch(await page.textContent("#notes"), /OpenCV/);
});

withPage("nothing of an earlier design passes for the present one", [], async (page) => {
  await page.fill("[name=fringes]", "400");
  await shows(page, "summary", "Last good picture");
  assert.ok(!(await page.isVisible("#quality")));
  await give(page, "large.toml", "[[pattern]]\noffset = '1..90000'");
  await shows(page, "problem", "90000 frames");
  assert.ok((await page.textContent("#summary")) === "" && !(await page.isVisible("#pattern")));
});

withPage("an answer that comes after its undo is never shown", ["--fringes", "80"], async (page) => {
  // A reading is answered after what was asked before it.
  const read = async (stripe) => {
    const { x, y, width } = await page.locator("#pattern").boundingBox();
    await page.mouse.move(x + (width * (stripe + 0.5)) / 80, y + 20);
    await shows(page, "readout", `Stripe ${stripe},`);
    await settled(page);
  };
  await read(10);
  await page.evaluate(() => {
    const command = document.getElementById("command");
    window.shown = [];
    new MutationObserver(() => window.shown.push(command.textContent)).observe(command, { childList: true });
    Object.assign(document.querySelector("[name=fringes]"), { value: "50" }).dispatchEvent(new Event("input", { bubbles: true }));
    document.getElementById("undo").click();
  });
  await read(20);
  assert.deepEqual(await page.evaluate(() => window.shown), []);
});

if (!isFile) {
  withPage("the set file outlives the program", ["--fringes", "80"], async (page, program) => {
    await settled(page);
    program.kill();
    await once(program, "exit");
    await page.click("#zip");
    await shows(page, "problem", /Cannot save “frames.zip”.*does not answer/);
    await page.fill("[name=fringes]", "50");
    await shows(page, "problem", /does not answer.*last one/);
    assert.equal(await page.locator("#download[href], #zip[href]").count(), 0);
    assert.equal(await page.getAttribute("#copy-set", "aria-disabled"), "false");
    assert.match(String(await linked(page, "download-set")), /fringes = 80/);
  });
}

withPage("the projector and the format act on every pattern", [], async (page) => {
  await give(page, "set.csv", "projector,fringes,format,file\nsvga,20,tiff,\n720p|1080p,30,,b_{index}.bmp\n");
  await shows(page, "summary", "800x600");
  await page.selectOption("[name=projector]", "xga");
  await page.click("#files summary");
  await page.selectOption("[name=format]", "png");
  await shows(page, "zip", "Get 2 files");
  await settled(page);
  await checkZip(page, "projector = 'xga'\n[[pattern]]\nfringes = 20\n[[pattern]]\nfringes = 30\nfile = 'b_{index}'");
  await page.fill("[name=file]", "{index}.bmp");
  await shows(page, "warnings", "“format” png has no effect");
});

withPage("a pattern can be added to a set of one bit, and a refusal names its pattern", [], async (page) => {
  await give(page, "set.toml", "bit-depth = 1\n[[pattern]]\nkind = 'gray'");
  await shows(page, "zip", "46 files");
  await page.click("#add");
  await shows(page, "zip", "92 files");
  await page.selectOption("[name=kind]", "phase");
  await shows(page, "problem", "Pattern 2: “bit-depth” 1");
});

withPage("a file is told by its content", [], async (page) => {
  const noise = Buffer.from(Array.from({ length: 40_000 }, (_, index) => (index * index * 2654435761) % 251));
  const others = { "a.txt": "This is a note. It says nothing.", "b.webp": Buffer.concat([Buffer.from("RIFF\0\0\0\0WEBP"), noise]), "c.toml": await linked(page, "zip"), "d.json": '{"a": 1}', "e.csv": "" };
  for (const [name, content] of Object.entries(others)) {
    await give(page, name, content);
    await shows(page, "problem", `“${name}”: this page opens only a set file`);
  }
  await give(page, "set.png", "a,b\nfringes,gap\n40,2\n");
  await shows(page, "command", "--fringes 40 --gap 2");
  await shows(page, "warnings", "line 1: this row is above the header");
});

withPage("messages, and the controls that they name, are in view", [], async (page) => {
  await page.$eval("main", (main) => main.scrollBy(0, 2000));
  await give(page, "a.txt", "No set.");
  await shows(page, "problem", "a.txt");
  assert.ok(await isInView(page, "problem"));
  assert.ok(!(await page.isVisible("[name=order]")));
  await page.fill("[name=fringes]", "400");
  await page.locator("[name=order]").waitFor();
  await page.selectOption("#example", "multi-frequency");
  await shows(page, "strip", "periods 64, shift0");
  assert.ok(await page.isVisible("[name=periods]"));
}, { viewport: { width: 1000, height: 500 } });

withPage("the pinned picture never covers the focus", [], async (page) => {
  await page.click("#more summary");
  await page.focus("[name=name]");
  for (let press = 0; press < 30; press++) {
    await page.keyboard.press("Shift+Tab");
    const id = await page.evaluate(() => document.activeElement.id);
    if (id.startsWith("option-")) assert.ok(await isInView(page, id), id);
  }
  await page.fill("[name=size]", "0x0");
  await shows(page, "problem", "size");
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  assert.ok(await isInView(page, "option-size"));
}, { viewport: { width: 400, height: 700 } });

withPage("a click holds a stripe, and a reading follows the scrolling", ["--fringes", "64"], async (page) => {
  const { x, y, width } = await page.locator("#pattern").boundingBox();
  await page.mouse.click(x + (width * 10.5) / 64, y + 20);
  await page.mouse.move(x + width - 5, y + 100, { steps: 4 });
  await page.selectOption("#zoom", "8");
  await settled(page);
  await shows(page, "readout", "Stripe 10,");
  assert.ok(Math.abs((await page.locator("#marker").boundingBox()).x - (x + (width * 10.5) / 64)) < 10);
  await page.keyboard.press("Escape");
  await shows(page, "readout", "Stripe 13,");
  await page.$eval("#stage", (stage) => stage.scrollBy(8 * 30 * 5, 0));
  await shows(page, "readout", "Stripe 18,");
});

if (isFile) {
  withPage("a change does not wait for a simulation", ["--kind", "gray"], async (page) => {
    await page.click("#simulate");
    await page.selectOption("#zoom", "2");
    await settled(page);
    assert.match(await page.textContent("#verdict"), /Simulating/);
  });

  for (const [name, harm] of [["fails", () => (String.prototype.charCodeAt = null)], ["ends without a word", () => setTimeout(close)]]) {
    withPage(`the design is kept when the worker ${name}`, ["--fringes", "80"], async (page) => {
      await settled(page);
      await page.workers()[0].evaluate(harm).catch(() => {});
      await page.fill("[name=fringes]", "50");
      await shows(page, "problem", "has stopped");
      assert.match(await page.textContent("#set-file"), /fringes = 80/);
      await page.click("#retry");
      await shows(page, "command", "--fringes 50");
    });
  }

  withPage("the file shows its version and its licences, and speaks of no server", [], async (page) => {
    assert.doesNotMatch(await page.innerText("body"), /server/i);
    await page.click("footer summary");
    assert.match(await page.innerText("footer"), /fringehop \d+\.\d+[^]*Bitstream[^]*zlib-rs/);
  });
}
