// Shows a result. The user's code can forge every part of one, so all of it becomes text.

const TONES = ["own", "short", "outlined", "envied", "calm"];

function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: String(text), className });
}

/** The elements for a block of `browser/blocks.py`. */
function elementsOf(block) {
  if (!block.rows) return block.text ? [element("samp", block.text)] : [];
  const table = element("table", "", "result");
  const alignment = (column) => (block.numeric.includes(column) ? "numeric" : "");
  const headings = block.headings.map((heading, at) => element("th", heading, alignment(at)));
  table.createTHead().insertRow().append(...headings);
  const body = table.createTBody();
  for (const row of block.rows) {
    body.insertRow().append(...row.map((cell, at) => cellOf(cell, at, alignment(at))));
  }
  const scroller = element("div", "", "scroller");
  Object.assign(scroller, { tabIndex: 0, role: "group", ariaLabel: String(block.caption) });
  scroller.append(table);
  const notes = block.notes.map((note) => element("p", note, "hint"));
  return [element("p", block.caption, "caption"), scroller, ...notes];
}

function cellOf({ text, tone, depth, meaning }, column, alignment) {
  const cell = element(column ? "td" : "th", text, alignment);
  if (!column) cell.scope = "row";
  if (TONES.includes(tone)) cell.classList.add(tone);
  if (depth) cell.style.setProperty("--depth", Number(depth));
  if (meaning) cell.append(element("span", ` (${meaning})`, "spoken"));
  return cell;
}
