// The view of one written answer, with its question's rubric.

import { amount, commentBox, make, numberBox, part, replaceTools, signed } from "./parts.js";

export class Answers {
  keys = [
    ["1 … 9", "Give or remove an item"],
    ["Enter", "Go to the next answer that waits"],
    ["← →", "Go back or forward"],
    ["n", "Go to the next list in which something waits"],
    ["a", "Add an item"],
    ["c, p", "Type a comment, or points. Enter ends it."],
    ["t, m, h", "Show it as typed; the model answer; hide names"],
  ];

  constructor(page, id) {
    Object.assign(this, { page, id, editing: null });
  }

  get question() {
    return this.page.state.questions.find(({ id }) => id === this.id);
  }

  get entries() {
    return this.question.answers;
  }

  isWaiting(answer) {
    return answer.points === null || answer.isOutdated;
  }

  // The server has cleaned all the HTML that is set here.
  open() {
    const { prompt, solution } = this.question;
    for (const [id, html] of [["question", prompt], ["solution", solution]]) {
      part(id).hidden = !html;
      part(id).lastElementChild.innerHTML = html;
    }
  }

  show(answer) {
    const most = amount(this.question.points);
    part("score").textContent = answer.points === null ? `Not marked yet, out of ${most}` : `Mark: ${amount(answer.points)} of ${most}`;
    part("remark").textContent = answer.isInFile
      ? `adjustments.csv gives this mark, so change it there. ${answer.allComments}`
      : answer.isOutdated
      ? "You gave this mark to an earlier answer. Mark the new answer, or keep the mark."
      : "";
    this.showWork(answer);
    const locked = { disabled: answer.isInFile };
    const points = numberBox("points", "Points in place of the items", answer.ownPoints, locked);
    points.onchange = () => this.save(answer.key, () => ({ points: points.value }));
    replaceTools(
      `${this.id} ${answer.key} ${this.editing}`,
      answer.isOutdated && make("button", { className: "main", onclick: () => this.keep(answer) }, "Keep the mark (k)"),
      ...this.question.rubric.map((item, i) => (this.editing === item.id ? this.editor(item) : this.item(answer, item, i))),
      this.editing === "new" ? this.editor(null) : make("p", { className: "row" }, make("button", { onclick: () => this.edit("new") }, "Add an item")),
      commentBox(answer.comment, (comment) => this.save(answer.key, () => ({ comment })), locked),
      make("label", { className: "row" }, "Points in place of the items", points),
    );
  }

  async showWork(answer) {
    const subject = [answer.key, answer.digest, this.page.asTyped, this.page.hidesNames].join(" ");
    if (part("work").subject === `${this.id} ${subject}`) return;
    part("work").subject = `${this.id} ${subject}`;
    part("work").replaceChildren();
    part("truth").lastElementChild.replaceChildren();
    const reply = await this.page.ask("answer", { question: this.id, key: answer.key });
    if (!reply || part("work").subject !== `${this.id} ${subject}`) return;
    if (reply.digest !== answer.digest) return this.page.refresh();
    part("truth").hidden = !reply.truth;
    part("truth").lastElementChild.innerHTML = reply.truth;
    const say = (text) => make("p", { className: "quiet" }, text);
    const place = (files) => (this.page.hidesNames ? "their files" : files.join(", "));
    const parts = reply.versions.flatMap(({ file, parts }, i) => [
      reply.versions.length > 1 ? say(`Version ${i + 1} of ${reply.versions.length}, in ${place([file])}:`) : "",
      ...parts.map(({ kind, html, typed }) => (this.page.asTyped && typed ? make("pre", {}, typed) : make("div", { className: kind, innerHTML: html }))),
    ]);
    const nothing = reply.isUnseen
      ? "This answer was graded before answers were kept. To see it here, grade its batch again."
      : reply.files.length
      ? `Nothing is written under the question. The answer may be elsewhere in ${place(reply.files)}.`
      : "No notebook was handed in.";
    part("work").replaceChildren(...(parts.length ? parts : [say(nothing)]));
  }

  item(answer, item, i) {
    const given = answer.items.includes(item.id);
    const properties = { id: `item-${item.id}`, className: "item", ariaPressed: String(given), disabled: answer.isInFile };
    return make(
      "p",
      { className: "row" },
      make("button", { ...properties, onclick: () => this.toggle(answer, i) }, i < 9 && make("kbd", {}, i + 1), make("b", {}, signed(item.points)), item.text),
      make("button", { ariaLabel: `Edit item ${i + 1}`, onclick: () => this.edit(item.id) }, "Edit"),
    );
  }

  edit(id) {
    this.editing = id;
    this.page.show();
    part("item-text")?.focus();
  }

  editor(item) {
    const text = make("input", { id: "item-text", type: "text", className: "grow", ariaLabel: "The item's words", placeholder: "Words for the student", value: item?.text ?? "" });
    const points = numberBox("item-points", "The item's points", item?.points, { placeholder: "−0.5" });
    const users = this.entries.filter((answer) => answer.items.includes(item?.id)).length;
    const send = async (more) => {
      if (await this.page.change("rubric", () => ({ question: this.id, item: item?.id ?? null, ...more }))) this.edit(null);
    };
    const remove = () => (!users || confirm(`Remove this item from ${users} of the answers?`)) && send({ remove: true });
    const form = make(
      "form",
      {},
      make("p", { className: "row" }, text, points),
      make(
        "p",
        { className: "row" },
        make("button", { className: "main" }, "Save"),
        make("button", { type: "button", onclick: () => this.edit(null) }, "Cancel"),
        item && make("button", { type: "button", onclick: remove }, "Remove"),
      ),
      make(
        "p",
        { className: "quiet" },
        users ? `A change here changes ${users} of the answers. ` : "",
        "The points of an answer's items are added up. If they only take points off, they come off the full mark.",
      ),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      send({ text: text.value, points: points.value });
    };
    form.addEventListener("keydown", ({ key }) => key === "Escape" && this.edit(null));
    return form;
  }

  // `changes` is called when it is this request's turn, so that quick presses build on each other.
  save(key, changes) {
    const { digest } = this.entries.find((answer) => answer.key === key);
    return this.page.change("mark", () => {
      const now = this.entries.find((answer) => answer.key === key);
      return { question: this.id, key, digest, items: now.items, comment: now.comment, points: now.ownPoints, ...changes(now) };
    });
  }

  toggle(answer, i) {
    const id = this.question.rubric[i]?.id;
    if (id === undefined || answer.isInFile) return;
    this.save(answer.key, ({ items }) => ({ items: items.includes(id) ? items.filter((other) => other !== id) : [...items, id], points: null }));
  }

  keep(answer) {
    const isOurs = answer.items.length || answer.ownPoints !== null;
    this.save(answer.key, () => (isOurs ? {} : { points: answer.points, comment: answer.allComments }));
  }

  // Return whether the key was used.
  press(key, answer) {
    if (/^[1-9]$/.test(key)) this.toggle(answer, key - 1);
    else if (key === "a") this.edit("new");
    else if (key === "c") part("comment").focus();
    else if (key === "p") part("points").focus();
    else if (key === "m") part("solution").open = !part("solution").open;
    else if (key === "k" && answer.isOutdated) this.keep(answer);
    else return false;
    return true;
  }
}
