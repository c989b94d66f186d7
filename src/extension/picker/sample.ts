import * as vscode from "vscode";
import { getErrorMessage } from "../../core/base/errors";
import { LatestRun, Scheduler } from "../../core/base/scheduler";
import { hasBudget, type Options } from "../../core/options/optionTable";
import { renderTrees, streamTrees } from "../../core/render/render";
import { logError } from "../log";
import {
  createEditorRenderSetup,
  getExplicitPatterns,
  getUnmatchedPatternWarnings,
} from "../render/editorSetup";
import { openTargetTree } from "../render/renderPipeline";
import type { RenderTarget } from "../workspace/renderTarget";
import { getTabUri } from "../workspace/uris";

const MAX_ROWS = 100;
let nextId = 0;

class RowLimitError extends Error {}

/** Shows the first rows of the tree in a read-only editor below the picker. */
export class SampleEditor {
  private readonly scheme = `treescribe-sample-${nextId++}`;
  private readonly uri = vscode.Uri.from({ scheme: this.scheme, path: "Sample" });
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(this.scheme, {
    onDidChange: this.changed.event,
    provideTextDocumentContent: () => this.text,
  });
  private text = "";
  private readonly latestRun = new LatestRun();

  constructor(private readonly target: RenderTarget) {}

  async open(): Promise<void> {
    // The picker covers the upper half of the window.
    await vscode.commands.executeCommand("workbench.action.newGroupBelow");
    await vscode.window.showTextDocument(this.uri, { preview: false });
  }

  /**
   * Renders the sample. Returns a warning for each pattern outside the settings that matches
   * nothing.
   */
  async show(options: Options): Promise<string[]> {
    const { signal } = this.latestRun.restart();
    const scheduler = new Scheduler(signal);
    try {
      const text = await this.render(options, scheduler);
      if (signal.aborted) return [];
      this.setText(text);
      const target = { ...this.target, options };
      const patterns = getExplicitPatterns(options, target.parts[0].uri);
      const warnings = await getUnmatchedPatternWarnings(target, patterns, scheduler);
      if (signal.aborted) return [];
      if (warnings.length > 0)
        this.setText(`${warnings.map((warning) => `⚠ ${warning}\n`).join("")}\n${text}`);
      return warnings;
    } catch (error) {
      logError("Rendering the sample", error);
      if (!signal.aborted) this.setText(getErrorMessage(error));
      return [];
    }
  }

  async close(): Promise<void> {
    this.latestRun.restart();
    const { tabGroups } = vscode.window;
    const isSampleTab = (tab: vscode.Tab): boolean => getTabUri(tab)?.scheme === this.scheme;
    const sampleGroups = tabGroups.all.filter(
      ({ tabs }) => tabs.length > 0 && tabs.every(isSampleTab),
    );
    await tabGroups.close(sampleGroups);
    await tabGroups.close(tabGroups.all.flatMap(({ tabs }) => tabs.filter(isSampleTab)));
    this.provider.dispose();
    this.changed.dispose();
  }

  private async render(options: Options, scheduler: Scheduler): Promise<string> {
    const root = await openTargetTree({ ...this.target, options }, scheduler);
    const setup = await createEditorRenderSetup(options);
    if (hasBudget(options)) return (await renderTrees([root], setup, scheduler)).text;
    let text = "";
    let rowCount = 0;
    const write = (chunk: string): void => void (text += chunk);
    const writeName = (chunk: string): void => {
      if (++rowCount > MAX_ROWS) throw new RowLimitError();
      write(chunk);
    };
    try {
      await streamTrees({ write, writeName }, [root], setup, scheduler, true);
    } catch (error) {
      if (!(error instanceof RowLimitError)) throw error;
      write(`…\n\nThe sample ends after ${MAX_ROWS} rows. The copy has all of them.\n`);
    }
    return text;
  }

  private setText(text: string): void {
    this.text = text;
    this.changed.fire(this.uri);
  }
}
