"use strict";
// The form, built from the schema that the server describes.

const TABS = {
  Project: ["project", "office", "basis"],
  Soils: ["soil", "profiles"],
  Facing: ["facing"],
  Loads: ["loads", "seismic", "backfill", "front", "water"],
  Reinforcement: ["reinforcement"],
  Sections: ["walls", "slopes", "ground_models", "schedule"],
  Design: ["design"],
  Package: ["details", "rates"],
};
const SECTION_LISTS = ["walls", "slopes", "ground_models"];
// Columns of a table even while they are empty.
const USUAL_COLUMNS = ["name", "reinforcement_length", "chainage_from", "chainage_to", "length", "price", "cohesion", "from", "to", "pressure"];
const NAME = "(name)";

// It opens by itself when it has a new warning.
function showAccount(box, title, lines) {
  const [before, warnings] = [box.dataset.lines, lines.filter((line) => line.startsWith("Warning: "))];
  box.hidden = !lines.length;
  box.dataset.lines = lines.join("\n");
  if (box.dataset.lines === before) return;
  box.open = warnings.length > 0;
  const summary = element("summary", "", `${title}${warnings.length ? `. Warnings: ${warnings.length}` : ""}`);
  const rest = lines.filter((line) => !warnings.includes(line));
  box.replaceChildren(summary, ...warnings.map((line) => element("p", "warning", line)), ...rest.map((line) => element("p", "", line)));
}

class Form {
  tab = "Sections";
  faults = [];
  // By path: the row whose details are open, and the groups that the user has folded or unfolded.
  opened = new Map();
  unfolded = new Map();

  // `project` has `data`, and `edit(change, key)`. `chosen` is told the name of a section that is opened.
  constructor(schema, project, chosen) {
    Object.assign(this, { schema, project, chosen });
  }

  value = (path) => valueAt(this.project.data, path);

  render() {
    const focused = document.activeElement?.dataset.path;
    const tabs = Object.keys(TABS).map((name) => {
      const tab = button(name, () => ((this.tab = name), this.render(), ($("form").scrollTop = 0)));
      tab.ariaCurrent = name === this.tab;
      return tab;
    });
    $("tabs").replaceChildren(...tabs);
    const top = $("form").scrollTop;
    $("form").replaceChildren(...TABS[this.tab].map((key) => this.field(this.schema.fields[key], [key])));
    $("form").scrollTop = top;
    const products = this.value(["reinforcement", "products"]);
    $("products").replaceChildren(...Object.keys(isTable(products) ? products : {}).map((name) => new Option(name)));
    if (focused) this.place(JSON.parse(focused))?.focus();
    this.showFaults(this.faults);
  }

  place = (path) => $("form").querySelector(`[data-path="${CSS.escape(JSON.stringify(path))}"]`);

  // What applies where a section or a product gives nothing of its own.
  inherited(path) {
    if (["walls", "slopes"].includes(path[0]) && this.schema.inherited.includes(path[2])) {
      if (path[0] === "walls" && this.isForAnotherTier(path)) return undefined;
      return path[2] === "water" && this.value(path.slice(0, 3)) ? undefined : this.value(path.slice(2));
    }
    return path[1] === "products" && path[0] === "reinforcement" ? this.value(["reinforcement", ...path.slice(3)]) : undefined;
  }

  isForAnotherTier([, index, table, key]) {
    const wall = this.value(["walls", index]) ?? {};
    if (this.schema.at_the_foot.includes(table)) return !!wall.stands_on;
    const isOnTop = table === "backfill" || (table === "loads" && key && !this.schema.on_every_tier.includes(key));
    return isOnTop && this.value(["walls"]).some((other) => other.stands_on && other.stands_on === wall.name);
  }

  fieldsOf(node, path) {
    if (!node.variants) return Object.entries(node.fields);
    const typed = fold(this.value([...path, "type"]) ?? this.inherited([...path, "type"]) ?? "");
    const names = Object.keys(node.variants);
    const type = names.find((name) => fold(name) === typed) ?? Object.entries(node.aliases).find(([alias]) => fold(alias) === typed)?.[1];
    const choice = { ...node.variants[names[0]].type, kind: "choice", names, variants: node.variants };
    const fields = Object.entries({ ...node.variants[type], type: choice }).sort(([, a], [, b]) => b.required - a.required);
    return [...Object.entries(node.fields), ...fields];
  }

  field(node, path) {
    if (node.kind === "table" || node.kind === "rows") return this.group(node, path);
    const wide = node.kind === "points" || ["title", "file", "logo"].includes(path.at(-1));
    const control = this.control(node, path);
    const required = node.required && path[0] !== "reinforcement" && this.inherited(path) === undefined;
    const label = made("label", { htmlFor: control.firstChild.id, className: required ? "required" : "" }, node.label);
    return element("div", wide ? "field wide" : "field", label, control, this.help(node));
  }

  help = (node) => element("small", "", `${node.help} `, made("cite", { title: "IRC:SP:102-2014" }, node.clause));

