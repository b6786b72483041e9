// The buttons and the view that only walls and slopes have.

import { compareBases } from "./bases.js";
import { dialog, reporting } from "./dialogs.js";
import { $, button, made, paragraph, showAccount, tell } from "./dom.js";
import { openLibrary } from "./products.js";
import { longWork } from "./server.js";
import { isTable, rowsOf, tidy } from "./values.js";
import { Whole } from "./whole.js";

export function addTools(family, { project, form, results }) {
  const namesOf = (rows) => rows.map((row) => tidy(row?.name));
  const shownRows = () => [results.rowOf(results.section)].filter(Boolean).map(([list, at]) => project.data[list][at]);
  const tool = (id, words, action, kind) => Object.assign(button(words, reporting(action), kind), { id, hidden: true });
  const library = tool("library", "Library", () => openLibrary(project));
  const designOne = tool("design-one", "Design this section", () => design(project, namesOf(shownRows())));
  const designAll = tool("design-all", "Design all", () => design(project, namesOf([...rowsOf(project.data.walls), ...rowsOf(project.data.slopes)])), "main");
  const bases = Object.assign(tool("bases", "Compare bases", () => compareBases(project, results.section)), { title: "This wall under every design basis that its inputs allow" });
  const whole = tool("whole-tab", "Whole wall", () => {});
  whole.dataset.view = "whole";

  $("download").before(library, designOne, designAll);
  $("section").after(bases);
  $("views").lastElementChild.before(whole);
  $("pasted").before(made("details", { id: "schedule-read", className: "account", hidden: true }));
  $("check").before(made("div", { id: "whole", className: "page", hidden: true }, made("output", { id: "whole-verdict" }), made("div", { id: "elevations" }), made("div", { id: "sections" })));
  document.body.append(made("datalist", { id: "products" }));
  new Whole(results);

  results.addEventListener("survey", ({ detail }) => showAccount($("schedule-read"), "How the schedule was read", detail.schedule ?? []));
  results.addEventListener("update", () => {
    library.hidden = designAll.hidden = whole.hidden = !form.present.includes(family);
    bases.hidden = results.family !== family;
    [designOne.hidden, designOne.disabled] = [designAll.hidden, bases.hidden];
  });
  form.addEventListener("rendered", () => {
    const products = form.value(["reinforcement", "products"]);
    $("products").replaceChildren(...Object.keys(isTable(products) ? products : {}).map((name) => new Option(name)));
  });
}

async function design(project, names) {
  const done = await longWork("Designing", "design", { ...project.toJSON(), redesign: names });
  if (!done) return;
  project.edit(() => Object.assign(project, { data: done.document.data, base: done.document.base }));
  tell(`Sections designed: ${done.designed}. Undo brings back what was there.`);
  if (done.notes.length) await dialog("Notes on the design", done.notes.map((note) => paragraph(note)));
}
