// Opens replays in headless Chromium. MANET names the program.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, before, describe, it } = require("node:test");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const HOSTILE = "</script><img src=x onerror=alert(1)> 路由";
const IDEA = path.join(__dirname, "../../examples/ideas/greedy.py");

// Fast nodes, short queues, failures and an attacker, so that packets are lost in many ways.
const ROUGH = `
protocols = [{ name = "aodv", label = "${HOSTILE}" }, "ns3-aodv", ${JSON.stringify(IDEA)}, "ns3-olsr"]
runs = 2
duration = "12s"
nodes = { count = 16, area = ["1100m", "300m"] }
mobility.speed = ["30m/s", "60m/s"]
radio.queue_length = 4
traffic = { flows = 4, packets_per_second = 40 }
failures = { share = 0.2, downtime = "3s" }
attack = { kind = "grayhole", share = 0.25 }
`;

// Node 1 is the only relay and fails at 6 s. Node 3 is a blackhole at the side, from 3 s to 4 s.
const LINE = `
protocols = ["aodv"]
runs = 1
duration = "10s"
mobility.positions = [[0, 0, 0], [200, 0, 60], [400, 0, 0], [0, 900, 0]]
traffic = { pairs = [[0, 2]], start = "1s", stop = "8s" }
failures.scheduled = [{ node = 1, time = "6s" }]
attack = { kind = "blackhole", nodes = [3], start = "3s", stop = "4s" }
`;

// The first drone reaches the base only through the second.
const GROUPS = `
protocols = ["aodv"]
runs = 1
duration = "5s"

[groups.drones]
mobility.positions = [[0, 0], [200, 0]]

[groups.base]
mobility.positions = [[400, 0]]

[flows.telemetry]
from = 0
to = "base"
start = "1s"
`;

