// Designing, and taking new levels for walls that have been designed.

import { showChanges, stretchesOf } from "./changes.js";
import { dialog } from "./dialogs.js";
import { paragraph, showView, tell } from "./dom.js";
import { sectionOf } from "./ramp.js";
import { longWork } from "./server.js";
import { rowsOf, tidy } from "./values.js";

const [KEEP, AFRESH] = ["Keep the layouts that pass", "Design everything afresh"];
const DESIGN_THE_REST = "Design what is missing or fails";

export class Designer {
  // The project as it was before its levels were replaced, with the verdict of each wall.
  #earlier = null;

  constructor(project, results) {
    Object.assign(this, { project, results });
    project.addEventListener("open", () => (this.#earlier = null));
  }

  async one() {
    const [list, at] = this.results.rowOf(this.results.section) ?? [];
    const rows = rowsOf(this.project.data[list]);
    const own = rows.filter((row, index) => index === at || (sectionOf(row) && sectionOf(row) === sectionOf(rows[at])));
    await this.#design({ only: this.results.section, redesign: own.map((row) => tidy(row.name)) });
  }

  async all() {
    const walls = rowsOf(this.project.data.walls);
    const mayKeep = walls.some((wall) => wall?.layers && (sectionOf(wall) || this.#earlier));
    const about = paragraph("Some walls have layers already. You can keep each layout that still passes, and design only the stretches that have no layers or that fail.");
    const answer = mayKeep ? await dialog("Design all", [about], [KEEP, AFRESH, "Cancel"]) : AFRESH;
    if (answer === KEEP || answer === AFRESH) await this.#designAll(answer === KEEP);
  }

  async #designAll(keep) {
    const { data } = this.project;
    const slopes = rowsOf(data.slopes).filter((slope) => !keep || this.results.answerOf(tidy(slope?.name))?.status === "fail");
    const done = await this.#design({ redesign: [...rowsOf(data.walls), ...slopes].map((row) => tidy(row?.name)), keep, earlier: this.#earlier?.project.data });
    if (done?.changes) await showChanges(this.results, this.#earlier, done.changes, []);
  }

  async #design(order) {
    const done = await longWork("Designing", "design", { ...this.project.toJSON(), ...order });
    if (!done) return null;
    this.#take(done.document, order.only && !done.names.includes(order.only) && done.names[0]);
    tell(`Sections designed: ${done.designed}.${done.kept.length ? ` Sections that keep their layouts: ${done.kept.length}.` : ""} Undo brings back what was there.`);
    if (done.notes.length) await dialog("Notes on the design", done.notes.map((note) => paragraph(note)));
    return done;
  }

  // `read` is a schedule's walls, and the account of its reading.
  async revise({ walls, account, widths }, fileName) {
    const earlier = { project: structuredClone(this.project.toJSON()), stretches: stretchesOf(this.results) };
    const done = await longWork("Replacing the levels", "levels", { ...earlier.project, walls, account, widths });
    if (!done) return;
    this.#earlier = earlier;
    this.#take(done.document);
    showView("whole");
    tell(`Took the levels of ${fileName}, and kept the layers. Undo brings back the earlier levels.`);
    if ((await showChanges(this.results, earlier, done.changes, done.notes, DESIGN_THE_REST)) === DESIGN_THE_REST) await this.#designAll(true);
  }

  // The walls may have been cut into other stretches, so the row that is open is chosen again.
  #take({ data, base }, section) {
    const { project, results } = this;
    const shown = section || results.section;
    project.edit(() => Object.assign(project, { data, base }));
    results.choose(results.rowOf(shown) ? shown : results.section);
    results.form.render();
  }
}
