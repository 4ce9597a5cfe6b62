// The page that the real binary writes, in a real browser, against what `lfs-tool check` says.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { check, column, drawn, open, run, save } from "./harness.js";

/** It has weights, an inhibitor, a self-loop on a full place, and capacities. */
const KITCHEN = save(`<pnml><net id="kitchen" type="P/T net">
  <place id="dough"><initialMarking><value>9</value></initialMarking></place>
  <place id="tray"><capacity><value>4</value></capacity></place>
  <place id="cook"><initialMarking><value>1</value></initialMarking><capacity><value>1</value></capacity></place>
  <place id="bread"/>
  <transition id="shape"/><transition id="bake"/><transition id="sell"/>
  <arc id="a" source="dough" target="shape"/>
  <arc id="b" source="shape" target="tray"><inscription><value>2</value></inscription></arc>
  <arc id="c" source="tray" target="bake"><inscription><value>3</value></inscription></arc>
  <arc id="d" source="cook" target="bake"/><arc id="e" source="bake" target="cook"/>
  <arc id="f" source="bake" target="bread"/><arc id="g" source="bread" target="sell"/>
  <arc id="h" source="tray" target="sell"><inscription><value>2</value></inscription><type value="inhibitor"/></arc>
</net></pnml>`);
const DAY = "shape shape bake sell shape bake shape shape".split(" ");

/** Its tokens pass 2^53, where JavaScript's numbers begin to round. */
const MILL = save("pl idle (1)\ntr fill idle -> busy*3\ntr grind busy -> flour*9000001 done\ntr rest done*3 -> idle");
const ROUND = "fill (grind)^3 rest";

test("steps forwards and back through the markings and enabled transitions that check gives", async (t) => {
  const page = await open(t, ["check", KITCHEN, "--sequence", DAY.join(" "), "--html"]);
  const agrees = async (/** @type {number} */ position) => {
    const done = DAY.slice(0, position).join(" ");
    const { marking } = check(KITCHEN, done);
    assert.deepEqual(await column(page, "place"), marking, `after ${position}`);
    const enabled = ["shape", "bake", "sell"].filter((name) => check(KITCHEN, `${done} ${name}`).legal);
    assert.deepEqual(await drawn(page, ".enabled"), enabled, `after ${position}`);
    assert.deepEqual(await drawn(page, ".next"), DAY.slice(position, position + 1));
    assert.equal(await page.getAttribute("#p1 use", "href"), `#dots${marking.tray ?? 0}`);
    const left = DAY.slice(position).filter((name) => name === "bake").length;
    assert.equal(await page.textContent("#t1 text"), left === 0 ? "✓" : `×${left}`);
  };
  for (let position = 0; position <= DAY.length; position++) {
    await agrees(position);
    await page.keyboard.press("ArrowRight");
  }
  for (let position = DAY.length - 1; position >= 0; position--) {
    await page.click("#back");
    await agrees(position);
  }
  await page.fill("#slider", "5");
  await agrees(5);
  await page.selectOption("#speed", "20");
  await page.click("#play");
  await page.getByText("All of δ has fired.").waitFor();
  await agrees(DAY.length);
});

test("jumps to firing 10^11 exactly, with the repeats still folded", async (t) => {
  const page = await open(t, [
    "check",
    MILL,
    "--sequence",
    `fill (grind)^3 (rest fill (grind)^3)^400000000000`,
    "--html",
  ]);
  await page.fill("#position", "1e11");
  await page.press("#position", "Enter");
  assert.deepEqual(await column(page, "place"), check(MILL, `(${ROUND})^20000000000`).marking);
  await page.click("#back");
  await page.click("#back");
  assert.deepEqual(await column(page, "place"), check(MILL, `(${ROUND})^19999999999 fill grind grind`).marking);
  assert.equal(await page.inputValue("#position"), "99,999,999,998");
  assert.equal((await column(page, "transition")).rest, "380000000001");
  assert.match(await page.innerText("#strip"), /round 3 of 3.*round 19,999,999,999 of 400,000,000,000/s);
  await page.keyboard.press("End");
  const { marking } = check(MILL, `(${ROUND})^400000000000 fill (grind)^3`);
  assert.deepEqual(await column(page, "place"), marking);
  await page.selectOption("#plotted", { label: "flour" });
  assert.equal((await page.innerText("#range")).replace(/,(?=\d)/g, ""), `least 0, most ${marking.flour}`);
});

