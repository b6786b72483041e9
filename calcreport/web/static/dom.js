// Making elements. Text only ever goes in as text nodes. `element` comes from the report's formulas.js.

export const $ = (id) => document.getElementById(id);
export const made = (tag, properties, ...children) => Object.assign(element(tag, "", ...children), properties);
export const button = (text, onclick, className = "") => made("button", { type: "button", onclick, className }, text);
export const paragraph = (text, className = "") => element("p", className, text);
export const tell = (news) => ($("news").textContent = news);
export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
export const capital = (text) => text.replace(/^./, (letter) => letter.toUpperCase());

// A row is an element, or a list of what its cells hold.
export function table(heads, rows, caption) {
  const line = (row) => (row instanceof Element ? row : element("tr", "", ...row.map((cell) => element("td", "", cell))));
  const head = element("tr", "", ...heads.map((text) => made("th", { scope: "col" }, text)));
  return element("table", "plain", ...(caption ? [element("caption", "", caption)] : []), element("thead", "", head), element("tbody", "", ...rows.map(line)));
}

export const scrolling = (label, ...content) => made("div", { className: "scrolling", tabIndex: 0, role: "group", ariaLabel: label }, ...content);

export function choice(options, value, onchange) {
  const select = element("select", "", ...options.map((one) => (Array.isArray(one) ? new Option(...one) : new Option(one))));
  select.value = value;
  if (onchange) select.onchange = () => onchange(select.value);
  return select;
}

export const labelled = (words, control) => element("label", "labelled", element("span", "", words), control);

export function tick(words, checked, value = words) {
  return element("label", "tick", made("input", { type: "checkbox", checked, value }), words);
}

export const ticked = (box) => [...box.querySelectorAll("input:checked")].map((input) => input.value);

export function drawn(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

// The account of how a table was read. It opens by itself when it has a new warning, unless that `wasSeen`.
export function showAccount(box, title, lines, wasSeen = false) {
  const [before, warnings] = [box.dataset.lines, lines.filter((line) => line.startsWith("Warning: "))];
  box.hidden = !lines.length;
  box.dataset.lines = lines.join("\n");
  if (box.dataset.lines === before) return;
  box.open = warnings.length > 0 && !wasSeen;
  box.replaceChildren(element("summary", "", `${title}${warnings.length ? `. Warnings: ${warnings.length}` : ""}`), ...accountLines(lines));
}

export function accountLines(lines) {
  const isWarning = (line) => line.startsWith("Warning: ");
  return lines.toSorted((a, b) => isWarning(b) - isWarning(a)).map((line) => paragraph(line, isWarning(line) ? "warning" : ""));
}

export function showView(name) {
  for (const view of document.querySelector("main").children) view.hidden = view.id !== name;
  for (const tab of $("views").children) tab.ariaCurrent = tab.dataset.view === name;
  document.dispatchEvent(new Event("view"));
}
