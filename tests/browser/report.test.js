// The report as its reader meets it: buttons, keys, colours and widths.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { open, root, scratch } from "./pages.js";

const lab = ["--frequencies", join(root, "data/frequencies.txt"), "--text", "abbacafebad"];
const book = [join(root, "data/book.txt")];
const allBytes = Array.from({ length: 256 }, (_, byte) => Buffer.alloc(1 + byte * byte, byte));
const named = "x1 1/2\nblank 1/4\nж 1/8\n漢字漢字漢字 1/16\nend-of-the-message 1/16\n";
const inputs = {
  "the lab": lab,
  "the book": book,
  "no symbol": ["--text", ""],
  "one symbol": ["--text", "aaa"],
  "16 symbols": ["--text", "the quick brown fox"],
  "named symbols": ["--table-only", "--frequencies", scratch("named.txt", named)],
  "256 symbols": [scratch("all.bin", Buffer.concat(allBytes))],
};

const shown = (page, selector) => page.locator(`${selector}:visible`).allTextContents();
const queue = async (page) => (await shown(page, ".queue b")).join(" ");
const click = (page, section, name) => page.locator(section).getByRole("button", { name }).click();

test("the buttons go through the lab's queues", async (t) => {
  const page = await open(t, lab);
  const queues = ["a b c d e f g", "ab c d e f g", "abc d e f g", "e f abcd g", "abcd ef g"];
  for (const [step, expected] of queues.entries()) {
    assert.equal(await queue(page), expected);
    assert.equal(await page.locator("#building svg .branch:visible").count(), step);
    await click(page, "#building", "Next");
  }
  await click(page, "#building", "Last");
  assert.equal(await queue(page), "abcdefg");
  await click(page, "#building", "Back");
  assert.equal(await queue(page), "g abcdef");
  await click(page, "#building", "First");
  assert.equal(await queue(page), queues[0]);
});

test("the arrow keys move the tree in view, and stop at its ends", async (t) => {
  const page = await open(t, lab);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(`Arrow${key}`);
    return shown(page, ".step");
  };
  await page.getByRole("link", { name: "Building" }).click();
  assert.deepEqual(await press("Left", "Right", "Right"), ["2", "0"]);
  await page.locator("#building input").focus();
  assert.deepEqual(await press("Right"), ["3", "0"]);
  assert.deepEqual(await press("Right", "Right", "Right", "Right", "Left"), ["5", "0"]);
  await page.locator("#decoding").evaluate((section) => section.scrollIntoView());
  assert.deepEqual(await press("Right"), ["5", "1"]);
});

test("decoding lights the path of the bits read so far", async (t) => {
  const page = await open(t, lab);
  const path = () => page.locator("#decoding .edge.lit").allTextContents();
  for (const bits of ["1", "10", "100", "1000", "10000", "1"]) {
    await click(page, "#decoding", "Next");
    assert.equal((await path()).join(""), bits);
  }
  assert.deepEqual(await shown(page, ".tape b"), ["a"]);
  await click(page, "#decoding", "Last");
  assert.equal((await shown(page, ".tape b")).join(""), "abbacafebad");
  assert.deepEqual(await shown(page, "#decoding .leaf.lit"), ["d101"]);
});

test("a large tree scrolls to the node that was just reached", async (t) => {
  const page = await open(t, book);
  for (const step of ["1", "20", "40"]) {
    await page.locator("#building input").fill(step);
    const stage = await page.locator("#building .stage").boundingBox();
    const node = await page.locator("#building svg .branch.lit").first().boundingBox();
    assert.ok(stage.y <= node.y && node.y + node.height <= stage.y + stage.height, step);
  }
});

test("a long queue scrolls to the node that was just made, and back to its front", async (t) => {
  const page = await open(t, book, { viewport: { width: 600, height: 768 } });
  for (const step of ["1", "10", "25", "40", "0"]) {
    await page.locator("#building input").fill(step);
    const strip = await page.locator(".queue").boundingBox();
    const cards = page.locator(step === "0" ? ".queue li:visible" : ".queue .lit:visible");
    const card = await cards.first().boundingBox();
    assert.ok(strip.x <= card.x && card.x + card.width <= strip.x + strip.width, step);
  }
});

test("the arrow keys leave a tree alone that is out of sight, and bars are printed", async (t) => {
  const page = await open(t, book, { viewport: { width: 1366, height: 400 } });
  await page.locator("#building input").focus();
  await page.locator("#building .controls").evaluate((it) => it.scrollIntoView({ block: "end" }));
  await page.keyboard.press("ArrowRight");
  assert.equal(await page.locator("#building .step").textContent(), "0");
  const inPrint = (bar) => getComputedStyle(bar).printColorAdjust;
  assert.equal(await page.locator(".chart i").first().evaluate(inPrint), "exact");
});

test("the colours follow the reader's light or dark setting", async (t) => {
  const page = await open(t, lab);
  const isLight = (selector, property) =>
    page.locator(selector).first().evaluate(
      (element, property) => getComputedStyle(element)[property].match(/\d+/g)[1] > 128,
      property,
    );
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    const ground = [await isLight("body", "backgroundColor"), await isLight(".leaf rect", "fill")];
    const ink = [await isLight("body", "color"), await isLight(".leaf text", "fill")];
    const light = colorScheme === "light";
    assert.deepEqual({ ground, ink }, { ground: [light, light], ink: [!light, !light] });
  }
});

test("a name that looks like markup stays text", async (t) => {
  const name = `<img src=x onerror="console.log(1)">&amp;`;
  const page = await open(t, [scratch(name, "<>&")]);
  assert.deepEqual(await shown(page, "h1 .name"), [name]);
  assert.equal(await queue(page), "> < &");
});

test("the lab's trees need no scrolling on a phone", async (t) => {
  const page = await open(t, lab, { viewport: { width: 375, height: 667 } });
  const spill = (stages) => stages.map((stage) => stage.scrollWidth - stage.clientWidth);
  assert.deepEqual(await page.locator(".stage").evaluateAll(spill), [0, 0]);
});

/** The labels that leave their picture, or touch another. Runs in the page. */
function clashes(svg) {
  const frame = svg.getBoundingClientRect();
  const labels = [...svg.querySelectorAll("text")];
  const boxes = labels.map((label) => label.getBoundingClientRect());
  const inside = (a) =>
    a.left >= frame.left && a.right <= frame.right && a.top >= frame.top && a.bottom <= frame.bottom;
  // A label's box is a little taller than its letters.
  const touch = (a, b) =>
    a !== b && a.left < b.right && b.left < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
  const clash = (a) => !inside(a) || boxes.some((b) => touch(a, b));
  return labels.filter((_, index) => clash(boxes[index])).map((label) => label.textContent);
}

for (const [name, args] of Object.entries(inputs)) {
  test(`with ${name}, no labels clash and the page fits 375 pixels`, async (t) => {
    const page = await open(t, args);
    for (const svg of await page.locator("svg").all()) {
      assert.deepEqual(await svg.evaluate(clashes), []);
    }
    await page.setViewportSize({ width: 375, height: 667 });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
  });
}
