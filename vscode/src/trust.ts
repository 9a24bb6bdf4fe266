import * as vscode from 'vscode'
import { TRUSTED_FOLDERS } from './copies.js'

function share(): void {
  const { isTrusted, workspaceFolders = [] } = vscode.workspace
  const folders = JSON.stringify(isTrusted ? workspaceFolders.map(({ uri }) => uri.fsPath) : [])
  if (folders === (process.env[TRUSTED_FOLDERS] ?? '[]')) return
  process.env[TRUSTED_FOLDERS] = folders
  if (!vscode.extensions.getExtension('vscode.typescript-language-features')?.isActive) return
  // A server that has started already has the old value. Under TypeScript 7 there is no command.
  vscode.commands.executeCommand('typescript.restartTsServer').then(undefined, () => {})
}

/** Keeps tsserver and the commands told of the folders whose copy of the package may be run. */
export function shareTrust(): vscode.Disposable {
  share()
  return vscode.Disposable.from(
    vscode.workspace.onDidGrantWorkspaceTrust(share),
    vscode.workspace.onDidChangeWorkspaceFolders(share),
  )
}
