import * as vscode from "vscode";
import type { RenderResult } from "../../core/render/render";
import type { RenderTarget } from "./renderTarget";

/** A document from "Open as Tree". The spans of `result` are valid until it is edited. */
export interface OpenedTree {
  document: vscode.TextDocument;
  target: RenderTarget;
  result: RenderResult;
}

const trees = new WeakMap<vscode.TextDocument, OpenedTree>();
const treeOpened = new vscode.EventEmitter<OpenedTree>();

export const onDidOpenTree = treeOpened.event;

export function getOpenedTree(document: vscode.TextDocument): OpenedTree | undefined {
  return trees.get(document);
}

export function registerOpenedTree(tree: OpenedTree): void {
  trees.set(tree.document, tree);
  treeOpened.fire(tree);
}
