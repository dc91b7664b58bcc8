// The player: Back, Next, Play and the scrubber, over frames that the browser already holds.

import { draw } from "./draw.js";
import { Keys } from "./keys.js";
import { Pointer, pixelOf } from "./pointer.js";
import { Pseudocode } from "./pseudocode.js";
import { Reel, between } from "./reel.js";

const GLIDE = 380; // milliseconds
const PATIENCE = 2500; // milliseconds without an answer from Python, before the player says so
const SILENT = "Python has not answered yet. It may be busy. If you have restarted the kernel, run this cell again.";
const GONE = "This widget has lost its link to Python, as happens when the kernel restarts. Run this cell again.";

const MARKUP = `
  <div class="cl-bar">
    <span class="cl-transport">
      <button class="cl-back">Back</button>
      <button class="cl-next">Next</button>
      <button class="cl-play">Play</button>
      <input class="cl-scrubber" type="range" min="0" aria-label="Position in the run">
      <span class="cl-counter"></span>
    </span>
    <span class="cl-switches"></span>
  </div>
  <div class="cl-stage">
    <canvas tabindex="0" role="img" aria-label="The picture that the caption describes. Left and Right
      step through it. Up and Down choose a marker, Enter picks it, and Shift with an arrow moves it."></canvas>
    <div class="cl-ring" hidden></div>
    <div class="cl-tooltip" hidden></div>
  </div>
  <div class="cl-words">
    <div class="cl-error" role="alert" hidden></div>
    <div class="cl-silence" role="alert"></div>
    <div class="cl-status" role="status">
      <div class="cl-caption"></div><div class="cl-note"></div><div class="cl-printed"></div>
      <div class="cl-actions"><span class="cl-invitation"></span><span class="cl-buttons"></span></div>
    </div>
    <div class="cl-keys"></div>
  </div>`;

export class View {
  // `link` is the way to the kernel: send(message), moved(position) and switched(off). It may be null.
  constructor(parent, link, off) {
    this.root = Object.assign(document.createElement("div"), { className: "cl-player", innerHTML: MARKUP });
    parent.append(this.root);
    this.part = (name) => this.root.querySelector(`.cl-${name}`);
    Object.assign(this, { link, off, live: Boolean(link), position: 0, areas: [], frame: null });
    Object.assign(this, { canvas: this.root.querySelector("canvas"), tooltip: this.part("tooltip") });
    this.pointer = new Pointer(this);
    this.keys = new Keys(this);
    this.code = new Pseudocode(this.part("stage"));

    this.part("back").onclick = () => this.step(this.position - 1);
    this.part("next").onclick = () => this.step(this.position + 1);
    this.part("play").onclick = () => (this.timer ? this.pause() : this.play());
    this.part("scrubber").oninput = (event) => this.step(Number(event.target.value));
    this.root.addEventListener("keydown", (event) => this.key(event));

    const repaint = () => this.paint();
    this.watchers = [new ResizeObserver(repaint), new MutationObserver(() => setTimeout(repaint, 100))];
    this.watchers[0].observe(this.canvas);
    this.watchers[1].observe(document.body, { attributeFilter: ["data-jp-theme-name", "class"] });
    this.scheme = matchMedia("(prefers-color-scheme: dark)");
    this.scheme.onchange = repaint;
    this.root.player = this; // for the browser tests
  }

  close() {
    this.pause();
    clearTimeout(this.silence);
    cancelAnimationFrame(this.glide);
    this.scheme.onchange = null;
    for (const watcher of this.watchers) watcher.disconnect();
  }

  load(reel, position) {
    const same = String(reel.switches) === String(this.reel?.switches);
    Object.assign(this, { reel, asked: false, reached: position });
    this.pause();
    this.canvas.style.height = `${reel.height}px`;
    if (!same) this.switchOff(this.off);
    this.go(position);
  }

  switchOff(off) {
    this.off = off;
    this.part("switches").replaceChildren(...this.reel.switches.map(([name, text]) => this.tickBox(name, text)));
    this.paint();
  }

  tickBox(name, text) {
    const box = Object.assign(document.createElement("input"), { type: "checkbox", checked: !this.off.includes(name) });
    box.onchange = () => {
      this.off = box.checked ? this.off.filter((other) => other !== name) : [...this.off, name];
      this.link?.switched(this.off);
      this.paint();
    };
    const label = document.createElement("label");
    label.append(box, text);
    return label;
  }

