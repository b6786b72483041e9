// A schedule's cells, how they were read, and the means to correct that.

import { boreholeButton } from "./boreholes.js";
import { closeDialog, dialog } from "./dialogs.js";
import { $, accountLines, choice, labelled, made, paragraph, scrolling, showView, table, tell } from "./dom.js";
import { examplesIn, moving } from "./examples.js";
import { missingBoreholes } from "./ramp.js";
import { ask } from "./server.js";
import { fromText, rowsOf, setAt, tidy, toText } from "./values.js";

const OPTIONS = ["embedment", "side", "range", "chainage_unit", "length_unit", "decimal_mark", "use_hidden_rows", "pad_step"];
const LANDXML_OPTIONS = ["embedment", "side", "length_unit", "pad_step", "alignment", "design_profile", "left_design_profile", "right_design_profile", "ground_profile", "left_ground_profile", "right_ground_profile", "level_offset"];
const [ROWS_SHOWN, WALLS_SHOWN] = [14, 500];
const WALL_COLUMNS = { name: "Name", side: "Side", chainage_from: "From", chainage_to: "To", height: "Height", embedment: "Embedment", pad_level: "Pad level", profile: "Borehole" };
const STATION_COLUMNS = { road_level: "Road level", top_level: "Top level", ground_level: "Ground level" };
const WAYS = { keep: "Replace the levels and keep the layers", replace: "Replace the walls, with their layers", add: "Add to the existing walls" };
const LEFT_OUT = "ignore";
const letters = (column) => (column >= 26 ? letters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));

// A LandXML file has no `sheets`.
export async function importSchedule(form, designer, file, upload, sheets) {
  const [{ project }, node] = [form, form.schema.fields.schedule];
  const there = rowsOf(project.data.walls);
  const isExample = examplesIn(project.data).some(([key]) => key === "walls");
  const embedment = embedmentOf(there);
  const [options, meanings] = [embedment ? { embedment } : {}, new Map()];
  const how = Object.assign(choice([], "", () => ((isChosen = true), show())), { id: "schedule-how" });
  let isChosen = false;
  const [cells, outcome] = [scrolling("The schedule's first rows"), made("div", { id: "schedule-outcome" })];
  cells.classList.add("cells");
  let [read, turn] = [null, 0];

  // Walls that would repeat those of the project cannot be added to them.
  function offerWays() {
    const hasLayers = !isExample && there.some((wall) => wall?.layers);
    const isNew = !!read?.walls && !read.would_repeat;
    const ways = [...(hasLayers && !isNew ? ["keep"] : []), ...(isNew && !isExample ? ["add", "replace"] : isNew ? ["replace", "add"] : ["replace"])];
    const chosen = isChosen && ways.includes(how.value) ? how.value : ways[0];
    how.replaceChildren(...ways.map((way) => new Option(WAYS[way], way, false, way === chosen)));
  }

  function show() {
    offerWays();
    if (!read) return;
    // The layers can be laid again only in a project that has no faults.
    const missing = read.walls && how.value === "keep" ? missingBoreholes(project.data, read.walls) : [];
    const lack = missing.length ? [element("p", "fault", `The project has no borehole ${missing.join(" or ")}. Enter it, and then import these levels again. `, boreholeButton(form, missing, closeDialog))] : [];
    $("dialog").querySelector(".buttons .main").disabled = !read.walls || missing.length > 0;
    outcome.replaceChildren(...lack, ...(read.walls ? readAs(read) : read.faults.map((fault) => paragraph(fault.replaceAll(/under \[schedule\]/gi, "above"), "fault"))));
  }

  async function reread() {
    const [mine, use] = [++turn, $("dialog").querySelector(".buttons .main")];
    const pairs = [...meanings].filter(([, meaning]) => meaning);
    const columns = Object.fromEntries(pairs.filter(([, meaning]) => meaning !== LEFT_OUT).map(([letter, meaning]) => [meaning, letter]));
    const ignore = pairs.filter(([, meaning]) => meaning === LEFT_OUT).map(([letter]) => letter);
    use.disabled = true;
    const answer = await ask("schedule", { upload, options: { ...options, columns, ignore }, data: project.data }).catch((error) => ({ faults: [error.message] }));
    if (mine !== turn) return;
    if (!use.isConnected) return;
    read = answer;
    show();
    if (mine === 1 && answer.asks) $(`schedule-${answer.asks}`).focus();
  }

  function showCells() {
    const { rows } = sheets.find(({ name }) => name === options.sheet) ?? sheets[0];
    const width = Math.max(0, ...rows.map((row) => row.findLastIndex(Boolean) + 1));
    const quantities = [["by its heading", ""], ["leave it out", LEFT_OUT], ...Object.entries(node.fields.columns.fields).map(([key, { label }]) => [label, key])];
    const head = (letter) => {
      const select = choice(quantities, meanings.get(letter) ?? "", (meaning) => (meanings.set(letter, meaning), reread()));
      return element("span", "", `${letter} `, Object.assign(select, { ariaLabel: `Column ${letter} is` }));
    };
    // A title that is merged across the columns is given in each of them.
    const isTitle = (row) => new Set(row.filter(Boolean)).size < 2;
    const start = Math.max(rows.findIndex((row) => !isTitle(row)), 0);
    const line = ([at, row]) => {
      if (!isTitle(row)) return [`${at + 1}`, ...Array.from({ length: width }, (_, column) => row[column] ?? "")];
      return element("tr", "title", element("td", "", `${at + 1}`), made("td", { colSpan: width }, row.find(Boolean)));
    };
    const shown = [...rows.entries()].filter(([at, row]) => at >= start && row.some(Boolean)).slice(0, ROWS_SHOWN);
    cells.replaceChildren(table(["Row", ...Array.from({ length: width }, (_, column) => head(letters(column)))], shown.map(line)));
  }

  const set = (key, value) => (setAt(options, [key], value), reread());
  const box = (field, value, change) => {
    const names = field.kind === "flag" ? [["no", ""], ["yes", "true"]] : field.names && ["", ...field.names];
    const control = names ? choice(names, "") : made("input", { value: toText(field, value) });
    control.oninput = () => change(fromText(field, control.value));
    return Object.assign(control, { title: field.help });
  };
  const controls = (sheets.length ? OPTIONS : LANDXML_OPTIONS).map((key) => {
    const field = node.fields[key];
    return labelled(field.label + (field.shown_unit ? ` (${field.shown_unit})` : ""), Object.assign(box(field, options[key], (value) => set(key, value)), { id: `schedule-${key}` }));
  });

  // There is always a blank row to type in.
  function showRanges() {
    const [{ label, help, item }, ranges] = [node.fields.ranges, []];
    const fields = Object.entries(item.fields);
    const list = table(fields.map(([, field]) => field.label), [], `${label}. ${help}`);
    const addRow = () => {
      const [range, number] = [{}, ranges.length + 1];
      ranges.push(range);
      const change = (key) => (value) => {
        setAt(range, [key], value);
        if (range === ranges.at(-1)) addRow();
        const given = ranges.filter((one) => Object.keys(one).length);
        set("ranges", given.length ? given : undefined);
      };
      list.tBodies[0].append(element("tr", "", ...fields.map(([key, field]) => element("td", "", Object.assign(box(field, undefined, change(key)), { ariaLabel: `${field.label}, range ${number}` })))));
    };
    addRow();
    cells.ariaLabel = label;
    cells.replaceChildren(list);
  }

  if (sheets.length > 1) {
    const select = choice([["whichever holds the table", ""], ...sheets.map(({ name }) => [name, name])], "", (name) => (meanings.clear(), set("sheet", name || undefined), showCells()));
    controls.unshift(labelled("Sheet", Object.assign(select, { id: "schedule-sheet" })));
  }
  if (sheets.length) showCells();
  else showRanges();
  offerWays();
  const content = [element("div", "options", ...controls), cells, outcome, ...(there.length ? [labelled("What to do", how)] : [])];
  const answer = dialog(`Schedule ${file.name}`, content, ["Use these sections", "Cancel"], true);
  reread();
  if ((await answer) !== "Use these sections") return;
  if (how.value === "keep") return designer.revise(read, file.name);
  project.edit((data) => moving(data, () => take(data, read, how.value === "add" ? there : [])));
  tell(`Took ${read.walls.length} sections from ${file.name}.`);
  showView("whole");
}

