import type { BindingProperty, CallExpression, Node } from 'oxc-parser'
import { diagnostic, type Diagnostic } from '../diagnostics/diagnostic.js'
import { unwrap, type FunctionNode } from '../syntax/ast.js'
import type { Scopes } from '../syntax/scopes.js'
import { constantFunction, constantKey, constantKeys, quoted } from './constants.js'
import { staticName, type KeyUse } from './constants.js'
import { positionalInputs, namedReads, readsOf, takenFrom } from './parameters.js'

/** Why a graph stays on the runtime, and where. */
export interface Obstacle {
  cause: string
  node: Node
}

/** One call of `define`. */
export interface Definition {
  call: CallExpression
  key: string | undefined
  isNumber: boolean
  /** Absent where the file does not show the function. */
  fn: FunctionNode | undefined
  /** Lazy ones too. */
  deps: KeyUse[]
  lazy: ReadonlySet<string>
  /** The call has no list, and must be given one. */
  isInferred: boolean
  /** The text shows every dependency that it reads. Otherwise the runtime watches it. */
  isChecked: boolean
  /** The expression of each option. */
  options: ReadonlyMap<string, Node>
  /** The only parameters that its function reads. */
  reads: string[] | undefined
  /** Where its function is written in the call and can take its dependencies one by one, those. */
  inputs: { key: string; property: BindingProperty }[] | undefined
  obstacle: Obstacle | undefined
}

export function readDefinition(
  call: CallExpression,
  scopes: Scopes,
  diagnostics: Diagnostic[],
): Definition {
  const [keyArgument, fnArgument, optionsArgument] = call.arguments
  const { key, isNumber = false } = constantKey(keyArgument, scopes) ?? {}
  const definition: Definition = {
    call,
    key,
    isNumber,
    fn: undefined,
    deps: [],
    lazy: new Set(),
    isInferred: false,
    isChecked: false,
    options: new Map(),
    reads: undefined,
    inputs: undefined,
    obstacle: undefined,
  }
  const obstruct = (cause: string, node: Node) => {
    definition.obstacle ??= { cause, node }
    return definition
  }
  const isPlain = call.arguments.length <= 3 && !call.arguments.some(isSpread)
  if (!fnArgument || !isPlain) return obstruct('the arguments of define are not written out', call)
  if (key === undefined) obstruct('a key is computed', keyArgument!)

  const options = readOptions(optionsArgument, scopes)
  if (!options) return obstruct('a list or its options are not literal', optionsArgument!)
  const [list, lazyList] = [options.get('deps'), options.get('lazy')]
  const listed = constantKeys(list, scopes)
  if (list && !listed) return obstruct('a list of dependencies is computed', list)
  const lazy = constantKeys(lazyList, scopes)
  const isLazyHidden = !!lazyList && !lazy
  if (isLazyHidden) obstruct('a list of lazy dependencies is computed', lazyList)

  const fn = constantFunction(fnArgument, scopes)
  const { keys: taken = [], open } = fn ? takenFrom(fn, 1, scopes) : {}
  const name = key === undefined ? 'this node' : quoted(key)
  const lazyKeys = new Set(lazy?.map((dep) => dep.key))
  const needsList = !listed && !(lazy && taken.every((dep) => lazyKeys.has(dep.key)))
  const eager =
    listed ?? (needsList ? [...new Map(taken.map((dep) => [dep.key, dep])).values()] : [])
  const keys = new Set(eager.map((dep) => dep.key))
  const deps = [...eager, ...(lazy ?? []).filter((dep) => !keys.has(dep.key) && keys.add(dep.key))]

  const named = fn && namedReads(fn, 1, scopes)
  if (needsList && open && !lazyList) {
    diagnostics.push(diagnostic('graph-list-needed', open.node, { key: name, cause: open.cause }))
  } else if (!isLazyHidden) {
    const members = named?.filter((dep) => dep.node.type === 'MemberExpression') ?? []
    for (const dep of [...taken, ...members].filter((use) => !keys.has(use.key))) {
      const code = taken.includes(dep) ? 'graph-dependency-unlisted' : 'graph-dependency-undefined'
      diagnostics.push(diagnostic(code, dep.node, { key: name, dependency: quoted(dep.key) }))
    }
  }

  return {
    ...definition,
    fn,
    deps,
    lazy: lazyKeys,
    isInferred: needsList && !!fn && fn.params.length > 1,
    isChecked: !!named,
    options,
    reads: readsOf(fn, 0, scopes),
    inputs: (fn === unwrap(fnArgument) ? positionalInputs(fn, scopes) : undefined)?.map(
      (property) => ({
        key: staticName(property, scopes)!,
        property,
      }),
    ),
  }
}

const isSpread = (node: Node) => node.type === 'SpreadElement'

/** One call of `include`. What it adds is known only when the module loads. */
export interface Inclusion {
  call: CallExpression
  obstacle: Obstacle | undefined
}

export function readInclusion(call: CallExpression): Inclusion {
  const { length } = call.arguments
  const isPlain = length >= 1 && length <= 2 && !call.arguments.some(isSpread)
  const cause = 'the arguments of include are not written out'
  return { call, obstacle: isPlain ? undefined : { cause, node: call } }
}

/** Gives nothing unless the text shows every option. */
export function readIncludeOptions(call: CallExpression, scopes: Scopes) {
  const options = readOptions(call.arguments[1], scopes)
  const prefix = constantKey(options?.get('prefix'), scopes)?.key
  const params = constantKey(options?.get('params'), scopes)?.key
  const replace = constantKeys(options?.get('replace'), scopes)?.map(({ key }) => key)
  const read = [prefix, params, replace].filter((value) => value !== undefined)
  return read.length === options?.size ? { prefix, params, replace } : undefined
}

export function readOptions(argument: Node | undefined, scopes: Scopes) {
  const found = new Map<string, Node>()
  const node = argument && unwrap(argument)
  if (!node || scopes.isGlobal(node, 'undefined')) return found
  if (node.type === 'ArrayExpression') return found.set('deps', node)
  if (node.type !== 'ObjectExpression') return undefined
  for (const property of node.properties) {
    const name = staticName(property, scopes)
    if (name === undefined || property.type !== 'Property' || property.kind !== 'init') {
      return undefined
    }
    found.set(name, property.value)
  }
  return found
}
