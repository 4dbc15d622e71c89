// replay.html, as its readers use it.
const assert = require("node:assert/strict");
const path = require("node:path");
const { after, before, describe, it } = require("node:test");
const { Desk, PHONE, assertNear, isInWindow, touch } = require("./support.cjs");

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

// The first drone reaches the base only through the second, but hears it directly.
const GROUPS = `
protocols = ["aodv"]
runs = 1
duration = "5s"
radio = { standard = "802.11g", propagation = "friis", tx_power = "8dBm", sensitivity = "-80dBm" }

[groups.drones]
mobility.positions = [[0, 0], [200, 0]]

[groups.base]
mobility.positions = [[400, 0]]
radio.tx_power = "20dBm"

[flows.telemetry]
from = 0
to = "base"
start = "1s"

[flows.chat]
from = 1
to = 0
start = "1s"
`;

// Node 1 draws the packets of node 0, and drops them.
const TRUST = `
protocols = ["trust-aodv"]
runs = 1
duration = "8s"
mobility.positions = [[0, 0], [150, 100], [200, -50], [400, 0]]
traffic = { pairs = [[0, 3]], start = "1s", packets_per_second = 10 }
attack = { kind = "blackhole", nodes = [1] }
`;

const CITY = `
protocols = ["aodv", "oracle"]
runs = 1
duration = "30s"
mobility.file = ${JSON.stringify(path.join(__dirname, "city/city.fcd.xml"))}
buildings.file = ${JSON.stringify(path.join(__dirname, "city/city.poly.xml"))}
radio = { standard = "802.11p", propagation = "friis", tx_power = "20dBm", sensitivity = "-85dBm" }
traffic = { flows = 3, packets_per_second = 2 }
`;

