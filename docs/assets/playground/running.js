// Run and Stop: the progress of a run, its time limit, and its result.

const STATUSES = {
  proved: "Proved",
  refuted: "Refuted",
  undecided: "Undecided",
  done: "Done",
  error: "Error",
};
const LONGEST_SECONDS = 3600;
const downloads = new Downloads();
const obstacle = !Object.keys(site.runtime).length ? "no-runtime" : location.protocol === "file:" && "no-server";
let current = null; // The run in progress.
let spare = null; // An interpreter that starts while the reader looks at the last result.

function run() {
  if (obstacle) return part(obstacle).scrollIntoView({ block: "center" });
  if (current) return;
  clearResult();
  const request = requestOf(currentState(), site.algorithms);
  const seconds = Number(request.options["time-limit"]);
  if (!(seconds > 0 && seconds <= LONGEST_SECONDS)) {
    return showResult("error", [{ text: `error: give a time limit of up to ${LONGEST_SECONDS} seconds` }]);
  }
  const names = Object.keys(site.runtime).filter((n) => n !== "z3.zip.gz" || request.command !== "allocate");
  const sandbox = sandboxWith(names.map((name) => `runtime/${name}`));
  current = { sandbox, names, seconds, progress: "" };
  current.ticker = setInterval(showProgress, 200);
  sandbox.listener = receive;
  sandbox.run(request);
  part("from-link").hidden = true;
  showRunning("Loading");
  showProgress();
}

/** Each run has an interpreter of its own, so that no run can affect the next one. */
function sandboxWith(paths) {
  const ready = spare;
  spare = null;
  if (ready && !ready.hasFailed && paths.every((path) => ready.paths.includes(path))) return ready;
  ready?.end();
  return new Sandbox(downloads, paths);
}

function receive({ started, progress, printed, result, failure }) {
  if (started && !current.start) {
    current.start = performance.now();
    current.timer = setTimeout(endAtTimeLimit, 1000 * patience(current.seconds));
    showRunning("Running");
  } else if (progress) {
    current.progress = String(progress);
  } else if (printed) {
    part("printed").hidden = false;
    part("printed").lastElementChild.append(String(printed));
  } else if (result) {
    try {
      const { status, blocks } = JSON.parse(result);
      finish(status, blocks);
    } catch {
      finish("error", [{ text: "error: the result cannot be read" }]);
    }
  } else if (failure) {
    const what = current.start ? "Python ended" : "the runtime did not load";
    finish("error", [{ text: `error: ${what}: ${failure}` }]);
  }
}

/** Python keeps the limit itself where it can, and needs a little longer to say what it found.
 * As in the command, an allocation that uses up its time leaves the shares a quarter more. */
function patience(seconds) {
  return 1.25 * seconds + 3;
}

function endAtTimeLimit() {
  const text = `undecided: the time limit of ${current.seconds} s ran out, and the run was ended`;
  finish("undecided", [{ text }]);
}

function finish(status, blocks) {
  showResult(status, blocks);
  const { sandbox, start } = current;
  end();
  if (start) {
    part("work").textContent = `in ${((performance.now() - start) / 1000).toFixed(1)} s`;
    spare = new Sandbox(downloads, sandbox.paths);
  }
  part("result").scrollIntoView({ block: "nearest" });
}

function end() {
  current.sandbox.end();
  clearInterval(current.ticker);
  clearTimeout(current.timer);
  current = null;
  showButtons();
}

function stop() {
  if (!current) return;
  end();
  part("status").textContent = "Stopped. Nothing was decided.";
}

function showButtons() {
  part("run").ariaDisabled = Boolean(current || obstacle);
  part("stop").ariaDisabled = !current;
  part("progress").hidden = !current;
  part("work").textContent = "";
}

function showRunning(status) {
  part("status").textContent = status;
  showButtons();
}

function showProgress() {
  const bar = part("progress");
  if (current.start) {
    const seconds = (performance.now() - current.start) / 1000;
    bar.value = seconds / current.seconds;
    part("work").textContent = [`${Math.floor(seconds)} s`, current.progress].filter(Boolean).join("; ");
    return;
  }
  const megabytes = (bytesOf) => current.names.reduce((sum, name) => sum + bytesOf(name), 0) / 1e6;
  const total = megabytes((name) => site.runtime[name]);
  const done = megabytes((name) => Math.min(downloads.received[`runtime/${name}`] ?? 0, site.runtime[name]));
  if (done < total) bar.value = done / total;
  else bar.removeAttribute("value");
  part("work").textContent = done < total ? `${done.toFixed(1)} of ${total.toFixed(1)} MB` : "starting Python";
}

function showResult(status, blocks) {
  const known = Object.hasOwn(STATUSES, status) ? status : "error";
  part("result").replaceChildren(...blocks.flatMap(elementsOf));
  part("result").hidden = !part("result").hasChildNodes();
  part("status").replaceChildren(element("span", STATUSES[known], `chip ${known}`));
  part("result").className = known;
}

function clearResult() {
  part("result").hidden = part("printed").hidden = true;
  for (const each of [part("result"), part("printed").lastElementChild, part("status"), part("work")]) {
    each.replaceChildren();
  }
  form.classList.remove("edited");
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  run();
});
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});
form.addEventListener("replaced", () => {
  stop();
  clearResult();
});
form.addEventListener("input", ({ target }) => {
  if (target.name && target.name !== "use") form.classList.add("edited");
});
part("stop").addEventListener("click", stop);
if (obstacle) part(obstacle).hidden = false;
showButtons();
