import type * as vscode from "vscode";
import type { nodeServices } from "./nodeServices";

export type NodeServices = typeof nodeServices;

export interface Host {
  context: vscode.ExtensionContext;
  /** Undefined in a browser. */
  loadNodeServices?(): Promise<NodeServices>;
}

/** The environment of the extension. Activation fills it in. */
export const host = {} as Host;
