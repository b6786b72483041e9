// Reading pasted cells, and asking about whatever in them is in doubt.

import { dialog } from "./dialogs.js";
import { $, choice, labelled, made, paragraph, scrolling, showAccount, table } from "./dom.js";
import { ask } from "./server.js";
import { plainUnit } from "./units.js";
import { fromCells, isBare } from "./values.js";

const UNANSWERED = "?";
const NO_HEADINGS = "These are not headings";

// Paste stays disabled until each of `selects` is answered.
function asking(title, content, selects, others = []) {
  const pressed = dialog(title, content, ["Paste", ...others, "Cancel"]);
  const check = () => ($("dialog").querySelector("button.main").disabled = selects.some((one) => one.value === UNANSWERED));
  for (const select of selects) select.addEventListener("change", check);
  check();
  selects.find((one) => one.value === UNANSWERED)?.focus();
  return pressed;
}

async function askColumns({ columns, choices }) {
  const options = [["Choose…", UNANSWERED], ["Leave it out", ""], ...choices.map(([key, label]) => [label, key])];
  const selects = columns.map(({ key, heading }) => Object.assign(choice(options, key ?? UNANSWERED), { ariaLabel: `What ${heading} is` }));
  const units = columns.map(({ unit, heading }) => made("input", { value: unit, size: 8, maxLength: 40, ariaLabel: `Unit of ${heading}` }));
  const rows = columns.map(({ heading, cells }, at) => [heading, cells.filter(Boolean).join("; ").slice(0, 60), selects[at], units[at]]);
  const about = paragraph("Some of the pasted headings are not understood, or two mean the same. Say what each column is, or leave it out. A column with no unit takes that of the form.");
  const pressed = await asking("Which column is which?", [about, scrolling("The pasted columns", table(["Heading", "First values", "What it is", "Unit"], rows))], selects, [NO_HEADINGS]);
  if (pressed === NO_HEADINGS) return { has_headings: false };
  return pressed === "Paste" && { answers: Object.fromEntries(columns.map(({ index }, at) => [index, { key: selects[at].value, unit: units[at].value }])) };
}

// Null if the user cancels.
export async function readPasted(asked) {
  const read = await ask("paste", asked);
  if (!read.question) return read;
  const reply = await askColumns(read.question);
  return reply ? ask("paste", { ...asked, ...reply }) : null;
}

// Each doubt is a key, its label and the units that it could be in. Gives the unit by key, or null if the user cancels.
export async function askUnits(doubts) {
  if (!doubts.length) return {};
  const words = { kN: "kN, for one strap, strip or mat", "kN/m": "kN/m, for a metre of width" };
  const selects = doubts.map(([, , units]) => choice([["Choose…", UNANSWERED], ...units.map((unit) => [(units.includes("kN") && units.includes("kN/m") && words[unit]) || unit, unit])], UNANSWERED));
  const about = paragraph("These pasted numbers have no unit, and could be in more than one.");
  const pressed = await asking("Which unit?", [about, ...doubts.map(([, label], at) => element("p", "", labelled(label, selects[at])))], selects);
  return pressed === "Paste" ? Object.fromEntries(doubts.map(([key], at) => [key, selects[at].value])) : null;
}

export const showReading = ({ account, warnings }) => showAccount($("pasted"), "How the pasted cells were read", [...account, ...warnings.map((line) => `Warning: ${line}`)]);

// The text of a list or a line of points, or null if the user cancels. Points are bare numbers in `lengthUnit`.
export async function readLine(node, text, lengthUnit) {
  const plain = fromCells(node, text);
  if (plain !== null) return plain;
  const names = node.kind === "points" ? [["x", "x"], ["y", "y"]] : [["value", node.label]];
  const read = await readPasted({ text, columns: names.map(([key, label]) => ({ key, label, is_number: true })), shown: names.length, row: 0, column: 0 });
  if (!read) return null;
  const lines = read.rows.map(({ cells }) => names.map(([key]) => {
    const [, typed, unit] = cells.find(([name]) => name === key) ?? [];
    if (node.kind !== "points") return unit && isBare(typed) ? `${typed} ${unit}` : typed;
    if (!typed) throw new Error("Each point needs both x and y. Copy both columns.");
    if (unit && plainUnit(unit) !== plainUnit(lengthUnit)) throw new Error(`The pasted ${key} is in ${unit}, but these points are in ${lengthUnit}. Convert the column first.`);
    return typed;
  }).join("\t"));
  const line = fromCells(node, lines.join("\n"));
  if (line === null) throw new Error("Some of the pasted cells are not numbers. Copy only the headings and the numbers.");
  showReading(read);
  return line;
}
