// Puts the parts together, and gives the buttons and the keys their work.

import { Checker } from "./checker.js";
import { Checks } from "./checks.js";
import { reporting } from "./dialogs.js";
import { $, showView } from "./dom.js";
import { Families } from "./families.js";
import { Files } from "./files.js";
import { Form } from "./form.js";
import { bringIn, IMPORTED } from "./importing.js";
import { download } from "./outputs.js";
import { Project } from "./project.js";
import { Results } from "./results.js";
import { ask, pick } from "./server.js";
import { addStructure, askForStructure, canBeAdded } from "./starting.js";

const start = await ask("start");
const project = new Project(`calcreport ${start.folder} ${start.opened ?? ""}`);
const families = await Families.load(start.form);
const form = new Form(start.form, families, project);
const results = new Results(project, form, start.searchers);
const parts = { project, form, results, files: new Files(project, families, start), checker: new Checker(project), checks: new Checks(results) };
const { files } = parts;
for (const family of families.all) family.attach(parts);

const actions = {
  new: () => files.startNew(),
  open: () => files.choose(),
  save: () => files.save(),
  "save-as": () => files.saveAs(),
  undo: () => project.undo(),
  redo: () => project.redo(),
  bring: () => pick(IMPORTED).then((file) => file && bringIn(file, parts)),
  add: () => askForStructure("Add a structure", "Add", canBeAdded(form), start.kind_faults, (wanted) => addStructure(form, wanted)),
  download: () => download(project),
  "welcome-new": () => files.startNew(),
  "welcome-open": () => files.choose(),
  "welcome-check": () => showView("check"),
};
for (const [id, action] of Object.entries(actions)) $(id).onclick = reporting(action);
for (const tab of $("views").children) tab.onclick = () => showView(tab.dataset.view);

project.addEventListener("open", () => {
  for (const tools of document.querySelectorAll(".tools")) tools.hidden = false;
  showView("edit");
});
form.addEventListener("rendered", () => ($("add").hidden = !canBeAdded(form).length && !start.kind_faults.length));
document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  if (!$("dialog").open) reporting(bringIn)(event.dataTransfer.files[0], parts);
});
document.addEventListener("keydown", (event) => {
  const name = { s: "save", z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key?.toLowerCase()];
  if (!name || !(event.ctrlKey || event.metaKey) || !project.name || $("dialog").open) return;
  event.preventDefault();
  reporting(actions[name])();
});

showView("welcome");
await reporting(() => files.restore())();
