// What changed between two revisions.

import { made, paragraph, table } from "./dom.js";

const MOST_ROWS = 300;
const STATES = { added: " (added)", removed: " (removed)" };

// The one table of what changed in each stretch, with the changes to the bill and to the other inputs.
export function stretchChanges({ summary, stretches, note, bill, inputs }) {
  const rows = stretches.flatMap(({ name, state, fails, lines }) => lines.map((line, at) => {
    const head = at ? [] : [made("th", { scope: "row", rowSpan: lines.length }, name + (STATES[state] ?? ""))];
    const kinds = [at ? "" : "first", fails && at === lines.length - 1 ? "fail" : ""];
    return element("tr", kinds.join(" ").trim(), ...head, ...[line.what, line.old, line.new, line.change].map((text) => element("td", "", text)));
  }));
  const listed = (lines, heads, keys, caption) => (lines.length ? [table(heads, lines.map((line) => keys.map((key) => line[key])), caption)] : []);
  return [
    paragraph(summary),
    ...(rows.length ? [Object.assign(table(["Stretch", "What", "Was", "Is", "Change"], rows), { className: "plain stretches" })] : []),
    paragraph(note, "quiet"),
    ...listed(inputs, ["Input", "Was", "Is", "Sections"], ["what", "old", "new", "where"], "Other inputs that changed"),
    ...listed(bill, ["Item", "Was", "Is", "Change"], ["what", "old", "new", "change"], "Bill of quantities"),
  ];
}

export function allChanges(changes) {
  const listing = (caption, rows) => {
    const cells = (one) => [one.label, one.id, one.old_text, one.new_text, one.why ?? ""];
    const more = rows.length > MOST_ROWS ? `; the first ${MOST_ROWS} of ${rows.length}` : "";
    return rows.length ? [table(["What", "Id", "Was", "Is", "Because of"], rows.slice(0, MOST_ROWS).map(cells), caption + more)] : [];
  };
  const lines = [
    changes.differs ? `The verdict was ${VERDICTS[changes.status.old]} and is ${VERDICTS[changes.status.new]}` : "The two calculations are the same.",
    ...changes.title_block.map((one) => `Title block, ${one.key.replace("_", " ")}: was "${one.old}", is "${one.new}".`),
  ].map((line) => paragraph(line));
  const values = [
    ...["added", "removed"].filter((how) => changes[`sections_${how}`].length).map((how) => paragraph(`Sections ${how}: ${changes[`sections_${how}`].join("; ")}.`)),
    ...changes.sections.flatMap((one) => [element("h4", "", one.name), ...listing("Inputs changed", one.inputs), ...listing("Verdicts flipped", one.verdicts), ...listing("Results that moved most", one.results)]),
  ];
  if (!changes.table) return [...lines, ...values];
  // Where the table says nothing of the other inputs, a change of soil or load would otherwise be hidden.
  const open = !changes.table.has_typical_sections && !changes.table.stretches.length;
  return [...lines, ...stretchChanges(changes.table), ...(values.length ? [made("details", { open }, element("summary", "", "The values that changed in each section"), ...values)] : [])];
}
