// Keeping each section's results up to date. Every edit starts a new turn.
// An answer is kept under the inputs that gave it, so it is never shown for others, and other sections keep theirs.

import { $, button, pause } from "./dom.js";
import { examplesIn, moving } from "./examples.js";
import { ask } from "./server.js";
import { isTable, rowsOf, setAt, tidy } from "./values.js";

const TYPING_PAUSE = 60;
const SEARCH_PAUSE = 350;
const MOST_KEPT = 1500;
const NOT_FOR_CHECKS = ["office", "unconfirmed"];

// It tells of every "update", and of each "survey" of the whole project.
export class Results extends EventTarget {
  turn = 0;
  section = "";
  // Every section of the project, as last surveyed, and whether that was of the project as it stands.
  sections = [];
  isSurveyed = false;
  faults = [];
  #answers = new Map();
  #parts = new Map();
  #row = null;
  #stretch = "";
  #quick;
  #searching = new Map();

  constructor(project, form, searchers) {
    super();
    Object.assign(this, { project, form, searchers });
    project.addEventListener("open", () => ((this.section = ""), (this.sections = []), (this.#row = null), (this.#stretch = "")));
    project.addEventListener("change", () => {
      this.#parts.clear();
      this.isSurveyed = false;
      this.follow();
    });
    form.addEventListener("chosen", ({ detail }) => this.choose(detail));
    form.addEventListener("tab", () => this.#followTab());
  }

  // The results on show are those of the kind of structure that is being edited.
  #followTab() {
    const { form } = this;
    const family = form.families.of(form.tabs.get(form.tab));
    const list = family.lists.find((key) => rowsOf(this.project.data[key]).length);
    if (!list || family === this.family) return;
    const rows = this.project.data[list];
    this.choose((rows[form.opened.get(list)] ?? rows[0])?.name);
  }

  // That of the section on show.
  get family() {
    const row = this.rowOf(this.section);
    return row ? this.form.families.of(row) : (this.form.present.find((one) => one.hasUnlisted(this.project.data)) ?? this.form.present[0] ?? this.form.families.common);
  }

  choose(name) {
    name = tidy(name);
    const covered = ((this.isSurveyed && this.sections.find((one) => one.name === name)?.stretches) || []).map(({ wall }) => wall);
    const row = this.rowOf(covered.includes(this.#stretch) ? this.#stretch : (covered[0] ?? name)) ?? this.rowOf(name);
    if (row) this.form.opened.set(...row);
    [this.section, this.#stretch] = [name, row ? tidy(this.form.value([...row, "name"])) : ""];
    if (this.isSurveyed) this.#followStretch();
    this.follow();
  }

  // The section on show is that in which the chosen row is calculated, and an edit may move the row to another.
  #followStretch() {
    const holders = this.sections.filter(({ stretches }) => stretches?.some(({ wall }) => wall === this.#stretch)).map(({ name }) => name);
    if (holders.length && !holders.includes(this.section)) this.section = holders[0];
  }

  // By the name of each row that is calculated in a section. A flooded wall has several, and takes the worst.
  verdictsByRow() {
    const found = new Map();
    for (const { name, stretches } of this.isSurveyed && !this.faults.length ? this.sections : []) {
      for (const { wall } of stretches ?? []) found.set(wall, [...(found.get(wall) ?? []), this.answerOf(name)?.status ?? "working"]);
    }
    return new Map([...found].map(([row, all]) => [row, all.includes("fail") ? "fail" : (all.find((one) => one !== "pass") ?? "pass")]));
  }

  // The list and the index of the row that gives a section.
  rowOf(name) {
    const find = (wanted) => this.form.families.lists.map((list) => [list, rowsOf(this.project.data[list]).findIndex((row) => tidy(row?.name) === wanted)]).find(([, at]) => at >= 0);
    // A further state of a section has its name with words in brackets, but so may another section.
    const plain = name.replace(/ \([^(]*$/, "");
    return find(name) ?? this.form.present.map((one) => one.rowIn(this.form, name)).find(Boolean) ?? (plain === name ? undefined : this.rowOf(plain));
  }

  // As little of the project as a section needs, so that a large project is no slower to edit than a small one.
  partOf(name) {
    if (this.#parts.has(name)) return this.#parts.get(name);
    const whole = this.project.data;
    const [list, at] = this.rowOf(name) ?? [];
    const { families } = this.form;
    const family = families.of([list]);
    const part = list && family.partOf(whole, list, at);
    const data = { ...whole, project: { title: "Preview" } };
    for (const key of [...NOT_FOR_CHECKS, ...(part ? families.all.flatMap(({ tables }) => tables) : [])]) delete data[key];
    Object.assign(data, part?.tables);
    const indices = part?.indices;
    const is_part = !!indices && indices.length < family.lists.flatMap((key) => rowsOf(whole[key])).length;
    // A file that the project names may have been changed, so nothing that rests on the whole project outlives an edit.
    const key = `${name} ${is_part} ${part ? "" : this.turn} ${JSON.stringify(data)}`;
    return this.#parts.set(name, { list, indices, key, asked: { name: this.project.name, data, section: name, is_part } }).get(name);
  }

  // A survey may give a hash of all that a section depends on. Its answer then outlives any edit that leaves that hash.
  #hashOf = (name) => (this.isSurveyed ? this.sections.find((one) => one.name === name)?.hash : undefined);

  answerOf = (name) => this.#answers.get(this.#hashOf(name)) ?? this.#answers.get(this.partOf(name).key);

  async #work(name, searches) {
    const { key, asked, list, indices } = this.partOf(name);
    const hash = this.#hashOf(name);
    const answer = await ask("preview", { ...asked, searches, base: searches ? this.project.base : "" });
    const whole = ([table, at, ...rest]) => [table, ...(at === undefined ? [] : [indices && table === list && typeof at === "number" ? indices[at] : at]), ...rest];
    if (answer.faults) return { ...answer, faults: answer.faults.map((fault) => ({ ...fault, path: fault.path.length ? whole(fault.path) : [] })) };
    if (!this.#answers.get(key)?.complete) this.#answers.set(key, answer);
    if (hash && answer.complete) this.#answers.set(hash, answer);
    for (const old of [...this.#answers.keys()].slice(0, -MOST_KEPT)) this.#answers.delete(old);
    return answer;
  }

  // One request for a search serves every turn that needs it.
  #search(name) {
    const key = this.#hashOf(name) ?? this.partOf(name).key;
    if (!this.#searching.has(key)) this.#searching.set(key, this.#work(name, true).finally(() => this.#searching.delete(key)));
    return this.#searching.get(key);
  }

  // A section keeps its place while its name is being typed.
  #settleSection() {
    const rows = this.form.families.lists.flatMap((list) => rowsOf(this.project.data[list]).map((row, at) => [list, at, tidy(row?.name)]));
    if (!this.rowOf(this.section) && !(this.section && this.form.present.some((one) => one.hasUnlisted(this.project.data)))) {
      this.section = this.#stretch = (rows.find(([, , name]) => name === this.#stretch) ?? rows.find(([list, at]) => `${list},${at}` === this.#row?.join()) ?? rows[0])?.[2] ?? "";
    }
    this.#row = this.rowOf(this.section);
  }

  async follow() {
    const turn = ++this.turn;
    const isCurrent = () => turn === this.turn;
    const stops = (answer) => !isCurrent() || (answer.faults && (this.#showFaults(answer.faults), true));
    this.#settleSection();
    this.#update();
    try {
      await pause(TYPING_PAUSE);
      // One quick request at a time, so that fast typing does not queue work on the server.
      await this.#quick?.catch(() => {});
      if (!isCurrent()) return;
      const first = this.answerOf(this.section) ?? (await (this.#quick = this.#work(this.section, false)));
      if (!isCurrent()) return;
      if (first.faults || !this.isSurveyed) this.#showFaults(first.faults ?? []);
      await pause(this.isSurveyed || first.faults ? TYPING_PAUSE : SEARCH_PAUSE);
      if (!this.isSurveyed) {
        if (!isCurrent()) return;
        const survey = await ask("survey", { name: this.project.name, data: this.project.data });
        if (isCurrent()) this.dispatchEvent(new CustomEvent("survey", { detail: survey }));
        if (stops(survey)) return;
        [this.sections, this.isSurveyed] = [survey.sections, true];
        for (const { hash, answer } of this.sections) if (hash && answer) this.#answers.set(hash, answer);
        this.#followStretch();
        if (!this.sections.some(({ name }) => name === this.section)) this.section = first.name ?? this.sections[0].name;
      }
      if (stops(first)) return;
      this.#update();
      const waiting = [...new Set([this.section, ...this.sections.map(({ name }) => name)])];
      const searcher = async () => {
        while (isCurrent() && waiting.length) {
          const name = waiting.shift();
          if (this.answerOf(name)?.complete) continue;
          if (stops(await this.#search(name))) return;
          this.#update();
        }
      };
      await Promise.all(Array.from({ length: Math.max(this.searchers, 1) }, searcher));
    } catch (error) {
      if (isCurrent()) this.#showFaults([{ path: [], message: error.message }]);
    }
  }

  #showFaults(found) {
    // The messages are written for those who edit the file.
    this.faults = found.map(({ path, message }) => ({ path, message: message.replace(/Add a line such as \w+ =/, "Give a value such as").replace(/ In a project file, .*/, "") }));
    this.form.showFaults(this.faults);
    const items = this.faults.map(({ path, message }) => {
      const where = path.map((step) => (typeof step === "number" ? step + 1 : step.replaceAll("_", " "))).join(" › ");
      const remove = button("Remove it", () => this.project.edit((data) => moving(data, () => setAt(data, path, undefined))));
      // Structures of a kind that is not installed are somebody's work, and no stray key.
      const isForeign = path.length === 1 && isTable(rowsOf(this.form.value(path))[0]) && !this.form.nodeAt(path);
      const isStray = /^unknown key|wrong form|Remove it\.$/.test(message) && !isForeign && this.form.value(path) !== undefined;
      const hasPlace = this.form.tabOf(path) || (where && this.form.value(path) !== undefined);
      return element("li", "", ...(hasPlace ? [button(where, () => this.form.reveal(path))] : []), `${message} `, ...(isStray ? [remove] : []), ...this.remediesFor({ path, message }));
    });
    $("faults").replaceChildren(...items);
    this.#update();
  }

  remediesFor = (fault) => this.form.families.of(fault.path).remedies(this.form, fault);

  // The kind of verdict on the whole project, its word, and the rest.
  verdict() {
    if (this.faults.length) return ["", "Not calculated.", `Input errors: ${this.faults.length}.`];
    const own = this.answerOf(this.section);
    const { present, families } = this.form;
    const [searching, awaited] = (present.length === 1 ? present[0] : families.common).waiting;
    const still = ` Still ${searching.toLowerCase()}`;
    if (!this.isSurveyed) return own?.status === "fail" ? ["fail", "NOT O.K.", `Checks fail in this section.${still}`] : ["", own ? searching : "Working…", ""];
    const all = this.sections.map(({ name }) => this.answerOf(name));
    const count = (status) => all.filter((one) => one?.status === status).length;
    const waiting = all.filter((one) => !one?.complete).length;
    const of = (number) => (all.length > 1 ? `${number} of ${all.length} sections` : "the section");
    if (count("fail")) return ["fail", "NOT O.K.", `Checks fail in ${of(count("fail"))}.${waiting ? still : ""}`];
    if (waiting) return ["", searching, `${awaited} for ${of(waiting)}.`];
    const unfinished = present.map((one) => one.unfinished(count, of)).find(Boolean);
    if (unfinished) return unfinished;
    if (count("pass") < all.length) return ["", "NOT CHECKED.", `No check is made in ${of(count("not checked"))}.`];
    if (examplesIn(this.project.data).length) return ["provisional", "No check fails,", "but some values are still an example's."];
    const advised = all.filter(({ checks }) => checks.some(({ status }) => status === "advisory")).length;
    return ["pass", "O.K.", `No check fails.${advised ? ` Read the advisories of ${of(advised)}.` : ""} This does not cover what is not checked.`];
  }

  #update() {
    this.dispatchEvent(new Event("update"));
  }
}