test("a no opens where δ gets stuck, and says what is lacking", async (t) => {
  const command = ["solve", KITCHEN, "--counts", "shape=1,bake=1"];
  const page = await open(t, [...command, "--html"]);
  assert.deepEqual(await column(page, "place"), check(KITCHEN, run(...command)).marking);
  assert.deepEqual(await drawn(page, "g:has(.reason)"), ["tray"]);
  assert.match(await page.innerText("#status"), /bake lacks 1 on tray/);
  const lack = page.locator("#net").getByText("has 2, needs 3");
  assert.ok(await lack.isVisible());
  await page.keyboard.press("Home");
  assert.ok(await lack.isHidden());
});

test("check opens at the failing step", async (t) => {
  const page = await open(t, ["check", KITCHEN, "--sequence", "(shape)^100 bake", "--html"]);
  assert.deepEqual(await column(page, "place"), check(KITCHEN, "shape shape").marking);
  assert.equal(await page.innerText("#status"), "Firing 3 fails. shape has no room on tray.");
});

test("a net that is drawn in part still counts the firings that are not", async (t) => {
  const stages = Array.from({ length: 400 }, (_, at) => `t${at}`);
  const belt = save(`pl p0 (1)\n${stages.map((name, at) => `tr ${name} p${at} -> p${at + 1} total`).join("\n")}`);
  const page = await open(t, ["check", belt, "--sequence", stages.join(" "), "--html"]);
  assert.match(await page.innerText("#notes"), /The net is large/);
  await page.keyboard.press("End");
  assert.deepEqual(await column(page, "place"), { total: check(belt, stages.join(" ")).marking.total });
});

test("a tall net opens large enough to read, and the view follows the firings", async (t) => {
  const stages = Array.from({ length: 30 }, (_, at) => `t${at}`);
  const nodes = stages.map((name, at) => `p 0.0 ${140 * at}.0 p${at} ${at ? 0 : 1} n\nt 0.0 ${140 * at + 70}.0 ${name} 0 w n`);
  const arcs = stages.map((name, at) => `e p${at} ${name} 1 n\ne ${name} p${(at + 1) % stages.length} 1 n`);
  const tower = save(`${[...nodes, ...arcs].join("\n")}\nh tower\n`);
  const laptop = { viewport: { width: 1366, height: 768 } };
  const page = await open(t, ["check", tower, "--sequence", stages.join(" "), "--html"], laptop);
  const stage = (await page.locator("#net").boundingBox()) ?? assert.fail("the net is not shown");
  assert.ok(stage.height > 540 && (await page.locator("#overview").isVisible()));
  for (const name of stages) {
    const box = (await page.locator(`#${name}`).boundingBox()) ?? assert.fail(name);
    assert.ok(box.width > 25 && box.y > stage.y && box.y + box.height < stage.y + stage.height, name);
    await page.keyboard.press("ArrowRight");
  }
  await page.click("#fit");
  assert.ok(await page.locator("#overview").isHidden());
});

test("a coloured net stays folded, and its places show their colours", async (t) => {
  const net = fileURLToPath(new URL("../../../../fixtures/coloured/philosophers.cpn", import.meta.url));
  const page = await open(t, ["check", net, "--sequence", "Take(ph3) Take(ph1)", "--html"]);
  const colours = async () => (await page.locator("#net .colours").allTextContents()).filter(Boolean).sort();
  assert.deepEqual(await colours(), ["f1, f2, f3, f4, f5", "ph1, ph2, ph3, ph4, ph5"]);
  assert.deepEqual(await drawn(page, ".enabled.next"), ["Take"]);
  await page.keyboard.press("End");
  assert.deepEqual(await colours(), ["f5", "ph1, ph3", "ph2, ph4, ph5"]);
  assert.deepEqual(await column(page, "place"), { think: "3", forks: "1", eat: "2" });
});

