"use strict";
// The drawing and the checks. Every edit starts a new turn, and an answer to an earlier turn is thrown away.

const TYPING_PAUSE = 60;
const SEARCH_PAUSE = 350;
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

class Results {
  turn = 0;
  section = "";
  names = [];
  figure = 0;
  // For the project as it now stands: each section's answer and working, by name.
  answers = new Map();
  workings = new Map();

  constructor(project, form) {
    Object.assign(this, { project, form });
    $("section").oninput = () => {
      const name = $("section").value;
      for (const list of SECTION_LISTS) {
        const at = [project.data[list]].flat().findIndex((row) => row?.name === name);
        if (at >= 0) form.opened.set(list, at);
      }
      form.render();
      this.choose(name);
    };
  }

  choose(name) {
    this.section = String(name ?? "");
    this.follow();
  }

  outdate() {
    this.answers = new Map();
    this.workings = new Map();
    this.follow();
  }

  async follow() {
    const turn = ++this.turn;
    const current = () => turn === this.turn;
    const work = async (section, searches) => {
      const answer = await ask("preview", { name: this.project.name, data: this.project.data, section, searches });
      if (current() && !answer.faults) this.answers.set(answer.name, answer);
      return answer;
    };
    this.show();
    try {
      await pause(TYPING_PAUSE);
      // One quick request at a time, so that fast typing does not queue work on the server.
      await this.quick?.catch(() => {});
      if (!current()) return;
      const first = this.answers.get(this.section) ?? (await (this.quick = work(this.section, false)));
      if (!current()) return;
      this.showFaults(first.faults ?? []);
      showAccount($("schedule-read"), "How the schedule was read", first.schedule ?? []);
      if (first.faults) return;
      [this.section, this.names] = [first.name, first.sections];
      this.show();
      await pause(SEARCH_PAUSE);
      for (const name of [this.section, ...this.names]) {
        if (!current()) return;
        if (this.answers.get(name)?.complete) continue;
        const answer = await work(name, true);
        if (current() && answer.faults) return this.showFaults(answer.faults);
        if (current()) this.show();
      }
    } catch (error) {
      if (current()) this.showFaults([{ path: [], message: error.message }]);
    }
  }

  verdict(kind, word, detail) {
    $("verdict").className = kind;
    $("verdict").replaceChildren(element("b", "", word), detail);
  }

  showFaults(found) {
    // The messages are written for those who edit the file.
    const faults = found.map(({ path, message }) => ({ path, message: message.replace(/Add a line such as \w+ =/, "Give a value such as") }));
    this.form.showFaults(faults);
    const items = faults.map(({ path, message }) => {
      const where = path.map((step) => (typeof step === "number" ? step + 1 : step.replaceAll("_", " "))).join(" › ");
      const remove = button("Remove it", () => this.form.change((data) => setAt(data, path, undefined)));
      const isStray = /^unknown key|wrong form|Remove it\.$/.test(message) && this.form.value(path) !== undefined;
      return element("li", "", ...(where ? [button(where, () => this.form.reveal(path))] : []), `${message} `, ...(isStray ? [remove] : []));
    });
    $("faults").replaceChildren(...items);
    if (faults.length) {
      $("outcome").className = "stale";
      this.verdict("", "Not worked.", `Things to mend: ${faults.length}.`);
    }
  }

  show() {
    const answer = this.answers.get(this.section);
    const all = this.names.map((name) => this.answers.get(name));
    const count = (status) => all.filter((one) => one?.status === status).length;
    const waiting = all.filter((one) => !one?.complete).length;
    const of = (number) => (all.length > 1 ? `${number} of ${all.length} sections` : "the section");
    if (!answer) this.verdict("", "Working…", "");
    else if (count("fail")) this.verdict("fail", "NOT O.K.", `Checks fail in ${of(count("fail"))}.${waiting ? " Still searching…" : ""}`);
    else if (waiting) this.verdict("", "Searching…", `Slip circles are still to come for ${of(waiting)}.`);
    else if (count("no layers")) this.verdict("", "Not designed.", `There are no layers in ${of(count("no layers"))}.`);
    else if (count("pass") < all.length) this.verdict("", "NOT CHECKED.", `No check is made in ${of(count("not checked"))}.`);
    else this.verdict("pass", "O.K.", "No check fails. This does not cover what is not checked.");
    const words = (name) => ({ ...VERDICTS, "no layers": "no layers" })[this.answers.get(name)?.status] ?? "…";
    $("section").replaceChildren(...this.names.map((name) => new Option(`${name}: ${words(name)}`, name, false, name === this.section)));
    $("section").hidden = this.names.length < 2;
    $("outcome").className = answer ? "" : "stale";
    $("outcome").inert = !answer;
    if (answer && answer !== this.shown) this.draw((this.shown = answer));
  }

  draw({ figures, checks, status }) {
    const at = figures[this.figure] ? this.figure : 0;
    // The server escapes every text in a drawing.
    $("figure").innerHTML = figures[at]?.svg ?? "";
    if (status === "no layers") $("figure").append(element("p", "quiet", "Press Design, or type or paste the layers."));
    const tabs = figures.map(({ caption }, index) => {
      const tab = button(caption.match(/circle, \w+/)?.[0].replace("circle", "Slip circle") ?? "Cross-section", () => ((this.figure = index), this.draw(this.shown)));
      return Object.assign(tab, { ariaCurrent: index === at, title: caption });
    });
    $("figures").replaceChildren(...tabs);
    const rank = (check) => (check.status === "fail" ? 0 : check.status === "not checked" ? 3 : check.binding || check.status === "advisory" ? 1 : 2);
    const rows = checks.toSorted((a, b) => rank(a) - rank(b)).map((check) => {
      const fill = element("span");
      fill.style.width = `${100 * Math.min(Math.max(check.utilisation, 0), 1)}%`;
      const label = check.label + (check.failures > 1 ? ` (+${check.failures - 1})` : "");
      const row = button(element("span", "", label), reporting(() => this.explain([check.id])), `check ${check.status.replace(" ", "-")}`);
      row.append(element("span", check.printed && "bar", fill), element("span", "", check.printed), element("span", "", VERDICTS[check.status]));
      row.dataset.id = check.id;
      return row;
    });
    $("checks").replaceChildren(...rows);
  }

  async explain(trail) {
    const { workings, section, turn } = this;
    if (!workings.has(section)) {
      tell("Setting out the working…");
      workings.set(section, traceOf(await ask("working", { name: this.project.name, data: this.project.data, section })));
      tell("");
      if (turn !== this.turn) return;
    }
    const { entries, readings } = workings.get(section);
    const entry = entries[trail.at(-1)];
    const sources = entry.inputs.slice(0, 60).map((id) => {
      const source = element("button", "source", element("span", "", entries[id].label), element("b", "", shown(entries[id])));
      source.dataset.id = id;
      return source;
    });
    const notes = notesOn(entry, readings, `${section}: ${trail.at(-1)}`);
    const body = element("div", "", ...notes, working(entry, entries), ...(sources.length ? [element("h3", "", "Came from")] : []), ...sources);
    body.onclick = ({ target }) => target.closest("[data-id]") && this.explain([...trail, target.closest("[data-id]").dataset.id]);
    if ((await dialog(entry.label, [body], trail[1] ? ["Back", "Close"] : ["Close"])) === "Back") await this.explain(trail.slice(0, -1));
  }
}
