// The form of cw.Practice. Python sends the whole sheet each time. Each part is built once and
// then only updated, so that what is being typed in it, and the focus, are never lost.

let forms = 0;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function button(text, onclick) {
  return element("button", { type: "button", textContent: text, onclick });
}

function boxes(part) {
  const inputs = part.entries.map((_, i) =>
    element("input", { type: "text", autocomplete: "off", spellcheck: false, value: part.typed[i] ?? "" })
  );
  const labels = inputs.map((input, i) =>
    element("label", {}, element("span", { textContent: part.entries[i] }), input)
  );
  return { inputs, labels, typed: () => inputs.map((input) => input.value) };
}

function options(part, name) {
  const inputs = Object.keys(part.options).map((value) =>
    element("input", { type: "radio", name, value, checked: part.typed[0] === value })
  );
  const labels = inputs.map((input) =>
    element("label", {}, input, element("span", { innerHTML: `(${input.value}) ${part.options[input.value]}` }))
  );
  return { inputs, labels, typed: () => inputs.filter((input) => input.checked).map((input) => input.value) };
}

class PartView {
  constructor(part, name, answer) {
    const isChoice = part.entries.length === 0;
    const { inputs, labels, typed } = isChoice ? options(part, name) : boxes(part);
    this.inputs = inputs;
    this.check = button("Check", () => answer(typed()));
    this.feedback = element("div", { className: "cl-feedback", role: "status" });
    this.solution = element("div", { className: "cl-solution", tabIndex: -1 });
    const ask = element("div", { innerHTML: part.ask, id: `${name}-ask` });
    const fields = this.fields = element("div", { className: isChoice ? "cl-options" : "cl-boxes" }, ...labels);
    this.root = element("fieldset", {}, element("legend", { textContent: part.title }), ask, fields);
    this.root.append(this.check, this.feedback, this.solution);
    this.root.setAttribute("aria-describedby", ask.id);
    fields.onkeydown = (event) => {
      if (event.key !== "Enter" || this.check.hidden) return;
      event.preventDefault();
      const empty = inputs.slice(inputs.indexOf(event.target) + 1).find((input) => !input.value);
      if (empty) empty.focus();
      else this.check.click();
    };
  }

  update(part) {
    for (const input of this.inputs) input[input.type === "radio" ? "disabled" : "readOnly"] = !part.open;
    this.check.hidden = !part.open;
    this.fields.hidden = !part.open && this.inputs.every((input) => !input.value);
    const sign = { right: "✓ ", carried: "✓ ", wrong: "✗ " }[part.status] ?? "";
    const words = part.message && `${sign}${part.message} ${part.advice}`;
    if (words !== this.words) this.feedback.innerHTML = this.words = words;
    this.feedback.dataset.status = part.status;
    this.solution.innerHTML = part.solution && `<p><b>Solution</b></p>${part.solution}`;
  }
}

function render({ model, el }) {
  const name = `cl-form-${Date.now()}-${forms++}`;
  let serial = null;
  let views = [];
  let asked = null; // the request that this view is waiting for: only its answer moves the focus
  const send = (request) => {
    asked = request;
    model.send({ ...request, serial });
  };
  const list = element("div");
  const score = element("p", { className: "cl-score", tabIndex: -1 });
  const solution = button("Show the solution", () => send({ kind: "solution" }));
  const fresh = button("New question", () => send({ kind: "new" }));
  const notice = element("p", { className: "cl-notice" });
  const root = element("div", { className: "cl-form" }, list, score);
  root.append(element("div", { className: "cl-form-buttons" }, solution, fresh), notice);
  root.dataset.lmSuppressShortcuts = "true"; // or JupyterLab would take Enter and the arrows
  el.append(root);

  function moveFocus(sheet, request) {
    if (request.kind === "new") {
      views[0].inputs[0].focus({ preventScroll: true });
      el.closest(".cl-practice")?.scrollIntoView({ block: "nearest" });
    } else if (request.kind === "solution") {
      views.find((_, i) => !["right", "carried"].includes(sheet.parts[i].status))?.solution.focus();
    } else if (sheet.score) {
      score.focus();
    } else if (!sheet.parts[request.part].open) {
      views.find((_, i) => i > request.part && sheet.parts[i].open)?.inputs[0].focus();
    }
  }

  function show() {
    const sheet = model.get("sheet");
    if (sheet.serial !== serial) {
      [serial, views] = [sheet.serial, []];
      list.replaceChildren();
    }
    sheet.parts.forEach((part, i) => {
      if (!views[i]) {
        views[i] = new PartView(part, `${name}-${i}`, (typed) => send({ kind: "answer", part: i, typed }));
        list.append(views[i].root);
      }
      views[i].update(part);
    });
    score.textContent = sheet.score;
    notice.textContent = sheet.notice;
    solution.hidden = Boolean(sheet.score);
    fresh.classList.toggle("cl-main", Boolean(sheet.score));
    root.dataset.serial = serial;
    if (asked) moveFocus(sheet, asked);
    asked = null;
  }

  model.on("change:sheet", show);
  show();
  return () => model.off("change:sheet", show);
}

export default { render };
