// Checks what the page does in Web Workers, and what happens when one of them dies.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { native, scratch, until, written } from "./browser.mjs";
import { check, finish, hashOf, isPlaying, paint } from "./checks.mjs";

/** Lets the page's scripts break the workers that do a job, in any browser. */
const keepWorkers = (context) => context.addInitScript(() => {
  const post = Worker.prototype.postMessage;
  window.workers = {};
  Worker.prototype.postMessage = function (data, ...rest) {
    if (data.job) window.workers[data.job.name] = this;
    return post.call(this, data, ...rest);
  };
});
const endWorker = (tab, job) => tab.page.evaluate((job) => workers[job].terminate(), job);
const makeWorkerPanic = (tab, job) => tab.page.evaluate((job) => workers[job].postMessage({ message: Uint8Array.of(255) }), job);

await check("quick: a worker gives the desktop's run, and one that dies is replaced", {}, async (open, context) => {
  await keepWorkers(context);
  const tab = await open("#generation=50");
  assert.equal((await tab.paused(50)).hash, hashOf("--generations=50"));
  const painted = await paint(tab, 50);
  await makeWorkerPanic(tab, "simulation");
  await tab.shows("has gone on from its last state");
  assert.deepEqual(await tab.paused(50), painted);
  await tab.press("ArrowRight");
  await tab.paused(51);
  await tab.shoot("recovered");
  await makeWorkerPanic(tab, "simulation");
  await tab.shows("The run that stopped was kept");
  await tab.use("Resume it");
  await tab.paused(51);
});

await check("a run that is playing survives the silent end of its worker", {}, async (open, context) => {
  await keepWorkers(context);
  const tab = await open("#generation=8000");
  await tab.control("Stop");
  await endWorker(tab, "simulation");
  await tab.shows("has gone on from its last state");
  assert.equal((await tab.paused(8000)).hash, hashOf("--generations=8000"));
});

await check("a lesson goes on after its worker has died", {}, async (open, context) => {
  await keepWorkers(context);
  const tab = await open("#lesson=13");
  await tab.control("Run 30 generations");
  await makeWorkerPanic(tab, "lesson");
  await tab.shows("another has taken its place");
  await tab.use("Run 30 generations", "Next");
  await tab.control("2. A good part survives");
});

await check("an experiment survives a worker, a reload and a tab that draws nothing", {}, async (open, context) => {
  await keepWorkers(context);
  const experiment = written("long.ron", `(name: "Long", vary: (p_mut: [0.05, 1]), replicates: 20, generations: 1500)`);
  const tab = await open("#generation=0");
  await tab.choose(experiment);
  await tab.use("Run experiment");
  const hasDone = (least) => until(`${least} runs`, async () => (await tab.controls()).some((it) => /^\d+ of 40 runs/.test(it.name) && parseInt(it.name) >= least));
  await hasDone(2);
  await makeWorkerPanic(tab, "runs");
  await tab.shows("another one does its runs again");
  await hasDone(6);
  tab.page.on("dialog", (dialog) => dialog.accept());
  // A page that the browser kills has no time to release its locks.
  await tab.page.evaluate(() => { Storage.prototype.removeItem = () => {}; });
  await tab.page.reload();
  await tab.shows("The experiment “Long (Mutation)” is unfinished");
  await tab.shoot("unfinished");
  await tab.use("Open it", "Continue");
  // A hidden tab gets no frames, and its timers may wait for a minute.
  await tab.page.evaluate(() => {
    window.heldBack = [];
    window.real = { requestAnimationFrame, setTimeout };
    window.requestAnimationFrame = window.setTimeout = (callback) => heldBack.push(callback);
  });
  const journal = () => tab.page.evaluate(async () => {
    const store = await import(document.querySelector("link[rel=icon]").href.replace("icon.png", "store.js"));
    return new TextDecoder().decode(store.read(store.filesFrom("").find((path) => path.endsWith(".log"))));
  });
  await until("all runs", async () => (await journal()).match(/state_hash/g).length === 40);
  await tab.page.evaluate(() => {
    Object.assign(window, real);
    heldBack.forEach((callback) => requestAnimationFrame(callback));
  });
  await tab.use("Earlier results");
  await tab.shows("40 runs of 1,500 generations. Mutation 0.05, 1");
  await tab.shoot("earlier results");
  await tab.press("Escape");
  await tab.use("Export…");
  const zip = await tab.download();
  execFileSync(native[0], ["sweep", experiment, "--out", join(scratch, "long")], { stdio: "ignore" });
  assert.equal(execFileSync("unzip", ["-p", zip, "*/runs.csv"], { encoding: "utf8" }), readFileSync(join(scratch, "long/runs.csv"), "utf8"));
});

await check("the page answers during a generation of a billion games", {}, async (open) => {
  const tab = await open("#generation=0");
  await tab.paused(0);
  await tab.follow("side=724&rounds=1000&generation=1");
  await isPlaying(tab);
  await tab.use("Learn");
  await tab.shows("You have finished");
  assert.equal(await tab.page.locator("canvas[data-generation]").count(), 0);
});
await finish();
