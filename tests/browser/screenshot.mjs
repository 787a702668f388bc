// Draws the README's picture of the page.
import { launch, open } from "./support.mjs";

const browser = await launch();
const { page, close } = await open(browser, ["--fringes", "64", "--method", "optimized"], { width: 1440, height: 740 });
await page.hover("#pattern");
await page.waitForFunction(() => !document.getElementById("swatch").hidden);
await page.screenshot({ path: "../../assets/live.png" });
await close();
await browser.close();
