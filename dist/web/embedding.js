// Leaves scrolling and the focus to the page around a frame. eframe would take them for itself.

/** A finger that has moved this far to the side, and less far up or down, drags a slider. */
const DRAG_PIXELS = 10;
const TOUCH_EVENTS = ["touchstart", "touchmove", "touchend"];

const isEmbedded = () => /[#&]embed\b/i.test(location.hash);

/** Ignores requests for the focus until the user has turned to this frame. @returns {void} */
export function leaveFocusToHost() {
  const { focus } = HTMLElement.prototype;
  HTMLElement.prototype.focus = () => {};
  for (const type of ["pointerdown", "focusin"]) {
    addEventListener(type, () => { HTMLElement.prototype.focus = focus; }, { capture: true, once: true });
  }
}

/** @param {HTMLElement} canvas @returns {void} */
export function letHostScroll(canvas) {
  for (const it of [document.documentElement, document.body]) it.style.overscrollBehavior = "auto";
  addEventListener("wheel", (event) => isEmbedded() && event.stopPropagation(), { capture: true });
  if (!isEmbedded()) return;
  canvas.style.touchAction = "pan-y";

  /**
   * The start of a touch, which eframe gets only once the touch has proved to be a tap or a drag.
   * @type {{ x: number, y: number, start?: Event } | undefined}
   */
  let held;
  const release = () => {
    const start = held?.start;
    held = undefined;
    if (start) canvas.dispatchEvent(start);
  };
  addEventListener("pointerdown", (event) => {
    const isTouch = event.pointerType === "touch" && event.target === canvas;
    held = isTouch ? { x: event.clientX, y: event.clientY } : undefined;
  }, { capture: true });
  // A touch that the browser uses for scrolling sends neither of these two events any more.
  addEventListener("pointerup", release, { capture: true });
  addEventListener("pointermove", ({ clientX, clientY }) => {
    if (held && Math.abs(clientX - held.x) > Math.max(DRAG_PIXELS, Math.abs(clientY - held.y))) release();
  }, { capture: true });
  for (const type of TOUCH_EVENTS) {
    addEventListener(type, (event) => {
      // eframe cancels every touch, and browsers log an error where that is too late.
      if (!event.cancelable) event.preventDefault = () => {};
      if (!held) return;
      event.stopPropagation();
      if (type === "touchstart") held.start = event;
    }, { capture: true });
  }
}
