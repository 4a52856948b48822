// The state of the form: which fields show, the examples, and links. Nothing here runs any code.

const form = document.getElementById("play");
const site = JSON.parse(form.dataset.playground);
const part = (id) => document.getElementById(id);
const field = (name) => form.elements.namedItem(name);
const FIELDS = [...new Set(Object.values(site.fields).flat())];
const editors = [
  makeEditor(part("code"), { indents: true }),
  makeEditor(part("table"), { indents: false }),
];
const useOf = (command) => (command === "allocate" ? "divide" : "check");
const stateOfUse = {}; // Each use keeps its fields while the other shows.
const ownStateOfUse = {}; // What the reader wrote is kept while an example shows.
let use = "check";

/** The command, and those of its fields that are filled in. */
function currentState() {
  const command = use === "divide" ? "allocate" : field("command").value;
  const state = { command };
  for (const name of site.fields[command]) {
    const { type, checked, value } = field(name);
    const given = type === "checkbox" ? checked : type === "textarea" ? value : value.trim();
    if (given) state[name] = given;
  }
  return state;
}

function setState(state) {
  stateOfUse[use] = currentState();
  const isOwn = !form.hidden && !titleOf(stateOfUse[use]);
  if (isOwn) ownStateOfUse[use] = stateOfUse[use];
  use = field("use").value = useOf(state.command);
  if (use === "check") field("command").value = state.command;
  for (const name of FIELDS) {
    if (field(name).type === "checkbox") field(name).checked = Boolean(state[name]);
    else field(name).value = state[name] ?? "";
  }
  const titles = Object.keys(site.examples).filter((t) => useOf(site.examples[t].command) === use);
  part("example").replaceChildren(new Option("your own", ""), ...titles.map((t) => new Option(t)));
  part("from-link").hidden = true;
  editors.forEach((fit) => fit());
  refresh();
  form.dispatchEvent(new Event("replaced"));
}

/** Brings all that follows from the fields up to date. */
function refresh() {
  const state = currentState();
  const shown = site.fields[state.command];
  for (const name of FIELDS) {
    field(name).closest("label")?.toggleAttribute("hidden", !shown.includes(name));
  }
  for (const box of form.querySelectorAll("[data-field]")) box.hidden = !shown.includes(box.dataset.field);
  part("question").hidden = use === "divide";
  const functions = [...namesIn(state.code ?? ""), ...site.algorithms];
  part("functions").replaceChildren(...functions.map((name) => new Option(name)));
  const pieces = commandLineOf(requestOf(state, site.algorithms)).split(/(--[\w-]+)/);
  const unbroken = (piece, at) => (at % 2 ? element("span", piece, "flag") : piece);
  part("command").replaceChildren(...pieces.map(unbroken));
  part("example").value = titleOf(state) ?? "";
}

/** The title of the example that has these fields, if there is one. */
function titleOf(state) {
  const read = (value) => (value === true ? "on" : (value ?? ""));
  const matches = (example) => ["command", ...FIELDS].every((n) => read(example[n]) === read(state[n]));
  return Object.keys(site.examples).find((title) => matches(site.examples[title]));
}

function openUse(wanted) {
  const first = Object.values(site.examples).find((state) => useOf(state.command) === wanted);
  setState(stateOfUse[wanted] ?? first);
}

function openExample(title) {
  setState(site.examples[title] ?? ownStateOfUse[use] ?? currentState());
}

/** Fills the form from the part of the address after `#`, which a browser sends to no server. */
function openLink() {
  const state = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  if (!Object.hasOwn(site.fields, state.command)) return;
  setState(state);
  part("from-link").hidden = !state.code;
}

async function share() {
  const entries = Object.entries(currentState()).map(([name, v]) => [name, v === true ? "on" : v]);
  history.replaceState(null, "", `#${new URLSearchParams(entries)}`);
  try {
    await navigator.clipboard.writeText(location.href);
    part("status").textContent = "The link is copied.";
  } catch {
    part("status").textContent = "The link is in the address bar.";
  }
}

form.addEventListener("input", ({ target }) => {
  if (target.name === "use") openUse(target.value);
  else if (target.id === "example") openExample(target.value);
  else refresh();
});
part("share").addEventListener("click", share);
addEventListener("hashchange", openLink);
openUse("check");
openLink();
form.hidden = false;
