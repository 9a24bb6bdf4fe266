import * as vscode from 'vscode'
import type { Formula } from './cli.js'
import { isTrusted } from './copies.js'

const SCHEME = 'formula-compiled'
const COMPONENT = /\.(?:vue|svelte)(?:$|[?#])/
const NEEDS_TRUST =
  "A component is compiled with its project's own Vue or Svelte, so it must be in a trusted workspace."

/** The name keeps its ending, from which the editor takes the language. */
function viewOf(source: vscode.Uri): vscode.Uri {
  const path = source.path.replace(/(\.[^./]+)?$/, ' (compiled)$1')
  return vscode.Uri.from({ scheme: SCHEME, path, query: source.toString() })
}

function asComments(messages: string, isComponent: boolean): string {
  const lines = messages.split(/[\n\r\u2028\u2029]+/).filter(Boolean)
  const comment = (line: string) =>
    isComponent ? `<!-- ${line.replaceAll('-->', '-- >')} -->\n` : `// ${line}\n`
  return lines.map(comment).join('')
}

/** Read-only documents that hold the compiled code of a file, under any errors and warnings. */
export class CompiledView implements vscode.TextDocumentContentProvider {
  readonly #changes = new vscode.EventEmitter<vscode.Uri>()
  readonly onDidChange = this.#changes.event
  readonly #registration = vscode.workspace.registerTextDocumentContentProvider(SCHEME, this)

  constructor(readonly formula: Formula) {}

  async provideTextDocumentContent(view: vscode.Uri): Promise<string> {
    const source = vscode.Uri.parse(view.query)
    const isComponent = COMPONENT.test(source.fsPath)
    if (isComponent && !isTrusted(source.fsPath)) return asComments(NEEDS_TRUST, true)
    const { output, messages } = await this.formula('show', source)
    return asComments(messages, isComponent) + output
  }

  async show(source: vscode.Uri): Promise<void> {
    // A closed document lingers with its old text.
    this.#changes.fire(viewOf(source))
    await vscode.window.showTextDocument(viewOf(source), {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
      preview: false,
    })
  }

  refresh(): void {
    for (const { uri } of vscode.workspace.textDocuments) {
      if (uri.scheme === SCHEME) this.#changes.fire(uri)
    }
  }

  dispose(): void {
    this.#registration.dispose()
    this.#changes.dispose()
  }
}
