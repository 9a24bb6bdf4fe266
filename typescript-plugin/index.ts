import type ts from 'typescript'
import type { TypeScript } from './engines/classic/typescript.js'
import { editorPlugin } from './frameworks/editor/plugin.js'

export default function plugin({ typescript }: { typescript: TypeScript }): ts.server.PluginModule {
  return editorPlugin(typescript)
}
