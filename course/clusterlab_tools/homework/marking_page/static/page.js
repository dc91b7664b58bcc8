// The marking page: its lists, its keys, and its talk with the server.

import { Answers } from "./answers.js";
import { Decisions } from "./decisions.js";
import { make, part } from "./parts.js";

const DECISIONS = "the decisions"; // no question's id has a space
const TOKEN = new URLSearchParams(location.search).get("token");
const GONE = "The page cannot reach clusterlab, so your last change was not saved. Run clusterlab mark again, and open its new address.";

class Page {
  constructor() {
    Object.assign(this, { state: null, view: null, key: null, asTyped: false, queue: Promise.resolve(), pending: 0 });
    part("hide").checked = localStorage.getItem("hide names") === "true";
    part("hide").onchange = () => this.hideNames(part("hide").checked);
    part("list").onchange = () => {
      this.choose(part("list").value);
      part("list").blur();
    };
    part("back").onclick = () => this.move(-1);
    part("forward").onclick = () => this.move(1);
    part("waiting").onclick = () => this.nextWaiting();
    part("write").onclick = () => this.change("write", () => ({}));
    document.addEventListener("keydown", (event) => this.press(event));
    // After a click, Enter must go on to the next answer, and not press that button again.
    document.addEventListener("click", (event) => event.detail && event.target.closest("button, summary, input[type=checkbox]")?.blur());
    addEventListener("focus", () => this.state && this.refresh());
    addEventListener("beforeunload", (event) => {
      document.activeElement.blur();
      if (this.pending) event.preventDefault();
    });
  }

  get hidesNames() {
    return part("hide").checked;
  }

  get entry() {
    return this.view.entries.find(({ key }) => key === this.key);
  }

  async ask(action, request) {
    let reply = { error: GONE };
    try {
      reply = await (await fetch(action, { method: "POST", headers: { "X-Token": TOKEN }, body: JSON.stringify(request) })).json();
    } catch { /* the error above stands */ }
    if (!reply.error) return reply;
    Object.assign(part("error"), { textContent: reply.error, hidden: false });
    return null;
  }

  // Changes go one at a time, in order. Return whether this one was made.
  change(action, request) {
    this.pending++;
    part("saved").textContent = "Saving…";
    return this.queue = this.queue.then(async () => {
      const state = await this.ask(action, request());
      this.state = state ?? await this.ask("overview", {}) ?? this.state;
      if (state && action !== "overview") part("error").hidden = true;
      if (!--this.pending) part("saved").textContent = part("error").hidden ? "Saved" : "Not saved";
      if (state && action !== "overview") this.showSummary(state.summary);
      if (this.view) this.show();
      return Boolean(state);
    });
  }

  refresh() {
    return this.change("overview", () => ({}));
  }

  showSummary(lines) {
    Object.assign(part("summary"), { hidden: !lines.length, open: true }).lastElementChild.textContent = lines.join("\n");
  }

  views() {
    const questions = this.state.questions.map(({ id, title }) => [id, title, new Answers(this, id)]);
    return [...questions, [DECISIONS, "Decisions", new Decisions(this)]];
  }

  async start() {
    if (!await this.refresh()) return;
    document.title = `Marking ${this.state.title}`;
    part("title").textContent = this.state.title;
    const views = this.views();
    this.choose((views.find(([, , view]) => view.entries.some(view.isWaiting)) ?? views[0])[0]);
  }

  choose(id) {
    [this.chosen, , this.view] = this.views().find(([other]) => other === id);
    this.key = (this.view.entries.find(this.view.isWaiting) ?? this.view.entries[0])?.key;
    this.view.open();
    if (!this.pending && part("error").hidden) part("saved").textContent = "Saved";
    scrollTo(0, 0);
    part("keys").replaceChildren(...this.view.keys.flatMap(([key, use]) => [make("dt", {}, make("kbd", {}, key)), make("dd", {}, use)]));
    this.show();
  }

