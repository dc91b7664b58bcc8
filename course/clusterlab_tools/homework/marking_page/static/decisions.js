// The view of one student about whom there is something to decide.

import { amount, make, numberBox, part, replaceTools } from "./parts.js";

export class Decisions {
  keys = [
    ["d", "Decide: accept the total, or set the one that you typed"],
    ["Enter", "Go to the next decision that waits"],
    ["← →", "Go back or forward"],
    ["n", "Go to the next list in which something waits"],
    ["c, p", "Type a comment, or another total. Enter ends it."],
  ];

  constructor(page) {
    Object.assign(this, { page, showsNames: true });
  }

  get entries() {
    return this.page.state.decisions;
  }

  isWaiting(student) {
    return student.isWaiting;
  }

  open() {
    part("question").hidden = part("solution").hidden = part("truth").hidden = true;
  }

  show(student) {
    part("score").textContent = `Total: ${amount(student.total)} of ${amount(this.page.state.points)}`;
    part("remark").textContent = !student.isWaiting ? "" : student.isHeld ? "This total is not uploaded until you decide." : "This total is uploaded as it is.";
    if (!part("work").contains(document.activeElement) || part("work").subject !== student.key) {
      part("work").subject = student.key;
      part("work").replaceChildren(
        ...student.doubts.map(({ text }) => make("p", { className: "doubt" }, text)),
        ...[student.file && `The file that was graded is ${student.file}.`, ...student.notes].map((text) => make("p", { className: "quiet" }, text)),
        ...student.exercises.map((exercise) => this.exercise(student, exercise)),
      );
    }
    const penalty = student.penalty ? ", before the penalty" : "";
    replaceTools(
      JSON.stringify([student.key, student.isWaiting, student.isMade]),
      make("label", { className: "row" }, `Another total${penalty}`, numberBox("points", "Another total", student.ownTotal, { disabled: student.isInFile })),
      student.isInFile && make("p", { className: "quiet" }, "adjustments.csv sets this total, so change it there."),
      make("textarea", { id: "comment", rows: 2, ariaLabel: "Your comment", placeholder: "A comment, which is saved with your decision", value: student.comment }),
      make(
        "p",
        { className: "row" },
        make("button", { className: "main", onclick: () => this.decide(student) }, student.isWaiting ? "Decide (d)" : "Decide again (d)"),
        student.isMade && make("button", { onclick: () => this.page.change("decide", () => ({ key: student.key, undo: true })) }, "Undo my decision"),
      ),
    );
  }

  exercise(student, { id, title, most, points, digest, code, verdict, isInFile, isDoubted }) {
    const box = numberBox(`points-${id}`, `Points for ${title}`, amount(points), { disabled: isInFile });
    const give = () => this.page.change("mark", () => ({ question: id, key: student.key, digest, items: [], comment: "", points: box.value }));
    const form = make("form", { className: "row" }, box, `of ${amount(most)}`, make("button", { disabled: isInFile }, "Give this mark"));
    form.onsubmit = (event) => {
      event.preventDefault();
      document.activeElement.blur();
      give();
    };
    const heading = make("summary", {}, `${title}: ${amount(points)} of ${amount(most)}`);
    return make("details", { open: isDoubted }, heading, make("pre", {}, code || "(no answer)"), make("p", { className: "quiet" }, verdict), form);
  }

  decide({ key, digest, doubts }) {
    const request = { key, digest, doubts: doubts.map(({ mention }) => mention), total: part("points").value, comment: part("comment").value };
    this.page.change("decide", () => request);
  }

  press(key, student) {
    if (key === "d") this.decide(student);
    else if (key === "c") part("comment").focus();
    else if (key === "p") part("points").focus();
    else return false;
    return true;
  }
}
