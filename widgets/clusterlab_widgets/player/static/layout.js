// Where a panel lies on the canvas, and how its data map to pixels. LOOK comes from look.py.

export function place(panel, width, height) {
  const m = LOOK.margins;
  const margin = (axis, ticks) =>
    m.edge + (axis.ticks?.length === 0 ? 0 : (axis.room ?? ticks)) + (axis.label ? m.label : 0);
  const [x, y, w, h] = panel.box;
  let left = x * width + margin(panel.y, m.y_ticks);
  let right = Math.max((x + w) * width - m.right, left + 1);
  let top = y * height + m.top;
  let bottom = (y + h) * height - margin(panel.x, m.x_ticks);
  let sx = (right - left) / (panel.x.high - panel.x.low);
  let sy = (bottom - top) / (panel.y.high - panel.y.low);
  if (panel.equal) sx = sy = Math.min(sx, sy);
  const [mx, my] = [(panel.x.low + panel.x.high) / 2, (panel.y.low + panel.y.high) / 2];
  const [cx, cy] = [(left + right) / 2, (top + bottom) / 2];
  if (panel.equal) {
    const [across, down] = [(sx * (panel.x.high - panel.x.low)) / 2, (sy * (panel.y.high - panel.y.low)) / 2];
    [left, right, top, bottom] = [cx - across, cx + across, cy - down, cy + down];
  }
  return {
    panel, left, right, top, bottom,
    outerLeft: x * width,
    outerRight: (x + w) * width,
    px: (value) => cx + (value - mx) * sx,
    py: (value) => cy - (value - my) * sy,
    x: (pixel) => mx + (pixel - cx) / sx,
    y: (pixel) => my - (pixel - cy) / sy,
    holds: (px, py) => px >= left && px <= right && py >= top && py <= bottom,
  };
}

// Pairs of a value and its text: the axis's own, or about `room` round values.
export function ticksOf(axis, from, to, room) {
  const slack = 1e-9 * Math.abs(to - from); // keeps a tick that lies on the edge
  const [low, high] = [Math.min(from, to) - slack, Math.max(from, to) + slack];
  if (axis.ticks) return axis.ticks.filter(([at]) => at >= low && at <= high);
  const rough = (high - low) / Math.max(room, 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(power * [1, 2, 5, 10].find((m) => m * power >= rough * 0.8), axis.whole ? 1 : 0);
  const ticks = [];
  for (let i = Math.ceil(low / step); i * step <= high && ticks.length < 30; i++) {
    const value = Number((i * step).toPrecision(14)) + 0;
    const plain = value === 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e6);
    const text = plain ? String(value) : [String(value), value.toExponential()].sort((a, b) => a.length - b.length)[0];
    ticks.push([value, text.replace(/^-/, "−")]);
  }
  return ticks;
}

export const countOf = (layer) => Math.min(layer.upto ?? Infinity, layer.xy.length / 2);

// One value of a property that is either a number or an array.
export const itemOf = (property, i) => (typeof property === "number" ? property : property[i]);
