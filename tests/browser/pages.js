// Making pages with the real programs, and opening them in Chromium.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import assert from "node:assert/strict";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const folders = process.env.PATH.split(delimiter);
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const path = process.env.CHROMIUM ?? paths.find(existsSync);
  assert.ok(path, "no Chromium on PATH; install it, or name its program in CHROMIUM");
  return path;
}

/** Builds a program from the sources as they are now, and returns its path. */
export function build(program) {
  const args = ["build", "-q", "--bin", program, "--message-format=json-render-diagnostics"];
  const messages = execFileSync("cargo", args, { cwd: root, encoding: "utf8" });
  return messages.trim().split("\n").map(JSON.parse).find((line) => line.executable).executable;
}

const encode = build("encode");
const browser = await chromium.launch({ executablePath: findChromium() });
export const folder = mkdtempSync(join(tmpdir(), "huffman-report-"));

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Writes a scratch file, and returns the name by which `encode` finds it. */
export function scratch(name, contents) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), contents);
  return name;
}

/** The report of `encode args`. */
export function open(test, args, options = {}) {
  execFileSync(encode, [...args, "--report", "report.html"], { cwd: folder });
  return openFile(test, "report.html", options);
}

/** A page in the scratch folder. The test fails on any error, or if it fetches anything. */
export async function openFile(test, name, options = {}) {
  const url = pathToFileURL(join(folder, name)).href;
  const viewport = { width: 1366, height: 768 };
  const page = await browser.newPage({ viewport, offline: true, ...options });
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.isNavigationRequest() || faults.push(request.url()));
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return page;
}
