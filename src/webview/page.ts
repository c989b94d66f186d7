import { optionsPane } from "./controls/optionsPane";
import { createElement, createIcon } from "./elements";
import { exportImage } from "./exportImage";
import { onMessage, saveState, sendAction, sendMessage, webviewState } from "./extensionApi";
import { footer, toolbar, updateFooter } from "./toolbars";
import { PreviewTreeView } from "./tree/treeView";

const progressBar = createElement("vscode-progress-bar", { indeterminate: true, hidden: true });
/** The stylesheet hides the tree and the footer while this has content. */
const errorBanner = createElement("div", { className: "failure", role: "alert" });
const tree = new PreviewTreeView((summary) => {
  updateFooter(summary);
  progressBar.hidden = true;
});

onMessage("saved", (state) => {
  if (state.root !== webviewState.root) tree.reset();
  saveState(state);
  progressBar.hidden = false;
});
onMessage("rendered", (summary) => {
  errorBanner.replaceChildren();
  tree.loadRender(summary);
});
onMessage("failed", (message) => {
  progressBar.hidden = true;
  errorBanner.replaceChildren(createIcon("error"), createElement("span", {}, message));
});
onMessage("exportImage", ({ format, lines }) => exportImage(format, lines, tree.element));

/** Handles the shortcuts for undo, redo and copy, except in a text field. */
function handleShortcut(event: KeyboardEvent): void {
  const isInTextField = (event.target as Element).matches("vscode-textfield, input");
  if (isInTextField || event.altKey || !(event.ctrlKey || event.metaKey)) return;
  const key = event.key.toLowerCase();
  if (key === "z") sendAction(event.shiftKey ? "redo" : "undo");
  else if (key === "y" && !event.shiftKey) sendAction("redo");
  else if (key === "c" && !event.shiftKey && event.target === tree.element) sendAction("copy");
  else return;
  event.preventDefault();
  event.stopPropagation();
}

document.body.append(
  toolbar,
  optionsPane,
  createElement("main", {}, progressBar, errorBanner, tree.element, tree.commentBox.element),
  footer,
);
document.body.addEventListener("keydown", handleShortcut);
window.addEventListener("focus", () => {
  // No element has the focus if a command, rather than a click, activated the panel.
  if (document.activeElement === document.body) tree.element.focus({ preventScroll: true });
});
if (document.hasFocus()) tree.element.focus();
sendMessage({ type: "ready" });
