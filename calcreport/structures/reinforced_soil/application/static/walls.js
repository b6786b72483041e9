// Walls, slopes and ground models in the page. This folder is served beside the application's own scripts.

import { boreholeButton } from "./boreholes.js";
import { Designer } from "./designing.js";
import { capital, showView } from "./dom.js";
import { Family } from "./families.js";
import { importProducts } from "./products.js";
import { aboutSharing, isOfARamp, keepInStep, linked, missingBoreholes, sectionOf } from "./ramp.js";
import { importSchedule } from "./schedule.js";
import { isSheet, ofStrength } from "./strengths.js";
import { addTools } from "./tools.js";
import { isScalar, rowsOf, setAt, tidy, valueAt } from "./values.js";

const QUESTIONS = { facing: "Facing", reinforcement: "Reinforcement", zone: "Seismic zone", basis: "Design basis" };
const WORDS = { irc: "IRC:SP:102-2014", bs8006: "BS 8006", "fhwa-asd": "FHWA, allowable stress", "fhwa-lrfd": "FHWA, LRFD", none: "No earthquake", block: "Modular blocks", panel: "Concrete panels", mesh: "Steel mesh" };
// Columns of a table even while they are empty.
const USUAL_COLUMNS = ["name", "reinforcement_length", "chainage_from", "chainage_to", "length", "price", "friction_angle", "cohesion", "from", "to", "pressure"];
const LEADING = ["name", "typical_section", "chainage_from", "chainage_to", "height", "embedment"];
const SIZES = ["chainage_from", "chainage_to", "height", "embedment", "pad_level", "top_levels", "ground_levels"];
const OPEN_TABLES = ["facing", "design", "details", "rates"];
const NOT_FOR_CHECKS = ["rates", "schedule_account"];

export default class Walls extends Family {
  waiting = ["Searching…", "Slip surfaces are still to come"];
  hasCover = true;

  // By wall: the sizes that its stations gave at the last survey.
  #derived = new Map();

