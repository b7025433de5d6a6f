// Rules in the page: editing one, and adding the one that "Why not this arc?" offers.

import assert from "node:assert/strict";
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { RAMA, TABLE, openFile, press, screenshot, shows, type, workbench } from "./common.js";

const editor = (page) => page.locator("#editor .cm-content");

test("a given arc that the parser lacks is explained, and its rule is tried on the accepted trees and kept", async (t) => {
  const { page, folder, kill, start } = await workbench(t);
  await type(page, "सीता वनं गच्छति");
  await shows(page, "#tree", "karma");
  await page.locator("#accept").click();
  await openFile(page, "prince.tsv", TABLE);
  await page.locator("#tree .label", { hasText: "ābhimukhyam" }).click();
  await page.locator("#rule").getByText("Why not this arc?").click();
  await shows(page, "#editor .cm-content", 'relation = "ābhimukhyam"');
  assert.ok(await page.locator("#keep-rule").isDisabled());
  await page.locator("#try-rule").click();
  await shows(page, "#trial .fixed", /Fixes 1 tree.*prince.*karma → ābhimukhyam/);
  await shows(page, "#trial .broken", /Breaks 1 tree.*typed-1/);
  await screenshot(page, "why-not");
  const file = join(folder, "yojana-work/my-sa-karaka/workbench.toml");
  assert.ok(!existsSync(file));
  await page.locator("#keep-rule").click();
  await shows(page, "#pack-status", "my-sa-karaka");
  await page.locator("#tree .rival").first().waitFor({ state: "detached" });
  assert.match(readFileSync(file, "utf8"), /ābhimukhyam/);
  await kill();
  await start();
  await shows(page, "#tree .label.rival", "ābhimukhyam");
});

test("an arc opens its rule, faults are marked as they are typed, and a file that changed meanwhile stays", async (t) => {
  const rule = '[[arc]]\nid = "place"\nrelation = "adhikaraṇam"\nwhen = "dep.case = acc and head.finite"\ncost = -5\n';
  const { page, folder } = await workbench(t, ["--rules", "mine", RAMA], (yojana, folder) => {
    yojana("init", "mine", "--from", "sa-minimal", "--extend");
    writeFileSync(join(folder, "mine/rules.toml"), rule);
  });
  const [file, arc] = [join(folder, "mine/rules.toml"), page.locator("#tree .label", { hasText: "adhikaraṇam" })];
  await arc.click();
  await editor(page).getByText("head.finite").click();
  await press(page, "End", "ArrowLeft", "Backspace");
  await shows(page, "#editor .cm-lintRange-error", /^finit$/);
  await shows(page, "#rule-notes .error", /Line 4: .*did you mean `finite`/);
  assert.ok(await page.locator("#try-rule").isDisabled());
  await screenshot(page, "editor");
  await press(page, "e", "Control+End", "Backspace", "Backspace", "9");
  await page.locator("#try-rule").click();
  await shows(page, "#trial", "adhikaraṇam → karma");
  appendFileSync(file, "\n# Written meanwhile.\n");
  await page.locator("#keep-rule").click();
  await shows(page, "#rule-notes .error", "has changed on disk");
  assert.equal(readFileSync(file, "utf8"), `${rule}\n# Written meanwhile.\n`);

  await page.locator("#close-rule").click();
  await arc.click();
  await shows(page, "#editor .cm-content", "cost = 9");
  await page.locator("#try-rule").click();
  await page.locator("#keep-rule").click();
  await shows(page, "#tree .label.changed", "karma");
  assert.equal(readFileSync(file, "utf8"), `${rule.replace("-5", "9")}\n# Written meanwhile.\n`);
});
