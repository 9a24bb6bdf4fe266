import { fingerprint } from '../fingerprint.js'
import type { CoreAt } from './core.js'

interface FarmModule {
  content: string
  moduleType: string
  resolvedPath: string
  query: [key: string, value: string][]
}

interface FarmConfig {
  root?: string
  compilation?: { persistentCache?: boolean | { envs?: Record<string, string> } }
}

/**
 * Farm's native hooks. They keep the module type that Farm chose, which unplugin's transform hook
 * would guess again.
 */
export function farmHooks(coreAt: CoreAt) {
  let core = coreAt()
  return {
    configResolved({ root, compilation }: FarmConfig) {
      core = coreAt(root)
      // Farm does not know of our options file, but drops its cache when a value in `envs` changes.
      const cache = compilation?.persistentCache
      if (typeof cache !== 'object') return
      cache.envs = { ...cache.envs, UNPLUGIN_FORMULA: fingerprint(core.settings.options) }
    },
    transform: {
      filters: { resolvedPaths: ['.'] },
      async executor(file: FarmModule, context?: { warn(message: string): void }) {
        const { content, moduleType, resolvedPath, query } = file
        if (moduleType === 'asset') return null
        const search = query.map(([key, value]) => (value ? `${key}=${value}` : key)).join('&')
        const id = resolvedPath + (search && `?${search}`)
        const { result, warnings } = await core.transform(content, id)
        for (const { message } of warnings) context?.warn(message)
        if (!result) return null
        return { content: result.code, moduleType, sourceMap: JSON.stringify(result.map) }
      },
    },
  }
}
