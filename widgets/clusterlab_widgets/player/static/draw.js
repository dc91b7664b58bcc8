// Drawing a frame on the canvas. still.py draws the same layers with matplotlib.

import { countOf, itemOf, place, ticksOf } from "./layout.js";

const DIRECTIONS = { centre: [0, 0], above: [0, -1], below: [0, 1], left: [-1, 0], right: [1, 0] };

const NAMES_APART = 1.5; // pixels

// Whether a line that starts at (x, y) passes through a box.
function crosses([left, top, right, bottom], x, y, across, down) {
  return [0.2, 0.4, 0.6, 0.8, 1].some((t) => x + t * across > left && x + t * across < right && y + t * down > top && y + t * down < bottom);
}

class Painter {
  constructor(context, area, theme) {
    Object.assign(this, { c: context, area, theme, taken: [], written: [], later: [] });
  }

  tint(colour) {
    if (colour === -2) return this.theme.ink;
    return colour < 0 ? LOOK.special[colour] : LOOK.palette[colour % LOOK.palette.length];
  }

  font(size, weight = "") {
    this.c.font = `${weight} ${size}px ${this.theme.font}`;
  }

  at(xy, i) {
    return [this.area.px(xy[2 * i]), this.area.py(xy[2 * i + 1])];
  }

  // Trace the items colour by colour, each as a path of its own: long paths are slow to paint.
  byColour(layer, trace, finish) {
    const groups = new Map();
    for (let i = 0; i < countOf(layer); i++) {
      const colour = itemOf(layer.colour, i);
      if (!groups.has(colour)) groups.set(colour, []);
      groups.get(colour).push(i);
    }
    for (const [colour, items] of groups) {
      this.c.fillStyle = this.c.strokeStyle = this.tint(colour);
      for (const i of items) {
        this.c.beginPath();
        trace(i, colour);
        finish();
      }
    }
  }

  outline(layer, i, colour) {
    const [x, y] = this.at(layer.xy, i);
    const radius = itemOf(layer.size, i);
    const shape = layer.style === "ring" ? 0 : Math.max(colour, 0) % LOOK.shapes.length;
    if (shape === 0) return this.c.arc(x, y, radius, 0, 2 * Math.PI);
    for (const [u, v] of LOOK.shapes[shape]) this.c.lineTo(x + radius * u, y - radius * v);
    this.c.closePath();
  }

  // The red, green and blue of a colour.
  bytes(colour) {
    this.c.fillStyle = this.tint(colour); // which reads back as #rrggbb
    return [1, 3, 5].map((at) => parseInt(this.c.fillStyle.slice(at, at + 2), 16));
  }

  paste(pixels, left, top, width, height) {
    const sheet = new OffscreenCanvas(pixels.width, pixels.height);
    sheet.getContext("2d").putImageData(pixels, 0, 0);
    this.c.drawImage(sheet, left, top, width, height);
  }

  // A crowd of tiny dots or of rings, stamped pixel by pixel: far quicker than a path for each.
  crowd(layer) {
    const { left, top, right, bottom, px, py } = this.area;
    const ratio = window.devicePixelRatio || 1;
    const [x0, y0] = [Math.floor(left * ratio), Math.floor(top * ratio)];
    const [width, height] = [Math.ceil(right * ratio) - x0, Math.ceil(bottom * ratio) - y0];
    const [radius, ring] = [layer.size * ratio, layer.style === "ring"];
    const stamp = [];
    for (let reach = Math.ceil(radius + ratio), v = -reach; v <= reach; v++) {
      for (let u = -reach; u <= reach; u++) {
        const outside = Math.hypot(u, v) - radius;
        const ink = Math.min(0.5 + (ring ? 0.75 * ratio - Math.abs(outside) : -outside), 1);
        if (ink > 0.2) stamp.push(u, v, Math.round(255 * ink));
      }
    }
    const pixels = new ImageData(width, Math.max(height, 1));
    const [cells, tints] = [new Uint32Array(pixels.data.buffer), new Map()];
    for (let i = 0, count = countOf(layer); i < count; i++) {
      const colour = itemOf(layer.colour, i);
      if (!tints.has(colour)) tints.set(colour, this.bytes(colour).reduceRight((sum, byte) => (sum << 8) | byte));
      const tint = tints.get(colour);
      const x = Math.floor(px(layer.xy[2 * i]) * ratio) - x0;
      const y = Math.floor(py(layer.xy[2 * i + 1]) * ratio) - y0;
      for (let s = 0; s < stamp.length; s += 3) {
        const u = x + stamp[s];
        const at = (y + stamp[s + 1]) * width + u;
        if (u >= 0 && u < width && at >= 0 && at < cells.length && stamp[s + 2] >= cells[at] >>> 24) {
          cells[at] = (stamp[s + 2] << 24) | tint;
        }
      }
    }
    this.paste(pixels, x0 / ratio, y0 / ratio, width / ratio, pixels.height / ratio);
  }

