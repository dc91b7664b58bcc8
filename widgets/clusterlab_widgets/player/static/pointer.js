// Hovering, clicking and dragging on the canvas.

import { countOf, itemOf } from "./layout.js";

const BRUSH = 16; // its radius in pixels, as the cursor in player.css shows it
const REACH = 7; // pixels beyond a marker's edge that still count as on it

// The middle of an item, in pixels.
export function pixelOf(area, layer, i) {
  const far = layer.kind === "Boxes" ? layer.to : layer.xy;
  return [area.px((layer.xy[2 * i] + far[2 * i]) / 2), area.py((layer.xy[2 * i + 1] + far[2 * i + 1]) / 2)];
}

// How far a pixel is from an item, or Infinity if it misses.
function distance(area, layer, i, px, py) {
  const [u, v] = pixelOf(area, layer, i);
  if (layer.kind === "Boxes") {
    const w = Math.abs(area.px(layer.xy[2 * i]) - u);
    const h = Math.abs(area.py(layer.xy[2 * i + 1]) - v);
    return Math.abs(px - u) <= Math.max(w, 2) && Math.abs(py - v) <= Math.max(h, 5) ? REACH : Infinity;
  }
  const away = Math.hypot(px - u, py - v);
  return away <= itemOf(layer.size ?? 3, i) + REACH ? away : Infinity;
}

export class Pointer {
  // `view` gives the canvas, the tooltip and the areas last drawn, and takes the events.
  constructor(view) {
    Object.assign(this, { view, press: null, held: null });
    const { canvas } = view;
    canvas.addEventListener("pointerdown", (event) => this.down(event));
    canvas.addEventListener("pointermove", (event) => this.move(event));
    canvas.addEventListener("pointerup", (event) => this.up(event));
    canvas.addEventListener("pointercancel", () => this.release());
    canvas.addEventListener("pointerleave", () => this.tell(null));
    // A finger on a centre drags it; anywhere else it scrolls the page.
    canvas.addEventListener("touchstart", (event) => (this.press?.grab || this.press?.swept) && event.preventDefault(), { passive: false });
  }

