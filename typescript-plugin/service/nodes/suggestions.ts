import { quoted } from '../../../src/compiler/graphs/constants.js'
import type { Finding } from '../../../src/compiler/projection/findings.js'
import { nearest } from '../../../src/runtime/graphs/nearest.js'
import type { Types } from '../../engines/program.js'
import type { Sources } from '../../resolver/sources.js'
import { Graphs } from './graphs.js'
import { mentionsIn, type Mention } from './mentions.js'

const NO_OVERLOAD = 2769
/** TypeScript's codes for a missing property, and for a wrong argument. */
const UNKNOWN_KEY = new Set<unknown>([2339, 2345, NO_OVERLOAD])
/** Each suggestion reads every key, so a file of nothing but mistakes gets only so many. */
const MAX_SUGGESTIONS = 20

/** TypeScript suggests a key for `['totl']` and `deps.totl`, but not for `get('totl')` or `{ totl }`. */
export function withNearKeys<Found extends Pick<Finding, 'code' | 'message' | 'start'>>(
  texts: Sources,
  types: Types,
  file: string,
  findings: Found[],
): Found[] {
  const unknown = findings
    .filter(({ code, message }) => UNKNOWN_KEY.has(code) && !message.includes('Did you mean'))
    .slice(0, MAX_SUGGESTIONS)
  if (unknown.length === 0) return findings
  const graphs = new Graphs(texts, types)
  const module = graphs.moduleOf(file)
  const mentions = mentionsIn(module, graphs).filter((mention) => mention.module === module)
  return findings.map((finding) => {
    // Where overloads fail at different arguments, TypeScript marks the name of the function.
    const isReported = ({ span, form, graph }: Mention) =>
      finding.start === span.start - +(form === 'string') ||
      (finding.code === NO_OVERLOAD && finding.start === graph.parent?.start)
    const mention = unknown.includes(finding) && mentions.find(isReported)
    if (!mention) return finding
    // Only the type knows the nodes of a graph from a package.
    const keys = [
      ...(graphs.targetsAt(mention.graph, module)?.keys() ?? []),
      ...(graphs.keysByType(mention.graph, module) ?? []),
    ]
    const near = nearest(mention.key, keys)
    if (near === undefined || near === mention.key) return finding
    const message = finding.message.replace(/$/m, () => ` Did you mean ${quoted(near)}?`)
    return { ...finding, message }
  })
}