  Markers(layer) {
    const { c } = this;
    c.lineWidth = 1.5;
    const many = { dot: layer.size < 2 && 1000, ring: typeof layer.size === "number" && 200 }[layer.style];
    if (many && countOf(layer) > many) return this.crowd(layer);
    const finish = {
      dot: () => c.fill(),
      ring: () => c.stroke(),
      centre: () => {
        // Clear a halo first, or a centre is lost among points of its own colour.
        Object.assign(c, { globalCompositeOperation: "destination-out", lineWidth: 6 });
        c.stroke();
        Object.assign(c, { globalCompositeOperation: "source-over", lineWidth: 1.5, strokeStyle: this.theme.ink });
        c.fill();
        c.stroke();
      },
    }[layer.style];
    this.byColour(layer, (i, colour) => this.outline(layer, i, colour), finish);
    if (countOf(layer) > 200 || !(layer.texts || layer.style === "ring")) return;
    const items = Array.from({ length: countOf(layer) }, (_, i) => [...this.at(layer.xy, i), itemOf(layer.size, i)]);
    const halo = layer.style === "centre" ? 5 : 0.5;
    for (const [x, y, r] of items) this.taken.push([x - r - halo, y - r - halo, x + r + halo, y + r + halo]);
    if (!layer.texts) return;
    if (layer.style === "centre") {
      this.font(10, "bold");
      Object.assign(c, { fillStyle: "white", strokeStyle: "rgba(0, 0, 0, 0.55)", lineWidth: 2 });
      items.forEach(([x, y], i) => {
        c.strokeText(layer.texts[i], x, y + 0.5); // or white is lost on the pale colours
        c.fillText(layer.texts[i], x, y + 0.5);
      });
      return;
    }
    // Names wait until every marker is drawn, so that they can keep clear of them all.
    const sides = layer.below ? [DIRECTIONS.below, ...LOOK.sides] : LOOK.sides;
    const name = ([x, y, r], i) =>
      [3, 12, 22, 32].some((gap) => this.write(layer.texts[i], x, y, sides, r + gap, 10.5, this.theme.soft, gap > 3 ? r + 1 : 0, NAMES_APART));
    this.later.push(() => items.forEach(name));
  }

  // Ring the items whose spans lie within this one, or hold it.
  light(layer, [low, high]) {
    const { c } = this;
    Object.assign(c, { strokeStyle: this.theme.ink, lineWidth: 1.5 });
    c.setLineDash([]);
    for (let i = 0; i < countOf(layer); i++) {
      const [from, to] = [layer.spans[2 * i], layer.spans[2 * i + 1]];
      if (!((low <= from && to <= high) || (from <= low && high <= to))) continue;
      c.beginPath();
      c.arc(...this.at(layer.xy, i), itemOf(layer.size, i) + 2.5, 0, 2 * Math.PI);
      c.stroke();
    }
  }

  pen(layer) {
    this.c.lineWidth = layer.width;
    this.c.setLineDash(layer.dashed ? [4, 3] : []);
  }

  Segments(layer) {
    this.pen(layer);
    const trace = (i) => {
      this.c.moveTo(...this.at(layer.xy, i));
      this.c.lineTo(...this.at(layer.to, layer.via ? layer.via[i] : i));
    };
    this.byColour(layer, trace, () => this.c.stroke());
  }

  through(layer) {
    this.c.fillStyle = this.c.strokeStyle = this.tint(layer.colour);
    this.c.beginPath();
    for (let i = 0; i < countOf(layer); i++) this.c.lineTo(...this.at(layer.xy, i));
  }

  Curve(layer) {
    this.pen(layer);
    this.through(layer);
    this.c.stroke();
  }

  Polygon(layer) {
    this.through(layer);
    this.c.fill();
  }

  Boxes(layer) {
    this.c.lineWidth = 2;
    const trace = (i) => {
      const [[x, y], [u, v]] = [this.at(layer.xy, i), this.at(layer.to, i)];
      this.c.rect(x, y, u - x, v - y);
    };
    this.byColour(layer, trace, () => (layer.hollow ? this.c.stroke() : this.c.fill()));
  }

  Image(layer) {
    const pixels = new ImageData(layer.columns, layer.opacity.length / layer.columns);
    const bytes = new Map();
    layer.colour.forEach((colour, i) => {
      if (!bytes.has(colour)) bytes.set(colour, this.bytes(colour));
      pixels.data.set(bytes.get(colour), 4 * i);
      pixels.data[4 * i + 3] = 2.55 * layer.opacity[i];
    });
    const [[left, bottom], [right, top]] = [this.at(layer.xy, 0), this.at(layer.xy, 1)];
    this.paste(pixels, left, top, right - left, bottom - top);
  }

  Texts(layer) {
    for (let i = 0; i < countOf(layer); i++) {
      const tint = this.tint(itemOf(layer.colour, i));
      this.write(layer.texts[i], ...this.at(layer.xy, i), [DIRECTIONS[layer.side]], 3, layer.size, tint);
    }
  }

