import { basename } from 'node:path'
import * as vscode from 'vscode'
import type { Formula } from './cli.js'
import { draw, type Drawing } from './drawing.js'

function pageOf(webview: vscode.Webview, media: vscode.Uri): string {
  const address = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(media, name))
  const policy = `default-src 'none'; script-src ${webview.cspSource}; style-src ${webview.cspSource}`
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="stylesheet" href="${address('graph.css')}">
<pre id="messages" role="status"></pre>
<main id="picture"></main>
<script src="${address('graph.js')}"></script>
</html>`
}

/** A panel with the graphs of one file. The page names a node by its number, never by a path. */
export class GraphView {
  readonly panel: vscode.WebviewPanel
  readonly #column = vscode.window.activeTextEditor?.viewColumn
  #places: Drawing['places'] = []
  #latest: unknown

  constructor(
    readonly source: vscode.Uri,
    readonly formula: Formula,
    media: vscode.Uri,
  ) {
    this.panel = vscode.window.createWebviewPanel(
      'formula.graph',
      `${basename(source.fsPath)} (graph)`,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [media] },
    )
    const { webview } = this.panel
    // A page is made anew each time that its tab is shown.
    webview.onDidReceiveMessage((message: 'ready' | number) =>
      message === 'ready' ? this.refresh() : this.#goTo(message),
    )
    this.panel.onDidDispose(() => (this.#latest = undefined))
    webview.html = pageOf(webview, media)
  }

  async refresh(): Promise<void> {
    if (!this.panel.visible) return
    const run = (this.#latest = this.formula('graph', this.source))
    const outcome = await run
    if (run !== this.#latest) return
    const { svg, messages, places } = draw(outcome, this.source.fsPath)
    this.#places = places
    await this.panel.webview.postMessage({ svg, messages })
  }

  async #goTo(node: number): Promise<void> {
    const place = this.#places[node]
    if (!place) return
    const document = await vscode.workspace.openTextDocument(vscode.Uri.file(place.file))
    const line = document.lineAt(Math.min(place.line, document.lineCount) - 1)
    const start = line.range.start.with({ character: line.firstNonWhitespaceCharacterIndex })
    const selection = new vscode.Range(start, start)
    await vscode.window.showTextDocument(document, { viewColumn: this.#column, selection })
  }
}
