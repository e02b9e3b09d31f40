// Takes lessons as a student would: with a finger on a phone or a tablet, and with a mouse.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { isFirefox, native, scratch, until } from "./browser.mjs";
import { PHONE, check, finish } from "./checks.mjs";

const WEEKS = [...readFileSync("assets/course.ron", "utf8").matchAll(/lessons: (\[.*?\])/g)].map((it) => JSON.parse(it[1]));
const TABLET = { ...PHONE, viewport: { width: 820, height: 1180 } };
const ONWARD = /^(Run|Run [\d,]+ generations?|Check|Go on|Next|Show a solution)$/;

class Student {
  /** A hurried student turns the speed up, which takes a keyboard. */
  static async at(tab, { hasTouch, isHurried }) {
    const finger = hasTouch && await tab.page.context().newCDPSession(tab.page);
    return Object.assign(new Student(), { tab, finger, isHurried });
  }

  async swipe(x, y, by, across = 0) {
    if (!this.finger) {
      await this.tab.page.mouse.move(x, y);
      await this.tab.page.mouse.wheel(0, -by);
    } else {
      // The finger rests before it lifts, so that the page does not glide on.
      for (const [step, share] of [0, 0.3, 0.6, 1, 1, 1, 1].entries()) {
        const type = step === 0 ? "touchStart" : step < 6 ? "touchMove" : "touchEnd";
        await this.finger.send("Input.dispatchTouchEvent", { type, touchPoints: step < 6 ? [{ x: x + across * share, y: y + by * share }] : [] });
        await this.tab.frames(1);
      }
    }
  }

  /** Where a control is, once it has stopped moving. */
  still = (name) => until(`${name} to rest`, async () => {
    const before = await this.tab.control(name);
    await this.tab.frames(3);
    const after = await this.tab.control(name);
    return before.y === after.y && after;
  });

  /** Scrolls a control of the lesson's page into view, and taps it. */
  async tap(name, { isInPage = true } = {}) {
    for (let swipes = 0; ; swipes++) {
      const { x, y } = await this.still(name);
      const views = (await this.tab.controls()).find((it) => it.name === "More…");
      const bottom = views ? views.top - 20 : this.tab.page.viewportSize().height - 80;
      if (!isInPage || (y > 48 && y < bottom)) {
        await (this.finger ? this.tab.page.touchscreen.tap(x, y) : this.tab.click(x, y));
        return this.tab.frames();
      }
      assert(swipes < 12, `${name} cannot be reached`);
      await (y > 48 ? this.swipe(14, bottom - 10, -0.6 * bottom) : this.swipe(14, 70, 0.6 * bottom));
    }
  }

  async type(name, text) {
    await this.tap(name);
    if (!this.finger) await this.tab.press("Control+a");
    // A phone's keyboard sends text and no keys, and opens only for an input that has the focus.
    assert.equal(await this.tab.page.evaluate(() => document.activeElement.tagName), "INPUT");
    // Playwright's own way gives Firefox an event that no keyboard sends.
    await this.tab.page.evaluate((text) => document.execCommand("insertText", false, text), text);
    await this.tab.frames();
  }

  async giveName(name) {
    await this.type("Your name", name);
    await this.tab.press("Enter");
  }

  /** Plays the thousand runs, and returns the per cent in which the invader took over. */
  async countFixations() {
    await this.tap("Run it 1,000 times", { isInPage: false });
    const counted = await until("1,000 runs", async () => (await this.tab.controls()).map((it) => it.name.match(/took over in ([\d,]+) of 1,000 runs/)).find(Boolean));
    await this.tab.shoot(`fixations ${this.tab.page.viewportSize().width}`);
    return String(Number(counted[1].replace(",", "")) / 10);
  }

