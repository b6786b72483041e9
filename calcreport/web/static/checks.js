// One section's verdict, drawing and table of checks.

import { dialog, reporting } from "./dialogs.js";
import { $, button, capital, drawn, paragraph, table, tell } from "./dom.js";
import { ask } from "./server.js";

const HEADS = ["Check, worst first", "Demand", "Capacity", "Factor of safety or CDR (needed)", "Utilisation", "Result"];
const MOST_SOURCES = 60;

export const wordFor = (status) => VERDICTS[status] ?? (!status || status === "working" ? "…" : status);

function covering(name, stretches = []) {
  if (stretches.length > 1) return ` (${stretches.length} stretches)`;
  return stretches.length && !name.startsWith(stretches[0].wall) ? ` (${stretches[0].wall})` : "";
}

export function showVerdict(box, [kind, word, detail]) {
  box.className = kind;
  box.replaceChildren(element("b", "", word), detail);
}

export class Checks {
  #figure = 0;
  #shown;
  #working = {};

  constructor(results) {
    this.results = results;
    // Another project's results are not left on show, even greyed.
    results.project.addEventListener("open", () => this.#draw((this.#shown = { figures: [], checks: [] })));
    results.addEventListener("update", () => this.show());
    $("section").oninput = () => {
      const { form } = results;
      results.choose($("section").value);
      if (![form.families.common, results.family].includes(form.families.of(form.tabs.get(form.tab)))) form.tab = form.tabOf(results.family.lists);
      form.render();
    };
  }

  show() {
    const { results } = this;
    const answer = results.faults.length ? undefined : results.answerOf(results.section);
    showVerdict($("verdict"), results.verdict());
    $("section").hidden = results.sections.length < 2;
    // Between an edit and its survey the other sections are not looked at, which keeps the edit quick.
    if (results.isSurveyed && document.activeElement !== $("section")) {
      const option = ({ name, stretches }) => new Option(`${name}${covering(name, stretches)}: ${wordFor(results.answerOf(name)?.status)}`, name, false, name === results.section);
      $("section").replaceChildren(...results.sections.map(option));
    } else if (!results.isSurveyed) for (const option of $("section").options) option.text = `${option.value}: …`;
    $("outcome").className = answer ? "" : "stale";
    $("outcome").inert = !answer;
    if (answer && answer !== this.#shown) this.#draw((this.#shown = answer));
  }

  #draw({ checks }) {
    const focused = document.activeElement.closest(".check")?.dataset.id;
    this.#drawFigure(this.#figure);
    const caption = "Demand and capacity carry any factors of their load case. Utilisation passes at 1 or less.";
    $("checks").replaceChildren(...(checks.length ? [table(HEADS, checks.map((check) => this.#row(check)), caption)] : []));
    $("checks").classList.toggle("no-safety", !checks.some(({ safety }) => safety));
    if (focused) $("checks").querySelector(`[data-id="${focused}"] button`)?.focus();
  }

  #drawFigure(wanted, mark) {
    const { figures, advice } = this.#shown;
    const at = figures[wanted] ? wanted : 0;
    // The server escapes every text in a drawing.
    $("figure").innerHTML = figures[at]?.svg ?? "";
    if (advice) $("figure").append(paragraph(advice, "quiet"));
    $("figure").hidden = $("figures").hidden = !figures.length && !advice;
    if (mark) $("figure").querySelector("svg").append(drawn("polyline", { class: "mark", points: mark.points.join(" ") }));
    const tabs = figures.map(({ name, caption }, index) => {
      const tab = button(name, () => (this.#drawFigure((this.#figure = index)), $("figures").children[index].focus()));
      return Object.assign(tab, { ariaCurrent: index === at, title: caption });
    });
    $("figures").replaceChildren(...tabs);
  }

  #row(check) {
    const label = button(check.label + (check.failures > 1 ? ` (and ${check.failures - 1} more)` : ""));
    const sides = check.demand ? [check.demand, check.capacity].map((side) => `${side} ${check.unit}`) : ["", ""];
    const figures = [...sides, check.safety ? `${check.safety} (${check.required})` : "", check.printed, VERDICTS[check.status]];
    const row = element("tr", `check ${check.status.replace(" ", "-")}`, element("th", "", label), ...figures.map((text) => element("td", "", text)));
    row.firstChild.scope = "row";
    row.cells[4].style.setProperty("--used", `${100 * Math.min(Math.max(check.utilisation, 0), 1)}%`);
    Object.assign(row, { title: capital(check.reason ?? ""), onclick: reporting(() => this.#explain([check.id])) });
    row.dataset.id = check.id;
    row.onmouseenter = label.onfocus = () => this.#drawFigure(check.mark?.figure ?? this.#figure, check.mark);
    row.onmouseleave = label.onblur = () => this.#drawFigure(this.#figure);
    return row;
  }

  async #explain(trail) {
    const { key, asked } = this.results.partOf(this.results.section);
    if (this.#working.key !== key) {
      tell("Setting out the working…");
      this.#working = { key, ...traceOf(await ask("working", { ...asked, section: this.#shown.name })) };
      tell("");
      if (key !== this.results.partOf(this.results.section).key) return;
    }
    const { entries, readings } = this.#working;
    const entry = entries[trail.at(-1)];
    const sources = entry.inputs.slice(0, MOST_SOURCES).map((id) => {
      const source = element("button", "source", element("span", "", entries[id].label), element("b", "", shown(entries[id])));
      source.dataset.id = id;
      return source;
    });
    const notes = notesOn(entry, readings, `${this.#shown.name}: ${trail.at(-1)}`);
    const body = element("div", "", ...notes, working(entry, entries), ...(sources.length ? [element("h3", "", "Came from")] : []), ...sources);
    body.onclick = ({ target }) => target.closest("[data-id]") && this.#explain([...trail, target.closest("[data-id]").dataset.id]);
    if ((await dialog(entry.label, [body], trail[1] ? ["Back", "Close"] : ["Close"])) === "Back") await this.#explain(trail.slice(0, -1));
  }
}
