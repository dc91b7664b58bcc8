// On a phone, panels that stood side by side go one below another, each at the full width.

const [ACROSS, DOWN] = [0, 1]; // positions in a box, which is [left, top, width, height]
const TOUCH = 0.05; // boxes that overlap by less than this share are still neighbours
const SQUEEZE = 0.8; // of the height of a block that gets wider, unless it holds lines of text

// Split panels into columns or into rows, wherever a straight cut passes between them.
function cut(parts, axis) {
  const groups = [];
  let end = -Infinity;
  for (const part of [...parts].sort((a, b) => a.wide[axis] - b.wide[axis])) {
    if (part.wide[axis] >= end - TOUCH) groups.push([]);
    groups.at(-1).push(part);
    end = Math.max(end, part.wide[axis] + part.wide[axis + 2]);
  }
  return groups;
}

// Where some panels begin along an axis, and how far they reach from there.
function extent(parts, axis) {
  const start = Math.min(...parts.map(({ wide }) => wide[axis]));
  return [start, Math.max(...parts.map(({ wide }) => wide[axis] + wide[axis + 2])) - start];
}

// The groups of panels that stay together, in the order of reading, each with its new height.
function blocksOf(frame) {
  const all = [...frame.panels, ...(frame.code ? [frame.code] : [])];
  for (const part of all) part.wide ??= part.box;
  const columns = cut(all, ACROSS);
  const groups = columns.length > 1 ? columns : cut(all, DOWN).flatMap((row) => cut(row, ACROSS));
  return groups.map((parts) => {
    const [[left, width], [top, height]] = [extent(parts, ACROSS), extent(parts, DOWN)];
    const rigid = parts.some((part) => part === frame.code || part.wide[3] < 0.2); // a thin panel is a key
    const squeeze = width < 0.9 && height > 0.7 && !rigid ? SQUEEZE : 1;
    return { parts, left, width, top, squeeze, height: height * squeeze };
  });
}

// Set the boxes of all the frames, stacked or as they were. Return the factor for the reel's height.
export function arrange(frames, stacked) {
  const all = frames.map(blocksOf);
  const heightOf = (blocks) => blocks.reduce((sum, block) => sum + block.height, 0);
  const whole = stacked ? Math.max(...all.map(heightOf)) : 1;
  for (const blocks of all) {
    let above = 0;
    for (const { parts, left, width, top, squeeze, height } of blocks) {
      for (const part of parts) {
        const [x, y, w, h] = part.wide;
        const box = [(x - left) / width, (above + (y - top) * squeeze) / whole, w / width, (h * squeeze) / whole];
        part.box = stacked ? box : part.wide;
      }
      above += height;
    }
  }
  return whole;
}
