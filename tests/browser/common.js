// What the tests of the workbench in real Chromium share. YOJANA names the binary, and SCREENSHOTS a folder for pictures.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { after, before } from "node:test";
import { chromium } from "playwright-core";

const YOJANA = resolve(process.env.YOJANA ?? join(import.meta.dirname, "../../target/debug/yojana"));
/** A table without annotation, which each scratch folder has. */
export const RAMA = "rama.tsv";
const RAMA_ROWS = readFileSync(join(import.meta.dirname, "../../corpora/sa-minimal/rama.tsv"), "utf8").split("\n");
/** Bhagavadgītā 2.22, which has 16 words. */
export const VERSE = "वासांसि जीर्णानि यथा विहाय नवानि गृह्णाति नरोऽपराणि ।\nतथा शरीराणि विहाय जीर्णान्यन्यानि संयाति नवानि देही ॥ २.२२ ॥";
/** Model-labelled. The arc of vanam is not the parser's, and the verb has notes that are no arcs. */
export const TABLE =
  "index\tword\tmorph_analysis\tmorph_in_context\tkaaraka_sambandha\tgloss\n" +
  "1.1\tराज-\tराजन्\tराजन्\tषष्ठी-तत्पुरुषः,1.2\tking's\n" +
  "1.2\tपुत्रः\tपुत्र{पुं;1;एक}\tपुत्र{पुं;1;एक}\tकर्ता,3.1\tson\n" +
  "2.1\tवनम्\tवन{नपुं;1;एक}/वन{नपुं;2;एक}\tवन{नपुं;2;एक}\tआभिमुख्यम्,3.1\tforest\n" +
  "3.1\tगच्छति\tगम्1{कर्तरि;लट्;प्र;एक}\tगम्1{कर्तरि;लट्;प्र;एक}\tअभिहित_कर्ता,1.2;सकर्मक\tgoes\n\n";
const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)).find(existsSync);

let browser;
before(async () => {
  const executablePath = process.env.CHROMIUM ?? onPath("chromium") ?? onPath("chromium-browser");
  browser = await chromium.launch({ executablePath, args: ["--disable-quic", "--disable-background-networking"] });
});
after(() => browser.close());

/** A scratch folder, a server in it, and a page on that server. */
export async function workbench(t, args = [], prepare = () => {}) {
  const folder = mkdtempSync(join(tmpdir(), "yojana-"));
  const yojana = (...words) => execFileSync(YOJANA, words, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  writeFileSync(join(folder, RAMA), RAMA_ROWS.map((row) => row.split("\t").slice(0, 3).join("\t")).join("\n"));
  prepare(yojana, folder);
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  page.on("console", (message) => /Content Security Policy/.test(message.text()) && errors.push(message.text()));
  page.on("request", (request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || errors.push(request.url()));
  let server;
  const start = async () => {
    server = spawn(YOJANA, ["serve", "--port", "0", ...args], { cwd: folder, stdio: ["ignore", "pipe", "ignore"] });
    await page.goto(String((await once(server.stdout, "data"))[0]).trim());
  };
  const kill = () => (server.kill("SIGKILL"), once(server, "exit"));
  t.after(async () => {
    await page.close();
    await kill();
    rmSync(folder, { recursive: true });
    assert.deepEqual([...new Set(errors)], []);
  });
  await start();
  return { page, folder, yojana, start, kill };
}

export const shows = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
export const labels = (page) => page.locator("#tree .label").allTextContents();
export const choose = (page, choice) => page.locator(`[data-choice="${choice}"]`).click();

export async function type(page, sentence) {
  await page.locator("#sentence").fill(sentence);
  await page.keyboard.press("Enter");
}

export async function screenshot(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

export async function assertNothingOverlaps(page) {
  const boxes = await page.locator(".figure:visible :is(.label rect, text.word)").evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
  assert.ok(boxes.length > 3);
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  boxes.forEach((box, at) => assert.ok(!boxes.slice(0, at).some((other) => meet(box, other)), JSON.stringify(box)));
}

export const openFile = (page, name, text) => page.locator("#files").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
/** Waits until the page has done all that it was asked. */
export const settled = (page) => page.locator('body[aria-busy="false"]').waitFor();

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** The text of the file that a button gives. */
export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.locator(button).click()]);
  return readFileSync(await download.path(), "utf8");
}

/** @returns the elements, of the page itself and of `selectors`, that can be scrolled sideways */
export function tooWide(page, selectors) {
  return page.locator(`html, ${selectors}`).evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth + 1).map((one) => one.id || one.tagName));
}
