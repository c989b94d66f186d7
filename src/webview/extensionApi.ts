import type {
  CursorAnchor,
  ExtensionMessages,
  PreviewAction,
  WebviewMessage,
} from "../extension/preview/messages";

/** The state that VS Code persists across reloads. */
interface WebviewState {
  /** Opaque to the webview. The extension restores the panel from it. */
  saved?: object;
  /** The URI of the previewed directory. */
  root?: string;
  topLine?: number;
  cursor?: number;
  cursorRow?: CursorAnchor;
  showsOptions?: boolean;
  /** Whether each section of the options pane is expanded. */
  sections?: Record<string, boolean>;
}

declare function acquireVsCodeApi(): {
  postMessage(message: WebviewMessage): void;
  getState(): WebviewState | undefined;
  setState(state: WebviewState): void;
};

const api = acquireVsCodeApi();

export const webviewState: WebviewState = api.getState() ?? {};
export const sendMessage = api.postMessage;

export function saveState(changes: WebviewState): void {
  api.setState(Object.assign(webviewState, changes));
}

export function sendAction(action: PreviewAction): void {
  sendMessage({ type: "action", action });
}

/** Calls `listener` with the payload of each message of `type` from the extension. */
export function onMessage<Type extends keyof ExtensionMessages>(
  type: Type,
  listener: (payload: ExtensionMessages[Type]) => unknown,
): void {
  window.addEventListener("message", ({ data, origin }) => {
    const message = data as { type: string; payload: ExtensionMessages[Type] };
    if (origin === window.origin && message.type === type) listener(message.payload);
  });
}
