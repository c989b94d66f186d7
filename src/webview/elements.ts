import "@vscode-elements/elements/dist/vscode-badge/index.js";
import "@vscode-elements/elements/dist/vscode-button/index.js";
import "@vscode-elements/elements/dist/vscode-checkbox/index.js";
import "@vscode-elements/elements/dist/vscode-collapsible/index.js";
import "@vscode-elements/elements/dist/vscode-progress-bar/index.js";
import "@vscode-elements/elements/dist/vscode-single-select/index.js";
import "@vscode-elements/elements/dist/vscode-textfield/index.js";
import "@vscode-elements/elements/dist/vscode-toolbar-button/index.js";

type Tags = HTMLElementTagNameMap;
export type ToolButton = Tags["vscode-toolbar-button"];

/** Creates an element. A string in `children` becomes a text node, never markup. */
export function createElement<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Tags[Tag]> = {},
  ...children: (Node | string)[]
): Tags[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function createIcon(name: string, className = "", title?: string): HTMLElement {
  const properties = { className: `codicon codicon-${name} ${className}`, ariaHidden: "true" };
  return createElement("span", title ? { ...properties, title } : properties);
}

export function createToolButton(icon: string, label: string, onclick?: () => void): ToolButton {
  return createElement("vscode-toolbar-button", { icon, label, title: label, onclick });
}

/** Sets ARIA `properties`, which the component omits, on `selector` in the shadow DOM of `host`. */
export async function setShadowAria(
  host: HTMLElement & { updateComplete: Promise<unknown> },
  selector: string,
  properties: Partial<ARIAMixin>,
): Promise<void> {
  await host.updateComplete;
  Object.assign(host.shadowRoot?.querySelector(selector) ?? {}, properties);
}

const liveRegion = createElement("div", { className: "visually-hidden", ariaLive: "polite" });

export function notifyScreenReader(text: string): void {
  if (!liveRegion.isConnected) document.body.append(liveRegion);
  liveRegion.replaceChildren(createElement("div", {}, text));
}