  // A move by the learner, which the kernel is told of but not waited for.
  step(position, playing = false) {
    if (!playing) this.pause();
    this.go(position);
    this.link?.moved(this.position);
  }

  go(position) {
    const { count, unit, openEnded, frames } = this.reel;
    const before = this.position;
    this.position = Math.min(Math.max(position, 0), count - 1);
    const dim = (name, off) => this.part(name).setAttribute("aria-disabled", off); // `disabled` would lose the focus
    dim("back", this.position === 0);
    dim("next", this.position === count - 1);
    // Once there have been buttons, their room is kept, so that the picture does not jump.
    this.stepped ||= Boolean(unit);
    this.part("transport").hidden = !this.stepped;
    this.part("transport").style.visibility = unit ? "" : "hidden";
    dim("play", count === 1);
    this.part("scrubber").disabled = count === 1;
    this.reached = Math.max(this.reached, this.position);
    this.part("scrubber").max = openEnded ? this.reached : count - 1;
    this.part("scrubber").value = this.position;
    const [now, last] = [this.position, count - 1].map((i) => this.numberOf(i).toLocaleString("en"));
    this.part("counter").textContent = openEnded && now !== last ? `${unit} ${now}` : `${unit} ${now} of ${last}`;
    const frame = frames.get(this.position);
    if (!frame && this.live) this.expectAnswer();
    if (frame && frame !== this.frame) this.present(frame, Math.abs(this.position - before) === 1);
    this.fetch();
  }

  numberOf(position) {
    return this.reel.first + position;
  }

  answers() {
    return this.live;
  }

  press(key) {
    this.emit({ kind: "button", key });
  }

  present(frame, adjacent) {
    const from = this.frame;
    this.frame = frame;
    this.pointer.tell(null);
    this.code.show(frame.code);
    this.part("caption").textContent = frame.caption;
    this.part("note").textContent = frame.note;
    this.part("note").dataset.tone = frame.tone;
    this.part("printed").textContent = frame.printed;
    this.part("invitation").textContent = this.live ? frame.invitation : "";
    const buttons = frame.buttons.filter(([id]) => this.answers(id)).map(([id, label]) => {
      const onclick = () => {
        this.canvas.focus({ preventScroll: true });
        this.press(id);
      };
      return Object.assign(document.createElement("button"), { textContent: label, onclick });
    });
    this.part("buttons").replaceChildren(...buttons);

    cancelAnimationFrame(this.glide);
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const [began, duration] = [performance.now(), this.timer ? Math.min(GLIDE, this.pace()) : GLIDE];
    const glides = from && adjacent && !calm && !this.pointer.busy();
    const tick = () => {
      const t = glides && !this.pointer.busy() ? (performance.now() - began) / duration : 1;
      this.gliding = t < 1 ? between(from, frame, t * (2 - t)) : null;
      this.paint();
      if (t < 1) this.glide = requestAnimationFrame(tick);
    };
    // A glide paints only when the screen is ready, or its first picture would be painted twice.
    if (!glides) return tick();
    this.gliding = between(from, frame, 0);
    this.glide = requestAnimationFrame(tick);
  }

  paint() {
    if (!this.frame || this.canvas.clientWidth === 0) return;
    const { color: ink, fontFamily: font } = getComputedStyle(this.root);
    const soft = getComputedStyle(this.part("counter")).color;
    const theme = { ink, soft, font, rule: "rgba(140, 140, 140, 0.45)" };
    this.areas = draw(this.canvas, this.pointer.withHeld(this.gliding ?? this.frame), this.off, theme, this.pointer.lit);
    this.keys.show();
    // The words may grow but never shrink, so that the page below does not jump to and fro.
    const words = this.part("words");
    if (this.width !== this.canvas.clientWidth) words.style.minHeight = "";
    this.width = this.canvas.clientWidth;
    const height = `${words.offsetHeight}px`;
    if (words.style.minHeight !== height) words.style.minHeight = height;
  }

  pace() {
    return Math.min(Math.max(25000 / this.reel.count, 60), 900);
  }

