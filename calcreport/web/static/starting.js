// Choosing a kind of structure, for a new project or to add to this one.

import { dialog } from "./dialogs.js";
import { choice, labelled, paragraph, tell } from "./dom.js";
import { ask } from "./server.js";

// `act` is given the kind and the answers to its questions. `faults` say why other kinds cannot be offered.
export async function askForStructure(heading, verb, families, faults, act, title) {
  const [questions, fault] = [element("div"), Object.assign(paragraph("", "fault"), { role: "alert" })];
  let answers = [];
  const pose = (key) => {
    const family = families.find((one) => one.key === key);
    answers = Object.entries(family?.questions ?? {}).map(([question, names]) => {
      const [label, options, first] = family.question(question, names);
      return [question, label, Object.assign(choice([...(first ? [] : [["", ""]]), ...options], first), { id: `new-${question}` })];
    });
    questions.replaceChildren(...answers.map(([, label, select]) => labelled(label, select)));
    if (title) title.placeholder = family.title;
    fault.textContent = "";
  };
  const kind = Object.assign(choice(families.map(({ title, key }) => [title, key]), families[0]?.key, pose), { id: "new-kind" });
  pose(kind.value);
  const about = paragraph("It starts with example values. Each stays marked until you change or confirm it.", "quiet");
  const chosen = families.length ? [Object.assign(labelled("Kind of structure", kind), { hidden: !!title && families.length < 2 })] : [];
  const content = [...(title ? [labelled("Title", title)] : []), ...chosen, questions, ...(families.length ? [about] : []), ...faults.map((text) => paragraph(text, "warning")), fault];
  while ((await dialog(heading, content, families.length ? [verb, "Cancel"] : ["Close"])) === verb) {
    try {
      return await act({ kind: kind.value, ...Object.fromEntries(answers.map(([question, , select]) => [question, select.value])) });
    } catch (error) {
      fault.textContent = error.message;
    }
  }
}

// A family that has questions is added once, and its further sections are typed in its own tables.
export const canBeAdded = ({ families, project }) => families.all.filter((one) => !Object.keys(one.questions).length || !families.in(project.data).includes(one));

export async function addStructure(form, wanted) {
  const { project } = form;
  const { data } = await ask("add", { ...wanted, data: project.data });
  project.edit(() => (project.data = data));
  const at = data[wanted.kind].length - 1;
  form.dispatchEvent(new CustomEvent("chosen", { detail: data[wanted.kind][at].name }));
  form.reveal([wanted.kind, at, "name"]);
  tell(`Added "${data[wanted.kind][at].name}", with example values.`);
}
