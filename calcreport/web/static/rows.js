// A table of the form: its columns, its rows, and the details of the row that is open.

import { reporting } from "./dialogs.js";
import { $, button, made, tell } from "./dom.js";
import { confirm, moving } from "./examples.js";
import { likeASpreadsheet } from "./grid.js";
import { askUnits, readPasted, showReading } from "./pasting.js";
import { addStructure } from "./starting.js";
import { unitForBare, usualUnit } from "./units.js";
import { fromText, isBare, isScalar, isTable, overlay, rowsOf, setAt, valueAt } from "./values.js";

const NAME = "(name)";

export class Rows {
  constructor(form, node, path) {
    Object.assign(this, { form, node, path, project: form.project, family: form.families.of(path) });
    const rows = form.value(path);
    this.keys = node.named ? Object.keys(isTable(rows) ? rows : {}) : [...rowsOf(rows).keys()];
    this.isSections = path.length === 1 && this.family.lists.includes(path[0]);
    this.noun = this.family.adapted(form, node, path).noun ?? "Row";
    this.all = [...new Map([this.keys[0] ?? 0, ...this.keys].flatMap((key) => this.fieldsAt(key)))];
    const scalars = this.all.filter(isScalar);
    this.columns = this.family.columns(this, scalars);
    this.shown = [...(node.named ? [[NAME, { kind: "text", label: "Name" }]] : []), ...this.columns];
    this.pasteable = [...this.shown, ...scalars.filter((one) => !this.columns.includes(one)), ...this.family.innerColumns(this.all)];
  }

  fieldsAt(key) {
    return this.form.fieldsOf(this.node.item, [...this.path, key]);
  }

  render() {
    const { form, path, keys, node } = this;
    const chosen = form.opened.get(path.join());
    const opened = keys.includes(chosen) ? chosen : this.isSections ? keys[0] : undefined;
    // Rows of different types may differ in a column's unit.
    const unit = (name, field) => [...new Set([field, ...(node.item.variants ? keys.map((key) => new Map(this.fieldsAt(key)).get(name)) : [])].flatMap((one) => one?.shown_unit?.split(" or ") ?? []))].join(" or ");
    const heading = ([name, field]) => made("th", { scope: "col", title: `${field.help ?? ""} ${field.clause ?? ""}` }, field.label, element("small", "", unit(name, field)));
    const head = element("tr", "", made("th", { scope: "col" }, "No."), ...this.shown.map(heading), element("td"));
    const lines = [...keys.map((key, at) => this.line(key, at, key === opened)), this.line(node.named ? null : keys.length, keys.length)];
    const table = element("table", "", element("thead", "", head), element("tbody", "", ...lines));
    likeASpreadsheet(table, this.project, reporting((text, row, column) => this.paste(text, row, column)));
    // Where only the names are in the table, the fields beneath it must be those of the name being typed.
    if (this.isSections && this.shown.length === 1) {
      table.addEventListener("input", ({ target }) => {
        const key = JSON.parse(target.dataset.path)[1];
        if (key !== opened) this.open(key);
        else table.closest("details")?.querySelector("h2").replaceChildren(target.value);
      });
    }
    const parts = [made("div", { className: "grid", id: `${path.join(".")}.grid` }, table), Object.assign(button("Add a row", reporting(() => this.add())), { id: `${path.join(".")}.add` })];
    if (opened === undefined) return parts;
    const rest = this.family.details(this.fieldsAt(opened).filter(([name]) => !this.columns.some(([shown]) => shown === name)));
    const title = element("h2", "", node.named ? opened : String(form.value([...path, opened, "name"]) ?? `Row ${opened + 1}`));
    return [...parts, element("div", "row-details", title, ...this.family.aboutRow(form, [...path, opened]), ...form.fields(rest, [...path, opened]))];
  }

  // The last line is blank, and becomes a row when it is typed in.
  line(key, at, isOpen) {
    const { form, path } = this;
    const [own, isNew] = [new Map(key === null ? [] : this.fieldsAt(key)), at === this.keys.length];
    const cells = this.shown.map(([name, field]) => {
      const control = name === NAME ? this.nameControl(key) : own.has(name) ? form.control(own.get(name), [...path, key, name]) : "";
      if (control) control.firstChild.ariaLabel = `${field.label}, ${isNew ? "new row" : `row ${at + 1}`}`;
      return element("td", "", control);
    });
    const number = made("th", { className: "fit", scope: "row" }, isNew ? "+" : `${at + 1}`);
    if (!isNew) number.dataset.path = JSON.stringify([...path, key]);
    return element("tr", isNew ? "new" : isOpen ? "opened" : "", number, ...cells, element("td", "fit", ...(isNew ? [] : this.actions(key, at, isOpen))));
  }

  open(key) {
    const { form, path } = this;
    form.opened.set(path.join(), key);
    if (this.isSections) form.dispatchEvent(new CustomEvent("chosen", { detail: form.value([...path, key, "name"]) }));
    form.render();
  }

  actions(key, at, isOpen) {
    const { path } = this;
    const open = button(this.isSections ? "Show" : "More", () => this.open(isOpen && !this.isSections ? undefined : key));
    open.dataset.path = JSON.stringify([...path, key, "(open)"]);
    const remove = button("✕", () => {
      this.project.edit((data) => moving(data, () => setAt(data, [...path, key], undefined)));
      $(`${path.join(".")}.add`)?.focus();
    });
    Object.assign(remove, { ariaLabel: `Remove row ${at + 1}`, title: "Remove row" });
    return this.all.length > this.columns.length ? [open, remove] : [remove];
  }

