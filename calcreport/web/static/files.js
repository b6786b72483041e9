// Starting, opening and saving a project.

import { closeDialog, dialog, onEnter } from "./dialogs.js";
import { button, capital, made, paragraph, tell } from "./dom.js";
import { ask } from "./server.js";
import { askForStructure } from "./starting.js";

export class Files {
  constructor(project, families, start) {
    Object.assign(this, { project, families, start });
  }

  async replaceWith(opened) {
    const warning = [paragraph(`${this.project.name} has changes that are not saved.`)];
    if (!this.project.isUnsaved || (await dialog("Discard your changes?", warning, ["Keep editing", "Discard them"])) === "Discard them") this.project.open(opened);
  }

  startNew() {
    const title = onEnter(made("input", { id: "new-title", maxLength: 200 }), "Create");
    const create = async (wanted) => this.replaceWith(await ask("new", { ...wanted, title: title.value }));
    return askForStructure("New project", "Create", this.families.all, this.start.kind_faults, create, title);
  }

  async choose() {
    const { projects, samples } = await ask("start");
    const choices = (names, route, words) => element("div", "choices", ...names.map((name) => button(words(name), () => closeDialog([route, name]))));
    const own = projects.length ? choices(projects, "open", String) : paragraph("There are none yet.", "quiet");
    const spoken = (name) => capital(name.replaceAll("_", " ").replace("a5", "A5"));
    const picked = await dialog("Open", [element("h3", "", `Projects in ${this.start.folder}`), own, element("h3", "", "Samples"), choices(samples, "sample", spoken)]);
    if (Array.isArray(picked)) await this.replaceWith(await ask(picked[0], { name: picked[1] }));
  }

  save() {
    return this.project.stamp ? this.#write(this.project.name, this.project.stamp) : this.saveAs();
  }

  async saveAs() {
    const input = onEnter(made("input", { value: this.project.name, id: "new-name", ariaLabel: "File name" }), "Save");
    if ((await dialog("Save as", [paragraph(`In ${this.start.folder}`), input], ["Save", "Cancel"])) !== "Save") return;
    const name = input.value.trim().replace(/(\.toml)?$/i, (ending) => ending || ".toml");
    await this.#write(name, name === this.project.name ? this.project.stamp : null);
  }

  async #write(name, stamp) {
    const { project } = this;
    const saved = JSON.stringify(project.data);
    try {
      Object.assign(project, await ask("save", { ...project.toJSON(), name, stamp }), { name, saved });
    } catch (error) {
      if (!error.stamp) throw error;
      const answer = await dialog("Not saved", [paragraph(error.message)], ["Save under another name", "Overwrite it", "Cancel"]);
      return answer === "Overwrite it" ? this.#write(name, error.stamp) : answer?.startsWith("Save") && this.saveAs();
    }
    project.remember();
    tell(`Saved ${name}.`);
  }

  async restore() {
    const { kept, isOwn } = this.project.kept();
    if (kept?.name && (!kept.stamp || JSON.stringify(kept.data) !== kept.saved)) {
      this.project.open(kept);
      return tell("Your unsaved work was restored.");
    }
    const name = isOwn ? kept.name : this.start.opened;
    if (name) this.project.open(await ask("open", { name }));
  }
}
