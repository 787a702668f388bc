// Prints the median seconds from a change in the form until a frame with the new picture is drawn.
// The arguments are an orientation, and `set` for a pattern among 100 frames. With `start` in
// place of that, it prints the median seconds from opening the page until its first picture.
import { launch, open } from "./support.mjs";

const browser = await launch();
const { page, close } = await open(browser, ["--orientation", process.argv[2]], { viewport: { width: 1920, height: 1080 } });
if (process.argv[3] === "set") {
  const others = "[[pattern]]\nkind = 'gray'\n[[pattern]]\nkind = 'phase'\nperiods = [70, 64, 59]\n[[pattern]]\nmethod = 'random'\nseed = '1..41'";
  const buffer = Buffer.from(`[[pattern]]\norientation = '${process.argv[2]}'\n${others}`);
  await page.setInputFiles("#file", { name: "set.toml", mimeType: "text/plain", buffer });
  await page.locator("#file-99").waitFor();
  await page.waitForFunction(() => document.getElementById("strip").style.getPropertyValue("--thumbnails"));
}
const times = [];
for (let visit = 0; process.argv[3] === "start" && visit < 7; visit++) {
  const fresh = await browser.newPage();
  await fresh.addInitScript(() => document.addEventListener("load", ({ target }) => target.id === "pattern" && (window.firstPicture ??= performance.now()), true));
  await fresh.goto(page.url());
  times.push(await (await fresh.waitForFunction(() => window.firstPicture)).jsonValue());
  await fresh.close();
}
for (let fringes = 100; process.argv[3] !== "start" && fringes < 141; fringes++) {
  const time = await page.evaluate(async (value) => {
    const [field, image] = [document.querySelector("[name=fringes]"), document.getElementById("pattern")];
    const loaded = new Promise((resolve) => image.addEventListener("load", resolve, { once: true }));
    const start = performance.now();
    field.value = value;
    field.dispatchEvent(new Event("input", { bubbles: true }));
    await loaded;
    await image.decode();
    // A task that a frame's callback starts runs once that frame has been painted.
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return performance.now() - start;
  }, fringes);
  times.push(time);
  await page.waitForTimeout(100);
}
console.log(times.sort((a, b) => a - b)[times.length >> 1] / 1000);
await close();
await browser.close();