describe("a replay", () => {
  const desk = fs.mkdtempSync(path.join(os.tmpdir(), "manet-"));
  const manet = (...words) => execFileSync(process.env.MANET, words, { cwd: desk, stdio: "pipe" });
  let browser;

  before(async () => {
    for (const [name, text] of Object.entries({ rough: ROUGH, line: LINE, groups: GROUPS })) {
      fs.writeFileSync(path.join(desk, `${name}.toml`), text);
      manet("run", `${name}.toml`, "--out", name);
    }
    const executablePath = execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
    browser = await chromium.launch({ executablePath });
  });

  after(async () => {
    await browser?.close();
    fs.rmSync(desk, { recursive: true });
  });

  /** Runs `check` on the page, which must raise no error and fetch nothing meanwhile. */
  async function watch(folder, flags, check) {
    manet("replay", folder, ...flags);
    const url = pathToFileURL(path.join(desk, folder, "replay.html")).href;
    const page = await browser.newPage({ offline: true });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => faults.push(message.text()));
    page.on("request", (request) => request.url() === url || faults.push(request.url()));
    await page.goto(url);
    await check(page);
    await page.close();
    assert.deepEqual(faults, []);
  }

  const goTo = (page, seconds) => page.fill("#time", String(seconds));
  const clock = async (page) => Number.parseFloat(await page.textContent("#clock"));
  const shape = (page, layer) => page.getAttribute(`.stage .${layer}`, "d");
  const details = async (page) => (await page.locator(".details").allTextContents()).join("");

  function storedLosses(label, run) {
    const text = fs.readFileSync(path.join(desk, "rough/runs.csv"), "utf8");
    const [header, ...rows] = text.split("\n").map((line) => line.split(","));
    const row = rows.find((cells) => cells[0] === label && cells[1] === String(run));
    const cells = header.map((name, column) => [name, Number(row[column])]);
    return Object.fromEntries(cells.filter(([name, count]) => name.startsWith("lost_") && count));
  }

  it("shows the losses of runs.csv, for our protocols, baselines and ideas", async () => {
    const seen = new Set();
    for (const [run, labels] of [
      [1, [HOSTILE, "ns3-aodv"]],
      [2, ["greedy.py", "ns3-olsr"]],
    ]) {
      await watch("rough", ["--protocols", labels.join(), "--run", `${run}`], async (page) => {
        await goTo(page, 12);
        for (const [side, label] of labels.entries()) {
          const counters = page.locator(".causes").nth(side).locator("[data-column]");
          const shown = await counters.evaluateAll((all) =>
            all.map((span) => [span.dataset.column, Number(span.querySelector("b").textContent)]),
          );
          assert.deepEqual(Object.fromEntries(shown), storedLosses(label, run), label);
          assert.notEqual(await page.locator(".strip path").nth(side).getAttribute("d"), "");
          for (const [column] of shown) seen.add(column);
        }
        assert.equal(await page.textContent("#notes"), "");
      });
    }
    assert.ok(seen.size >= 5 && seen.has("lost_attacker"), [...seen].join());
  });

  it("keeps a label as text", () =>
    watch("rough", [], async (page) => {
      assert.deepEqual(await page.locator("h2").allTextContents(), [HOSTILE, "ns3-aodv"]);
      assert.equal(await page.locator("img").count(), 0);
    }));

  it("covers the chosen span, and plays it to its end", () =>
    watch("line", ["--from", "2", "--until", "5s"], async (page) => {
      assert.equal(await clock(page), 2);
      await page.selectOption("#speed", "100");
      await page.click("#play");
      await page.getByText("5.0 s of 5 s").waitFor();
      assert.equal(await page.textContent("#play"), "Play");
    }));

  it("draws floods, routes, attackers, failures and breaks when they happen", () =>
    watch("line", [], async (page) => {
      for (const [layer, absent, present] of [
        ["floods", 0.5, 1.3],
        ["routes", 0.5, 2],
        ["attackers", 4.5, 3.5],
        ["dead", 5.5, 6.5],
        ["breaks", 5.5, 7],
        ["losses", 5.5, 10],
      ]) {
        await goTo(page, absent);
        assert.equal(await shape(page, layer), "", layer);
        await goTo(page, present);
        assert.notEqual(await shape(page, layer), "", layer);
      }
      assert.equal(await page.locator(".stage").count(), 2, "a view from the side");
    }));

  it("tells the routes of a node that is clicked", () =>
    watch("line", [], async (page) => {
      await goTo(page, 2);
      const number = await page.getByText("1 ↑60 m").boundingBox();
      await page.mouse.click(number.x - 6, number.y + number.height);
      assert.match(
        await details(page),
        /^Node 1 is at \(200, 0\) m, 60 m high.*to node 2 through node 2/,
      );
    }));

  it("tells groups apart, and names their nodes", () =>
    watch("groups", [], async (page) => {
      const entries = page.locator("#legend li");
      assert.deepEqual((await entries.allTextContents()).slice(0, 2), ["drones", "base"]);
      const sample = (entry) => entries.nth(entry).locator("path").getAttribute("d");
      assert.notEqual(await sample(0), await sample(1));
      await goTo(page, 3);
      // The source is a circle, which has arcs, and the base a triangle.
      assert.match(await shape(page, "ends"), /^M[^M]*a[^M]*M[^ML]+L[^ML]+L[^ML]+z$/);
      assert.equal(await page.locator(".stage text", { hasText: /^2 \(base/ }).count(), 1);
      await page.keyboard.press("n");
      assert.match(
        await details(page),
        /^Node 0 \(drones.*to node 2 \(base.* through node 1 \(drones/,
      );
    }));

  it("works from the keyboard", () =>
    watch("line", [], async (page) => {
      await page.keyboard.press("ArrowRight");
      assert.equal(await clock(page), 2);
      await page.keyboard.press("n");
      assert.match(await details(page), /^Node 0 .*to node 2 through node 1, 2 hops/);
      await page.keyboard.press("]");
      assert.match(await details(page), /^A packet from node 0 to node 2.*lost at node 0/);
      await page.keyboard.press("Escape");
      assert.equal(await details(page), "");
      await goTo(page, 0);
      for (const key of ["s", "s", "s", " "]) await page.keyboard.press(key);
      assert.equal(await page.inputValue("#speed"), "0.01");
      assert.equal(await page.textContent("#play"), "Pause");
    }));
});
