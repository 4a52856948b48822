// Makes an editor of a text area: it numbers the lines, grows with them, and can indent.

const INDENT = "    ";

/** Returns a function to call after the text was set by a script. */
function makeEditor(area, { indents }) {
  const numbers = area.previousElementSibling;
  const fit = () => {
    const lines = area.value.split("\n").length;
    numbers.textContent = Array.from({ length: lines }, (_, line) => line + 1).join("\n");
    area.rows = Math.min(Math.max(lines + 1, 6), 24);
  };
  area.addEventListener("input", fit);
  area.addEventListener("scroll", () => (numbers.scrollTop = area.scrollTop));
  if (indents) listenForIndentation(area);
  return fit;
}

function listenForIndentation(area) {
  let keepsTab = true; // After Escape, Tab moves the focus, so that the editor is no trap.
  area.addEventListener("focus", () => (keepsTab = true));
  area.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    if (event.key === "Tab" && keepsTab) {
      event.preventDefault();
      shiftLines(area, event.shiftKey);
    } else if (event.key === "Enter") {
      event.preventDefault();
      const line = area.value.slice(0, area.selectionStart).split("\n").at(-1);
      insert(area, "\n" + line.match(/^ */)[0] + (/:\s*$/.test(line) ? INDENT : ""));
    }
    if (event.key !== "Shift") keepsTab = event.key !== "Escape";
  });
}

/** Indents at the cursor, or moves the selected lines in or out. */
function shiftLines(area, outwards) {
  const { value, selectionStart, selectionEnd } = area;
  if (!outwards && selectionStart === selectionEnd) return insert(area, INDENT);
  const start = value.slice(0, selectionStart).lastIndexOf("\n") + 1;
  const lines = value.slice(start, selectionEnd);
  const moved = outwards ? lines.replace(/^ {1,4}/gm, "") : lines.replace(/^(?=.)/gm, INDENT);
  if (moved === lines) return;
  area.setSelectionRange(start, selectionEnd);
  insert(area, moved);
  if (selectionStart !== selectionEnd) area.setSelectionRange(start, start + moved.length);
}

/** Replaces the selection. Of the two ways, only the first can be undone by the reader. */
function insert(area, text) {
  if (document.execCommand(text ? "insertText" : "delete", false, text)) return;
  area.setRangeText(text, area.selectionStart, area.selectionEnd, "end");
  area.dispatchEvent(new Event("input", { bubbles: true }));
}
