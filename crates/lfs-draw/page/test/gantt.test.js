// The Gantt chart and the net play together.
import assert from "node:assert/strict";
import { test } from "node:test";
import { column, drawn, open, save } from "./harness.js";

const SHOP = `pl saw (1)\npl drill (1)\npl a0 (1)\npl b0 (1)
tr saw_a a0 saw -> a1 saw\ntr drill_a a1 drill -> a2 drill\ntr drill_b b0 drill -> b1 drill\ntr saw_b b1 saw -> b2 saw`;

test("a click on a bar shows the net at that time", async (context) => {
  const times = "saw_a=1.5,drill_a=4,drill_b=1,saw_b=2";
  const page = await open(context, ["schedule", save(SHOP), "--counts", "1", "--durations", times, "--html"]);
  assert.equal(await page.textContent("#clock"), "Time 0");

  await page.click('.bar[data-firing="3"]');
  assert.equal(await page.textContent("#clock"), "Time 1.5");
  const [running] = await drawn(page, ".running");
  const left = running === "drill_a" ? { b1: "1", saw: "1" } : { a1: "1", drill: "1" };
  assert.deepEqual(await column(page, "place"), left);
  assert.equal(await page.locator(".bar.running").count(), 1);

  await page.keyboard.press("End");
  assert.equal(await page.textContent("#clock"), "Time 5.5");
  assert.deepEqual(await column(page, "place"), { a2: "1", b2: "1", drill: "1", saw: "1" });
});
