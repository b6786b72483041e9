// Checking a report: verifying it, tracing it, and holding it against another revision or someone's figures.

import { dialog, reporting } from "./dialogs.js";
import { $, choice, labelled, paragraph, showView, table } from "./dom.js";
import { allChanges } from "./revisions.js";
import { ask, longWork, pick, upload } from "./server.js";

const FINDINGS = { agrees: "Agrees", slip: "FIRST SLIP", follows: "Follows from", "other input": "Another input", "cannot be redone": "From a search; cannot be redone" };

export class Checker {
  // The report's upload, or the project itself.
  #report = null;

  constructor(project) {
    this.project = project;
    $("verify").onclick = () => $("pdf").click();
    $("pdf").onchange = ({ target }) => (target.files[0] && reporting((file) => this.take(file))(target.files[0]), (target.value = ""));
    $("check-project").onclick = () => this.#hold(project, `${project.name}, as it stands`);
    $("trace").onclick = reporting(() => this.#trace());
    $("revisions").onclick = reporting(async () => this.#compareRevisions(await pick(".pdf,.json,.toml")));
    $("their-figures").onclick = reporting(async () => this.compareFigures(await pick(".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods")));
    project.addEventListener("change", () => this.#report === project && this.#hold(project, `${project.name}, as it stands`));
  }

  get hasReport() {
    return !!this.#report;
  }

  #hold(report, name) {
    this.#report = report;
    $("checked").textContent = name;
    $("check-tools").hidden = $("trace").hidden = false;
    $("traceable").hidden = $("verification").hidden = $("comparison").hidden = true;
  }

  #fill(id, className, ...content) {
    Object.assign($(id), { hidden: false, className }).replaceChildren(...content);
  }

  async take(file) {
    showView("check");
    const [id, start] = [await upload(file), await file.slice(0, 1024).text()];
    this.#hold(id, file.name);
    if (!start.includes("%PDF") && !/\.pdf$/i.test(file.name)) return;
    const done = await longWork(`Verifying ${file.name}`, "check/verify", { report: id });
    if (!done) return;
    const [headline, ...rest] = done.words.split("\n");
    this.#fill("verification", done.state, element("h3", "", headline), paragraph(rest.join("\n")));
    $("trace").focus();
  }

  async #trace() {
    const done = await longWork("Making the traceable report", "check/page", { report: this.#report });
    if (!done) return;
    $("trace").hidden = true;
    Object.assign($("traceable"), { href: `/api/work/${done.id}/result`, hidden: false }).focus();
  }

  async #compareRevisions(file) {
    const changes = file && (await longWork("Comparing", "check/revisions", { report: this.#report, other: await upload(file) }));
    if (!changes) return;
    this.#fill("comparison", "", element("h3", "", `Changes since ${file.name}`), ...allChanges(changes));
  }

  async compareFigures(file) {
    if (!file) return;
    const other = await upload(file);
    const names = (await ask("sheets", { upload: other })).sheets.map(({ name }) => name);
    const sheet = choice(names.map((name) => [name, name]), names[0]);
    if (names.length > 1 && (await dialog(file.name, [labelled("The figures are on the sheet", sheet)], ["Compare", "Cancel"])) !== "Compare") return;
    const done = await longWork("Comparing", "check/figures", { report: this.#report, other, sheet: names.length > 1 ? sheet.value : "" });
    if (!done) return;
    const rows = done.rows.map((one) => {
      const finding = FINDINGS[one.finding] + (one.finding === "follows" ? ` ${one.causes.join(", ") || "rounding"}` : "");
      return element("tr", one.finding === "slip" ? "fail" : "", ...[one.section, one.id, one.unit, one.theirs, one.ours, one.redone, finding].map((text) => element("td", "", text)));
    });
    const count = `${done.rows.filter(({ finding }) => finding === "agrees").length} of ${rows.length} figures agree.`;
    const list = table(["Section", "Id", "Unit", "Theirs", "Ours", "Redone from theirs", "Finding"], rows);
    this.#fill("comparison", "", element("h3", "", `The figures of ${file.name}`), paragraph(count), ...done.notes.map((note) => paragraph(note, "quiet")), list);
  }
}
