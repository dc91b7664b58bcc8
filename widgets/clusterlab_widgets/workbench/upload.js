// A file goes in pieces, since Jupyter drops the connection at a message of more than 10 MB.
const PIECE = 4_000_000;

function render({ model, el }) {
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  const button = Object.assign(document.createElement("button"), {
    className: "jupyter-widgets jupyter-button widget-button",
    textContent: "Upload a file",
    title: "CSV, TSV, aligned text, xlsx, xls or ods",
  });
  button.style.width = "auto";
  button.onclick = () => input.click();
  input.onchange = async () => {
    const [file] = input.files;
    if (!file) return;
    const about = { name: file.name, size: file.size };
    button.disabled = true;
    try {
      let start = 0;
      do {
        const wanted = file.size <= model.get("most_bytes");
        const piece = wanted ? await file.slice(start, start + PIECE).arrayBuffer() : new ArrayBuffer(0);
        model.send({ ...about, start }, undefined, [piece]);
        start = wanted ? start + PIECE : Infinity;
      } while (start < file.size);
    } catch (error) {
      model.send({ ...about, trouble: error.message });
    } finally {
      button.disabled = false;
      input.value = ""; // so that the same file can be chosen again once it is corrected
    }
  };
  el.append(button, input);
}

export default { render };