  attach(parts) {
    const { project, form, results } = parts;
    this.designer = new Designer(project, results);
    addTools(this, parts);
    project.rules.push((data) => {
      const sequel = keepInStep(data);
      return () => sequel().length && form.refresh();
    });
    project.addEventListener("open", () => this.#derived.clear());
    results.addEventListener("survey", ({ detail }) => {
      const had = this.#derived.size;
      this.#derived = new Map((detail.sections ?? []).flatMap(({ stretches }) => stretches ?? []).filter(({ derived }) => derived.height).map(({ wall, derived }) => [wall, derived]));
      if (had || this.#derived.size) form.refresh();
    });
  }

  // Nothing is chosen for the user but the guideline.
  question(key, names) {
    return [QUESTIONS[key], names.map((name) => [WORDS[name] ?? capital(name), name]), key === "basis" ? names[0] : ""];
  }

  importers({ form }) {
    return [
      ["A schedule of sections", (file, id, sheets) => importSchedule(form, this.designer, file, id, sheets)],
      ["A list of products", async (file, id, sheets) => (await importProducts(form, file, sheets), showView("edit"))],
    ];
  }

  // A section takes the project's soils and loads, and a product the keys of [reinforcement].
  inherited(form, path) {
    if (isDerived(form, path)) return this.#derived.get(tidy(form.value([...path.slice(0, 2), "name"])))?.[path[2]] ?? "from levels";
    if (isInheritable(form, path)) {
      if (path[0] === "walls" && isForAnotherTier(form, path)) return undefined;
      return path[2] === "water" && form.value(path.slice(0, 3)) ? undefined : form.value(path.slice(2));
    }
    return path[1] === "products" && path[0] === "reinforcement" ? form.value(["reinforcement", ...path.slice(3)]) : undefined;
  }

  adapted(form, node, path) {
    const [key, code] = [path.at(-1), form.value(["basis", "code"]) ?? "irc"];
    if (node.by_code && !node.by_code[code] && form.value(path) === undefined) return null;
    return {
      ...node,
      standard: "IRC:SP:102-2014",
      help: node.by_code?.[code] ?? node.help,
      required: node.required && (path[0] !== "reinforcement" || !isScalar([key, node])),
      is_open: key === "layers" || key === "widths" || (path.length === 1 && OPEN_TABLES.includes(key)),
      redraws: path.join() === "basis,code",
      suggestions: key === "product" && "products",
      noun: path[0] === "profiles" ? "Profile" : "Product",
      length_unit: (path[0] === "ground_models" && form.value([...path.slice(0, 2), "length_unit"])) || "m",
      has_one_unit: path[0] === "reinforcement" && String(key).endsWith("_strength") && isSheet(form, path),
      ...(path.length === 3 && !isScalar([key, node]) && isInheritable(form, path) && { help: "for this section alone", clause: "", required: false }),
    };
  }

  // A section's empty table would hide the project's.
  cleared() {}

  eitherUnit(form, node, path) {
    return ofStrength(form, node, path);
  }

  columns({ form, path, keys }, scalars) {
    const isAtAStation = ([name]) => name !== "top_level" || keys.some((key) => form.value([...path, key, name]) !== undefined);
    if (path.at(-1) === "stations") return scalars.filter(isAtAStation);
    const isUsual = ([name, field]) => {
      if (path.join() === "walls" && ["height", "embedment"].includes(name)) return true;
      const isGiven = field.kind !== "points" && field.kind !== "list" && keys.some((key) => form.value([...path, key, name]) !== undefined);
      return isGiven || USUAL_COLUMNS.includes(name) || (field.required && form.inherited([...path, keys[0] ?? 0, name]) === undefined);
    };
    const rank = ([name, field]) => (LEADING.includes(name) ? LEADING.indexOf(name) : LEADING.length + !field.required);
    return scalars.filter(isUsual).sort((a, b) => rank(a) - rank(b));
  }

  details(fields) {
    const order = (one) => (one[0].endsWith("layers") || one[0] === "stations" ? 0 : isScalar(one) ? 1 : 2);
    return fields.toSorted((a, b) => order(a) - order(b) || (a[0] === "stations") - (b[0] === "stations"));
  }

  innerColumns() {
    return [];
  }

  pasteContext(path, data) {
    return { is_walls: path.join() === "walls", data };
  }

  // Levels that belonged to the old height would no longer be true of it, nor the old sizes of new stations.
  beforePaste(data, path, set) {
    const outdated = set.height ? ["top_levels", "ground_levels", "stations"] : set.stations ? SIZES : [];
    for (const key of outdated) if (valueAt(data, [...path, key]) !== undefined) setAt(data, [...path, key], undefined);
  }

  renamed(data, path, old, name) {
    const sections = [...rowsOf(data.walls), ...rowsOf(data.slopes)];
    const [users, key] = path[0] === "profiles" ? [sections, "profile"] : [sections.flatMap((one) => [...rowsOf(one.layers), ...rowsOf(one.secondary_layers)]), "product"];
    for (const user of users) if (user?.[key] === old) user[key] = name;
  }

  partOf(whole, list, at) {
    if (whole.schedule) return null;
    const needsAll = list === "walls" && isOfARamp(whole, whole.walls[at]);
    // A slope refuses the last three, which are the walls'.
    const left = [...NOT_FOR_CHECKS, ...this.lists, ...(needsAll ? [] : ["ramp"]), ...(list === "slopes" && rowsOf(whole.walls).length ? ["backfill", "front", "water"] : [])];
    const shared = Object.entries(whole).filter(([key]) => this.tables.includes(key) && !left.includes(key));
    const indices = needsAll ? [...whole.walls.keys()] : list === "walls" ? linked(whole.walls, at) : [at];
    return { tables: { ...Object.fromEntries(shared), [list]: indices.map((index) => whole[list][index]) }, indices };
  }

  rowIn(form, section) {
    const at = rowsOf(form.value(["walls"])).findIndex((wall) => section && sectionOf(wall) === section);
    return at < 0 ? undefined : ["walls", at];
  }

  aboutRow(form, path) {
    return path.length === 2 && path[0] === "walls" ? aboutSharing(form.project, path[1]) : [];
  }

  remedies(form, { path }) {
    const names = (path[0] === "profiles" && path.length < 3) || path.at(-1) === "profile" ? missingBoreholes(form.project.data) : [];
    return names.length ? [boreholeButton(form, names)] : [];
  }

  hasUnlisted(data) {
    return !!data.schedule;
  }

  unfinished(count, of) {
    return count("no layers") ? ["", "Not designed.", `There are no layers in ${of(count("no layers"))}.`] : undefined;
  }
}

const isDerived = (form, path) => path.length === 3 && path[0] === "walls" && SIZES.includes(path[2]) && ["stations", "closes_ramp_at"].some((key) => form.value([...path.slice(0, 2), key]));
const isInheritable = (form, path) => ["walls", "slopes"].includes(path[0]) && form.schema.inherited.includes(path[2]);

function isForAnotherTier(form, [, index, table, key]) {
  const wall = form.value(["walls", index]) ?? {};
  if (form.schema.at_the_foot.includes(table)) return !!wall.stands_on;
  const isOnTop = table === "backfill" || (table === "loads" && key && !form.schema.on_every_tier.includes(key));
  return isOnTop && rowsOf(form.value(["walls"])).some((other) => other.stands_on && other.stands_on === wall.name);
}
