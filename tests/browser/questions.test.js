// Marking the questions, from the first key to the marks in grades.csv.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, mkdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { build, folder, openFile, root, scratch } from "./pages.js";

const program = build("staff");
const kit = join(folder, "kit");
const isSource = (path) => !["target", "out", ".git", "node_modules"].includes(basename(path));
cpSync(root, kit, { recursive: true, filter: isSource });
appendFileSync(join(kit, "rubric.toml"), "[course]\nquestions = [2, 2, 1, 0, 0, 0]\n");

/** Grades the class in the folder `name`, and gives each student's points for the questions. */
function grade(name) {
  mkdirSync(join(folder, `${name}-adjust`), { recursive: true });
  const [from, adjust, out] = ["", "-adjust", "-out"].map((end) => join(folder, name + end));
  execFileSync(program, ["grade", from, "--adjust", adjust, "--out", out], { cwd: kit, stdio: "pipe" });
  const [header, ...rows] = readFileSync(join(out, "grades.csv"), "utf8").trim().split("\r\n");
  // Only the note has commas before it, and only the sum after it.
  const cells = (row) => row.replace(/"[^"]*"/g, "").split(",");
  const column = cells(header).indexOf("questions");
  return Object.fromEntries(rows.map(cells).map((row) => [row[0], row[column]]));
}

function answer(path, ...answers) {
  const sections = answers.map((text, index) => `## Question ${index + 1}\n\n${text}\n`);
  scratch(`${path}/answers.md`, sections.join("\n"));
}

async function save(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  await download.saveAs(join(folder, `${name}-adjust`, download.suggestedFilename()));
}

const press = async (page, ...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};
const tabs = async (page) => (await page.locator("#tabs button").allTextContents()).slice(0, 3);
const markup = `<img src=x onerror=console.log(1)> ![y](y.png) [z](javascript:1) </script><!--`;

answer("small/ann", "**1.75**", "", `A\n\n${markup}`);
answer("small/bob", "**1.75**  ", "", "B");
answer("small/=cy", "2", "", "C");
scratch("small/dee/answers.pdf", "%PDF");

test("answers are Markdown without names, and none of their HTML runs", async (t) => {
  grade("small");
  const page = await openFile(t, "small-out/questions.html");
  assert.deepEqual(await tabs(page), ["1: 3 left", "2: 2 left", "3: 4 left"]);
  assert.equal(await page.locator(".card strong").textContent(), "1.75");
  assert.ok((await page.locator("#key").textContent()).includes("1.7468"));
  assert.ok(!(await page.locator("#cards").innerText()).includes("ann"));
  await page.check("#names");
  assert.ok((await page.locator("#cards").innerText()).includes("ann; bob"));
  assert.equal(await page.locator(".card a").getAttribute("href"), "sources/dee/answers.pdf");

  await press(page, "ArrowRight", "ArrowRight");
  assert.ok((await page.locator("#cards").textContent()).includes("<img src=x onerror"));
  assert.equal(await page.locator(".answer :is(img, a, script)").count(), 0);
  await page.setViewportSize({ width: 375, height: 667 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
});

test("two markers' files are read back together, and the next run shows them", async (t) => {
  const one = await openFile(t, "small-out/questions.html");
  await press(one, "r");
  await one.keyboard.type('=Why, "so"?');
  await press(one, "Enter", "1", "a");
  await one.reload();
  assert.equal((await tabs(one))[0], "1: 1 left");
  await press(one, "a");
  await save(one, "small");
  assert.deepEqual(Object.values(grade("small")), ["", "", "", ""]);

  const other = await openFile(t, "small-out/questions.html");
  assert.deepEqual(await tabs(other), ["1: done", "2: 2 left", "3: 4 left"]);
  await press(other, "ArrowRight", "0", "0", "ArrowRight", "f", "f", "f", "f");
  await save(other, "small");
  assert.deepEqual(grade("small"), { "'=cy": "2", ann: "2", bob: "2", dee: "2" });
  const feedback = readFileSync(join(folder, "small-out/feedback/bob.txt"), "utf8");
  assert.ok(feedback.includes('Question 1: 1/2. =Why, "so"?'), feedback);

  await press(other, "0", "ArrowLeft", "ArrowLeft", "ArrowDown", "2");
  assert.match(await other.locator(".warning").first().textContent(), /\.csv has 1 for this/);
  await save(other, "small");
  assert.throws(() => grade("small"), /`q1` already, on line \d of questions-/);
  await press(other, "ArrowDown", "Delete");
  await save(other, "small");

  answer("small/bob", "**1.75**", "Now with an answer", "B");
  grade("small");
  assert.match(readFileSync(join(folder, "small-out/summary.txt"), "utf8"), /bob: question 2/);
  await other.reload();
  assert.deepEqual(await tabs(other), ["1: done", "2: 1 left", "3: done"]);

  // Its new mark is in a file of its own, and takes the place of the old one.
  const third = await openFile(t, "small-out/questions.html");
  await press(third, "ArrowRight", "2");
  await save(third, "small");
  assert.deepEqual(grade("small"), { "'=cy": "2", ann: "2", bob: "4", dee: "2" });
});

test("three markers each take a share of every question, at one key for an answer", async (t) => {
  const names = Array.from({ length: 9 }, (_, id) => `s${id}`);
  for (const name of names) answer(`shared/${name}`, `One ${name}`, `Two ${name}`, `Three ${name}`);
  grade("shared");
  for (const share of ["1/3", "2/3", "3/3"]) {
    const page = await openFile(t, "shared-out/questions.html");
    await page.selectOption("#share", share);
    await page.click("#tabs button >> nth=1");
    await page.fill("#marker", share);
    await page.click("#tabs button >> nth=0");
    for (const key of ["2", "h", "f"]) {
      await press(page, ...Array(await page.locator(".answer").count()).fill(key), "ArrowRight");
    }
    await save(page, "shared");
  }
  assert.deepEqual(grade("shared"), Object.fromEntries(names.map((name) => [name, "4"])));
});

test("three shares of 1,000 answers leave none out, and have none twice", async (t) => {
  for (let id = 0; id < 1000; id++) answer(`large/s${id}`, `Answer ${id}`, "", "");
  grade("large");
  const page = await openFile(t, "large-out/questions.html");
  const answers = [];
  for (const share of ["1/3", "2/3", "3/3"]) {
    await page.selectOption("#share", share);
    answers.push(...(await page.locator(".answer").allTextContents()));
  }
  assert.equal(answers.length, 1000);
  assert.equal(new Set(answers).size, 1000);
});
