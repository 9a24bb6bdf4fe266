import { spawn } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { orMissing } from '../../engines/files.js'
import { findTypeScript } from '../../engines/installation.js'
import { loadNative, type NativeCompiler } from '../../engines/native/compiler.js'
import { refusal } from '../../engines/problems.js'

/** The part of the `initialize` request that says where the editor works. */
export interface Roots {
  workspaceFolders?: { uri: string }[] | null
  rootUri?: string | null
  rootPath?: string | null
}

/** The first TypeScript 7 of the editor's folders, or else that of the working directory. */
export function findCompiler({ workspaceFolders, rootUri, rootPath }: Roots) {
  const uris = [...(workspaceFolders ?? []).map(({ uri }) => uri), rootUri]
  const folders = [...uris.map((uri) => orMissing(() => fileURLToPath(uri!))), rootPath]
  let firstError
  for (const folder of [...folders, process.cwd()]) {
    if (!folder) continue
    try {
      const installation = findTypeScript(folder)
      if (installation.isNative) return loadNative(installation)
      throw refusal('server-needs-native', installation)
    } catch (error) {
      firstError ??= error
    }
  }
  throw firstError
}

/** The command may be a script that starts the real server, so the two are ended as a group. */
export function startServer({ command }: NativeCompiler) {
  const hasGroups = process.platform !== 'win32'
  const child = spawn(process.execPath, [command, '--lsp', '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit'],
    detached: hasGroups,
    windowsHide: true,
  })
  let isKilled = false
  const kill = () => {
    if (isKilled) return
    isKilled = true
    child.stdin.destroy()
    orMissing(() => (hasGroups ? process.kill(-child.pid!, 'SIGKILL') : child.kill()))
  }
  process.on('exit', kill)
  return { child, kill }
}
