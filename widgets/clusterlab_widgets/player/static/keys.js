// Choosing, picking and moving the markers by keyboard.

import { countOf, itemOf } from "./layout.js";
import { pixelOf } from "./pointer.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const NUDGE = 10; // pixels for one press

export class Keys {
  constructor(view) {
    Object.assign(this, { view, cursor: -1, nudged: null });
    view.canvas.addEventListener("focus", () => this.show());
    view.canvas.addEventListener("blur", () => view.pointer.tell(null));
  }

  layers() {
    const active = (layer) => this.view.live && (layer.pick || layer.drag || layer.sweep);
    return this.view.areas.flatMap((area) => area.layers.filter(active).map((layer) => ({ area, layer })));
  }

  chosen() {
    let index = this.cursor;
    for (const { area, layer } of index < 0 ? [] : this.layers()) {
      if (index < countOf(layer)) return { area, layer, index };
      index -= countOf(layer);
    }
    return null;
  }

  // Name the keys that do something in this picture, and ring the marker that is chosen.
  show() {
    const { view } = this;
    if (document.activeElement !== view.canvas || !view.reel) return;
    const layers = this.layers().map(({ layer }) => layer);
    const hints = [
      view.reel.unit && "← and → go through the steps.",
      layers.length && "↑ and ↓ choose a marker.",
      layers.some((layer) => layer.pick || layer.sweep) && "Enter clicks it.",
      layers.some((layer) => layer.drag) && "Shift with an arrow moves it.",
    ].filter(Boolean);
    view.part("keys").textContent = hints.length ? `Keys: ${hints.join(" ")}` : "";
    const [ring, item] = [view.part("ring"), this.chosen()];
    ring.hidden = !item;
    if (!item) return;
    const [left, top] = pixelOf(item.area, item.layer, item.index);
    const size = 2 * itemOf(item.layer.size ?? 3, item.index) + 14;
    for (const [name, pixels] of Object.entries({ left, top, width: size, height: size })) ring.style[name] = `${pixels}px`;
  }

  // Return whether the key was used.
  press({ key, shiftKey }) {
    const { view } = this;
    const [arrow, item] = [ARROWS[key], this.chosen()];
    if (shiftKey && arrow && item?.layer.drag) {
      this.nudge(item, arrow);
    } else if (!shiftKey && arrow?.[1]) {
      // Taken even where there is no item, or the notebook would move the focus to another cell.
      const count = this.layers().reduce((sum, { layer }) => sum + countOf(layer), 0);
      this.cursor = count ? (Math.max(this.cursor + arrow[1], -1) + count) % count : -1;
      this.nudged = null;
      view.pointer.tell(this.chosen());
      this.show();
    } else if (!shiftKey && key === "Enter" && item?.layer.pick) {
      view.emit({ kind: "pick", key: item.layer.key, index: item.index });
    } else if (!shiftKey && key === "Enter" && item?.layer.sweep) {
      view.emit({ kind: "sweep", indices: [item.index] });
    } else return false;
    return true;
  }

  // Until Python has answered the last press, the picture still shows the marker where it was before.
  nudge({ area, layer, index }, [across, down]) {
    const { view } = this;
    const [px, py] = view.busy && this.nudged
      ? [area.px(this.nudged.x), area.py(this.nudged.y)]
      : pixelOf(area, layer, index);
    this.nudged = { x: area.x(px + NUDGE * across), y: area.y(py + NUDGE * down) };
    view.emit({ kind: "drag", key: layer.key, index, ...this.nudged, held: false });
  }
}
