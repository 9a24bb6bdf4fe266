import type { Node } from 'oxc-parser'
import type { ResolvedOptions } from '../options.js'
import type { Piece, Rewrite } from '../rewrite.js'
import type { SourceFile } from '../source-file.js'
import { isFunction, isTypeOnly } from '../syntax/ast.js'
import { isWordChar } from '../syntax/characters.js'
import { orderOf } from '../syntax/scopes.js'
import { lowerCompound } from './assignment.js'
import { fitsCalls, writeCalls } from './calls.js'
import { declareAtTop, declareIn, nameOf, prefixFor } from './declarations.js'
import { Formula } from './formula.js'
import { Helpers } from './helpers.js'
import {
  createLowering,
  type Edits,
  type Lowering,
  type OperatorContext,
  type Resolutions,
} from './lowering.js'
import {
  findExtractedFunctions,
  mayBeDeferred,
  mayHoldReact,
  refusesBranches,
} from './other-compilers.js'
import { Outline } from './outline.js'
import { truthCheck } from './strict.js'
import type { Operator } from './table.js'
import { Temporaries } from './temporaries.js'
import { lowerCall } from './typed/lower.js'
import { lowerUpdate } from './update.js'

/** The state of the walk, which holds for `node` and all inside it. */
interface Context extends OperatorContext {
  node: Node
  overloads: boolean
  /**
   * Whether temporaries must be declared per expression. The function's own are out of reach in
   * parameters and class fields, and unsafe in JSX and components, where a framework may turn the
   * expression into a re-entered function.
   */
  isolated: boolean
  /** Whether the functions in here are `plain` too. */
  staysPlain: boolean
  /**
   * True in an extracted function but outside its body, as in a parameter. An operator there
   * declares helpers of its own.
   */
  needsHelpers: boolean
  leave?: () => void
}

