// The handout, the class's page and a student's, as their readers meet them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { build, folder, openFile, root, scratch } from "./pages.js";

const markup = `<img src=x onerror=console.log(1)>&amp; #1 50% 'x'`;
const phone = { viewport: { width: 375, height: 667 } };
const program = build("staff");

function staff(...args) {
  execFileSync(program, args, { cwd: root, stdio: "pipe" });
}

/** Hands in the reference as `name`, with one `edit` of its lab files. */
function handIn(name, id, edit) {
  const own = `class/${name}_${id}_assignsubmission_file`;
  for (const lab of ["encode/src/lab", "decode/src/lab"]) {
    for (const file of readdirSync(join(root, lab))) {
      scratch(`${own}/${lab}/${file}`, edit(readFileSync(join(root, lab, file), "utf8")));
    }
  }
  scratch(`${own}/answers.md`, `</p></div>${markup}<script>console.log(2)</script>`);
}

handIn("Right", 1, (text) => text);
handIn(markup, 2, (text) =>
  text.replace("let next = cursor.take();", `let next = None; // </pre>${markup} ${"x".repeat(200)}`),
);
handIn("Broken", 3, (text) => text.replace("Some(first.node)", `"</pre>${markup}"`));
staff("grade", join(folder, "class"), "--out", join(folder, "out"));
staff("starter", "--out", join(folder, "out"));

const column = (page, number) =>
  page.locator(`.sortable tbody td:nth-child(${number})`).allTextContents();
const sort = (page, name) => page.getByRole("button", { name }).click();

test("the class sorts by any column, and back", async (t) => {
  const page = await openFile(t, "out/index.html");
  await sort(page, "Total");
  const totals = (await column(page, 2)).map(Number);
  assert.deepEqual(totals, [...totals].sort((one, other) => one - other));
  assert.equal(totals.at(-1), 100);
  await sort(page, "Total");
  assert.deepEqual((await column(page, 2)).map(Number), totals.reverse());
  await sort(page, "B2");
  assert.equal((await column(page, 1))[0], "Broken");
  await sort(page, "Student");
  assert.equal((await column(page, 1)).at(-1), "Right");
  await sort(page, "Student");
  await page.locator(".sortable").getByRole("link", { name: "Right" }).click();
  await page.goBack();
  assert.equal((await column(page, 1))[0], "Right");
});

test("a class of 1,000 sorts as numbers do", async (t) => {
  const ids = Array.from({ length: 1000 }, (_, id) => id);
  for (const id of ids) scratch(`large/student${id}/notes.txt`, "");
  const rows = ids.map((id) => `student${id},${(id * 37) % 1000 / 10}\n`);
  const adjust = join(folder, scratch("adjust.csv", `submission,total\n${rows.join("")}`));
  staff("grade", join(folder, "large"), "--adjust", adjust, "--out", join(folder, "large-out"));
  const page = await openFile(t, "large-out/index.html");
  await sort(page, "Total");
  assert.deepEqual((await column(page, 2)).map(Number), ids.map((id) => id / 10));
});

test("every link leads somewhere", async (t) => {
  for (const name of ["out/index.html", "out/handout.html"]) {
    const page = await openFile(t, name);
    const broken = (links) =>
      links.filter((link) => !document.getElementById(link.hash.slice(1))).map((link) => link.hash);
    assert.deepEqual(await page.locator('a[href^="#"]').evaluateAll(broken), []);
  }
  const page = await openFile(t, "out/index.html");
  for (const label of await column(page, 1)) {
    await page.locator(".sortable").getByRole("link", { name: label }).click();
    assert.ok((await page.locator("h1").textContent()).includes(label), label);
    await page.goBack();
  }
  const handout = await openFile(t, "out/handout.html");
  assert.equal(await handout.locator('a:not([href^="#"], [href^="https:"])').count(), 0);
});

test("markup in a name, in code and in answers stays text", async (t) => {
  const page = await openFile(t, "out/index.html");
  await page.locator(".sortable").getByRole("link", { name: "img src" }).click();
  assert.ok((await page.locator("h1").textContent()).includes(markup));
  assert.ok((await page.locator(".code").first().textContent()).includes(`</pre>${markup}`));
  assert.ok((await page.locator(".answers").textContent()).includes("<script>console.log(2)"));
  const broken = await openFile(t, "out/feedback/Broken_3.html");
  assert.ok((await broken.locator(".code").first().textContent()).includes(markup));
  for (const one of [page, broken]) assert.equal(await one.locator("img, script").count(), 0);
});

test("each page fits a phone", async (t) => {
  const students = readdirSync(join(folder, "out/feedback")).filter((it) => it.endsWith(".html"));
  for (const name of ["index.html", "handout.html", "answer-key.html", ...students.map((it) => `feedback/${it}`)]) {
    const page = await openFile(t, `out/${name}`, phone);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375, name);
    const spills = (blocks) => blocks.filter((it) => it.scrollWidth > it.clientWidth).length;
    assert.equal(await page.locator(".code").evaluateAll(spills), 0, name);
  }
});

test("the handout prints in dark ink on a few pages, with nothing cut off", async (t) => {
  const paper = { viewport: { width: 658, height: 900 }, colorScheme: "dark" };
  const page = await openFile(t, "out/handout.html", paper);
  assert.equal(await page.locator("svg .leaf").count(), 7);
  await page.emulateMedia({ media: "print" });
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).color), "rgb(0, 0, 0)");
  const cutOff = (blocks) => blocks.filter((it) => it.scrollWidth > it.clientWidth + 1).length;
  assert.equal(await page.locator("pre, table, section").evaluateAll(cutOff), 0);
  const pdf = (await page.pdf({ format: "A4" })).toString("latin1");
  const pages = pdf.match(/\/Type \/Page\b/g).length;
  assert.ok(pages >= 4 && pages <= 10, `${pages} pages`);
});
