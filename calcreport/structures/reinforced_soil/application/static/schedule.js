// A schedule's cells, how they were read, and the means to correct that.

import { dialog } from "./dialogs.js";
import { $, accountLines, choice, labelled, made, paragraph, scrolling, table, tell } from "./dom.js";
import { examplesIn, moving } from "./examples.js";
import { ask } from "./server.js";
import { fromText, rowsOf, setAt, tidy } from "./values.js";

const OPTIONS = ["embedment", "side", "range", "chainage_unit", "length_unit", "decimal_mark", "use_hidden_rows", "pad_step"];
const [ROWS_SHOWN, WALLS_SHOWN] = [14, 500];
const WALL_COLUMNS = { name: "Name", side: "Side", chainage_from: "From", chainage_to: "To", height: "Height", embedment: "Embedment", pad_level: "Pad level" };
const LEFT_OUT = "ignore";
const letters = (column) => (column >= 26 ? letters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));

// Resolves to whether its sections were taken.
export async function importSchedule(project, node, file, upload, sheets) {
  const [options, meanings] = [{}, new Map()];
  const [cells, outcome] = [scrolling("The schedule's first rows"), made("div", { id: "schedule-outcome" })];
  let [read, turn] = [null, 0];

  async function reread() {
    const [mine, use] = [++turn, $("dialog").querySelector(".buttons .main")];
    const pairs = [...meanings].filter(([, meaning]) => meaning);
    const columns = Object.fromEntries(pairs.filter(([, meaning]) => meaning !== LEFT_OUT).map(([letter, meaning]) => [meaning, letter]));
    const ignore = pairs.filter(([, meaning]) => meaning === LEFT_OUT).map(([letter]) => letter);
    use.disabled = true;
    const answer = await ask("schedule", { upload, options: { ...options, columns, ignore }, data: project.data }).catch((error) => ({ faults: [error.message] }));
    if (mine !== turn) return;
    use.disabled = !(read = answer).walls;
    outcome.replaceChildren(...(answer.walls ? readAs(answer) : answer.faults.map((fault) => paragraph(fault.replaceAll(/under \[schedule\]/gi, "above"), "fault"))));
  }

  function showCells() {
    const { rows } = sheets.find(({ name }) => name === options.sheet) ?? sheets[0];
    const width = Math.max(0, ...rows.map((row) => row.findLastIndex(Boolean) + 1));
    const quantities = [["by its heading", ""], ["leave it out", LEFT_OUT], ...Object.entries(node.fields.columns.fields).map(([key, { label }]) => [label, key])];
    const head = (letter) => {
      const select = choice(quantities, meanings.get(letter) ?? "", (meaning) => (meanings.set(letter, meaning), reread()));
      return element("span", "", `${letter} `, Object.assign(select, { ariaLabel: `Column ${letter} is` }));
    };
    const line = (row, at) => [`${at + 1}`, ...Array.from({ length: width }, (_, column) => row[column] ?? "")];
    cells.replaceChildren(table(["Row", ...Array.from({ length: width }, (_, column) => head(letters(column)))], rows.slice(0, ROWS_SHOWN).map(line)));
  }

  const set = (key, value) => (setAt(options, [key], value), reread());
  const controls = OPTIONS.map((key) => {
    const field = node.fields[key];
    const names = field.kind === "flag" ? [["no", ""], ["yes", "true"]] : field.names && ["", ...field.names];
    const control = names ? choice(names, "") : made("input", {});
    control.oninput = () => set(key, fromText(field, control.value));
    return labelled(field.label + (field.shown_unit ? ` (${field.shown_unit})` : ""), Object.assign(control, { title: field.help, id: `schedule-${key}` }));
  });
  if (sheets.length > 1) {
    const select = choice([["whichever holds the table", ""], ...sheets.map(({ name }) => [name, name])], "", (name) => (meanings.clear(), set("sheet", name || undefined), showCells()));
    controls.unshift(labelled("Sheet", Object.assign(select, { id: "schedule-sheet" })));
  }
  const there = rowsOf(project.data.walls);
  const isExample = examplesIn(project.data).some(([key]) => key === "walls");
  const how = choice([[`replace the ${there.length} there`, "replace"], ["go after those there", "add"]], isExample || !there.length ? "replace" : "add");
  showCells();
  const content = [element("div", "options", ...controls), cells, outcome, ...(there.length ? [labelled("These walls", how)] : [])];
  const answer = dialog(`Schedule ${file.name}`, content, ["Use these sections", "Cancel"], true);
  reread();
  if ((await answer) !== "Use these sections") return false;
  project.edit((data) => moving(data, () => take(data, read, how.value === "add" ? there : [])));
  tell(`Took ${read.walls.length} sections from ${file.name}.`);
  return true;
}

function readAs({ walls, account }) {
  const keys = Object.keys(WALL_COLUMNS).filter((key) => walls.some((wall) => key in wall));
  const list = table(keys.map((key) => WALL_COLUMNS[key]), walls.slice(0, WALLS_SHOWN).map((wall) => keys.map((key) => wall[key] ?? "")));
  return [scrolling("How it was read", element("h3", "", "How it was read"), ...accountLines(account)), scrolling("The sections", element("h3", "", `${walls.length} sections`), list)];
}

function take(data, { walls, account }, kept) {
  data.walls = [...kept, ...walls.map((wall) => ({ ...wall, name: tidy(wall.name) }))];
  data.schedule_account = { lines: [...(kept.length ? rowsOf(data.schedule_account?.lines) : []), ...account] };
}
