// The workbench in real Chromium. YOJANA names the binary, and SCREENSHOTS a folder for pictures.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { after, before, test } from "node:test";
import { chromium } from "playwright-core";

const YOJANA = resolve(process.env.YOJANA ?? join(import.meta.dirname, "../../target/debug/yojana"));
const RAMA = join(import.meta.dirname, "../../corpora/sa-minimal/rama.tsv");
const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)).find(existsSync);

let browser;
before(async () => {
  const executablePath = process.env.CHROMIUM ?? onPath("chromium") ?? onPath("chromium-browser");
  browser = await chromium.launch({ executablePath, args: ["--disable-quic", "--disable-background-networking"] });
});
after(() => browser.close());

/** A scratch folder, a server in it, and a page on that server. */
async function workbench(t, args = [], prepare = () => {}) {
  const folder = mkdtempSync(join(tmpdir(), "yojana-"));
  const yojana = (...words) => execFileSync(YOJANA, words, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  prepare(yojana);
  const page = await browser.newPage({ viewport: { width: 1500, height: 940 } });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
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
    assert.deepEqual(errors, []);
  });
  await start();
  return { page, folder, yojana, start, kill };
}

const shows = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
const labels = (page) => page.locator("#tree .label").allTextContents();
const choose = (page, choice) => page.locator(`[data-choice="${choice}"]`).click();

async function type(page, sentence) {
  await page.locator("#sentence").fill(sentence);
  await page.keyboard.press("Enter");
}

async function screenshot(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

async function assertNothingOverlaps(page) {
  const boxes = await page.locator(".figure:visible :is(.label rect, text.word)").evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
  assert.ok(boxes.length > 3);
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  boxes.forEach((box, at) => assert.ok(!boxes.slice(0, at).some((other) => meet(box, other)), JSON.stringify(box)));
}

test("choosing narrows the parses, by mouse and by keyboard, and undo widens them again", async (t) => {
  const { page } = await workbench(t, ["--rules", "sa-minimal", RAMA]);
  await shows(page, "#count", "5 parses");
  assert.equal(await page.locator('[data-choice="2.1"]').count(), 0, "vanam is nominative in no parse");
  await choose(page, "1.2");
  await shows(page, "#count", "4 parses");
  assert.equal(await page.locator('[data-choice="3.1"]').count(), 0);
  await page.keyboard.press("u");
  await shows(page, "#count", "5 parses");
  for (const key of ["ArrowRight", "ArrowRight", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await shows(page, "#count", "2 parses");
  assert.deepEqual(await labels(page), ["root", "karma", "adhikaraṇam"]);
});

test("Gītā 4.8 comes down to one parse within n - 1 choices, and each arc shows its rule", async (t) => {
  const { page } = await workbench(t);
  await page.locator("#example").click();
  await shows(page, "#count", "More than 100");
  await assertNothingOverlaps(page);
  await page.locator("#tree .label", { hasText: "ṣaṣṭhīsambandhaḥ" }).first().click();
  await shows(page, "#rule", /Aṣṭādhyāyī 2\.3\.50.*dep\.case = gen.*noun-phrases\.toml:\d+/s);
  await screenshot(page, "light");
  await page.locator("#theme").click();
  await page.locator("#shown-script").selectOption("iast");
  await shows(page, "#options", "sādhūnām");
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
    const [download] = await Promise.all([page.waitForEvent("download"), page.locator(button).click()]);
    assert.equal(readFileSync(await download.path(), "utf8"), readFileSync(join(folder, "yojana-work", file), "utf8"));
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
  assert.equal(await page.locator("#parse img").count(), 0);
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
