import * as vscode from 'vscode'
import { createFormula } from './cli.js'
import { CompiledView } from './compiled-view.js'
import { GraphView } from './graph-view.js'
import { shareTrust } from './trust.js'
import { watchForTypeScript7 } from './typescript-7.js'

/** Both views read the disk, and saving for the user could start a watcher that runs the file. */
function onActiveFile(command: string, show: (file: vscode.Uri) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(command, () => {
    const document = vscode.window.activeTextEditor?.document
    if (document?.uri.scheme !== 'file') {
      return void vscode.window.showInformationMessage('Open a saved source file first.')
    }
    if (document.isDirty) {
      void vscode.window.showInformationMessage('This shows the saved file. Save to update it.')
    }
    return show(document.uri)
  })
}

export function activate({ subscriptions, extensionUri }: vscode.ExtensionContext): void {
  subscriptions.push(shareTrust())
  const log = vscode.window.createOutputChannel('Formula', { log: true })
  const formula = createFormula(extensionUri.fsPath, log)
  const compiled = new CompiledView(formula)
  const graphs = new Map<string, GraphView>()

  const showGraph = (file: vscode.Uri) => {
    const open = graphs.get(file.fsPath)
    if (open) {
      open.panel.reveal(undefined, true)
      return open.refresh()
    }
    const view = new GraphView(file, formula, vscode.Uri.joinPath(extensionUri, 'media'))
    view.panel.onDidDispose(() => graphs.delete(file.fsPath))
    graphs.set(file.fsPath, view)
  }
  // Any file may hold the options, or a graph that is included.
  const refresh = () => {
    compiled.refresh()
    for (const view of graphs.values()) void view.refresh()
  }

  subscriptions.push(
    log,
    compiled,
    watchForTypeScript7(),
    onActiveFile('formula.showCompiled', (file) => compiled.show(file)),
    onActiveFile('formula.showGraph', showGraph),
    vscode.workspace.onDidSaveTextDocument(refresh),
    vscode.workspace.onDidGrantWorkspaceTrust(refresh),
  )
}
