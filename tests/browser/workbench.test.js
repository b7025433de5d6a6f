// Choosing among parses, watching a pack, and the other jobs.

import assert from "node:assert/strict";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { RAMA, assertNothingOverlaps, choose, downloaded, labels, press, screenshot, shows, type, workbench } from "./common.js";

test("choosing narrows the parses, by mouse and by keyboard, and undo widens them again", async (t) => {
  const { page } = await workbench(t, ["--rules", "sa-minimal", RAMA]);
  await shows(page, "#count", "5 parses");
  assert.equal(await page.locator('[data-choice="2.1"]').count(), 0, "vanam is nominative in no parse");
  await choose(page, "1.2");
  await shows(page, "#count", "4 parses");
  assert.equal(await page.locator('[data-choice="3.1"]').count(), 0);
  await page.keyboard.press("u");
  await shows(page, "#count", "5 parses");
  await press(page, "ArrowRight", "ArrowRight", "ArrowDown", "Enter");
  await shows(page, "#count", "2 parses");
  assert.deepEqual(await labels(page), ["root", "karma", "adhikaraṇam"]);
});

test("Gītā 4.8 comes down to one parse within n - 1 choices, and each arc shows its rule", async (t) => {
  const { page } = await workbench(t);
  await page.locator("#example").click();
  await shows(page, "#count", "More than 100");
  await assertNothingOverlaps(page);
  await page.locator("#tree .label", { hasText: "ṣaṣṭhīsambandhaḥ" }).first().click();
  await shows(page, "#rule", /Aṣṭādhyāyī 2\.3\.\d+.*\.toml:\d+/s);
  await shows(page, "#editor .cm-content", "dep.case = gen");
  await screenshot(page, "light");
  await page.locator("#theme").click();
  await page.locator("#shown-script").selectOption("iast");
  await shows(page, "#options", "sādhūnāṃ");
  await page.keyboard.press("Escape");
  await screenshot(page, "dark");
  for (let choices = 0; (await page.locator("#count").textContent()) !== "One parse"; choices++) {
    assert.ok(choices < 8);
    const option = page.locator(".relations button.best:has(.detail:not(:empty))").first();
    const choice = await option.getAttribute("data-choice");
    await option.click();
    await page.locator(`.settled[data-choice="${choice}"]`).waitFor();
  }
});

test("a forced arc survives a killed server, and what is saved serves as gold", async (t) => {
  const { page, folder, yojana, start, kill } = await workbench(t);
  await type(page, "rāmaḥ vanam gacchati");
  await shows(page, "#tree", "karma");
  for (const [part, value] of [["dep", "2"], ["relation", "hetuḥ"], ["head", "1"]]) await page.locator(`#force-${part}`).selectOption(value);
  await page.getByText("Force it").click();
  await shows(page, "#tree", "hetuḥ");
  await page.locator("#accept").click();
  await shows(page, "#progress", "1 of 1");
  await type(page, "sītā paṭhati");
  await shows(page, "#progress", "1 of 2");
  await kill();
  await start();
  await shows(page, "#tree-title", "Accepted parse");
  assert.deepEqual(await labels(page), ["kartā", "hetuḥ", "root"]);
  for (const [button, file] of [["#save-conllu", "treebank.conllu"], ["#save-table", "treebank.tsv"]]) {
    assert.equal(await downloaded(page, button), readFileSync(join(folder, "yojana-work", file), "utf8"));
    assert.match(yojana("eval", join("yojana-work", file)), /^1 sentence, 3 words; left out.*: 1\n[^]*rules propose +66\.7/);
  }
});

test("a saved rule marks what changed, and a broken one leaves the last good pack in use", async (t) => {
  const { page, folder } = await workbench(t, ["--rules", "mine", RAMA], (yojana) => yojana("init", "mine", "--from", "sa-minimal", "--extend"));
  await shows(page, "#count", "5 parses");
  const rules = join(folder, "mine/rules.toml");
  writeFileSync(rules, '[[arc]]\nid = "place"\nrelation = "adhikaraṇam"\nwhen = "dep.case = acc and head.finite"\ncost = -5\n');
  await shows(page, "#tree .label.changed", "adhikaraṇam");
  assert.equal(await page.locator("#tree .label.changed").count(), 1);
  appendFileSync(rules, '[[root]]\nid = "typo"\nwhen = "dep.finit"\n');
  await shows(page, "#pack-error", /rules\.toml:8.*did you mean `finite`/s);
  await page.reload();
  await shows(page, "#tree", "adhikaraṇam");
});

test("users' text stays text, and a 30-word sentence has no overlapping labels", async (t) => {
  const { page } = await workbench(t);
  const attack = "<img src=x onerror=alert(1)>";
  const table = `index\tword\tmorph_analysis\n1\t${attack}\t${attack}{puṃ;1;eka}\n2\tgacchati\tgam1{kartari;laṭ;pra;eka}\n`;
  await page.locator("#files").setInputFiles({ name: "a.tsv", mimeType: "text/plain", buffer: Buffer.from(`\ufeff${table}`, "utf16le") });
  await shows(page, "#tree", attack);
  const picture = await downloaded(page, "#save-svg");
  assert.ok(picture.includes("&lt;img") && !picture.includes("<img"));
  await page.locator("#read").click();
  await page.locator("#apart button").first().hover();
  await shows(page, "#word-detail", attack);
  await page.locator("#correct").click();
  assert.equal(await page.locator("main img, aside img").count(), 0);
  await type(page, "the quick fox ā");
  await shows(page, "#parse-notes .error", "`q` (U+0071) is not Sanskrit");
  await type(
    page,
    "ayodhyāyāḥ rājñaḥ daśarathasya jyeṣṭhaḥ putraḥ vīraḥ rāmaḥ pituḥ ājñām śrutvā priyayā bhāryayā saha ghoram vanam gatvā " +
      "tatra munīnām āśrameṣu uṣitvā samudram tīrtvā laṅkāyām tīkṣṇaiḥ bāṇaiḥ duṣṭam rāvaṇam hatvā svām nagarīm āgacchat",
  );
  await shows(page, "#tree", "āgacchat");
  await assertNothingOverlaps(page);
  await screenshot(page, "long");
});

test("the other jobs are drawn, each with its rules", async (t) => {
  const { page } = await workbench(t);
  for (const [job, expected, label] of [
    ["convert", /Phrase structure.*Dependencies/s, "AP2"],
    ["compound", /sumitrānandasya vardhanaḥ/, "T6"],
    ["project", /girl.*लड़की/s, "case"],
  ]) {
    await page.locator(`nav [data-job=${job}]`).click();
    await shows(page, "#figures", expected);
    await assertNothingOverlaps(page);
    await page.locator("#figures .label[role=button]", { hasText: label }).first().click();
    await shows(page, "#rule", /\.toml:\d+/);
    await screenshot(page, job);
  }
});
