// The project being edited: its history, and the copy that the browser keeps.

import { $, tell } from "./dom.js";

const MOST_UNDONE = 100;

// It tells of a "change" to its data, of "replace" when the form must be built again, and of "open".
export class Project extends EventTarget {
  // `base` is the file's text, `saved` its data, and `stamp` its hash on disk: null until it is first saved.
  name = "";
  base = "";
  data = {};
  saved = "";
  stamp = null;
  // Each is called before an edit, and gives a function to call after it, which makes the changes that follow from it.
  rules = [];
  #undone = [];
  #redone = [];
  #field = null;
  #storageKey;
  #waiting;

  constructor(storageKey) {
    super();
    this.#storageKey = storageKey;
    addEventListener("pagehide", () => this.#waiting && this.remember());
  }

  get isUnsaved() {
    return !!this.name && JSON.stringify(this.data) !== this.saved;
  }

  toJSON() {
    const { name, base, data, saved, stamp } = this;
    return { name, base, data, saved, stamp };
  }

  // `isOwn` is whether this very tab kept it.
  kept() {
    try {
      // The tab's own copy comes first on a reload, so that two tabs cannot take each other's work.
      const own = sessionStorage.getItem(this.#storageKey);
      return { kept: JSON.parse(own ?? localStorage.getItem(this.#storageKey)), isOwn: !!own };
    } catch {
      // remember() says so when it matters.
      return {};
    }
  }

  remember() {
    clearTimeout(this.#waiting);
    this.#waiting = null;
    $("file").textContent = this.name + (!this.stamp ? " (not saved yet)" : this.isUnsaved ? " (unsaved changes)" : "");
    [$("undo").disabled, $("redo").disabled] = [!this.#undone.length, !this.#redone.length];
    document.title = `${this.name}: calcreport`;
    try {
      const text = JSON.stringify(this);
      for (const storage of [sessionStorage, localStorage]) storage.setItem(this.#storageKey, text);
    } catch {
      tell("This browser keeps nothing: save before you reload or close the page.");
    }
  }

  open({ name, base, data, stamp, saved = JSON.stringify(data) }) {
    Object.assign(this, { name, base, data, stamp, saved });
    [this.#undone, this.#redone, this.#field] = [[], [], null];
    this.remember();
    this.#tell("open", "replace", "change");
  }

  // Typing on in one field is one step to undo, and leaves the form as it is.
  edit(change, field = null) {
    if (!field || field !== this.#field) this.#undone.push(this.#state());
    this.#undone.splice(0, this.#undone.length - MOST_UNDONE);
    [this.#redone, this.#field] = [[], field];
    const sequels = this.rules.map((rule) => rule(this.data));
    change(this.data);
    for (const sequel of sequels) sequel();
    // A large project takes a moment to store, which is better spent while the server works.
    this.#waiting ??= setTimeout(() => this.remember(), 100);
    this.#tell(...(field ? [] : ["replace"]), "change");
  }

  undo() {
    this.#move(this.#undone, this.#redone);
  }

  redo() {
    this.#move(this.#redone, this.#undone);
  }

  #state = () => ({ data: JSON.stringify(this.data), base: this.base });

  #move(from, to) {
    if (!from.length) return;
    to.push(this.#state());
    const { data, base } = from.pop();
    [this.data, this.base, this.#field] = [JSON.parse(data), base, null];
    this.remember();
    this.#tell("replace", "change");
  }

  #tell(...events) {
    for (const name of events) this.dispatchEvent(new Event(name));
  }
}