describe("a replay", () => {
  const desk = new Desk();

  before(() => desk.open({ rough: ROUGH, line: LINE, groups: GROUPS, trust: TRUST, city: CITY }));
  after(() => desk.close());

  const flagsOfPage = new Map();
  /** Simulates only if the folder's page is another one. */
  function watch(folder, flags, check, device) {
    if (flagsOfPage.get(folder) !== flags.join()) desk.manet("replay", folder, ...flags);
    flagsOfPage.set(folder, flags.join());
    return desk.visit(`${folder}/replay.html`, check, device);
  }

  const goTo = (page, seconds) => page.fill("#time", String(seconds));
  const clock = async (page) => Number.parseFloat(await page.textContent("#clock"));
  const shape = (page, layer) => page.getAttribute(`.stage .${layer}`, "d");
  const details = async (page) => (await page.locator(".details").allTextContents()).join("");

  const legend = (page) => page.locator("#legend li").allTextContents();
  const count = (path) => path.split("M").length - 1;

  /** Where each mark of a layer of the first picture begins, in the window. */
  async function pointsOf(page, layer) {
    const { x, y } = await page.locator(".stage").first().boundingBox();
    const starts = (await shape(page, layer)).matchAll(/M(-?[\d.]+) (-?[\d.]+)/g);
    return [...starts].map(([, across, down]) => [x + Number(across), y + Number(down)]);
  }

  /** The pixels between the ends of the first flow, which grow with the zoom. */
  async function lengthOfFlow(page) {
    const [[from], [to]] = [await pointsOf(page, "sources"), await pointsOf(page, "destinations")];
    return to[0] - from[0];
  }

  function storedLosses(label, run) {
    const text = desk.read("rough/runs.csv").toString();
    const [header, ...rows] = text.split("\n").map((line) => line.split(","));
    const row = rows.find((cells) => cells[0] === label && cells[1] === String(run));
    const cells = header.map((name, column) => [name, Number(row[column])]);
    return Object.fromEntries(cells.filter(([name, count]) => name.startsWith("lost_") && count));
  }

  it("shows the losses of runs.csv, for our protocols, baselines and ideas", async () => {
    const seen = new Set();
    for (const [run, labels, flags] of [
      [2, ["greedy.py", "ns3-olsr"], ["--protocols", "greedy.py,ns3-olsr", "--run", "2"]],
      [1, [HOSTILE, "ns3-aodv"], []],
    ]) {
      await watch("rough", flags, async (page) => {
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

  it("says which part it shows, and plays it to its end", () =>
    watch("line", ["--from", "2", "--until", "5s"], async (page) => {
      assert.match(await page.textContent("#place"), /^Run 1; 2 to 5 s of a 10 s run; study \w+/);
      assert.match(
        await page.textContent("p.losses"),
        /^The whole run lost [1-9]\d* packets. No packet is lost from 2 to 5 s/,
      );
      assert.equal(await clock(page), 2);
      await page.selectOption("#speed", "100");
      await page.click("#play");
      await page.getByText("5.0 s of 10 s").waitFor();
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
      assert.match(await page.textContent(".stage.side"), /0 m.*[1-6]0 m/, "an axis of heights");
      const marks = await legend(page);
      assert.ok(marks.includes("packet lost earlier") && !marks.includes("distrusted"), `${marks}`);
    }));

  it("tells the routes of a node that is clicked", () =>
    watch("line", [], async (page) => {
      await goTo(page, 2);
      await page.mouse.click(...(await pointsOf(page, "nodes"))[0]);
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
      assert.equal(await page.locator(".stage text", { hasText: /^2 \(base/ }).count(), 1);
      await page.keyboard.press("n");
      assert.match(
        await details(page),
        /^Node 0 \(drones.*to node 2 \(base.* through node 1 \(drones/,
      );
    }));

  it("draws a one-way link from the strong radio to the weak one", () =>
    watch("groups", [], async (page) => {
      await goTo(page, 3);
      assert.equal(count(await shape(page, "links")), 2);
      const [[start, head], [base]] = [
        await pointsOf(page, "one-way"),
        await pointsOf(page, "nodes"),
      ];
      assert.ok(head[0] < start[0]);
      assertNear(start[0], base[0], 1);
      assert.equal(count(await shape(page, "one-way")), 2, "one line and its head");
    }));

  it("lists the flows by class, and follows one from the list, its source or its route", () =>
    watch("groups", [], async (page) => {
      assert.deepEqual(await page.locator("#flows h3").allTextContents(), ["telemetry", "chat"]);
      await goTo(page, 3);
      const [source] = await pointsOf(page, "sources");
      const [, , secondHop] = await pointsOf(page, "routes.hue0");
      for (const choose of [
        () => page.locator("#flows button").first().click(),
        () => page.mouse.click(...source),
        () => page.mouse.click(secondHop[0] + 60, secondHop[1]),
      ]) {
        await page.keyboard.press("Escape");
        assert.notEqual(await shape(page, "routes.hue1"), "");
        await choose();
        assert.match(
          await details(page),
          /^The telemetry flow from node 0 .*node 1 .*delivered, after/,
        );
        assert.equal(await shape(page, "routes.hue1"), "");
        assert.equal(count(await shape(page, "journey")), 3, "the source and two hops");
        assert.match(await page.textContent(".stage"), /source 0.*destination 2/);
      }
    }));

  it("lists and marks the nodes that distrust an attacker", () =>
    watch("trust", [], async (page) => {
      await goTo(page, 8);
      await page.mouse.click(...(await pointsOf(page, "attackers"))[0]);
      assert.match(await details(page), /It is distrusted by nodes? 0/);
      assert.deepEqual((await pointsOf(page, "judges"))[0], (await pointsOf(page, "sources"))[0]);
    }));

  it("names the neighbour that failed, and a number that is no node's", () =>
    watch("line", [], async (page) => {
      await goTo(page, 10);
      const told = new Set();
      for (let step = 0; step < 12; step++) {
        await page.click("#previous");
        told.add(await details(page));
      }
      assert.equal(
        told.size,
        Number(
          (await page.textContent(".causes"))
            .match(/\d+(?= in all)/g)
            .reduce((sum, it) => sum + Number(it), 0),
        ),
      );
      assert.match([...told].join(), /node 0 gets no answer from node 1/);
      await page.keyboard.press(" ");
      assert.equal(await page.textContent("#play"), "Pause", "Space plays after a click");
      await page.fill("#node", "17");
      assert.equal(await page.textContent("#fault"), "There is no node 17; they are 0 to 3.");
    }));

  it("zooms by wheel and button, cannot be dragged away, and resets", () =>
    watch("trust", [], async (page) => {
      await goTo(page, 8);
      const whole = await shape(page, "links");
      const { x, y, width } = await page.locator(".stage").boundingBox();
      for (const zoom of [
        () => page.click("#in"),
        () =>
          page
            .locator(".stage")
            .hover()
            .then(() => page.mouse.wheel(0, -240)),
      ]) {
        await zoom();
        await page.waitForFunction(
          (old) => document.querySelector(".stage .links").getAttribute("d") !== old,
          whole,
        );
        await page.click("#whole");
        assert.equal(await shape(page, "links"), whole);
      }
      for (let drag = 0; drag < 4; drag++) {
        await page.mouse.move(x + 5, y + 5);
        await page.mouse.down();
        await page.mouse.move(x + width - 5, y + 5);
        await page.mouse.up();
      }
      assertNear((await pointsOf(page, "sources"))[0][0], x + width / 2, 1);
    }));

  it("keeps the chosen thing and its text in view in a low window, and no picture jumps", () =>
    watch("rough", [], async (page) => {
      await page.setViewportSize({ width: 1366, height: 650 });
      const stages = page.locator(".stage");
      for (const key of ["+", "+", "+"]) await page.keyboard.press(key);
      const lower = await stages.last().boundingBox();
      for (const key of "]]]]]]nnnnnn") {
        await page.keyboard.press(key);
        const side = page.locator("section", { has: page.locator(".details p") }).last();
        assert.ok(await isInWindow(side.locator(".details p").first()));
        const mark = await side.locator(key === "n" ? ".chosen" : "path.losses").boundingBox();
        const stage = await side.locator(".stage").boundingBox();
        assert.ok(mark.x < stage.x + stage.width && stage.x < mark.x + mark.width, key);
        assert.ok(mark.y < stage.y + stage.height && stage.y < mark.y + mark.height, key);
        assert.deepEqual(await stages.last().boundingBox(), lower);
      }
    }));

  it("has controls that agree with the picture after Back", () =>
    watch("line", [], async (page) => {
      await goTo(page, 7);
      await page.uncheck("#links");
      await page.fill("#node", "2");
      await page.goto("about:blank");
      await page.goBack();
      assertNear(Number(await page.inputValue("#time")), await clock(page), 0.06);
      assert.equal(await page.isChecked("#links"), (await shape(page, "links")) !== "");
      assert.equal((await page.inputValue("#node")) === "", (await details(page)) === "");
    }));

  it("is tapped, dragged and pinched on a phone", () =>
    watch(
      "trust",
      [],
      async (page) => {
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
        await goTo(page, 8);
        await page.locator(".stage").scrollIntoViewIfNeeded();
        const [whole, [[x, y]]] = [await lengthOfFlow(page), await pointsOf(page, "sources")];
        await touch(page, [
          [x, y],
          [x + 150, y],
        ]);
        assertNear((await pointsOf(page, "sources"))[0][0], x + 150, 1);
        await page.tap("#whole");
        assertNear(await lengthOfFlow(page), whole, 1);
        await touch(
          page,
          [
            [160, y],
            [155, y],
          ],
          [
            [260, y],
            [265, y],
          ],
        );
        assertNear(await lengthOfFlow(page), 1.1 * whole, 2);
        await page.touchscreen.tap(...(await pointsOf(page, "attackers"))[0]);
        assert.match(await details(page), /It is an attacker/);
        assert.ok(await isInWindow(page.locator(".details p").first()));
      },
      PHONE,
    ));

  /** A vehicle enters every two seconds, and the first ones leave before the end. */
  async function checkCity(page) {
    await page.locator("#flows button").first().waitFor();
    assert.equal(count(await shape(page, "buildings")), 9);
    const stateOf = async (node, seconds) => {
      await goTo(page, seconds);
      await page.fill("#node", String(node));
      return page.locator(".details").first().textContent();
    };
    assert.equal(await stateOf(11, 1), "Node 11 (veh11) has not entered yet.");
    assert.equal(await shape(page, "dead"), "");
    assert.match(await stateOf(11, 25), /^Node 11 \(veh11\) is at /);
    const vehicles = count(await shape(page, "nodes")) + count(await shape(page, "sources"));
    const links = count(await shape(page, "links"));
    // All are within the range of the open, so only buildings keep any two apart.
    assert.ok(0 < links && links < (vehicles * (vehicles - 1)) / 2, `${links} of ${vehicles}`);
    assert.equal(await stateOf(0, 30), "Node 0 (veh0) is off.");
  }

  it("shows SUMO's vehicles come and go among its buildings", () => watch("city", [], checkCity));

  it("does so in Firefox too", () => watch("city", [], checkCity, { isFirefox: true }));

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