  async take(lesson) {
    const { tab } = this;
    await tab.follow(`lesson=${lesson}`);
    await tab.shows("Step 1 of");
    for (let isHurrying = false; ; ) {
      const all = await tab.controls();
      const has = (name) => all.some((it) => it.name === name);
      const onward = all.find((it) => it.role === "Button" && ONWARD.test(it.name));
      assert(!all.some((it) => /went differently|because of a fault/.test(it.name)), `lesson ${lesson} went wrong`);
      if (has("Things to try")) return;
      if (has("Your number")) {
        await this.type("Your number", has("Run it 1,000 times") ? await this.countFixations() : "50");
        await this.tap("Give this answer");
      } else if (has("Your sentences")) {
        await this.type("Your sentences", "It pays.");
        await this.tap("Give this answer");
      } else if (onward?.isEnabled) {
        if (onward.name === "Next") await tab.shoot(`lesson ${lesson} ${all.find((it) => /^Step \d/.test(it.name)).name} ${tab.page.viewportSize().width}`);
        await this.tap(onward.name);
        isHurrying = false;
      } else if (onward) {
        await this.tap(/^1\. /);
      } else if (has("Running…") && this.isHurried && !isHurrying) {
        for (let presses = 0; presses < 11; presses++) await tab.page.keyboard.press("ArrowUp");
        isHurrying = true;
      } else {
        await tab.page.waitForTimeout(200);
      }
    }
  }
}

/** Returns a function that gives the longest time since then for which a timer has waited. */
async function watchDelays(tab) {
  await tab.page.evaluate(() => {
    let last = performance.now();
    window.longestDelay = 0;
    setInterval(() => {
      longestDelay = Math.max(longestDelay, performance.now() - last - 20);
      last = performance.now();
    }, 20);
  });
  return () => tab.page.evaluate(() => Math.round(longestDelay));
}

const byFinger = { hasTouch: PHONE.hasTouch };

await check("week 5 at a phone's size, at its own pace", PHONE, async (open) => {
  const tab = await open(`#lesson=${WEEKS[4][0]}`);
  const student = await Student.at(tab, byFinger);
  await student.giveName("Ana Müller");
  const longestDelay = await watchDelays(tab);
  for (const lesson of WEEKS[4]) await student.take(lesson);
  await tab.shows("The file will hold the answers of Ana Müller");
  console.log(`The page stood still for at most ${await longestDelay()} ms.`);
});

await check("quick: a swipe on a chart scrolls, and only a tap or a drag to the side rewinds", { ...PHONE, viewport: { width: 390, height: 1100 }, only: "chromium" }, async (open) => {
  const tab = await open("#generation=100");
  await tab.paused(100);
  const student = await Student.at(tab, byFinger);
  const chart = () => student.still("Cooperation over the generations");
  const before = await chart();
  await student.swipe(before.x, before.y, -100);
  const { x, y } = await chart();
  assert(y < before.y - 50 && (await tab.paused()).generation === 100);
  await tab.page.touchscreen.tap(x, y);
  const tapped = await until("the tap", async () => (await tab.paused()).generation < 100 && tab.paused());
  await student.swipe(x, y, 0, 60);
  await until("the drag", async () => (await tab.paused()).generation > tapped.generation + 10);
});

await check("a lesson on a tablet", TABLET, async (open) => {
  const student = await Student.at(await open("#lesson=1"), byFinger);
  await student.giveName("Bo");
  for (const lesson of [1, 28]) await student.take(lesson);
});

await check("three students hand in, and are graded in the page and on the desktop", {}, async (open) => {
  const tab = await open("#lesson=19");
  const student = await Student.at(tab, { isHurried: true });
  const files = [];
  for (const name of ["Ana", "=Bo", "陈"]) {
    await tab.follow("lesson=19");
    await student.giveName(name);
    if (files.length > 0) await tab.use("No");
    await student.take(19);
    await student.tap("Hand in…");
    files.push(await tab.download());
  }
  await tab.choose(files);
  await tab.shows("is graded for 3 students");
  await tab.shoot("gradebook");
  await tab.use("Save the gradebook…");
  const book = readFileSync(await tab.download(), "utf8");
  assert.equal(book, execFileSync(resolve(native[0]), ["grade", ...files.map((file) => basename(file))], { cwd: scratch, encoding: "utf8", stdio: "pipe" }));
});

if (!isFirefox) {
  for (const [index, lessons] of WEEKS.entries()) {
    await check(`whole course: week ${index + 1} by touch`, PHONE, async (open) => {
      const student = await Student.at(await open("#generation=0"), { ...byFinger, isHurried: true });
      for (const lesson of lessons) await student.take(lesson);
    });
  }
}
await finish();