/** Rewrites every operator that an overload could apply to, in the regions that ask for it. */
export function lowerOperators(
  file: SourceFile,
  options: ResolvedOptions,
  rewrite: Rewrite,
  types?: { resolutions: Resolutions; mayRunEarly: boolean },
  isGenerated?: (offset: number) => boolean,
  getProtection?: Lowering['getProtection'],
): void {
  const { program, scopes, directives, dialect } = file
  if (![...directives.regions.values()].includes(true)) return

  const prefix = prefixFor(file, options)
  const lowering = createLowering(
    file,
    options,
    rewrite,
    types?.resolutions,
    isGenerated,
    getProtection,
  )
  const { semicolons } = lowering
  const isExtracted = findExtractedFunctions(file)
  const holdsReact = mayHoldReact(file)

  const newCall = (node: Node, inlined?: number) => ({
    temporaries: new Temporaries(`${prefix}t`),
    call: { name: () => nameOf(node), inlined, suspensions: 0 },
    inLoop: false,
  })
  // For coverage, no test is written in place, since it would count as a branch in the user's code.
  const isPlain = options.optimize === 'size' || options.purpose === 'coverage'
  const topLevel: Context = {
    ...newCall(program),
    node: program,
    helpers: new Helpers(prefix, options, scopes.root, types?.mayRunEarly === false),
    overloads: directives.regions.get(program) ?? false,
    isolated: dialect.component ?? false,
    plain: isPlain,
    staysPlain: isPlain,
    needsHelpers: false,
  }
  const outerContexts: Context[] = []
  let context = topLevel
  const push = (node: Node, changes: Partial<Context>) => {
    outerContexts.push(context)
    // No spread here, so that all contexts share one hidden class in V8.
    context = {
      node,
      helpers: changes.helpers ?? context.helpers,
      overloads: changes.overloads ?? context.overloads,
      isolated: changes.isolated ?? context.isolated,
      plain: changes.plain ?? context.plain,
      staysPlain: changes.staysPlain ?? context.staysPlain,
      needsHelpers: changes.needsHelpers ?? context.needsHelpers,
      inLoop: changes.inLoop ?? context.inLoop,
      temporaries: changes.temporaries ?? context.temporaries,
      call: changes.call ?? context.call,
      leave: changes.leave,
    }
  }

  const ownHelpers = (node: Node) =>
    context.needsHelpers ? new Helpers(prefix, options, scopes.scopeOf(node)) : undefined

  const enterBody = (body: Node) => {
    const own = ownHelpers(body)
    const plain = !!own || context.staysPlain
    const { temporaries, call, inLoop } = newCall(body, 0)
    const helpers = own ?? context.helpers
    const inBody = { staysPlain: plain, isolated: false, needsHelpers: false }
    push(body, Object.assign(inBody, { temporaries, call, inLoop, helpers, plain }))
    context.leave = () => {
      const statements: Piece[] = own?.declarations(true) ?? []
      const names = temporaries.list()
      // `let`, because React Compiler skips a component that holds a `var`.
      if (names) statements.push(`let ${names};`)
      if (call.inlined && helpers.ready()) statements.push(` ${helpers.ready()}`)
      declareIn(body, statements, rewrite, semicolons)
    }
  }

  const enterContexts = (node: Node) => {
    const parent = node.parent
    if (!parent) return
    if ((isFunction(parent) && parent.body === node) || node.type === 'StaticBlock') enterBody(node)
    else if (isFieldValue(node, parent)) push(node, { ...newCall(node), isolated: true })

    if (isFunction(node)) {
      const overloads = directives.regions.get(node) ?? context.overloads
      const needsHelpers = context.needsHelpers || isExtracted(node)
      const plain = context.plain || holdsReact || needsHelpers
      push(node, Object.assign(newCall(node), { overloads, plain, needsHelpers, isolated: true }))
    } else if (mayBeDeferred(node)) push(node, { isolated: true, plain: true })
    else if (LOOPS.has(node.type)) push(node, { inLoop: !context.isolated })
    else if (holdsReact && refusesBranches(node, parent)) push(node, { plain: true })
    else if (node.type === 'AwaitExpression' || node.type === 'YieldExpression') {
      context.call.suspensions++
    }
  }

  const enterOperator = (node: Node, lower: (context: OperatorContext) => Edits) => {
    const { isolated, call, temporaries: outer } = context
    const { live } = outer
    const { suspensions } = call
    const temporaries = isolated ? outer.nested() : outer
    const own = ownHelpers(node)
    push(node, { temporaries, helpers: own, isolated: false, needsHelpers: false })
    const edit = lower(context)
    context.leave = () => {
      edit()
      outer.live = live
      // Add a space, or the `return` of `return-a` would run into the generated name.
      if (isWordChar(file.code.charCodeAt(node.start - 1))) rewrite.open(node.start, ' ')
      const names = isolated && temporaries.list()
      if (!names && !own) return
      if (call.suspensions > suspensions) return outer.adopt(temporaries)
      const head = `((${names || ''}) => `
      rewrite.open(node.start, own ? [head, '{ ', ...own.declarations(true), ' return '] : head)
      rewrite.close(node.end, own ? ' })()' : ')()')
      semicolons.lowered(node)
    }
  }

  /** Adds the strict check where the truth of a constant that holds a condition is tested. */
  const checkVariable = (node: Node) => {
    const tested = lowering.conditions?.tested(node)
    if (!tested) return
    rewrite.open(node.start, `${truthCheck(context.helpers)}(`)
    rewrite.close(node.end, `, '${tested}')`)
    semicolons.lowered(node)
  }

  scopes.replay({
    enter(node) {
      if (node.type === 'Identifier' && !node.decorators?.length) {
        if (lowering.conditions && context.overloads) checkVariable(node)
        return false
      }
      if (isPlainRead(node)) return false
      semicolons.enter(node)
      if (isTypeOnly(node) || node.type === 'TSEnumDeclaration') {
        semicolons.leave(node)
        return false
      }
      enterContexts(node)
      if (!context.overloads || lowering.absorbed[orderOf(node)]) return
      const operator = lowering.dispatchingAt(node)
      const resolved = lowering.callAt(node)
      if (operator)
        enterOperator(node, (context) => lowerOperator(node, operator, lowering, context))
      if (resolved) enterOperator(node, (context) => lowerCall(node, resolved, lowering, context))
    },
    leave(node) {
      while (context.node === node && context !== topLevel) {
        context.leave?.()
        context = outerContexts.pop()!
      }
      semicolons.leave(node)
    },
  })

  const declarations = topLevel.helpers.declarations(dialect.component ?? false)
  const names = topLevel.temporaries.list()
  declareAtTop(file, topLevel.helpers.head(), rewrite)
  if (declarations.length === 0 && !names) return
  const text = names ? `\nvar ${names};\n` : '\n'
  rewrite.close(file.code.length, [{ text, origin: null }, ...declarations])
}

const LOOPS = new Set([
  'ForStatement',
  'ForInStatement',
  'ForOfStatement',
  'WhileStatement',
  'DoWhileStatement',
])

function lowerOperator(
  node: Node,
  operator: Operator,
  lowering: Lowering,
  context: OperatorContext,
): Edits {
  lowering.semicolons.lowered(node)
  if (node.type === 'AssignmentExpression') return lowerCompound(node, operator, lowering, context)
  if (node.type === 'UpdateExpression') return lowerUpdate(node, operator, lowering, context)
  const outline = new Outline(lowering.rewrite, node)
  if (context.plain && fitsCalls(node, lowering)) {
    writeCalls(node, outline, lowering, context)
    return outline.finish()
  }
  const formula = new Formula(lowering, context, outline)
  formula.evaluate(node)
  return formula.finish()
}

/** A literal, or `a.b`. These are a large part of any file, and hold nothing to lower. */
function isPlainRead(node: Node): boolean {
  if (node.type !== 'MemberExpression') return node.type === 'Literal'
  return !node.computed && node.object.type === 'Identifier'
}

function isFieldValue(node: Node, parent: Node): boolean {
  const isField = parent.type === 'PropertyDefinition' || parent.type === 'AccessorProperty'
  return isField && parent.value === node
}
