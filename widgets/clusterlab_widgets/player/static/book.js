// The players of the book. Each fetches its recording (see recording.py) when it nears the screen.

import { View } from "./player.js";
import { Reel } from "./reel.js";
import { arrange } from "./stacking.js";

const NARROW = 560; // pixels

class RecordedView extends View {
  constructor(parent, { opening, after, off }) {
    super(parent, null, off);
    this.after = after;
    this.open(opening);
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(parent);
    new MutationObserver(() => this.paint()).observe(document.body, { attributeFilter: ["data-theme"] });
  }

  open(take) {
    const reel = new Reel(take);
    reel.add(take.batch);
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

  // A long run has lost some of its frames, so the counter gives each frame's number in the whole run.
  go(position) {
    super.go(position);
    const [now, last] = [this.position, -1].map((i) => this.take.numbers.at(i).toLocaleString("en"));
    this.part("counter").textContent = `${this.reel.unit} ${now} of ${last}`;
  }

  // A button works here if what follows it was recorded too.
  present(frame, adjacent) {
    super.present(frame, adjacent);
    for (const label of frame.buttons) {
      const onclick = () => {
        this.canvas.focus({ preventScroll: true });
        this.open(this.after[label]);
      };
      this.part("buttons").append(Object.assign(document.createElement("button"), { textContent: label, onclick }));
    }
  }
}

// A recording comes as a script, because a page opened from a file may fetch nothing else.
function fetchRecording(address) {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: address, onerror: reject });
    script.onload = () => resolve(script.recording);
    document.head.append(script);
  });
}

async function startPlayer(holder) {
  try {
    const packed = Uint8Array.from(atob(await fetchRecording(holder.dataset.recording)), (c) => c.charCodeAt(0));
    const text = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
    const recording = await new Response(text).json();
    holder.replaceChildren();
    const view = new RecordedView(holder, recording);
    view.canvas.ariaLabel = "The picture that the caption describes. Left and Right step through it.";
    holder.style.minHeight = "";
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    if ("autoplay" in holder.dataset && !calm) view.play();
  } catch (error) {
    holder.textContent = "This widget could not be loaded. Check your connection, and load the page again.";
    console.error(error);
  }
}

document.addEventListener("DOMContentLoaded", () => {
  const nearing = new IntersectionObserver((entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      nearing.unobserve(target);
      startPlayer(target);
    }
  }, { rootMargin: "600px" });
  for (const holder of document.querySelectorAll("[data-recording]")) nearing.observe(holder);
});
