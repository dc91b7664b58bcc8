// The algorithm in a few lines, laid over a corner of the canvas. still.py draws the same box.

export class Pseudocode {
  constructor(parent) {
    const make = (tag, className) => Object.assign(document.createElement(tag), { className });
    this.root = make("div", "cl-code");
    this.title = make("b", "cl-code-title");
    this.status = make("span", "cl-code-status");
    this.list = make("ol", "cl-code-lines");
    this.list.ariaLabel = "The algorithm, line by line";
    this.root.append(this.title, this.status, this.list);
    this.root.hidden = true;
    parent.append(this.root);
  }

  // `code` is a scene's Pseudocode, or null if the scene has none.
  show(code) {
    this.root.hidden = !code;
    if (!code) return;
    const [left, top, width, height] = code.box.map((share) => `${100 * share}%`);
    Object.assign(this.root.style, { left, top, width, height });
    this.title.textContent = code.title;
    this.status.textContent = code.status;
    const text = code.lines.join("\n");
    if (text !== this.text) this.list.replaceChildren(...code.lines.map(lineOfCode));
    this.text = text;
    for (const [i, line] of [...this.list.children].entries()) {
      line.ariaCurrent = i === code.lit ? "step" : null;
    }
  }
}

function lineOfCode(text) {
  const line = document.createElement("li");
  line.textContent = text.trimStart();
  line.style.setProperty("--cl-indent", text.length - text.trimStart().length);
  return line;
}
