// Checks the page where a class meets it: offline, after an update, in a frame, and in strict browsers.

import assert from "node:assert/strict";
import { cpSync, existsSync, readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PAGE, Tab, address, classroomAddress, hosting, native, run, scratch, until, written } from "./browser.mjs";
import { PHONE, check, clipboard, finish, hashOf, hide, isKept, paint } from "./checks.mjs";

/** `dist/check/run released` builds the page of the release that first had storage into this folder. */
const RELEASED = "target/released-ee55e55/target/dist/web";
const COURSE = `(title: "Mine", weeks: [(title: "Only", lessons: [19])])`;

const buildOf = (tab) => tab.page.evaluate(() => document.querySelector("link[rel=icon]").getAttribute("href").split("/")[0]);
const isKeptOffline = (tab, build) => until(`${build} to be kept`, () => tab.page.evaluate(async (build) => {
  const registration = await navigator.serviceWorker.getRegistration();
  const isInUse = registration?.active?.state === "activated" && !registration.installing && !registration.waiting;
  return isInUse && Boolean(await caches.match(`${build}/page.html`));
}, build));
async function reload(tab) {
  await tab.page.reload();
  await tab.started();
}

/** A copy of the page under another build's name. */
function anotherBuild(build) {
  const folder = join(scratch, "next");
  cpSync(PAGE, folder, { recursive: true });
  renameSync(join(folder, build), join(folder, "build-next"));
  for (const file of ["index.html", "offline.js", "build-next/page.html"].map((name) => join(folder, name))) {
    writeFileSync(file, readFileSync(file, "utf8").replaceAll(build, "build-next"));
  }
  return folder;
}

await check("quick: offline after one visit, and a reload gets a new build whole", {}, async (open) => {
  written("mine.ron", COURSE);
  const tab = await open("#course=mine.ron");
  const build = readdirSync(PAGE).find((name) => name.startsWith("build-"));
  await isKeptOffline(tab, build);
  await until("the course to be kept", () => tab.page.evaluate(async () => Boolean(await caches.match("mine.ron"))));
  hosting.isOnline = false;
  await reload(tab);
  await tab.shows("Mine");
  await tab.follow("seed=3&generation=20");
  assert.equal((await tab.paused(20)).hash, hashOf("--seed=3", "--generations=20"));

  Object.assign(hosting, { folder: anotherBuild(build), isOnline: true });
  await reload(tab);
  assert.equal(await buildOf(tab), "build-next");
  await isKeptOffline(tab, "build-next");
  hosting.isOnline = false;
  await reload(tab);
  await tab.paused(20);
  const loaded = await tab.page.evaluate(() => performance.getEntriesByType("resource").map((it) => it.name));
  assert(loaded.length > 5 && !loaded.some((name) => name.includes(build)), loaded.join());
});

await check("plain http: a link can be copied, and a lesson starts after the network has gone", {}, async (open) => {
  const tab = await open(`${classroomAddress}#seed=4&generation=5`);
  await tab.paused(5);
  assert.equal(await tab.page.evaluate(() => isSecureContext), false);
  await tab.use("File", /^Copy link to this generation/);
  assert.equal(await clipboard(tab), `${classroomAddress}#seed=4&generation=5`);
  hosting.isOnline = false;
  await tab.follow("lesson=19");
  await tab.control(/^1\. /);
  // The browser itself asks for the icon again.
  tab.faults = tab.faults.filter((fault) => !fault.startsWith("Failed to load resource"));
});

await check("quick: a world in a frame has its slider, and lets the page around it scroll", {}, async (_, context) => {
  const link = "./#embed&game=hawk-dove&sliders=C,p_mut&chart=shares&generation=40";
  written("host.html", `<link rel="icon" href="data:,"><body style="margin: 0; height: 3000px"><iframe src="${link}" width="760" height="460" style="border: 0"></iframe>`);
  const tab = await Tab.open(context, `${address}host.html`);
  const frame = await until("the frame", () => tab.page.frames()[1]);
  await frame.waitForSelector('canvas[data-generation="40"]');
  const names = JSON.parse(await frame.evaluate(() => coopscopeControls)).map((it) => it[1]);
  assert(names.includes("Value of C") && !names.includes("File"), names.join());
  await tab.shoot("embedded");
  await tab.page.mouse.move(600, 150);
  await tab.page.mouse.wheel(0, 100);
  await until("the page to scroll", () => tab.page.evaluate(() => scrollY > 0));
  assert.deepEqual(tab.faults, []);
});