  group(node, path) {
    const key = JSON.stringify(path);
    const overrides = path.length === 3 && path[0] !== "ground_models" && this.schema.inherited.includes(path[2]);
    const title = overrides ? [element("b", "", node.label), element("small", "", "for this section alone")] : [element("b", "", node.label), this.help(node)];
    const open = this.unfolded.get(key) ?? (this.value(path) !== undefined || (node.required && !overrides) || path.at(-1) === "layers" || TABS[this.tab].join() === path.join());
    const summary = element("summary", "", ...title);
    summary.dataset.path = key;
    summary.onclick = (event) => (event.preventDefault(), this.unfolded.set(key, !open), this.render());
    const content = !open ? [] : node.kind === "rows" ? this.rows(node, path) : this.fields(this.fieldsOf(node, path), path);
    return made("details", { open }, summary, ...content);
  }

  fields = (fields, path) => fields.map(([key, node]) => this.field(node, [...path, key]));

  control(node, path) {
    const [value, inherited] = [this.value(path), this.inherited(path)];
    const text = toText(node, value);
    let input;
    if (node.kind === "choice" || node.kind === "flag") {
      const words = (name) => ({ true: "yes", false: "no" })[name] ?? name;
      const names = [...new Set([...(node.names ?? ["true", "false"]), ...(text ? [text] : [])])];
      const usual = inherited ?? node.default;
      input = element("select", "", new Option(usual === null || usual === undefined ? "" : `(${words(usual)})`, ""), ...names.map((name) => new Option(words(name), name)));
    } else {
      input = made("input", { placeholder: toText(node, inherited), autocomplete: "off", spellcheck: false });
      if (path.at(-1) === "product") input.setAttribute("list", "products");
    }
    const markUnit = () => input.classList.toggle("own-unit", !!input.value.trim() && !isBare(input.value.trim()));
    Object.assign(input, { value: text, id: path.join("."), ariaLabel: node.label });
    input.dataset.path = JSON.stringify(path);
    input.classList.toggle("long", node.kind === "points" || path.at(-1) === "name");
    input.oninput = () => {
      markUnit();
      this.project.edit((data) => this.set(data, node, path, fromText(node, input.value)), input.id);
      if (node.variants) this.render();
    };
    markUnit();
    return element("span", "control", input, element("span", "unit", node.shown_unit ?? ""));
  }

  set(data, node, path, value) {
    const products = path[0] === "reinforcement" && path.length === 4 ? Object.keys(data.reinforcement.products) : null;
    if (value === undefined && products) delete data.reinforcement.products[path[2]][path[3]];
    else setAt(data, path, value);
    // The keys of the type that was left would be faults with no field to show at.
    const kept = node.variants?.[value];
    for (const key of kept ? Object.keys(valueAt(data, path.slice(0, -1))) : []) {
      if (!(key in kept) && Object.values(node.variants).some((fields) => key in fields)) setAt(data, [...path.slice(0, -1), key], undefined);
    }
  }

  rowKeys(node, path) {
    const rows = this.value(path);
    return node.named ? Object.keys(isTable(rows) ? rows : {}) : Array.isArray(rows) ? [...rows.keys()] : [];
  }

  rows(node, path) {
    const keys = this.rowKeys(node, path);
    const fieldsAt = (key) => this.fieldsOf(node.item, [...path, key]);
    const all = [...new Map([keys[0] ?? 0, ...keys].flatMap(fieldsAt))];
    const scalars = all.filter(([, field]) => field.kind !== "table" && field.kind !== "rows");
    const isUsual = ([name, field]) =>
      (field.kind !== "points" && keys.some((key) => this.value([...path, key, name]) !== undefined)) ||
      USUAL_COLUMNS.includes(name) ||
      (field.required && this.inherited([...path, keys[0] ?? 0, name]) === undefined);
    const leading = ["name", "chainage_from", "chainage_to", "height", "embedment"];
    const rank = ([name, field]) => (leading.includes(name) ? leading.indexOf(name) : leading.length + !field.required);
    const columns = scalars.filter(isUsual).sort((a, b) => rank(a) - rank(b));
    const named = node.named ? [[NAME, { kind: "text", label: "Name" }]] : [];
    const hasMore = all.length > columns.length;
    const isSections = path.length === 1 && SECTION_LISTS.includes(path[0]);
    const chosen = this.opened.get(path.join());
    const opened = keys.includes(chosen) ? chosen : isSections ? keys[0] : undefined;
    const open = (key) => {
      this.opened.set(path.join(), key);
      if (isSections) this.chosen(this.value([...path, key, "name"]));
      this.render();
    };

    const heading = ([, field]) => made("th", { title: `${field.help ?? ""} ${field.clause ?? ""}` }, field.label, element("small", "", field.shown_unit ?? ""));
    const line = (key, at) => {
      const own = new Map(fieldsAt(key));
      const cells = [...named, ...columns].map(([name], column) => {
        const control = name === NAME ? this.nameControl(path, key) : own.has(name) ? this.control(own.get(name), [...path, key, name]) : "";
        const pasteable = [...named, ...columns, ...scalars.filter((one) => !columns.includes(one))];
        return made("td", { onpaste: reporting((event) => this.paste(event, node, path, pasteable, named.length + columns.length, at, column)) }, control);
      });
      const remove = Object.assign(button("✕", () => this.change((data) => setAt(data, [...path, key], undefined))), { ariaLabel: "Remove row", title: "Remove row" });
      const more = hasMore ? [button(isSections ? "Show" : "More", () => open(key === opened && !isSections ? undefined : key))] : [];
      const number = made("td", { className: "fit" }, `${at + 1}`);
      number.dataset.path = JSON.stringify([...path, key]);
      return element("tr", key === opened ? "opened" : "", number, ...cells, element("td", "fit", ...more, remove));
    };
    const table = element("table", "", element("tr", "", element("th"), ...[...named, ...columns].map(heading), element("th")), ...keys.map(line));
    const add = button("Add a row", () => {
      const key = node.named ? `Product ${keys.length + 1}` : keys.length;
      if (!keys.includes(key)) this.change((data) => setAt(data, [...path, key], {}));
      this.place([...path, key, columns[0]?.[0]])?.focus();
    });
    add.id = `${path.join(".")}.add`;
    if (opened === undefined) return [element("div", "grid", table), add];
    const order = ([name, field]) => (name.endsWith("layers") ? 0 : field.kind === "table" || field.kind === "rows" ? 2 : 1);
    const rest = fieldsAt(opened).filter(([name]) => !columns.some(([shown]) => shown === name)).sort((a, b) => order(a) - order(b));
    const title = element("h3", "", node.named ? opened : String(this.value([...path, opened, "name"]) ?? `Row ${opened + 1}`));
    return [element("div", "grid", table), add, element("div", "row-details", title, ...this.fields(rest, [...path, opened]))];
  }

