import { execFile } from 'node:child_process'
import { dirname, relative } from 'node:path'
import * as vscode from 'vscode'
import { bundledCopy, projectCopy } from './copies.js'

const TIME_LIMIT_MS = 60_000

export interface Outcome {
  output: string
  /** Errors and warnings, as the command prints them. */
  messages: string
  /** What the paths in both are relative to. */
  folder: string
}

export type Formula = (command: 'show' | 'graph', file: vscode.Uri) => Promise<Outcome>

/**
 * Runs `formula show` or `formula graph`, which read a file and never run it. A process of its own
 * gives just what the project's terminal would, and keeps a native parser out of the editor.
 */
export function createFormula(extension: string, log: vscode.LogOutputChannel): Formula {
  return (command, file) => {
    const path = file.fsPath
    const folder = vscode.workspace.getWorkspaceFolder(file)?.uri.fsPath ?? dirname(path)
    const { require, description } = projectCopy(dirname(path)) ?? bundledCopy(extension)
    log.info(`formula ${command} ${path}: using ${description}`)
    const program = require.resolve(require('./package.json').bin.formula)
    const flags = command === 'graph' ? ['--format', 'json'] : []
    const options = {
      cwd: folder,
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_NO_WARNINGS: '1' },
      maxBuffer: Infinity,
      timeout: TIME_LIMIT_MS,
    }
    return new Promise((resolve) => {
      const args = [program, command, ...flags, '--', relative(folder, path)]
      execFile(process.execPath, args, options, (error, output, messages) => {
        if (!error?.signal)
          resolve({ output, messages: messages || (error?.message ?? ''), folder })
        else resolve({ output: '', messages: `formula was stopped by ${error.signal}.`, folder })
      })
    })
  }
}
