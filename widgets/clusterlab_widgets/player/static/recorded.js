// The player where there is no Python: in the book, and in a saved page.

import { View } from "./player.js";
import { Reel } from "./reel.js";
import { arrange } from "./stacking.js";

const NARROW = 560; // pixels

export class RecordedView extends View {
  // `opening` is the first take. `after` has the take that follows each button, by the button's id.
  constructor(parent, { opening, after, off }) {
    super(parent, null, off);
    this.after = after;
    this.canvas.ariaLabel = "The picture that the caption describes. Left and Right step through it.";
    this.open(opening);
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(parent);
    new MutationObserver(() => this.paint()).observe(document.body, { attributeFilter: ["data-theme"] });
  }

  open(take) {
    const reel = new Reel(take);
    for (const batch of take.batches) reel.add(batch);
    Object.assign(this, { take, frame: null, stacked: null });
    this.load(reel, take.position);
    this.fit();
  }

  fit() {
    const stacked = this.root.clientWidth < NARROW;
    if (stacked === this.stacked) return;
    this.stacked = stacked;
    this.root.classList.toggle("cl-stacked", stacked);
    this.canvas.style.height = `${this.reel.height * arrange([...this.reel.frames.values()], stacked)}px`;
    this.present(this.frame, false);
  }

  // The book keeps only some frames of a long run, so the counter gives a frame's number in the whole run.
  numberOf(position) {
    return this.take.numbers?.[position] ?? super.numberOf(position);
  }

  answers(button) {
    return Object.hasOwn(this.after, button);
  }

  press(button) {
    this.open(this.after[button]);
  }
}
