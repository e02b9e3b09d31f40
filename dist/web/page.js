// The page around the canvas. `src/platform/browser/host.rs` imports from here. Workers load this file
// too, so it must not touch the page until one of its functions is called.

import { leaveFocusToHost, letHostScroll } from "./embedding.js";
import { droppedFiles, fetchCourse, takeIn } from "./files.js";
import * as store from "./store.js";
import { fail, guarded, hasStopped, onFault, onTurn, stop } from "./turns.js";
import { endWorkers } from "./workers.js";

/** @type {(kind: "file" | "link" | "error", text: string) => void} */
let tell = () => {};

/** @param {string} id @returns {HTMLElement} */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @returns {HTMLElement} */
export const canvas = () => element("coopscope");

/** @returns {string} */
export const address = () => location.href;

/** Shows a message in place of the explorer. @param {string} text @returns {void} */
export function cover(text) {
  element("status").textContent = text;
  element("progress").hidden = true;
  element("cover").hidden = false;
}

/** Shows an error in the explorer. @param {string} error @returns {void} */
export function report(error) {
  // The program is in the middle of a turn.
  queueMicrotask(() => guarded(() => tell("error", error)));
}

/** Says why the program has ended, with a button that reloads the page. @param {string} text @returns {void} */
function offerReload(text) {
  endWorkers();
  cover(text);
  element("reload").hidden = false;
}

/**
 * Shows the canvas. While the run is paused, its attributes give the generation and state hash.
 * @param {string | undefined} generation @param {string | undefined} hash @returns {void}
 */
export function showState(generation, hash) {
  if (!element("cover").hidden && !hasStopped()) {
    element("cover").hidden = true;
    canvas().focus();
  }
  for (const [name, value] of Object.entries({ "data-generation": generation, "data-state-hash": hash })) {
    if (value === undefined) canvas().removeAttribute(name);
    else canvas().setAttribute(name, value);
  }
}

/** Whether a script in `dist/check` has asked for the list of controls. */
export const isChecked = () => "coopscopeControls" in window;

/** @param {string} json @returns {void} */
export function listControls(json) {
  Object.assign(window, { coopscopeControls: json });
}

/**
 * Where a browser only imitates a tablet, it gives the canvas's size in the real screen's pixels and the
 * pixel ratio of the tablet. eframe believes both, and would draw everything at twice its size.
 * @returns {void}
 */
function correctImitatedPixels() {
  const inDevicePixels = Object.getOwnPropertyDescriptor(ResizeObserverEntry.prototype, "devicePixelContentBoxSize")?.get;
  if (!inDevicePixels) return;
  Object.defineProperty(ResizeObserverEntry.prototype, "devicePixelContentBoxSize", {
    /** @this {ResizeObserverEntry} @returns {readonly ResizeObserverSize[]} */
    get() {
      const told = inDevicePixels.call(this);
      const [inlineSize, blockSize] = [this.contentRect.width, this.contentRect.height].map((it) => it * devicePixelRatio);
      if (Math.abs(told[0].inlineSize - inlineSize) <= 2) return told;
      return [Object.setPrototypeOf({ inlineSize, blockSize }, ResizeObserverSize.prototype)];
    },
  });
}

/**
 * @param {() => void} takeTurn
 * @param {(kind: "file" | "link" | "error", text: string) => void} arrived
 * @param {() => boolean} leaving Saves, and returns whether work would still be lost.
 * @param {string[]} keys The keys that the program uses with Ctrl or ⌘.
 * @returns {void}
 */
export function listen(takeTurn, arrived, leaving, keys) {
  tell = arrived;
  onTurn(takeTurn);
  onFault((cause) => offerReload(`coopscope has stopped. Reload the page. Your run, as it was last saved, is under File ▸ Resume an earlier run.\n\n${cause}`));
  correctImitatedPixels();
  if (window.top !== window) {
    leaveFocusToHost();
    letHostScroll(canvas());
  }
  // eframe would take a finger's `pointerdown` for a mouse's press. It also gets `touchstart`.
  addEventListener("pointerdown", (event) => event.pointerType === "touch" && event.stopPropagation(), { capture: true });
  // Running out of memory is not a Rust panic, and so does not call `fail` by itself.
  addEventListener("error", (event) => {
    if (event.error instanceof WebAssembly.RuntimeError) fail(event.message);
  });
  // Unlike `hashchange`, `popstate` also fires when the same link is followed again.
  addEventListener("popstate", () => {
    arrived("link", address());
    openCourse();
  });
  const openCourse = () => fetchCourse().then(
    (name) => name && arrived("file", name),
    (/** @type {Error} */ error) => arrived("error", error.message),
  );
  // The program can take a file only once it has started.
  const whenStarted = () => element("cover").hidden ? openCourse() : setTimeout(whenStarted, 50);
  whenStarted();
  addEventListener("keydown", (event) => {
    const isCommand = (event.ctrlKey || event.metaKey) && !event.shiftKey && !event.altKey;
    if (event.key === "F1" || (isCommand && keys.includes(event.key.toLowerCase()))) event.preventDefault();
  }, { capture: true });

  // Dropped files are caught before eframe sees them, since it would pass on only their names.
  for (const type of /** @type {const} */ (["dragover", "drop"])) {
    addEventListener(type, (event) => {
      event.preventDefault();
      event.stopPropagation();
      if (type !== "drop") return;
      droppedFiles(event.dataTransfer).then(takeIn).then(
        (name) => name && arrived("file", name),
        (/** @type {Error} */ error) => arrived("error", error.message),
      );
    }, { capture: true });
  }

  /** @returns {boolean} */
  const save = () => {
    const wouldLose = guarded(leaving) ?? false;
    store.flushAll();
    return wouldLose;
  };
  addEventListener("beforeunload", (event) => save() && event.preventDefault());
  // The program cannot recreate its textures, so it saves and asks for a reload.
  canvas().addEventListener("webglcontextlost", () => {
    const outcome = save()
      ? "Not all of your work could be saved."
      : "Your work is saved. Reload the page to resume it.";
    stop();
    offerReload(`The browser has shut down this page's graphics. This can happen when memory is low or the computer wakes from sleep. ${outcome}`);
  });
  // A tablet may close a hidden page without warning.
  document.addEventListener("visibilitychange", () => document.hidden && save());
}

/** @param {string} text @returns {void} */
export function copy(text) {
  /** Copies with `execCommand`, which unlike the Clipboard API needs no HTTPS. @returns {void} */
  const byCommand = () => {
    /** @param {ClipboardEvent} event @returns {void} */
    const fill = (event) => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
      event.stopPropagation();
    };
    addEventListener("copy", fill, { capture: true });
    const isCopied = document.execCommand("copy");
    removeEventListener("copy", fill, { capture: true });
    if (!isCopied) prompt("This browser does not let the page use the clipboard. Copy the text from here:", text);
  };
  // The fallback runs later, in a promise, since the program is in the middle of a frame.
  (navigator.clipboard?.writeText(text) ?? Promise.reject()).catch(byCommand);
}
