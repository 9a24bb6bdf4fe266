import * as vscode from 'vscode'

/** VS Code stops its own TypeScript server when one of these is installed and the setting is on. */
const EXTENSIONS = ['vscode-typescript', 'vscode-typescript-nightly', 'native-preview']
const SETTING = 'experimental.useTsgo'
/** VS Code reads the first that has a value. `typescript` is deprecated, so it is never written. */
const SECTIONS = ['js/ts', 'typescript']

const DIRECTIVE = /^\s*(['"])use operator overloading\1/m
const WARNING =
  "TypeScript 7's extension serves this workspace, and it loads no plugins, so it reports overloaded operators as errors. VS Code's built-in server gives them their types. Your project keeps its own TypeScript."
const SWITCH = 'Use the Built-in Server Here'

function decidingSection(): vscode.WorkspaceConfiguration | undefined {
  return SECTIONS.map((name) => vscode.workspace.getConfiguration(name)).find((section) => {
    const values = section.inspect(SETTING)
    return (values?.workspaceValue ?? values?.globalValue) !== undefined
  })
}

const isServing = () =>
  decidingSection()?.get(SETTING) === true &&
  EXTENSIONS.some((name) => vscode.extensions.getExtension(`typescriptteam.${name}`))

/** Says once, at the first marked file, why its types are wrong, and offers the remedy. */
export function watchForTypeScript7(): vscode.Disposable {
  let hasWarned = false
  const check = async () => {
    if (!isServing()) return void (hasWarned = false)
    const document = vscode.window.activeTextEditor?.document
    if (hasWarned || !document || !/^(?:type|java)script|^vue$/.test(document.languageId)) return
    if (!DIRECTIVE.test(document.getText())) return
    hasWarned = true
    if ((await vscode.window.showWarningMessage(WARNING, SWITCH)) !== SWITCH) return
    const isGlobal = !vscode.workspace.workspaceFolders
    await vscode.workspace.getConfiguration('js/ts').update(SETTING, false, isGlobal)
  }
  void check()
  return vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(check),
    vscode.workspace.onDidSaveTextDocument(check),
    vscode.workspace.onDidChangeConfiguration(check),
    vscode.extensions.onDidChange(check),
  )
}