await check("a frame far down a page leaves that page's place and focus alone", {}, async (_, context) => {
  written("host.html", `<link rel="icon" href="data:,"><div style="height: 2000px"></div><iframe src="./#embed&generation=4" width="760" height="460"></iframe>`);
  const tab = await Tab.open(context, `${address}host.html`);
  await (await until("the frame", () => tab.page.frames()[1])).waitForSelector('canvas[data-generation="4"]');
  await tab.frames(10);
  assert.deepEqual(await tab.page.evaluate(() => [scrollY, document.activeElement.tagName]), [0, "BODY"]);
});

await check("a finger scrolls the page around a frame, and also taps and drags in it", { ...PHONE, only: "chromium" }, async (_, context) => {
  const link = "./#embed&game=hawk-dove&sliders=C&generation=40";
  written("host.html", `<link rel="icon" href="data:,"><body style="margin: 0; height: 3000px"><iframe src="${link}" width="390" height="700" style="border: 0"></iframe>`);
  const tab = await Tab.open(context, `${address}host.html`);
  const frame = await until("the frame", () => tab.page.frames()[1]);
  await frame.waitForSelector('canvas[data-generation="40"]');
  const inFrame = Object.assign(new Tab(), { page: frame });
  const { left, top, right, bottom } = await inFrame.control("Value of C");
  const valueShown = () => tab.page.screenshot({ clip: { x: left, y: top, width: right - left, height: bottom - top } });
  const before = await valueShown();
const finger = await context.newCDPSession(tab.page);
  const swipe = async ({ x, y }, across, down) => {
    for (const share of [0, 0.3, 0.6, 1, 1]) {
      const touchPoints = [{ x: x + across * share, y: y + down * share }];
      await finger.send("Input.dispatchTouchEvent", { type: share ? "touchMove" : "touchStart", touchPoints });
      await tab.frames();
    }
    await finger.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await tab.frames();
  };
  const slider = (await inFrame.controls()).find((it) => it.role === "Slider");
  await swipe(slider, 0, -100);
  await until("the page to scroll", () => tab.page.evaluate(() => scrollY > 0));
  await tab.page.evaluate(() => scrollTo(0, 0));
  assert(before.equals(await valueShown()), "the swipe has moved the slider");
  await swipe(slider, 80, 0);
  await until("another cost", async () => !before.equals(await valueShown()));
  const { x, y } = await inFrame.control("Play");
  await tab.page.touchscreen.tap(x, y);
  await frame.waitForSelector("canvas:not([data-generation])");
  assert.deepEqual(tab.faults, []);
});

await check("a private window keeps work across a reload", { only: "firefox", preferences: { "browser.privatebrowsing.autostart": true } }, async (open) => {
  const tab = await open("#generation=5");
  const painted = await paint(tab, 5);
  await hide(tab);
  await isKept(tab, /Painted/);
  await reload(tab);
  await tab.use("Resume it");
  await until("the painted run", async () => (await tab.paused()).hash === painted.hash);
});

await check("blocked site data is reported, and the run can be downloaded", { only: "firefox", preferences: { "network.cookie.cookieBehavior": 2 } }, async (open) => {
  const tab = await open("#generation=5");
  await tab.shows("Nothing is kept once this page is closed");
  await tab.paused(5);
  assert.equal(run(native, await tab.saveRun(), "--generations=1").final_generation, 6);
  // Firefox itself logs this.
  tab.faults = tab.faults.filter((fault) => !fault.startsWith("Storage access is restricted"));
});

if (existsSync(RELEASED)) {
  await check("what the released page stored, and its links, still open", {}, async (open) => {
    hosting.folder = RELEASED;
    const old = await open("#network=scale_free&side=16&memory=2&colour_by=fitness&generation=40");
    const linked = await old.paused(40);
    await old.press("j");
    const link = await clipboard(old);
    const painted = await paint(old, 40);
    await old.press("Escape", "t", "Control+d");
    await old.page.keyboard.type("From before");
    await old.press("Enter");
    await old.choose(written("old.ron", `(name: "Old", base: (side: 8), vary: (p_mut: [0.05, 1]), replicates: 3, generations: 200)`));
    await old.frames(10);
    // The released page lists no controls. This is its button that runs an experiment.
    await old.click(73, 675);
    await isKept(old, /experiments.*Old.*log/);
    await old.page.waitForTimeout(3000);
    await hide(old);
    for (const kept of [/presets\/From before/, /Painted/, /settings.ron/]) await isKept(old, kept);
    await old.page.close();

    hosting.folder = PAGE;
    const tab = await open(link);
    assert.deepEqual(await tab.paused(40), linked);
    await tab.use("Resume it");
    await until("the painted run", async () => (await tab.paused()).hash === painted.hash);
    await tab.shoot("after the release");
    await tab.use("Preset");
    await tab.control("From before");
    await tab.press("Escape");
    await tab.use("Experiments", "Earlier results", /Old/);
    await tab.shows("Done: 6 runs");
    assert(!(await tab.has("reset")));
  });
}
await finish();
