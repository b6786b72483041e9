"use strict";
// The project being edited, and the buttons.

const MOST_UNDONE = 100;
const LARGEST_UPLOAD = 50e6;
const PROGRESS_PAUSE = 250;

(async () => {
  const start = await ask("start");
  const storageKey = `calcreport ${start.folder} ${start.opened ?? ""}`;
  const history = [];
  let lastEdited = null;
  // `base` is the file's text, `saved` its data, and `stamp` its hash on disk: null until it is first saved.
  const project = { name: "", base: "", data: {}, saved: "", stamp: null, edit };
  const form = new Form(start.form, project, (name) => results.choose(name));
  const results = new Results(project, form);
  const isUnsaved = () => !!project.name && JSON.stringify(project.data) !== project.saved;

  function remember() {
    $("file").textContent = project.name + (isUnsaved() ? " (unsaved changes)" : project.stamp ? "" : " (sample)");
    $("undo").disabled = !history.length;
    document.title = `${project.name}: calcreport`;
    try {
      // The tab's own copy comes first on a reload, so that two tabs cannot take each other's work.
      for (const storage of [sessionStorage, localStorage]) storage.setItem(storageKey, JSON.stringify(project));
    } catch {
      tell("This browser keeps nothing: save before you reload or close the page.");
    }
  }

  // Typing on in one field is one step to undo.
  function edit(change, field = null) {
    if (!field || field !== lastEdited) history.push(structuredClone({ data: project.data, base: project.base }));
    history.splice(0, history.length - MOST_UNDONE);
    lastEdited = field;
    change(project.data);
    remember();
    results.outdate();
  }

  function adopt(opened) {
    Object.assign(project, { saved: JSON.stringify(opened.data) }, opened);
    history.length = 0;
    lastEdited = null;
    Object.assign(form, { opened: new Map(), unfolded: new Map(), faults: [] });
    showAccount($("pasted"), "", []);
    Object.assign(results, { section: "", names: [] });
    document.querySelector("main").hidden = document.querySelector(".tools").hidden = false;
    remember();
    form.render();
    results.outdate();
  }

  async function choose() {
    const { projects, samples } = await ask("start");
    const choices = (names, route, words) => element("div", "choices", ...names.map((name) => button(words(name), () => closeDialog([route, name]))));
    const own = projects.length ? choices(projects, "open", String) : element("p", "quiet", "There are none yet.");
    const spoken = (name) => name.replaceAll("_", " ").replace("a5", "A5").replace(/^./, (letter) => letter.toUpperCase());
    const picked = await dialog("Open", [element("h3", "", `Projects in ${start.folder}`), own, element("h3", "", "Start from a sample"), choices(samples, "sample", spoken)]);
    if (!Array.isArray(picked)) return;
    const opened = await ask(picked[0], { name: picked[1] });
    const warning = [paragraph(`${project.name} has changes that are not saved.`)];
    if (!isUnsaved() || (await dialog("Discard your changes?", warning, ["Keep editing", "Discard them"])) === "Discard them") adopt(opened);
  }

  async function saveAs() {
    const input = made("input", { value: project.name, id: "new-name", ariaLabel: "File name" });
    input.onkeydown = (event) => event.key === "Enter" && (event.preventDefault(), closeDialog("Save"));
    if ((await dialog("Save as", [paragraph(`In ${start.folder}`), input], ["Save", "Cancel"])) !== "Save") return;
    const name = input.value.trim().replace(/(\.toml)?$/i, (ending) => ending || ".toml");
    await save(name, name === project.name ? project.stamp : null);
  }

  async function save(name, stamp) {
    const saved = JSON.stringify(project.data);
    try {
      Object.assign(project, await ask("save", { ...project, name, stamp }), { name, saved });
    } catch (error) {
      if (!error.stamp) throw error;
      const answer = await dialog("Not saved", [paragraph(error.message)], ["Save under another name", "Overwrite it", "Cancel"]);
      return answer === "Overwrite it" ? save(name, error.stamp) : answer?.startsWith("Save") && saveAs();
    }
    remember();
    tell(`Saved ${name}.`);
  }

  async function design(names) {
    const { id } = await ask("design", { ...project, redesign: names });
    const news = paragraph("Starting");
    let cancelled = false;
    dialog("Designing", [news, element("progress")], ["Cancel"]).then(() => (cancelled = true));
    let state = { running: true };
    while (state.running && !cancelled) {
      await pause(PROGRESS_PAUSE);
      news.textContent = (state = await ask(`design/${id}`)).news ?? "";
    }
    if (cancelled) return send(`design/${id}`, { method: "DELETE" }).then(() => tell("Cancelled. Nothing was changed."));
    closeDialog();
    if (state.error) throw new Error(state.error);
    edit(() => Object.assign(project, { data: state.document.data, base: state.document.base }));
    form.render();
    tell(`Sections designed: ${state.designed}. Undo brings back what was there.`);
    if (state.notes.length) dialog("Notes on the design", state.notes.map(paragraph));
  }

  async function download({ currentTarget: pressed }) {
    const { format } = pressed.dataset;
    const [name, turn] = [project.name.replace(/toml$/i, format === "drawings" ? "drawings.pdf" : format), JSON.stringify(project.data)];
    pressed.disabled = true;
    tell(`Making ${name}…`);
    try {
      const file = await (await send(`download/${format}`, posting(project))).blob();
      made("a", { href: URL.createObjectURL(file), download: name }).click();
      tell(`Made ${name}${turn === JSON.stringify(project.data) ? "" : ", as the project stood before your latest edits"}.`);
    } finally {
      pressed.disabled = false;
    }
  }

  async function verify(file) {
    if (file.size > LARGEST_UPLOAD) throw new Error(`${file.name} is larger than the limit of 50 MB here. Use calcreport verify.`);
    dialog(`Verifying ${file.name}`, [element("progress")]);
    const { words } = await (await send(`verify?name=${encodeURIComponent(file.name)}`, { method: "POST", body: file })).json();
    const [headline, ...rest] = words.split("\n");
    dialog(file.name, [element("p", "", element("b", "", headline)), paragraph(rest.join("\n"))]);
  }

  $("open").onclick = reporting(choose);
  $("save").onclick = reporting(() => (project.stamp ? save(project.name, project.stamp) : saveAs()));
  $("save-as").onclick = reporting(saveAs);
  $("undo").onclick = () => {
    Object.assign(project, history.pop());
    lastEdited = null;
    remember();
    form.render();
    results.outdate();
  };
  const typedNames = () => [project.data.walls, project.data.slopes].flat().map((row) => String(row?.name).trim().replace(/\s+/g, " "));
  // A flooded wall's second section has its name with words in brackets, but so may another wall.
  const shownName = () => (typedNames().includes(results.section) ? results.section : results.section.replace(/ \([^(]*$/, ""));
  $("design-one").onclick = reporting(() => design([shownName()]));
  $("design-all").onclick = reporting(() => design(typedNames()));
  document.querySelectorAll("[data-format]").forEach((one) => (one.onclick = reporting(download)));
  $("verify").onclick = () => $("pdf").click();
  $("pdf").onchange = ({ target }) => (reporting(verify)(target.files[0]), (target.value = ""));
  document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    reporting(verify)(event.dataTransfer.files[0]);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey) || !project.name) return;
    event.preventDefault();
    $("save").click();
  });

  let kept = null;
  try {
    kept = JSON.parse(sessionStorage.getItem(storageKey) ?? localStorage.getItem(storageKey));
  } catch {
    // remember() says so when it matters.
  }
  if (kept && (!kept.stamp || JSON.stringify(kept.data) !== kept.saved)) {
    adopt(kept);
    if (isUnsaved()) tell("Your unsaved changes were restored.");
  } else {
    const name = sessionStorage.getItem(storageKey) ? kept.name : start.opened;
    await reporting(async () => (name ? adopt(await ask("open", { name })) : choose()))();
  }
})();
