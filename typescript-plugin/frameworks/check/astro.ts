import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { withSlashes } from '../../engines/files.js'
import type { Problem } from '../../engines/problems.js'
import type { Interception } from './interception.js'
import { toolProblem, type ToolDiagnostic } from './lsp-problems.js'
import type { Request } from './messages.js'
import { generatedByVolar, type Language } from '../components/volar.js'

type Found = Omit<ToolDiagnostic, 'category'> & { severity?: number }

/** The class in Astro's language server on which `astro check` is built. */
interface AstroCheck {
  linter: { language: Language }
  lint(options: {
    fileNames: string[]
  }): Promise<{ fileResult: { fileUrl: URL; errors: Found[] }[] }>
}

/** In the order of the protocol's severities, which count from 1. */
const CATEGORIES = ['error', 'warning', 'message', 'suggestion'] as const

/** Each `<script>` is a file to TypeScript. Those that Astro processes end in `.mts`. */
const SCRIPT = /(?<=\.astro)\.\w+\.m([jt])s$/

export async function runAstroCheck(
  { tool, config, checked }: Request,
  interception: Interception,
): Promise<Problem[]> {
  const { files } = interception
  const server = createRequire(tool).resolve('@astrojs/language-server')
  const require = createRequire(server)
  // Put the language server's manifest on the trail, since its version can change apart from the
  // tool's.
  files.ask('text', withSlashes(require.resolve('../package.json')))
  const { URI } = require('vscode-uri')
  interception.start({
    generatedOf(_host, id, text) {
      if (!id.endsWith('.astro')) return undefined
      return generatedByVolar(checker.linter.language, id, text, URI.file(id))
    },
    compiledAs: (id) => (SCRIPT.exec(id)?.[1] === 'j' ? undefined : id.replace(SCRIPT, '')),
  })
  const checker: AstroCheck = new (require(server).AstroCheck)(process.cwd(), undefined, config)

  const { fileResult } = await checker.lint({ fileNames: checked })
  return fileResult.flatMap(({ fileUrl, errors }) =>
    errors.map(({ severity = 1, ...found }) =>
      toolProblem(fileURLToPath(fileUrl), { ...found, category: CATEGORIES[severity - 1]! }, files),
    ),
  )
}