  play() {
    if (this.reel.count === 1) return;
    const advance = () => {
      this.timer = setTimeout(advance, this.pace());
      if (this.reel.frames.has(this.position + 1)) this.step(this.position + 1, true);
      if (this.position === this.reel.count - 1 || this.frame.tone === "question") this.pause();
    };
    this.part("play").textContent = "Pause";
    if (this.position < this.reel.count - 1) return advance();
    this.step(0, true);
    this.timer = setTimeout(advance, this.pace());
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = null;
    this.part("play").textContent = "Play";
  }

  key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    // Enter and Space press the button that has the focus. Any key that is not used here reaches the notebook.
    if (event.target !== this.canvas && ["Enter", " "].includes(event.key) && !event.shiftKey) return event.stopPropagation();
    if (!(event.target === this.canvas && this.keys.press(event))) {
      const targets = { ArrowLeft: this.position - 1, ArrowRight: this.position + 1, Home: 0, End: Infinity };
      if (!(event.key in targets) || event.shiftKey) return;
      this.step(targets[event.key]);
    }
    event.preventDefault();
    event.stopPropagation();
  }

  // A drag sends its newest place only once the kernel has answered for the last.
  emit(event) {
    this.pause();
    this.waiting = event.held && this.busy ? event : null;
    if (this.waiting) return;
    this.busy = (this.busy ?? 0) + 1;
    this.expectAnswer();
    this.link.send({ ...event, serial: this.reel.serial, position: this.position });
  }

  expectAnswer() {
    this.silence ??= setTimeout(() => (this.part("silence").textContent ||= SILENT), PATIENCE);
  }

  answered() {
    clearTimeout(this.silence);
    this.silence = null;
    this.part("silence").textContent = "";
  }

  heard() {
    this.busy = Math.max((this.busy ?? 0) - 1, 0);
    this.answered();
    if (this.waiting && !this.busy) this.emit(this.waiting);
    this.fetch();
  }

  fetch() {
    const wanted = this.live && !this.asked && !this.pointer.busy() && this.reel.wanted(this.position);
    if (!wanted) return;
    this.asked = true;
    this.link.send({ kind: "frames", serial: this.reel.serial, ...wanted });
  }

  received(batch) {
    this.answered();
    if (batch.serial !== this.reel.serial) return;
    this.reel.add(batch);
    this.asked = false;
    this.go(this.position);
  }

  warn(text) {
    Object.assign(this.part("error"), { textContent: text, hidden: !text });
  }

  // Where an item of a keyed layer is on the canvas.
  locate(key, index) {
    const area = this.areas.find(({ layers }) => layers.some((layer) => layer.key === key));
    return pixelOf(area, area.layers.find((layer) => layer.key === key), index);
  }
}

// ipywidgets leaves a slider's handle without a name that a screen reader could say.
function nameSlider({ target }) {
  if (!target.matches?.(".cl-controls .noUi-handle")) return;
  target.ariaLabel = target.closest(".widget-slider").querySelector("label").textContent.trim() || "Slider";
}

// The entry points of a live widget: once for the widget, and once for each view of it.
function initialize() {
  document.addEventListener("focusin", nameSlider);
  return () => document.removeEventListener("focusin", nameSlider);
}

function render({ model, el }) {
  const set = (name) => (value) => {
    model.set(name, value);
    model.save_changes();
  };
  const send = (message) => {
    try {
      model.send(message);
    } catch {
      view.part("silence").textContent = GONE;
    }
  };
  const link = { send, moved: set("position"), switched: set("switched_off") };
  const view = new View(el, link, model.get("switched_off"));
  const load = (position) => {
    const opening = model.get("opening");
    const reel = new Reel(opening);
    reel.add(opening.batch);
    view.load(reel, position ?? opening.batch.start);
    if (model.get("position") !== view.position) link.moved(view.position);
  };
  model.on("change:opening", () => {
    view.answered();
    load();
  });
  model.on("change:switched_off", () => String(view.off) !== String(model.get("switched_off")) && view.switchOff(model.get("switched_off")));
  model.on("change:position", () => view.reel.serial === model.get("opening").serial && view.go(model.get("position")));
  model.on("change:error", () => view.warn(model.get("error")));
  model.on("msg:custom", (message, buffers) =>
    message.kind === "heard" ? view.heard() : view.received({ ...message, data: buffers[0] }),
  );
  load(model.get("position"));
  view.warn(model.get("error"));
  return () => view.close();
}

export default { initialize, render };
