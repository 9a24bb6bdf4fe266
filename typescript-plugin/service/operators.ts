// What an editor shows of operators. Every span and offset is in the user's text.
import type { Span } from '../../src/compiler/diagnostics/diagnostic.js'
import { keyName, restoreKeys } from '../../src/compiler/projection/keys.js'
import { chooseOverload } from '../../src/compiler/projection/overloads.js'
import type { Site } from '../../src/compiler/projection/sites.js'
import type { Declaration, Types } from '../engines/program.js'
import { keyAt } from './cursor.js'
import { namespaceOf } from '../resolver/sources.js'
import type { Texts } from './texts.js'

/** The method that an operator calls. */
export interface Overload<Doc> {
  token: Span
  key: string
  /** As in `[Symbol.for('+')]`. */
  name: string
  /** The parts of a hover. `owner` is empty for a type with no name. */
  describe(): { owner: string; signature: string; documentation: Doc }
  declaration(): Declaration | undefined
}

export interface Uses {
  name: string
  declaration: Declaration
  uses: { file: string; token: Span }[]
}

const holds = ({ start, end }: Span, offset: number) => start <= offset && offset < end

function overloadOf<Doc>(
  texts: Texts,
  types: Types<Doc>,
  file: string,
  site: Site,
): Overload<Doc> | undefined {
  const namespace = namespaceOf(texts, file)
  const checker = types.checkerOf(file)
  const chosen = chooseOverload(site, checker, namespace, (method) =>
    site.call ? types.signatureIndex(file, site.call, method) : -1,
  )
  if (!chosen) return undefined
  const method = types.methodOf(file, site.call, chosen)
  const restored = (text: string) => restoreKeys(text, namespace)
  return {
    token: site.token,
    key: chosen.key,
    name: `[${restored(keyName(chosen.key, namespace))}]`,
    describe: () => ({
      owner: restored(checker.print(chosen.receiver)).replace(/^[{(].*/s, ''),
      signature: restored(method.signature()),
      documentation: method.documentation(),
    }),
    declaration() {
      const found = method.declaration()
      const map = found && texts.get(found.file)?.map
      if (!map) return found
      return { ...found, name: map.toSource(found.name), whole: map.toSource(found.whole) }
    },
  }
}

/**
 * The method that the operator at an offset calls. `types` is called only if there is an operator
 * there.
 */
export function overloadAt<Doc>(
  texts: Texts,
  types: () => Types<Doc> | undefined,
  file: string,
  offset: number,
): Overload<Doc> | undefined {
  const site = texts.get(file)?.sites.find(({ token }) => holds(token, offset))
  const known = site && types()
  return known && overloadOf(texts, known, file, site)
}

/**
 * Finds the operators, in any of `programs`, that call one method. That is `called`, for a cursor
 * on an operator, or else the method whose name is at the offset, on its key or its opening
 * bracket.
 */
export function usesAt(
  texts: Texts,
  programs: () => Types[],
  file: string,
  offset: number,
  called: Overload<unknown> | undefined,
): Uses | undefined {
  const key = called?.key ?? keyAt(texts, file, offset)
  if (!key && texts.sourceOf(file)[offset] !== '[') return undefined
  const declared = called?.declaration()
  const target = declared ? { ...declared.name, file: declared.file } : { file, start: offset }

  let method: Omit<Uses, 'uses'> | undefined
  const uses = new Map<Site, Uses['uses'][number]>()
  for (const types of programs()) {
    for (const user of types.fileNames()) {
      for (const site of texts.get(user)?.sites ?? []) {
        if (key && !site.operator.candidates.some((candidate) => candidate.key === key)) continue
        const overload = overloadOf(texts, types, user, site)
        const declaration = overload?.declaration()
        if (declaration?.file !== target.file || !holds(declaration.name, target.start)) continue
        method ??= { name: overload!.name, declaration }
        uses.set(site, { file: user, token: site.token })
      }
    }
  }
  return method && { ...method, uses: [...uses.values()] }
}