  change(action) {
    this.project.edit(action);
    this.render();
  }

  nameControl(path, key) {
    const input = made("input", { value: key, ariaLabel: "Name" });
    input.onchange = () => {
      const name = input.value.trim();
      if (!name || this.value([...path, name])) return ((input.value = key), tell("Each product needs a name of its own."));
      this.change((data) => {
        setAt(data, path, Object.fromEntries(Object.entries(valueAt(data, path)).map(([old, row]) => [old === key ? name : old, row])));
        const sections = [data.walls, data.slopes].flat();
        for (const layer of sections.flatMap((section) => [section?.layers, section?.secondary_layers].flat())) {
          if (layer?.product === key) layer.product = name;
        }
      });
    };
    return element("span", "control", input);
  }

  async paste(event, node, path, columns, shown, row, column) {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\r\n]/.test(text.trim())) return;
    event.preventDefault();
    const described = columns.map(([key, field]) => ({ key, label: field.label, is_number: field.kind === "number" }));
    const asked = { text, columns: described, shown, row, column, is_walls: path.join() === "walls", data: this.project.data };
    const { rows, account, warnings } = await ask("paste", asked);
    const [keys, fields] = [this.rowKeys(node, path), new Map(columns)];
    this.change((data) =>
      rows.forEach(({ set, cells }, at) => {
        const name = cells.find(([key]) => key === NAME)?.[1];
        const key = node.named ? name || (keys[row + at] ?? `Product ${row + at + 1}`) : row + at;
        if (!isTable(valueAt(data, [...path, key]))) setAt(data, [...path, key], {});
        // Levels that belonged to the old height would no longer be true of it.
        if (set.height) for (const level of ["top_levels", "ground_levels"]) setAt(data, [...path, key, level], undefined);
        overlay(data, [...path, key], set);
        for (const [name, typed, unit] of cells.filter(([name]) => name !== NAME)) {
          setAt(data, [...path, key, name], fromText(fields.get(name), typed, unit || fields.get(name).unit));
        }
      }));
    const below = node.named ? 0 : keys.length - row - rows.length;
    tell(`Pasted ${rows.length} rows.${below > 0 ? ` The ${below} below them are as they were.` : ""}`);
    showAccount($("pasted"), "How the pasted cells were read", [...account, ...warnings.map((line) => `Warning: ${line}`)]);
  }

  // Each at its field, or at the nearest thing on show that holds it.
  showFaults(faults) {
    this.faults = faults;
    $("form").querySelectorAll(".fault").forEach((node) => node.remove());
    $("form").querySelectorAll("[aria-invalid]").forEach((node) => node.removeAttribute("aria-invalid"));
    for (const tab of $("tabs").children) tab.classList.toggle("faulty", faults.some(({ path }) => TABS[tab.textContent].includes(path[0])));
    for (const { path, message } of faults) {
      const place = path.map((_, at) => this.place(path.slice(0, path.length - at))).find(Boolean);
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
    this.tab = Object.keys(TABS).find((name) => TABS[name].includes(path[0])) ?? this.tab;
    path.forEach((step, at) => {
      this.unfolded.set(JSON.stringify(path.slice(0, at + 1)), true);
      this.opened.set(path.slice(0, at).join(), step);
    });
    this.render();
    path.map((_, at) => this.place(path.slice(0, path.length - at))).find(Boolean)?.focus();
  }
}
