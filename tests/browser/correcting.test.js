// Correcting a treebank: given annotation, drawing arcs, editing sentences, and the room that a verse takes.

import assert from "node:assert/strict";
import { test } from "node:test";
import { TABLE, VERSE, assertNothingOverlaps, downloaded, labels, openFile, press, screenshot, settled, shows, tooWide, type, workbench } from "./common.js";

const token = (page, number) => page.locator(`#tree [data-number="${number}"]`);

test("an annotated table opens as given, shows where the parser differs, and changes only where the user picks", async (t) => {
  const { page } = await workbench(t);
  await openFile(page, "prince.tsv", TABLE);
  await shows(page, "#tree-title", "Given tree");
  assert.deepEqual(await page.locator("#tree .label.given").allTextContents(), ["kartā", "ābhimukhyam", "root"]);
  assert.deepEqual(await page.locator("#tree .label.rival").allTextContents(), ["karma"]);
  await screenshot(page, "given");
  await page.keyboard.press("a");
  await shows(page, "#progress", "1 of 1");
  assert.equal(await downloaded(page, "#save-table"), TABLE);

  await page.locator("#tree .label.rival").click();
  await page.getByText("Take this arc").click();
  await shows(page, "#tree-title", "Given tree, corrected");
  await page.locator("#accept").click();
  await shows(page, "#progress", "1 of 1");
  assert.equal(await downloaded(page, "#save-table"), TABLE.replace("आभिमुख्यम्", "कर्म"));

  await page.locator(".relations .was-given").click();
  await shows(page, "#tree .label.given:not(.rival)", "ābhimukhyam");
  await page.keyboard.press("u");
  await shows(page, "#tree-title", "Given tree, corrected");
});

test("a sentence that is typed before the server has listed its packs is parsed", async (t) => {
  const { page } = await workbench(t);
  let answer;
  const typed = new Promise((resolve) => (answer = resolve));
  await page.route("**/api/packs?*", (route) => typed.then(() => route.continue()).catch(() => {}));
  await page.reload();
  await type(page, "rāmaḥ bāṇena rāvaṇam hanti");
  answer();
  await shows(page, "#tree", "karaṇam");
  await shows(page, "#pack-status", "sa-karaka");
});

test("an arc is drawn by dragging and by keyboard, with the rules' proposals first", async (t) => {
  const { page } = await workbench(t);
  await type(page, "rāmaḥ bāṇena rāvaṇam hanti");
  await shows(page, "#tree", "karaṇam");
  await token(page, 2).dragTo(token(page, 4));
  await shows(page, "#picker", "bāṇena is the … of hanti");
  const isProposed = await page.locator("#picked li").evaluateAll((all) => all.map((one) => one.classList.contains("proposed")));
  assert.ok(isProposed[1] && isProposed.lastIndexOf(true) + 1 === isProposed.indexOf(false));
  assert.match(await page.locator("#picked li").first().textContent(), /^karaṇam.*instrument/);
  await screenshot(page, "picker");
  await page.locator("#picked .relation", { hasText: /^hetuḥ/ }).click();
  await shows(page, "#tree", "hetuḥ");

  await page.locator('#options [data-number="3"] button').first().focus();
  await press(page, "h", "ArrowLeft", "ArrowLeft", "Enter");
  await shows(page, "#picker", "rāvaṇam is the … of rāmaḥ");
  await page.keyboard.type("upamanam");
  await page.keyboard.press("Enter");
  await shows(page, "#tree", "upamānam");
  assert.deepEqual(await labels(page), ["kartā", "hetuḥ", "upamānam", "root"]);
  await press(page, "u", "u");
  await shows(page, "#tree", "karaṇam");
  assert.deepEqual(await labels(page), ["kartā", "karaṇam", "karma", "root"]);
});

test("a verse of 16 words fits 1366 by 768, with its options folded, and is saved as SVG in the script shown", async (t) => {
  const { page } = await workbench(t);
  await type(page, VERSE);
  await shows(page, "#tree", "देही");
  for (const [script, word] of [["", "देही"], ["iast", "dehī"]]) {
    await page.locator("#shown-script").selectOption(script);
    await shows(page, "#options", word);
    await settled(page);
    assert.equal(await page.locator("#options .column").count(), 16);
    assert.deepEqual(await tooWide(page, "main, #tree, #options"), []);
    const [tree, options] = await Promise.all(["#tree svg", "#options"].map((part) => page.locator(part).boundingBox()));
    assert.ok(tree.y > 0 && options.y + options.height <= 768, JSON.stringify(options));
    await assertNothingOverlaps(page);
    await screenshot(page, `verse-${script || "devanagari"}`);
    const picture = await downloaded(page, "#save-svg");
    const texts = await page.evaluate((text) => [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("text")].map((one) => one.textContent), picture);
    assert.ok(texts.includes(word) && texts.includes("root") && /<path[^>]*stroke="rgb/.test(picture), picture);
  }
  const first = page.locator("#options .column").first();
  assert.equal(await first.locator(".relations button").count(), 2);
  assert.match(await first.locator(".relations button").first().getAttribute("class"), /best/);
  await first.locator(".more").click();
  assert.ok((await first.locator(".relations button").count()) > 5);
  await page.setViewportSize({ width: 400, height: 800 });
  await screenshot(page, "narrow");
  assert.deepEqual(await tooWide(page, "main, #options"), []);
});

test("typed sentences are saved with ids of their own, and editing and removing can be undone", async (t) => {
  const { page } = await workbench(t);
  const ids = async () => (await downloaded(page, "#save-conllu")).match(/(?<=sent_id = ).*/g);
  for (const [sentence, word] of [["rāmaḥ gacchati", "gacchati"], ["sītā paṭhati", "paṭhati"]]) {
    await type(page, sentence);
    await shows(page, "#tree", word);
  }
  await press(page, "a", "e");
  await page.locator("#edited-text").fill("the quick fox");
  await page.getByText("Use this text").click();
  await shows(page, "#text-notes .error", "is not Sanskrit");
  await page.locator("#edited-text").fill("sītā patram likhati");
  await page.getByText("Use this text").click();
  await shows(page, "#tree", "likhati");
  assert.deepEqual(await ids(), ["typed-1", "typed-2"]);
  await page.locator("#remove").click();
  await shows(page, "#progress", "0 of 1");
  assert.deepEqual(await ids(), ["typed-1"]);
  await page.keyboard.press("u");
  await shows(page, "#progress", "0 of 2");
  await page.keyboard.press("u");
  await shows(page, "#progress", "1 of 2");
  await shows(page, "#tree", "paṭhati");
});
