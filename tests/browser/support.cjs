// Runs studies in a scratch folder, and opens their pages in headless browsers.
// MANET names the program.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { chromium, firefox } = require("playwright-core");

const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

const installed = (name) =>
  execFileSync("sh", ["-c", `command -v ${name}`])
    .toString()
    .trim();

class Desk {
  root = fs.mkdtempSync(path.join(os.tmpdir(), "manet-"));

  path = (name) => path.join(this.root, name);
  read = (name) => fs.readFileSync(this.path(name));
  manet = (...words) => execFileSync(process.env.MANET, words, { cwd: this.root, stdio: "pipe" });

  /** Runs each study into a folder of its name. */
  async open(studies) {
    for (const [name, text] of Object.entries(studies)) {
      fs.writeFileSync(this.path(`${name}.toml`), text);
      this.manet("run", `${name}.toml`, "--out", name);
    }
    this.chromium = await chromium.launch({ executablePath: installed("chromium") });
  }

  async close() {
    await this.chromium?.close();
    await this.firefox?.close();
    fs.rmSync(this.root, { recursive: true });
  }

  /** Runs `check` on the page, which must raise no error and fetch nothing meanwhile. */
  async visit(file, check, { isFirefox, ...device } = {}) {
    if (isFirefox) {
      // This channel speaks WebDriver BiDi, and so needs no patched build.
      const options = { channel: "moz-firefox", executablePath: installed("firefox-esr") };
      this.firefox ??= await firefox.launch(options);
    }
    const url = pathToFileURL(this.path(file)).href;
    const page = await (isFirefox ? this.firefox : this.chromium).newPage(device);
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => faults.push(message.text()));
    page.on("request", (request) => request.url() === url || faults.push(request.url()));
    await page.goto(url);
    await check(page);
    await page.close();
    assert.deepEqual(faults, []);
  }
}

function assertNear(value, expected, margin) {
  assert.ok(Math.abs(value - expected) <= margin, `${value} is not ${expected} ± ${margin}`);
}

const isInWindow = (locator) =>
  locator.evaluate((element) => {
    const { top, bottom, left, right } = element.getBoundingClientRect();
    return top >= 0 && left >= 0 && bottom <= innerHeight && right <= innerWidth;
  });

/** Moves each finger from its first point to its second, in Chromium. */
async function touch(page, ...fingers) {
  const session = await page.context().newCDPSession(page);
  const send = (type, touchPoints) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints });
  const at = (share) =>
    fingers.map(([from, to], id) => {
      const [x, y] = [0, 1].map((axis) => from[axis] + share * (to[axis] - from[axis]));
      return { id, x, y };
    });
  await send("touchStart", at(0));
  for (const share of [0.5, 1]) await send("touchMove", at(share));
  // Fingers that leave in motion begin a fling, and the next tap would only stop that.
  await page.waitForTimeout(200);
  await send("touchEnd", []);
}

module.exports = { Desk, PHONE, assertNear, isInWindow, touch };
