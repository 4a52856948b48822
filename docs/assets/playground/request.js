// From the fields of the form to a request. The same request is run, and shown as a command.

const DEFAULT_SECONDS = "30";

/** The names that the code binds at its top level. */
function namesIn(code) {
  const defined = code.matchAll(/^(?:def|class) +(\w+)|^(\w+) *=/gm);
  const imported = [...code.matchAll(/^from \S+ import (.*)/gm)];
  return [
    ...[...defined].map((found) => found[1] ?? found[2]),
    ...imported.flatMap((found) => found[1].match(/\w+/g) ?? []),
  ];
}

/** `state` has the fields that are filled in. A ticked box has the value `true`. */
function requestOf(state, algorithms) {
  const { command, code = "", table = "", function: name = "", ...options } = state;
  options["time-limit"] ??= DEFAULT_SECONDS;
  if (command === "allocate") {
    return { command, file: "values.txt", content: table, target: "values.txt", options };
  }
  const file = "mine.py";
  const own = namesIn(code);
  if (options.claim) {
    const claims = options.claim.split("+").map((claim) => claim.trim());
    options.claim = claims.map((each) => (own.includes(each) ? `${file}:${each}` : each)).join("+");
  }
  for (const predicate of ["assume", "feasible"]) {
    if (options[predicate]) options[predicate] = `${file}:${options[predicate]}`;
  }
  const isBuiltIn = algorithms.includes(name) && !own.includes(name);
  const algorithm = isBuiltIn ? name : `${file}:${name}`;
  const target = command === "prove" || command === "script" ? file : algorithm;
  return { command, file, content: code, target, options };
}

function commandLineOf({ command, target, options }) {
  if (command === "script") return `python ${target}`;
  const quoted = (word) => (/^[\w.,:/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  const flags = Object.entries(options).map(([name, value]) =>
    value === true ? `--${name}` : `--${name} ${quoted(value)}`,
  );
  return ["fairmms", command, quoted(target), ...flags].join(" ");
}
