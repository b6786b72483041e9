// What the page asks of a family of structures. These defaults serve any kind; a family's own script extends them.

import { isScalar, setAt, valueAt } from "./values.js";

// `node` describes a field, and `path` is its place in the project.
export class Family {
  // The heading and the sentence while results are awaited.
  waiting = ["Working…", "Results are still to come"];
  // Whether its report has a cover, which prints the structure's name and the table of revisions.
  hasCover = false;

  // The server gives its `key`, `title`, `tables`, `lists` of sections, `tabs` and `questions`.
  constructor(described) {
    Object.assign(this, described);
  }

  // Called once, to add its own buttons and views.
  attach(_parts) {}

  // The words of one of its questions under New: a label, each answer's text and value, and the answer to start with.
  question(key, names) {
    return [key, names.map((name) => [name, name]), ""];
  }

  // What a dropped spreadsheet may hold for it: the words for each such thing, and the function that takes it.
  importers(_parts) {
    return [];
  }

  // What applies where nothing is typed.
  inherited(form, path) {
    return form.nodeAt(path)?.default ?? undefined;
  }

  // A field as it is to be shown, or null to hide it.
  adapted(_form, node, _path) {
    return node;
  }

  // Called when a field has been cleared. A table that must be given stays, since all its keys may have defaults.
  cleared(form, data, path) {
    for (const table of path.map((_, at) => path.slice(0, at)).slice(1)) {
      const [node, isGone] = [form.nodeAt(table), valueAt(data, table) === undefined];
      if (isGone && node?.kind === "table" && node.required && valueAt(data, table.slice(0, -1))) setAt(data, table, {});
    }
  }

  // The unit of a bare number in a field that takes two kinds of unit. Null where it cannot be told.
  eitherUnit(_form, _node, _path) {
    return null;
  }

  // A table's columns. A structure's keys are shown beneath its table instead, where there is room for their help.
  columns({ form, path, keys, isSections }, scalars) {
    const isGiven = (name) => keys.some((key) => form.value([...path, key, name]) !== undefined);
    return scalars.filter(([name]) => (isSections ? name === "name" : name !== "source" || isGiven(name)));
  }

  // The rest of a row's fields, in their order.
  details(fields) {
    return fields.toSorted(([a], [b]) => (a === "source") - (b === "source"));
  }

  // Further columns that can be pasted: those of the tables within a row, by dotted key.
  innerColumns(fields) {
    return fields.filter(([, { kind }]) => kind === "table").flatMap(([key, table]) => {
      const own = Object.entries(table.fields);
      return [...own.filter(isScalar), ...this.innerColumns(own)].map(([name, field]) => [`${key}.${name}`, { ...field, label: `${table.label}: ${field.label}` }]);
    });
  }

  // What its reader of pasted cells needs to know besides.
  pasteContext(_path, _data) {
    return {};
  }

  // Called before a pasted row's ready keys are set.
  beforePaste(_data, _path, _set) {}

  // Called when a row of a table of named rows has a new name.
  renamed(_data, _path, _old, _name) {}

  // The tables that one section needs, and the `indices` of its rows. Null if it needs the whole project.
  partOf(whole, list, at) {
    return { tables: { [list]: [whole[list][at]] }, indices: [at] };
  }

  // The list and the index of a row that is calculated in the section of this name, where that is no row's own.
  rowIn(_form, _section) {}

  // What is said above the fields of a row that is open.
  aboutRow(_form, _path) {
    return [];
  }

  // Buttons that lead to the correction of a fault.
  remedies(_form, _fault) {
    return [];
  }

  // Whether it has sections that are no row of its tables.
  hasUnlisted(_data) {
    return false;
  }

  // A verdict on sections that cannot be calculated yet. `count` takes a status, and `of` puts a number into words.
  unfinished(_count, _of) {}
}

export class Families {
  static async load(form) {
    const made = async (one) => new (one.script ? (await import(one.script)).default : Family)(one);
    return Object.assign(new Families(), { common: new Family(form.common), all: await Promise.all(form.families.map(made)) });
  }

  get lists() {
    return this.all.flatMap(({ lists }) => lists);
  }

  of = ([table]) => this.all.find(({ tables }) => tables.includes(table)) ?? this.common;
  in = (data) => this.all.filter(({ tables }) => tables.some((table) => Object.hasOwn(data, table)));
}