  // Write on the first of the sides where the text covers nothing and stays in the panel.
  // With `from`, a line leads to it from so many pixels out.
  write(text, x, y, sides, gap, size, tint, from = 0, apart = 0) {
    const { c, area } = this;
    this.font(size);
    const [w, h] = [c.measureText(text).width / 2 + 1, size / 2];
    for (const [dx, dy] of sides) {
      const reach = gap / (Math.hypot(dx, dy) || 1);
      const [u, v] = [x + dx * (w + reach), y + dy * (h + reach)];
      const covers = ([l, t, r, b]) => u - w < r && u + w > l && v - h < b && v + h > t;
      if (!area.holds(u - w, v - h) || !area.holds(u + w, v + h) || this.taken.some(covers)) continue;
      if (from && this.written.some((box) => crosses(box, x, y, dx * reach, dy * reach))) continue;
      const box = [u - w - 2 * apart, v - h - apart, u + w + 2 * apart, v + h + apart];
      this.taken.push(box);
      this.written.push(box);
      for (const t of from ? [0.4, 0.6, 0.8] : []) {
        const [p, q] = [x + t * dx * reach, y + t * dy * reach];
        this.taken.push([p - 1, q - 1, p + 1, q + 1]);
      }
      c.fillStyle = tint;
      c.fillText(text, u, v + 0.5);
      if (from) this.leader(x, y, dx, dy, (reach * from) / gap, reach);
      return true;
    }
    return false;
  }

  // A line from a marker to a name that found no room beside it.
  leader(x, y, dx, dy, start, reach) {
    const { c } = this;
    Object.assign(c, { strokeStyle: this.theme.soft, lineWidth: 0.7 });
    c.setLineDash([]);
    c.beginPath();
    c.moveTo(x + dx * start, y + dy * start);
    c.lineTo(x + dx * reach, y + dy * reach);
    c.stroke();
  }

  axes() {
    const { c, theme } = this;
    const { panel, left, right, top, bottom, px, py, x, y, outerLeft, outerRight } = this.area;
    c.strokeStyle = theme.rule;
    if (panel.framed) c.strokeRect(Math.round(left) - 0.5, Math.round(top) - 0.5, Math.round(right - left), Math.round(bottom - top));
    c.fillStyle = theme.soft;
    this.font(10.5);
    let free = -Infinity;
    for (const [value, text] of ticksOf(panel.x, x(left), x(right), (right - left) / 60)) {
      const half = c.measureText(text).width / 2;
      if (px(value) - half < free || px(value) + half > outerRight) continue;
      c.fillText(text, px(value), bottom + 11);
      free = px(value) + half + 3;
    }
    c.textAlign = "right";
    let [widest, last] = [0, Infinity];
    const room = panel.y.room ?? LOOK.margins.y_ticks;
    if (panel.y.ticks?.length > 36) this.font(9);
    for (const [value, text] of ticksOf(panel.y, y(bottom), y(top), (bottom - top) / 40)) {
      if (Math.abs(py(value) - last) < 9) continue;
      c.fillText(text, left - 5, (last = py(value)), room + 2);
      widest = Math.max(widest, Math.min(c.measureText(text).width, room));
    }
    c.fillStyle = theme.ink;
    c.textAlign = "left";
    this.font(12, "600");
    const start = Math.max(outerLeft + 4, Math.min(left, outerRight - 4 - c.measureText(panel.title).width));
    c.fillText(panel.title, start, top - 11, outerRight - start - 2);
    c.textAlign = "center";
    this.font(11.5);
    const below = panel.x.ticks?.length === 0 ? 13 : 28;
    c.fillText(panel.x.label, (left + right) / 2, bottom + below, right - left);
    c.save();
    c.translate(left - widest - 16, (top + bottom) / 2);
    c.rotate(-Math.PI / 2);
    c.fillText(panel.y.label, 0, 0, bottom - top + 20);
    c.restore();
  }
}

// Draw the frame, and return the places of its panels with the layers that they show.
// `lit` is the span of the item under the pointer, if it has one.
export function draw(canvas, frame, off, theme, lit) {
  const [width, height, ratio] = [canvas.clientWidth, canvas.clientHeight, window.devicePixelRatio || 1];
  canvas.width = Math.round(width * ratio); // which also clears it
  canvas.height = Math.round(height * ratio);
  const c = canvas.getContext("2d");
  c.scale(ratio, ratio);
  Object.assign(c, { textBaseline: "middle", textAlign: "center", lineJoin: "round" });
  return frame.panels.map((panel) => {
    const area = place(panel, width, height);
    area.layers = panel.layers.filter((layer) => !off.includes(layer.switch));
    const painter = new Painter(c, area, theme);
    painter.axes();
    c.save();
    c.beginPath();
    c.rect(area.left, area.top, area.right - area.left, area.bottom - area.top);
    c.clip();
    for (const layer of area.layers) {
      c.globalAlpha = layer.alpha;
      c.setLineDash([]);
      painter[layer.kind](layer);
    }
    c.globalAlpha = 1;
    for (const layer of area.layers) if (lit && layer.spans) painter.light(layer, lit);
    for (const write of painter.later) write();
    c.restore();
    return area;
  });
}
