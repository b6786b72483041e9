// Keeping each section's results up to date. Every edit starts a new turn.
// An answer is kept under the inputs that gave it, so it is never shown for others, and other sections keep theirs.

import { $, button, pause, showAccount } from "./dom.js";
import { examplesIn } from "./examples.js";
import { SECTION_LISTS } from "./rows.js";
import { ask } from "./server.js";
import { rowsOf, setAt, tidy } from "./values.js";

const TYPING_PAUSE = 60;
const SEARCH_PAUSE = 350;
const MOST_KEPT = 1500;
const NOT_FOR_CHECKS = ["office", "details", "rates", "schedule_account", "unconfirmed"];

// It tells of every "update".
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
  #quick;
  #searching = new Map();

  constructor(project, form, searchers) {
    super();
    Object.assign(this, { project, form, searchers });
    project.addEventListener("open", () => ((this.section = ""), (this.sections = []), (this.#row = null)));
    project.addEventListener("change", () => {
      this.#parts.clear();
      this.isSurveyed = false;
      this.follow();
    });
    form.addEventListener("chosen", ({ detail }) => this.choose(detail));
  }

  choose(name) {
    this.section = tidy(name);
    if (this.rowOf(this.section)) this.form.opened.set(...this.rowOf(this.section));
    this.follow();
  }

  // The list and the index of the row that gives a section.
  rowOf(name) {
    const find = (wanted) => SECTION_LISTS.map((list) => [list, rowsOf(this.project.data[list]).findIndex((row) => tidy(row?.name) === wanted)]).find(([, at]) => at >= 0);
    // A flooded wall's second section has its name with words in brackets, but so may another wall.
    return find(name) ?? find(name.replace(/ \([^(]*$/, ""));
  }

  // As little of the project as a section needs, so that a long wall is no slower to edit than a short one.
  partOf(name) {
    if (this.#parts.has(name)) return this.#parts.get(name);
    const whole = this.project.data;
    const [list, at] = this.rowOf(name) ?? [];
    const data = { ...whole, project: { title: "Preview" } };
    let indices = null;
    for (const key of NOT_FOR_CHECKS) delete data[key];
    if (list && !whole.schedule) {
      indices = list === "walls" ? linked(whole.walls, at) : [at];
      for (const key of SECTION_LISTS) delete data[key];
      data[list] = indices.map((index) => whole[list][index]);
      // A slope refuses these, which are the walls'.
      if (list === "slopes" && rowsOf(whole.walls).length) for (const key of ["backfill", "front", "water"]) delete data[key];
    }
    const is_part = !!indices && indices.length < SECTION_LISTS.flatMap((key) => rowsOf(whole[key])).length;
    // A schedule file may have been changed, so nothing that rests on one outlives an edit.
    const key = `${name} ${is_part} ${whole.schedule ? this.turn : ""} ${JSON.stringify(data)}`;
    return this.#parts.set(name, { list, indices, key, asked: { name: this.project.name, data, section: name, is_part } }).get(name);
  }

  answerOf = (name) => this.#answers.get(this.partOf(name).key);

  async #work(name, searches) {
    const { key, asked, list, indices } = this.partOf(name);
    const answer = await ask("preview", { ...asked, searches });
    const whole = ([table, at, ...rest]) => [table, ...(at === undefined ? [] : [indices && table === list && typeof at === "number" ? indices[at] : at]), ...rest];
    if (answer.faults) return { ...answer, faults: answer.faults.map((fault) => ({ ...fault, path: fault.path.length ? whole(fault.path) : [] })) };
    if (!this.#answers.get(key)?.complete) this.#answers.set(key, answer);
    for (const old of [...this.#answers.keys()].slice(0, -MOST_KEPT)) this.#answers.delete(old);
    return answer;
  }

  // One request for a search serves every turn that needs it.
  #search(name) {
    const { key } = this.partOf(name);
    if (!this.#searching.has(key)) this.#searching.set(key, this.#work(name, true).finally(() => this.#searching.delete(key)));
    return this.#searching.get(key);
  }

  // A section keeps its place while its name is being typed.
  #settleSection() {
    const rows = SECTION_LISTS.flatMap((list) => rowsOf(this.project.data[list]).map((row, at) => [list, at, tidy(row?.name)]));
    if (!this.rowOf(this.section) && !(this.project.data.schedule && this.section)) {
      this.section = (rows.find(([list, at]) => `${list},${at}` === this.#row?.join()) ?? rows[0])?.[2] ?? "";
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
        if (isCurrent()) showAccount($("schedule-read"), "How the schedule was read", survey.schedule ?? []);
        if (stops(survey)) return;
        [this.sections, this.isSurveyed] = [survey.sections, true];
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
    this.faults = found.map(({ path, message }) => ({ path, message: message.replace(/Add a line such as \w+ =/, "Give a value such as") }));
    this.form.showFaults(this.faults);
    const items = this.faults.map(({ path, message }) => {
      const where = path.map((step) => (typeof step === "number" ? step + 1 : step.replaceAll("_", " "))).join(" › ");
      const remove = button("Remove it", () => this.project.edit((data) => setAt(data, path, undefined)));
      const isStray = /^unknown key|wrong form|Remove it\.$/.test(message) && this.form.value(path) !== undefined;
      return element("li", "", ...(where ? [button(where, () => this.form.reveal(path))] : []), `${message} `, ...(isStray ? [remove] : []));
    });
    $("faults").replaceChildren(...items);
    this.#update();
  }

  // The kind of verdict on the whole project, its word, and the rest.
  verdict() {
    if (this.faults.length) return ["", "Not worked.", `Things to mend: ${this.faults.length}.`];
    const own = this.answerOf(this.section);
    if (!this.isSurveyed) return own?.status === "fail" ? ["fail", "NOT O.K.", "Checks fail in this section. Still searching…"] : ["", own ? "Searching…" : "Working…", ""];
    const all = this.sections.map(({ name }) => this.answerOf(name));
    const count = (status) => all.filter((one) => one?.status === status).length;
    const waiting = all.filter((one) => !one?.complete).length;
    const of = (number) => (all.length > 1 ? `${number} of ${all.length} sections` : "the section");
    if (count("fail")) return ["fail", "NOT O.K.", `Checks fail in ${of(count("fail"))}.${waiting ? " Still searching…" : ""}`];
    if (waiting) return ["", "Searching…", `Slip surfaces are still to come for ${of(waiting)}.`];
    if (count("no layers")) return ["", "Not designed.", `There are no layers in ${of(count("no layers"))}.`];
    if (count("pass") < all.length) return ["", "NOT CHECKED.", `No check is made in ${of(count("not checked"))}.`];
    if (examplesIn(this.project.data).length) return ["provisional", "No check fails,", "but some values are still an example's."];
    const advised = all.filter(({ checks }) => checks.some(({ status }) => status === "advisory")).length;
    return ["pass", "O.K.", `No check fails.${advised ? ` Read the advisories of ${of(advised)}.` : ""} This does not cover what is not checked.`];
  }

  #update() {
    this.dispatchEvent(new Event("update"));
  }
}

// The indices of a wall, and of all that it stands on, carries or backs onto.
function linked(walls, at) {
  const links = (wall) => [wall?.stands_on, wall?.back_to_back_with].filter(Boolean).map(tidy);
  const group = new Set([at]);
  for (const one of group) {
    walls.forEach((other, index) => (links(walls[one]).includes(tidy(other?.name)) || links(other).includes(tidy(walls[one]?.name))) && group.add(index));
  }
  return [...group].sort((a, b) => a - b);
}
