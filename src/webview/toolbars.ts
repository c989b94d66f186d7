// The toolbar above the tree, and the footer with the notes, the command line and the counts.
import { formatCount } from "../core/base/text";
import type { PreviewAction, RenderSummary } from "../extension/preview/messages";
import {
  createElement,
  createIcon,
  createToolButton,
  notifyScreenReader,
  setShadowAria,
  type ToolButton,
} from "./elements";
import { onMessage, saveState, sendAction, webviewState } from "./extensionApi";

const CHECK_ICON_DURATION_MS = 1500;

/** Makes `button` run `action`, and show a check mark for a short time if that copies text. */
function bindAction<Button extends HTMLElement & { icon: string }>(
  button: Button,
  action: PreviewAction,
): Button {
  const { icon } = button;
  button.onclick = () => sendAction(action);
  onMessage("copied", (copyAction) => {
    if (copyAction !== action) return;
    button.icon = "check";
    setTimeout(() => (button.icon = icon), CHECK_ICON_DURATION_MS);
    notifyScreenReader("Copied");
  });
  return button;
}

/** `caption` is displayed beside the icon if the panel is wide enough. */
function createActionButton(
  action: PreviewAction,
  icon: string,
  label: string,
  caption?: string,
): ToolButton {
  const button = bindAction(createToolButton(icon, label), action);
  if (caption) button.append(createElement("span", { className: "caption" }, caption));
  return button;
}

/** The component has no disabled state. A disabled button stays focusable, as in VS Code. */
function enableWhile(condition: "canUndo" | "canRedo", button: ToolButton): ToolButton {
  onMessage("controls", (state) => {
    button.classList.toggle("disabled", !state[condition]);
    void setShadowAria(button, "button", { ariaDisabled: String(!state[condition]) });
  });
  return button;
}

/** Until the user toggles it, the options pane is visible if it fits beside the tree. */
function createOptionsToggle(): ToolButton {
  const narrowQuery = matchMedia("(width < 640px)");
  const button = createToolButton("settings", "Options", () => {
    saveState({ showsOptions: button.checked });
    updateVisibility();
  });
  const updateVisibility = (): void => {
    button.checked = webviewState.showsOptions ?? !narrowQuery.matches;
    document.body.classList.toggle("with-options", button.checked);
  };
  narrowQuery.addEventListener("change", updateVisibility);
  updateVisibility();
  return Object.assign(button, { toggleable: true });
}

const copyProperties = { icon: "copy", title: "Copy the tree as displayed" };

export const toolbar = createElement(
  "header",
  { role: "group", ariaLabel: "Actions" },
  bindAction(createElement("vscode-button", copyProperties, "Copy"), "copy"),
  createElement(
    "div",
    { className: "group" },
    createActionButton("copyMarkdown", "markdown", "Copy as Markdown", "Markdown"),
    createActionButton("insert", "insert", "Insert at the Cursor", "Insert"),
    createActionButton("insertLive", "sync", "Insert Tree (Live Block)", "Live"),
    createActionButton("open", "go-to-file", "Open in an Editor", "Open"),
    createActionButton("saveSvg", "symbol-color", "Save as SVG Image…", "SVG"),
    createActionButton("savePng", "file-media", "Save as PNG Image…", "PNG"),
  ),
  createElement(
    "div",
    { className: "group" },
    enableWhile("canUndo", createActionButton("undo", "discard", "Undo")),
    enableWhile("canRedo", createActionButton("redo", "redo", "Redo")),
    createActionButton("refresh", "refresh", "Refresh"),
    createOptionsToggle(),
  ),
);

export const footer = createElement("footer", {
  innerHTML: `
    <div id="notes" class="caveats" aria-live="polite"></div>
    <div class="command" role="group" aria-label="Command line">
      <span class="codicon codicon-terminal" aria-hidden="true"></span>
      <code id="command" title="Run it in the workspace folder"></code>
      <span class="expand"></span>
    </div>
    <div id="caveats" class="caveats"></div>
    <div class="counts" role="status">
      <span id="lines"></span>
      <span id="characters"></span>
      <span id="tokens" title="Counted with o200k_base. Other models may count differently."></span>
      <span id="excluded"></span>
    </div>`,
});
const expandButton = createToolButton("chevron-up", "Expand Notes and Command", () => {
  const isExpanded = footer.classList.toggle("expanded");
  expandButton.icon = isExpanded ? "chevron-down" : "chevron-up";
  void setShadowAria(expandButton, "button", { ariaExpanded: String(isExpanded) });
});
footer
  .querySelector("code")
  ?.after(createActionButton("copyCommand", "copy", "Copy the Command Line"));
footer.querySelector(".expand")?.append(expandButton);

onMessage("tokens", (count) => setContent("tokens", new Text(formatCount(count, "token"))));

export function updateFooter(summary: RenderSummary): void {
  const { command, notes, lines, characters, excludedCount } = summary;
  const words = command.text.split(/(?<= )/).map((word) => createElement("span", {}, word));
  setContent("command", ...words);
  setContent("lines", new Text(formatCount(lines, "line")));
  setContent("characters", new Text(formatCount(characters, "character")));
  setContent("excluded", new Text(excludedCount > 0 ? `${excludedCount} excluded` : ""));
  setContent("notes", ...notes.map((text) => createNote("warning", text)));
  setContent("caveats", ...command.caveats.map((text) => createNote("info", text)));
}

function createNote(icon: string, text: string): HTMLElement {
  return createElement("p", { title: text }, createIcon(icon), createElement("span", {}, text));
}

/** Skips unchanged text: replacing it would clear a selection, and screen readers would repeat it. */
function setContent(id: string, ...children: Node[]): void {
  const element = document.getElementById(id);
  if (element?.textContent !== children.map((child) => child.textContent).join(""))
    element?.replaceChildren(...children);
}
