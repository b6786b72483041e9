// The form, built from the schema that the server describes.

import { reporting } from "./dialogs.js";
import { $, button, made, paragraph, showAccount, tell } from "./dom.js";
import { confirm, examplesIn, isExample } from "./examples.js";
import { askUnits, readLine } from "./pasting.js";
import { Rows } from "./rows.js";
import { unitForBare, usualUnit } from "./units.js";
import { fold, fromText, isBare, isTable, rowsOf, setAt, toText, valueAt } from "./values.js";

const WIDE = ["title", "structure", "file", "logo", "source"];
const OF_THE_COVER = ["project,structure", "project,revisions"];
// Keys at the top of a project that the program writes, and the page only carries along.
const CARRIED = ["format", "unconfirmed"];

// It tells when a section is "chosen" in a table, when a "tab" is pressed, and when it has been "rendered".
export class Form extends EventTarget {
  tab = "";
  // The families whose tabs are shown, and the tables on each tab.
  present = [];
  tabs = new Map();
  faults = [];
  // By path: the row whose details are open, and the groups that the user has folded or unfolded.
  opened = new Map();
  unfolded = new Map();

  constructor(schema, families, project) {
    super();
    Object.assign(this, { schema, families, project });
    project.addEventListener("open", () => {
      Object.assign(this, { tab: "", present: [], opened: new Map(), unfolded: new Map(), faults: [] });
      showAccount($("pasted"), "", []);
    });
    project.addEventListener("replace", () => this.render());
  }

  value = (path) => valueAt(this.project.data, path);
  place = (path) => $("form").querySelector(`[data-path="${CSS.escape(JSON.stringify(path))}"]`);
  nearest = (path) => path.map((_, at) => this.place(path.slice(0, path.length - at))).find(Boolean);
  tabOf = (path) => [...this.tabs.keys()].find((name) => this.tabs.get(name).includes(path[0]));
  listsOn = (tab) => (this.tabs.get(tab) ?? []).filter((key) => this.families.lists.includes(key));

