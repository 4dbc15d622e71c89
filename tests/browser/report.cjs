// report.html, as one who is sent that file alone reads it.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const { after, before, describe, it } = require("node:test");
const { Desk, PHONE, isInWindow } = require("./support.cjs");

// Attackers give the tables their most columns.
const SWEEP = `
protocols = ["ns3-aodv", "aodv", { name = "trust-aodv", label = "AODV with a watchdog" }, "ns3-olsr"]
runs = 2
duration = "6s"
nodes = { count = 8, area = ["700m", "200m"] }
traffic = { flows = 3, start = "1s" }
attack.kind = "blackhole"
sweep.attack.share = [0.125, 0.25, 0.375]
report.points = ["Few attackers", "Some attackers", "Many attackers"]
`;

describe("a report", () => {
  const desk = new Desk();
  const read = (check, device) => desk.visit("alone/report.html", check, device);

  before(async () => {
    await desk.open({ sweep: SWEEP });
    fs.cpSync(desk.path("sweep/report.html"), desk.path("alone/report.html"));
  });
  after(() => desk.close());

  const unfold = (page) =>
    page.locator("details").evaluateAll((all) => all.map((it) => it.setAttribute("open", "")));
  const overflow = (page) =>
    page.evaluate(
      () => document.documentElement.scrollWidth - document.documentElement.clientWidth,
    );

  async function checkFirstScreen(page) {
    await page.setViewportSize({ width: 1280, height: 800 });
    const text = await page.innerText("header");
    for (const part of ["Too few runs", "8 nodes", "the range is 250 m", "Who leads", "OLSR"]) {
      assert.ok(text.includes(part), part);
    }
    assert.ok(await isInWindow(page.locator("header")));
    assert.equal(await page.locator("figure:visible").count(), 3);
    assert.equal(await page.locator("table:visible").count(), 0);
    await page.locator("summary", { hasText: /^Means$/ }).click();
    assert.equal(await page.locator("table:visible").count(), 3);
    await unfold(page);
    assert.equal(await overflow(page), 0);
  }

  it("answers on its first screen, and folds the rest away", () => read(checkFirstScreen));

  it("does so in Firefox too", () => read(checkFirstScreen, { isFirefox: true }));

  it("holds every file that it links to, in under 3 MB", () =>
    read(async (page) => {
      assert.ok(desk.read("alone/report.html").length < 3e6);
      const stored = (name) =>
        desk.read(/\.(csv|tex)$/.test(name) ? `sweep/${name}` : `sweep/figures/${name}`);
      const links = await page
        .locator("a")
        .evaluateAll((all) => all.map((it) => [it.download, it.href]));
      for (const [name, address] of links) {
        assert.ok(Buffer.from(address.split(";base64,")[1], "base64").equals(stored(name)), name);
      }
      await unfold(page);
      for (const text of ["PDF", "PNG", "SVG", "runs.csv", "table.tex"]) {
        const click = page.getByRole("link", { name: text }).first().click();
        const [download] = await Promise.all([page.waitForEvent("download"), click]);
        const file = fs.readFileSync(await download.path());
        assert.ok(file.equals(stored(download.suggestedFilename())), text);
      }
    }));

  it("prints every column and point on at most ten sheets of A4", () =>
    read(async (page) => {
      await page.pdf({ path: desk.path("report.pdf"), format: "A4" });
      const text = execFileSync("pdftotext", ["-raw", desk.path("report.pdf"), "-"]).toString();
      const sheets = text.split("\f").length - 1;
      assert.ok(sheets <= 10, `${sheets} sheets`);
      const squeezed = (words) => words.replace(/\s/g, "");
      const tables = page.locator(".fold:not(.optional) table");
      const captions = await tables.locator("caption").allTextContents();
      assert.equal(captions.filter((it) => it === "Many attackers").length, 4);
      const rows = await tables.locator("tr").allTextContents();
      assert.ok(rows.some((row) => row.includes("Honest")));
      let rest = squeezed(text);
      for (const words of await tables.locator("caption, tr").allTextContents()) {
        assert.ok(rest.includes(squeezed(words)), words);
        rest = rest.slice(rest.indexOf(squeezed(words)));
      }
    }));

  it("is read on a phone without scrolling sideways", () =>
    read(async (page) => {
      await page.locator("summary", { hasText: /^Means$/ }).tap();
      const row = page.locator("tbody tr:visible").first();
      await row.scrollIntoViewIfNeeded();
      for (const cell of await row.locator("td").all()) assert.ok(await isInWindow(cell));
      await unfold(page);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
      const sizes = await page
        .locator("figure svg")
        .evaluateAll((all) =>
          all.map((svg) => (8 * svg.getBoundingClientRect().width) / svg.viewBox.baseVal.width),
        );
      assert.ok(Math.min(...sizes) >= 9.9, `the figures' text has ${Math.min(...sizes)} px`);
    }, PHONE));

  it("is light on dark where the reader asks for that", () =>
    read(
      async (page) => {
        const [ink, paper] = await page.evaluate(() => {
          const { color, backgroundColor } = getComputedStyle(document.body);
          return [color, backgroundColor].map((it) => Number(it.match(/\d+/)));
        });
        assert.ok(ink > 200 && paper < 50);
      },
      { colorScheme: "dark" },
    ));
});
