// Small pieces that the answers and the decisions share.

// Children that are strings become text, so nobody's words are ever read as HTML.
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child || child === 0));
  return element;
}

export const part = (id) => document.getElementById(id);

export const amount = (points) => String(Number(points.toFixed(4))).replace("-", "−");

export const signed = (points) => (points > 0 ? `+${amount(points)}` : amount(points));

export function numberBox(id, label, value, more = {}) {
  return make("input", { id, type: "text", className: "number", inputMode: "decimal", ariaLabel: label, value: value ?? "", ...more });
}

// A box that is saved when it is left, and also while the typing pauses.
export function commentBox(value, save, more = {}) {
  const box = make("textarea", { id: "comment", rows: 2, ariaLabel: "Your comment", placeholder: "A comment for this student alone", value, ...more });
  let timer;
  const now = () => {
    clearTimeout(timer);
    if (box.value !== value) save(value = box.value);
  };
  box.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(now, 500);
  });
  box.addEventListener("blur", now);
  return box;
}

// Make the tools again, but leave alone the box in which the instructor is typing.
export function replaceTools(subject, ...tools) {
  const [holder, active] = [part("tools"), document.activeElement];
  const isTyping = holder.subject === subject && holder.contains(active) && active.matches("input, textarea");
  if (isTyping) return;
  holder.subject = subject;
  const focused = holder.contains(active) && active.id;
  holder.replaceChildren(...tools.filter(Boolean));
  if (focused && active.matches("button")) part(focused)?.focus();
}
