// The players of the book. Each fetches its recording (see recording.py) when it nears the screen.

import { RecordedView } from "./recorded.js";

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