// The one embedment that all the stations have, which was then given when they were imported.
function embedmentOf(walls) {
  const given = new Set(walls.flatMap((wall) => rowsOf(wall?.stations)).map((station) => station?.embedment));
  return given.size === 1 ? [...given][0] : undefined;
}

function readAs({ walls, account }) {
  const atEnds = ({ stations }) => Object.keys(STATION_COLUMNS).filter((key) => stations?.[0][key]).map((key) => [key, [stations[0], stations.at(-1)].map((one) => parseFloat(one[key]).toFixed(3)).join(" to ")]);
  const [rows, heads] = [walls.map((wall) => ({ ...wall, ...Object.fromEntries(atEnds(wall)) })), { ...WALL_COLUMNS, ...STATION_COLUMNS }];
  const keys = Object.keys(heads).filter((key) => rows.some((row) => key in row));
  const list = table(keys.map((key) => heads[key]), rows.slice(0, WALLS_SHOWN).map((row) => keys.map((key) => row[key] ?? "")));
  return [scrolling("How it was read", element("h3", "", "How it was read"), ...accountLines(account)), scrolling("The sections", element("h3", "", `${walls.length} sections`), list)];
}

function take(data, { walls, account, widths }, kept) {
  if (widths.length) {
    setAt(data, ["ramp", "widths"], widths);
    setAt(data, ["details", "width_between_faces"], undefined);
  }
  // A schedule that the project names would give its walls again.
  if (!kept.length) delete data.schedule;
  data.walls = [...kept, ...walls.map((wall) => ({ ...wall, name: tidy(wall.name) }))];
  data.schedule_account = { lines: [...(kept.length ? rowsOf(data.schedule_account?.lines) : []), ...account] };
}
