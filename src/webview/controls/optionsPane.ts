import type { OptionName } from "../../core/options/optionTable";
import { MARKS, type Mark } from "../../extension/preview/adjustments";
import type { ControlState } from "../../extension/preview/messages";
import { createElement, createIcon, setShadowAria } from "../elements";
import { onMessage, saveState, sendAction, sendMessage, webviewState } from "../extensionApi";
import { createBudgetField, createOptionField, createPresetField } from "./fields";

const MARKS_HEADING = "Collapsed and Excluded";
const EXPANDED_BY_DEFAULT = ["Filter", "Order", MARKS_HEADING, "Comments"];
const KEY_OFFSETS = { ArrowDown: 1, ArrowUp: -1, Home: -Infinity, End: Infinity };
const MARK_LABELS: Record<Mark, [icon: string, revertIcon: string, revertVerb: string]> = {
  folded: ["fold", "unfold", "Expand"],
  opened: ["unfold", "fold", "Collapse"],
  leftOut: ["eye-closed", "eye", "Restore"],
  undescribed: ["comment-draft", "comment", "Restore the Description of"],
};

function createGrid(...fields: (OptionName | HTMLElement)[]): HTMLElement {
  const items = fields.flatMap((field) =>
    typeof field === "string" ? createOptionField(field) : field,
  );
  return createElement("div", { className: "fields" }, ...items);
}

/** Creates a collapsible section whose expansion state is persisted. */
function createSection(heading: string, ...children: HTMLElement[]): HTMLElement {
  const key = heading === MARKS_HEADING ? "Folded and Left Out" : heading;
  const open = webviewState.sections?.[key] ?? EXPANDED_BY_DEFAULT.includes(heading);
  const section = createElement("vscode-collapsible", { heading, open }, ...children);
  const updateAria = (): void => {
    const properties = { role: "button", ariaExpanded: String(section.open) };
    void setShadowAria(section, ".collapsible-header", properties);
  };
  section.addEventListener("vsc-collapsible-toggle", () => {
    saveState({ sections: { ...webviewState.sections, [key]: section.open } });
    updateAria();
  });
  updateAria();
  return section;
}

/** Creates a section with a list, hidden while empty. The list is a single tab stop, as in VS Code. */
function createListSection(
  heading: string,
  createItems: (state: ControlState) => HTMLElement[],
  ...footer: HTMLElement[]
): HTMLElement {
  const badge = createElement("vscode-badge", { variant: "counter", slot: "decorations" });
  const list = createElement("ul", { className: "marks" });
  const section = createSection(heading, badge, list, ...footer);
  let buttons: HTMLElement[] = [];
  let activeIndex = 0;
  /** Makes the button nearest to `index` the list's tab stop, and returns it. */
  const activateButton = (index: number): HTMLElement | undefined => {
    activeIndex = Math.max(0, Math.min(index, buttons.length - 1));
    for (const button of buttons) button.tabIndex = button === buttons[activeIndex] ? 0 : -1;
    return buttons[activeIndex];
  };
  list.addEventListener("focusin", ({ target }) =>
    activateButton(buttons.indexOf(target as HTMLElement)),
  );
  list.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(KEY_OFFSETS, event.key)) return;
    event.preventDefault();
    activateButton(activeIndex + KEY_OFFSETS[event.key as keyof typeof KEY_OFFSETS])?.focus();
  });
  let previousHtml = "";
  onMessage("controls", (state) => {
    const items = createItems(state);
    // Replacing an unchanged list would abort a click.
    const html = items.map((item) => item.outerHTML).join("");
    if (html === previousHtml) return;
    previousHtml = html;
    const hadFocus = section.contains(document.activeElement);
    list.replaceChildren(...items);
    buttons = [...list.querySelectorAll("button")];
    badge.textContent = String(items.length);
    section.hidden = items.length === 0;
    const button = activateButton(activeIndex);
    if (hadFocus) (button ?? document.querySelector<HTMLElement>(".tree"))?.focus();
  });
  return Object.assign(section, { hidden: true });
}

function createRevertButton(icon: string, label: string, onclick: () => void): HTMLElement {
  return createElement("button", { ariaLabel: label, title: label, onclick }, createIcon(icon));
}

function createMarkItem(mark: Mark, path: string): HTMLElement {
  const [icon, revertIcon, verb] = MARK_LABELS[mark];
  const text = createElement("span", { className: "path", title: path }, path);
  const button = createRevertButton(revertIcon, `${verb} ${path}`, () =>
    sendMessage({ type: "mark", mark, path, isOn: false }),
  );
  return createElement("li", {}, createIcon(icon), text, button);
}

function createCommentItem([path, comment]: readonly [string, string]): HTMLElement {
  const name = path || "the root line";
  const text = createElement("span", { className: "path", title: `${name}: ${comment}` }, name);
  text.append(createElement("span", { className: "comment" }, comment));
  const button = createRevertButton("trash", `Delete the Comment on ${name}`, () =>
    sendMessage({ type: "comment", path, text: "" }),
  );
  return createElement("li", {}, createIcon("comment"), text, button);
}

const restoreAll = (): void => sendAction("restoreAll");

export const optionsPane = createElement(
  "aside",
  { ariaLabel: "Options" },
  createGrid(createPresetField(), "style", "maxDepth"),
  createSection(
    "Filter",
    createGrid("include", "exclude", "collapse", "gitignore", "hidden", "foldersOnly", "prune"),
  ),
  createSection("Order", createGrid("sort", "group", "reverse")),
  createSection(
    "Appearance",
    createGrid(
      ...(["icons", "theme", "describe", "counts", "root", "folderSlash", "fullPaths"] as const),
      ...(["condense", "report", "fence", "info", "markdownLinks"] as const),
    ),
  ),
  createSection("Columns", createGrid("columns", "folderSizes", "columnsFirst", "sizeUnits")),
  createSection(
    "Fit",
    createGrid(createBudgetField(), "fit", "fitChars", "fitTokens", "perFolder", "details"),
  ),
  createListSection("Comments", ({ comments }) => comments.map(createCommentItem)),
  createListSection(
    MARKS_HEADING,
    (state) => MARKS.flatMap((mark) => state[mark].map((path) => createMarkItem(mark, path))),
    createElement("vscode-button", { secondary: true, onclick: restoreAll }, "Restore All"),
  ),
);
