// Elements are built from nodes and strings, never from markup, so a puzzle's text stays text.

export const byId = (id) => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function plural(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function listed(items, most = 6) {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}

export function notify(message = "") {
  Object.assign(byId("notice"), { textContent: message, hidden: !message });
}

// Buttons of which one is pressed. With a single choice there is nothing to switch.
export function fillSwitch(root, choices, chosen, choose) {
  root.hidden = choices.length < 2;
  const button = ([value, label]) => html("button", { "aria-pressed": value === chosen, click: () => choose(value) }, label);
  const hadFocus = root.contains(document.activeElement);
  root.replaceChildren(...choices.map(button));
  if (hadFocus) root.querySelector("[aria-pressed=true]").focus();
}