  // When its last structure is removed, a project keeps its tabs, so that another can be added.
  #settleTabs() {
    const present = this.families.in(this.project.data);
    if (present.length) this.present = present;
    this.tabs = new Map();
    for (const [name, keys] of [this.families.common, ...this.present].flatMap(({ tabs }) => tabs)) this.tabs.set(name, [...(this.tabs.get(name) ?? []), ...keys]);
    const names = [...this.tabs.keys()];
    if (!this.tabs.has(this.tab)) this.tab = names.find((name) => this.listsOn(name).length) ?? names[0];
  }

  // Of structures that have no form here.
  #notices() {
    const [{ data }, broken] = [this.project, new Map(this.schema.broken)];
    const isForeign = (key) => !CARRIED.includes(key) && !Object.hasOwn(this.schema.fields, key) && (broken.has(key) || isTable(rowsOf(data[key])[0]));
    return Object.keys(data).filter(isForeign).map((key) => {
      const why = broken.get(key) ?? `This project has structures of the kind "${key}", which is not installed on this computer. Install the package that supplies it, and start calcreport again.`;
      return paragraph(`${why} Until then they cannot be edited or calculated, but saving keeps them as they are.`, "warning");
    });
  }

  render() {
    this.#settleTabs();
    const { dataset: { path: focused } = {}, selectionStart, selectionEnd, value: typed, typing } = document.activeElement ?? {};
    if (typing) document.activeElement.typing = null;
    const wasOnATab = $("tabs").contains(document.activeElement);
    const scrolled = [$("form"), ...$("form").querySelectorAll(".grid")].map((box) => [box.id, box.scrollLeft, box.scrollTop]);
    const tabs = [...this.tabs.keys()].map((name) => {
      const tab = button(name, () => ((this.tab = name), this.dispatchEvent(new Event("tab")), this.render(), ($("form").scrollTop = 0)));
      return Object.assign(tab, { ariaCurrent: name === this.tab });
    });
    $("tabs").replaceChildren(...tabs);
    $("form").replaceChildren(...this.#notices(), ...this.fields(this.tabs.get(this.tab).map((key) => [key, this.schema.fields[key]]), []));
    for (const [id, left, top] of scrolled) $(id)?.scrollTo(left, top);
    const again = wasOnATab ? $("tabs").querySelector("[aria-current=true]") : focused && this.place(JSON.parse(focused));
    again?.focus();
    if (typing) again?.resume?.(typing, typed);
    if (again?.tagName === "INPUT" && again.value === typed) again.setSelectionRange(selectionStart, selectionEnd);
    this.showExamples();
    this.showFaults(this.faults);
    this.dispatchEvent(new Event("rendered"));
  }

  // Shows values that have changed, with no need to build the form again. The field that is being typed in is left alone.
  refresh() {
    for (const input of $("form").querySelectorAll("input")) if (input !== document.activeElement) input.refresh?.();
  }

  showExamples() {
    const all = examplesIn(this.project.data);
    const here = all.filter((path) => this.tabOf(path) === this.tab);
    for (const tab of $("tabs").children) tab.classList.toggle("unconfirmed", all.some((path) => this.tabOf(path) === tab.textContent));
    const action = here.length
      ? button(`Confirm the ${here.length} on this tab`, () => this.project.edit((data) => confirm(data, here)))
      : button("Show the next", () => this.reveal(all[0]));
    $("examples").hidden = !all.length;
    $("examples").replaceChildren(`Values that are still an example's: ${all.length}. Change each, or confirm that it is right for this job. `, action);
  }

  // What applies where nothing is typed.
  inherited(path) {
    return this.families.of(path).inherited(this, path);
  }

  // The field at a path, outside any table whose type decides its fields.
  nodeAt = (path) => path.reduce((node, step) => (node?.kind === "rows" ? node.item : valueAt(node, ["fields", step])), this.schema);

  fieldsOf(node, path) {
    if (!node.variants) return Object.entries(node.fields);
    const typed = fold(this.value([...path, "type"]) ?? this.inherited([...path, "type"]) ?? "");
    const names = Object.keys(node.variants);
    const type = names.find((name) => fold(name) === typed) ?? Object.entries(node.aliases).find(([alias]) => fold(alias) === typed)?.[1];
    const choice = { ...node.variants[names[0]].type, kind: "choice", names, variants: node.variants };
    const fields = Object.entries({ ...node.variants[type], type: choice }).sort(([, a], [, b]) => b.required - a.required);
    return [...Object.entries(node.fields), ...fields];
  }

  fields(fields, path) {
    const hasCover = this.present.some(({ hasCover }) => hasCover);
    return fields.flatMap(([key, node]) => {
      const own = [...path, key];
      const isIdle = !hasCover && OF_THE_COVER.includes(own.join()) && this.value(own) === undefined;
      const shown = !isIdle && this.families.of(own).adapted(this, node, own);
      return shown ? [this.field(shown, own)] : [];
    });
  }

  help = (node) => element("small", "", `${node.help} `, made("cite", { title: node.standard ?? "" }, node.clause));

  field(node, path) {
    if (node.kind === "table" || node.kind === "rows") return this.group(node, path);
    const control = this.control(node, path);
    const required = node.required && this.inherited(path) === undefined;
    const label = made("label", { htmlFor: control.firstChild.id, className: required ? "required" : "" }, node.label);
    const help = Object.assign(this.help(node), { id: `${path.join(".")}.help`.replace(/\s/g, "_") });
    control.firstChild.setAttribute("aria-describedby", help.id);
    if (isExample(this.project.data, path)) {
      const keep = button("Confirm", () => (this.project.edit((data) => confirm(data, [path])), this.place(path).focus()), "confirm");
      help.prepend(Object.assign(keep, { ariaLabel: `Confirm the example value of ${node.label}` }));
    }
    return element("div", node.kind === "points" || WIDE.includes(path.at(-1)) ? "field wide" : "field", label, control, help);
  }

  group(node, path) {
    const key = JSON.stringify(path);
    const title = [element("b", "", node.label), this.help(node)];
    const open = this.unfolded.get(key) ?? (this.value(path) !== undefined || node.required || !!node.is_open);
    const summary = element("summary", "", ...title);
    summary.dataset.path = key;
    summary.onclick = (event) => (event.preventDefault(), this.unfolded.set(key, !open), this.render());
    const content = !open ? [] : node.kind === "rows" ? new Rows(this, node, path).render() : this.fields(this.fieldsOf(node, path), path);
    return made("details", { open }, summary, ...content);
  }

  control(node, path) {
    const [text, inherited] = [toText(node, this.value(path)), this.inherited(path)];
    const input = node.kind === "choice" || node.kind === "flag" ? this.choices(node, text, inherited) : made("input", { placeholder: toText(node, inherited), autocomplete: "off", spellcheck: false });
    const { suggestions, redraws } = this.families.of(path).adapted(this, node, path) ?? {};
    if (suggestions) input.setAttribute("list", suggestions);
    Object.assign(input, { value: text, id: path.join("."), ariaLabel: node.label });
    input.dataset.path = JSON.stringify(path);
    input.classList.toggle("long", node.kind === "points" || ["name", "source", "description"].includes(path.at(-1)));
    const beside = element("span", "unit");
    // It is settled as the typing starts, since the first key wipes out the value that had the unit.
    const unit = () => (input.typing ? input.typing.unit : unitForBare(this, node, path));
    const stored = () => JSON.stringify(this.value(path));
    const mark = () => {
      const isKept = !!input.typing?.unit && isBare(input.value.trim()) && (!!node.other_unit || unit() !== usualUnit(node));
      beside.textContent = isKept ? unit() : (node.shown_unit ?? "");
      beside.classList.toggle("kept", isKept);
      const shown = (input.value || input.placeholder || "").trim();
      input.classList.toggle("own-unit", !!shown && !isBare(shown));
      input.classList.toggle("example", isExample(this.project.data, path));
    };
    input.refresh = () => (Object.assign(input, { value: toText(node, this.value(path)), placeholder: toText(node, this.inherited(path)) }), mark());
    // For a change to many cells at once.
    input.put = (data, typed) => this.set(data, node, path, fromText(node, typed, unit()));
    input.whole = () => (node.unit && isBare(input.value.trim()) ? String(this.value(path) ?? "") : input.value);
    input.hasOtherUnit = () => unit() !== usualUnit(node);
    // The form may be built again in the middle of a number.
    input.resume = (typing, typed) => typing.stored === stored() && (Object.assign(input, { typing, value: typed }), mark());
    input.onblur = () => {
      if (!input.typing) return;
      const kept = input.hasOtherUnit() && unit();
      if (kept && isBare(input.value.trim())) tell(`${node.label} is taken as ${input.value.trim()} ${kept}. For another unit, type it after the number.`);
      if (input.hasOtherUnit() || node.other_unit) input.value = toText(node, this.value(path));
      input.typing = null;
      mark();
    };
    input.oninput = () => {
      if (usualUnit(node)) input.typing ??= { unit: unit() };
      const [isNewRow, wasExample] = [!!input.closest("tr.new"), input.classList.contains("example")];
      this.project.edit((data) => input.put(data, input.value), input.id);
      if (input.typing) input.typing.stored = stored();
      mark();
      if (wasExample) input.closest(".field")?.querySelector(".confirm")?.remove();
      if (node.variants || isNewRow || redraws) this.render();
      else if (wasExample) this.showExamples();
    };
    if (node.kind === "points" || node.kind === "list") input.onpaste = reporting((event) => this.pasteLine(event, node, path));
    mark();
    return element("span", "control", input, beside);
  }

  choices(node, text, inherited) {
    const words = (name) => (node.kind === "flag" && ["true", "false"].includes(String(name)) ? (String(name) === "true" ? "yes" : "no") : name);
    const names = [...new Set([...(node.names ?? ["true", "false"]), ...(text ? [text] : [])])];
    const usual = inherited ?? node.default;
    return element("select", "", new Option(usual === null || usual === undefined ? "" : `(${words(usual)})`, ""), ...names.map((name) => new Option(words(name), name)));
  }

  async pasteLine(event, node, path) {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\r\n]/.test(text.trim())) return;
    event.preventDefault();
    event.stopPropagation();
    const line = await readLine(node, text, this.families.of(path).adapted(this, node, path)?.length_unit ?? "m");
    if (line === null) return tell("Nothing was pasted.");
    const [usual, held] = [usualUnit(node), unitForBare(this, node, path)];
    const units = await askUnits(held && held !== usual && line.split("; ").some(isBare) ? [["line", node.label, [usual, held]]] : []);
    if (!units) return tell("Nothing was pasted.");
    this.project.edit((data) => this.set(data, node, path, fromText(node, line, units.line ?? held)));
  }

  set(data, node, path, value) {
    confirm(data, [path]);
    const isNamed = this.nodeAt(path.slice(0, -2))?.named;
    if (value === undefined && isNamed) delete valueAt(data, path.slice(0, -1))[path.at(-1)];
    else if (value !== undefined || valueAt(data, path) !== undefined) setAt(data, path, value);
    if (value === undefined) this.families.of(path).cleared(this, data, path);
    // The keys of the type that was left would be faults with no field to show at.
    const kept = node.variants?.[value];
    for (const key of kept ? Object.keys(valueAt(data, path.slice(0, -1))) : []) {
      if (!(key in kept) && Object.values(node.variants).some((fields) => key in fields)) setAt(data, [...path.slice(0, -1), key], undefined);
    }
  }

  // Each at its field, or at the nearest thing on show that holds it.
  showFaults(faults) {
    this.faults = faults;
    $("form").querySelectorAll(".fault").forEach((node) => node.remove());
    $("form").querySelectorAll("[aria-invalid]").forEach((node) => node.removeAttribute("aria-invalid"));
    for (const tab of $("tabs").children) tab.classList.toggle("faulty", faults.some(({ path }) => this.tabOf(path) === tab.textContent));
    for (const { path, message } of faults) {
      const place = this.nearest(path);
      if (!place) continue;
      if (place.matches("input, select")) place.ariaInvalid = true;
      const exact = place.matches(".field *") || place.dataset.path === JSON.stringify(path);
      const row = place.closest("tr");
      const note = element("p", "fault", `${row ? `Row ${row.rowIndex}, ${path.at(-1)}: ` : exact ? "" : `${path.at(-1)}: `}${message}`);
      if (place.closest(".field")) place.closest(".field").append(note);
      else (place.closest(".grid") ?? place).after(note);
    }
  }

  reveal(path) {
    this.tab = this.tabOf(path) ?? this.tab;
    path.forEach((step, at) => {
      this.unfolded.set(JSON.stringify(path.slice(0, at + 1)), true);
      this.opened.set(path.slice(0, at).join(), step);
    });
    this.render();
    this.nearest(path)?.focus();
  }
}