  where(event) {
    const box = this.view.canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  // The nearest item that has the property; of two in one place, the one drawn on top.
  find(px, py, property) {
    const area = this.view.areas.find((candidate) => candidate.holds(px, py));
    let [best, least] = [null, Infinity];
    if (property !== "names" && !this.view.live) return null;
    for (const layer of area?.layers.filter((candidate) => candidate[property]) ?? []) {
      for (let index = 0; index < countOf(layer); index++) {
        const away = distance(area, layer, index, px, py);
        if (away < Infinity && away <= least) [best, least] = [{ area, layer, index }, away];
      }
    }
    return best;
  }

  clickable(px, py) {
    return this.view.live && this.view.areas.find((area) => area.panel.clickable && area.holds(px, py));
  }

  down(event) {
    if (event.button !== 0) return;
    const [px, py] = this.where(event);
    this.press = { px, py, grab: this.find(px, py, "drag") };
    if (!this.press.grab && this.brushable(px, py)) {
      this.press.swept = new Set();
      this.sweep(px, py, this.find(px, py, "sweep"));
    }
    if (this.press.grab || this.press.swept) this.view.canvas.setPointerCapture(event.pointerId);
  }

  busy() {
    return Boolean(this.held || this.press?.swept);
  }

  brushable(px, py) {
    return this.view.live && this.view.areas.find((area) => area.holds(px, py) && area.layers.some((l) => l.sweep));
  }

  // Add the item that was clicked, or those under the brush on its way to this pixel.
  sweep(px, py, clicked) {
    const { press } = this;
    const [area, before] = [this.brushable(press.px, press.py), press.swept.size];
    const layer = area.layers.find((candidate) => candidate.sweep);
    const [u, v] = press.last ?? [px, py];
    const length2 = (px - u) ** 2 + (py - v) ** 2;
    if (clicked) press.swept.add(clicked.index);
    for (let i = 0; length2 > 0 && i < countOf(layer); i++) {
      const [x, y] = pixelOf(area, layer, i);
      const t = Math.min(Math.max(((x - u) * (px - u) + (y - v) * (py - v)) / length2, 0), 1);
      if (Math.hypot(u + t * (px - u) - x, v + t * (py - v) - y) <= BRUSH) press.swept.add(i);
    }
    press.last = [px, py];
    if (press.swept.size > before) this.view.emit({ kind: "sweep", indices: [...press.swept], held: true });
  }

  move(event) {
    const [px, py] = this.where(event);
    const { press } = this;
    if (press?.swept) {
      if (press.moved ||= Math.hypot(px - press.px, py - press.py) > 3) this.sweep(px, py, null);
      return this.tell(null);
    }
    if (press?.grab && (this.held || Math.hypot(px - press.px, py - press.py) > 3)) {
      this.tell(null);
      return this.carry(press.grab, px, py, true);
    }
    this.tell(this.find(px, py, "names"));
    const pointing = this.find(px, py, "pick") ? "pointer" : this.find(px, py, "drag") ? "grab" : "";
    this.view.canvas.style.cursor = pointing || (this.clickable(px, py) ? "crosshair" : "");
    this.view.canvas.classList.toggle("cl-brush", Boolean(this.brushable(px, py)));
  }

  carry({ area, layer, index }, px, py, held) {
    const x = area.x(Math.min(Math.max(px, area.left), area.right));
    const y = area.y(Math.min(Math.max(py, area.top), area.bottom));
    this.held = held ? { key: layer.key, index, x, y } : null;
    this.view.emit({ kind: "drag", key: layer.key, index, x, y, held });
    if (held) this.view.paint();
  }

  up(event) {
    const { press } = this;
    const [px, py] = this.where(event);
    if (!press || this.busy()) return this.release();
    this.press = null;
    if (Math.hypot(px - press.px, py - press.py) > 6) return;
    const [picked, area] = [this.find(px, py, "pick"), this.clickable(px, py)];
    if (picked) this.view.emit({ kind: "pick", key: picked.layer.key, index: picked.index });
    else if (area && !press.grab) this.view.emit({ kind: "click", x: area.x(px), y: area.y(py) });
  }

  release() {
    if (this.held) this.view.emit({ kind: "drag", ...this.held, held: false });
    if (this.press?.swept?.size) this.view.emit({ kind: "sweep", indices: [...this.press.swept], held: false });
    this.press = this.held = null;
  }

  // The frame with the held item under the pointer, without waiting for the kernel's answer.
  withHeld(frame) {
    if (!this.held) return frame;
    const { key, index, x, y } = this.held;
    const moved = (layer) => {
      if (layer.key !== key) return layer;
      const xy = Float64Array.from(layer.xy);
      xy.set([x, y], 2 * index);
      return { ...layer, xy };
    };
    return { ...frame, panels: frame.panels.map((panel) => ({ ...panel, layers: panel.layers.map(moved) })) };
  }

  // Show an item's name beside it, and light the items that it is linked to.
  tell(item) {
    const { tooltip, canvas } = this.view;
    tooltip.hidden = !item;
    const lit = item?.layer.spans?.slice(2 * item.index, 2 * item.index + 2);
    if (String(lit) !== String(this.lit)) {
      this.lit = lit;
      this.view.paint();
    }
    if (!item) return;
    const [px, py] = pixelOf(item.area, item.layer, item.index);
    tooltip.textContent = item.layer.names?.[item.index] ?? "";
    tooltip.style.left = `${Math.max(0, Math.min(px - 12, canvas.clientWidth - tooltip.offsetWidth))}px`;
    tooltip.style.top = `${Math.max(0, py - tooltip.offsetHeight - 10)}px`;
  }
}
