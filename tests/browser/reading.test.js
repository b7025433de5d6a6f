// Reading a chapter: the list, the reading view, other splits, and the search.

import assert from "node:assert/strict";
import { test } from "node:test";
import { VERSE, openFile, press, screenshot, settled, shows, tooWide, type, workbench } from "./common.js";

const CHAPTER = `श्रीभगवानुवाच\n${VERSE}\n\nगच्छति वनं\nराजपुत्रः ॥ २.२३ ॥\n\nझोंफटुकः फलं खादति ॥ २.२४ ॥`;
const texts = (page, selector) => page.locator(selector).allTextContents();

test("a pasted chapter is listed by verse, and a verse is read word by word and in prose order", async (t) => {
  const { page } = await workbench(t);
  await type(page, CHAPTER);
  await shows(page, "#progress", "0 of 4");
  assert.deepEqual(await texts(page, "#rows .number"), ["", "२.२२", "२.२३", "२.२४"]);
  await settled(page);
  await press(page, "r", "]");
  await shows(page, "#apart", "अपराणि");
  assert.deepEqual(await texts(page, "#printed div"), VERSE.split("\n"));
  assert.ok((await page.locator("#apart .close-call").count()) > 0);
  await page.locator("#apart .word").nth(6).hover();
  await screenshot(page, "reading");

  await page.keyboard.press("]");
  await shows(page, "#apart", "राज-पुत्रः");
  assert.deepEqual(await texts(page, "#prose .word"), ["राज-पुत्रः", "वनम्", "गच्छति"]);
  await page.locator("#prose .word").first().hover();
  await shows(page, "#word-detail", /masculine, nominative, singular.*गच्छति, as its kartā \(the agent.*राज \+ पुत्रः.*राज्ञः पुत्रः/);
  assert.deepEqual(await texts(page, "#apart .its-head"), ["गच्छति"]);
  await page.locator("#apart .word").first().focus();
  await page.keyboard.press("ArrowRight");
  await shows(page, "#word-detail", "neuter, accusative");

  await page.keyboard.press("]");
  await shows(page, "#apart .guessed", "फटु");
  await page.setViewportSize({ width: 400, height: 800 });
  assert.deepEqual(await tooWide(page, "main"), []);
});

test("another split is picked or typed, and undone", async (t) => {
  const { page } = await workbench(t);
  await type(page, "rājaputro 'pi gacchati");
  await shows(page, "#tree", "gacchati");
  await press(page, "r", "s");
  const other = page.locator(".split-row").first().locator("button").first();
  const words = (await other.textContent()).split(" ");
  await other.click();
  await screenshot(page, "split");
  await page.getByText("Use this split").click();
  await page.locator("#split-dialog").waitFor({ state: "hidden" });
  assert.deepEqual(await texts(page, "#apart .word"), [...words, "api", "gacchati"]);
  await page.locator("#split").click();
  await page.getByLabel("The words of rājaputro").fill("rāja putra u");
  await page.keyboard.press("Enter");
  await shows(page, "#apart", /^rājaputrauapi/);
  await settled(page);
  await press(page, "u", "u");
  await shows(page, "#apart", /^rāja-putraḥapi/);
});

test("5,000 sentences are listed a screen at a time, put in order of doubt, and searched", async (t) => {
  const { page } = await workbench(t, ["--rules", "sa-minimal"]);
  const table = (analyses) => `index\tword\tmorph_analysis\n1\tvanam\t${analyses}\n2\tyāti\tyā.3.sg\n`;
  const tables = Array.from({ length: 5000 }, (_, at) => table(at === 4321 ? "vana.n.sg.nom/vana.n.sg.acc" : at === 77 ? "vana.n.sg.loc" : "vana.n.sg.acc"));
  await openFile(page, "many.tsv", tables.join(""));
  await shows(page, "#progress", "0 of 5000");
  await settled(page);
  assert.ok((await page.locator("#rows li").count()) < 60);
  await page.locator("#sentences").evaluate((list) => (list.scrollTop = list.scrollHeight));
  await page.locator("#rows button", { hasText: "many-5000" }).click();
  await shows(page, "#sentence-id", "many-5000");

  await page.locator("#list-order").selectOption("doubt");
  await shows(page, "#rows li:first-child", /many-4322.*1\?/);
  await page.locator("#condition").fill("dep.cas = loc");
  await page.keyboard.press("Enter");
  await shows(page, "#list-notes", "did you mean `case`");
  await page.locator("#condition").fill("dep.case = loc");
  await page.keyboard.press("Enter");
  await shows(page, "#search-status", /^Found in 1 sentence\.$/);
  await page.locator("#rows button", { hasText: "many-78" }).click();
  await shows(page, "#tree .found", "vanam");
});