test("names are shown literally, and can be searched for", async (t) => {
  const names = ["</script><b>", 'a"b\\', "&lt;", "機械 قطعة", "<!--<script>"];
  const label = (/** @type {string} */ name) => `<name><text><![CDATA[${name}]]></text></name>`;
  const nodes = names.map((name, at) => `<transition id="t${at}">${label(name)}</transition>`);
  const net = save(
    `<pnml><net id="n">${label(names[0])}<page id="g"><place id="p"/>${nodes.join("")}</page></net></pnml>`,
  );
  const page = await open(t, ["check", net, "--sequence", "t0 t1 t2 t3 t4", "--html"]);
  assert.deepEqual(await page.locator("#net .name").allTextContents(), ["p", ...names]);
  assert.deepEqual(await page.locator("#strip button").allTextContents(), names);
  assert.deepEqual(await page.locator("#transition-rows button").allTextContents(), names);
  assert.ok((await page.title()).includes(names[0]));
  assert.equal(await page.locator("b").count(), 0);
  await page.keyboard.press("/");
  await page.keyboard.type("&LT");
  assert.equal(await page.getAttribute(".halo", "transform"), await page.getAttribute("#t2", "transform"));
});

test("pans and zooms, and fits a narrow dark screen", async (t) => {
  const screen = { viewport: { width: 360, height: 740 }, colorScheme: /** @type {const} */ ("dark") };
  const page = await open(t, ["check", KITCHEN, "--sequence", DAY.join(" "), "--html"], screen);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(20, 24, 29)");
  const box = async () => (await page.locator("#p0").boundingBox()) ?? assert.fail("the place is not shown");
  const fitted = await box();
  await page.mouse.move(fitted.x, fitted.y);
  await page.mouse.down();
  await page.mouse.move(fitted.x + 40, fitted.y);
  await page.mouse.up();
  assert.equal(Math.round((await box()).x - fitted.x), 40);
  await page.click("#zoom-in");
  assert.ok((await box()).width > 1.3 * fitted.width);
  await page.click("#fit");
  assert.deepEqual(await box(), fitted);
});

test("in a crowded drawing no words overlap, cover a node or leave the picture", async (t) => {
  const nodes = Array.from({ length: 12 }, (_, at) => {
    const [x, y, next] = [30 * (at % 4), 20 * Math.floor(at / 4), (at + 5) % 12];
    const [place, transition] = [`{WAREHOUSE number ${at} of the 機械 works}`, `{move_the_goods_${at}}`];
    const arcs = `e ${place} ${transition} ${at + 1} n\ne ${transition} {WAREHOUSE number ${next} of the 機械 works} 1 n`;
    return [`p ${x}.0 ${y}.0 ${place} ${at} n\nt ${x + 15}.0 ${y}.0 ${transition} 0 w n`, arcs];
  });
  const net = save(`${[0, 1].flatMap((part) => nodes.map((node) => node[part])).join("\n")}\nh works\n`);
  const page = await open(t, ["solve", net, "--counts", "1", "--svg"]);
  const boxes = await page.$$eval("svg, .label, .body, .title, .verdict, .sequence, .remark", (all) =>
    all.map((it) => ({ name: it.textContent, ...it.getBoundingClientRect().toJSON() })),
  );
  const [frame, ...rest] = boxes;
  assert.ok(rest.length > 48);
  rest.forEach((a, at) => {
    assert.ok(a.left >= frame.left && a.right <= frame.right && a.top >= frame.top && a.bottom <= frame.bottom, a.name);
    for (const b of rest.slice(0, at)) {
      const width = Math.min(a.right, b.right) - Math.max(a.left, b.left);
      const height = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
      // A line's box is a little taller than its letters.
      assert.ok(Math.min(width, height) < 4, `${a.name} overlaps ${b.name}`);
    }
  });
});
