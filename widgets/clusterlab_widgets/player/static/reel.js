// The frames that the browser holds, unpacked from the batches that wire.py makes.

function bytesOf(data) {
  if (typeof data === "string") return Uint8Array.from(atob(data), (c) => c.charCodeAt(0)).buffer;
  if (!data) return new ArrayBuffer(0);
  if (data instanceof ArrayBuffer) return data;
  // A copy, since a view into a message need not start where a Float64Array may.
  return data.buffer.slice(data.byteOffset, data.byteOffset + data.byteLength);
}

export class Reel {
  constructor({ count, switches, height, unit, first, openEnded, serial }) {
    Object.assign(this, { count, switches, height, unit, first, openEnded, serial, frames: new Map() });
  }

  add({ start, json, data }) {
    const { frames, pool } = JSON.parse(json);
    const bytes = bytesOf(data);
    const values = pool.map(
      ({ texts, kind, offset, length }) =>
        texts ?? new (kind === "i1" ? Int8Array : Float64Array)(bytes, offset, length),
    );
    frames.forEach((frame, i) => {
      for (const layer of frame.panels.flatMap((panel) => panel.layers)) {
        for (const [name, part] of Object.entries(layer)) {
          if (typeof part === "object") layer[name] = values[part.pool];
        }
      }
      this.frames.set(start + i, frame);
    });
  }

  // The next run of frames to ask for: those ahead of the learner first, then those behind.
  wanted(position) {
    const most = 40;
    const reach = 1000;
    const gap = (start) => {
      let length = 1;
      while (length < most && !this.frames.has(start + length)) length++;
      return { start, most: length };
    };
    for (let i = position; i < Math.min(position + reach, this.count); i++) {
      if (!this.frames.has(i)) return gap(i);
    }
    for (let i = position; i >= Math.max(position - reach, 0); i--) {
      if (this.frames.has(i)) continue;
      let start = i;
      while (start > 0 && i - start + 1 < most && !this.frames.has(start - 1)) start--;
      return gap(start);
    }
    return null;
  }
}

// The frame a share t of the way from one frame to the next. Layers that share a key glide.
export function between(from, to, t) {
  const mix = (a, b) =>
    a && a !== b && a.length === b.length ? Float64Array.from(b, (v, i) => a[i] + t * (v - a[i])) : b;
  const panels = to.panels.map((panel, p) => ({
    ...panel,
    layers: panel.layers.map((layer) => {
      const old = layer.key && layer.glide && from.panels[p]?.layers.find((other) => other.key === layer.key);
      if (!old) return layer;
      return { ...layer, xy: mix(old.xy, layer.xy), to: layer.to && mix(old.to, layer.to) };
    }),
  }));
  return { ...to, panels };
}