  add() {
    // Where New asks nothing, a further structure starts as the first did.
    if (this.isSections && !Object.keys(this.family.questions).length) return addStructure(this.form, { kind: this.family.key });
    let key = this.keys.length;
    for (let number = key + 1; this.node.named && (typeof key === "number" || this.keys.includes(key)); number++) key = `${this.noun} ${number}`;
    this.project.edit((data) => setAt(data, [...this.path, key], {}));
    this.form.place([...this.path, key, this.shown[0][0]])?.focus();
  }

  nameControl(key) {
    const { path, form } = this;
    const input = made("input", { value: key ?? "", className: "long" });
    input.dataset.path = JSON.stringify([...path, key, NAME]);
    // The form is built again only once the focus has moved, so that it stays where it went.
    input.onchange = () => setTimeout(() => {
      const name = input.value.trim();
      if (name === key) return;
      if (!name || form.value([...path, name])) return ((input.value = key ?? ""), tell(`Each ${this.noun.toLowerCase()} needs a name of its own.`));
      const focused = document.activeElement.closest("tr") === input.closest("tr") && JSON.parse(document.activeElement.dataset.path ?? "[]").at(-1);
      this.project.edit((data) => (key === null ? setAt(data, [...path, name], {}) : moving(data, () => this.rename(data, key, name))));
      if (focused || key === null) form.place([...path, name, key === null ? this.shown.at(1)?.[0] : focused])?.focus();
    });
    return element("span", "control", input);
  }

  rename(data, old, name) {
    setAt(data, this.path, Object.fromEntries(Object.entries(valueAt(data, this.path)).map(([key, row]) => [key === old ? name : key, row])));
    this.family.renamed(data, this.path, old, name);
  }

  // `before` and `after` are changes to make in the same step of the history.
  async paste(text, row, column, before = () => {}, after = () => {}) {
    const { path, node } = this;
    const columns = this.pasteable.map(([key, field]) => ({ key, label: field.label, is_number: field.kind === "number" }));
    const asked = { text, columns, shown: this.shown.length, row, column, kind: this.family.key ?? "", ...this.family.pasteContext(path, this.project.data) };
    const read = await readPasted(asked);
    if (!read) return tell("Nothing was pasted.");
    const { rows } = read;
    const keys = rows.map(({ cells }, at) => (node.named ? cells.find(([name]) => name === NAME)?.[1] || (this.keys[row + at] ?? `${this.noun} ${row + at + 1}`) : row + at));
    const { fields, doubts } = this.landing(rows, keys, before);
    const units = await askUnits(doubts);
    if (!units) return tell("Nothing was pasted.");
    this.project.edit((data) => {
      before(data);
      rows.forEach(({ set, cells }, at) => {
        const key = keys[at];
        if (!isTable(valueAt(data, [...path, key]))) setAt(data, [...path, key], {});
        this.family.beforePaste(data, [...path, key], set);
        overlay(data, [...path, key], set);
        confirm(data, Object.keys(set).map((name) => [...path, key, name]));
        for (const [name, typed, unit] of cells.filter(([name]) => name !== NAME)) {
          this.form.set(data, {}, [...path, key, ...name.split(".")], fromText(fields[at].get(name), typed, unit || (fields[at].get(name).isInDoubt ? units[name] : undefined)));
        }
      });
      after(data);
    });
    const below = node.named ? 0 : this.keys.length - row - rows.length;
    tell(`Pasted ${rows.length} row${rows.length === 1 ? "" : "s"}.${below > 0 ? ` The ${below} below them are as they were.` : ""}`);
    showReading(read);
  }

  // Each row's fields, by the type that it will have, and the columns whose bare numbers could be in several units.
  landing(rows, keys, before) {
    const data = structuredClone(this.project.data);
    const form = Object.create(this.form, { value: { value: (path) => valueAt(data, path) } });
    before(data);
    const doubts = new Map();
    const fields = rows.map(({ cells }, at) => {
      const [owner, type] = [[...this.path, keys[at]], cells.find(([name]) => name === "type")?.[1]];
      if (type) setAt(data, [...owner, "type"], type);
      const own = new Map([...this.pasteable, ...form.fieldsOf(this.node.item, owner)]);
      for (const [name, typed, unit] of cells) {
        const [field, path] = [own.get(name), [...owner, ...name.split(".")]];
        if (unit || !isBare(typed) || !usualUnit(field)) continue;
        const { has_one_unit } = this.family.adapted(form, field, path) ?? {};
        const units = new Set([usualUnit(field), unitForBare(form, field, path) ?? field.other_unit, !has_one_unit && field.other_unit].filter(Boolean));
        if (units.size > 1) doubts.set(name, [name, field.label, [...new Set([...(doubts.get(name)?.[2] ?? []), ...units])]]);
        // The answer about one type of row is not for another type in the same list.
        own.set(name, { ...field, isInDoubt: units.size > 1 || !has_one_unit });
      }
      return own;
    });
    return { fields, doubts: [...doubts.values()] };
  }
}