  show() {
    const { view } = this;
    part("list").replaceChildren(...this.views().map(([value, title, each]) => {
      const waiting = each.entries.filter(each.isWaiting).length;
      return make("option", { value, selected: value === this.chosen }, `${title} (${waiting ? `${waiting} waiting` : "done"})`);
    }));
    part("write").classList.toggle("main", this.state.unwritten);
    if (!this.entry) this.key = view.entries[0]?.key;
    const named = (entry, i) => `${i + 1} of ${view.entries.length}${view.showsNames || !this.hidesNames ? `: ${entry.name}` : ""}`;
    part("strip").replaceChildren(...view.entries.map((entry, i) => {
      const title = `${named(entry, i)}, ${view.isWaiting(entry) ? "waiting" : "done"}`;
      const marks = { className: view.isWaiting(entry) ? "" : "done", ariaCurrent: entry.key === this.key ? "true" : null };
      return make("button", { title, ariaLabel: title, tabIndex: -1, ...marks, onclick: () => this.go(entry.key) });
    }));
    document.querySelector("aside").hidden = part("work").hidden = !this.entry;
    part("who").textContent = this.entry ? named(this.entry, view.entries.indexOf(this.entry)) : "There is nothing here to do.";
    if (this.entry) view.show(this.entry);
  }

  go(key) {
    document.activeElement.blur();
    this.key = key;
    this.show();
    if (part("who").getBoundingClientRect().top < 0) part("who").scrollIntoView();
  }

  move(step) {
    const { entries } = this.view;
    this.go((entries[entries.indexOf(this.entry) + step] ?? this.entry)?.key);
  }

  // It goes at once, so that the next key belongs to the next answer even if a save is under way.
  nextWaiting() {
    const { entries, isWaiting } = this.view;
    const here = entries.indexOf(this.entry);
    const next = [...entries.slice(here + 1), ...entries.slice(0, here)].find(isWaiting);
    if (next) return this.go(next.key);
    this.queue.then(() => {
      const other = this.nextList();
      if (!other) part("saved").textContent = "Nothing is waiting. You can write the results.";
      else if (!this.view.entries.some(isWaiting)) part("saved").textContent = `This list is done. Press n for the next: ${other[1]}`;
    });
  }

  // The first list in which something waits: this one only if there is no other.
  nextList() {
    const views = this.views();
    const after = views.findIndex(([id]) => id === this.chosen) + 1;
    return [...views.slice(after), ...views.slice(0, after)].find(([, , view]) => view.entries.some(view.isWaiting));
  }

  hideNames(hidden) {
    part("hide").checked = hidden;
    localStorage.setItem("hide names", hidden);
    this.show();
  }

  press(event) {
    const { target } = event;
    if (!this.view || event.ctrlKey || event.metaKey || event.altKey || event.isComposing || target.closest("form, select")) return;
    if (target.matches("input[type=text], textarea")) {
      if (event.key !== "Escape" && (event.key !== "Enter" || event.shiftKey)) return;
      target.blur();
      return event.preventDefault();
    }
    if (event.key === "Enter" && target.matches("button, summary")) return;
    // On a French keyboard the digits need Shift, so the place of the key counts too.
    const key = event.code.match(/^Digit(\d)$/)?.[1] ?? event.key;
    if (key === "ArrowLeft" || key === "ArrowRight") this.move(key === "ArrowLeft" ? -1 : 1);
    else if (key === "Enter") this.nextWaiting();
    else if (key === "n") this.choose(this.nextList()?.[0] ?? this.chosen);
    else if (key === "h") this.hideNames(!this.hidesNames);
    else if (key === "t") {
      this.asTyped = !this.asTyped;
      this.show();
    } else if (!(this.entry && this.view.press(key, this.entry))) return;
    event.preventDefault();
  }
}

new Page().start();
