// The buttons and the view that only walls and slopes have.

import { compareBases } from "./bases.js";
import { reporting } from "./dialogs.js";
import { $, button, made, showAccount } from "./dom.js";
import { openLibrary } from "./products.js";
import { isTable } from "./values.js";
import { Whole } from "./whole.js";

export function addTools(family, { project, form, results }) {
  const tool = (id, words, action, kind) => Object.assign(button(words, reporting(action), kind), { id, hidden: true });
  const library = tool("library", "Library", () => openLibrary(project));
  const designOne = tool("design-one", "Design this section", () => family.designer.one());
  const designAll = tool("design-all", "Design all", () => family.designer.all(), "main");
  const bases = Object.assign(tool("bases", "Compare bases", () => compareBases(project, results.sections.find(({ name }) => name === results.section)?.wall ?? results.section)), { title: "This wall under every design basis that its inputs allow" });
  const whole = tool("whole-tab", "Whole wall", () => {});
  whole.dataset.view = "whole";

  $("download").before(library, designOne, designAll);
  $("section").after(bases);
  $("views").lastElementChild.before(whole);
  $("pasted").before(made("details", { id: "schedule-read", className: "account", hidden: true }));
  $("check").before(made("div", { id: "whole", className: "page", hidden: true }, made("output", { id: "whole-verdict" }), made("div", { id: "elevations" }), made("div", { id: "sections" })));
  document.body.append(made("datalist", { id: "products" }));
  new Whole(results);

  results.addEventListener("survey", ({ detail }) => showAccount($("schedule-read"), "How the schedule was read", detail.schedule ?? [], !project.data.schedule));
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
